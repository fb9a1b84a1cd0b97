//! Walks the items of ash's source.

use syn::{Item, Type, Visibility};

use crate::spelling::Place;

/// Each item that is not a module, with its place.
pub fn all(file: &syn::File) -> Vec<(Place, &Item)> {
    let mut found = Vec::new();
    walk(&file.items, &Place::default(), &mut found);
    found
}

/// ash re-exports all that is public in a private module from that module's parent.
fn walk<'a>(items: &'a [Item], outer: &Place, found: &mut Vec<(Place, &'a Item)>) {
    let defines = |item: &Item| match item {
        Item::Struct(it) => Some(it.ident.to_string()),
        Item::Enum(it) => Some(it.ident.to_string()),
        Item::Trait(it) => Some(it.ident.to_string()),
        _ => None,
    };
    let is_vk = outer.module.starts_with("vk::");
    let defined = if is_vk { Vec::new() } else { items.iter().filter_map(defines).collect() };
    let place = Place { defined, ..outer.clone() };
    for item in items {
        let Item::Mod(module) = item else {
            found.push((place.clone(), item));
            continue;
        };
        let mut inner = place.clone();
        inner.sees_vk |=
            ["vk", "tables", "extensions_generated"].iter().any(|it| module.ident == it);
        if is_public(&module.vis) {
            inner.module += &format!("{}::", module.ident);
        }
        walk(&module.content.as_ref().unwrap().1, &inner, found);
    }
}

pub fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// The path from ash's root of the type that an `impl` is for, without its parameters.
pub fn owner(place: &Place, ty: &Type) -> String {
    let spelt = place.spell(ty).replace(' ', "");
    let path = spelt.split('<').next().unwrap();
    match path.strip_prefix("ash::") {
        Some(path) => path.to_owned(),
        None if path.starts_with("vk::") => path.to_owned(),
        None if place.module.starts_with("vk::") => format!("{}{path}", place.module),
        None if place.sees_vk => format!("vk::{path}"),
        None => path.to_owned(),
    }
}
