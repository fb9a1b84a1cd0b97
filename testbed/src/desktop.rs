//! The desktop stack: today's Mesa, compositors and validation layer, unpacked beside the system.
//!
//! A program enters it through a mount namespace of its own, in which the stack's `/usr` hides the
//! system's. All other paths, and so sockets and the workspace, stay as they are.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::output_of;
use crate::suite::unpacked;

#[rustfmt::skip]
const PACKAGES: &[&str] = &[
    "base-files", "bash", "coreutils", "dash",
    "libvulkan1", "mesa-vulkan-drivers", "mesa-drm-shim", "vulkan-tools", "vulkan-validationlayers",
    "dbus-daemon", "kwin-wayland", "weston", "libegl-mesa0", "libgles2",
    // What winit loads, and what `Screen` runs.
    "libx11-xcb1", "libxcursor1", "libxi6", "libxkbcommon-x11-0", "imagemagick", "xdotool",
];

/// A file in the stack's `/usr` alone, by which a program knows that it is inside.
const MARKER: &str = "vblank-desktop-stack";

/// Takes the stack's `/usr`, libraries to preload, and a command. Toolchains and checkouts may lie
/// in `/usr/local` and `/usr/src`, so those stay the system's.
const ENTER: &str = r#"set -e
for kept in local src; do [ ! -d "/usr/$kept" ] || mount --rbind "/usr/$kept" "$1/$kept"; done
mount --rbind "$1" /usr
[ -z "$2" ] || export LD_PRELOAD="$2 ${LD_PRELOAD:-}"
shift 2
exec "$@""#;

/// Debian's `sid`, unpacked.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    usr: PathBuf,
    /// The options with which `unshare` may mount here, or none if this program is inside already.
    unshare: Option<&'static [&'static str]>,
}

impl Stack {
    /// Unpacks the stack if it is missing.
    pub fn get() -> Result<Self> {
        if Path::new("/usr").join(MARKER).exists() {
            return Ok(Self { usr: "/usr".into(), unshare: None });
        }
        let unshare = Some(unshare_options()?);
        let root = unpacked("sid", "sid", |suite, root| {
            suite.unpack_with_dependencies(PACKAGES, root)?;
            finish(&root.join("usr"))
        })?;
        Ok(Self { usr: root.join("usr"), unshare })
    }

    /// The stack's `/usr`, by a path that holds both inside and outside.
    pub fn usr(&self) -> &Path {
        &self.usr
    }

    /// A command that runs inside the stack, with one of its libraries preloaded.
    pub fn command(&self, program: impl AsRef<OsStr>, preload: Option<&str>) -> Command {
        let Some(options) = self.unshare else {
            let mut command = Command::new(program);
            command.envs(preload.map(|library| ("LD_PRELOAD", library)));
            return command;
        };
        let mut command = Command::new("unshare");
        command.args(options).args(["sh", "-c", ENTER, "desktop-stack"]);
        command.arg(&self.usr).arg(preload.unwrap_or_default()).arg(program);
        command
    }
}

/// The `/usr` of Mesa 25, as built for Debian 12. Its lavapipe runs on the system's libraries.
pub(crate) fn mesa_25() -> Result<PathBuf> {
    let root = unpacked("mesa-25", "bookworm-backports", |suite, root| {
        suite.unpack_alone(&["mesa-vulkan-drivers"], root)?;
        // The package's own manifest would find the system's library.
        let library = format!("lib/{}-linux-gnu/libvulkan_lvp.so", std::env::consts::ARCH);
        crate::driver::write_manifest(&root.join("usr/lavapipe.json"), &library)
    })?;
    Ok(root.join("usr"))
}

/// Does what the packages' install scripts would have.
fn finish(usr: &Path) -> Result<()> {
    for kept in ["local", "src"] {
        fs::create_dir_all(usr.join(kept))?;
    }
    for entry in fs::read_dir(usr.join("bin"))? {
        // ImageMagick's programs are named like `import-im7.q16`.
        let name = entry?.file_name().to_string_lossy().into_owned();
        if let Some((tool @ ("import" | "convert"), _)) = name.split_once("-im") {
            fs::copy(usr.join("bin").join(&name), usr.join("bin").join(tool))?;
        }
    }
    Ok(fs::write(usr.join(MARKER), "")?)
}

fn unshare_options() -> Result<&'static [&'static str]> {
    let ways: [&[&str]; 2] = [&["--mount"], &["--mount", "--map-root-user"]];
    let works = |way: &&[&str]| output_of(Command::new("unshare").args(*way).arg("true")).is_ok();
    ways.into_iter().find(works).context(
        "the desktop stack runs in a mount namespace, and `unshare` cannot make one here; that \
         needs root (in a container, with CAP_SYS_ADMIN) or unprivileged user namespaces",
    )
}
