//! Private display servers.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::desktop::Stack;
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

/// BT.2020 and the PQ curve, which Weston's colour manager converts to.
const WESTON_HDR_SETTINGS: &str = "[core]
color-management=true
[output]
name=headless
eotf-mode=st2084
colorimetry-mode=bt2020rgb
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
    /// Today's Weston, of the desktop stack. Its FIFO crawls where the raw clock has drifted.
    Weston16,
    /// The same with an HDR output, on which lavapipe 26 offers HDR10 and scRGB.
    WestonHdr,
    /// Today's KWin, of the desktop stack: a true 60 Hz grid, and no screenshots.
    Kwin,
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
            Display::Wayland => {
                install(&[Purpose::Wayland])?;
                let mut weston = Command::new("weston");
                servers.weston(
                    weston.args(["--backend=headless-backend.so", "--use-pixman"]),
                    "",
                    folder,
                )?;
            }
            Display::Weston16 => {
                let mut weston = Stack::get()?.command("weston", None);
                servers.weston(
                    weston.args(["--backend=headless", "--renderer=pixman"]),
                    "",
                    folder,
                )?;
            }
            Display::WestonHdr => {
                let mut weston = Stack::get()?.command("weston", None);
                weston
                    .args(["--backend=headless", "--renderer=gl"])
                    .env("LIBGL_ALWAYS_SOFTWARE", "1");
                servers.weston(&mut weston, WESTON_HDR_SETTINGS, folder)?;
            }
            Display::Kwin => servers.kwin(&Stack::get()?, folder)?,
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

    fn weston(&mut self, command: &mut Command, settings: &str, folder: &Path) -> Result<()> {
        fs::write(folder.join("weston.ini"), [WESTON_SETTINGS, settings].concat())?;
        self.compositor(command.args(["--idle-time=0", "--debug"]), folder)
    }

    /// KWin needs a session bus and a system bus. One of its own serves as both.
    fn kwin(&mut self, stack: &Stack, folder: &Path) -> Result<()> {
        let socket = folder.join("bus");
        let address = format!("unix:path={}", socket.display());
        let mut bus = stack.command("dbus-daemon", None);
        bus.args(["--session", "--nofork", "--address", &address]).stdout(Stdio::null());
        self.launch(&mut bus, folder, || socket.exists().then_some(()))?;

        let mut kwin = stack.command("kwin_wayland", None);
        kwin.args(["--virtual", "--no-lockscreen", "--no-global-shortcuts"]);
        kwin.env("DBUS_SESSION_BUS_ADDRESS", &address).env("DBUS_SYSTEM_BUS_ADDRESS", &address);
        self.compositor(kwin.env("KWIN_COMPOSE", "Q").env("HOME", folder), folder)
    }

    fn compositor(&mut self, command: &mut Command, folder: &Path) -> Result<()> {
        self.env.push(("XDG_RUNTIME_DIR".into(), folder.into()));
        command.args([format!("--width={WIDTH}"), format!("--height={HEIGHT}")]);
        command.arg(format!("--socket={WAYLAND_SOCKET}")).stdout(Stdio::null());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        self.launch(command, folder, || folder.join(WAYLAND_SOCKET).exists().then_some(()))?;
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
        let log = folder.join(format!("server-{}.log", self.running.len()));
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
