//! ash's modules: the core versions are merged at the root, and a few tables differ.

use super::exceptions::{self, Passing, Quirk};
use crate::plan::model::{Aggregate, Cfg, Entry, Header, Level, Marker, Module, Plan};
use crate::plan::{Planner, docs, names};

pub fn arrange(planner: &Planner<'_>, plan: &mut Plan) {
    for module in &mut plan.modules {
        apply_quirks(planner, module);
    }
    // `Entry`, `Instance` and `Device` hold the commands of every core version.
    for level in [Level::Global, Level::Instance, Level::Device] {
        let mut tables = Vec::new();
        for module in plan.modules.iter_mut().filter(|module| module.vendor.is_none()) {
            module.is_flattened = true;
            let of_level = module.tables.iter().filter(|table| table.level == level);
            tables.extend(of_level.map(|table| (table.field.clone(), table.pointers.clone())));
        }
        plan.aggregates.push(Aggregate { name: names::level(level), tables });
    }
    add_empty_vendors(planner, plan);
}

/// `use ash::{ext, nv}` names no extension, and must compile with any selection.
fn add_empty_vendors(planner: &Planner<'_>, plan: &mut Plan) {
    for vendor in planner.api.providers.iter().filter_map(|provider| names::module(provider).0) {
        let is_there = |it: &Module| *it.vendor.as_ref().unwrap_or(&it.header.name) == vendor;
        if !plan.modules.iter().any(is_there) {
            let docs = vec!["None of this vendor's extensions was selected.".into()];
            plan.modules.push(Module {
                vendor: None,
                header: Header { name: vendor, c_names: Vec::new(), docs, cfg: Cfg::always() },
                is_flattened: false,
                constants: Vec::new(),
                markers: Vec::new(),
                tables: Vec::new(),
            });
        }
    }
}

fn apply_quirks(planner: &Planner<'_>, module: &mut Module) {
    for table in &mut module.tables {
        table.entries.retain(|entry| {
            !exceptions::of(&entry.header.c_names[0])
                .any(|quirk| matches!(quirk, Quirk::NotInTable))
        });
        for quirk in table.entries.iter().flat_map(|entry| exceptions::of(&entry.header.c_names[0]))
        {
            if let Quirk::Param(_, Passing::Implementor { name, by }) = *quirk
                && let Some(by) = planner.selected_item(by)
            {
                module.markers.push(Marker { name, implementor: planner.named(by) });
            }
        }
        if table.level == Level::Device {
            let guests = exceptions::also_in(&module.header.c_names[0]);
            let guests = guests.filter(|c_name| planner.selected_item(c_name).is_some());
            for c_name in guests {
                if table.entries.iter().all(|entry| entry.header.c_names[0] != c_name) {
                    table.entries.push(pointer_only(c_name));
                }
            }
        }
    }
}

fn pointer_only(c_name: &str) -> Entry {
    let header = Header {
        name: names::command(c_name),
        c_names: vec![c_name.into()],
        docs: vec![docs::described(c_name, None)],
        cfg: Cfg::always(),
    };
    Entry { header, function_type: names::function_type(c_name), needs: None, wrappers: Vec::new() }
}
