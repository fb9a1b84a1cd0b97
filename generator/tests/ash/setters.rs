//! The same setters through both crates give the same struct, and the other helpers the same results.

use syn::{FnArg, ImplItem, Item, ReturnType, Safety};

use crate::calls::{argument, included, shared_modules};
use crate::signatures::is_changed;
use crate::{items, project, spelling};

/// For each struct, a function that applies its setters one after another and prints each state.
/// Both crates' structs print as ash's, since the registry has renamed many.
fn steps(source: &syn::File) -> Vec<String> {
    let mut structs = Vec::new();
    for (place, item) in items::all(source) {
        let Item::Impl(block) = item else { continue };
        let (owner, mut steps) = (items::owner(&place, &block.self_ty), String::new());
        for (index, item) in block.items.iter().enumerate() {
            let ImplItem::Fn(syn::ImplItemFn { sig, .. }) = item else { continue };
            let (name, ReturnType::Type(_, returned)) = (&sig.ident, &sig.output) else { continue };
            let is_plain = matches!(sig.safety, Safety::Default) && sig.generics.params.is_empty();
            if !is_plain || sig.constness.is_some() || is_changed(&format!("{owner}::{name}()")) {
                continue;
            }
            let step = match Vec::from_iter(&sig.inputs)[..] {
                [FnArg::Receiver(_), FnArg::Typed(value)] => {
                    let unwrap =
                        if place.spell(returned).contains("Result") { ".unwrap()" } else { "" };
                    format!(
                        "it = it.{name}({}){unwrap}; show(&as_real::<_, real::{owner}>(&it))",
                        argument(&value.ty, 1 + index % 7)
                    )
                }
                [FnArg::Receiver(_)] => format!("show(&it.{name}())"),
                _ => continue,
            };
            steps += &format!("{step}; ");
        }
        let is_struct = owner.starts_with("vk::") && !owner.starts_with("vk::native");
        let is_compared =
            !["vk::Result", "vk::Packed24_8"].contains(&&*owner) && !is_changed(&owner);
        if is_struct && is_compared && block.trait_.is_none() && !steps.is_empty() {
            let start = format!(
                "let mut it = ash::{owner}::default(); show(&as_real::<_, real::{owner}>(&it));"
            );
            structs.push(format!("({owner:?}, |show| unsafe {{ {start} {steps} }}),\n"));
        }
    }
    structs
}

fn program() -> (String, usize) {
    let (steps, mut program) = (steps(&project::real_source()), shared_modules(&["arguments"]));
    for (side, of) in [("theirs", "real"), ("ours", "ash")] {
        let (imports, helpers, steps) =
            (spelling::imports(true), included("helpers"), steps.concat());
        program += &format!(
            "mod {side} {{ use ::{of} as ash; use crate::arguments::*; {imports}\n\
             pub mod helpers {{ use ::{of} as ash; {helpers} }}\n\
             pub const STRUCTS: &[crate::Steps] = &[\n{steps}]; }}\n"
        );
    }
    (program + &included("compare_structs"), steps.len())
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_every_setter_and_helper_does_as_in_ash() {
    let (program, count) = program();
    let run = |mode| project::run("setters", &program, mode);
    let (is_same, report) = run("compare");
    println!("{report}");
    assert!(is_same && count > 1000 && report.contains(&format!("{count} structs")));

    let (is_same, report) = run("plant");
    assert!(
        !is_same && report.contains("differs: vk::Extent2D") && report.contains(" 1 differ"),
        "{report}"
    );
    let (survived, report) = run("missing");
    assert!(!survived && report.contains("Unable to load vkCmdEndRenderPass"), "{report}");
}
