//! `--used-by`, on packages with path dependencies.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::common::*;

const REGISTRY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../vk.xml");

fn write(root: &Path, path: &str, text: &str) {
    let path = root.join(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// Writes a library. `more` follows `[dependencies]` in its manifest.
pub fn package(root: &Path, folder: &str, version: &str, more: &str, source: &str) {
    let name = folder.rsplit('/').next().unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nversion = {version:?}\nedition = '2024'\n[dependencies]\n{more}"
    );
    write(root, &format!("{folder}/Cargo.toml"), &manifest);
    write(root, &format!("{folder}/src/lib.rs"), source);
}

/// A folder with the real registry and the package `app`.
pub fn app(more: &str, source: &str) -> TempDir {
    let root = folder_with(fs::read(REGISTRY).unwrap());
    package(root.path(), "app", "0.1.0", more, source);
    root
}

fn features(root: &TempDir) -> Vec<String> {
    let run = run(root, "generate --out out --used-by app/Cargo.toml");
    assert_eq!(run.status, 0, "{}", run.err);
    let text = fs::read_to_string(root.path().join("out/features.toml")).unwrap();
    let names = text.lines().filter_map(|line| Some(line.split_once(" = ")?.0.to_owned()));
    names.filter(|name| name.contains('-')).collect()
}

#[test]
fn every_way_of_naming_an_extension_selects_it_and_nothing_else_does() {
    let source = r#"
        use ash::{ext::{self, debug_utils as debug}, khr::{surface, xlib_surface::Instance}, vk};
        use ash::google::*;
        use vk::BufferUsageFlags as Usage;
        // vk::PhysicalDeviceMeshShaderFeaturesEXT
        /// `vk::ValidationFeaturesEXT`
        #[cfg(windows)]
        fn f(display: vk::DebugReportCallbackEXT, _: vk::PFN_vkGetMemoryHostPointerPropertiesEXT) {
            let _ = (c"VK_AMD_gcn_shader", vk::EXT_DEPTH_RANGE_UNRESTRICTED_NAME, user_type::NAME);
            let _ = (Usage::CONDITIONAL_RENDERING_EXT, vk::Filter::CUBIC_IMG, ext::_4444_formats::NAME);
            let _ = vk::KHR_MAINTENANCE3_SPEC_VERSION;
            device.trim_command_pool();
        }"#;
    let mut found = features(&app("", source));
    found.sort();
    let expected = "amd-gcn-shader ext-4444-formats ext-conditional-rendering ext-debug-report \
        ext-debug-utils ext-depth-range-unrestricted ext-external-memory-host ext-validation-features \
        google-user-type img-filter-cubic khr-maintenance3 khr-surface khr-xlib-surface vulkan-1-1";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn dependencies_count_on_every_platform_and_under_every_feature() {
    let more = "extra = { path = '../extra', optional = true }\nash.path = '../ash'\n\
        [target.'cfg(target_os = \"none\")'.dependencies]\nport.path = '../port'";
    let root = app(more, "");
    package(root.path(), "extra", "1.0.0", "", "\nuse ash::khr::surface;");
    package(root.path(), "port", "1.0.0", "", "");
    write(root.path(), "port/src/deep/er.rs", "type A = vk::DebugUtilsLabelEXT;");
    package(root.path(), "ash", "0.38.0", "", "pub use vk::ValidationFeaturesEXT;");
    assert_eq!(features(&root), ["khr-surface", "ext-debug-utils"]);
    assert!(!root.path().join("app/Cargo.lock").exists());

    let why = run(&root, "why vkDestroySurfaceKHR --used-by app").out.replace('\\', "/");
    assert_says(&why, "VK_KHR_surface is needed by `khr::surface` in ");
    assert_says(&why, "extra/src/lib.rs:2");
}

#[test]
fn a_file_that_is_included_from_outside_the_package_counts() {
    let root = app("", "#[path = \"../../common/a.rs\"] mod a;");
    write(root.path(), "common/a.rs", "use ash::khr::surface; include!(\"../common/b.rs\");");
    write(root.path(), "common/b.rs", "use ash::ext::debug_utils; // \"../common/a.rs\"");
    assert_eq!(features(&root), ["khr-surface", "ext-debug-utils"]);
}

#[test]
fn earlier_output_is_not_read_and_check_finds_a_new_use() {
    let root = app("", "use vulkan::khr::swapchain;");
    let generate = "generate --out app/src/vulkan --used-by app/Cargo.toml";
    assert_eq!(run(&root, "generate --out app/src/vulkan").status, 0);
    assert_eq!(run(&root, generate).status, 0);
    assert!(!root.path().join("app/src/vulkan/khr/display.rs").exists());
    assert_eq!(run(&root, &format!("{generate} --check")).status, 0);
    write(root.path(), "app/src/more.rs", "use vulkan::khr::display;");
    let check = run(&root, &format!("{generate} --check"));
    assert_eq!(check.status, 1);
    assert_says(check.err, "VK_KHR_display, for `khr::display` in ");
}

#[test]
fn the_package_may_depend_on_the_crate_that_is_to_be_generated() {
    let more = "my-vk = { path = '../my-vk', features = ['ext-debug-utils'] }";
    let root = app(more, "use my_vk::khr::surface;");
    let run = run(&root, "generate --out my-vk --crate my-vk --used-by app");
    assert_eq!(run.status, 0, "{}", run.err);
    let has = |path| root.path().join("my-vk/src").join(path).exists();
    assert!(has("khr/surface.rs") && has("ext/debug_utils.rs") && !has("khr/swapchain.rs"));
}

#[test]
fn a_package_that_cannot_be_used_is_refused_and_nothing_is_written() {
    for (more, manifest, message) in [
        ("", "app/Cargo.toml", "nor its dependencies name anything of Vulkan"),
        ("lost.path = '../lost'", "app/Cargo.toml", "Cargo cannot resolve"),
        ("not toml", "app/Cargo.toml", "Cargo cannot resolve"),
        ("", "other/Cargo.toml", "there is no manifest at other"),
    ] {
        let root = app(more, "struct Device(Result<Format, Image>); // vk::Format");
        let before = tree(root.path());
        let run = run(&root, &format!("generate --out new/out --crate out --used-by {manifest}"));
        assert_eq!(run.status, 1);
        assert_says(run.err, message);
        assert!(tree(root.path()) == before);
    }
}
