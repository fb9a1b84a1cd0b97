//! The build script of `vblank-vk` takes a shorter route than `vblank-gen`, to the same code.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use vblank_gen::{Generator, Registry, Selection};
use vblank_gen_core::build_script::{self, Bindings};
use vblank_gen_core::{registry, source};

const BUNDLED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../vk.xml");

fn by_features(features: &[&str]) -> Bindings {
    static REGISTRY: LazyLock<registry::Registry> =
        LazyLock::new(|| registry::Registry::open(BUNDLED.as_ref(), source::western).unwrap());
    build_script::generate(&REGISTRY, features, Vec::new()).unwrap()
}

/// The text without comments and layout, but with its docs.
fn canonical(text: &str) -> String {
    let text = prettyplease::unparse(&syn::parse_file(text).unwrap());
    text.split_whitespace().collect()
}

#[test]
fn both_routes_give_the_same_code_for_the_whole_api() {
    let registry = Registry::open(BUNDLED).unwrap();
    let names = registry.extensions().into_iter().map(|extension| extension.name);
    let generator = Generator::new(&registry, Selection::presentation().extensions(names));
    let formatted = generator.cargo_features(true).generate().unwrap();
    let quick = by_features(&["all-extensions", "vulkan-1-4"]).files;
    assert_eq!(quick.len() + ["features.toml"].len(), formatted.files().count());
    for (path, text) in formatted.files().filter(|(path, _)| path.ends_with(".rs")) {
        assert!(canonical(text) == canonical(&quick[path]), "{path} differs");
    }
    let planted = quick["khr/swapchain.rs"].replacen("u64", "u32", 1);
    assert!(canonical(&planted) != canonical(&quick["khr/swapchain.rs"]));
}

#[test]
fn features_add_up() {
    let on = |features: &[&str]| BTreeSet::from_iter(by_features(features).enabled);
    // Mesh shaders need `VK_KHR_spirv_1_4` or Vulkan 1.2.
    let (mesh, spirv) = (on(&["ext-mesh-shader"]), on(&["khr-spirv-1-4", "vulkan-1-2"]));
    assert_eq!(on(&["ext-mesh-shader", "khr-spirv-1-4", "vulkan-1-2"]), &mesh | &spirv);
    assert!(mesh.contains("ext-mesh-shader") && !mesh.contains("khr-surface"));
}

#[test]
fn the_groups_have_every_extension_between_them() {
    let nvidia = by_features(&["nv-extensions"]).enabled;
    let has = |name: &str| nvidia.iter().any(|feature| feature == name);
    assert!(has("nv-fill-rectangle") && has("nvx-binary-import") && !has("amd-gcn-shader"));
    let groups = ["khr", "ext", "amd", "arm", "nv", "qcom", "other-vendor"];
    let groups = groups.map(|vendor| format!("{vendor}-extensions"));
    let all = by_features(&groups.each_ref().map(String::as_str)).enabled;
    let extensions = all.iter().filter(|feature| !feature.starts_with("vulkan-")).count();
    assert_eq!(extensions, Registry::open(BUNDLED).unwrap().extensions().len());
}
