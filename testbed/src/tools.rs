//! Compilers, and Khronos' header generator.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::install::install;
use crate::needs::Purpose;
use crate::places::{cached, target_folder, workspace_root};
use crate::process::run;
use crate::suite::unpacked;

/// The Cargo that built this, in the workspace's root.
pub fn cargo() -> Command {
    at_root(Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into())))
}

fn at_root(mut command: Command) -> Command {
    // `cargo run` and `cargo test` set these. Build scripts that watch them would run again.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if ["CARGO_PKG_", "CARGO_MANIFEST_", "OUT_DIR"].iter().any(|own| text.starts_with(own)) {
            command.env_remove(name);
        }
    }
    command.current_dir(workspace_root());
    command
}

/// Debian's `cargo SUBCOMMAND -Zbuild-std --target TARGET`, in the workspace's root.
///
/// That toolchain has the source of `std`, so it reaches any target. It builds in `cross` under the
/// [target folder](target_folder). A later `-Zbuild-std=core,alloc` builds less.
///
/// # Errors
/// If it cannot be installed.
pub fn cross_cargo(subcommand: &str, target: &str) -> Result<Command> {
    install(&[Purpose::CrossCompiler])?;
    let mut command = at_root(Command::new("/usr/bin/cargo"));
    command
        .args([subcommand, "-Zbuild-std", "--target", target])
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTC", "/usr/bin/rustc")
        .env("CARGO_TARGET_DIR", target_folder().join("cross"))
        // This would lead Debian's compiler to the other toolchain's libraries.
        .env_remove("LD_LIBRARY_PATH");
    Ok(command)
}

/// Rust 1.85's compiler, and the folder for its `LD_LIBRARY_PATH`. It is unpacked if it is missing.
///
/// # Errors
/// If it cannot be unpacked.
pub fn old_rustc() -> Result<(PathBuf, PathBuf)> {
    // This brings the libraries that LLVM needs.
    install(&[Purpose::CrossCompiler])?;
    let packages = ["rustc-web", "libstd-rust-web-1.85", "libstd-rust-web-dev", "libllvm19"];
    let root =
        unpacked("rust-1.85", "bookworm", |suite, root| suite.unpack_alone(&packages, root))?;
    Ok((root.join("usr/bin/rustc"), root.join(format!("usr/lib/{}-linux-gnu", env::consts::ARCH))))
}

/// The release of the bundled `vk.xml`, such as `1.4.366`.
///
/// # Errors
/// If the file cannot be read or names no release.
pub fn registry_release() -> Result<String> {
    let path = workspace_root().join("vk.xml");
    let text = fs::read_to_string(&path).with_context(|| format!("cannot read {path:?}"))?;
    release_in(&text).with_context(|| format!("{path:?} names no release"))
}

/// Vulkan's own definitions come before those of Vulkan SC.
fn release_in(registry: &str) -> Option<String> {
    let after = |mark| registry.split_once(mark).map(|(_, rest)| rest);
    let patch = after("<name>VK_HEADER_VERSION</name>")?.split('<').next()?.trim();
    let arguments = after("<name>VK_HEADER_VERSION_COMPLETE</name>")?.split_once('(')?.1;
    let mut numbers = arguments.split(',').skip(1).map(str::trim);
    Some(format!("{}.{}.{patch}", numbers.next()?, numbers.next()?))
}

/// The folder for `PYTHONPATH` that holds the package `vulkan_object`, at the bundled registry's
/// release. It has Khronos' C header generator and `video.xml`, and is installed if it is missing.
///
/// # Panics
/// If it cannot be installed.
pub fn khronos_tools() -> PathBuf {
    let fetch = || {
        let release = registry_release()?;
        install(&[Purpose::Python])?;
        cached(&format!("vulkan-object-{release}"), |folder| {
            run(Command::new("python3")
                .args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"])
                .arg("--target")
                .arg(folder)
                .arg(format!("vulkan-object=={release}")))
        })
    };
    fetch().unwrap_or_else(|error| panic!("cannot get the Python package vulkan-object: {error:#}"))
}
