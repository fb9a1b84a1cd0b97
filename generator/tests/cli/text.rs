//! Comments and names from a registry stay text.

use crate::common::*;

const PLACES: [(&str, &str, &str); 3] = [
    ("comment=\"It worked\"", "comment=\"", "\""),
    ("<comment>In   pixels</comment>", "<comment>", "</comment>"),
    ("value=\"(~0ULL)\"", "value=\"(~0ULL)\" comment=\"", "\""),
];

fn commented(comment: &str) -> String {
    let escaped: String = comment.chars().map(|c| format!("&#{};", u32::from(c))).collect();
    let edits = PLACES.map(|(old, open, close)| (old, format!("{open}{escaped}{close}")));
    code(&generate(edited(&edits.each_ref().map(|(old, new)| (*old, &**new)))).unwrap())
}

fn doc(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("///")
}

#[test]
fn a_comment_becomes_neither_code_nor_a_doctest() {
    let plain = commented("plain");
    let statements = |code: &str| -> Vec<String> {
        code.lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .map(str::to_owned)
            .collect()
    };
    let attacks = [
        "*/ pub fn evil() {} /*",
        "\"] pub fn evil() {} #[doc = \"",
        "x\npub fn evil() {}\r pub fn evil() {}\u{2028}pub fn evil() {}",
        "\n\n```\nevil();\n```\n",
        "\n\n~~~rust\nevil();\n~~~\n",
        "\n\n    evil();\n\n\tevil();",
        "<script>evil()</script> [evil](x) ![evil](x) \\<b>",
        "evil \u{202e}reversed\u{2066}",
        "SAFETY: evil",
    ];
    // The padding moves each attack across the place where a doc line is broken.
    for (attack, padding) in attacks.iter().flat_map(|attack| [0, 35, 38, 41].map(|n| (attack, n)))
    {
        let code = commented(&format!("{}{attack}", "a ".repeat(padding)));
        assert!(statements(&code) == statements(&plain), "{attack}");
        assert!(code.lines().filter(|line| line.contains("evil")).count() >= PLACES.len());
        assert!(!code.contains(['\r', '\u{2028}', '\u{202e}', '\u{2066}']), "{attack}");
        for line in code.lines().filter(|line| !plain.contains(line)).filter_map(doc) {
            let unescaped = line
                .split('\\')
                .enumerate()
                .map(|(n, part)| &part[usize::from(n > 0).min(part.len())..]);
            let unescaped: String = unescaped.collect();
            for markup in ["```", "~~~", "    ", "\t", "<s", "]("] {
                assert!(!unescaped.contains(markup), "{line}");
            }
        }
    }
}

#[test]
fn a_name_that_is_not_an_identifier_is_refused() {
    let no = "is not a C identifier";
    for (old, new, message, culprit) in [
        ("name=\"VkColor\"", "name=\"X; fn evil() {}\"", no, "<type category=\"union"),
        ("VK_PAINT_WET_BIT", "A = 1; const B", no, "<enum name=\"A ="),
        ("VK_EXT_matte", "../../evil", no, "<extension name=\"../"),
        ("VK_EXT_matte", "a&quot;]&#10;[evil", no, "<extension name=\"a&"),
        ("number=\"3\"", "promotedto=\"`&#10;```\"", no, "<extension name=\"VK_EXT_matte"),
        ("<name>real</name>", "<name>a: u8, pub b</name>", "cannot read", "<member><type>float"),
        (
            "VK_KHR_surface&quot;",
            "&quot;; evil(); &quot;&quot;",
            "cannot read",
            "<enum name=\"VK_KHR_SURFACE_EXT",
        ),
    ] {
        assert_refused(&edited(&[(old, new)]), message, culprit);
    }
}

#[test]
fn a_name_that_is_a_rust_keyword_is_escaped() {
    let xml = edited(&[(">height<", ">unsafe<"), (">pGloss<", ">self<"), ("EXT_matte", "EXT_mod")]);
    let code = code(&generate(xml).unwrap());
    for escaped in ["pub unsafe_: u32", "self_: &vk::GlossInfoEXT", "pub mod mod_"] {
        assert_says(&code, escaped);
    }
}

#[test]
fn a_report_carries_no_control_characters_to_the_terminal() {
    let error = generate(edited(&[("(~0ULL)", "\u{9b}31m&#155;&#13;")])).unwrap_err().to_string();
    assert!(!error.contains(|c: char| c.is_control() && c != '\n'), "{error:?}");
}
