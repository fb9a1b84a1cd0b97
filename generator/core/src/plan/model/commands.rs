//! Command tables and their wrappers.

use super::{Access, Cfg, Header, Level, Type};

pub struct Module {
    /// Such as `khr`; none for a core version.
    pub vendor: Option<String>,
    pub header: Header,
    /// Constants of `vk`, each with its name here.
    pub constants: Vec<(String, &'static str)>,
    pub tables: Vec<Table>,
}

pub struct Table {
    pub level: Level,
    /// It belongs to a device extension and loads from the instance, so a physical device gates it.
    pub needs_physical_device: bool,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// The field that holds the function pointer.
    pub header: Header,
    pub function_type: String,
    /// What an optional command needs, in words that the loader also evaluates.
    pub needs: Option<String>,
    pub wrappers: Vec<Wrapper>,
}

pub struct Wrapper {
    pub name: String,
    pub docs: Vec<String>,
    pub safety: String,
    /// What it needs beyond its entry.
    pub passes_float: bool,
    pub params: Vec<Param>,
    pub checks: Vec<Check>,
    pub status: Status,
    /// It runs the two-call idiom.
    pub enumerates: bool,
}

/// One parameter of the C function.
#[derive(Clone)]
pub struct Param {
    pub name: String,
    /// The wrapper's parameter of that name, if it has one.
    pub input: Option<Type>,
    /// What it adds to the wrapper's result.
    pub output: Option<Type>,
    pub pass: Pass,
}

#[derive(Clone)]
pub enum Pass {
    TableHandle,
    /// The argument coerces to what C takes.
    AsIs,
    Bool,
    Nullable(Access),
    CStr,
    NullableCStr,
    Slice(Access, Presence),
    /// The common length of these slices.
    Count(Vec<SliceName>),
    /// Their common length going in, and how much was written coming out.
    WrittenCount(Vec<SliceName>),
    SizeOf(Type),
    Null,
    Output,
    OutputBool,
    OutputCount,
    OutputVec(Length),
    EnumeratedCount,
    EnumeratedItems,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Always,
    NullIfEmpty,
    Optional,
}

#[derive(Clone)]
pub struct SliceName {
    pub name: String,
    pub optional: bool,
}

#[derive(Clone)]
pub enum Length {
    Count(String),
    Member { param: String, field: String },
    RoundedUp { param: String, divisor: u32 },
}

/// A slice whose length something else dictates.
#[derive(Clone)]
pub struct Check {
    pub slice: SliceName,
    pub length: Length,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Void,
    Value(Type),
    Bool,
    Code {
        /// More than one code means success, so the caller gets the code.
        several_successes: bool,
        /// A failure can leave some of the objects created.
        partial: bool,
    },
}

impl Wrapper {
    /// Whether slices can disagree about a length, so that the call is refused.
    pub fn checks_lengths(&self) -> bool {
        let is_shared = |param: &Param| matches!(&param.pass, Pass::Count(slices) | Pass::WrittenCount(slices) if slices.len() > 1);
        !self.checks.is_empty() || self.params.iter().any(is_shared)
    }
}

impl Cfg {
    pub fn always() -> Self {
        Self(vec![Vec::new()])
    }

    pub fn is_always(&self) -> bool {
        self.0.iter().any(Vec::is_empty)
    }
}
