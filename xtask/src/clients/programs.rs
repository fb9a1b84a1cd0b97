//! Other people's programs, as Debian packages them.

use vblank_testbed::Display;

/// A program, and how to make it draw with Vulkan.
pub struct Client {
    pub name: &'static str,
    pub display: Display,
    pub env: &'static [(&'static str, &'static str)],
    /// Words apart by spaces. `{folder}` is that of [`QML_SCENE`] and the GLFW loop, and `{device}`
    /// the name of lavapipe's device.
    pub command: &'static str,
}

pub const QML_SCENE: &str = r#"import QtQuick
import QtQuick.Window
Window {
    visible: true; width: 200; height: 150
    Rectangle {
        anchors.centerIn: parent; width: 60; height: 60; color: "red"
        NumberAnimation on rotation { from: 0; to: 360; duration: 2000; loops: Animation.Infinite }
    }
}
"#;

const ZINK: &[(&str, &str)] = &[
    ("GALLIUM_DRIVER", "zink"),
    ("MESA_LOADER_DRIVER_OVERRIDE", "zink"),
    ("LIBGL_ALWAYS_SOFTWARE", "1"),
];

const fn on_x11(
    name: &'static str,
    env: &'static [(&'static str, &'static str)],
    command: &'static str,
) -> Client {
    Client { name, display: Display::X11Managed, env, command }
}

pub const CLIENTS: &[Client] = &[
    on_x11("vkcube", &[], "vkcube --width 200 --height 200"),
    on_x11("vkcubepp", &[], "vkcubepp"),
    Client {
        name: "vkcube-wayland",
        display: Display::Wayland,
        env: &[],
        command: "vkcube-wayland --width 200 --height 200",
    },
    on_x11("glxgears", ZINK, "glxgears"),
    on_x11("glmark2", ZINK, "glmark2 --size 200x150 --benchmark build"),
    on_x11(
        "qt-quick",
        &[("QSG_RHI_BACKEND", "vulkan"), ("QT_QPA_PLATFORM", "xcb")],
        "/usr/lib/qt6/bin/qml {folder}/scene.qml",
    ),
    on_x11("vkd3d-triangle", &[], "vkd3d-triangle"),
    on_x11("vkd3d-gears", &[], "vkd3d-gears"),
    on_x11("mangohud", &[("MANGOHUD", "1")], "{folder}/glfw-loop"),
    on_x11("vkbasalt", &[("ENABLE_VKBASALT", "1")], "vkcube --width 200 --height 200"),
    on_x11("glfw", &[], "{folder}/glfw-loop"),
    on_x11(
        "mpv",
        &[],
        "mpv --no-config --ao=null --vo=gpu --gpu-api=vulkan --vulkan-device={device} \
         av://lavfi:testsrc=size=160x120:rate=60",
    ),
];
