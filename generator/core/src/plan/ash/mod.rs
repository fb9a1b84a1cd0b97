//! The policy that gives the API of ash 0.38, in ash's meaning.
//!
//! Most of that follows from the registry by the rules here. The rest is in `exceptions`.

mod exceptions;
mod items;
mod modules;
mod passing;
mod records;
mod setters;
mod video;
mod wrappers;

use super::commands::Listed;
use super::model::{Definition, Item, Plan, Table, Wrapper};
use super::policy::Policy;
use super::{Planner, names};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::resolve::model::{Api, ItemId, Level, ProviderId};
use crate::select::Subset;

/// The `VK_HEADER_VERSION` of the registry that ash 0.38 is generated from.
const ASH_HEADER: u32 = 281;

struct Ash;

pub fn plan(api: &Api, subset: &Subset, notes: &mut Vec<Diagnostic>) -> Fallible<Plan> {
    if api.release.header < ASH_HEADER {
        let message = format!("registry {} lacks part of ash 0.38's API", api.release);
        return Err(Diagnostic::new(message).help(format!("use release 1.3.{ASH_HEADER} or later")));
    }
    let planner = Planner::new(api, subset, &Ash, false, notes)?;
    let mut plan = planner.plan()?;
    video::gather(&mut plan.topics, notes);
    modules::arrange(&planner, &mut plan);
    Ok(plan)
}

impl Policy for Ash {
    fn has_lifetimes(&self, c_name: &str) -> bool {
        !video::is_codec_item(c_name)
    }

    /// They cost little, print as they do in ash, and macros often name them where no search sees it.
    fn has_all_values(&self) -> bool {
        true
    }

    fn items(&self, planner: &Planner<'_>, id: ItemId, native: Item) -> Vec<Item> {
        items::of(planner, id, native)
    }

    fn table(&self, planner: &Planner<'_>, provider: ProviderId, level: Level) -> Table {
        let name = names::level(level);
        let (definition, owner, pointers, field) = match planner.api[provider].version() {
            Some(version) => {
                let number = format!("{}_{}", version.major, version.minor);
                let owner = format!("support::{name}");
                ("core_table", owner, format!("{name}FnV{number}"), format!("fp_v{number}"))
            }
            None => {
                let definition =
                    if level == Level::Device { "device_table" } else { "instance_table" };
                (definition, name.into(), format!("{name}Fn"), "fp".into())
            }
        };
        let definition = Definition::Plain(definition);
        Table {
            level,
            definition,
            owner,
            pointers,
            field,
            is_exhaustive: true,
            entries: Vec::new(),
        }
    }

    /// A missing command loads as a function that panics.
    fn has_optional_commands(&self) -> bool {
        false
    }

    fn wrappers(&self, planner: &Planner<'_>, listed: &Listed<'_>) -> Vec<Wrapper> {
        wrappers::of(planner, listed)
    }
}
