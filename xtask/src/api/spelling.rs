//! Types and signatures, from rustdoc's JSON back to Rust.

use std::collections::HashMap;

use serde_json::Value;

/// The variant of one of the JSON's enums, and what it holds.
pub fn variant(value: &Value) -> (&str, &Value) {
    let tagged = value.as_object().and_then(|object| object.iter().next());
    tagged.map_or((text(value), &Value::Null), |(tag, content)| (tag, content))
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn word_if(flag: &Value, word: &'static str) -> &'static str {
    if flag == true { word } else { "" }
}

/// The parts between `open` and `close`, or nothing if there are none.
fn joined(open: &str, parts: impl Iterator<Item = String>, comma: &str, close: &str) -> String {
    let inside = Vec::from_iter(parts).join(comma);
    if inside.is_empty() { inside } else { format!("{open}{inside}{close}") }
}

pub struct Speller<'a> {
    /// Where each item is defined, by id.
    pub definitions: &'a Value,
    /// The path by which users name each of the crate's own items.
    pub public_paths: HashMap<&'a Value, &'a str>,
}

impl Speller<'_> {
    pub fn ty(&self, ty: &Value) -> String {
        let (kind, it) = variant(ty);
        match kind {
            "resolved_path" => self.path(it),
            "generic" | "primitive" | "lifetime" => text(it).into(),
            "type" => self.ty(it),
            "const" => text(&it["expr"]).into(),
            "tuple" => self.tuple(list(it).iter()),
            "slice" => format!("[{}]", self.ty(it)),
            "array" => format!("[{}; {}]", self.ty(&it["type"]), text(&it["len"])),
            "impl_trait" => self.bounds("impl ", it),
            "function_pointer" => self.function("", it),
            "raw_pointer" => {
                let access = if it["is_mutable"] == true { "mut" } else { "const" };
                format!("*{access} {}", self.ty(&it["type"]))
            }
            "borrowed_ref" => {
                let lifetime = it["lifetime"].as_str().map(|name| format!("{name} "));
                let access = word_if(&it["is_mutable"], "mut ");
                format!("&{}{access}{}", lifetime.unwrap_or_default(), self.ty(&it["type"]))
            }
            "dyn_trait" => {
                let traits = list(&it["traits"]).iter().map(|bound| self.path(&bound["trait"]));
                joined("dyn ", traits.chain(it["lifetime"].as_str().map(Into::into)), " + ", "")
            }
            "qualified_path" => format!("{}::{}", self.ty(&it["self_type"]), text(&it["name"])),
            _ => ty.to_string(),
        }
    }

    /// Private modules are left out, as are those of the standard library, whose items move.
    pub fn path(&self, path: &Value) -> String {
        let defined = list(&self.definitions[path["id"].to_string()]["path"]);
        let defined = Vec::from_iter(defined.iter().map(text));
        let name = match (self.public_paths.get(&path["id"]), defined.as_slice()) {
            (Some(&public), _) | (_, &["core" | "alloc" | "std", .., public]) => public.into(),
            (_, ["vblank_vk", "vk", .., name]) => format!("vk::{name}"),
            (_, [library, .., name]) => format!("{library}::{name}"),
            _ => text(&path["path"]).into(),
        };
        name + &self.arguments(&path["args"])
    }

    fn arguments(&self, arguments: &Value) -> String {
        let (kind, it) = variant(arguments);
        if kind == "parenthesized" {
            return self.tuple(list(&it["inputs"]).iter()) + &self.after(" -> ", &it["output"]);
        }
        let constraints = list(&it["constraints"]).iter().map(|constraint| {
            let demand = match variant(&constraint["binding"]) {
                ("equality", ty) => self.after(" = ", ty),
                (_, bounds) => self.bounds(": ", bounds),
            };
            format!("{}{demand}", text(&constraint["name"]))
        });
        joined("<", list(&it["args"]).iter().map(|ty| self.ty(ty)).chain(constraints), ", ", ">")
    }

    fn tuple<'a>(&self, types: impl Iterator<Item = &'a Value>) -> String {
        format!("({})", joined("", types.map(|ty| self.ty(ty)), ", ", ""))
    }

    /// A type after a sign, or nothing if there is no type.
    pub fn after(&self, sign: &str, ty: &Value) -> String {
        if ty.is_null() { String::new() } else { format!("{sign}{}", self.ty(ty)) }
    }

    pub fn bounds(&self, sign: &str, bounds: &Value) -> String {
        let bound = |bound| match variant(bound) {
            ("trait_bound", it) if it["modifier"] == "maybe" => {
                format!("?{}", self.path(&it["trait"]))
            }
            ("trait_bound", it) => self.path(&it["trait"]),
            ("use", captured) => {
                format!(
                    "use<{}>",
                    joined(
                        "",
                        list(captured).iter().map(|it| text(variant(it).1).into()),
                        ", ",
                        ""
                    )
                )
            }
            (_, lifetime) => text(lifetime).into(),
        };
        joined(sign, list(bounds).iter().map(bound), " + ", "")
    }

    pub fn parameters(&self, item: &Value) -> String {
        let parameters = list(&item["generics"]["params"]).iter().filter_map(|parameter| {
            let (name, (_, it)) = (text(&parameter["name"]), variant(&parameter["kind"]));
            let bounds = self.bounds(": ", &it["bounds"]) + &self.after(": ", &it["type"]);
            let default = self.after(" = ", &it["default"]);
            (it["is_synthetic"] != true).then(|| format!("{name}{bounds}{default}"))
        });
        joined("<", parameters, ", ", ">")
    }

    pub fn where_clause(&self, item: &Value) -> String {
        let predicate = |predicate| match variant(predicate) {
            ("bound_predicate", it) => self.ty(&it["type"]) + &self.bounds(": ", &it["bounds"]),
            (_, other) => other.to_string(),
        };
        joined(
            " where ",
            list(&item["generics"]["where_predicates"]).iter().map(predicate),
            ", ",
            "",
        )
    }

    /// The names of parameters are left out, since no caller depends on them.
    pub fn function(&self, name: &str, it: &Value) -> String {
        let (header, inputs) = (&it["header"], list(&it["sig"]["inputs"]));
        let (abi, _) = variant(&header["abi"]);
        let inputs = inputs
            .iter()
            .map(|input| self.after(if input[0] == "self" { "self: " } else { "" }, &input[1]));
        format!(
            "{}{}{}{}fn {name}{}({}){}{}",
            word_if(&header["is_const"], "const "),
            word_if(&header["is_async"], "async "),
            word_if(&header["is_unsafe"], "unsafe "),
            if abi == "Rust" { String::new() } else { format!("extern {abi:?} ") },
            self.parameters(it),
            joined("", inputs, ", ", ""),
            self.after(" -> ", &it["sig"]["output"]),
            self.where_clause(it),
        )
    }
}
