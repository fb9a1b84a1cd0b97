//! Looking at a display, and acting on it.

use std::ffi::OsString;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::desktop::Stack;
use crate::process::{bytes_of, output_of};
use crate::{Display, Picture, Purpose, install};

const AS_PPM: [&str; 3] = ["-depth", "8", "ppm:-"];

/// A session's display.
#[derive(Clone, Debug)]
pub struct Screen {
    display: Display,
    env: Vec<(OsString, OsString)>,
}

impl Screen {
    pub(crate) fn new(display: Display, env: Vec<(OsString, OsString)>) -> Self {
        Self { display, env }
    }

    /// Takes a picture of the whole display.
    ///
    /// # Panics
    /// If there is no display, or the screenshot fails.
    #[track_caller]
    pub fn capture(&self) -> Picture {
        self.ppm().and_then(|ppm| Picture::from_ppm(&ppm)).expect("cannot take a screenshot")
    }

    /// Runs `xdotool`, and returns its output without the last line break.
    ///
    /// # Panics
    /// If the display is not X11, or `xdotool` fails.
    #[track_caller]
    pub fn xdotool(&self, arguments: &[&str]) -> String {
        assert!(matches!(self.display, Display::X11 | Display::X11Managed), "xdotool needs X11");
        let output = self.tool("xdotool").and_then(|mut tool| output_of(tool.args(arguments)));
        output.expect("xdotool failed").trim_end().to_owned()
    }

    fn ppm(&self) -> Result<Vec<u8>> {
        match self.display {
            Display::None => bail!("this test bed has no display"),
            Display::X11 | Display::X11Managed => {
                bytes_of(self.tool("import")?.args(["-silent", "-window", "root"]).args(AS_PPM))
            }
            Display::Kwin => bail!("KWin takes no screenshots without a GPU"),
            Display::Wayland | Display::Weston16 | Display::WestonHdr => {
                let folder = tempfile::tempdir()?;
                let mut shoot = match self.display {
                    Display::Wayland => Command::new("weston-screenshooter"),
                    _ => Stack::get()?.command("weston-screenshooter", None),
                };
                shoot.envs(self.env.iter().cloned());
                output_of(shoot.current_dir(&folder).env("XDG_PICTURES_DIR", folder.path()))?;
                let file = folder.path().read_dir()?.next().context("weston wrote no file")??;
                // Weston keeps a window's alpha in the picture, which a monitor would not.
                let flatten = ["-background", "black", "-alpha", "remove"];
                bytes_of(self.tool("convert")?.arg(file.path()).args(flatten).args(AS_PPM))
            }
        }
    }

    fn tool(&self, program: &str) -> Result<Command> {
        install(&[Purpose::Screen])?;
        let mut command = Command::new(program);
        command.envs(self.env.iter().cloned());
        Ok(command)
    }
}
