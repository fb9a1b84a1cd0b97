//! The decisions in which one API for the same registry differs from another.

use super::Planner;
use super::commands::Listed;
use super::model::{Definition, Item, Table, Wrapper};
use super::names;
use crate::resolve::model::{ItemId, Level, ProviderId};

pub(super) trait Policy {
    /// Whether a struct with pointers borrows what they point to.
    fn has_lifetimes(&self, c_name: &str) -> bool;

    /// Whether an enum also has the values of extensions that were not selected.
    fn has_all_values(&self) -> bool;

    /// What stands in the `vk` module for a C item, given its native form.
    fn items(&self, planner: &Planner<'_>, id: ItemId, native: Item) -> Vec<Item>;

    /// A provider's table for one level, without its entries.
    fn table(&self, planner: &Planner<'_>, provider: ProviderId, level: Level) -> Table;

    /// Whether a command that may be missing is an `Option` in its table.
    fn has_optional_commands(&self) -> bool;

    fn wrappers(&self, planner: &Planner<'_>, listed: &Listed<'_>) -> Vec<Wrapper>;
}

/// The API of `vblank-vk`.
pub(super) struct Native;

impl Policy for Native {
    fn has_lifetimes(&self, _: &str) -> bool {
        true
    }

    fn has_all_values(&self) -> bool {
        false
    }

    fn items(&self, _: &Planner<'_>, _: ItemId, native: Item) -> Vec<Item> {
        vec![native]
    }

    fn table(&self, planner: &Planner<'_>, provider: ProviderId, level: Level) -> Table {
        let of_device = planner.api[provider].extension().is_some_and(|it| !it.is_instance);
        let name = match level {
            Level::Global => "entry_table",
            Level::Instance if of_device => "physical_device_table",
            Level::Instance => "instance_table",
            Level::Device => "device_table",
        };
        let owner = names::level(level);
        Table {
            level,
            definition: Definition::Gated(name, planner.provider(provider)),
            owner: owner.into(),
            pointers: format!("{owner}Fn"),
            field: "fp".into(),
            is_exhaustive: false,
            entries: Vec::new(),
        }
    }

    fn has_optional_commands(&self) -> bool {
        true
    }

    fn wrappers(&self, planner: &Planner<'_>, listed: &Listed<'_>) -> Vec<Wrapper> {
        planner.wrappers(listed)
    }
}
