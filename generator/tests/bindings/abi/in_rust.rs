//! What rustc makes of each fact.

use std::collections::BTreeMap;
use std::fs;

use vblank_gen::Bindings;
use vblank_testbed::{cross_cargo, output_of};

use super::object::{Target, numbers, section};
use crate::rustc::rustc;

/// The compiler's time grows faster than the length of one initialiser.
const ROWS_PER_STATIC: usize = 50;
const MOST_PARAMETERS: usize = 24;

/// The value of each expression, by its number.
pub fn answers(
    bindings: &Bindings,
    expressions: &BTreeMap<u64, String>,
    target: Target,
) -> BTreeMap<u64, u64> {
    let mut module = String::from(
        "#[allow(dead_code, unused_unsafe, unused_parens)]\nmod facts {\n\
         use core::mem::{offset_of, transmute, zeroed};\nuse crate::vk;\n",
    );
    module.push_str(include_str!("digest.rs"));
    module.extend((0..=MOST_PARAMETERS).map(signature_function));
    let rows = expressions.iter().map(|(id, expression)| format!("{id}, ({expression}) as u64,\n"));
    for (index, rows) in Vec::from_iter(rows).chunks(ROWS_PER_STATIC).enumerate() {
        let (length, rows) = (rows.len() * 2, rows.concat());
        module.push_str(&format!(
            "#[unsafe(no_mangle)] #[unsafe(link_section = \"facts\")]\n\
             static FACTS_{index}: [u64; {length}] = unsafe {{ [{rows}] }};\n"
        ));
    }

    let folder = tempfile::tempdir().unwrap();
    let (root, object) = (folder.path().join("src/lib.rs"), folder.path().join("facts.o"));
    bindings.write(&folder).unwrap();
    fs::write(&root, fs::read_to_string(&root).unwrap() + &module + "}\n").unwrap();
    let mut compiler = match target {
        Target::X86_64 => {
            let mut rustc = rustc(&root);
            rustc.arg("--crate-type=lib");
            rustc
        }
        // A check build of `core` is enough, since statics need no machine code.
        Target::X86 => {
            let mut cargo = cross_cargo("rustc", "i686-unknown-linux-gnu").unwrap();
            cargo.args(["-Zbuild-std=core,alloc", "--profile=check", "--manifest-path"]);
            cargo.arg(folder.path().join("Cargo.toml")).arg("--").env("CARGO_INCREMENTAL", "0");
            cargo
        }
    };
    output_of(compiler.arg("-Ccodegen-units=1").arg(format!("--emit=obj={}", object.display())))
        .unwrap();
    let numbers = Vec::from_iter(numbers(&section(&object, "facts")));
    numbers.as_chunks().0.iter().map(|&[id, value]| (id, value)).collect()
}

/// A function that digests the sizes in any function type with this many parameters. Given one with
/// another number, it does not compile.
fn signature_function(count: usize) -> String {
    let params = String::from_iter((0..count).map(|index| format!("P{index}, ")));
    let sizes = String::from_iter((0..count).map(|index| format!("size_of::<P{index}>() as u8, ")));
    format!(
        "const fn signature_{count}<{params}R>(_: Option<unsafe extern \"system\" fn({params}) -> R>) -> u64 {{\
             digest(&[size_of::<R>() as u8, {sizes}])\
         }}\n"
    )
}
