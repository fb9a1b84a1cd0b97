//! The table of every name, through which references and aliases are followed.

use std::collections::{HashMap, HashSet};

use super::model::ItemId;
use crate::diagnostic::{Diagnostic, Fallible, File, Span};
use crate::limits;
use crate::parse::model::{Body, Definition, Enumerant, Literal, Registry, Scalar};

/// The scalars that the exceptions table and base types may name, listed in the registry or not.
const BUILT_IN: [&str; 6] =
    ["void", "uint16_t", "uint32_t", "uint64_t", "int32_t", "unsigned_long"];

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Scalar(&'static str, Scalar),
    Definition(&'a Definition),
    Enumerant(&'a Enumerant),
}

impl<'a> Entry<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Scalar(name, _) => name,
            Self::Definition(Definition { name, .. }) | Self::Enumerant(Enumerant { name, .. }) => {
                name
            }
        }
    }

    pub fn span(self) -> Span {
        match self {
            Self::Scalar(..) => Span { file: File::Registry, start: 0, end: 0 },
            Self::Definition(Definition { span, .. }) | Self::Enumerant(Enumerant { span, .. }) => {
                *span
            }
        }
    }

    pub fn comment(self) -> Option<String> {
        match self {
            Self::Scalar(..) => None,
            Self::Definition(Definition { comment, .. })
            | Self::Enumerant(Enumerant { comment, .. }) => comment.clone(),
        }
    }

    pub fn is_deprecated(self) -> bool {
        matches!(
            self,
            Self::Definition(Definition { is_deprecated: true, .. })
                | Self::Enumerant(Enumerant { is_deprecated: true, .. })
        )
    }

    pub fn body(self) -> Option<&'a Body> {
        if let Self::Definition(definition) = self { Some(&definition.body) } else { None }
    }

    pub fn literal(self) -> Option<&'a Literal> {
        match self {
            Self::Enumerant(Enumerant { value, .. })
            | Self::Definition(Definition { body: Body::Define(value), .. }) => Some(value),
            _ => None,
        }
    }

    fn alias(self) -> Option<&'a str> {
        match (self.body(), self.literal()) {
            (Some(Body::Alias(target)), _) | (_, Some(Literal::Alias(target))) => Some(target),
            _ => None,
        }
    }
}

pub struct Names<'a> {
    pub entries: Vec<Entry<'a>>,
    ids: HashMap<&'a str, ItemId>,
    bit_groups: HashSet<&'a str>,
    wide_groups: HashSet<&'a str>,
    flags_by_bits: HashMap<ItemId, ItemId>,
}

impl<'a> Names<'a> {
    pub fn new(registry: &'a Registry) -> Fallible<Self> {
        let bit_groups = registry.bit_groups.iter().map(String::as_str).collect();
        let mut names = Self {
            entries: Vec::new(),
            ids: HashMap::new(),
            bit_groups,
            wide_groups: registry.wide_groups.iter().map(String::as_str).collect(),
            flags_by_bits: HashMap::new(),
        };
        let definitions = registry.definitions.iter().map(Entry::Definition);
        let enumerants = registry.enumerants.iter().map(Entry::Enumerant);
        let scalars = BUILT_IN
            .into_iter()
            .filter_map(|name| Some(Entry::Scalar(name, Scalar::from_c(name)?)));
        for entry in scalars.chain(definitions).chain(enumerants) {
            match (names.get(entry.name()).map(|first| names.entries[first.0]), entry) {
                (None, _) => {
                    names.ids.insert(entry.name(), ItemId(names.entries.len()));
                    names.entries.push(entry);
                }
                (Some(Entry::Scalar(..)), Entry::Definition(_))
                | (Some(Entry::Enumerant(_)), Entry::Enumerant(_)) => {}
                _ => {
                    return Err(Diagnostic::at(
                        entry.span(),
                        format!("`{}` is defined twice", entry.name()),
                    ));
                }
            }
        }
        names.entries.iter().try_for_each(|&entry| names.check_aliases(entry))?;
        for (index, entry) in names.entries.iter().enumerate() {
            if let Some(Body::Flags { bits, .. }) = entry.body() {
                // Older releases link a flag type to its bits by name alone.
                let bits =
                    bits.clone().unwrap_or_else(|| entry.name().replace("Flags", "FlagBits"));
                if let Some(bits) = names.get(&bits).and_then(|bits| names.target(bits).ok()) {
                    names.flags_by_bits.entry(bits).or_insert(ItemId(index));
                }
            }
        }
        Ok(names)
    }

    pub fn get(&self, name: &str) -> Option<ItemId> {
        self.ids.get(name).copied()
    }

    /// Follows a reference that was made at `span`.
    pub fn find(&self, name: &str, span: Span) -> Fallible<ItemId> {
        self.get(name).ok_or_else(|| {
            Diagnostic::at(span, format!("`{name:.200}` is not defined in the registry"))
                .help("correct the name, or add its definition")
        })
    }

    /// The end of the item's chain of aliases.
    pub fn target(&self, mut id: ItemId) -> Fallible<ItemId> {
        // `check_aliases` has ruled out cycles.
        while let Some(next) = self.entries[id.0].alias() {
            id = self.find(next, self.entries[id.0].span())?;
        }
        Ok(id)
    }

    fn check_aliases(&self, start: Entry<'a>) -> Fallible<()> {
        let mut chain = Vec::new();
        let mut entry = start;
        while let Some(next) = entry.alias().and_then(|next| self.get(next)) {
            chain.push(entry.name());
            entry = self.entries[next.0];
            if let Some(first) = chain.iter().position(|&name| name == entry.name()) {
                let cycle = chain[first..].join("` -> `");
                let message = format!("the aliases form a cycle: `{cycle}` -> `{}`", entry.name());
                return Err(Diagnostic::at(entry.span(), message));
            }
            limits::check(chain.len(), limits::NESTING, "aliases in a chain", start.span())?;
        }
        Ok(())
    }

    /// The entry at the end of a reference's aliases.
    pub fn follow(&self, name: &str, span: Span) -> Fallible<(ItemId, Entry<'a>)> {
        let id = self.target(self.find(name, span)?)?;
        Ok((id, self.entries[id.0]))
    }

    pub fn flags_of(&self, bits: ItemId) -> Option<ItemId> {
        self.flags_by_bits.get(&bits).copied()
    }

    pub fn is_wide(&self, group: &str) -> bool {
        self.wide_groups.contains(group)
    }

    pub fn holds_bits(&self, group: &str) -> bool {
        self.bit_groups.contains(group) || group.contains("FlagBits")
    }
}
