//! Misuse that must not compile.
//!
//! A case marks each line that must fail with `//~` and the error's code. Every other line must
//! compile, and the compiler's wording is free to change.

use std::fs;

use crate::project::{Build, Project, case};

const FEW_FEATURES: &[&str] = &["ext-full-screen-exclusive", "khr-swapchain-maintenance1"];

#[track_caller]
pub fn assert_fails_as_marked(build: &Build, name: &str) {
    let text = fs::read_to_string(case(name)).unwrap();
    let marks: Vec<_> = (text.lines().zip(1..))
        .filter_map(|(line, number)| Some((number, line.split_once("//~ ")?.1.to_owned())))
        .collect();
    assert!(!marks.is_empty(), "{name} has no marks");
    assert_eq!(build.errors(name), marks, "{name} does not fail as marked:\n{}", build.log);
}

#[test]
fn misuse_does_not_compile() {
    let cases = ["wrong_chain", "wrong_type", "dangling", "needs_unsafe", "feature_off"];
    let build = Project::new("misuse", FEW_FEATURES, &cases).check(&[]);
    for name in cases {
        assert_fails_as_marked(&build, name);
    }
    // These words are ours, not the compiler's.
    assert!(build.log.contains("cannot be chained to"), "{}", build.log);
}

#[test]
fn what_a_feature_hid_compiles_with_it_on() {
    let more = ["khr-device-group", "khr-win32-surface", "khr-present-wait", "vulkan-1-2"];
    let build =
        Project::new("features", &[FEW_FEATURES, &more].concat(), &["feature_off"]).check(&[]);
    build.assert_clean();
    let verdict = std::panic::catch_unwind(|| assert_fails_as_marked(&build, "feature_off"));
    assert!(verdict.is_err(), "the marks must not be met by a case that compiles");
}
