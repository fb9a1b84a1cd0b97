//! The `generate` feature, and the features of extensions that turn it on.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use vblank_testbed::{output_of, workspace_root};

use crate::compile_fail::assert_fails_as_marked;
use crate::project::Project;

const REGISTRY: &str = "VBLANK_REGISTRY";
const EXTENSIONS: &str = "VBLANK_EXTENSIONS";

/// These tests share one `OUT_DIR`, so they take turns.
fn project(case: &str) -> (Project, MutexGuard<'static, ()>) {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    (Project::new("generating", &["generate", "khr-swapchain"], &[case]), turn)
}

/// Writes the bundled registry under another patch number, with more extensions.
fn write_registry(project: &Project, patch: u32, extensions: &str) -> PathBuf {
    let bundled = fs::read_to_string(workspace_root().join("vk.xml")).unwrap();
    let mark = "<name>VK_HEADER_VERSION</name>";
    let (before, after) = bundled.split_once(mark).unwrap();
    let after = after.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit());
    let after = after.replacen("</extensions>", &format!("{extensions}</extensions>"), 1);
    let path = project.folder.join("vk.xml");
    fs::write(&path, format!("{before}{mark} {patch}{after}")).unwrap();
    path
}

#[test]
fn without_it_there_are_no_build_dependencies() {
    let has_build_dependencies = |features| {
        let mut tree = Project::new("tree", features, &["plain"]).cargo("tree");
        output_of(&mut tree).unwrap().contains("[build-dependencies]")
    };
    assert!(!has_build_dependencies(&["default"]));
    assert!(has_build_dependencies(&["generate"]));
}

#[test]
#[ignore = "builds the generator again: cargo xtask test"]
fn it_runs_once_and_without_the_formatter() {
    let (project, _turn) = project("plain");
    project.check(&[]).assert_clean();
    assert!(!project.check(&[("UNRELATED", "1".as_ref())]).rebuilt_bindings());
    let tree = output_of(&mut project.cargo("tree")).unwrap();
    assert!(tree.contains("roxmltree v") && !tree.contains("syn v"), "{tree}");
}

#[test]
#[ignore = "builds the generator again: cargo xtask test"]
fn the_features_of_two_libraries_add_up() {
    let project = Project::new("two-libraries", &[], &["by_features"])
        .with_library("meshes", &["ext-mesh-shader"])
        .with_library("rays", &["khr-ray-tracing-pipeline", "nv-extensions"]);
    project.check(&[]).assert_clean();
}

#[test]
fn a_setting_that_has_no_effect_is_warned_of() {
    let project = Project::new("idle-setting", &["khr-swapchain"], &["plain"]);
    let build = project.check(&[(EXTENSIONS, "VK_EXT_mesh_shader".as_ref())]);
    assert!(
        build.succeeded && build.log.contains("VBLANK_EXTENSIONS has no effect"),
        "{}",
        build.log
    );
    project.check(&[]).assert_clean();
}

#[test]
#[ignore = "builds the generator again: cargo xtask test"]
fn named_extensions_are_switched_on_with_what_they_need() {
    let (project, _turn) = project("more_extensions");
    assert_fails_as_marked(&project.check(&[]), "more_extensions");
    let names = "VK_KHR_external_fence_fd, VK_EXT_debug_utils VK_EXT_display_control";
    project.check(&[(EXTENSIONS, names.as_ref())]).assert_clean();
}

#[test]
#[ignore = "builds the generator again: cargo xtask test"]
fn a_newer_registry_gives_its_new_extension_and_is_watched() {
    let extension = |revision| {
        format!(
            r#"<extension name="VK_EXT_tomorrow" number="9000" type="device" supported="vulkan">
            <require>
                <enum name="VK_EXT_TOMORROW_SPEC_VERSION" value="{revision}"/>
                <enum name="VK_EXT_TOMORROW_EXTENSION_NAME" value="&quot;VK_EXT_tomorrow&quot;"/>
                <enum name="VK_PRESENT_MODE_TOMORROW_EXT" extends="VkPresentModeKHR" offset="0"/>
            </require></extension>"#
        )
    };
    let (project, _turn) = project("newer_registry");
    let path = write_registry(&project, 4000, &extension(1));
    let env = [(REGISTRY, path.as_os_str()), (EXTENSIONS, "VK_EXT_tomorrow".as_ref())];
    project.check(&env).assert_clean();
    assert!(!project.check(&env).rebuilt_bindings());

    write_registry(&project, 4000, &extension(2));
    assert_fails_as_marked(&project.check(&env), "newer_registry");
}

#[test]
#[ignore = "builds the generator again: cargo xtask test"]
fn bad_settings_are_refused_with_advice() {
    let (project, _turn) = project("plain");
    let (older, missing) = (write_registry(&project, 1, ""), project.folder.join("missing.xml"));
    for (setting, words) in [
        ((REGISTRY, older.as_os_str()), ["older than the bundled", "--crate"]),
        ((REGISTRY, "vk.xml".as_ref()), ["relative path", "relative = true"]),
        ((REGISTRY, missing.as_os_str()), ["cannot read", "missing.xml"]),
        ((EXTENSIONS, "VK_KHR_swapchian".as_ref()), ["VK_KHR_swapchian", "VK_KHR_swapchain"]),
    ] {
        let build = project.check(&[setting]);
        let is_explained = words.iter().all(|word| build.log.contains(word));
        assert!(
            !build.succeeded && is_explained && !build.log.contains("panicked"),
            "{}",
            build.log
        );
    }
}
