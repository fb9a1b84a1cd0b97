//! The drivers, and the package that two of them and the validation layer come from.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use serde_json::json;

use crate::install::{install, update_package_lists};
use crate::needs::{LAVAPIPE, Purpose, system_manifest};
use crate::places::cached;
use crate::process::run;
use crate::validation;

const PACKAGE: &str = "chromium-common";
const SWIFTSHADER_MANIFEST: &str = "vk_swiftshader_icd.json";
const MOCK_MANIFEST: &str = "mock_icd.json";
const MOCK_LIBRARY: &str = "libVkICD_mock_icd.so";
const LAYER_LIBRARY: &str = "libVkLayer_khronos_validation.so";

/// A Vulkan driver that needs no GPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// Mesa's. It has four present modes on X11, and no maintenance1.
    Lavapipe,
    /// Google's. It has maintenance1 and headless surfaces.
    SwiftShader,
    /// Khronos' mock, which lists nearly every extension and draws nothing.
    Mock,
}

impl Driver {
    /// The file that `VK_ICD_FILENAMES` takes. The driver is installed if it is missing.
    ///
    /// # Panics
    /// If it cannot be installed.
    pub fn manifest(self) -> PathBuf {
        self.install().unwrap_or_else(|error| panic!("{error:#}"))
    }

    /// [`Driver::manifest`], without the panic.
    ///
    /// # Errors
    /// If the driver cannot be installed.
    pub fn install(self) -> Result<PathBuf> {
        install(&[Purpose::Loader])?;
        match self {
            Self::Lavapipe => {
                install(&[Purpose::Lavapipe])?;
                system_manifest(LAVAPIPE).context("lavapipe has no manifest")
            }
            Self::SwiftShader => Ok(chromium()?.join(SWIFTSHADER_MANIFEST)),
            Self::Mock => Ok(chromium()?.join(MOCK_MANIFEST)),
        }
    }
}

/// The folder that `VK_LAYER_PATH` takes. Debian's own layer is too old for our extensions.
pub(crate) fn layer_folder() -> Result<PathBuf> {
    Ok(chromium()?.join("layers"))
}

/// The three libraries link only to libc and libgcc, so none of the package's dependencies is needed.
fn chromium() -> Result<PathBuf> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    cached("chromium", |folder| unpack(folder).and_then(|()| write_manifests(folder))).with_context(
        || {
            format!(
                "SwiftShader, the mock driver and the validation layer come from Debian's package \
                 {PACKAGE}, which needs apt-get, dpkg and a Debian package source"
            )
        },
    )
}

fn unpack(folder: &Path) -> Result<()> {
    let scratch = tempfile::tempdir_in(folder)?;
    let scratch = scratch.path();
    let download =
        || run(Command::new("apt-get").args(["-qq", "download", PACKAGE]).current_dir(scratch));
    // The package changes weekly, so old lists name a file that is gone.
    download().or_else(|_| update_package_lists().and_then(|()| download()))?;
    let archive = fs::read_dir(scratch)?.next().context("nothing was downloaded")??.path();
    run(Command::new("dpkg").arg("-x").arg(archive).arg(scratch))?;
    for name in [SWIFTSHADER_MANIFEST, "libvk_swiftshader.so", MOCK_LIBRARY, LAYER_LIBRARY] {
        fs::rename(scratch.join("usr/lib/chromium").join(name), folder.join(name))
            .with_context(|| format!("the package has no {name}"))?;
    }
    Ok(())
}

fn write_manifests(folder: &Path) -> Result<()> {
    let mock = json!({
        "file_format_version": "1.0.0",
        "ICD": { "library_path": format!("./{MOCK_LIBRARY}"), "api_version": "1.4.0" },
    });
    let layer = json!({
        "file_format_version": "1.2.0",
        "layer": {
            "name": validation::LAYER,
            "type": "GLOBAL",
            "library_path": format!("../{LAYER_LIBRARY}"),
            "api_version": "1.4.0",
            "implementation_version": "1",
            "description": "Khronos validation layer",
        },
    });
    fs::write(folder.join(MOCK_MANIFEST), mock.to_string())?;
    fs::create_dir(folder.join("layers"))?;
    Ok(fs::write(folder.join("layers/validation.json"), layer.to_string())?)
}
