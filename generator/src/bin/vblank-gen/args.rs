//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use vblank_gen::{ApiVersion, Error, Registry, Selection};

const EXAMPLES: &str = "\
Examples:
  vblank-gen generate --out my-vk --crate my-vk
      A crate with core Vulkan and the window-system extensions
  vblank-gen generate --out src/vulkan --no-features --api-version 1.1 --extension khr_swapchain
      A module with just Vulkan 1.1 and swapchains
  vblank-gen generate --out my-vk --crate my-vk --used-by Cargo.toml
      A crate with what this package and its dependencies use
  vblank-gen generate --out vendor/ash --crate ash --compat ash --used-by Cargo.toml
      The same with the API of ash 0.38, to replace it in the whole dependency tree";

/// Turns the Vulkan registry (vk.xml) into exactly the Rust bindings a program needs
#[derive(Parser)]
#[command(name = "vblank-gen", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write bindings to a folder
    #[command(after_help = EXAMPLES)]
    Generate(Generate),
    /// Report what changed between two registries, and what would break Rust code
    Diff(Diff),
    /// Print the chain that pulls an item into the selection
    Why {
        /// A type, command, value or extension; any letter case, with or without VK_
        name: String,
        #[command(flatten)]
        registry: RegistryArg,
        #[command(flatten)]
        selection: SelectionArgs,
    },
    /// Show the extensions, with their type, status and dependencies
    List(RegistryArg),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub registry: RegistryArg,
    /// The folder to write; your own files in it are left alone
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Write nothing, and exit with 1 if DIR is out of date
    #[arg(long)]
    pub check: bool,
    /// Make DIR a complete crate of this name instead of a module tree
    #[arg(long = "crate", value_name = "NAME")]
    crate_name: Option<String>,
    /// Give the crate another crate's API, to replace it with [patch.crates-io]
    #[arg(long, value_name = "CRATE", conflicts_with = "no_features")]
    pub compat: Option<Compat>,
    /// Make the crate its own workspace, to build it inside the folder of another
    #[arg(long, requires = "crate_name")]
    pub own_workspace: bool,
    /// Compile all that is selected, without Cargo features
    #[arg(long)]
    pub no_features: bool,
    /// Leave out `Entry::load`, so that the output needs no dependency
    #[arg(long, requires = "no_features")]
    pub no_loader: bool,
    #[command(flatten)]
    pub selection: SelectionArgs,
}

impl Generate {
    /// The name of the output, if it is a crate.
    pub fn crate_name(&self) -> Option<&str> {
        self.crate_name.as_deref().or(self.compat.map(|Compat::Ash| "ash"))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Compat {
    Ash,
}

#[derive(Args)]
pub struct Diff {
    /// The registry to compare from
    pub old: PathBuf,
    /// The registry to compare to
    pub new: PathBuf,
    /// Print one JSON object instead of Markdown
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub selection: SelectionArgs,
}

#[derive(Args)]
pub struct RegistryArg {
    /// The registry [default: ./vk.xml, else the Vulkan SDK's, else the system's]
    #[arg(long, value_name = "FILE")]
    registry: Option<PathBuf>,
}

impl RegistryArg {
    pub fn open(&self) -> Result<Registry, Error> {
        self.registry.as_ref().map_or_else(Registry::find, Registry::open)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Selection (by default, the presentation preset)")]
pub struct SelectionArgs {
    /// The core version to stop at [default: the registry's newest]
    #[arg(long, value_name = "1.N", value_parser = version)]
    api_version: Option<ApiVersion>,
    /// An extension, with all it depends on; any letter case, with or without VK_
    #[arg(long = "extension", value_name = "NAME", value_delimiter = ',')]
    extensions: Vec<String>,
    /// What the sources of this package and of its dependencies name
    #[arg(long, value_name = "Cargo.toml")]
    pub used_by: Option<PathBuf>,
    /// The whole API
    #[arg(long, conflicts_with_all = ["extensions", "used_by"])]
    all: bool,
}

impl SelectionArgs {
    pub fn selection(&self, registry: &Registry) -> Result<Selection, Error> {
        let base = match &self.used_by {
            Some(manifest) => Selection::used_by(registry, manifest)?,
            None if self.all => Selection::all(),
            None if self.extensions.is_empty() => Selection::presentation(),
            None => Selection::core(),
        };
        let selection = base.extensions(&self.extensions);
        Ok(self.api_version.into_iter().fold(selection, Selection::api_version))
    }
}

fn version(text: &str) -> Result<ApiVersion, &'static str> {
    text.parse().map_err(|_| "expected a version such as 1.3")
}
