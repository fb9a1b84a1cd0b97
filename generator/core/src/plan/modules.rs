//! The module of each version and extension, with its command tables.

use super::commands::Listed;
use super::model::{Entry, Header, Module, Needs, Provider, Table};
use super::{Planner, Scope, docs, names};
use crate::diagnostic::Fallible;
use crate::exceptions::{self, Fix};
use crate::resolve::model::{Command, Condition, ItemId, Kind, Level, ProviderId};

impl Planner<'_> {
    pub(super) fn modules(&self) -> Fallible<Vec<Module>> {
        let mut scope = Scope::reserving(&["vk", "support", "util", "alloc", "core"]);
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
            let depends = self.selected(&provider.depends);
            let needs = if depends.is_always() || depends.0.is_empty() {
                String::new()
            } else {
                format!(" It needs {}.", self.providers_in_words(&depends))
            };
            docs.push(format!("{kind} extension.{needs}"));
        }
        let cfg = self.cfg(&Condition::always(), &Condition(vec![vec![id]]));
        docs.extend(docs::cargo_features(&cfg));
        docs.extend(self.provider_status(provider));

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
        Ok(Module {
            vendor,
            header: Header { name, c_names: vec![provider.name.clone()], docs, cfg },
            is_flattened: false,
            constants,
            markers: Vec::new(),
            tables: self.tables(id)?,
        })
    }

    fn tables(&self, id: ProviderId) -> Fallible<Vec<Table>> {
        let mut commands: Vec<(ItemId, &Command, Condition)> = Vec::new();
        for block in &self.api[id].blocks {
            for &item in &block.items {
                let Kind::Command(command) = self.api.kind(item) else { continue };
                match commands.iter_mut().find(|(other, ..)| *other == item) {
                    Some((.., condition)) => condition.0.extend_from_slice(&block.condition.0),
                    None => commands.push((item, command, block.condition.clone())),
                }
            }
        }
        let mut tables = Vec::new();
        for level in [Level::Global, Level::Instance, Level::Device] {
            let mut scope = Scope::reserving(&["new", "fp", "handle"]);
            let mut entries = Vec::new();
            for (item, command, condition) in &commands {
                if self.api.level(&self.api[*item].name, command) == level {
                    entries.extend(self.entry(id, *item, command, condition, &mut scope)?);
                }
            }
            if !entries.is_empty() {
                tables.push(Table { entries, ..self.policy.table(self, id, level) });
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
        let mut gate = self.selected(condition);
        if gate.0.is_empty() {
            return Ok(None);
        }
        let item = &self.api[id];
        let header = Header {
            name: names::command(&item.name),
            c_names: vec![item.name.clone()],
            docs: vec![docs::described(&item.name, None)],
            cfg: self.cfg(&Condition(vec![vec![provider]]), &gate),
        };
        gate.0.iter_mut().for_each(|all| all.insert(0, provider));
        let short = names::command(names::split_vendor(&item.name, &self.api.vendors).0);
        let listed = Listed {
            id,
            provider,
            command,
            level: self.api.level(&item.name, command),
            name: if scope.has(&short) { header.name.clone() } else { short },
            needs: self
                .needs(provider, &item.name, condition)
                .filter(|_| self.policy.has_optional_commands()),
            cfg: self.cfg(&Condition::always(), &gate),
        };
        let wrappers = self.policy.wrappers(self, &listed);
        for wrapper in &wrappers {
            scope.claim(&wrapper.name, &item.name, item.span)?;
        }
        let function_type = names::function_type(&item.name);
        Ok(Some(Entry { header, function_type, needs: listed.needs, wrappers }))
    }

    /// None for a command that is there whenever its table is.
    fn needs(&self, provider: ProviderId, c_name: &str, condition: &Condition) -> Option<Needs> {
        let own = Condition(vec![vec![provider]]);
        let is_late = exceptions::fixes(c_name, self.api.release.header)
            .any(|fix| matches!(fix, Fix::LaterRevision));
        let condition = if condition.is_always() { is_late.then_some(&own)? } else { condition };
        let all = |ids: &Vec<ProviderId>| ids.iter().map(|&id| self.provider(id)).collect();
        let alternatives = condition.0.iter().map(all).collect();
        let mut in_words =
            format!("{} is enabled", self.providers_in_words(&self.selected(condition)));
        if *condition == own {
            in_words = format!("the driver's revision of `{}` has it", self.api[provider].name);
        }
        Some(Needs { alternatives, description: self.api.describe(condition), in_words })
    }

    pub(super) fn provider(&self, id: ProviderId) -> Provider {
        Provider { name: self.api[id].name.clone(), version: self.api[id].version() }
    }

    /// The ways of meeting a condition that the selection has.
    fn selected(&self, condition: &Condition) -> Condition {
        let mut ways = condition.clone();
        ways.0.retain(|all| all.iter().all(|&id| self.subset.chosen.contains(id)));
        ways
    }
}
