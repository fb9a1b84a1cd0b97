//! The Rust that is to be written, as plain data.

mod commands;
mod records;

pub use self::commands::*;
pub use self::records::*;
use crate::Release;
pub use crate::parse::declarator::Access;
pub use crate::parse::model::Scalar;
pub use crate::resolve::model::{Constant, Level};

pub struct Plan {
    pub release: Release,
    /// The files of the `vk` module.
    pub topics: Vec<Topic>,
    /// One module for each version and extension.
    pub modules: Vec<Module>,
    pub aggregates: Vec<Aggregate>,
    pub features: Vec<Feature>,
}

pub struct Feature {
    pub name: String,
    pub needs: Vec<String>,
    pub is_default: bool,
    /// It was asked for by name.
    pub is_requested: bool,
    pub is_provisional: bool,
}

/// Compiled if all features of any one list are on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cfg(pub Vec<Vec<String>>);

#[derive(Clone, Debug)]
pub struct Header {
    pub name: String,
    /// The C names under which a search should find it. The first is its own.
    pub c_names: Vec<String>,
    /// Paragraphs of Markdown, each on one line.
    pub docs: Vec<String>,
    /// What it needs beyond what its file or type does.
    pub cfg: Cfg,
}

pub struct Topic {
    pub name: String,
    pub doc: String,
    pub cfg: Cfg,
    /// It is a public module, whose names do not follow Rust's conventions.
    pub keeps_c_names: bool,
    pub items: Vec<Item>,
}

pub struct Item {
    pub header: Header,
    pub body: Body,
}

pub enum Body {
    Alias(Type),
    /// Another name for what this path leads to, which may be a trait.
    Reexport(String),
    Constant {
        ty: Type,
        value: Value,
    },
    Handle {
        dispatchable: bool,
        object_type: Option<String>,
    },
    Enum {
        variants: Vec<Variant>,
        /// It is what commands return, so the compiler warns if one is ignored.
        is_status: bool,
        /// What `Display` prints for each of these values.
        descriptions: Option<Vec<(i128, String)>>,
    },
    Flags {
        wide: bool,
        marker: String,
        variants: Vec<Variant>,
    },
    Record(Record),
    Function {
        nullable: bool,
        params: Vec<(String, Type)>,
        returns: Option<Type>,
    },
}

#[derive(Debug)]
pub enum Value {
    Literal(Constant),
    Alias(String),
}

pub struct Variant {
    pub header: Header,
    pub value: i128,
    pub alias_of: Option<String>,
    /// Whether it is in the table of names that printing and parsing use.
    pub is_listed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Scalar(Scalar),
    Bool,
    CStr,
    /// The `sType` of the struct that is being defined.
    Tag,
    Named {
        name: String,
        has_lifetime: bool,
    },
    Pointer(Access, Box<Type>),
    Reference(Access, Box<Type>),
    Array(Box<Type>, Size),
    Slice(Box<Type>),
    Option(Box<Type>),
    Vec(Box<Type>),
    Tuple(Vec<Type>),
    /// The type parameter of a generic function.
    Generic,
    /// A type or trait of Rust or of the support code, by its path, with its arguments.
    Support(&'static str, Vec<Type>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Size {
    Literal(u32),
    /// `factor * CONSTANT`
    Constant {
        factor: u32,
        name: String,
    },
}

impl Type {
    pub fn support(path: &'static str, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Support(path, arguments.into())
    }

    /// One part stands for itself.
    pub fn tuple(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Tuple(parts) }
    }

    pub fn vec(self) -> Self {
        Self::Vec(Box::new(self))
    }

    /// The element of a slice, through any reference or option.
    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::Option(inner) | Self::Reference(_, inner) => inner.element(),
            Self::Slice(element) => Some(element),
            _ => None,
        }
    }

    pub fn by_reference(self, access: Access) -> Self {
        Self::Reference(access, Box::new(self))
    }

    pub fn slice(self, access: Access) -> Self {
        Self::Slice(Box::new(self)).by_reference(access)
    }

    pub fn optional_if(self, optional: bool) -> Self {
        if optional { Self::Option(Box::new(self)) } else { self }
    }
}
