//! What the simulator records.

use std::time::Duration;

use vblank_vk::vk;

use crate::{Fault, Mode, Policy, Rule};

wire_struct! {
    /// Something that happened.
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Event {
        /// When, on the display's clock, which is also that of `VK_GOOGLE_display_timing`.
        pub time: Duration,
        /// Which process of a launch, counting from 0. Each numbers its own frames and handles.
        pub process: u32,
        /// What.
        pub kind: EventKind,
    }
}

wire_enum! {
    /// What happened.
    #[derive(Clone, Debug, PartialEq)]
    pub enum EventKind {
        /// The program asked about a surface.
        Queried = "queried" {
            /// What it asked.
            query: Query,
            /// The surface, or null.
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
            swapchain: vk::SwapchainKHR,
            /// Its surface.
            surface: vk::SurfaceKHR,
            /// The swapchain it replaces, or null.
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
            format: vk::Format,
            /// Their colour space.
            color_space: vk::ColorSpaceKHR,
            /// Their size.
            extent: vk::Extent2D,
            /// Their usage.
            usage: vk::ImageUsageFlags,
            /// The transform that the program applies.
            transform: vk::SurfaceTransformFlagsKHR,
            /// What alpha means.
            alpha: vk::CompositeAlphaFlagsKHR,
            /// The creation flags.
            flags: vk::SwapchainCreateFlagsKHR,
            /// The scaling asked for.
            scaling: vk::PresentScalingFlagsKHR,
            /// The device-group modes declared.
            group_modes: vk::DeviceGroupPresentModeFlagsKHR,
            /// The exclusive policy in the chain.
            policy: Option<Policy>,
            /// The Win32 monitor in the chain.
            monitor: Option<u64>,
        },
        /// A swapchain could not be created.
        SwapchainRefused = "swapchain-refused" {
            /// The surface it was for.
            surface: vk::SurfaceKHR,
            /// What the program was told.
            result: vk::Result,
        },
        /// A swapchain was destroyed.
        SwapchainDestroyed = "swapchain-destroyed" {
            /// Which.
            swapchain: vk::SwapchainKHR,
        },
        /// The program was given an image.
        Acquired = "acquired" {
            /// Of which swapchain.
            swapchain: vk::SwapchainKHR,
            /// The image's index.
            image: u32,
        },
        /// The program gave an image back without presenting it.
        Released = "released" {
            /// Of which swapchain.
            swapchain: vk::SwapchainKHR,
            /// The image's index.
            image: u32,
        },
        /// The program presented, and its rendering has finished.
        Presented = "presented" {
            /// The present's number, counting from 1, failed ones included.
            frame: u64,
            /// To which swapchain.
            swapchain: vk::SwapchainKHR,
            /// The image's index.
            image: u32,
            /// The mode in force.
            mode: Mode,
            /// Its present id, of either version.
            id: Option<u64>,
            /// The time before which it should not be shown.
            target: Option<Duration>,
            /// How many changed rectangles it named.
            regions: u32,
            /// Its device-group mode.
            group_mode: vk::DeviceGroupPresentModeFlagsKHR,
            /// What the program was told. After an error the frame is neither shown nor dropped.
            result: vk::Result,
        },
        /// A frame reached the screen.
        Shown = "shown" {
            /// The present's number.
            frame: u64,
            /// Of which swapchain.
            swapchain: vk::SwapchainKHR,
            /// The mode it was presented in.
            mode: Mode,
            /// How long after it was presented.
            latency: Duration,
            /// How far down the screen it tore in, from 0 to 1.
            tear: Option<f32>,
        },
        /// A frame left the queue unseen.
        Dropped = "dropped" {
            /// The present's number.
            frame: u64,
            /// Of which swapchain.
            swapchain: vk::SwapchainKHR,
        },
        /// Refreshes in a row, from this time on, had nothing new to show.
        Repeated = "repeated" {
            /// On which surface.
            surface: vk::SurfaceKHR,
            /// How many.
            count: u64,
        },
        /// Refreshes in a row, from this time on, read a continuously shared image again.
        Rescanned = "rescanned" {
            /// On which surface.
            surface: vk::SurfaceKHR,
            /// How many.
            count: u64,
        },
        /// Exclusive full screen changed hands, or was refused.
        Exclusivity = "exclusivity" {
            /// For which swapchain.
            swapchain: vk::SwapchainKHR,
            /// What happened.
            change: Exclusivity,
        },
        /// HDR metadata took effect, with the first present after it was set.
        HdrMetadata = "hdr-metadata" {
            /// For which swapchain.
            swapchain: vk::SwapchainKHR,
            /// The values.
            metadata: HdrMetadata,
        },
        /// A fault struck.
        Fault = "fault" {
            /// Which.
            fault: Fault,
        },
        /// The program broke a rule.
        Misuse = "misuse" {
            /// Which.
            rule: Rule,
            /// What it did, and what to do instead.
            detail: String,
        },
        /// An object was created or destroyed. A report sums these up, and does not list them.
        #[doc(hidden)]
        Counted = "counted" {
            /// Of which kind.
            object: Object,
            /// 1 or -1.
            change: i32,
        },
    }
}

words! {
    /// A question about a surface.
    pub enum Query as "a query" {
        /// Its capabilities.
        Capabilities = "capabilities",
        /// Its formats.
        Formats = "formats",
        /// Its present modes.
        PresentModes = "present-modes",
        /// Its device-group present modes.
        GroupModes = "group-modes",
    }
}

words! {
    /// A turn in exclusive full screen.
    pub enum Exclusivity as "a change of exclusivity" {
        /// The program asked for it and got it.
        Acquired = "acquired",
        /// A new swapchain took it over from the one it replaces.
        Inherited = "inherited",
        /// The program asked for it in vain.
        Refused = "refused",
        /// The program gave it up.
        Released = "released",
        /// It was taken away.
        Lost = "lost",
    }
}

words! {
    /// A kind of object that the simulator counts.
    pub enum Object as "a kind of object" {
        /// `VkInstance`.
        Instance = "instance",
        /// `VkDevice`.
        Device = "device",
        /// `VkSurfaceKHR`.
        Surface = "surface",
        /// `VkSwapchainKHR`.
        Swapchain = "swapchain",
        /// `VkSemaphore`.
        Semaphore = "semaphore",
        /// `VkFence`.
        Fence = "fence",
        /// `VkImageView`.
        ImageView = "image-view",
        /// `VkCommandPool`.
        CommandPool = "command-pool",
    }
}

wire_struct! {
    /// The values of a `VkHdrMetadataEXT`. Luminance is in nits.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct HdrMetadata {
        /// The red primary's x.
        pub red_x: f32,
        /// The red primary's y.
        pub red_y: f32,
        /// The green primary's x.
        pub green_x: f32,
        /// The green primary's y.
        pub green_y: f32,
        /// The blue primary's x.
        pub blue_x: f32,
        /// The blue primary's y.
        pub blue_y: f32,
        /// The white point's x.
        pub white_x: f32,
        /// The white point's y.
        pub white_y: f32,
        /// The mastering display's greatest luminance.
        pub max_luminance: f32,
        /// The mastering display's least luminance.
        pub min_luminance: f32,
        /// The brightest pixel.
        pub max_content_light_level: f32,
        /// The brightest frame, on average.
        pub max_frame_average_light_level: f32,
    }
}
