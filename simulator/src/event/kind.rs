//! The kinds of event.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use vblank_vk::vk;

use crate::{
    Exclusivity, Fault, HdrMetadata, Mode, Object, PlannedFault, Policy, Query, Rule, encoding,
};

macro_rules! kinds {
    ($($(#[$meta:meta])* $variant:ident = $name:literal $fields:tt,)*) => {
        /// What happened.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum EventKind {
            $($(#[$meta])* #[non_exhaustive] #[serde(rename = $name)] $variant $fields,)*
        }

        impl EventKind {
            /// Its name in a trace.
            pub fn name(&self) -> &'static str {
                match self { $(Self::$variant { .. } => $name,)* }
            }
        }
    };
}

impl EventKind {
    /// Its fields, as a trace shows them.
    pub(crate) fn fields(&self) -> serde_json::Value {
        let mut tagged = serde_json::to_value(self).unwrap_or_default();
        tagged.get_mut(self.name()).map(serde_json::Value::take).unwrap_or_default()
    }
}

kinds! {
    /// The program asked about a surface.
    Queried = "queried" {
        /// What it asked.
        query: Query,
        /// The surface, or null.
        #[serde(with = "encoding")]
        surface: vk::SurfaceKHR,
        /// The exclusive policy in the chain.
        policy: Option<Policy>,
        /// The Win32 monitor in the chain.
        monitor: Option<u64>,
        /// The present mode in the chain.
        mode: Option<Mode>,
    },
    /// A swapchain was created.
    SwapchainCreated = "swapchain-created" {
        /// Its handle, as the simulator gave it.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// Its surface.
        #[serde(with = "encoding")]
        surface: vk::SurfaceKHR,
        /// The swapchain it replaces, or null.
        #[serde(with = "encoding")]
        old: vk::SwapchainKHR,
        /// Its first mode.
        mode: Mode,
        /// The modes declared for switching.
        modes: Vec<Mode>,
        /// How many images were asked for.
        min_image_count: u32,
        /// How many it got.
        image_count: u32,
        /// Their format.
        #[serde(with = "encoding")]
        format: vk::Format,
        /// Their colour space.
        #[serde(with = "encoding")]
        color_space: vk::ColorSpaceKHR,
        /// Their size.
        #[serde(with = "encoding")]
        extent: vk::Extent2D,
        /// Their usage.
        #[serde(with = "encoding")]
        usage: vk::ImageUsageFlags,
        /// The transform that the program applies.
        #[serde(with = "encoding")]
        transform: vk::SurfaceTransformFlagsKHR,
        /// What alpha means.
        #[serde(with = "encoding")]
        alpha: vk::CompositeAlphaFlagsKHR,
        /// The creation flags.
        #[serde(with = "encoding")]
        flags: vk::SwapchainCreateFlagsKHR,
        /// The scaling asked for.
        #[serde(with = "encoding")]
        scaling: vk::PresentScalingFlagsKHR,
        /// The device-group modes declared.
        #[serde(with = "encoding")]
        group_modes: vk::DeviceGroupPresentModeFlagsKHR,
        /// The exclusive policy in the chain.
        policy: Option<Policy>,
        /// The Win32 monitor in the chain.
        monitor: Option<u64>,
    },
    /// A swapchain could not be created.
    SwapchainRefused = "swapchain-refused" {
        /// The surface it was for.
        #[serde(with = "encoding")]
        surface: vk::SurfaceKHR,
        /// What the program was told.
        #[serde(with = "encoding")]
        result: vk::Result,
    },
    /// A swapchain was destroyed.
    SwapchainDestroyed = "swapchain-destroyed" {
        /// Which.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
    },
    /// The program was given an image.
    Acquired = "acquired" {
        /// Of which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// The image's index.
        image: u32,
    },
    /// The program gave an image back without presenting it.
    Released = "released" {
        /// Of which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// The image's index.
        image: u32,
    },
    /// The program presented.
    Presented = "presented" {
        /// The present's number, counting from 1, failed ones included.
        frame: u64,
        /// To which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// The image's index.
        image: u32,
        /// The mode in force.
        mode: Mode,
        /// Its present id, of either version.
        id: Option<u64>,
        /// The time before which it should not be shown.
        #[serde(with = "encoding")]
        target: Option<Duration>,
        /// How many changed rectangles it named.
        regions: u32,
        /// Its device-group mode.
        #[serde(with = "encoding")]
        group_mode: vk::DeviceGroupPresentModeFlagsKHR,
        /// What the program was told. After an error the frame is neither shown nor dropped.
        #[serde(with = "encoding")]
        result: vk::Result,
    },
    /// A frame reached the screen.
    Shown = "shown" {
        /// The present's number.
        frame: u64,
        /// Of which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// The mode it was presented in.
        mode: Mode,
        /// How long after it was both presented and rendered.
        #[serde(with = "encoding")]
        latency: Duration,
        /// How far down the screen it tore in, from 0 to 1.
        tear: Option<f32>,
    },
    /// A frame left the queue unseen.
    Dropped = "dropped" {
        /// The present's number.
        frame: u64,
        /// Of which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
    },
    /// Refreshes in a row, from this time on, had nothing new to show.
    Repeated = "repeated" {
        /// On which surface.
        #[serde(with = "encoding")]
        surface: vk::SurfaceKHR,
        /// How many.
        count: u64,
    },
    /// Refreshes in a row, from this time on, read a continuously shared image again.
    Rescanned = "rescanned" {
        /// On which surface.
        #[serde(with = "encoding")]
        surface: vk::SurfaceKHR,
        /// How many.
        count: u64,
    },
    /// Exclusive full screen changed hands, or was refused.
    Exclusivity = "exclusivity" {
        /// For which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// What happened.
        change: Exclusivity,
    },
    /// HDR metadata took effect, with the first present after it was set.
    HdrMetadata = "hdr-metadata" {
        /// For which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// The values.
        metadata: HdrMetadata,
    },
    /// A fault was triggered.
    Fault = "fault" {
        /// Which.
        fault: Fault,
        /// Its plan, unless it was injected.
        #[serde(with = "encoding")]
        planned: Option<PlannedFault>,
    },
    /// The program broke a rule.
    Misuse = "misuse" {
        /// Which.
        rule: Rule,
        /// What it did.
        detail: String,
        /// The valid usage statement that it broke, if there is one.
        vuid: Option<String>,
        /// The Vulkan command that it was in.
        call: String,
        /// The object concerned: its type, its handle and its debug name.
        object: Option<String>,
        /// The program's stack, innermost frame first. It is empty but for each rule's first misuse.
        backtrace: Vec<String>,
        /// Whether the rule is one of [`Builder::allow`](crate::Builder::allow).
        allowed: bool,
    },
    /// An object was created or destroyed. A report sums these up, and does not list them.
    #[doc(hidden)]
    Counted = "counted" {
        /// Of which kind.
        object: Object,
        /// 1 or -1.
        change: i32,
    },
    /// An acquire gave no image. Those that follow it with the same result are left out.
    AcquireFailed = "acquire-failed" {
        /// On which swapchain.
        #[serde(with = "encoding")]
        swapchain: vk::SwapchainKHR,
        /// An error, `TIMEOUT` or `NOT_READY`.
        #[serde(with = "encoding")]
        result: vk::Result,
    },
    /// A command returned an error or `SUBOPTIMAL_KHR`, and is the first to do so since a fault.
    /// Only a launch records this.
    FaultReturned = "fault-returned" {
        /// The command.
        call: String,
        /// What it returned.
        #[serde(with = "encoding")]
        result: vk::Result,
        /// The program's stack, innermost frame first. Only a run's first few have one.
        backtrace: Vec<String>,
    },
    /// A thread has been waiting in a command for a second of real time.
    Blocked = "blocked" {
        /// The thread, by a number of the simulator's own.
        thread: u64,
        /// The command.
        call: String,
        /// What it waits for.
        detail: String,
        /// The program's stack, innermost frame first.
        backtrace: Vec<String>,
    },
    /// The wait of a blocked thread has ended.
    Unblocked = "unblocked" {
        /// The thread.
        thread: u64,
    },
    /// The simulator is unsure of something, or could not carry out a fault as asked.
    Note = "note" {
        /// What.
        detail: String,
    },
    /// The program reached [`Builder::frame_limit`](crate::Builder::frame_limit).
    Stopped = "stopped" {
        /// How many presents had succeeded.
        frames: u64,
    },
    /// A shown frame's pixels are in the folder of the launch.
    #[doc(hidden)]
    Captured = "captured" {
        /// The present's number.
        frame: u64,
    },
    /// A surface was created on an X11 window.
    #[doc(hidden)]
    WindowOpened = "window-opened" {
        /// The X display's name.
        display: String,
        /// The window's id.
        window: u32,
    },
}
