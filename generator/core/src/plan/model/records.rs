//! Structs and unions.

use super::{Access, Cfg, Type};

pub struct Record {
    pub is_union: bool,
    pub has_lifetime: bool,
    pub has_pointer: bool,
    pub equality: Equality,
    pub fields: Vec<Field>,
    /// The constant of `vk::StructureType` that it carries.
    pub tag: Option<String>,
    /// Fields that hold a tagged struct, and so cannot start as zeroes.
    pub tagged_fields: Vec<String>,
    pub is_chain_root: bool,
    /// The roots that it may be chained to, by what they need in order to exist.
    pub extends: Vec<(Cfg, Vec<String>)>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Equality {
    None,
    Partial,
    Total,
}

pub struct Field {
    pub name: String,
    pub doc: String,
    pub ty: Type,
    /// A character array, which prints as a string.
    pub is_text: bool,
}

pub struct Method {
    pub name: String,
    pub doc: String,
    pub field: String,
    /// A setter's parameter, or a getter's result.
    pub ty: Type,
    pub action: Action,
}

pub enum Action {
    /// Stores the argument, which coerces to the field's type.
    Store,
    StoreBool,
    StoreMutableReference,
    /// Stores the start of a string or an array.
    StoreAsPointer,
    StoreSlice(CountedSlice),
    /// Stores a slice that must have one element for each `divisor` of the field `count`.
    StoreRoundedUpSlice {
        count: String,
        divisor: u32,
    },
    CopyText,
    CopySlice {
        count: String,
    },
    StoreBits(Bits),
    ReadText,
    ReadSlice {
        count: String,
    },
    ReadBits(Bits),
}

pub struct CountedSlice {
    pub access: Access,
    pub count: String,
    /// What one element adds to the count.
    pub factor: u32,
    /// An empty slice leaves the array out, and says nothing about the count.
    pub may_be_absent: bool,
    /// The other arrays that have the same count.
    pub sharers: Vec<(String, Access)>,
}

#[derive(Clone, Copy)]
pub struct Bits {
    pub shift: u32,
    pub width: u32,
    /// The value is a flag type, not an integer.
    pub is_flags: bool,
}
