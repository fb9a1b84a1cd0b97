//! Registries that contradict themselves, or say what the generator does not know.

use vblank_gen::{ApiVersion, Selection};

use crate::common::*;

/// Each row is a text, its replacement, the message, and where the report must point.
#[track_caller]
fn assert_each_refused(rows: &[[&str; 4]]) {
    for [old, new, message, culprit] in rows {
        assert_refused(&edited(&[(old, new)]), message, culprit);
    }
}

#[test]
fn dangling_references() {
    let lost = "`Lost` is not defined";
    assert_each_refused(&[
        ["<type>VkSize</type> ", "<type>Lost</type> ", lost, "<member><type>Lost"],
        ["<type>VkBrush</type>*", "<type>Lost</type>*", lost, "<param><type>Lost"],
        [">VK_MAX_LABEL_SIZE<", ">Lost<", lost, "<member len=\"null"],
        ["values=\"VK_STRUCTURE_TYPE_BRUSH_INFO", "values=\"Lost", lost, "<member values=\"Lost"],
        [REQUIRED, "<command name=\"Lost\"/>", lost, "<command name=\"Lost"],
        ["extends=\"VkResult", "extends=\"Lost", lost, "<enum name=\"VK_ERROR_DULL"],
        ["value=\"-1\"", "alias=\"Lost\"", lost, "<enum name=\"VK_ERROR_DRY"],
        [
            "depends=\"VK_KHR_surface\"",
            "depends=\"Lost\"",
            "depends on `Lost`, which is not defined",
            "<extension name=\"VK_EXT_gloss",
        ],
    ]);
    assert_refused(&with_types(r#"<type name="A" alias="Lost"/>"#, "A"), lost, "<type name=\"A\"");
}

#[test]
fn references_to_the_wrong_kind_of_thing() {
    assert_each_refused(&[
        ["<type>VkSize</type> ", "<type>VK_SUCCESS</type> ", "not a type", "<member><type>VK_SUC"],
        [">VK_MAX_LABEL_SIZE<", ">VK_WHOLE_SIZE<", "size an array", "<member len=\"null"],
        ["extends=\"VkResult", "extends=\"VkSize", "not an enum", "<enum name=\"VK_ERROR_DULL"],
    ]);
    let alias = with_types(r#"<type name="A" alias="vkPolishEXT"/>"#, "A");
    assert_refused(&alias, "alias of something that is not a type", "<type name=\"A\"");
}

#[test]
fn cycles() {
    let aliases = r#"<type name="A" alias="B"/><type name="B" alias="A"/>"#;
    let commands = r#"<command name="vkA" alias="vkA"/>"#;
    assert_each_refused(&[
        [MORE_TYPES, aliases, "cycle: `A` -> `B` -> `A`", "<type name=\"A\""],
        [MORE_COMMANDS, commands, "cycle: `vkA` -> `vkA`", "<command name=\"vkA"],
        ["value=\"-1\"", "alias=\"VK_ERROR_DRY\"", "form a cycle", "<enum name=\"VK_ERROR_DRY"],
        [
            "<type>uint32_t</type> <name>height",
            "<type>VkSize</type> <name>height",
            "`VkSize` contains itself",
            "<type category=\"struct\" name=\"VkSize",
        ],
    ]);
}

#[test]
fn conflicts() {
    let again = r#"<enum extends="VkResult" name="VK_INCOMPLETE" value="6"/>"#;
    let twin = r#"<type category="enum" name="VkSize"/>"#;
    let extension = r#"<extension supported="vulkan" name="VK_EXT_gloss"/>"#;
    assert_each_refused(&[
        [REQUIRED, again, "`VK_INCOMPLETE` has conflicting values: 5 and 6", again],
        [MORE_TYPES, twin, "`VkSize` is defined twice", twin],
        [MORE_EXTENSIONS, extension, "`VK_EXT_gloss` is defined twice", extension],
        [
            "<type>uint32_t</type> <name>height",
            "<type>size_t</type> <name>width",
            "`width` is declared twice",
            "<member><type>size_t",
        ],
    ]);
    generate(edited(&[(REQUIRED, &again.replace('6', "0x5"))])).expect("equal values agree");
}

#[test]
fn harmless_slips_change_nothing() {
    let expected = code(&generate(SMALL).unwrap());
    for slip in [
        (MORE_TYPES, "<type  name='VkResult' comment='Again' category='enum'></type>"),
        ("VK_SUCCESS,VK_INCOMPLETE", "VK_SUCCESS ``` VK_INCOMPLETE,"),
        ("\"VkResult\" type=\"enum\"", "\"VkResult\""),
        ("<commands>", "<enums start='0' end='9'/><commands>"),
        (" requires=\"VkPaintFlagBits\"", ""),
    ] {
        assert!(code(&generate(edited(&[slip])).unwrap()) == expected, "{slip:?}");
    }
}

#[test]
fn values_that_cannot_be() {
    let (wet, dull) = ("<enum name=\"VK_PAINT_WET", "<enum name=\"VK_ERROR_DULL");
    assert_each_refused(&[
        ["bitpos=\"0\"", "bitpos=\"32\"", "does not fit in `VkPaintFlagBits`", wet],
        ["bitpos=\"0\"", "bitpos=\"64\"", "does not fit in 64 bits", wet],
        ["bitpos=\"0\"", "bitpos=\"-1\"", "must be a whole number", wet],
        [" bitpos=\"0\"", "", "has no value", wet],
        ["number=\"3\"", "number=\"3000000\"", "does not fit in `VkResult`", dull],
        ["(~0ULL)", "(1 &lt;&lt; 3)", "cannot read the value", "<enum name=\"VK_WHOLE"],
        ["(VK_EXT_gloss,", "((VK_EXT_gloss,", "never closed", "<extension name=\"VK_EXT_matte"],
    ]);
}

#[test]
fn a_layout_is_never_guessed() {
    let (color, real) = ("<type category=\"packed\"", "<member><type>float");
    assert_each_refused(&[
        ["category=\"union\"", "category=\"packed\"", "layout of `VkColor` is unknown", color],
        ["[4]", "[]", "expected an array size", real],
        ["[4]", "[4] __attribute__((aligned(16)))", "expected the end", real],
        [
            "<type>StdVideoTestInfo</type>*",
            "<type>StdVideoTestInfo</type>",
            "size is unknown",
            "<member>const <type>Std",
        ],
        [
            "VK_DEFINE_NON_DISPATCHABLE_HANDLE",
            "SHORT",
            "made by `SHORT`",
            "<type category=\"handle\"><type>SHORT",
        ],
        [
            "type=\"bitmask\">",
            "type=\"bitmask\" bitwidth=\"16\">",
            "16-bit",
            "<enums name=\"VkPaint",
        ],
        [
            "\"VkResult\" type",
            "\"VkResult\" bitwidth=\"64\" type",
            "64 bits",
            "<type category=\"enum\" name=\"VkResult",
        ],
    ]);
}

#[test]
fn an_unknowable_layout_matters_only_where_it_is_selected() {
    let registry = open(edited(&[("<name>shiny</name>", "<name>shiny</name>[]")])).unwrap();
    generate_from(&registry, Selection::presentation()).unwrap();
    assert_says(generate_from(&registry, Selection::all()).unwrap_err(), "array size");
}

#[test]
fn what_is_unknown_is_passed_over_with_one_note() {
    let future = edited(&[
        ("<member>", "<member hue=\"red\">"),
        ("<commands>", "<hints><type name=\"?\"/></hints><commands>"),
    ]);
    let bindings = generate(future).unwrap();
    assert!(code(&bindings) == code(&generate(SMALL).unwrap()));
    let [attribute, element] = bindings.notes() else { panic!("{:?}", bindings.notes()) };
    assert_says(attribute, "vk.xml:31:13: passed over the unknown attribute `hue` of <member>");
    assert_says(element, "vk.xml:73:5: passed over the unknown element <hints> in <registry>");
}

#[test]
fn a_dangling_reference_that_shapes_no_code_is_a_note() {
    for attribute in ["structextends=\"", "requires=\"", "<require depends=\""] {
        let bindings = generate(edited(&[(attribute, &format!("{attribute}Lost"))])).unwrap();
        assert_says(bindings.notes().join("\n"), "which is not defined");
    }
}

#[test]
fn extension_names_take_any_case_and_mistakes_get_the_nearest() {
    let registry = open(SMALL).unwrap();
    let select = |name: &str| generate_from(&registry, Selection::core().extension(name));
    let expected = code(&select("VK_EXT_gloss").unwrap());
    for name in ["vk_ext_gloss", "EXT_GLOSS", "ext_gloss", " ext-gloss "] {
        assert!(code(&select(name).unwrap()) == expected, "{name}");
    }
    for (name, message) in [
        ("VK_EXT_glos", "did you mean `VK_EXT_gloss`"),
        ("surface", "did you mean `VK_KHR_surface`"),
        ("glos", "did you mean `VK_EXT_gloss`"),
        ("VK_KHR_gloss", "`VK_EXT_gloss`"),
        ("quite_different", "`vblank-gen list` shows the extensions"),
        ("", "unknown extension"),
        ("ext_shelved", "`VK_EXT_shelved` is disabled"),
        ("VK_VERSION_1_1", "is a core version"),
    ] {
        assert_says(select(name).unwrap_err(), message);
    }
    let future = generate_from(&registry, Selection::core().api_version(ApiVersion::new(1, 9)));
    assert_says(future.unwrap_err(), "release 1.1.7 goes up to 1.1");
}

#[test]
fn an_either_or_dependency_avoids_a_newer_core_and_takes_what_is_there() {
    let registry = open(SMALL).unwrap();
    for (minor, expected) in [
        (0, ["khr-surface", "ext-gloss", "ext-matte"]),
        (1, ["vulkan-1-1", "khr-surface", "ext-matte"]),
    ] {
        let core = Selection::core().api_version(ApiVersion::new(1, minor));
        let bindings = generate_from(&registry, core.extension("ext_matte")).unwrap();
        assert_eq!(bindings.features().collect::<Vec<_>>(), expected);
    }
}
