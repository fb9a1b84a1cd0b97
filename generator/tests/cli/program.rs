//! The command line: exit statuses, and what goes to which stream.

use std::fs;
use std::process::Command;

use crate::common::*;

#[test]
fn wrong_usage_exits_with_2() {
    let folder = folder_with(SMALL);
    for arguments in [
        "",
        "make",
        "generate",
        "generate --out out --all --extension ext_gloss",
        "generate --out out --api-version one",
        "generate --out out --own-workspace",
        "diff vk.xml",
        "why",
    ] {
        let run = run(&folder, arguments);
        assert_eq!((run.status, &*run.out), (2, ""), "{arguments}");
        assert_says(run.err, "--help");
    }
    assert_eq!(tree(folder.path()).len(), 1);
}

#[test]
fn a_failure_exits_with_1_and_says_why() {
    let folder = folder_with(SMALL);
    for (arguments, message) in [
        ("generate --out out --registry absent.xml", "absent.xml"),
        ("generate --out out --extension ext_glos", "did you mean `VK_EXT_gloss`"),
        ("generate --out out --api-version 1.7", "no Vulkan 1.7"),
        ("generate --out out --crate a\"b", "cannot name a crate"),
        ("generate --out vk.xml", "cannot write"),
        ("generate --out out --check", "out is out of date"),
        ("diff vk.xml absent.xml", "absent.xml"),
        ("diff vk.xml vk.xml --extension ext_glos", "unknown extension"),
        ("why VkBrsh", "did you mean `VkBrush`"),
        ("list --registry absent.xml", "absent.xml"),
    ] {
        let run = run(&folder, arguments);
        assert_eq!((run.status, &*run.out), (1, ""), "{arguments}");
        assert!(run.err.starts_with("error: "), "{}", run.err);
        assert_says(run.err, message);
    }
    assert_eq!(tree(folder.path()).len(), 1);
}

#[test]
fn check_names_what_is_out_of_date_and_writes_nothing() {
    let folder = folder_with(SMALL);
    assert_eq!(run(&folder, "generate --out out --all").status, 0);
    assert_eq!(run(&folder, "generate --out out --all --check").status, 0);
    fs::remove_file(folder.path().join("out/khr/surface.rs")).unwrap();
    let before = tree(folder.path());
    let check = run(&folder, "generate --out out --check");
    assert_eq!(check.status, 1);
    assert_says(&check.err, "surface.rs");
    assert_says(&check.err, "gloss.rs");
    assert!(tree(folder.path()) == before);
}

#[test]
fn the_registry_here_comes_before_the_sdks() {
    let (folder, sdk) = (folder_with(SMALL), tempfile::tempdir().unwrap());
    let shared = sdk.path().join("share/vulkan/registry");
    fs::create_dir_all(&shared).unwrap();
    fs::write(shared.join("vk.xml"), edited(&[("VK_EXT_matte", "VK_EXT_sdk")])).unwrap();
    for (here, expected) in [(folder.path(), "VK_EXT_matte"), (sdk.path(), "VK_EXT_sdk")] {
        let mut list = Command::new(env!("CARGO_BIN_EXE_vblank-gen"));
        let output = list.arg("list").current_dir(here).env("VULKAN_SDK", sdk.path()).output();
        assert_says(String::from_utf8(output.unwrap().stdout).unwrap(), expected);
    }
}

#[test]
fn a_crate_inside_a_workspace_is_a_member_or_a_workspace_of_its_own() {
    let folder = folder_with(SMALL);
    let cargo_accepts = |name: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["metadata", "--no-deps", "--offline"]).current_dir(folder.path().join(name));
        cargo.output().unwrap().status.success()
    };
    let manifest = "[workspace]\n[package]\nname = 'app'\n[lib]\npath = 'lib.rs'\n\
                    [dependencies]\nused = { path = 'used' }\n";
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    run(&folder, "generate --out used --crate used");
    assert_says(run(&folder, "generate --out stray --crate stray").err, "--own-workspace");
    assert_eq!(run(&folder, "generate --out alone --crate alone --own-workspace").err, "");
    assert_eq!([".", "used", "stray", "alone"].map(cargo_accepts), [true, true, false, true]);
}
