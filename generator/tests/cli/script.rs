//! The library in a build script.

use std::env;
use std::process::Command;

use vblank_gen::{Generator, Registry, Selection};

use crate::common::*;

/// Set when this test runs again as the build script, since Cargo reads a script's standard output.
const AS_SCRIPT: &str = "VBLANK_TEST_AS_SCRIPT";

#[test]
fn build_writes_to_out_dir_and_tells_cargo_what_to_watch() {
    if env::var_os(AS_SCRIPT).is_some() {
        let registry = Registry::open("vk.xml").unwrap();
        Generator::new(&registry, Selection::core()).build().unwrap();
        return;
    }
    let folder = folder_with(edited(&[("<tags>", "<tags new='yes'>")]));
    let video = "<registry><extension name='vulkan_video_codecs'/></registry>";
    std::fs::write(folder.path().join("video.xml"), video).unwrap();
    let mut script = Command::new(env::current_exe().unwrap());
    script.args(["script::", "--nocapture"]).env(AS_SCRIPT, "1").current_dir(&folder);

    let outside = script.env_remove("OUT_DIR").output().unwrap();
    assert_says(String::from_utf8_lossy(&outside.stderr), "`build` is for build scripts");
    let printed = String::from_utf8(script.env("OUT_DIR", "out").output().unwrap().stdout).unwrap();
    assert_says(&printed, "cargo::rerun-if-changed=vk.xml\ncargo::rerun-if-changed=video.xml\n");
    assert_says(&printed, "\ncargo::warning=vk.xml:4:5: passed over the unknown attribute `new`");
    assert!(folder.path().join("out/vulkan/mod.rs").is_file());
}
