//! C names that would be one name in Rust.

use crate::common::*;

const MEMBER: &str = "<member><type>uint32_t</type> <name>a</name></member>";

/// The code and the notes for a registry with these types, which `VkUser` has as its members.
fn with_members(types: &str, names: &[&str]) -> (String, String) {
    let member =
        |(index, name)| format!("<member><type>{name}</type> <name>m{index}</name></member>");
    let members: String = names.iter().enumerate().map(member).collect();
    let types = format!(r#"{types}<type category="struct" name="VkUser">{members}</type>"#);
    let bindings = generate(with_types(&types, "VkUser")).unwrap();
    (code(&bindings), bindings.notes().join("\n"))
}

/// Release 1.3.236 declares `PFN_vkGetInstanceProcAddr` in this way.
#[test]
fn a_declared_function_type_gives_way_to_the_command() {
    let declared = r#"<type category="funcpointer">typedef void (VKAPI_PTR *<name>PFN_vkCreateBrush</name>)(void);</type>"#;
    let (code, notes) = with_members(declared, &["PFN_vkCreateBrush"]);
    assert_says(&code, "pub type PFN_vkCreateBrush = unsafe extern");
    assert_says(&code, "pub type PFN_vkCreateBrush_ = Option<");
    assert_says(&code, "pub m0: vk::PFN_vkCreateBrush_,");
    assert_says(notes, "is named `PFN_vkCreateBrush_`, because `PFN_vkCreateBrush` is taken");
}

#[test]
fn later_types_give_way_to_earlier_ones_and_to_the_support_code() {
    let names = ["VkHandle", "VkTwin", "Twin", "VkTwin_"];
    let types =
        names.map(|name| format!(r#"<type category="struct" name="{name}">{MEMBER}</type>"#));
    let (code, _) = with_members(&types.concat(), &names);
    for (index, name) in ["Handle_", "Twin", "Twin__", "Twin_"].iter().enumerate() {
        assert_says(&code, &format!("pub struct {name} {{"));
        assert_says(&code, &format!("pub m{index}: vk::{name},"));
    }
}
