//! Private display servers.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::process::{Running, poll, shown};
use crate::{Purpose, install};

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 1024;
const WAYLAND_SOCKET: &str = "wayland-test";

/// Nothing but windows on black, and no fading, so that a screenshot's pixels are exact.
const WESTON_SETTINGS: &str = "[shell]
background-color=0xff000000
panel-position=none
locking=false
animation=none
startup-animation=none
close-animation=none
";

/// A window system, 1280 by 1024 pixels and black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    /// No display.
    None,
    /// Xvfb, with no window manager.
    X11,
    /// Xvfb with openbox, which minimising and full screen need.
    X11Managed,
    /// Headless weston.
    Wayland,
}

#[derive(Debug, Default)]
pub(crate) struct Servers {
    /// The last to start comes first, and so ends first.
    running: Vec<Running>,
    env: Vec<(OsString, OsString)>,
}

impl Servers {
    pub fn start(display: Display, folder: &Path) -> Result<Self> {
        let mut servers = Self::default();
        match display {
            Display::None => {}
            Display::X11 => servers.xvfb(folder)?,
            Display::X11Managed => servers.xvfb(folder).and_then(|()| servers.openbox(folder))?,
            Display::Wayland => servers.weston(folder)?,
        }
        Ok(servers)
    }

    pub fn env(&self) -> &[(OsString, OsString)] {
        &self.env
    }

    fn xvfb(&mut self, folder: &Path) -> Result<()> {
        install(&[Purpose::X11])?;
        let path = folder.join("display-number");
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"]);
        command.arg(format!("{WIDTH}x{HEIGHT}x24")).stdout(fs::File::create(&path)?);
        let number = self.launch(&mut command, folder, || {
            Some(fs::read_to_string(&path).ok()?.strip_suffix('\n')?.to_owned())
        })?;
        self.env.push(("DISPLAY".into(), format!(":{number}").into()));
        Ok(())
    }

    fn openbox(&mut self, folder: &Path) -> Result<()> {
        install(&[Purpose::WindowManager])?;
        let mut command = Command::new("openbox");
        command.args(["--sm-disable", "--startup"]).arg("sh -c ': > \"$XDG_CONFIG_HOME/managed\"'");
        command.stdout(Stdio::null());
        self.launch(&mut command, folder, || folder.join("managed").exists().then_some(()))
    }

    fn weston(&mut self, folder: &Path) -> Result<()> {
        install(&[Purpose::Wayland])?;
        fs::write(folder.join("weston.ini"), WESTON_SETTINGS)?;
        self.env.push(("XDG_RUNTIME_DIR".into(), folder.into()));
        let mut command = Command::new("weston");
        command.args(["--backend=headless-backend.so", "--idle-time=0", "--use-pixman", "--debug"]);
        command.args([format!("--width={WIDTH}"), format!("--height={HEIGHT}")]);
        command.arg(format!("--socket={WAYLAND_SOCKET}")).stdout(Stdio::null());
        self.launch(&mut command, folder, || folder.join(WAYLAND_SOCKET).exists().then_some(()))?;
        self.env.push(("WAYLAND_DISPLAY".into(), WAYLAND_SOCKET.into()));
        Ok(())
    }

    /// Starts a server, away from the user's own settings, and waits until it is `ready`.
    fn launch<T>(
        &mut self,
        command: &mut Command,
        folder: &Path,
        ready: impl Fn() -> Option<T>,
    ) -> Result<T> {
        let log = folder.join(command.get_program()).with_extension("log");
        command.envs(self.env.iter().cloned()).env("XDG_CONFIG_HOME", folder);
        command.stdin(Stdio::null()).stderr(fs::File::create(&log)?);
        let mut server = Running::start(command)?;
        let answer = poll(Duration::from_secs(60), || match ready() {
            None => Ok(server.wait(Duration::ZERO)?.map(|_ended| None)),
            answer => Ok(Some(answer)),
        })?;
        self.running.insert(0, server);
        answer.flatten().with_context(|| {
            let printed = fs::read_to_string(log).unwrap_or_default();
            format!("`{}` did not start:\n{printed}", shown(command))
        })
    }
}
