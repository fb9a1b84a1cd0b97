//! Registries that are too large or too deep. The test threads' small stacks would show recursion.

use std::fs;

use vblank_gen::{Registry, Selection};

use crate::common::*;

fn many(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[track_caller]
fn assert_over(xml: &str, limit: &str, culprit: &str) {
    assert_refused(xml, &format!("limit of {limit}"), culprit);
}

#[test]
fn bytes() {
    let folder = folder_with(SMALL);
    let path = folder.path().join("vk.xml");
    fs::File::options().write(true).open(&path).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_says(Registry::open(path).unwrap_err(), "over the limit of 64 MiB");
}

#[test]
fn nodes() {
    let xml = edited(&[(MORE_TYPES, &"<a/> ".repeat(2_000_000))]);
    assert_over(&xml, "4000000 XML nodes", "<?xml");
}

#[test]
fn nested_elements() {
    let deep = format!("{}<last>{}", "<a>".repeat(62), "<a>".repeat(1_000_000));
    assert_over(&edited(&[(MORE_TYPES, &deep)]), "64 nested elements", "<last>");
    let quoted = format!("<!-- {deep} --><![CDATA[{deep}]]>");
    generate(edited(&[(MORE_TYPES, &quoted)])).expect("text is not tags");
}

#[test]
fn attributes_and_namespaces() {
    let wide = format!("<wide {}/>", many(60_000, |n| format!("a{n}='>' ")));
    assert_over(&edited(&[(MORE_TYPES, &wide)]), "64 attributes", "<wide");
    let spaces = many(1000, |n| format!("<a xmlns:n{n}='x'/>"));
    assert_over(&edited(&[(MORE_TYPES, &spaces)]), "64 namespace", "<a xmlns:n64=");
}

#[test]
fn alias_chains() {
    let chain = many(50_000, |n| format!("<type name='A{n}' alias='A{}'/>\n", n + 1));
    assert_over(&with_types(&chain, "A0"), "64 aliases in a chain", "<type name='A0'");
}

#[test]
fn nested_structs() {
    let level = |n: usize| {
        let inner = if n == 9_999 { "float".into() } else { format!("S{}", n + 1) };
        format!("<type name='S{n}' category='struct'><member>{inner} inner</member></type>\n")
    };
    assert_over(&with_types(&many(10_000, level), "S0"), "64", "<type name='S65'");
}

#[test]
fn members_names_and_lists() {
    let record = |attributes: &str, members: &str| {
        with_types(&format!("<type name='S' category='struct' {attributes}>{members}</type>"), "S")
    };
    let members = many(5000, |n| format!("<member>float m{n}</member>"));
    assert_over(&record("", &members), "1024 members", "<member>float m1024<");
    let roots = format!("structextends='{}'", "VkBrushInfo,".repeat(5000));
    assert_over(&record(&roots, "<member>float a</member>"), "1024 names", "<type name='S'");
    let stars = format!("<member>float{} a</member>", "*".repeat(100_000));
    assert_over(&record("", &stars), "8 pointers", "<member>float*");
    let long = format!("<type name='{}'/>", "x".repeat(1_000_000));
    assert_refused(&edited(&[(MORE_TYPES, &long)]), "at most 256 characters", "<type name='xx");
}

#[test]
fn versions_vendors_and_extensions() {
    let versions = many(10_000, |n| format!("<feature number='2.{n}'/>")) + "<extensions>";
    let xml = edited(&[("<extensions>", &versions)]);
    assert_over(&xml, "64 core versions", "<feature number='2.62'");
    let vendors = many(10_000, |n| format!("<tag name='V{n}'/>")) + "</tags>";
    assert_over(&edited(&[("</tags>", &vendors)]), "1024 vendor tags", "<tag name='V1022'");
    let extensions = many(30_000, |n| format!("<extension name='VK_A_e{n}'/>"));
    let xml = edited(&[(MORE_EXTENSIONS, &extensions)]);
    assert_over(&xml, "20000 extensions", "<extension name='VK_A_e19996'");
    let xml = edited(&[(REQUIRED, &REQUIRED.repeat(30_000))]);
    assert_over(&xml, "20000 required names", "<feature ");
}

#[test]
fn dependency_expressions() {
    let depending = |count, depends: &str| {
        let extension = |n| format!("<extension name='VK_A_e{n}' depends='{depends}'/>\n");
        edited(&[(MORE_EXTENSIONS, &many(count, extension))])
    };
    let first = "<extension name='VK_A_e0'";
    assert_over(&depending(1, &"(".repeat(1_000_000)), "64", first);
    assert_over(&depending(1, &["(a,b)"; 60].join("+")), "256 names or alternatives", first);
    // 256 alternatives of 8 names each.
    let costly = depending(10_000, &many(8, |n| format!("+(a{n},b{n})"))[1..]);
    assert_over(&costly, "250000 names in dependencies", "<extension name='VK_A_e122'");
}

#[test]
fn dependency_chains() {
    let link = |n| format!("<extension name='VK_A_e{n}' depends='VK_A_e{}'/>\n", n + 1);
    let chain = many(10_000, link) + "<extension name='VK_A_e10000'/>";
    let xml = edited(&[(MORE_EXTENSIONS, &chain)]);
    assert_over(&xml, "256 dependencies", "<extension name='VK_A_e0'");
    let one = generate_from(&open(xml).unwrap(), Selection::core().extension("a_e0"));
    assert_says(one.unwrap_err(), "limit of 64 dependencies in a chain");
}

#[test]
fn owners_of_one_item() {
    let owner = |n| {
        format!("<extension name='VK_A_e{n}'><require><type name='Shared'/></require></extension>")
    };
    let xml =
        edited(&[(MORE_EXTENSIONS, &many(15_000, owner)), (MORE_TYPES, "<type name='Shared'/>")]);
    assert_over(&xml, "20000000 gate comparisons", "<type name='Shared'");
}
