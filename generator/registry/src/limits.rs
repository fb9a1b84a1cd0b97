//! Bounds on input. Each is far above any real registry, and keeps a refusal quick.

use crate::diagnostic::{Diagnostic, Fallible, Span};

/// Bytes in a registry file. Release 1.4.366 has 3.2 MiB.
pub const FILE_BYTES: u64 = 64 << 20;
/// XML nodes in a file. Release 1.4.366 has about 150,000.
pub const XML_NODES: u32 = 4_000_000;
/// Attributes of one element, and namespace declarations in a file.
pub const ATTRIBUTES: usize = 64;
/// Levels of anything that nests: elements, parentheses, structs, aliases, dependencies.
pub const NESTING: usize = 64;
/// Bytes in a name.
pub const NAME_BYTES: usize = 256;
/// Members of one struct, parameters of one command, or names in one attribute.
pub const MEMBERS: usize = 1024;
/// Pointer levels, or array dimensions, of one declaration.
pub const DECLARATOR_LEVELS: usize = 8;
/// Core versions.
pub const VERSIONS: usize = 64;
/// Vendor tags.
pub const VENDORS: usize = 1024;
/// Extensions in a file, and names that one version or extension requires.
pub const LISTED: usize = 20_000;
/// Operators in one `depends` expression, and ways to satisfy it.
pub const ALTERNATIVES: usize = 256;
/// Names in all `depends` expressions of a file, once they are multiplied out.
pub const DEPENDENCY_NAMES: usize = 250_000;
/// Versions and extensions that one extension needs, directly or not.
pub const DEPENDENCIES: usize = 256;
/// Comparisons of feature gates in one selection.
pub const GATE_STEPS: usize = 20_000_000;

/// Refuses, at `span`, more than `limit` of `what`.
pub fn check(count: usize, limit: usize, what: &str, span: Span) -> Fallible<()> {
    if count <= limit {
        return Ok(());
    }
    Err(Diagnostic::at(span, format!("this is over the limit of {limit} {what}"))
        .help("no real registry comes near that; check that the file is the one you meant"))
}
