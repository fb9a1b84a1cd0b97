//! Builds the tests in `recording/` on fresh bindings, and runs them.
//!
//! They need commands from beyond the preset, so they cannot be tests of `vblank-vk`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use vblank_gen::{ApiVersion, Generator, Registry, Selection};
use vblank_testbed::{Purpose, install, output_of, workspace_root};

use crate::rustc::rustc;

const EXTENSIONS: &[&str] = &[
    "VK_EXT_debug_utils",
    "VK_EXT_custom_border_color",
    "VK_EXT_descriptor_heap",
    "VK_EXT_discard_rectangles",
    "VK_EXT_extended_dynamic_state",
    "VK_EXT_extended_dynamic_state3",
    "VK_EXT_full_screen_exclusive",
    "VK_EXT_multi_draw",
    "VK_EXT_pipeline_properties",
    "VK_EXT_private_data",
    "VK_EXT_shader_object",
    "VK_GOOGLE_display_timing",
    "VK_KHR_acceleration_structure",
    "VK_KHR_calibrated_timestamps",
    "VK_KHR_device_group",
    "VK_KHR_get_physical_device_properties2",
    "VK_KHR_performance_query",
    "VK_KHR_pipeline_binary",
    "VK_KHR_pipeline_executable_properties",
    "VK_NV_cluster_acceleration_structure",
    "VK_NV_ray_tracing",
];

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("recording");
    let registry = Registry::open(workspace_root().join("vk.xml")).unwrap();
    let selection =
        Selection::core().api_version(ApiVersion::new(1, 1)).extensions(EXTENSIONS.iter().copied());
    let (bindings, program) = (folder.join("vulkan"), folder.join("tests"));
    Generator::new(&registry, selection).generate().unwrap().overwrite(&bindings).unwrap();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bindings/recording/main.rs");
    output_of(rustc(&source).args(["--test", "-o"]).arg(&program).env("BINDINGS", bindings))
        .unwrap();
    program
});

fn assert_passes(command: &mut Command) {
    let report = output_of(command).unwrap_or_else(|error| panic!("{error:#}"));
    assert!(report.contains("test result: ok.") && !report.contains("ok. 0 passed"), "{report}");
    println!("{report}");
}

fn under_valgrind() -> Command {
    install(&[Purpose::Valgrind]).unwrap();
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--error-exitcode=9", "--leak-check=full"]);
    valgrind
        .args(["--errors-for-leak-kinds=definite", "--show-leak-kinds=definite"])
        .arg(&*PROGRAM);
    valgrind
}

#[test]
fn wrappers_pass_what_c_expects() {
    assert_passes(&mut Command::new(&*PROGRAM));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn wrappers_are_clean_under_valgrind() {
    assert_passes(&mut under_valgrind());
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn valgrind_catches_a_planted_overrun() {
    let failure = output_of(under_valgrind().arg("--ignored")).unwrap_err();
    assert!(failure.to_string().contains("Invalid read of size 8"), "{failure}");
}
