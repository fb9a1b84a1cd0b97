//! The registry as it is written: items refer to each other by name.

use super::declarator::CType;
use super::depends::Depends;
use crate::ApiVersion;
use crate::diagnostic::{Diagnostic, Span};

#[derive(Default)]
pub struct Registry {
    /// Suffixes such as `KHR`.
    pub vendors: Vec<String>,
    pub definitions: Vec<Definition>,
    /// Constants and enum values, wherever they were defined. A name may repeat.
    pub enumerants: Vec<Enumerant>,
    /// The enum types whose values are bits.
    pub bit_groups: Vec<String>,
    /// The enum types that are 64 bits wide.
    pub wide_groups: Vec<String>,
    /// Core versions, and then extensions.
    pub providers: Vec<Provider>,
    /// Extensions that are disabled, or belong to another API.
    pub unsupported: Vec<String>,
    /// The total number of names in the expanded `depends` expressions so far.
    pub dependency_names: usize,
}

/// A type or a command.
pub struct Definition {
    pub name: String,
    pub span: Span,
    pub comment: Option<String>,
    pub is_command: bool,
    pub is_deprecated: bool,
    pub body: Body,
}

pub enum Body {
    Alias(String),
    /// A C scalar or a platform's type, of which the registry gives only the name.
    Foreign,
    Opaque,
    Typedef(CType<String>),
    /// An include or a function-like macro, which has no counterpart in Rust.
    Preprocessor,
    Define(Literal),
    Handle {
        dispatchable: bool,
        object_type: Option<String>,
    },
    Enum,
    Flags {
        base: String,
        bits: Option<String>,
    },
    Record {
        is_union: bool,
        members: Vec<Field<String>>,
        extends: Vec<String>,
    },
    Callback(Signature<String>),
    Command {
        signature: Signature<String>,
        successes: Vec<String>,
        errors: Vec<String>,
    },
    /// Its layout cannot be known. That is an error only if the item is selected.
    Unknowable(Diagnostic),
}

#[derive(Clone, Debug)]
pub struct Signature<R> {
    pub returns: CType<R>,
    pub params: Vec<Field<R>>,
}

/// A member or a parameter. `R` is how it refers to other items.
#[derive(Clone, Debug)]
pub struct Field<R> {
    pub name: String,
    pub span: Span,
    pub comment: Option<String>,
    pub ty: CType<R>,
    pub bits: Option<u32>,
    /// One for each pointer level, outermost first.
    pub lengths: Vec<Length<R>>,
    pub optional: bool,
    /// `noautovalidity`: only the specification's text says when it may be null or is ignored.
    pub unchecked: bool,
    pub externally_synchronized: bool,
    pub stride: Option<String>,
    /// The one value that an `sType` may hold.
    pub tag: Option<R>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Length<R> {
    One,
    NullTerminated,
    Sibling(String),
    /// `sibling->member`
    Member {
        sibling: String,
        member: String,
    },
    /// `sibling / divisor`
    Quotient {
        sibling: String,
        divisor: u32,
    },
    /// `(sibling + divisor - 1) / divisor`
    RoundedUp {
        sibling: String,
        divisor: u32,
    },
    /// `factor * CONSTANT`
    Multiple {
        factor: u32,
        constant: R,
    },
    Unknown,
}

pub struct Enumerant {
    pub name: String,
    pub span: Span,
    pub comment: Option<String>,
    /// The enum type; none for a constant.
    pub group: Option<String>,
    /// It is defined in the type's own `<enums>`, so it is generated with the type.
    pub is_original: bool,
    pub is_deprecated: bool,
    pub value: Literal,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(i128, Scalar),
    Float(f32),
    Text(String),
    Alias(String),
    /// Variant, major, minor and patch, each a number or an alias.
    Version(Vec<Literal>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Void,
    Char,
    Int,
    UnsignedLong,
    Size,
    Float,
    Double,
    Signed(u32),
    Unsigned(u32),
}

impl Scalar {
    pub fn from_c(name: &str) -> Option<Self> {
        let bits = |prefix| {
            name.strip_prefix(prefix)?
                .strip_suffix("_t")?
                .parse()
                .ok()
                .filter(|bits| [8, 16, 32, 64].contains(bits))
        };
        Some(match name {
            "void" => Self::Void,
            "char" => Self::Char,
            "int" => Self::Int,
            "unsigned_long" => Self::UnsignedLong,
            "size_t" => Self::Size,
            "float" => Self::Float,
            "double" => Self::Double,
            _ => return bits("uint").map(Self::Unsigned).or(bits("int").map(Self::Signed)),
        })
    }
}

/// A core version or an extension.
pub struct Provider {
    pub name: String,
    pub span: Span,
    pub kind: ProviderKind,
    pub depends: Option<Depends>,
    pub blocks: Vec<Block>,
    /// Items that it deprecates, each with what supersedes it.
    pub deprecates: Vec<(String, Option<String>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ProviderKind {
    Version(ApiVersion),
    Extension(Extension),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Extension {
    pub is_instance: bool,
    pub is_provisional: bool,
    pub platform: Option<String>,
    pub promoted_to: Option<String>,
    /// Empty if nothing replaces it.
    pub deprecated_by: Option<String>,
}

/// A `<require>` block.
pub struct Block {
    pub span: Span,
    pub depends: Option<Depends>,
    pub names: Vec<(String, Span)>,
}
