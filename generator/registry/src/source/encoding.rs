//! Bytes to text.
//!
//! The bytes decide first, because editors change a file's encoding and leave its XML declaration
//! alone. Only a file that is not Unicode is read in the encoding that it declares.

/// Decodes bytes in the encoding that an XML declaration names. Gives `None` for an unknown one,
/// and U+FFFD for bytes that the encoding does not have.
pub type CodePages = fn(label: &str, bytes: &[u8]) -> Option<String>;

pub struct Decoded {
    pub text: String,
    /// What is wrong at the first U+FFFD of the text, if anything.
    pub fault: Option<String>,
}

pub fn decode(bytes: Vec<u8>, code_pages: CodePages) -> Result<Decoded, &'static str> {
    let text = match bytes[..] {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err("it is a compressed archive; unpack it first");
        }
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => return Ok(as_declared(error.as_bytes(), code_pages)),
        },
    };
    Ok(Decoded { text, fault: None })
}

fn as_declared(bytes: &[u8], code_pages: CodePages) -> Decoded {
    let lossy = String::from_utf8_lossy(bytes).into_owned();
    let is_unicode = |label: &&str| label.to_ascii_lowercase().starts_with("utf");
    let Some(label) = declared_encoding(&lossy).filter(|label| !is_unicode(label)) else {
        let fault = "this is not UTF-8, and the file declares no other encoding that fits";
        return Decoded { text: lossy, fault: Some(fault.into()) };
    };
    match code_pages(label, bytes) {
        Some(text) if !text.contains(char::REPLACEMENT_CHARACTER) => Decoded { text, fault: None },
        Some(text) => {
            let fault = format!("this is neither UTF-8 nor `{label:.40}`, which the file declares");
            Decoded { text, fault: Some(fault) }
        }
        None => {
            let fault = format!("the declared encoding `{label:.40}` is not supported");
            Decoded { text: lossy, fault: Some(fault) }
        }
    }
}

fn declared_encoding(text: &str) -> Option<&str> {
    let declaration = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1).map(str::trim)
}

/// The [`CodePages`] that need no table but this: Windows-1252, and ISO-8859-1, whose printable
/// characters it shares.
pub fn western(label: &str, bytes: &[u8]) -> Option<String> {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let label = label.to_ascii_lowercase().replace(['-', '_'], "");
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or_default(),
        _ => char::from(byte),
    };
    matches!(label.as_str(), "windows1252" | "cp1252" | "iso88591" | "latin1")
        .then(|| bytes.iter().map(character).collect())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
    let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
    text.ok_or("it starts as UTF-16 but is cut short or damaged")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, &'static str> {
    let (quads, rest) = bytes.as_chunks();
    let text: Option<String> = quads.iter().map(|&quad| char::from_u32(unit(quad))).collect();
    text.filter(|_| rest.is_empty()).ok_or("it is binary, or damaged UTF-32")
}
