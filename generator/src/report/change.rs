//! The result of comparing two registries, and its Markdown.

use std::fmt;

use crate::Release;

/// What differs between two registries within a selection. `Display` prints it as Markdown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// The release that is compared from.
    pub old: Release,
    /// The release that is compared to.
    pub new: Release,
    /// Sorted by kind of change, kind of item and name.
    pub changes: Vec<Change>,
}

/// One thing that happened to one item.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Change {
    /// What happened.
    pub kind: ChangeKind,
    /// What sort of item it happened to.
    pub item: ItemKind,
    /// The item's C name.
    pub name: String,
    /// What it was renamed to, promoted to or deprecated by.
    pub to: Option<String>,
    /// Rust code on the old bindings may stop compiling, or mean something else.
    pub is_breaking: bool,
    /// What differs in Rust, as lines of Markdown.
    pub details: Vec<String>,
}

/// What can happen to an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the old selection has it.
    Removed,
    /// Its definition differs.
    Changed,
    /// It has another name of the same vendor. The old one usually stays as an alias.
    Renamed,
    /// A core version or another vendor's extension took it up.
    Promoted,
    /// It is no longer recommended.
    Deprecated,
    /// Only the new selection has it.
    Added,
}

/// The sorts of item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ItemKind {
    /// A core version.
    Version,
    /// An extension.
    Extension,
    /// A command.
    Command,
    /// A struct, union, handle, enum, flag type or typedef.
    Type,
    /// A value of an enum or a flag type.
    Value,
    /// A constant that belongs to no type.
    Constant,
}

impl Diff {
    /// The changes that would break a Rust user.
    pub fn breaking(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| change.is_breaking)
    }
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for ItemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# Registry {} to {}\n", self.old, self.new)?;
        if self.changes.is_empty() {
            return writeln!(f, "Nothing changed in the selection.");
        }
        writeln!(f, "Changes: {}. Breaking: {}.", self.changes.len(), self.breaking().count())?;
        for section in self.changes.chunk_by(|a, b| a.kind == b.kind) {
            writeln!(f, "\n## {:?} ({})\n", section[0].kind, section.len())?;
            for change in section {
                write!(f, "- {} `{}`", change.item, change.name)?;
                if let Some(to) = &change.to {
                    let word = if change.kind == ChangeKind::Deprecated { "by" } else { "to" };
                    write!(f, " {word} `{to}`")?;
                }
                writeln!(f, "{}", if change.is_breaking { " **(breaking)**" } else { "" })?;
                change.details.iter().try_for_each(|detail| writeln!(f, "  - {detail}"))?;
            }
        }
        Ok(())
    }
}
