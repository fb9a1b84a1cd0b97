//! What the generator makes of each construct. `cargo insta review` shows what a change does.
//!
//! Each file in `registries/` holds one construct, and is added to `base.xml`. Its snapshot is the
//! files that the base alone does not yield.

use std::fs;
use std::path::Path;

use vblank_gen::{Bindings, Error, Generator, Registry, Selection};

const BASE: &str = include_str!("registries/base.xml");

/// A construct with no extensions of its own gets one that requires all its types and commands.
fn extension_for(construct: &str) -> String {
    let whole = format!("<registry>{construct}</registry>");
    let document = roxmltree::Document::parse(&whole).unwrap();
    let sections = document.root_element().children();
    if sections.clone().any(|section| section.has_tag_name("extensions")) {
        return String::new();
    }
    let definitions = sections.flat_map(|section| section.children());
    let required =
        definitions.filter(|node| node.has_tag_name("type") || node.has_tag_name("command"));
    let lines = required.map(|node| {
        let inner = || node.descendants().find(|inner| inner.has_tag_name("name"))?.text();
        let name = node.attribute("name").or_else(inner).unwrap();
        format!(r#"<{} name="{name}"/>"#, node.tag_name().name())
    });
    format!(
        r#"<extensions><extension name="VK_EXT_sample" number="1" type="device" supported="vulkan">
           <require>{}</require></extension></extensions>"#,
        String::from_iter(lines)
    )
}

fn generate(additions: &str, features: bool) -> Result<Bindings, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("vk.xml");
    fs::write(&path, BASE.replace("</registry>", &format!("{additions}</registry>"))).unwrap();
    Generator::new(&Registry::open(path)?, Selection::all()).cargo_features(features).generate()
}

fn generate_construct(construct: &str, features: bool) -> Result<Bindings, Error> {
    generate(&format!("{construct}{}", extension_for(construct)), features)
}

fn assert_snapshot(name: &str, features: bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bindings/registries");
    let construct = fs::read_to_string(folder.join(name).with_extension("xml")).unwrap();
    let bindings =
        generate_construct(&construct, features).unwrap_or_else(|error| panic!("{error}"));
    let base = generate("", false).unwrap();
    let is_new =
        |path: &str| !path.starts_with("support/") && base.files().all(|(old, _)| old != path);
    // Only gates make the list of a vendor's modules worth seeing.
    let shown = bindings
        .files()
        .filter(|(path, _)| is_new(path) && (features || *path != "ext/mod.rs"))
        .map(|(_, text)| text);
    let text = Vec::from_iter(shown).join("\n");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

macro_rules! constructs {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            assert_snapshot(stringify!($name), false);
        }
    )*};
}

constructs!(
    aliases,
    arrays,
    base_types,
    bitfields,
    chains,
    command_arrays,
    command_results,
    constants,
    enumeration,
    enums,
    flags,
    function_pointers,
    handles,
    slices,
    unions
);

#[test]
fn gates() {
    assert_snapshot("gates", true);
}

#[test]
fn a_layout_on_which_compilers_disagree_is_refused() {
    let (byte, bits) =
        ("<type>uint8_t</type> <name>a</name>", "<type>uint32_t</type> <name>b</name>:4");
    for (category, members) in [
        ("struct", [byte, bits]),
        ("struct", [bits, byte]),
        ("struct", [bits, "<type>uint8_t</type> <name>a</name>:4"]),
        ("union", [bits, byte]),
    ] {
        let members = members.map(|member| format!("<member>{member}</member>")).concat();
        let xml =
            format!(r#"<types><type category="{category}" name="VkOdd">{members}</type></types>"#);
        let error = generate_construct(&xml, false).unwrap_err().to_string();
        assert!(error.contains("compilers disagree"), "{error}");
    }
}
