//! A small registry, and ways to edit it and run the generator on it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;
use vblank_gen::{Bindings, Error, Generator, Registry, Selection};

pub const SMALL: &str = include_str!("small.xml");
pub const MORE_TYPES: &str = "<!-- more types -->";
pub const MORE_COMMANDS: &str = "<!-- more commands -->";
pub const MORE_EXTENSIONS: &str = "<!-- more extensions -->";
/// The last thing that Vulkan 1.0 requires.
pub const REQUIRED: &str = r#"<command name="vkCreateBrush"/>"#;

/// The small registry with each text replaced wherever it occurs.
pub fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(SMALL.replace('\r', ""), |xml, (old, new)| {
        assert!(xml.contains(old), "the registry has no {old}");
        xml.replace(old, new)
    })
}

/// The small registry with more types, of which Vulkan 1.0 requires the one named `name`.
pub fn with_types(types: &str, name: &str) -> String {
    edited(&[(MORE_TYPES, types), (REQUIRED, &format!(r#"{REQUIRED}<type name="{name}"/>"#))])
}

/// A folder that holds `vk.xml`.
pub fn folder_with(registry: impl AsRef<[u8]>) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("vk.xml"), registry).unwrap();
    folder
}

pub fn open(registry: impl AsRef<[u8]>) -> Result<Registry, Error> {
    Registry::open(folder_with(registry).path().join("vk.xml"))
}

pub fn generate_from(registry: &Registry, selection: Selection) -> Result<Bindings, Error> {
    Generator::new(registry, selection).cargo_features(true).generate()
}

pub fn generate(registry: impl AsRef<[u8]>) -> Result<Bindings, Error> {
    generate_from(&open(registry)?, Selection::all())
}

pub fn code(bindings: &Bindings) -> String {
    bindings.files().flat_map(|(path, text)| [path, "\n", text]).collect()
}

#[track_caller]
pub fn assert_says(text: impl ToString, expected: &str) {
    let text = text.to_string();
    assert!(text.contains(expected), "expected {expected:?} in:\n{text:.4000}");
}

/// Asserts that the registry is refused with `message`, at the place where `culprit` first starts,
/// and that the report names that place and shows it.
#[track_caller]
pub fn assert_refused(xml: &str, message: &str, culprit: &str) {
    let error = generate(xml).expect_err(message);
    assert_says(&error, message);
    let before = &xml[..xml.find(culprit).expect("the culprit")];
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let location = error.location().expect("a position");
    assert_eq!((location.line, location.column), (line, column), "{error}");
    assert_says(&error, &format!("vk.xml:{line}:{column}\n"));
    assert_says(&error, &format!("{culprit:.20}"));
    assert!(error.to_string().len() < 3000, "the report is too long to read");
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Runs the program in `folder`, with arguments that are separated by spaces.
pub fn run(folder: impl AsRef<Path>, arguments: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vblank-gen"));
    let output = command.args(arguments.split_whitespace()).current_dir(folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().expect("an exit status, not a signal"), out, err }
}

/// The text of each file below `root` by its relative path. A folder has no text.
pub fn tree(root: &Path) -> BTreeMap<String, Option<String>> {
    let (mut found, mut pending) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
            found.insert(name, fs::read_to_string(&path).ok());
            pending.extend(path.is_dir().then_some(path));
        }
    }
    found
}
