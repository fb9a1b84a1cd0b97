//! Seeded sequences of setters give the same bytes in the native bindings as in ash, but for the
//! differences that `docs/migrating.md` lists.

use std::collections::HashMap;

use syn::{FnArg, ImplItem, Item, ReturnType, Type};

use crate::calls::{argument, included, shared_modules};
use crate::{items, project};

/// A setter's argument as an expression, and whether it returns a `Result`.
type Setters = Vec<(String, (String, bool))>;

/// The setters of each struct, by the struct's bare name.
fn setters<'a>(items: impl Iterator<Item = &'a Item>) -> HashMap<String, Setters> {
    let mut found = HashMap::<_, Setters>::new();
    for item in items {
        let Item::Impl(block @ syn::ItemImpl { trait_: None, .. }) = item else { continue };
        for item in &block.items {
            let ImplItem::Fn(syn::ImplItemFn { sig, .. }) = item else { continue };
            let [FnArg::Receiver(_), FnArg::Typed(value)] = Vec::from_iter(&sig.inputs)[..] else {
                continue;
            };
            let ReturnType::Type(_, returned) = &sig.output else { continue };
            if sig.generics.params.is_empty() {
                let is_count = ["u32", "usize"].contains(&&*last_name(&value.ty));
                let value =
                    if is_count { "CASE.get().length as _".into() } else { argument(&value.ty, 0) };
                let setter = (sig.ident.to_string(), (value, last_name(returned) != "Self"));
                found.entry(last_name(&block.self_ty)).or_default().push(setter);
            }
        }
    }
    found
}

fn last_name(ty: &Type) -> String {
    match ty {
        Type::Path(it) => it.path.segments.last().unwrap().ident.to_string(),
        _ => String::new(),
    }
}

/// A `Subject` of `recorder/compare_native.rs`.
fn subject(definition: &syn::ItemStruct, theirs: &Setters, ours: &Setters) -> Option<String> {
    let name = &definition.ident;
    let (mut names, mut arms) = (String::new(), [String::new(), String::new()]);
    let shared = theirs.iter().filter_map(|(setter, (value, checks))| {
        let (_, (_, our_checks)) = ours.iter().find(|it| it.0 == *setter && it.1.0 == *value)?;
        Some((setter, value, [*checks, *our_checks]))
    });
    for (index, (setter, value, checks)) in shared.enumerate() {
        names += &format!("({setter:?}, {}), ", value.starts_with("slice"));
        // Each setter's argument has memory of its own.
        let value = value.replace("(0)", &format!("({})", 1 + index % 11));
        for (arms, checks) in arms.iter_mut().zip(checks) {
            *arms +=
                &format!("{index} => it.{setter}({value}){}, ", if checks { ".ok()?" } else { "" });
        }
    }
    let apply = |of: &str, arms: &str| {
        format!(
            "|state, setter| unsafe {{ let it = state.cast::<{of}::vk::{name}>().read(); \
             Some(state.cast::<{of}::vk::{name}>().write(match setter {{ {arms} _ => return None }})) }}"
        )
    };
    let field = |field: &syn::Field| {
        let (field, is_pointer) = (field.ident.as_ref().unwrap(), matches!(field.ty, Type::Ptr(_)));
        format!(
            "(\"{field}\", core::mem::offset_of!(real::vk::{name}, {field}), size_of_val(&it.{field}), {is_pointer}), "
        )
    };
    (!names.is_empty()).then(|| {
        format!(
            "|| {{ let it = real::vk::{name}::default(); subject(\"{name}\", it, native::vk::{name}::default(), \
             &[{}], &[{names}], {}, {}) }},\n",
            String::from_iter(definition.fields.iter().map(field)),
            apply("real", &arms[0]),
            apply("native", &arms[1]),
        )
    })
}

fn program() -> String {
    let (source, native) = (project::real_source(), project::native_source());
    let in_vk = items::all(&source).into_iter().filter(|(place, _)| place.module == "vk::");
    let items: Vec<_> = in_vk.map(|(_, item)| item).collect();
    let theirs = setters(items.iter().copied());
    let native_items = || native.iter().flat_map(|file| &file.items);
    let mut ours = setters(native_items());
    // A struct that has been promoted since is an alias.
    for item in native_items() {
        if let Item::Type(alias) = item
            && let Some(setters) = ours.get(&last_name(&alias.ty)).cloned()
        {
            ours.insert(alias.ident.to_string(), setters);
        }
    }
    let subjects = items.iter().filter_map(|item| {
        let Item::Struct(definition @ syn::ItemStruct { fields: syn::Fields::Named(_), .. }) = item
        else {
            return None;
        };
        let name = definition.ident.to_string();
        subject(definition, theirs.get(&name)?, ours.get(&name)?)
    });
    format!(
        "{}use arguments::*;\nconst SUBJECTS: &[fn() -> Option<Subject>] = &[\n{}];\n{}",
        shared_modules(&["arguments"]),
        String::from_iter(subjects),
        included("compare_native")
    )
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_native_setters_differ_from_ashs_only_as_documented() {
    let program = program();
    let (is_same, report) = project::run("native_setters", &program, "compare");
    println!("{report}");
    assert!(is_same);
    let (is_same, report) = project::run("native_setters", &program, "plant");
    assert!(
        !is_same && report.contains("differs: SubmitInfo") && report.contains(" 1 differ"),
        "{report}"
    );
}
