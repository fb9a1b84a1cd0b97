//! The compiler without Cargo, which a crate with no dependencies does not need.

use std::path::Path;
use std::process::Command;

/// Compiles the crate whose root is `source`. A warning is an error.
pub fn rustc(source: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    command.arg(source).args(["--edition=2024", "--deny=warnings"]);
    command
}
