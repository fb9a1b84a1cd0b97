//! A started test bed.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::desktop::Stack;
use crate::display::Servers;
use crate::driver::layer_folder;
use crate::names::substitute;
use crate::validation::Log;
use crate::{Bed, Driver, Screen};

/// Variables of the user's that would lead a program to another driver, layer or display.
const CLEARED: &[&str] = &[
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "WAYLAND_SOCKET",
    "VK_DRIVER_FILES",
    "VK_ADD_DRIVER_FILES",
    "VK_LOADER_DRIVERS_SELECT",
    "VK_LOADER_DRIVERS_DISABLE",
    "VK_INSTANCE_LAYERS",
    "VK_LOADER_LAYERS_ENABLE",
    "VK_LOADER_LAYERS_DISABLE",
];

/// A [`Bed`] whose display is running. Dropping it ends the display.
#[derive(Debug)]
pub struct Session {
    driver: Driver,
    stack: Option<Stack>,
    env: Vec<(OsString, OsString)>,
    screen: Screen,
    log: Option<Log>,
    _servers: Servers,
    // Last, as the others have files in it.
    folder: TempDir,
}

impl Session {
    pub(crate) fn start(bed: &Bed) -> Result<Self> {
        let (driver, display) = (substitute(bed.driver)?, substitute(bed.display)?);
        let stack = driver.stack()?;
        let folder = tempfile::Builder::new().prefix("vblank-").tempdir()?;
        let mut env: Vec<(OsString, OsString)> = vec![
            ("VK_ICD_FILENAMES".into(), driver.install()?.into()),
            // Mesa's implicit layer would sit between the program and every driver.
            ("NODEVICE_SELECT".into(), "1".into()),
            ("XDG_CACHE_HOME".into(), folder.path().into()),
        ];
        if driver.kernel_shim().is_some() {
            // With no GPU there are no buffers to share, so images go through shared memory.
            env.push(("MESA_VK_WSI_DEBUG".into(), "sw".into()));
        }
        let servers = Servers::start(display, folder.path())?;
        env.extend_from_slice(servers.env());
        let start_log = || Log::start(folder.path(), &layer_folder(stack.as_ref())?, &mut env);
        let log = bed.validation.then(start_log).transpose()?;
        env.extend_from_slice(&bed.env);
        let screen = Screen::new(display, servers.env().to_vec());
        Ok(Self { driver, stack, env, screen, log, _servers: servers, folder })
    }

    /// A command that sees this session's driver, layer and display, and no other.
    ///
    /// With [`Driver::Lavapipe26`] and [`Driver::Nvk`] it sees the desktop stack's `/usr`.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = match &self.stack {
            Some(stack) => stack.command(program, self.driver.kernel_shim()),
            None => Command::new(program),
        };
        for name in CLEARED {
            command.env_remove(name);
        }
        command.envs(self.env());
        command
    }

    /// The variables that [`Session::command`] sets. Of two with one name, the later counts.
    pub fn env(&self) -> impl Iterator<Item = (&OsStr, &OsStr)> {
        self.env.iter().map(|(name, value)| (name.as_os_str(), value.as_os_str()))
    }

    /// What the display shows.
    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    /// A scratch folder that goes with the session.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The validation layer's errors and warnings so far, from every program and instance.
    pub fn validation_messages(&self) -> String {
        self.log.as_ref().map(Log::messages).unwrap_or_default()
    }

    /// Checks that the validation layer watched, and had nothing to say.
    ///
    /// # Panics
    /// If the validation layer reported anything, or was never loaded.
    #[track_caller]
    pub fn assert_validation_silent(&self) {
        if let Err(error) = self.check_validation_silent() {
            panic!("{error}");
        }
    }

    /// [`Session::assert_validation_silent`], without the panic.
    ///
    /// # Errors
    /// Where that would panic.
    pub fn check_validation_silent(&self) -> Result<()> {
        let messages = self.validation_messages();
        ensure!(messages.is_empty(), "the validation layer reported:\n{messages}");
        self.check_layer_was_loaded()
    }

    pub(crate) fn check_layer_was_loaded(&self) -> Result<()> {
        ensure!(
            self.log.as_ref().is_some_and(Log::shows_layer),
            "the validation layer was never loaded, so its silence means nothing; \
             a test that creates no instance needs `validation(false)`"
        );
        Ok(())
    }
}
