//! C names to the Rust names that an ash user would type.

use heck::{ToShoutySnakeCase, ToSnakeCase};

use crate::parse::model::Scalar;
use crate::resolve::model::{Level, Provider};

const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Makes any run of letters, digits and underscores a legal identifier.
fn escape(name: &str) -> String {
    match name {
        "type" => "ty".into(),
        "" | "_" => "unnamed".into(),
        _ if KEYWORDS.contains(&name) => format!("{name}_"),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("_{name}"),
        _ => name.to_owned(),
    }
}

pub fn type_name(c_name: &str) -> String {
    escape(&c_name.strip_prefix("Vk").unwrap_or(c_name).replace("FlagBits", "Flags"))
}

pub fn scalar(of: Scalar) -> String {
    match of {
        Scalar::Void => "c_void".into(),
        Scalar::Char => "c_char".into(),
        Scalar::Int => "c_int".into(),
        Scalar::UnsignedLong => "c_ulong".into(),
        Scalar::Size => "usize".into(),
        Scalar::Float => "f32".into(),
        Scalar::Double => "f64".into(),
        Scalar::Signed(bits) => format!("i{bits}"),
        Scalar::Unsigned(bits) => format!("u{bits}"),
    }
}

/// The type that holds the commands of a level.
pub fn level(level: Level) -> &'static str {
    match level {
        Level::Global => "Entry",
        Level::Instance => "Instance",
        Level::Device => "Device",
    }
}

pub fn function_type(command: &str) -> String {
    format!("PFN_{command}")
}

pub fn constant(c_name: &str) -> String {
    let name = c_name.strip_prefix("VK_").unwrap_or(c_name).to_ascii_uppercase();
    escape(
        &name
            .strip_suffix("_EXTENSION_NAME")
            .map_or_else(|| name.clone(), |extension| format!("{extension}_NAME")),
    )
}

/// A C name that stays as it is, but for a keyword.
pub fn verbatim(c_name: &str) -> String {
    escape(c_name)
}

/// The C name that an extension's name or version constant would have if it followed the extension's
/// own spelling; none for another constant.
pub fn after_extension(extension: &Provider, c_name: &str) -> Option<String> {
    let end = ["_EXTENSION_NAME", "_SPEC_VERSION"].into_iter().find(|end| c_name.ends_with(end))?;
    extension.extension().map(|_| extension.name.to_ascii_uppercase() + end)
}

pub fn field(c_name: &str) -> String {
    escape(&c_name.to_snake_case())
}

/// A member or parameter without the `p` or `pp` that marks a pointer.
pub fn unprefixed(c_name: &str) -> String {
    let name = c_name.to_snake_case();
    escape(name.strip_prefix("p_").or(name.strip_prefix("pp_")).unwrap_or(&name))
}

pub fn command(c_name: &str) -> String {
    field(c_name.strip_prefix("vk").unwrap_or(c_name))
}

/// Splits `VkSurfaceKHR` into `VkSurface` and `KHR`.
pub fn split_vendor<'a>(name: &'a str, vendors: &[String]) -> (&'a str, &'a str) {
    let longest =
        vendors.iter().filter(|vendor| name.ends_with(vendor.as_str())).map(String::len).max();
    name.split_at(name.len() - longest.unwrap_or(0))
}

/// An enum value without its type's prefix and vendor. Bits also lose the word `BIT`.
pub fn variant(c_name: &str, c_type: &str, vendors: &[String]) -> String {
    let (stem, vendor) = split_vendor(c_type, vendors);
    let prefix = stem.replace("FlagBits", "").replace("Flags", "").to_shouty_snake_case();
    let upper = c_name.to_ascii_uppercase();
    let words: Vec<_> = upper.split('_').collect();

    // The two names may break into words differently (`Bits2` and `_2_`, `TOSALevel`), so letters
    // are compared, up to the last place where both have a break.
    let (mut breaks, mut letters) = (Vec::new(), String::new());
    for word in prefix.split('_') {
        letters.push_str(word);
        breaks.push(letters.len());
    }
    let (mut matched, mut skip) = (0, 0);
    for (index, word) in words[..words.len() - 1].iter().enumerate() {
        if !letters[matched..].starts_with(word) {
            break;
        }
        matched += word.len();
        if breaks.contains(&matched) {
            skip = index + 1;
        }
    }

    let mut rest = words[skip..].to_vec();
    if rest.len() > 1 && rest.last() == Some(&vendor) {
        rest.pop();
    }
    if rest.iter().any(|word| *word != "BIT") {
        rest.retain(|word| *word != "BIT");
    }
    let name = rest.join("_");
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("TYPE_{name}")
    } else {
        escape(&name)
    }
}

/// The module of a version or extension, and the vendor's module that holds it.
pub fn module(provider: &Provider) -> (Option<String>, String) {
    if let Some(version) = provider.version() {
        return (None, format!("v{}_{}", version.major, version.minor));
    }
    let name = provider.name.strip_prefix("VK_").unwrap_or(&provider.name).to_ascii_lowercase();
    let (vendor, name) = name.split_once('_').unwrap_or(("other", &name));
    (Some(escape(vendor)), escape(name))
}

pub fn feature(provider: &Provider) -> String {
    match module(provider) {
        (Some(vendor), name) => format!("{vendor}-{}", name.trim_matches('_')).replace('_', "-"),
        (None, name) => name.replace('v', "vulkan-").replace('_', "-"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_lose_their_prefix_vendor_and_bit() {
        let vendors = ["KHR", "EXT", "NV", "NVX", "ARM"].map(String::from);
        for (c_type, c_name, rust) in [
            ("VkPresentModeKHR", "VK_PRESENT_MODE_FIFO_KHR", "FIFO"),
            ("VkPresentModeKHR", "VK_PRESENT_MODE_FIFO_LATEST_READY_EXT", "FIFO_LATEST_READY_EXT"),
            ("VkResult", "VK_ERROR_OUT_OF_DATE_KHR", "ERROR_OUT_OF_DATE_KHR"),
            ("VkImageType", "VK_IMAGE_TYPE_2D", "TYPE_2D"),
            ("VkFormat", "VK_FORMAT_ASTC_4x4_UNORM_BLOCK", "ASTC_4X4_UNORM_BLOCK"),
            ("VkAccessFlags2", "VK_ACCESS_2_SHADER_READ_BIT", "SHADER_READ"),
            ("VkStencilFaceFlags", "VK_STENCIL_FRONT_AND_BACK", "FRONT_AND_BACK"),
            ("VkDataGraphTOSALevelARM", "VK_DATA_GRAPH_TOSA_LEVEL_8K_ARM", "TYPE_8K"),
            ("VkFooFlagsNVX", "VK_FOO_BITSTREAM_BIT_NVX", "BITSTREAM"),
            ("VkFooFlagsNVX", "VK_FOO_A_BIT_NV", "A_NV"),
        ] {
            assert_eq!(variant(c_name, c_type, &vendors), rust);
        }
    }
}
