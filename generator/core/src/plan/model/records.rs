//! Structs and unions.

use super::{Access, Cfg, Type};

#[derive(Default)]
pub struct Record {
    pub is_union: bool,
    pub has_lifetime: bool,
    pub has_pointer: bool,
    pub equality: Equality,
    pub derives_debug: bool,
    pub fields: Vec<Field>,
    pub bitfields: Option<Bitfields>,
    /// The constant of `vk::StructureType` that it carries.
    pub tag: Option<String>,
    /// Fields that hold a tagged struct, and so cannot start as zeroes.
    pub tagged_fields: Vec<(String, Type)>,
    pub is_chain_root: bool,
    /// The trait of the structs that extend it, if it has one of its own.
    pub extends_trait: Option<String>,
    pub linking: Option<Linking>,
    /// The roots that it may be chained to, by what they need in order to exist.
    pub extends: Vec<(Cfg, Vec<String>)>,
    pub methods: Vec<Method>,
}

/// For a struct that can both join a chain and start one. It has a hidden field after its tag, which
/// tells a link that another chain left in it from its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Linking {
    /// It is a command's argument, but no struct extends it.
    Marked,
    /// Other structs extend it, and come along when it joins a chain.
    BringsChain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Equality {
    #[default]
    None,
    Partial,
    Total,
}

pub struct Field {
    pub name: String,
    pub doc: String,
    pub ty: Type,
    pub shown: Shown,
}

/// How `Debug` prints a field.
#[derive(PartialEq)]
pub enum Shown {
    AsIs,
    /// A character array, as a string.
    Text,
    /// What this getter returns.
    Through(String),
    Word(&'static str),
}

/// Bitfields that live in an array of bytes, and get their accessors from the support code. Their
/// struct is aligned as their word would be.
pub struct Bitfields {
    pub bytes: u32,
    pub members: Vec<(String, Bits)>,
}

pub struct Method {
    pub name: String,
    pub docs: Vec<String>,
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
    /// Stores a slice and its length, whatever else has that count.
    StoreSliceAndCount {
        access: Access,
        count: String,
        factor: u32,
    },
    /// Stores a slice that has no count, or null if it is empty.
    StoreSliceOrNull,
    /// As `CopySlice`, but panics if the slice is too long.
    CopyPrefix {
        count: String,
    },
    /// As `ReadSlice`, but panics if the count is too high.
    ReadPrefix {
        count: String,
    },
    /// Stores a count, and unsets the arrays that it would overrun.
    StoreCount {
        arrays: Vec<(String, Access)>,
        /// The count is a number of samples, and an element covers this many.
        divisor: Option<u32>,
    },
    /// Stores the raw value of a handle, and its object type in this field.
    StoreHandle {
        object_type: String,
    },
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
    /// Follows a pointer to a string, and so is unsafe.
    ReadPointedText,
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
    /// An empty slice leaves the array out. It resets the count only if that came from this array
    /// alone.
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
