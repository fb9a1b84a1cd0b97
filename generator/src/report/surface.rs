//! All that Rust code can name in the bindings of a plan.

use std::collections::{BTreeSet, HashMap};

use super::spelling::{self, Aliases, spelled};
use crate::plan::model::{
    Action, Body, Cfg, Constant, Equality, Header, Item, Module, Plan, Record, Value, Variant,
};
use crate::plan::names;

#[derive(Default)]
pub struct Surface<'a> {
    pub parts: Vec<Part<'a>>,
    pub aliases: Aliases,
    /// All that each Cargo feature turns on, itself included.
    pub features: HashMap<&'a str, BTreeSet<&'a str>>,
}

pub struct Part<'a> {
    /// The C items that it stands for.
    pub c_names: &'a [String],
    /// How a user would refer to it, as Markdown. It is the same part wherever this is the same.
    pub label: String,
    pub role: Role,
    /// Its type, signature or value.
    pub form: String,
    /// It is compiled if all of these hold. A part that comes with its item has none.
    pub gates: Vec<&'a Cfg>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A name that must stay, even if only as an alias.
    Name,
    /// It is reached through any alias of its type.
    Member,
    /// A member whose arrival breaks code too.
    Field,
    /// A list, whose entries' coming and going is reported apart from it.
    Order,
    /// A number that is meant to rise.
    Revision,
}

impl<'a> Surface<'a> {
    pub fn of(plan: &'a Plan) -> Self {
        let mut surface = Self::default();
        let needs: HashMap<_, _> =
            plan.features.iter().map(|feature| (feature.name.as_str(), &feature.needs)).collect();
        for &feature in needs.keys() {
            let (mut implied, mut pending) = (BTreeSet::new(), vec![feature]);
            while let Some(next) = pending.pop() {
                if implied.insert(next) {
                    pending
                        .extend(needs.get(next).copied().into_iter().flatten().map(String::as_str));
                }
            }
            surface.features.insert(feature, implied);
        }
        for topic in &plan.topics {
            topic.items.iter().for_each(|item| surface.item(item, &topic.cfg));
        }
        let defaults = plan.features.iter().filter(|feature| feature.is_default);
        let defaults = defaults.flat_map(|feature| &surface.features[feature.name.as_str()]);
        let defaults = defaults.copied().collect();
        plan.modules.iter().for_each(|module| surface.module(module, &defaults));
        surface
    }

