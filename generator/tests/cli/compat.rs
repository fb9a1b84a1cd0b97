//! `--compat ash` on the command line. `tests/ash` compares the crate with ash itself.

use std::fs;

use vblank_testbed::{cargo, output_of, workspace_root};

use crate::common::*;
use crate::used_by::{app, package};

const GENERATE: &str = "generate --compat ash --crate ash --out app/vendor/ash --used-by app";

#[test]
fn the_printed_lines_replace_ash_and_check_finds_what_was_left_out() {
    let source = "pub fn f(_: &ash::khr::swapchain::Device, _: ash::vk::Extent2D) {}";
    let root = app("ash = { version = '0.38', default-features = false }\n", source);
    let folder = root.path().join("app");
    let in_app = |arguments: &[&str]| {
        output_of(cargo().args(arguments).arg("--offline").current_dir(&folder))
    };
    // The workspace's versions are already downloaded, and the real ash is among them.
    fs::copy(workspace_root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
    assert!(!in_app(&["tree"]).unwrap().contains("vendor"));

    let first = run(&root, GENERATE);
    let lines = first.out.split_once("Cargo.toml:\n").expect(&first.err).1;
    assert_eq!(lines, "\n[patch.crates-io]\nash = { path = \"vendor/ash\" }\n");
    fs::write(folder.join("Cargo.toml"), manifest + lines).unwrap();
    assert_says(in_app(&["tree"]).unwrap(), "vendor");
    assert_eq!(run(&root, &format!("{GENERATE} --check")).status, 0);

    let more = "pub use ash::{ext::mesh_shader, nv};
        pub trait Own { fn transition_image_layout(&self) {} }
        impl Own for ash::Device {}
        pub fn g(device: &ash::Device) { device.transition_image_layout() }";
    fs::write(folder.join("src/lib.rs"), format!("{source}\n{more}")).unwrap();
    let check = run(&root, &format!("{GENERATE} --check"));
    assert_eq!(check.status, 1);
    assert_says(check.err, "lacks VK_EXT_mesh_shader, for `ext::mesh_shader` in ");
    assert_eq!(run(&root, GENERATE).status, 0);
    in_app(&["check", "--quiet"]).unwrap();
}

#[test]
fn a_tree_with_another_ash_is_told_so() {
    let root = app("ash.path = '../old/ash'\n", "use ash::vk;");
    package(root.path(), "old/ash", "0.37.3", "", "");
    let alone = run(&root, GENERATE);
    assert_eq!(alone.status, 1);
    assert_says(alone.err, "app 0.1.0 uses ash 0.37.3, but only ash 0.38 can be replaced");
    assert!(!root.path().join("app/vendor").exists());

    package(
        root.path(),
        "app",
        "0.1.0",
        "ash.path = '../old/ash'\nnew.path = '../new'",
        "use ash::vk;",
    );
    package(root.path(), "new", "1.0.0", "ash.path = '../ash'", "");
    package(root.path(), "ash", "0.38.0", "", "");
    let mixed = run(&root, GENERATE);
    assert_eq!(mixed.status, 0);
    assert_says(mixed.err, "uses ash 0.37.3, but only ash 0.38 can be replaced, so both will be");

    fs::write(root.path().join("Cargo.lock"), "[[package]]\nname = \"ash\"\nversion = \"0.37.3\"")
        .unwrap();
    assert_says(run(&root, "generate --compat ash --out by-hand").err, "Cargo.lock has ash 0.37.3");
}
