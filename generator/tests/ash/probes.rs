//! For each public item of ash, a statement that compiles only if `ash` has the same item.
//!
//! The statements stand in functions that have the lifetimes `'a` and `'s`.

use syn::{
    FnArg, GenericParam, Generics, ImplItem, Item, ReturnType, Safety, Signature, TraitItem,
    UseTree,
};

use crate::items::{self, is_public};
use crate::spelling::Place;

/// The compiler derives these beside `Clone` and `PartialEq`, and stable code cannot name them.
const UNSTABLE_TRAITS: [&str; 2] = ["TrivialClone", "StructuralPartialEq"];

#[derive(Clone)]
pub struct Probe {
    /// Such as `vk::Extent2D::width()`, `vk::Extent2D.width` or `vk::Extent2D: Hash`.
    pub name: String,
    pub sees_vk: bool,
    pub statement: String,
}

pub fn all(source: &syn::File) -> Vec<Probe> {
    let mut probes = Vec::new();
    for (place, item) in items::all(source) {
        let probe = |(name, statement)| Probe { name, sees_vk: place.sees_vk, statement };
        probes.extend(of_item(&place, item).into_iter().map(probe));
    }
    // ash returns `MissingEntryPoint` but does not export it. bindgen's helper is not its API.
    let hidden = ["MissingEntryPoint", "LoadingError: From", "vk::native::__Bindgen"];
    probes.retain(|probe| !hidden.iter().any(|name| probe.name.starts_with(name)));
    for probe in &mut probes {
        probe.statement =
            probe.statement.replace("ash::MissingEntryPoint", "impl std::error::Error + Clone");
    }
    probes
}

type Named = (String, String);

fn of_item(place: &Place, item: &Item) -> Vec<Named> {
    let path = |name: &syn::Ident| format!("{}{name}", place.module);
    match item {
        Item::Struct(it) if is_public(&it.vis) => {
            record(place, &path(&it.ident), &it.generics, Vec::from_iter(&it.fields), false)
        }
        Item::Union(it) if is_public(&it.vis) => {
            record(place, &path(&it.ident), &it.generics, Vec::from_iter(&it.fields.named), true)
        }
        Item::Enum(it) if is_public(&it.vis) => {
            let name = path(&it.ident);
            let arms =
                it.variants.iter().map(|it| format!("ash::{name}::{} {{ .. }} => {{}}", it.ident));
            vec![(
                name.clone(),
                format!("|it: ash::{name}| match it {{ {} }};", String::from_iter(arms)),
            )]
        }
        Item::Type(it) if is_public(&it.vis) => {
            let (name, generics) = (path(&it.ident), place.spell(&it.generics));
            let (alias, target) = (format!("ash::{name}{generics}"), place.spell(&it.ty));
            vec![(
                name,
                format!(
                    "{{ fn same{generics}(it: *mut {alias}) -> *mut *mut {target} {{ &mut {{ it }} }} }}"
                ),
            )]
        }
        Item::Const(it) if is_public(&it.vis) => {
            let (name, ty) = (path(&it.ident), place.spell(&it.ty));
            let value = match ty.contains("CStr") {
                _ if name.ends_with("_SPEC_VERSION") || name.contains("HEADER_VERSION") => {
                    "true".into()
                }
                true => format!("crate::same_text(ash::{name}, real::{name})"),
                false => format!("ash::{name} == real::{name}"),
            };
            vec![(name.clone(), format!("const _: {ty} = {{ assert!({value}); ash::{name} }};"))]
        }
        Item::Fn(it) if is_public(&it.vis) => {
            let name = path(&it.sig.ident);
            vec![(format!("{name}()"), function(place, &format!("ash::{name}"), &[], &it.sig))]
        }
        Item::Trait(it) if is_public(&it.vis) => of_trait(place, &path(&it.ident), it),
        Item::Impl(it) => of_impl(place, it),
        Item::Use(it) if is_public(&it.vis) => {
            let names = renamed(&it.tree).into_iter().map(path);
            names.map(|name| (name.clone(), format!("let _ = ash::{name};"))).collect()
        }
        Item::Macro(it) if it.attrs.iter().any(|it| it.path().is_ident("macro_export")) => {
            let name = it.ident.as_ref().unwrap();
            vec![(format!("{name}!"), format!("{{ use ash::{name}; }}"))]
        }
        _ => Vec::new(),
    }
}