    fn add(&mut self, of: &'a Header, role: Role, label: String, form: String, gates: &[&'a Cfg]) {
        self.parts.push(Part { c_names: &of.c_names, label, role, form, gates: gates.to_vec() });
    }

    fn item(&mut self, Item { header, body, .. }: &'a Item, topic: &'a Cfg) {
        let (path, gates) = (format!("vk::{}", header.name), [topic, &header.cfg]);
        let (mut form, mut role) = (path.clone(), Role::Member);
        let mut alias = |target| drop(self.aliases.0.insert(header.name.clone(), target));
        let definition = match body {
            Body::Alias(target) => {
                form = spelled(target);
                alias(form.trim_end_matches("<'_>").to_owned());
                None
            }
            Body::Reexport(_) => None,
            Body::Constant { ty, value, .. } => {
                form = spelled(ty);
                if path.ends_with("_SPEC_VERSION") || path.starts_with("vk::HEADER_VERSION") {
                    role = Role::Revision;
                }
                match value {
                    Value::Alias(target) => {
                        alias(format!("vk::{target}"));
                        None
                    }
                    Value::Literal(constant) => Some(literal(constant)),
                }
            }
            Body::Handle { dispatchable: true, .. } => Some("dispatchable handle".into()),
            Body::Handle { .. } => Some("non-dispatchable handle".into()),
            Body::Enum { variants, .. } => {
                self.variants(&path, variants);
                Some("enum".into())
            }
            Body::Flags { wide, variants, .. } => {
                self.variants(&path, variants);
                Some(format!("{}-bit flags", if *wide { 64 } else { 32 }))
            }
            Body::Record(record) => {
                form.extend(record.has_lifetime.then_some("<'_>"));
                self.record(header, &path, record, &gates);
                Some(if record.is_union { "union" } else { "struct" }.into())
            }
            Body::Function { params, returns, .. } => {
                Some(spelling::function(params, returns.as_ref()))
            }
        };
        self.add(header, Role::Name, format!("`{path}`"), form, &gates);
        if let Some(definition) = definition {
            self.add(header, role, format!("the definition of `{path}`"), definition, &[]);
        }
    }

    fn variants(&mut self, owner: &str, variants: &'a [Variant]) {
        for Variant { header, value, .. } in variants {
            let label = format!("`{owner}::{}`", header.name);
            self.add(header, Role::Member, label, value.to_string(), &[&header.cfg]);
        }
    }

    fn record(&mut self, header: &'a Header, path: &str, record: &'a Record, gates: &[&'a Cfg; 2]) {
        for field in &record.fields {
            let role = if record.is_union { Role::Member } else { Role::Field };
            let label = format!("the field `{path}::{}`", field.name);
            self.add(header, role, label, spelled(&field.ty), &[]);
        }
        if !record.is_union {
            let names: Vec<_> = record.fields.iter().map(|field| &*field.name).collect();
            let label = format!("the order of the fields of `{path}`");
            self.add(header, Role::Order, label, names.join(", "), &[]);
        }
        for method in &record.methods {
            let of = spelled(&method.ty);
            let form = match &method.action {
                Action::StoreBits(bits) | Action::ReadBits(bits) => {
                    format!("{of}, {} bits from bit {}", bits.width, bits.shift)
                }
                Action::CopyText
                | Action::CopySlice { .. }
                | Action::StoreRoundedUpSlice { .. } => {
                    format!("{of}, checked")
                }
                _ => of,
            };
            let label = format!("the method `{path}::{}`", method.name);
            self.add(header, Role::Member, label, form, &[]);
        }
        let abilities = [
            (record.equality >= Equality::Partial, "`PartialEq` for"),
            (record.equality == Equality::Total, "`Eq` and `Hash` for"),
            (record.is_chain_root, "`push_next` on"),
        ];
        for (_, ability) in abilities.into_iter().filter(|(has, _)| *has) {
            self.add(header, Role::Member, format!("{ability} `{path}`"), String::new(), &[]);
        }
        for (cfg, roots) in &record.extends {
            for root in roots {
                let label = format!("chaining `{path}` to `vk::{root}`");
                self.add(header, Role::Member, label, String::new(), &[gates[0], gates[1], cfg]);
            }
        }
    }

    fn module(&mut self, module: &'a Module, defaults: &BTreeSet<&str>) {
        let header = &module.header;
        let vendor = module.vendor.as_ref().map(|vendor| format!("{vendor}::")).unwrap_or_default();
        let path = format!("{vendor}{}", header.name);
        let mut labels = vec![format!("the module `{path}`")];
        labels.extend(module.constants.iter().map(|(_, name)| format!("`{path}::{name}`")));
        for feature in header.cfg.0.iter().flatten().map(String::as_str) {
            let implied = self.features.get(feature).into_iter().flatten();
            labels.extend(
                implied
                    .filter(|&&other| other != feature)
                    .map(|other| format!("`{other}` among what the feature `{feature}` turns on")),
            );
            if defaults.contains(feature) {
                labels.push(format!("`{feature}` among the default features"));
            }
        }
        for label in labels {
            self.add(header, Role::Name, label, String::new(), &[]);
        }
        for table in &module.tables {
            let level = names::level(table.level);
            for entry in &table.entries {
                for wrapper in &entry.wrappers {
                    let label = format!("`{path}::{level}::{}`", wrapper.name);
                    let form = spelling::wrapper(wrapper);
                    let gates = [&header.cfg, &entry.header.cfg];
                    self.add(&entry.header, Role::Name, label, form, &gates);
                }
            }
        }
    }
}

fn literal(constant: &Constant) -> String {
    match constant {
        Constant::Integer(value, _) => value.to_string(),
        Constant::Float(value) => format!("{value:?}"),
        // It is shown in a Markdown code span, which only a backtick could end.
        Constant::Text(text) => format!("\"{}\"", text.replace('`', "\\x60")),
        Constant::Version([0, major, minor, patch]) => format!("{major}.{minor}.{patch}"),
        Constant::Version(parts) => format!("{parts:?}"),
    }
}
