//! `diff`, and what it takes to break a Rust user.

use std::fs;

use serde_json::json;
use vblank_gen::{ApiVersion, Change, Diff, Selection};

use crate::common::*;

fn diff(old: &str, new: &str, selection: &Selection) -> Diff {
    open(old).unwrap().diff(&open(new).unwrap(), selection).unwrap()
}

/// Each change as `kind name [to]`, with `!` if it breaks.
fn summary(diff: &Diff) -> Vec<String> {
    let line = |change: &Change| {
        let to = change.to.as_ref().map(|to| format!(" {to}")).unwrap_or_default();
        format!("{} {}{to}{}", change.kind, change.name, if change.is_breaking { "!" } else { "" })
    };
    diff.changes.iter().map(line).collect()
}

#[track_caller]
fn assert_changes(edits: &[(&str, &str)], expected: &[&str]) {
    let diff = diff(SMALL, &edited(edits), &Selection::all());
    assert_eq!(summary(&diff), expected, "{diff}");
}

#[test]
fn what_no_caller_sees_is_no_change() {
    assert_changes(&[], &[]);
    assert_changes(&[(">pGloss<", ">pSheen<"), ("pixels", "texels")], &[]);
    assert_changes(
        &[("<type>uint32_t</type> <name>packed", "<type>VkFlags</type> <name>packed")],
        &["added VkFlags"],
    );
}

#[test]
fn a_change_of_type_signature_or_value_breaks() {
    let swap = [(">width<", ">first<"), (">height<", ">width<"), (">first<", ">height<")];
    assert_changes(&swap, &["changed VkSize!"]);
    let (height, gloss) = ("<name>height</name></member>", "<name>pGloss</name></param>");
    for (old, new, expected) in [
        (height, "<name>tall</name></member>", &["changed VkSize!"][..]),
        (height, &format!("{height}<member>uint32_t depth</member>"), &["changed VkSize!"]),
        ("uint32_t</type> <name>height", "float</type> <name>height", &["changed VkSize!"]),
        (gloss, &format!("{gloss}<param>float force</param>"), &["changed vkPolishEXT!"]),
        ("\"VK_SUCCESS\">", "\"VK_SUCCESS,VK_TIMEOUT\">", &["changed vkCreateBrush!"]),
        (" len=\"colorCount\"", "", &["changed VkBrushInfo!"]),
        (
            " structextends=\"VkBrushInfo\"",
            "",
            &["changed VkBrushInfo!", "changed VkGlossInfoEXT!"],
        ),
        ("value=\"-1\"", "value=\"-2\"", &["changed VK_ERROR_DRY!"]),
        ("value=\"16\"", "value=\"32\"", &["changed VK_MAX_LABEL_SIZE!"]),
        ("<command name=\"vkPolishEXT\"/>", "", &["removed vkPolishEXT!"]),
        (
            "VK_ERROR_DRY",
            "VK_ERROR_ARID",
            &["renamed VK_ERROR_DRY VK_ERROR_ARID!", "added VK_ERROR_ARID"],
        ),
    ] {
        assert_changes(&[(old, new)], expected);
    }
}

#[test]
fn a_revision_or_an_addition_does_not_break() {
    let revised = ("SPEC_VERSION\" value=\"1\"", "SPEC_VERSION\" value=\"2\"");
    assert_changes(&[revised], &["changed VK_KHR_SURFACE_SPEC_VERSION"]);
    let packed = "<name>packed</name></member>";
    assert_changes(
        &[(packed, &format!("{packed}<member>float one</member>"))],
        &["changed VkColor"],
    );
    let more = format!("{REQUIRED}<enum name='VK_ERROR_WET' extends='VkResult' value='-9'/>");
    assert_changes(&[(REQUIRED, &more)], &["added VK_ERROR_WET"]);
}

#[test]
fn a_narrower_gate_breaks_and_a_wider_one_does_not() {
    let sizes = "<command name=\"vkGetSizesKHR\"/>";
    let later = format!("</require><require depends='VK_VERSION_1_1'>{sizes}");
    let narrower = diff(SMALL, &edited(&[(sizes, &later)]), &Selection::all());
    assert_says(&narrower, "`vk::PFN_vkGetSizesKHR` is no longer there with only `khr-surface`");
    assert_changes(&[(REQUIRED, &format!("{REQUIRED}<type name='VkGlossInfoEXT'/>"))], &[]);

    let free = edited(&[(" depends=\"VK_KHR_surface\"", "")]);
    assert_eq!(summary(&diff(SMALL, &free, &Selection::all())), ["changed VK_EXT_gloss!"]);
    assert_eq!(summary(&diff(&free, SMALL, &Selection::all())), ["changed VK_EXT_gloss"]);
}

