//! Where things are.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The folder of the root manifest.
pub fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the test bed lies in the workspace")
}

/// Cargo's target folder.
pub fn target_folder() -> PathBuf {
    workspace_root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// A folder of the test bed's own, which `fill` makes on first use.
///
/// It is filled aside and then renamed, so that nobody sees half of one.
pub(crate) fn cached(name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let parent = target_folder().join("testbed");
    let folder = parent.join(name);
    if !folder.is_dir() {
        std::fs::create_dir_all(&parent)
            .with_context(|| format!("cannot create {}", parent.display()))?;
        let aside = tempfile::tempdir_in(&parent)?;
        let filled = aside.path().join(name);
        std::fs::create_dir(&filled)?;
        fill(&filled)?;
        // Losing a race with another process is as good as winning it.
        if let Err(cause) = std::fs::rename(&filled, &folder)
            && !folder.is_dir()
        {
            return Err(cause).context(format!("cannot create {}", folder.display()));
        }
    }
    Ok(folder)
}

pub(crate) fn find_program(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&file)).find(|p| p.is_file())
}
