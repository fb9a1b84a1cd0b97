//! Finds the Rust for a C name as a reader would: by the search aliases and the docs.

use std::collections::{BTreeMap, BTreeSet};

use syn::{Attribute, Expr, ExprLit, Field, Ident, ImplItem, Item, Lit, Meta, Type};
use vblank_gen::Bindings;

use super::header::{Fact, Member};
use super::object::FLOAT_SCALE;

#[derive(Default)]
pub struct Index {
    types: BTreeMap<String, String>,
    /// Each constant, as an expression for its raw value.
    constants: BTreeMap<String, String>,
    /// The function types that are `Option`s.
    nullable: BTreeSet<String>,
    fields: BTreeMap<Member, String>,
    getters: BTreeMap<Member, String>,
}

impl Index {
    pub fn of(bindings: &Bindings) -> Self {
        let mut index = Self::default();
        for (_, text) in bindings.files().filter(|(path, _)| path.starts_with("src/vk/")) {
            let mut record = String::new();
            for item in syn::parse_file(text).unwrap().items {
                match &item {
                    Item::Struct(item) => {
                        record = index.add(&item.attrs, &item.ident, &item.fields)
                    }
                    Item::Union(item) => {
                        drop(index.add(&item.attrs, &item.ident, &item.fields.named))
                    }
                    Item::Type(item) => {
                        index.add(&item.attrs, &item.ident, []);
                        if matches!(&*item.ty, Type::Path(to) if to.path.segments[0].ident == "Option")
                        {
                            index.nullable.insert(format!("vk::{}", item.ident));
                        }
                    }
                    Item::Const(item) => {
                        index.add_constant(
                            &item.attrs,
                            &item.ident,
                            &format!("vk::{}", item.ident),
                        );
                    }
                    // A struct's `impl` follows it.
                    Item::Impl(block) => index.add_impl(block, &record),
                    _ => {}
                }
            }
        }
        index
    }

    /// A Rust expression for the fact; none if the bindings lack the item.
    pub fn expression(&self, fact: &Fact) -> Option<String> {
        let place = |member: &Member| self.types.get(&member.record).zip(self.fields.get(member));
        let filled = |member: &Member| {
            let (ty, setter) = (place(member)?.0, self.getters.get(member)?.strip_prefix("get_")?);
            Some(format!("zeroed::<{ty}>().{setter}(transmute(u32::MAX))"))
        };
        Some(match fact {
            Fact::Size(name) => format!("size_of::<{}>()", self.types.get(name)?),
            Fact::Alignment(name) => format!("align_of::<{}>()", self.types.get(name)?),
            Fact::Offset(member) => {
                place(member).map(|(ty, at)| format!("offset_of!({ty}, {at})"))?
            }
            Fact::FieldSize(member) => {
                place(member).map(|(ty, at)| format!("size_of_val(&zeroed::<{ty}>().{at})"))?
            }
            Fact::BitsWritten(member) => {
                let (ty, word) = place(member)?;
                format!(
                    "(offset_of!({ty}, {word}) as u64) << 32 | {}.{word} as u64",
                    filled(member)?
                )
            }
            Fact::BitsRead(member) => {
                format!("transmute::<_, u32>({}.{}())", filled(member)?, self.getters[member])
            }
            Fact::Signature(name, types) => {
                let ty = self.types.get(name)?;
                let none = if self.nullable.contains(ty) {
                    format!("{ty}::None")
                } else {
                    format!("None::<{ty}>")
                };
                format!("signature_{}({none})", types.len() - 1)
            }
            Fact::Integer(name) => self.constants.get(name)?.clone(),
            Fact::Float(name) => format!("{} * {FLOAT_SCALE}", self.constants.get(name)?),
            Fact::Text(name) => format!("digest({}.to_bytes())", self.constants.get(name)?),
        })
    }

    /// The Vulkan types, members and constants of the bindings that no fact is about.
    pub fn unchecked(&self, facts: &[Fact]) -> Vec<String> {
        let dotted = |Member { record, name }: &Member| format!("{record}.{name}");
        let checked = BTreeSet::from_iter(facts.iter().filter_map(|fact| match fact {
            Fact::Size(name) | Fact::Integer(name) | Fact::Float(name) | Fact::Text(name) => {
                Some(name.clone())
            }
            Fact::Offset(member) | Fact::BitsWritten(member) => Some(dotted(member)),
            _ => None,
        }));
        // A flag type also answers to a `FlagBits` name that the header may have no use for.
        let seen = BTreeSet::from_iter(checked.iter().filter_map(|name| self.types.get(name)));
        let is_vulkan =
            |name: &str| ["Vk", "PFN_", "StdVideo"].iter().any(|it| name.starts_with(it));
        let types = self.types.iter().filter(|(name, ty)| is_vulkan(name) && !seen.contains(ty));
        let names = types.map(|(name, _)| name).chain(self.constants.keys()).cloned();
        names.chain(self.fields.keys().map(dotted)).filter(|name| !checked.contains(name)).collect()
    }

    /// Adds a type, and returns its C name.
    fn add<'a>(
        &mut self,
        attributes: &[Attribute],
        name: &Ident,
        fields: impl IntoIterator<Item = &'a Field>,
    ) -> String {
        let c_names = c_names(attributes, name);
        self.types.extend(c_names.iter().map(|c_name| (c_name.clone(), format!("vk::{name}"))));
        for (field, name) in fields.into_iter().filter_map(|it| Some((it, it.ident.as_ref()?))) {
            let doc = doc(&field.attrs);
            let count = if doc.starts_with(" Bitfields") { usize::MAX } else { 1 };
            for member in members(&c_names[0], &doc).take(count) {
                self.fields.insert(member, name.to_string());
            }
        }
        c_names[0].clone()
    }

    fn add_constant(&mut self, attributes: &[Attribute], name: &Ident, value: &str) {
        let c_names = c_names(attributes, name).into_iter();
        self.constants.extend(c_names.map(|c_name| (c_name, value.to_owned())));
    }

    fn add_impl(&mut self, block: &syn::ItemImpl, record: &str) {
        let (Type::Path(owner), None) = (&*block.self_ty, &block.trait_) else { return };
        for item in &block.items {
            match item {
                ImplItem::Const(item) => {
                    let (owner, name) = (&owner.path.segments[0].ident, &item.ident);
                    self.add_constant(&item.attrs, name, &format!("vk::{owner}::{name}.as_raw()"));
                }
                ImplItem::Fn(item) if doc(&item.attrs).starts_with(" The bitfield") => {
                    let member = members(record, &doc(&item.attrs)).next().unwrap();
                    self.getters.insert(member, item.sig.ident.to_string());
                }
                _ => {}
            }
        }
    }
}

fn string(meta: &Meta) -> Option<String> {
    match &meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

fn doc(attributes: &[Attribute]) -> String {
    attributes.iter().filter_map(|attribute| string(&attribute.meta)).collect()
}

/// An item with no alias has its C name, and so has the type of a command.
fn c_names(attributes: &[Attribute], name: &Ident) -> Vec<String> {
    let alias = |attribute: &Attribute| string(&attribute.parse_args().ok()?);
    let aliases: Vec<_> = attributes.iter().filter_map(alias).collect();
    let name = name.to_string();
    if aliases.is_empty() || name.starts_with("PFN_") { vec![name] } else { aliases }
}

/// The members that a doc names in code spans, such as `mask:8`.
fn members(record: &str, doc: &str) -> impl Iterator<Item = Member> {
    let names = doc.split('`').skip(1).step_by(2).filter_map(|span| span.split(':').next());
    names.map(|name| Member { record: record.into(), name: name.into() })
}
