//! The module of each version and extension, with its command tables.

use std::collections::BTreeMap;

use super::model::{Entry, Header, Module, Table};
use super::{Planner, Scope, docs, names};
use crate::diagnostic::Fallible;
use crate::exceptions::{self, Fix};
use crate::resolve::model::{Command, Condition, ItemId, Kind, Level, ProviderId};

impl Planner<'_> {
    pub(super) fn modules(&self) -> Fallible<Vec<Module>> {
        let mut scope = Scope::reserving(&["vk", "support", "alloc", "core"]);
        let mut modules = Vec::new();
        for &id in self.subset.chosen.0.keys() {
            let (module, provider) = (self.module(id)?, &self.api[id]);
            scope.claim(&names::feature(provider), &provider.name, provider.span)?;
            let top = module.vendor.as_ref().unwrap_or(&module.header.name);
            if module.vendor.is_none()
                || !modules.iter().rev().any(|other: &Module| other.vendor == module.vendor)
            {
                scope.claim(top, &provider.name, provider.span)?;
            }
            modules.push(module);
        }
        Ok(modules)
    }

    fn module(&self, id: ProviderId) -> Fallible<Module> {
        let provider = &self.api[id];
        let (vendor, name) = names::module(provider);
        let mut docs = vec![docs::link(&provider.name)];
        if let Some(extension) = provider.extension() {
            let kind = if extension.is_instance { "An instance" } else { "A device" };
            let needs = if provider.depends.is_always() {
                String::new()
            } else {
                format!(" It needs `{}`.", self.api.describe(&provider.depends))
            };
            docs.push(format!("{kind} extension.{needs}"));
        }
        docs.extend(docs::provider_status(provider));

        let mut constants = Vec::new();
        for &item in provider
            .blocks
            .iter()
            .filter(|block| block.condition.is_always())
            .flat_map(|block| &block.items)
        {
            let is_constant =
                provider.extension().is_some() && matches!(self.api[item].kind, Kind::Constant(_));
            let short = [("_EXTENSION_NAME", "NAME"), ("_SPEC_VERSION", "SPEC_VERSION")]
                .into_iter()
                .find(|(end, _)| self.api[item].name.ends_with(end));
            if let Some((_, short)) = short.filter(|(_, short)| {
                is_constant && constants.iter().all(|(_, taken)| taken != short)
            }) {
                constants.push((self.rust_name(item), short));
            }
        }
        let cfg = self.cfg(&Condition::always(), &Condition(vec![vec![id]]));
        Ok(Module {
            vendor,
            header: Header { name, c_names: vec![provider.name.clone()], docs, cfg },
            constants,
            tables: self.tables(id)?,
        })
    }

    fn tables(&self, id: ProviderId) -> Fallible<Vec<Table>> {
        let provider = &self.api[id];
        let mut levels = BTreeMap::<Level, Vec<(ItemId, &Command, Condition)>>::new();
        for block in &provider.blocks {
            for &item in &block.items {
                let Kind::Command(command) = self.api.kind(item) else { continue };
                let listed =
                    levels.entry(self.api.level(&self.api[item].name, command)).or_default();
                match listed.iter_mut().find(|(other, ..)| *other == item) {
                    Some((.., condition)) => condition.0.extend(block.condition.0.iter().cloned()),
                    None => listed.push((item, command, block.condition.clone())),
                }
            }
        }
        let mut tables = Vec::new();
        for (level, commands) in levels {
            let mut scope = Scope::reserving(&["new", "fp", "handle"]);
            let mut entries = Vec::new();
            for (item, command, condition) in commands {
                entries.extend(self.entry(id, item, command, &condition, &mut scope)?);
            }
            let needs_physical_device = level == Level::Instance
                && provider.extension().is_some_and(|extension| !extension.is_instance);
            if !entries.is_empty() {
                tables.push(Table { level, needs_physical_device, entries });
            }
        }
        Ok(tables)
    }

    fn entry(
        &self,
        provider: ProviderId,
        id: ItemId,
        command: &Command,
        condition: &Condition,
        scope: &mut Scope,
    ) -> Fallible<Option<Entry>> {
        let selected = condition
            .0
            .iter()
            .filter(|term| term.iter().all(|&id| self.subset.chosen.contains(id)));
        let gate = Condition(selected.cloned().collect());
        if gate.0.is_empty() {
            return Ok(None);
        }
        let item = &self.api[id];
        let short = names::command(names::split_vendor(&item.name, &self.api.vendors).0);
        let name = if scope.has(&short) { names::command(&item.name) } else { short };
        let mut wrappers = self.wrappers(id, command, &name, self.api.level(&item.name, command));
        for wrapper in &wrappers {
            scope.claim(&wrapper.name, &item.name, item.span)?;
        }

        let is_late = exceptions::fixes(&item.name, self.api.release.header)
            .any(|fix| matches!(fix, Fix::LaterRevision));
        let needs = if condition.is_always() {
            is_late.then(|| self.api[provider].name.clone())
        } else {
            Some(self.api.describe(condition))
        };
        if let Some(needs) = &needs {
            let what = if condition.is_always() {
                "it needs a recent revision of"
            } else {
                "it also needs"
            };
            wrappers.iter_mut().for_each(|wrapper| {
                wrapper.docs.push(format!(
                    "Optional: {what} `{needs}`, and returns the outer error without."
                ))
            });
        }
        let cfg = self.cfg(&Condition(vec![vec![provider]]), &gate);
        let header = Header {
            name: names::command(&item.name),
            c_names: vec![item.name.clone()],
            docs: vec![docs::described(&item.name, None)],
            cfg,
        };
        Ok(Some(Entry { header, function_type: names::function_type(&item.name), needs, wrappers }))
    }
}
