//! Command tables and their wrappers.

use super::{Access, Cfg, Header, Level, Type};
use crate::ApiVersion;

pub struct Module {
    /// Such as `khr`; none for a core version.
    pub vendor: Option<String>,
    pub header: Header,
    /// It is private, and its parent exports what it holds.
    pub is_flattened: bool,
    /// Constants of `vk`, each with its name here.
    pub constants: Vec<(String, &'static str)>,
    pub markers: Vec<Marker>,
    pub tables: Vec<Table>,
}

/// A trait that says which struct a parameter may point to.
pub struct Marker {
    pub name: &'static str,
    pub implementor: Type,
}

/// A type at the root that holds the tables of several modules.
pub struct Aggregate {
    pub name: &'static str,
    /// Each table's [`Table::field`] and [`Table::pointers`].
    pub tables: Vec<(String, String)>,
}

pub struct Table {
    pub level: Level,
    pub definition: Definition,
    /// The path of the type that has the wrappers.
    pub owner: String,
    /// The struct of function pointers, and the owner's field that holds it.
    pub pointers: String,
    pub field: String,
    /// Other crates may construct the struct of function pointers.
    pub is_exhaustive: bool,
    pub entries: Vec<Entry>,
}

/// The macro of the support code that defines how a table is loaded.
pub enum Definition {
    /// The table loads only if the provider is enabled.
    Gated(&'static str, Provider),
    Plain(&'static str),
}

/// A version or an extension, as the bindings know it at run time.
#[derive(Clone)]
pub struct Provider {
    pub name: String,
    pub version: Option<ApiVersion>,
}

pub struct Entry {
    /// The field that holds the function pointer.
    pub header: Header,
    pub function_type: String,
    /// What must be enabled for an optional command.
    pub needs: Option<Needs>,
    pub wrappers: Vec<Wrapper>,
}

pub struct Needs {
    /// All providers of any one list.
    pub alternatives: Vec<Vec<Provider>>,
    /// The same in words, for the error message.
    pub description: String,
    /// When the command is available, as a clause of Markdown for the docs.
    pub in_words: String,
}

pub struct Wrapper {
    pub name: String,
    /// Paragraphs of Markdown, headings included.
    pub docs: Vec<String>,
    pub signature: Signature,
    /// It cannot be compiled where Vulkan passes floats by a convention that Rust lacks.
    pub passes_float: bool,
    pub call: Call,
}

/// All that a caller sees of a wrapper, besides its name.
pub struct Signature {
    /// The bound on [`Type::Generic`], if the wrapper is generic.
    pub bound: Option<Type>,
    pub inputs: Vec<(String, Type)>,
    pub returns: Option<Type>,
}

/// How a wrapper calls its command.
#[derive(Clone)]
pub struct Call {
    pub params: Vec<Param>,
    pub checks: Vec<Check>,
    pub status: Status,
    /// Runs the two-call idiom, in place of a single call.
    pub enumerator: Option<Enumerator>,
    pub on_mismatch: Mismatch,
}

/// One parameter of the C function.
#[derive(Clone)]
pub struct Param {
    pub name: String,
    /// The wrapper's parameter of that name, if it has one.
    pub input: Option<Type>,
    /// What it adds to the wrapper's result.
    pub output: Option<Type>,
    pub prepare: Option<Prepare>,
    pub pass: Pass,
}

/// What happens to an argument before it is passed.
#[derive(Clone)]
pub enum Prepare {
    /// A link left over from another struct's chain is cleared.
    Detach(Access),
    /// The bytes go through a buffer of this alignment, unless they have it.
    Realign(u32),
    /// It panics unless exactly one flag is set.
    RequireOneBit,
    /// Slices become pointers. Each is as long as `field` of the same element of `outer` says.
    Flatten { outer: String, field: String },
}

#[derive(Clone)]
pub enum Pass {
    TableHandle,
    /// The argument coerces to what C takes.
    AsIs,
    /// A reference to the argument.
    Reference,
    /// A mutable reference, cast to whatever C takes.
    UntypedReference,
    /// This part of the argument, which is a tuple that several parameters share.
    TuplePart(usize),
    /// This constant of that type.
    Constant(Type, &'static str),
    Bool,
    Nullable(Access),
    CStr,
    NullableCStr,
    Slice(Access, Presence),
    /// The common length of these slices.
    Count(Vec<SliceName>),
    /// Their common length going in, and how much was written coming out.
    WrittenCount(Vec<SliceName>),
    /// This length going in. After a success, it panics unless the same comes out.
    ExactCount(Length),
    SizeOf(Type),
    /// The size of this slice in bytes.
    SizeOfSlice(String),
    Null,
    /// The default value, which for a handle is null.
    Default,
    /// The `VkObjectType` of [`Type::Generic`].
    ObjectType,
    RawHandle,
    Output,
    /// An output that C takes as bytes.
    UntypedOutput,
    /// An output that starts as the argument.
    InOut,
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
    /// That of another slice.
    Of(String),
    SizeOf(Type),
    Member {
        param: String,
        field: String,
    },
    RoundedUp {
        param: String,
        divisor: u32,
    },
}

/// A slice whose length something else dictates.
#[derive(Clone)]
pub struct Check {
    pub slice: SliceName,
    pub length: Length,
}

#[derive(Clone)]
pub struct Enumerator {
    /// The function of the support code that runs the idiom.
    pub function: &'static str,
    /// The fields of each element that hold a second count and array, which are filled too.
    pub inner: Option<(String, String)>,
}

/// What happens when slices do not have the lengths that they must.
#[derive(Clone, Copy, PartialEq)]
pub enum Mismatch {
    Impossible,
    /// The error of the command's own `Result` reports it.
    Code,
    /// The value is wrapped in a `Result` for this alone.
    Checked,
    Panic,
    /// A release build passes the slices on.
    DebugPanic,
}

/// What becomes of the value that the command returns.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Void,
    Value(Type),
    Bool,
    Code(Codes),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Codes {
    /// Every code but `SUCCESS` is an `Err`.
    OneSuccess,
    /// The code is part of the `Ok` value.
    SeveralSuccesses,
    /// A failure can leave some objects created, so the `Err` holds them.
    Batch { several_successes: bool },
    /// The same, as a pair with the code. Every code but `SUCCESS` is an `Err`.
    BatchPair,
    /// These two codes are `false` and `true`, and every other is an `Err`.
    Flag { off: String, on: String },
}

impl Param {
    /// Makes it a parameter that the wrapper fills in itself.
    pub fn supply(&mut self, pass: Pass) {
        (self.input, self.output, self.pass) = (None, None, pass);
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
