//! The features of `vblank-vk` for the extensions that `generated/` lacks.

use vblank_gen_core::build_script::features::{ALL, GROUPED_VENDORS, OTHER_VENDORS, group_of};

/// The extensions that have a feature of their own.
pub fn own() -> impl Iterator<Item = &'static str> {
    include_str!("extension-features.txt").lines().filter(|line| !line.starts_with('#'))
}

/// Adds to the lines of the preset's features. The build script works out what each one implies.
pub fn complete(preset_lines: &str, preset: &[&str]) -> String {
    let line = |name: &str| format!("{name} = [\"generate\"]\n");
    let mut text = format!("{preset_lines}# Every extension, or those of one vendor.\n");
    text.push_str(&line(ALL));
    text.extend(GROUPED_VENDORS.map(|vendor| line(&group_of(vendor))));
    text.push_str(&line(OTHER_VENDORS));
    text.push_str("# Extensions outside the presentation preset, each with all it depends on.\n");
    text.extend(own().filter(|name| !preset.contains(name)).map(line));
    text
}

#[test]
fn a_feature_stays_when_the_registry_drops_its_extension() {
    assert!(complete("", &[]).contains("\nkhr-swapchain = "));
    assert!(!complete("", &["khr-swapchain"]).contains("\nkhr-swapchain = "));
}
