//! What the generator can tell about registries, other than bindings.

mod change;
mod compare;
mod diff;
mod list;
mod spelling;
mod surface;
mod why;

pub use self::change::{Change, ChangeKind, Diff, ItemKind};
pub use self::list::Extension;
