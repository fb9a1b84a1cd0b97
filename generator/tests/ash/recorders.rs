//! Writes a recording function for each command that ash knows, from its type and the registry.

use std::collections::HashMap;
use std::fmt::Write;

use roxmltree::{Document, Node};
use syn::{Item, Type};

use crate::items;

/// The source of a module that has the recorders, `lookup`, and `CODES`.
pub fn module(source: &syn::File, registry: &str) -> String {
    let document = Document::parse(registry).unwrap();
    let registry = Registry::new(&document);
    let (mut text, mut arms, mut codes) = (String::new(), String::new(), String::new());
    for (place, item) in items::all(source) {
        match item {
            Item::Type(alias) => {
                let name = alias.ident.to_string();
                let Some(command) = name.strip_prefix("PFN_").and_then(|it| registry.command(it))
                else {
                    continue;
                };
                let Type::FnPtr(function) = &*alias.ty else { continue };
                let c_name = child_text(command, "proto", "name");
                if arms.contains(&format!("=> ({c_name:?},")) || c_name.ends_with("ProcAddr") {
                    continue;
                }
                let types: Vec<_> = function.inputs.iter().map(|it| place.spell(&it.ty)).collect();
                text += &recorder(&registry, command, &types, &place.spell(&function.output));
                writeln!(arms, "{} => ({c_name:?}, {c_name} as _),", registry.names_of(c_name))
                    .unwrap();
            }
            Item::Impl(block) if items::owner(&place, &block.self_ty) == "vk::Result" => {
                for item in &block.items {
                    if let syn::ImplItem::Const(code) = item {
                        write!(codes, "Result::{}.as_raw(), ", code.ident).unwrap();
                    }
                }
            }
            _ => {}
        }
    }
    format!(
        "use real::vk::{{*, native::*}}; use core::ffi::*; use crate::record::*;\n\
         pub const CODES: &[i32] = &[{codes}];\n\
         pub fn lookup(name: &str) -> Option<(&'static str, *const ())> {{\n\
         Some(match name {{ {arms} _ => return None }}) }}\n{text}"
    )
}

fn recorder(
    registry: &Registry<'_>,
    command: Node<'_, '_>,
    types: &[String],
    output: &str,
) -> String {
    let params: Vec<_> = for_vulkan(command).filter(|it| it.has_tag_name("param")).collect();
    let names: Vec<_> = params.iter().map(|it| text_of(*it, "name")).collect();
    let position = |name: &str| names.iter().position(|other| *other == name);
    let (mut inputs, mut body, mut counts) = (String::new(), String::new(), String::new());
    for (index, (param, ty)) in params.iter().zip(types).enumerate() {
        write!(inputs, "p{index}: {ty}, ").unwrap();
        let length = match param.attribute("len").and_then(|len| len.split(',').next()) {
            None | Some("null-terminated") => "1".into(),
            Some(len) => match position(len) {
                Some(count) if types[count].starts_with('*') => format!("*p{count} as usize"),
                Some(count) => format!("p{count} as usize"),
                // A count in one of the arguments' structs.
                None => "length()".into(),
            },
        };
        let counted = params.iter().position(|it| it.attribute("len") == Some(names[index]));
        let is_tagged = registry.is_tagged(text_of(*param, "type"));
        match counted {
            Some(array) if ty.starts_with("* mut") => {
                write!(counts, "count(p{index}, p{array}.is_null());").unwrap();
            }
            _ if ty.starts_with("* mut") => {
                write!(body, "output(p{index}, {length}, {is_tagged}, {index});").unwrap()
            }
            _ if ty.starts_with("* const") => write!(body, "input(p{index}, {length});").unwrap(),
            _ => write!(body, "value(&p{index});").unwrap(),
        }
    }
    let name = child_text(command, "proto", "name");
    let returned =
        if child_text(command, "proto", "type") == "VkResult" { "status" } else { "returned" };
    format!(
        "unsafe extern \"system\" fn {name}({inputs}) {output} {{ enter({name:?}); {counts} {body} {returned}() }}\n"
    )
}

struct Registry<'a> {
    /// Commands and types by name, aliases among them.
    definitions: HashMap<&'a str, Node<'a, 'a>>,
}

impl<'a> Registry<'a> {
    fn new(document: &'a Document<'a>) -> Self {
        let sections = document.root_element().children();
        let sections =
            sections.filter(|it| it.has_tag_name("types") || it.has_tag_name("commands"));
        let name = |it: Node<'a, 'a>| {
            it.attribute("name").unwrap_or_else(|| child_text(it, "proto", "name"))
        };
        Self { definitions: sections.flat_map(for_vulkan).map(|it| (name(it), it)).collect() }
    }

    fn follow(&self, name: &str) -> Option<Node<'a, 'a>> {
        let definition = *self.definitions.get(name)?;
        definition.attribute("alias").map_or(Some(definition), |target| self.follow(target))
    }

    fn command(&self, name: &str) -> Option<Node<'a, 'a>> {
        self.follow(name).filter(|it| it.has_tag_name("command"))
    }

    /// A pattern of the command's name and its aliases.
    fn names_of(&self, command: &str) -> String {
        let is_same =
            |name: &&&str| name.starts_with("vk") && self.command(name) == self.command(command);
        let mut names: Vec<_> =
            self.definitions.keys().filter(is_same).map(|it| format!("{it:?}")).collect();
        names.sort();
        names.join(" | ")
    }

    fn is_tagged(&self, ty: &str) -> bool {
        self.follow(ty).is_some_and(|it| child_text(it, "member", "name") == "sType")
    }
}

fn for_vulkan<'a>(parent: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(|it| {
        it.is_element()
            && it.attribute("api").is_none_or(|api| api.split(',').any(|api| api == "vulkan"))
    })
}

fn text_of<'a>(parent: Node<'a, 'a>, tag: &str) -> &'a str {
    parent.children().find(|it| it.has_tag_name(tag)).and_then(|it| it.text()).unwrap_or_default()
}

fn child_text<'a>(parent: Node<'a, 'a>, child: &str, tag: &str) -> &'a str {
    parent.children().find(|it| it.has_tag_name(child)).map_or("", |child| text_of(child, tag))
}
