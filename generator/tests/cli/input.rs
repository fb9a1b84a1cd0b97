//! The same registry saved in other ways, and files that are not a registry.

use std::fs;

use vblank_gen::{Registry, Selection};

use crate::common::*;

const VIDEO: &str = r#"<registry>
    <types>
        <type category="struct" name="StdVideoTestInfo"><member><type>uint32_t</type> <name>level</name></member></type>
    </types>
    <extensions>
        <extension name="vulkan_video_codec_test" supported="vulkan"><require><type name="StdVideoTestInfo"/></require></extension>
    </extensions>
</registry>"#;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn utf32(text: &str, unit: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(unit).collect()
}

fn other_savings(xml: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{xml}"), xml.replace('\n', "\r\n"));
    let lines: Vec<_> = xml.lines().map(str::trim).collect();
    vec![
        ("UTF-16 LE with BOM and CRLF", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("a line for each tag", xml.replace("><", ">\n\t<").replace("    ", "\t").into()),
        ("UTF-16 BE with BOM", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE", utf16(xml, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(xml, u16::to_be_bytes)),
        ("UTF-16, declared", utf16(&marked.replace("UTF-8", "UTF-16"), u16::to_le_bytes)),
        ("UTF-32 LE with BOM", utf32(&marked, u32::to_le_bytes)),
        ("UTF-32 BE", utf32(xml, u32::to_be_bytes)),
        ("UTF-8, declared otherwise", xml.replace("UTF-8", "windows-1252").into()),
        ("BOM", marked.into()),
        ("CRLF", windows.into()),
        ("CR", xml.replace('\n', "\r").into()),
        ("no indentation", lines.join("\n").into()),
        ("one line", lines.join(" ").into()),
        (
            "padded names",
            xml.replace("<name>", "<name>\n  ").replace("</name>", "\n</name>").into(),
        ),
        ("single quotes", xml.replace('"', "'").into()),
        ("blank lines first", format!("\n\n  {xml}").into()),
        ("no declaration", xml.split_once('\n').unwrap().1.into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_bytes() {
    let xml = edited(&[]);
    let expected = code(&generate(&xml).unwrap());
    for (how, bytes) in other_savings(&xml) {
        let bindings = generate(bytes).unwrap_or_else(|error| panic!("{how}: {error}"));
        assert!(code(&bindings) == expected, "{how}");
        assert!(bindings.notes().is_empty(), "{how}");
    }
    assert!(code(&generate(edited(&[("pixels", "texels")])).unwrap()) != expected);
}

#[test]
fn the_real_registry_gives_the_same_bytes_as_utf16_and_indented_anew() {
    let xml = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../vk.xml")).unwrap();
    let expected = code(&generate(&xml).unwrap());
    for (how, bytes) in other_savings(&xml).into_iter().take(2) {
        assert!(code(&generate(bytes).unwrap()) == expected, "{how}");
    }
}

#[test]
fn a_file_that_is_not_xml_is_refused_as_what_it_is() {
    let cut_utf16 = &utf16(SMALL, u16::to_le_bytes)[..101];
    let files: [(&[u8], &str); 10] = [
        (b"", "it is empty"),
        (b" \n", "it is empty"),
        (b"\n<!DOCTYPE html>\n<html lang=en><body>&lt;registry&gt;", "a saved web page"),
        (b"<html><head><title>caf\xe9", "a saved web page"),
        (b"version https://git-lfs.github.com/spec/v1\nsize 3346239\n", "a Git LFS pointer"),
        (b"404: Not Found", "it is not XML"),
        (b"\x1f\x8b\x08\0", "a compressed archive"),
        (b"PK\x03\x04", "a compressed archive"),
        (b"\0\0\xff\xff\x01", "it is binary"),
        (cut_utf16, "cut short"),
    ];
    for (bytes, what) in files {
        let error = open(bytes).unwrap_err();
        for part in [what, "vk.xml: it ", "help: vk.xml is"] {
            assert_says(&error, part);
        }
    }
}

#[test]
fn another_xml_file_is_refused_as_what_it_is() {
    let openxr = edited(&[("VK_VERSION", "XR_VERSION"), ("vulkan", "openxr")]);
    assert_refused(&openxr, "this is OpenXR's registry", "<registry>");
    assert_refused(VIDEO, "this is video.xml", "<registry>");
    assert_refused("<registry/>", "no <feature> defines a VK_VERSION", "<registry");
    assert_refused("<?xml version='1.0'?>\n<svg/>", "its root element is <svg>", "<svg");
}

#[test]
fn malformed_xml_is_shown_where_it_breaks() {
    for (old, new, message, culprit) in [
        ("</tags>", "</tag>", "expected 'tags' tag", "</tag>"),
        ("klein", "&klein;", "unknown entity", "&klein;"),
        ("<tag name=\"EXT\"", "<tag name=\"EXT\" name=\"X\"", "already defined", "name=\"X\""),
        ("<tag name=\"KHR\"", "<tag name=\"KHR", "malformed XML", "<tag name=\"EXT\""),
        ("<registry>", "<!DOCTYPE r [<!ENTITY a 'b'>]><registry>", "no DOCTYPE", "<!DOCTYPE"),
        ("    <commands>", "<<<<<<< HEAD\n<commands>", "merge conflict", "<<<<<< HEAD"),
    ] {
        assert_refused(&edited(&[(old, new)]), message, culprit);
    }
    let xml = edited(&[]);
    let cut = format!("{}$", &xml[..xml.find("<commands>").unwrap()]);
    assert_refused(&cut, "the XML ends too early", "$");
}

#[test]
fn an_undeclared_code_page_is_shown_where_it_breaks() {
    let latin1: Vec<u8> = SMALL.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let error = open(latin1).unwrap_err();
    assert_says(&error, "this is not UTF-8");
    assert_says(&error, "vk.xml:3:66");
}

#[test]
fn a_declared_code_page_is_read() {
    for (label, word) in [
        ("windows-1252", "œuvre Žižek"),
        ("ISO-8859-1", "café"),
        ("iso-8859-15", "œuvre"),
        ("Windows-1251", "кисть"),
        ("Shift_JIS", "ブラシ"),
        ("GB2312", "画笔"),
    ] {
        let member = format!(
            "<member><type>uint32_t</type> <name>a</name><comment>{word}</comment></member>"
        );
        let xml =
            with_types(&format!(r#"<type category="struct" name="VkA">{member}</type>"#), "VkA");
        let xml =
            xml.replace("UTF-8", label).replace(|c: char| !c.is_ascii() && !word.contains(c), "");
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        let read = code(&generate(encoding.encode(&xml).0).unwrap());
        assert_says(&read, word);
        assert!(read == code(&generate(&xml).unwrap()), "{label}");
    }
}

#[test]
fn a_declared_code_page_that_does_not_fit_is_named() {
    for (label, message) in [
        ("EBCDIC-9", "the declared encoding `EBCDIC-9` is not supported"),
        ("Shift_JIS", "neither UTF-8 nor `Shift_JIS`"),
    ] {
        let xml = edited(&[("UTF-8", label), ("klein", "\u{ff}")]);
        let bytes: Vec<u8> = xml.chars().map(|c| u8::try_from(c).unwrap()).collect();
        assert_says(open(bytes).unwrap_err(), message);
    }
}

#[test]
fn a_missing_registry_is_named() {
    let folder = folder_with(SMALL);
    for path in [folder.path().join("absent.xml"), folder.path().to_owned()] {
        let error = Registry::open(&path).unwrap_err();
        assert_says(&error, &format!("cannot read the registry {}", path.display()));
        assert_says(&error, "Vulkan SDK");
    }
}

#[test]
fn video_xml_is_read_from_beside_the_registry() {
    let folder = folder_with(SMALL);
    let with_video = |video: Option<&str>| {
        video.inspect(|video| fs::write(folder.path().join("video.xml"), video).unwrap());
        generate_from(&Registry::open(folder.path().join("vk.xml"))?, Selection::all())
    };
    assert_says(code(&with_video(None).unwrap()), "pub type StdVideoTestInfo = c_void;");
    assert_says(code(&with_video(Some(VIDEO)).unwrap()), "pub struct StdVideoTestInfo {");
    let dangling = with_video(Some(&VIDEO.replace("uint32_t", "Lost"))).unwrap_err();
    assert_says(dangling, "video.xml:3:57");
    assert_says(with_video(Some(SMALL)).unwrap_err(), "defines no video codec header");
}
