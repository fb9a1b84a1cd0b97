//! Builds the simulator as a shared library, for the program to embed: `cargo install` installs none.
//!
//! The inner build is of `vblank-sim` without its tools. It downloads nothing: the outer build has
//! fetched every library that it needs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    if let Err(error) = run() {
        eprintln!("cannot build the simulator's driver library: {error}");
        std::process::exit(1);
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=CLIPPY_ARGS");
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let embedded = out.join("driver.bin");
    let only_checking = ["CLIPPY_ARGS", "DOCS_RS"].iter().any(|name| env::var_os(name).is_some());
    // A static program has no loader to give a library to.
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|all| all.contains("crt-static"));
    if only_checking || is_static || env::var("CARGO_CFG_TARGET_OS")? != "linux" {
        return Ok(fs::write(embedded, [])?);
    }

    let simulator = PathBuf::from(env::var("DEP_VBLANK_SIM_SOURCE")?);
    let bindings =
        bindings_near(&simulator).ok_or("vblank-vk's source is not beside vblank-sim's")?;
    let watched = [(&simulator, "src"), (&bindings, "src"), (&bindings, "generated")];
    for (package, folder) in watched {
        println!("cargo::rerun-if-changed={}", package.join(folder).display());
    }
    println!("cargo::rerun-if-changed={}", simulator.join("Cargo.toml").display());

    let project = out.join("driver");
    fs::create_dir_all(&project)?;
    fs::write(project.join("lib.rs"), "vblank_sim::export_driver!();\n")?;
    fs::write(project.join("Cargo.toml"), manifest(&simulator, &bindings))?;
    let target = env::var("TARGET")?;
    let linker_setting =
        format!("CARGO_TARGET_{}_LINKER", target.to_uppercase().replace(['-', '.'], "_"));
    let built = Command::new(env::var("CARGO")?)
        .args(["build", "--offline", "--target", &target, "--target-dir", "target"])
        .current_dir(&project)
        // The outer build holds the lock on its folders, and its lints are not for this one.
        .env("CARGO_BUILD_BUILD_DIR", project.join("target"))
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .envs(env::var_os("RUSTC_LINKER").map(|linker| (linker_setting, linker)))
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", if env::var("OPT_LEVEL")? == "0" { "0" } else { "1" })
        .output()?;
    if !built.status.success() {
        return Err(String::from_utf8_lossy(&built.stderr).into());
    }
    fs::copy(project.join("target").join(target).join("debug/libvblank_driver.so"), embedded)?;
    Ok(())
}

/// The bindings are the folder above in a checkout, and beside it among packages or vendored sources.
fn bindings_near(simulator: &Path) -> Option<PathBuf> {
    let parent = simulator.parent()?;
    let version = simulator.file_name()?.to_str()?.strip_prefix("vblank-sim").unwrap_or_default();
    let places =
        [parent.join(format!("vblank-vk{version}")), parent.join("vblank-vk"), parent.into()];
    places.into_iter().find(|place| place.join("generated/mod.rs").is_file())
}

fn manifest(simulator: &Path, bindings: &Path) -> String {
    let quoted = |path: &Path| path.display().to_string().replace('\\', r"\\").replace('"', "\\\"");
    let (simulator, bindings) = (quoted(simulator), quoted(bindings));
    format!(
        r#"[workspace]

[package]
name = "vblank-driver"
edition = "2024"

[lib]
path = "lib.rs"
crate-type = ["cdylib"]

[dependencies]
vblank-sim = {{ path = "{simulator}", default-features = false }}

[patch.crates-io]
vblank-vk = {{ path = "{bindings}" }}

[profile.dev]
debug = false
debug-assertions = false
incremental = false
# The symbols stay, so that a debugger's backtrace can pass through the driver.
strip = "debuginfo"
"#
    )
}