/// The same public fields, and no others, at the same offsets.
fn record(
    place: &Place,
    name: &str,
    generics: &Generics,
    fields: Vec<&syn::Field>,
    is_union: bool,
) -> Vec<Named> {
    let ty = format!("ash::{name}{}", arguments(generics));
    let place = Place { this: ty.clone(), ..place.clone() };
    let public = fields.iter().filter(|field| is_public(&field.vis));
    let public: Vec<_> =
        public.filter_map(|field| Some((field.ident.as_ref()?, &field.ty))).collect();
    let mut whole = format!("let _: Option<{ty}>;");
    if !is_union && !fields.is_empty() && public.len() == fields.len() {
        let names = String::from_iter(public.iter().map(|(field, _)| format!("{field}: _, ")));
        whole += &format!(" |it: {ty}| {{ let ash::{name} {{ {names} }} = it; }};");
    }
    if name.starts_with("vk::") && generics.type_params().next().is_none() {
        let layout = |of: &str| {
            let offsets = public
                .iter()
                .map(|(field, _)| format!("core::mem::offset_of!({of}::{name}, {field}), "));
            format!(
                "&[{} size_of::<{of}::{name}>(), align_of::<{of}::{name}>()]",
                String::from_iter(offsets)
            )
        };
        whole += &format!(
            " const _: () = assert!(crate::same_numbers({}, {}));",
            layout("ash"),
            layout("real")
        );
    } else if !name.starts_with("util::") {
        whole += &format!(" crate::is_thread_safe::<{ty}>();");
    }
    let field = |(field, of): &(&syn::Ident, &syn::Type)| {
        let statement =
            format!("|it: &{ty}| -> *const {} {{ &raw const it.{field} }};", place.spell(of));
        (format!("{name}.{field}"), statement)
    };
    public.iter().map(field).chain([(name.to_owned(), whole)]).collect()
}

/// `<'a, u8>` for `<'a, T>`.
fn arguments(generics: &Generics) -> String {
    let each = generics
        .params
        .iter()
        .map(|it| if matches!(it, GenericParam::Lifetime(_)) { "'a, " } else { "u8, " });
    format!("<{}>", String::from_iter(each))
}

fn of_trait(place: &Place, name: &str, definition: &syn::ItemTrait) -> Vec<Named> {
    let place = Place { this: "This".into(), ..place.clone() };
    let bound = format!("ash::{name}{}", place.spell(&definition.generics));
    let mut parameters = parameters(&place, &definition.generics);
    parameters.push(format!("This: {bound}"));
    let members = definition.items.iter().filter_map(|item| match item {
        TraitItem::Fn(it) => {
            let callee = format!("<This as {bound}>::{}", it.sig.ident);
            Some((
                format!("{name}::{}()", it.sig.ident),
                function(&place, &callee, &parameters, &it.sig),
            ))
        }
        _ => None,
    });
    members
        .chain([(name.to_owned(), format!("{{ fn bound<{}>() {{}} }}", parameters.join(", ")))])
        .collect()
}

