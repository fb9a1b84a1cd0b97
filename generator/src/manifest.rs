//! The Cargo features, and what makes a module tree a crate of its own.

use crate::emit::{Files, Switches};
use crate::plan::model::{Feature, Plan};

const LINE_WIDTH: usize = 100;

/// The lines of a `[features]` table.
pub fn features(plan: &Plan) -> String {
    let named = |wanted: fn(&Feature) -> bool| {
        plan.features
            .iter()
            .filter(move |feature| wanted(feature))
            .map(|feature| feature.name.as_str())
    };
    let mut text =
        line("default", ["debug", "loaded"].into_iter().chain(named(|feature| feature.is_default)));
    text.push_str("# `Debug` for structs.\ndebug = []\n# `Entry::load`, which finds the Vulkan loader at run time.\nloaded = [\"dep:libloading\"]\n");
    text.push_str(
        "# `Entry::linked`, which links to the Vulkan loader at build time.\nlinked = []\n",
    );
    text.push_str("# The provisional extensions, which a later registry may change or drop.\n");
    text.push_str(&line("provisional", named(|feature| feature.is_provisional)));
    text.extend(
        plan.features
            .iter()
            .map(|feature| line(&feature.name, feature.needs.iter().map(String::as_str))),
    );
    text
}

fn line<'a>(name: &str, needs: impl Iterator<Item = &'a str>) -> String {
    let needs: Vec<_> = needs.map(|need| format!("\"{need}\"")).collect();
    let line = format!("{name} = [{}]\n", needs.join(", "));
    if line.len() <= LINE_WIDTH {
        line
    } else {
        format!("{name} = [\n    {},\n]\n", needs.join(",\n    "))
    }
}

/// Makes the tree a crate.
pub fn into_crate(name: &str, plan: &Plan, switches: Switches, tree: Files) -> Files {
    let mut files = under_src(tree, "//! Vulkan bindings.\n\n#![no_std]\n\n");
    let (libloading, features) = match switches {
        Switches::Features => (
            "libloading = { version = \"0.9\", optional = true }\n",
            format!("\n[features]\n{}", features(plan)),
        ),
        Switches::Fixed { loader: true } => ("libloading = \"0.9\"\n", String::new()),
        Switches::Fixed { loader: false } => ("", String::new()),
    };
    let (release, rust) = (plan.release, env!("CARGO_PKG_RUST_VERSION"));
    let manifest = format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0+{release}\"\nedition = \"2024\"\nrust-version = \"{rust}\"\n\
         description = \"Vulkan bindings\"\n\n[dependencies]\n{libloading}{features}"
    );
    files.insert("Cargo.toml".into(), manifest);
    files
}

/// Moves the tree under `src/`, with `head` before its root.
pub fn under_src(tree: Files, head: &str) -> Files {
    // The tree names its root as `super`, which a crate's root is too.
    let place = |(path, text): (String, String)| match path.as_str() {
        "mod.rs" => ("src/lib.rs".to_owned(), format!("{head}{text}")),
        _ => (format!("src/{path}"), text),
    };
    tree.into_iter().map(place).collect()
}