#[test]
fn a_promotion_breaks_only_if_the_definition_changes_too() {
    let mut edits = vec![
        ("struct\" name=\"VkGlossInfoEXT", "struct\" name=\"VkGlossInfo"),
        ("<type>VkGlossInfoEXT", "<type>VkGlossInfo"),
        ("<name>vkPolishEXT", "<name>vkPolish"),
        (MORE_TYPES, "<type name='VkGlossInfoEXT' alias='VkGlossInfo'/>"),
        (MORE_COMMANDS, "<command name='vkPolishEXT' alias='vkPolish'/>"),
        ("number=\"2\"", "number=\"2\" promotedto=\"VK_VERSION_1_1\""),
    ];
    let mut expected = vec![
        "promoted VK_EXT_gloss VK_VERSION_1_1",
        "promoted vkPolishEXT vkPolish",
        "promoted VkGlossInfoEXT VkGlossInfo",
        "added vkPolish",
        "added VkGlossInfo",
    ];
    assert_changes(&edits, &expected);
    let undone = summary(&diff(&edited(&edits), SMALL, &Selection::all()));
    assert_eq!(undone, ["removed vkPolish!", "removed VkGlossInfo!"]);
    edits.push(("pCodec</name></member>", "pCodec</name></member><member>float more</member>"));
    expected.insert(0, "changed VkGlossInfoEXT!");
    assert_changes(&edits, &expected);
}

#[test]
fn renamed_and_deprecated() {
    let kept = "\"VK_ERROR_ARID\" value=\"-1\"/><enum name='VK_ERROR_DRY' alias='VK_ERROR_ARID' deprecated='aliased'/>";
    assert_changes(
        &[
            ("\"VK_ERROR_DRY\" value=\"-1\"/>", kept),
            ("number=\"3\"", "number=\"3\" deprecatedby=\"VK_EXT_gloss\""),
            ("number=\"1.1\">", "number=\"1.1\"><deprecate><type name='VkSize'/></deprecate>"),
        ],
        &[
            "renamed VK_ERROR_DRY VK_ERROR_ARID",
            "deprecated VK_EXT_matte VK_EXT_gloss",
            "deprecated VkSize",
            "deprecated VK_ERROR_DRY VK_ERROR_ARID",
            "added VK_ERROR_ARID",
        ],
    );
}

#[test]
fn what_only_one_side_has_is_added_or_removed_and_the_rest_is_ignored() {
    let new = edited(&[
        (MORE_EXTENSIONS, "<extension name='VK_EXT_new'/>"),
        ("<extensions>", "<feature number='1.2'/><extensions>"),
        (">shiny<", ">dull<"),
    ]);
    let selection = Selection::core().api_version(ApiVersion::new(1, 2)).extension("ext_new");
    assert_eq!(
        summary(&diff(SMALL, &new, &selection)),
        ["added VK_VERSION_1_2", "added VK_EXT_new"]
    );
    let back = summary(&diff(&new, SMALL, &selection));
    assert_eq!(back, ["removed VK_VERSION_1_2!", "removed VK_EXT_new!"]);
}

#[test]
fn the_program_prints_markdown_or_json() {
    let folder = folder_with(SMALL);
    let new = edited(&[("</name> 7", "</name> 8"), ("VK_KHR_surface&quot;", "`&lt;b>&quot;")]);
    fs::write(folder.path().join("new.xml"), new).unwrap();
    let revision = "the definition of `vk::HEADER_VERSION` was `7`, and is `8`";
    let name =
        r#"the definition of `vk::KHR_SURFACE_NAME` was `"VK_KHR_surface"`, and is `"\x60<b>"`"#;
    assert_eq!(
        run(&folder, "diff vk.xml new.xml").out,
        format!(
            "# Registry 1.1.7 to 1.1.8\n\nChanges: 2. Breaking: 1.\n\n## Changed (2)\n\n\
             - constant `VK_HEADER_VERSION`\n  - {revision}\n\
             - constant `VK_KHR_SURFACE_EXTENSION_NAME` **(breaking)**\n  - {name}\n"
        )
    );
    let change = |name: &str, breaking: bool, detail: &str| json!({"name": name, "kind": "constant", "change": "changed", "to": null, "breaking": breaking, "details": [detail]});
    let changes = [
        change("VK_HEADER_VERSION", false, revision),
        change("VK_KHR_SURFACE_EXTENSION_NAME", true, name),
    ];
    let printed = run(&folder, "diff vk.xml new.xml --json");
    assert_eq!(printed.status, 0);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&printed.out).unwrap(),
        json!({"format_version": 1, "old": "1.1.7", "new": "1.1.8", "breaking": 1, "changes": changes})
    );
}
