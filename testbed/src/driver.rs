//! The drivers, and the package that two of them and the validation layer come from.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use serde_json::json;

use crate::desktop::{self, Stack};
use crate::install::{install, update_package_lists};
use crate::needs::{LAVAPIPE, Purpose, manifest_under};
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
    /// Mesa 25's lavapipe, of the desktop stack. It adds maintenance1 and headless surfaces.
    Lavapipe25,
    /// Today's lavapipe, of the desktop stack. It adds HDR.
    Lavapipe26,
    /// Today's NVK, of the desktop stack, on a kernel driver that does nothing. It has present wait
    /// and present timing. Nothing is drawn, and GPU work takes no time.
    Nvk,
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
                manifest_under("/usr".as_ref(), LAVAPIPE).context("lavapipe has no manifest")
            }
            Self::SwiftShader => Ok(chromium()?.join(SWIFTSHADER_MANIFEST)),
            Self::Mock => Ok(chromium()?.join(MOCK_MANIFEST)),
            Self::Lavapipe25 => {
                // It links to the same libraries as the system's.
                install(&[Purpose::Lavapipe])?;
                Ok(desktop::mesa_25()?.join("lavapipe.json"))
            }
            Self::Lavapipe26 => stack_manifest(LAVAPIPE),
            Self::Nvk => stack_manifest("nouveau_icd"),
        }
    }

    /// The stack in which programs must run to load this driver, unless that is the system.
    pub(crate) fn stack(self) -> Result<Option<Stack>> {
        matches!(self, Self::Lavapipe26 | Self::Nvk).then(Stack::get).transpose()
    }

    /// The library that stands in for this driver's kernel.
    pub(crate) fn kernel_shim(self) -> Option<&'static str> {
        (self == Self::Nvk).then_some("libnouveau_noop_drm_shim.so")
    }
}

fn stack_manifest(stem: &str) -> Result<PathBuf> {
    manifest_under(Stack::get()?.usr(), stem)
        .with_context(|| format!("the desktop stack has no {stem}.json"))
}

/// The folder that `VK_LAYER_PATH` takes. Debian 12's own layer is too old for our extensions.
pub(crate) fn layer_folder(stack: Option<&Stack>) -> Result<PathBuf> {
    match stack {
        Some(stack) => Ok(stack.usr().join("share/vulkan/explicit_layer.d")),
        None => Ok(chromium()?.join("layers")),
    }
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

/// Writes a driver's manifest. `library` is relative to its folder.
pub(crate) fn write_manifest(path: &Path, library: &str) -> Result<()> {
    let manifest = json!({
        "file_format_version": "1.0.0",
        "ICD": { "library_path": format!("./{library}"), "api_version": "1.4.0" },
    });
    Ok(fs::write(path, manifest.to_string())?)
}

fn write_manifests(folder: &Path) -> Result<()> {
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
    write_manifest(&folder.join(MOCK_MANIFEST), MOCK_LIBRARY)?;
    fs::create_dir(folder.join("layers"))?;
    Ok(fs::write(folder.join("layers/validation.json"), layer.to_string())?)
}
