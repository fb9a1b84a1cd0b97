//! Khronos' C header, and the list of all that it declares.

use std::fs;
use std::path::Path;
use std::process::Command;

use vblank_testbed::{Purpose, install, output_of};

/// One thing on which C and Rust must agree, in C's names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Size(String),
    Alignment(String),
    Offset(Member),
    FieldSize(Member),
    /// The offset of the word, and the bits in it that a write sets.
    BitsWritten(Member),
    /// What reading gives when all those bits are set.
    BitsRead(Member),
    /// The sizes of a function type's result and parameters, which are given as C types.
    Signature(String, Vec<String>),
    Integer(String),
    Float(String),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub record: String,
    pub name: String,
}

/// The header of the whole API, made by Khronos' generator and preprocessed for no target yet.
pub fn generate(tools: &Path, registry: &Path, video: &Path) -> String {
    install(&[Purpose::C]).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut python = Command::new("python3");
    python.args(["-c", include_str!("header.py")]).args([registry, video, folder.path()]);
    output_of(python.env("PYTHONPATH", tools)).unwrap();

    let mut text = String::from(include_str!("platform.h"));
    text.push_str("#include <vulkan/vk_platform.h>\n#define VK_ENABLE_BETA_EXTENSIONS\n");
    for name in ["video.h", "vulkan.h"] {
        // Each header that these two include is already above them.
        let header = fs::read_to_string(folder.path().join(name)).unwrap();
        let lines = header.split_inclusive('\n');
        text.extend(lines.filter(|line| !line.starts_with("#include \"")));
    }
    text
}

/// Reads the declarations, which Khronos' generator writes one to a line.
pub fn facts(header: &str) -> Vec<Fact> {
    let mut facts = Vec::new();
    let mut lines = header.lines().map(|line| line.split("//").next().unwrap_or(line).trim());
    while let Some(line) = lines.next() {
        let is_inside = |line: &&str| !line.starts_with('}');
        let is_code = |line: &&str| !line.is_empty() && !line.starts_with('#');
        match words(line)[..] {
            ["typedef", kind, name] if line.ends_with('{') => {
                facts.extend(layout(name));
                for line in lines.by_ref().take_while(is_inside).filter(is_code) {
                    match kind {
                        "enum" => facts.extend(enumerator(line)),
                        _ => facts.extend(member(name, line)),
                    }
                }
            }
            ["typedef", ..] if line.contains("(*PFN_") => {
                let mut whole = line.to_owned();
                while !whole.ends_with(';') {
                    whole.push_str(lines.next().unwrap());
                }
                facts.extend(function(&whole));
            }
            ["typedef", .., name]
            | ["VK_DEFINE_HANDLE" | "VK_DEFINE_NON_DISPATCHABLE_HANDLE", name]
                if name.starts_with("Vk") || name.starts_with("StdVideo") =>
            {
                facts.extend(layout(name));
            }
            ["static", "const", _, name, ..] => facts.push(Fact::Integer(name.into())),
            ["define", name, ..] => facts.extend(define(name, line)),
            _ => {}
        }
    }
    facts
}

fn words(code: &str) -> Vec<&str> {
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    code.split(is_separator).filter(|word| !word.is_empty()).collect()
}

fn layout(name: &str) -> [Fact; 2] {
    [Fact::Size(name.into()), Fact::Alignment(name.into())]
}

fn function(typedef: &str) -> impl Iterator<Item = Fact> + use<> {
    let (returns, rest) = typedef.trim_start_matches("typedef").split_once("(*").unwrap();
    let (name, list) = rest.trim_end_matches(");").split_once(")(").unwrap();
    let params = list.split(',').filter(|&param| param != "void").map(|param| {
        let name = words(param).pop().unwrap();
        if param.contains('[') { "void*" } else { param.strip_suffix(name).unwrap() }
    });
    let types = [returns].into_iter().chain(params).map(|ty| ty.trim().to_owned()).collect();
    layout(name).into_iter().chain([Fact::Signature(name.into(), types)])
}

/// `MAX_ENUM` only makes a C enum 32 bits wide, and is not in the registry.
fn enumerator(line: &str) -> Option<Fact> {
    let name = words(line)[0];
    (!name.contains("_MAX_ENUM")).then(|| Fact::Integer(name.into()))
}

fn member(record: &str, line: &str) -> [Fact; 2] {
    let declarator = line.split(['[', ':']).next().unwrap();
    let member = Member { record: record.into(), name: words(declarator).pop().unwrap().into() };
    if line.contains(':') {
        [Fact::BitsWritten(member.clone()), Fact::BitsRead(member)]
    } else {
        [Fact::Offset(member.clone()), Fact::FieldSize(member)]
    }
}

fn define(name: &str, line: &str) -> Option<Fact> {
    let value = line.split_once(name)?.1;
    // The rest are include guards, the marks of versions and extensions, and function-like macros.
    let is_constant = (name.starts_with("VK_") || name.starts_with("STD_"))
        && !name.contains(|c: char| c.is_ascii_lowercase())
        && !name.starts_with("VK_VERSION_")
        && !["VK_NULL_HANDLE", "VK_USE_64_BIT_PTR_DEFINES"].contains(&name)
        && value.starts_with(' ');
    let fact = match name {
        _ if name.ends_with("_EXTENSION_NAME") => Fact::Text,
        _ if value.contains('.') => Fact::Float,
        _ => Fact::Integer,
    };
    is_constant.then(|| fact(name.into()))
}
