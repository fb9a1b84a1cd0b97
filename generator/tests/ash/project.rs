//! A package that depends on the generated crate as `ash`, on the real one as `real`, and on the
//! native bindings as `native`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{LazyLock, Mutex};

use vblank_gen::{Compat, Generator, Registry, Selection};
use vblank_testbed::{cargo, khronos_tools, output_of, workspace_root};

const MANIFEST: &str = r#"
[workspace]
exclude = ["ash", "native"]

[package]
name = "proofs"
edition = "2024"

[dependencies]
ash = { path = "ash", features = ["linked"] }
native = { path = "native" }
real = { package = "ash", version = "0.38" }

[profile.dev]
debug = false
incremental = false
"#;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ash-proofs");
    fs::create_dir_all(folder.join("src/bin")).unwrap();
    fs::copy(workspace_root().join("vk.xml"), folder.join("vk.xml")).unwrap();
    fs::copy(khronos_tools().join("vulkan_object/video.xml"), folder.join("video.xml")).unwrap();
    let registry = Registry::open(folder.join("vk.xml")).unwrap();
    let generator = Generator::new(&registry, Selection::all()).compat(Compat::Ash);
    generator.crate_name("ash").generate().unwrap().overwrite(folder.join("ash")).unwrap();
    let native = Generator::new(&registry, Selection::all()).crate_name("native");
    native.generate().unwrap().overwrite(folder.join("native")).unwrap();
    fs::write(folder.join("Cargo.toml"), MANIFEST).unwrap();
    fs::write(folder.join("src/main.rs"), "fn main() {}").unwrap();
    // The feature `linked` wants a library to link to, but nothing here calls it.
    fs::write(folder.join("libvulkan.a"), "!<arch>\n").unwrap();
    let search =
        format!("cargo::rustc-link-search={}\ncargo::rerun-if-changed=build.rs", folder.display());
    write_if_changed(&folder.join("build.rs"), &format!("fn main() {{ println!({search:?}) }}"));
    // The workspace's versions are already downloaded.
    fs::copy(workspace_root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder
});

fn cargo_in_project(subcommand: &str) -> Command {
    let mut cargo = cargo();
    cargo.args([subcommand, "--offline", "--quiet"]).current_dir(&*FOLDER);
    cargo.env("CARGO_TARGET_DIR", FOLDER.join("target"));
    cargo
}

/// The source of ash with its macros expanded, and all its features on.
pub fn real_source() -> syn::File {
    static TEXT: LazyLock<String> = LazyLock::new(|| {
        let mut expand = cargo_in_project("rustc");
        expand.args(["--profile=check", "--package"]);
        expand.arg("registry+https://github.com/rust-lang/crates.io-index#ash");
        expand.args(["--", "-Zunpretty=expanded", "--cfg", "feature=\"linked\""]);
        output_of(expand.env("RUSTC_BOOTSTRAP", "ash")).unwrap()
    });
    syn::parse_file(&TEXT).unwrap()
}

/// The files of the native bindings' `vk` module.
pub fn native_source() -> Vec<syn::File> {
    let mut paths = Vec::from_iter(
        FOLDER.join("native/src/vk").read_dir().unwrap().map(|it| it.unwrap().path()),
    );
    paths.sort();
    paths.iter().map(|path| syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap()).collect()
}

/// Runs Cargo's `build` or `run` on a program with this source.
pub fn program(subcommand: &str, name: &str, source: &str, arguments: &[&str]) -> Output {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    write_if_changed(&FOLDER.join(format!("src/bin/{name}.rs")), source);
    cargo_in_project(subcommand).args(["--bin", name]).args(arguments).output().unwrap()
}

/// Whether the program succeeded with this argument, and all that it printed.
pub fn run(name: &str, source: &str, argument: &str) -> (bool, String) {
    let Output { status, stdout, stderr } = program("run", name, source, &["--", argument]);
    (status.success(), String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned())
}

/// Cargo then does not compile it again.
fn write_if_changed(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::write(path, text).unwrap();
    }
}
