//! The same calls through both crates pass the same arguments and give the same results.
//!
//! This writes a caller for each wrapper of ash. `recorder/` has the rest of the program.

use std::fs;
use std::sync::LazyLock;

use syn::{FnArg, GenericArgument, ImplItem, Item, PathArguments, Safety, Signature, Type};
use vblank_testbed::workspace_root;

use crate::signatures::is_changed;
use crate::spelling::{self, Place};
use crate::{items, project, recorders};

/// The program, and how many wrappers it calls.
static PROGRAM: LazyLock<(String, usize)> = LazyLock::new(|| {
    let source = project::real_source();
    let mut callers = Vec::new();
    for (place, item) in items::all(&source) {
        let Item::Impl(block) = item else { continue };
        let owner = items::owner(&place, &block.self_ty);
        for item in block.items.iter().filter(|_| !owner.starts_with("vk::")) {
            if let ImplItem::Fn(it) = item
                && items::is_public(&it.vis)
                && it.sig.receiver().is_some()
                && matches!(it.sig.safety, Safety::Unsafe(_))
                && !is_changed(&format!("{owner}::{}()", it.sig.ident))
            {
                callers.push(caller(&place, &owner, &it.sig));
            }
        }
    }
    let registry = fs::read_to_string(workspace_root().join("vk.xml")).unwrap();
    let mut program = shared_modules(&["arguments", "record"]);
    for (side, of) in [("theirs", "real"), ("ours", "ash")] {
        let (imports, tables, callers) =
            (spelling::imports(false), included("tables"), callers.concat());
        program += &format!(
            "mod {side} {{ use ::{of} as ash; {imports} {tables}\n\
             pub const CALLERS: &[crate::Caller] = &[\n{callers}]; }}\n"
        );
    }
    program += &format!("mod recorders {{ {} }}\n", recorders::module(&source, &registry));
    (program + &included("compare"), callers.len())
});

fn path_of(file: &str) -> String {
    format!("{}/tests/ash/recorder/{file}.rs", env!("CARGO_MANIFEST_DIR"))
}

/// The start of a program that has these files of `recorder/` as modules.
pub fn shared_modules(files: &[&str]) -> String {
    let modules = files.iter().map(|file| format!("#[path = {:?}] mod {file};\n", path_of(file)));
    format!("#![allow(warnings)]\n{}", String::from_iter(modules))
}

pub fn included(file: &str) -> String {
    format!("include!({:?});", path_of(file))
}

fn caller(place: &Place, owner: &str, signature: &Signature) -> String {
    let receiver = match owner {
        "Entry" | "Instance" | "Device" => format!("{}()", owner.to_lowercase()),
        _ if owner.ends_with("Device") => format!("ash::{owner}::new(&instance(), &device())"),
        _ => format!("ash::{owner}::new(&entry(), &instance())"),
    };
    let (name, mut arguments) = (&signature.ident, String::new());
    for (index, input) in signature.inputs.iter().enumerate() {
        if let FnArg::Typed(it) = input {
            // Types for the generic parameters.
            let ty = match place.spell(&it.ty).trim() {
                "T" => "vk::Buffer".into(),
                "& mut [T ]" => "&mut [u64]".into(),
                ty if ty.contains("impl ") => "&mut vk::PipelinePropertiesIdentifierEXT".into(),
                ty => ty.to_owned(),
            };
            arguments += &format!("{{ let it: {ty} = {}; it }}, ", argument(&it.ty, index));
        }
    }
    let shown = if ["create_instance", "create_device"].iter().any(|it| name == it) {
        ".map(|it| it.handle())"
    } else {
        ""
    };
    format!(
        "(\"{owner}::{name}\", |each| unsafe {{ let this = {receiver}; \
         each(&|| format!(\"{{:?}}\", this.{name}({arguments}){shown})) }}),\n"
    )
}

/// An expression of the functions in `recorder/arguments.rs`.
pub fn argument(ty: &Type, index: usize) -> String {
    let maker = match ty {
        Type::Reference(reference) => match &*reference.elem {
            Type::Slice(slice) if matches!(&*slice.elem, Type::Reference(it) if matches!(*it.elem, Type::Slice(_))) => {
                "slices"
            }
            Type::Slice(_) => "slice",
            Type::Path(it) if it.path.segments.last().unwrap().ident == "CStr" => "text",
            _ => "reference",
        },
        Type::Ptr(_) => "reference_to_any",
        Type::Tuple(tuple) => {
            let each =
                tuple.elems.iter().zip(index..).map(|(ty, index)| argument(ty, index) + ", ");
            return format!("({})", String::from_iter(each));
        }
        Type::Path(it) => match &it.path.segments[0] {
            first if first.ident == "bool" => "flag",
            syn::PathSegment { ident, arguments: PathArguments::AngleBracketed(inner) }
                if ident == "Option" =>
            {
                let GenericArgument::Type(inner) = &inner.args[0] else { unreachable!() };
                return format!(
                    "match given() {{ true => Some({}), false => None }}",
                    argument(inner, index)
                );
            }
            _ => "number",
        },
        _ => "number",
    };
    format!("{maker}({index})")
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_every_wrapper_does_as_in_ash() {
    let (is_same, report) = project::run("calls", &PROGRAM.0, "compare");
    println!("{report}");
    assert!(is_same && PROGRAM.1 > 585 && report.contains(&format!("{} wrappers", PROGRAM.1)));
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_planted_differences_in_wrappers_are_each_found() {
    let (is_same, report) = project::run("calls", &PROGRAM.0, "plant");
    let differing =
        report.lines().filter_map(|line| line.strip_prefix("differs: ")?.split(' ').next());
    assert!(!is_same);
    assert_eq!(
        Vec::from_iter(differing),
        ["Device::cmd_dispatch", "Device::wait_for_fences"],
        "{report}"
    );
}
