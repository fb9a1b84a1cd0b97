//! The system packages that the test bed needs, and how to tell that each is there.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::places::find_program;
use crate::process::output_of;

/// Something that system packages are needed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The Vulkan loader.
    Loader,
    /// Mesa's software driver.
    Lavapipe,
    /// A virtual X server, and what winit loads to talk to it.
    X11,
    /// A window manager for that server.
    WindowManager,
    /// A headless compositor.
    Wayland,
    /// Taking screenshots and sending input.
    Screen,
    /// Compiling C against the Vulkan headers.
    C,
    /// Compiling C++, which vk-mem has.
    Cpp,
    /// Running Khronos' own header generator.
    Python,
    /// `vkcube` and `vulkaninfo`.
    VulkanTools,
    /// A memory checker.
    Valgrind,
    /// Debian's Rust, which can build `std` for any target.
    CrossCompiler,
    /// Linking and running Windows programs.
    Wine,
    /// Other people's Vulkan programs, and layers.
    Clients,
}

impl Purpose {
    /// All that the workspace's tests need.
    pub fn of_tests() -> Vec<Self> {
        NEEDS
            .iter()
            .map(|need| need.0)
            .filter(|purpose| !matches!(purpose, Self::Wine | Self::Clients | Self::Cpp))
            .collect()
    }
}

pub(crate) enum Probe {
    Program(&'static str),
    Library(&'static str),
    File(&'static str),
    DriverManifest(&'static str),
    PythonModule(&'static str),
}

/// What it is for, its Debian package, and the sign that it is installed.
pub(crate) struct Need(pub Purpose, pub &'static str, pub Probe);

pub(crate) const LAVAPIPE: &str = "lvp_icd";

#[rustfmt::skip]
pub(crate) const NEEDS: &[Need] = {
    use {Probe::*, Purpose::*};
    &[
        Need(Loader, "libvulkan1", Library("libvulkan.so.1")),
        Need(Lavapipe, "mesa-vulkan-drivers", DriverManifest(LAVAPIPE)),
        Need(X11, "xvfb", Program("Xvfb")),
        Need(X11, "libx11-xcb1", Library("libX11-xcb.so.1")),
        Need(X11, "libxcursor1", Library("libXcursor.so.1")),
        Need(X11, "libxi6", Library("libXi.so.6")),
        Need(X11, "libxkbcommon-x11-0", Library("libxkbcommon-x11.so.0")),
        Need(WindowManager, "openbox", Program("openbox")),
        Need(Wayland, "weston", Program("weston")),
        Need(Screen, "imagemagick", Program("import")),
        Need(Screen, "xdotool", Program("xdotool")),
        Need(C, "gcc", Program("gcc")),
        Need(C, "libc6-dev", File("/usr/include/stdio.h")),
        Need(C, "libvulkan-dev", File("/usr/include/vulkan/vk_platform.h")),
        Need(C, "libxcb1-dev", File("/usr/include/xcb/xcb.h")),
        Need(Cpp, "g++", Program("g++")),
        Need(Python, "python3-pip", PythonModule("pip")),
        Need(VulkanTools, "vulkan-tools", Program("vkcube")),
        Need(Valgrind, "valgrind", Program("valgrind")),
        Need(CrossCompiler, "rustc-web", File("/usr/share/doc/rustc-web")),
        Need(CrossCompiler, "cargo-web", File("/usr/share/doc/cargo-web")),
        Need(CrossCompiler, "rust-web-src", File("/usr/lib/rustlib/src/rust/library/std")),
        Need(Wine, "gcc-mingw-w64-x86-64-win32", Program("x86_64-w64-mingw32-gcc")),
        Need(Wine, "libxinerama1", Library("libXinerama.so.1")),
        Need(Wine, "x11-xserver-utils", Program("xrandr")),
        Need(Wine, "wine", Program("wine")),
        Need(Wine, "wine64", File("/usr/lib/wine/wine64")),
        Need(Clients, "mesa-utils", Program("glxgears")),
        Need(Clients, "libgl1-mesa-dri", Library("dri/zink_dri.so")),
        Need(Clients, "glmark2-x11", Program("glmark2")),
        Need(Clients, "qml-qt6", File("/usr/lib/qt6/bin/qml")),
        Need(Clients, "qml6-module-qtquick", File("/usr/share/doc/qml6-module-qtquick")),
        Need(Clients, "qml6-module-qtquick-window", File("/usr/share/doc/qml6-module-qtquick-window")),
        Need(Clients, "qml6-module-qtqml-workerscript", File("/usr/share/doc/qml6-module-qtqml-workerscript")),
        Need(Clients, "qt6-qpa-plugins", File("/usr/share/doc/qt6-qpa-plugins")),
        Need(Clients, "vkd3d-demos", Program("vkd3d-gears")),
        Need(Clients, "mangohud", Program("mangohud")),
        Need(Clients, "vkbasalt", File("/usr/share/doc/vkbasalt")),
        Need(Clients, "libglfw3-dev", File("/usr/include/GLFW/glfw3.h")),
        Need(Clients, "mpv", Program("mpv")),
    ]
};

impl Probe {
    pub(crate) fn is_met(&self) -> bool {
        match *self {
            Self::Program(name) => find_program(name).is_some(),
            Self::Library(name) => {
                let multiarch = format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH);
                [&multiarch, "/usr/lib64", "/usr/lib"]
                    .iter()
                    .any(|folder| Path::new(folder).join(name).exists())
            }
            Self::File(path) => Path::new(path).exists(),
            Self::DriverManifest(stem) => manifest_under("/usr".as_ref(), stem).is_some(),
            Self::PythonModule(name) => {
                output_of(Command::new("python3").args(["-c", &format!("import {name}")])).is_ok()
            }
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        let (Self::Program(name)
        | Self::Library(name)
        | Self::File(name)
        | Self::DriverManifest(name)
        | Self::PythonModule(name)) = self;
        name
    }
}

pub(crate) fn manifest_under(usr: &Path, stem: &str) -> Option<PathBuf> {
    [format!("{stem}.{}.json", std::env::consts::ARCH), format!("{stem}.json")]
        .into_iter()
        .map(|name| usr.join("share/vulkan/icd.d").join(name))
        .find(|path| path.is_file())
}
