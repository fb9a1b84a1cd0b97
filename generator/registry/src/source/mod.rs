//! Reads a registry file as text.

mod encoding;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use self::encoding::Decoded;
pub use self::encoding::{CodePages, western};
use crate::diagnostic::{Diagnostic, File, Span};
use crate::error::{Error, Place};
use crate::limits;

pub const WHERE_TO_GET: &str = "vk.xml is `xml/vk.xml` in KhronosGroup/Vulkan-Docs (take the raw file), and comes with the Vulkan SDK";

/// A decoded input file.
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn read(path: &Path, code_pages: CodePages) -> Result<Self, Error> {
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
        let Decoded { text, fault } =
            encoding::decode(bytes, code_pages).map_err(|why| refuse(why).help(WHERE_TO_GET))?;
        let source = Self { path: path.to_owned(), text: normalize(text) };
        if let Some(what) = impostor(&source.text) {
            return Err(refuse(&format!("it is {what}")).help(WHERE_TO_GET).into());
        }
        let Some(fault) = fault else { return Ok(source) };
        let start = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let place = source.place(Span { file: File::Registry, start, end: start });
        let help = "save the file as UTF-8, or name its encoding in the XML declaration";
        Err(Error::new(&Diagnostic::new(fault).help(help), Some(place)))
    }

    pub fn place(&self, span: Span) -> Place {
        Place::new(self.path.clone(), &self.text, span)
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
