//! Finds a registry file and turns its bytes into text.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::diagnostic::{Diagnostic, File, Span};
use crate::{Error, limits};

pub(crate) const WHERE_TO_GET: &str = "vk.xml is `xml/vk.xml` in KhronosGroup/Vulkan-Docs (take the raw file), and comes with the Vulkan SDK";

/// A decoded input file.
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let refuse = |why: &str| {
            Diagnostic::new(format!("cannot read the registry {}: {why}", path.display()))
        };
        let mut bytes = Vec::new();
        fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| refuse(&cause.to_string()).help(WHERE_TO_GET))?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            return Err(refuse(&format!(
                "it is over the limit of {} MiB",
                limits::FILE_BYTES >> 20
            ))
            .into());
        }
        let (text, is_whole) = decode(bytes).map_err(|why| refuse(why).help(WHERE_TO_GET))?;
        let source = Self { path: path.to_owned(), text: normalize(text) };
        if let Some(what) = impostor(&source.text) {
            return Err(refuse(&format!("it is {what}")).help(WHERE_TO_GET).into());
        }
        if is_whole {
            return Ok(source);
        }
        let start = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let fault =
            Diagnostic::at(Span { file: File::Registry, start, end: start }, "this is not UTF-8")
                .help("save the file as UTF-8 or UTF-16");
        Err(Error::in_source(&fault, Some(&source)))
    }
}

/// `./vk.xml`, else the Vulkan SDK's registry, else the system's.
pub(crate) fn find() -> Result<PathBuf, Error> {
    let prefixes = env::var_os("VULKAN_SDK")
        .map(PathBuf::from)
        .into_iter()
        .chain(["/usr/local", "/usr", "/opt/homebrew"].map(PathBuf::from));
    let places: Vec<_> = std::iter::once(PathBuf::from("vk.xml"))
        .chain(prefixes.map(|prefix| prefix.join("share/vulkan/registry/vk.xml")))
        .collect();
    places.iter().find(|place| place.is_file()).cloned().ok_or_else(|| {
        let tried: Vec<_> = places.iter().map(|place| place.display().to_string()).collect();
        Diagnostic::new(format!("found no registry at {}", tried.join(", ")))
            .help(format!("name one with `--registry`; {WHERE_TO_GET}"))
            .into()
    })
}

/// The text, and whether every byte was understood.
///
/// Goes by the bytes: editors change a file's encoding and leave its XML declaration alone.
fn decode(bytes: Vec<u8>) -> Result<(String, bool), &'static str> {
    match bytes[..] {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            Err("it is a compressed archive; unpack it first")
        }
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, ..] => {
            Err("it is UTF-32 or binary; save it as UTF-8")
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => Ok((utf16(&bytes, u16::from_le_bytes)?, true)),
        [0xfe, 0xff, ..] | [0, ..] => Ok((utf16(&bytes, u16::from_be_bytes)?, true)),
        _ => Ok(match String::from_utf8(bytes) {
            Ok(text) => (text, true),
            Err(error) => (String::from_utf8_lossy(error.as_bytes()).into_owned(), false),
        }),
    }
}

fn normalize(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // XML allows nothing before its declaration. Blanking that keeps every position as it is.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    let lead = text.len() - text.trim_start().len();
    if lead > 0
        && text[lead..].starts_with("<?xml ")
        && let Some(end) = text.find("?>")
    {
        let blank = text[lead..end + 2].replace(|c| c != '\n', " ");
        text.replace_range(lead..end + 2, &blank);
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
    let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
    text.ok_or("it starts as UTF-16 but is cut short or damaged")
}

/// Recognises what people download by mistake.
fn impostor(text: &str) -> Option<&'static str> {
    let head: String =
        text.trim_start().chars().take(1024).collect::<String>().to_ascii_lowercase();
    if head.is_empty() {
        Some("empty")
    } else if head.starts_with("version https://git-lfs") {
        Some("a Git LFS pointer; run `git lfs pull` to get the file itself")
    } else if (head.contains("<!doctype html") || head.contains("<html"))
        && !head.contains("<registry")
    {
        Some("a saved web page (HTML), not the XML file that the page shows")
    } else if !head.starts_with('<') {
        Some("not XML, as it does not start with `<`")
    } else {
        None
    }
}
