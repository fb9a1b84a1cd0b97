//! Bounds on input. Each is far above any real registry, and keeps a refusal quick.

/// Bytes in a registry file. Release 1.4.366 has 3.2 MiB.
pub const FILE_BYTES: u64 = 64 << 20;
/// XML nodes in a file. Release 1.4.366 has about 150,000.
pub const XML_NODES: u32 = 4_000_000;
/// Levels of anything that nests: elements, parentheses, structs, aliases, dependencies.
pub const NESTING: usize = 64;
/// Bytes in a name.
pub const NAME_BYTES: usize = 256;
/// Members of one struct, or parameters of one command.
pub const MEMBERS: usize = 1024;
/// Pointer levels, or array dimensions, of one declaration.
pub const DECLARATOR_LEVELS: usize = 8;
/// Names in one `depends` expression, and ways to satisfy it.
pub const ALTERNATIVES: usize = 256;
