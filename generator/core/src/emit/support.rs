//! The code that is the same for every registry, which is copied out as it is.

use super::{Files, Support, Switches};

macro_rules! sources {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../support/", $name)))),*]
    };
}

const LOADER_GATE: &str = "#[cfg(feature = \"loaded\")]\n";
const LINKED: &str = "#[cfg(feature = \"linked\")]\nmod linked;\n";

pub fn native(switches: Switches) -> Support {
    Support {
        files: files(switches),
        root: include_str!("../../support/root.rs"),
        vk_exports: include_str!("../../support/vk.rs"),
    }
}

fn files(switches: Switches) -> Files {
    let sources = sources![
        "mod.rs",
        "aligned.rs",
        "call.rs",
        "chain.rs",
        "device.rs",
        "enabled.rs",
        "entry.rs",
        "enumerate.rs",
        "error.rs",
        "fields.rs",
        "flag_extras.rs",
        "flags.rs",
        "handle.rs",
        "instance.rs",
        "library.rs",
        "linked.rs",
        "links.rs",
        "load.rs",
        "names.rs",
        "owners.rs",
        "prelude.rs",
        "setters.rs",
        "shorthands.rs",
        "spirv.rs",
        "status.rs",
        "structs.rs",
        "tables.rs",
        "version.rs"
    ];
    let adapt = |text: &str| match switches {
        Switches::Features => text.to_owned(),
        Switches::Fixed { loader: true } => text.replace(LINKED, "").replace(LOADER_GATE, ""),
        Switches::Fixed { loader: false } => {
            text.replace(LINKED, "").replace(&format!("{LOADER_GATE}mod library;\n"), "")
        }
    };
    let is_wanted = |name: &str| match name {
        "library.rs" => switches != Switches::Fixed { loader: false },
        // Linking is only for those who ask, and without Cargo features nobody can.
        "linked.rs" => switches == Switches::Features,
        _ => true,
    };
    sources
        .into_iter()
        .filter(|(name, _)| is_wanted(name))
        .map(|(name, text)| (format!("support/{name}"), adapt(&text.replace("\r\n", "\n"))))
        .collect()
}
