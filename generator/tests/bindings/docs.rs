//! What an editor shows of the generated items.

use std::collections::BTreeSet;

use vblank_gen::{ApiVersion, Generator, Registry, Selection};
use vblank_testbed::workspace_root;

/// Vulkan 1.0 and extensions whose successors and conditions lie outside the selection.
fn generated(cargo_features: bool) -> String {
    let registry = Registry::open(workspace_root().join("vk.xml")).unwrap();
    let extensions = ["VK_EXT_full_screen_exclusive", "VK_KHR_device_group", "VK_EXT_debug_report"];
    let selection = Selection::core().api_version(ApiVersion::new(1, 0)).extensions(extensions);
    let bindings = Generator::new(&registry, selection).cargo_features(cargo_features).generate();
    bindings.unwrap().files().map(|(_, text)| text).collect()
}

/// The doc comment above a function, on one line.
fn docs_of(code: &str, function: &str) -> String {
    let before = &code[..code.find(&format!("fn {function}(")).unwrap()];
    let item = &before[before.rfind("/// [`vk").unwrap()..];
    Vec::from_iter(item.lines().filter_map(|line| line.trim().strip_prefix("/// "))).join(" ")
}

/// The C names of Vulkan that the docs put in code spans, and the code does not have.
fn absent_names(code: &str) -> BTreeSet<&str> {
    let (docs, rest): (Vec<_>, Vec<_>) =
        code.lines().partition(|line| line.trim().starts_with("///"));
    let words = rest.iter().flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let defined = BTreeSet::from_iter(words);
    let spans = docs.iter().flat_map(|line| line.split('`').skip(1).step_by(2));
    let is_c_name = |span: &&str| {
        ["Vk", "vk", "VK_"].iter().any(|start| span.starts_with(start)) && !span.contains(':')
    };
    spans.filter(is_c_name).filter(|name| !defined.contains(name)).collect()
}

#[test]
fn docs_name_nothing_that_the_output_lacks() {
    let code = generated(false);
    assert_eq!(absent_names(&code), BTreeSet::new());
    assert!(!code.contains("Needs the Cargo feature"));
    let planted = format!("{code}/// Superseded by `vkCreateRenderPass2`.\n");
    assert_eq!(absent_names(&planted), ["vkCreateRenderPass2"].into());
}

#[test]
fn a_wrapper_lists_its_codes_its_condition_and_its_features() {
    let code = generated(true);
    let wait = docs_of(&code, "wait_for_fences");
    assert!(wait.contains("`Ok` holds `SUCCESS` or `TIMEOUT`. # Errors `ERROR_"), "{wait}");
    assert!(wait.contains("`ERROR_DEVICE_LOST`") && !wait.contains("Cargo feature"), "{wait}");

    let optional = docs_of(&code, "get_device_group_surface_present_modes2");
    for sentence in [
        "Needs the Cargo feature `khr-device-group` with `ext-full-screen-exclusive`.",
        "Returns [`LoadError::Unavailable`] unless `VK_KHR_device_group` is enabled.",
    ] {
        assert!(optional.contains(sentence), "{optional}");
    }
}
