//! Selects what the sources of a package and of its dependencies name.
//!
//! This reads words and compiles nothing, so it sees every platform and feature at once, and selects
//! too much rather than too little.

mod files;
mod lexer;
mod mentions;
mod packages;
mod wanted;

use std::collections::HashSet;
use std::path::Path;

use self::lexer::{DocComments, Token};
use self::mentions::Mentions;
use self::packages::Package;
use crate::diagnostic::Diagnostic;
use crate::plan::names;
use crate::resolve::model::{Api, Provider};
use crate::{Error, Registry, Selection, output};

/// These define Vulkan instead of using it, so they name all of it.
const BINDINGS: [&str; 8] = [
    "ash",
    "erupt",
    "vblank-gen",
    "vblank-gen-core",
    "vblank-vk",
    "vk-sys",
    "vulkanalia",
    "vulkanalia-sys",
];

impl Selection {
    /// What the Rust sources of a package and of all its dependencies name, on every platform and
    /// under every feature: their extensions, and the newest core version that they use.
    /// [`Registry::why`] tells which file asked for what.
    ///
    /// `manifest` is the package's `Cargo.toml`. That of a workspace stands for all its members. This
    /// runs `cargo metadata`, which may download dependencies. It needs the feature `used-by`.
    ///
    /// # Errors
    /// If Cargo cannot resolve the package, or no source names anything of Vulkan.
    pub fn used_by(registry: &Registry, manifest: impl AsRef<Path>) -> Result<Self, Error> {
        let (api, manifest) = (&registry.api, manifest.as_ref());
        let mut tree = packages::tree(manifest)?;
        tree.retain(|package| !BINDINGS.contains(&package.name.as_str()));
        let mentions = read(api, &tree)?.ok_or_else(|| {
            let path = manifest.display();
            Diagnostic::new(format!("neither {path} nor its dependencies name anything of Vulkan"))
                .help("check the path, or name extensions with `--extension`")
        })?;

        let mut selection = Self::core();
        selection.inner.api_version = api.providers[0].version();
        for (id, mention) in wanted::providers(api, &mentions) {
            let (word, file, line) = (&mention.word, mention.file.display(), mention.line);
            selection.ask_for(&api[id], format!("`{word}` in {file}:{line}"));
        }
        let ash_users = tree.iter().flat_map(|user| {
            user.ash.iter().map(|ash| (format!("{} {}", user.name, user.version), ash.clone()))
        });
        selection.ash_users = Some(ash_users.collect());
        // Such as vulkano, which makes code for ash at build time, where it cannot be read.
        let generates = |package: &&Package| {
            !package.is_local && !package.ash.is_empty() && package.folder.join("vk.xml").is_file()
        };
        for Package { name, .. } in tree.iter().filter(generates) {
            for provider in &api.providers {
                selection.ask_for(provider, format!("the code that {name} makes from its vk.xml"));
            }
        }
        Ok(selection)
    }

    fn ask_for(&mut self, provider: &Provider, origin: String) {
        match provider.version() {
            Some(version) => self.inner.api_version = self.inner.api_version.max(Some(version)),
            None => self.inner.extensions.push(provider.name.clone()),
        }
        self.origins.entry(provider.name.clone()).or_insert(origin);
    }
}

/// The words of the user's own packages and of those that use Vulkan, if any does.
fn read(api: &Api, tree: &[Package]) -> Result<Option<Mentions>, Error> {
    let modules: Vec<_> = api.providers.iter().map(names::module).collect();
    let modules: HashSet<_> = modules.iter().map(|it| (it.0.as_deref(), it.1.as_str())).collect();
    let names_vulkan = |tokens: &[Token<'_>]| {
        let is_c_name = |word: &str| {
            word.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("vk"))
                && (api.item_ids.contains_key(word)
                    || api.providers.iter().any(|it| it.name == word))
        };
        let is_path = |parent: &str, child: &str| {
            [parent, child].contains(&"vk")
                || ["ash", "vblank_vk"].contains(&parent)
                || modules.contains(&(Some(parent), child))
        };
        tokens.iter().any(|token| is_c_name(token.text))
            || tokens.windows(3).any(|it| it[1].text == "::" && is_path(it[0].text, it[2].text))
    };

    let (mut mentions, mut found) = (Mentions::default(), false);
    for package in tree {
        let docs = if package.is_local { DocComments::Read } else { DocComments::Skip };
        let sources = files::sources(package)?;
        // Some dependencies have hundreds of megabytes of source, which a search passes quickly.
        let uses_vulkan = sources.iter().any(|(_, text)| {
            (package.is_local || may_name_vulkan(text)) && names_vulkan(&lexer::tokens(text, docs))
        });
        found |= uses_vulkan;
        if uses_vulkan || package.is_local {
            for (path, text) in &sources {
                mentions.add_source(path, &lexer::tokens(text, docs));
            }
            let manifest = package.folder.join("Cargo.toml");
            let text = std::fs::read_to_string(&manifest).unwrap_or_default();
            if !output::is_generated(&text) {
                mentions.add_manifest(&manifest, &text);
            }
        }
    }
    Ok(found.then_some(mentions))
}

fn may_name_vulkan(text: &str) -> bool {
    let starts_word = |at: usize| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    ["vk::", "::vk", "VK_", "ash::", "khr::", "ext::"].iter().any(|hint| {
        text.contains(hint)
            && (hint.starts_with(':') || text.match_indices(hint).any(|(at, _)| starts_word(at)))
    })
}
