//! The registry as a graph: every reference is an index, and every value a number.

use std::collections::HashMap;
use std::ops::Index;

use crate::diagnostic::{Diagnostic, Span};
use crate::parse::declarator::CType;
use crate::parse::model::{Extension, Field, ProviderKind, Scalar, Signature};
use crate::{ApiVersion, Release};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(pub usize);

/// A provider is a core version or an extension. Versions come first, oldest first, and then
/// extensions in the registry's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProviderId(pub usize);

impl ProviderId {
    /// The oldest core version, which is part of every selection.
    pub const BASE: Self = Self(0);
}

pub struct Api {
    pub release: Release,
    pub vendors: Vec<String>,
    pub items: Vec<Item>,
    pub item_ids: HashMap<String, ItemId>,
    pub providers: Vec<Provider>,
    pub unsupported: Vec<String>,
}

pub struct Item {
    pub name: String,
    pub span: Span,
    pub comment: Option<String>,
    pub kind: Kind,
    /// What must be generated whenever this is.
    pub uses: Vec<ItemId>,
    /// A version or an extension deprecates it.
    pub deprecation: Option<Deprecation>,
    /// Its own definition deprecates it, as for a misspelt name that is kept as an alias.
    pub is_marked_deprecated: bool,
}

pub struct Deprecation {
    pub successor: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Another name for a type, a command, a constant or an enum value. Chains are flattened.
    Alias(ItemId),
    Scalar(Scalar),
    /// It can only be pointed to.
    Opaque,
    Typedef(CType<ItemId>),
    Preprocessor,
    Handle {
        dispatchable: bool,
        object_type: Option<ItemId>,
    },
    Enum,
    Flags {
        wide: bool,
    },
    /// The C enum that holds the bits of a flag type. In Rust the two are one type.
    FlagBits(ItemId),
    Record(Record),
    Callback(Signature<ItemId>),
    Command(Command),
    Constant(Constant),
    /// A value of an `Enum` or of `Flags`.
    Value {
        owner: ItemId,
        value: i128,
    },
    Unknowable(Diagnostic),
}

#[derive(Clone, Debug)]
pub struct Record {
    pub is_union: bool,
    pub members: Vec<Field<ItemId>>,
    /// `structextends`: the structs whose `pNext` chain it may be in.
    pub extends: Vec<ItemId>,
}

impl Record {
    /// The value of `sType`, if the struct can be part of a chain.
    pub fn tag(&self) -> Option<ItemId> {
        self.members[0].tag
    }
}

#[derive(Clone, Debug)]
pub struct Command {
    pub signature: Signature<ItemId>,
    pub successes: Vec<String>,
    pub errors: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Global,
    Instance,
    Device,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Integer(i128, Scalar),
    Float(f32),
    Text(String),
    Version([u32; 4]),
}

pub struct Provider {
    pub name: String,
    pub span: Span,
    pub kind: ProviderKind,
    pub depends: Condition,
    pub blocks: Vec<Block>,
}

impl Provider {
    pub fn version(&self) -> Option<ApiVersion> {
        match self.kind {
            ProviderKind::Version(version) => Some(version),
            ProviderKind::Extension(_) => None,
        }
    }

    pub fn extension(&self) -> Option<&Extension> {
        match &self.kind {
            ProviderKind::Version(_) => None,
            ProviderKind::Extension(extension) => Some(extension),
        }
    }

    pub fn is_provisional(&self) -> bool {
        self.extension().is_some_and(|extension| extension.is_provisional)
    }
}

pub struct Block {
    pub condition: Condition,
    pub items: Vec<ItemId>,
}

/// Holds if all providers of any one alternative are there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Condition(pub Vec<Vec<ProviderId>>);

impl Condition {
    pub fn always() -> Self {
        Self(vec![Vec::new()])
    }

    pub fn is_always(&self) -> bool {
        self.0.iter().any(Vec::is_empty)
    }
}

impl Api {
    /// What an alias names, or the item itself.
    pub fn target(&self, id: ItemId) -> ItemId {
        match self[id].kind {
            Kind::Alias(target) => target,
            _ => id,
        }
    }

    pub fn kind(&self, id: ItemId) -> &Kind {
        &self[self.target(id)].kind
    }

    pub fn is(&self, id: ItemId, name: &str) -> bool {
        self[self.target(id)].name == name
    }

    pub fn provider_ids(&self) -> impl DoubleEndedIterator<Item = ProviderId> + use<> {
        (0..self.providers.len()).map(ProviderId)
    }

    /// A condition in words, such as `VK_KHR_device_group or VK_VERSION_1_1`.
    pub fn describe(&self, condition: &Condition) -> String {
        let all = |ids: &Vec<ProviderId>| {
            ids.iter().map(|&id| self[id].name.as_str()).collect::<Vec<_>>().join(" and ")
        };
        condition.0.iter().map(all).collect::<Vec<_>>().join(", or ")
    }
}

impl Index<ItemId> for Api {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.items[id.0]
    }
}

impl Index<ProviderId> for Api {
    type Output = Provider;

    fn index(&self, id: ProviderId) -> &Provider {
        &self.providers[id.0]
    }
}
