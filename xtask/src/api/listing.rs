//! A crate's public items, each with its members below it.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use serde_json::Value;

use super::spelling::{Speller, list, text, variant, word_if};

/// The compiler's own traits differ from one release to the next, and users rely on none but these.
const AUTO_TRAITS: [&str; 2] = ["Send", "Sync"];
const UNSTABLE_TRAITS: [&str; 2] = ["StructuralPartialEq", "TrivialClone"];

/// Of the bindings, these are listed in full: the support code, and a sample of each kind of item.
/// The members of the rest can be read in `generated/`, so a digest stands for them.
const IN_FULL: [&str; 3] = ["support/", "khr/swapchain.rs", "vk/khr_surface.rs"];

pub fn of(json: &Value) -> Result<String> {
    let index = Index(&json["index"]);
    let mut items = BTreeMap::new();
    index.collect(index.get(&json["root"]), "", &mut items);
    ensure!(!items.is_empty(), "no item in rustdoc's JSON of format {}", json["format_version"]);
    let public_paths = items.iter().map(|(path, item)| (&item["id"], path.as_str())).collect();
    let lister = Lister { index, speller: Speller { definitions: &json["paths"], public_paths } };

    let entry = |(path, item): (&String, &&Value)| {
        let (heading, members) = (lister.declaration(path, item), lister.members(item));
        let members = String::from_iter(members.iter().map(|member| format!("    {member}\n")));
        match text(&item["span"]["filename"]).split_once("generated/") {
            Some((_, file))
                if !members.is_empty() && !IN_FULL.iter().any(|it| file.starts_with(it)) =>
            {
                format!("{heading} #{:08x}\n", digest(&members))
            }
            _ => format!("{heading}\n{members}"),
        }
    };
    Ok(items.iter().map(entry).collect())
}

/// FNV-1a, since the standard hasher may change.
fn digest(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |sum, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[derive(Clone, Copy)]
struct Index<'a>(&'a Value);

impl<'a> Index<'a> {
    fn get(self, id: &Value) -> &'a Value {
        &self.0[id.to_string()]
    }

    /// Those that are private or hidden are not in the index.
    fn all(self, ids: &'a Value) -> impl Iterator<Item = &'a Value> {
        list(ids).iter().map(move |id| self.get(id)).filter(|item| !item.is_null())
    }

    /// Finds what can be named through `module`, following re-exports.
    fn collect(self, module: &'a Value, prefix: &str, items: &mut BTreeMap<String, &'a Value>) {
        for item in self.all(&module["inner"]["module"]["items"]) {
            let (name, item) = match variant(&item["inner"]) {
                ("use", it) if self.get(&it["id"]).is_null() => (&it["name"], item),
                ("use", it) if it["is_glob"] == true => {
                    self.collect(self.get(&it["id"]), prefix, items);
                    continue;
                }
                ("use", it) => (&it["name"], self.get(&it["id"])),
                _ => (&item["name"], item),
            };
            let path = format!("{prefix}{}", text(name));
            self.collect(item, &format!("{path}::"), items);
            items.insert(path, item);
        }
    }
}

struct Lister<'a> {
    index: Index<'a>,
    speller: Speller<'a>,
}

impl<'a> Lister<'a> {
    fn declaration(&self, name: &str, item: &'a Value) -> String {
        let (speller, (kind, it)) = (&self.speller, variant(&item["inner"]));
        let generic = format!("{name}{}", speller.parameters(it));
        let declaration = match kind {
            "function" => speller.function(name, it),
            "use" => format!("use {} as {name}", text(&it["source"])),
            "struct_field" => format!(".{name}: {}", speller.ty(it)),
            "constant" | "assoc_const" => format!("const {name}: {}", speller.ty(&it["type"])),
            "type_alias" | "assoc_type" => {
                format!("type {generic}{}", speller.after(" = ", &it["type"]))
            }
            "variant" => {
                let fields = self.fields(it).map(|field| self.member(field));
                format!("variant {name} {}", Vec::from_iter(fields).join(", ")).trim_end().into()
            }
            _ => format!(
                "{}{kind} {generic}{}{}{}",
                word_if(&it["is_unsafe"], "unsafe "),
                speller.after(": ", &it["type"]),
                speller.bounds(": ", &it["bounds"]),
                speller.where_clause(it),
            ),
        };
        let is_open = |attribute| matches!(text(attribute), "non_exhaustive" | "#[non_exhaustive]");
        let (shape, fields) = variant(&it["kind"]);
        let has_private_fields = fields["has_stripped_fields"] == true
            || (shape == "tuple" && list(fields).contains(&Value::Null));
        let marks = [
            (list(&item["attrs"]).iter().any(is_open), " [non_exhaustive]"),
            (has_private_fields, " [private fields]"),
            (it["has_body"] == false, " [required]"),
            (!item["deprecation"].is_null(), " [deprecated]"),
        ];
        declaration + &String::from_iter(marks.iter().filter(|mark| mark.0).map(|mark| mark.1))
    }

    fn member(&self, item: &'a Value) -> String {
        self.declaration(text(&item["name"]), item)
    }

    fn fields(&self, it: &'a Value) -> impl Iterator<Item = &'a Value> {
        let (_, shape) = variant(&it["kind"]);
        [shape, &shape["fields"], &it["fields"]].into_iter().flat_map(|ids| self.index.all(ids))
    }

    fn members(&self, item: &'a Value) -> BTreeSet<String> {
        let (kind, it) = variant(&item["inner"]);
        if kind == "module" {
            return BTreeSet::new();
        }
        let own = self.fields(it).chain(self.index.all(&it["variants"]));
        let own = own.chain(self.index.all(&it["items"])).map(|member| self.member(member));
        let blocks = self.index.all(&it["impls"]).map(|block| &block["inner"]["impl"]);
        // Those for the crate's own types are listed with the type.
        let foreign = self.index.all(&it["implementations"]).map(|block| &block["inner"]["impl"]);
        let foreign = foreign.filter(|block| {
            !self.speller.public_paths.contains_key(&block["for"]["resolved_path"]["id"])
        });
        own.chain(blocks.chain(foreign).flat_map(|block| self.implementation(block))).collect()
    }

    fn implementation(&self, block: &'a Value) -> Vec<String> {
        let speller = &self.speller;
        let (parameters, target) = (speller.parameters(block), speller.ty(&block["for"]));
        let (members, clause) = (self.index.all(&block["items"]), speller.where_clause(block));
        if block["trait"].is_null() {
            let is_generic = target.contains('<');
            let context = if is_generic {
                format!("impl{parameters} {target}{clause}: ")
            } else {
                String::new()
            };
            return members.map(|member| format!("{context}{}", self.member(member))).collect();
        }
        let name = speller.path(&block["trait"]);
        if !block["blanket_impl"].is_null()
            || block["is_negative"] == true
            || UNSTABLE_TRAITS.contains(&name.as_str())
            || (block["is_synthetic"] == true && !AUTO_TRAITS.contains(&name.as_str()))
        {
            return Vec::new();
        }
        let types = members.filter(|member| variant(&member["inner"]).0 == "assoc_type");
        let types = String::from_iter(types.map(|member| format!("; {}", self.member(member))));
        vec![format!("impl{parameters} {name} for {target}{clause}{types}")]
    }
}
