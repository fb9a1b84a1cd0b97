//! The simulator under another program.

mod manifest;
#[cfg(target_os = "linux")]
pub mod supervisor;

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

pub(crate) use self::manifest::Manifest;
use crate::channel::{self, EventReader, FOLDER_VARIABLE};
use crate::{Builder, Error, Profile, Report};

const LIBRARY: &str = "libvblank_sim.so";
const MANIFEST: &str = "vblank_sim_icd.json";

/// Variables that would add other drivers, or rule ours out.
const CLEARED: [&str; 3] =
    ["VK_ADD_DRIVER_FILES", "VK_LOADER_DRIVERS_SELECT", "VK_LOADER_DRIVERS_DISABLE"];

/// A simulator that is ready to be another program's only driver, beneath the loader and its layers.
///
/// It lives in a temporary folder, so keep it until the program has ended.
#[derive(Debug)]
pub struct Launch {
    folder: TempDir,
    profile: Profile,
}

impl Builder {
    /// Prepares to run programs on the simulator.
    ///
    /// `library` is the content of a shared library built with [`export_driver!`](crate::export_driver).
    /// It renders with the driver of the manifest `driver`, or else with the one that a program
    /// started from this process would use.
    ///
    /// # Errors
    /// If that driver cannot be loaded or has no device, or the temporary folder cannot be written.
    ///
    /// # Safety
    /// The driver is loaded to try it, which runs its code, so it must be a real Vulkan driver.
    pub unsafe fn launch(&self, library: &[u8], driver: Option<&Path>) -> Result<Launch, Error> {
        if library.is_empty() {
            return Err(Error::new(
                "this build has no driver library: that needs a dynamically linked Linux target",
            ));
        }
        // SAFETY: the caller's promise is the same.
        let renderer =
            driver.map_or_else(Manifest::of_system, |path| unsafe { Manifest::working(path) })?;
        if renderer.library.ends_with(LIBRARY) {
            return Err(Error::nested());
        }
        let parent = std::env::temp_dir();
        let parent = std::path::absolute(&parent).unwrap_or(parent);
        let folder = tempfile::Builder::new().prefix("vblank-sim-").tempdir_in(&parent);
        let folder = folder.map_err(Error::at("make a folder in", &parent))?;
        channel::write_settings(
            folder.path(),
            self,
            &folder.path().join(LIBRARY),
            &renderer.library,
        )?;
        let manifest = serde_json::json!({
            "file_format_version": "1.0.0",
            "ICD": { "library_path": format!("./{LIBRARY}"), "api_version": renderer.api_version },
        })
        .to_string();
        for (name, content) in [(LIBRARY, library), (MANIFEST, manifest.as_bytes())] {
            let path = folder.path().join(name);
            fs::write(&path, content).map_err(Error::at("write", &path))?;
        }
        Ok(Launch { folder, profile: self.profile.clone() })
    }
}

impl Launch {
    /// Sets a command's environment so that it, and its children, see only the simulator.
    pub fn apply<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let manifest = OsString::from(self.folder.path().join(MANIFEST));
        CLEARED.into_iter().fold(command, Command::env_remove).envs([
            ("VK_DRIVER_FILES", manifest.clone()),
            ("VK_ICD_FILENAMES", manifest),
            (FOLDER_VARIABLE, self.folder.path().into()),
        ])
    }

    /// Everything that has happened so far, in every process, even one that crashed.
    ///
    /// # Errors
    /// If what they wrote cannot be read.
    pub fn report(&self) -> Result<Report, Error> {
        let mut reader = EventReader::new(self.folder.path());
        let events = std::iter::from_fn(|| reader.next_event().transpose());
        Ok(Report::new(&self.profile, events.collect::<Result<_, _>>()?))
    }
}