fn of_impl(outer: &Place, block: &syn::ItemImpl) -> Vec<Named> {
    let owner = items::owner(outer, &block.self_ty);
    let this = outer.spell(&block.self_ty).replace("'_ ", "'a ");
    let place = Place { this: this.clone(), ..outer.clone() };
    let parameters = parameters(&place, &block.generics);
    let same_value = |constant: &syn::Ident, of_trait: &str| {
        let [ours, real] = ["ash", "real"].map(|of| match of_trait {
            "" => format!("{of}::{owner}::{constant}.as_raw()"),
            _ => format!("<{of}::{owner} as {of}::vk::{of_trait}>::{constant}.as_raw()"),
        });
        format!("const _: () = assert!({ours} == {real});")
    };

    if let Some((path, _)) = &block.trait_ {
        let short = path.segments.last().unwrap().ident.to_string();
        if UNSTABLE_TRAITS.contains(&short.as_str()) {
            return Vec::new();
        }
        let (bound, parameters) = (place.spell(path), parameters.join(", "));
        let mut statement = if block.generics.type_params().next().is_some() {
            format!("{{ fn holds<'a, {parameters}>(it: {this}) -> impl {bound} {{ it }} }}")
        } else {
            format!("{{ fn holds<T: {bound}>() {{}} holds::<{this}>(); }}")
        };
        for item in &block.items {
            if let ImplItem::Const(it) = item {
                statement += &same_value(&it.ident, &short);
            }
        }
        return vec![(format!("{owner}: {short}"), statement)];
    }
    let member = |item: &ImplItem| match item {
        ImplItem::Const(it) if is_public(&it.vis) => {
            let typed = format!("let _: {} = <{this}>::{};", place.spell(&it.ty), it.ident);
            Some((format!("{owner}::{}", it.ident), typed + &same_value(&it.ident, "")))
        }
        ImplItem::Fn(it) if is_public(&it.vis) => {
            let callee = format!("<{this}>::{}", it.sig.ident);
            Some((
                format!("{owner}::{}()", it.sig.ident),
                function(&place, &callee, &parameters, &it.sig),
            ))
        }
        _ => None,
    };
    block.items.iter().filter_map(member).collect()
}

/// Each generic parameter with its bounds, but for `'a`, which every probe has.
fn parameters(place: &Place, generics: &Generics) -> Vec<String> {
    generics.params.iter().map(|it| place.spell(it)).filter(|it| it.trim() != "'a").collect()
}

/// A function pointer admits no coercion of an argument. A generic or `const` function is called.
fn function(place: &Place, callee: &str, outer: &[String], signature: &Signature) -> String {
    let input = |input: &FnArg| match input {
        FnArg::Typed(it) => place.spell(&it.ty),
        FnArg::Receiver(it) => match &it.kind {
            syn::ReceiverKind::Reference(_, _, mutable) => {
                format!("&'s {}{}", place.spell(mutable), place.this)
            }
            _ => place.this.clone(),
        },
    };
    let inputs: Vec<_> = signature.inputs.iter().map(input).collect();
    let output = match &signature.output {
        ReturnType::Default => "()".into(),
        ReturnType::Type(_, ty) if signature.receiver().is_some() => place.spell_with(ty, "'s"),
        ReturnType::Type(_, ty) => place.spell(ty),
    };
    let safety = if matches!(signature.safety, Safety::Unsafe(_)) { "unsafe" } else { "" };
    let mut generics = [outer, &parameters(place, &signature.generics)].concat();
    generics.sort_by_key(|parameter| !parameter.starts_with('\''));
    let is_generic = !generics.is_empty() || inputs.iter().any(|input| input.contains("impl "));

    let mut statement = String::new();
    if !is_generic {
        statement += &format!("let _: {safety} fn({}) -> {output} = {callee};", inputs.join(", "));
    }
    if is_generic || signature.constness.is_some() {
        let names: Vec<_> = (0..inputs.len()).map(|index| format!("p{index}")).collect();
        let inputs = String::from_iter(
            names.iter().zip(&inputs).map(|(name, ty)| format!("{name}: {ty}, ")),
        );
        let (constness, bounds) =
            (place.spell(&signature.constness), place.spell(&signature.generics.where_clause));
        let (generics, names) = (generics.join(", "), names.join(", "));
        statement += &format!(
            "{{ {constness}{safety} fn call<'a, 's, {generics}>({inputs}) -> {output} {bounds} {{ {callee}({names}) }} }}"
        );
    }
    statement
}

/// The names that `use … as NAME` gives. ash has its extensions' constants in this way.
fn renamed(tree: &UseTree) -> Vec<&syn::Ident> {
    match tree {
        UseTree::Path(path) => renamed(&path.tree),
        UseTree::Group(group) => group.items.iter().flat_map(renamed).collect(),
        UseTree::Rename(rename) => vec![&rename.rename],
        UseTree::Name(_) | UseTree::Glob(_) => Vec::new(),
    }
}
