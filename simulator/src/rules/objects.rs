//! Vulkan objects, as reports count and name them.

use std::collections::BTreeMap;

use vblank_vk::vk::{self, Handle};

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
        /// `VkFramebuffer`.
        Framebuffer = "framebuffer",
    }
}

/// Any object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObjectId {
    pub kind: vk::ObjectType,
    pub raw: u64,
}

impl ObjectId {
    pub fn of<H: Handle>(handle: H) -> Self {
        Self { kind: H::TYPE, raw: handle.as_raw() }
    }

    /// Its kind, if that is one that a device owns and the simulator counts.
    pub fn counted(self) -> Option<Object> {
        match self.kind {
            vk::ObjectType::SEMAPHORE => Some(Object::Semaphore),
            vk::ObjectType::FENCE => Some(Object::Fence),
            vk::ObjectType::IMAGE_VIEW => Some(Object::ImageView),
            vk::ObjectType::COMMAND_POOL => Some(Object::CommandPool),
            vk::ObjectType::FRAMEBUFFER => Some(Object::Framebuffer),
            _ => None,
        }
    }

    /// Such as `VkSwapchainKHR`.
    pub fn type_name(self) -> String {
        let word = |word: &str| match word.split_at_checked(1) {
            Some((first, rest)) if word != "KHR" => first.to_owned() + &rest.to_lowercase(),
            _ => word.to_owned(),
        };
        "Vk".to_owned() + &format!("{:?}", self.kind).split('_').map(word).collect::<String>()
    }
}

/// The names given with `vkSetDebugUtilsObjectNameEXT`.
#[derive(Default)]
pub struct Names(BTreeMap<ObjectId, String>);

impl Names {
    /// Keeps only the names that a report may need. An empty one removes the name.
    pub fn set(&mut self, object: ObjectId, name: String) {
        use vk::ObjectType as Kind;
        const REPORTED: [Kind; 4] =
            [Kind::SURFACE_KHR, Kind::SWAPCHAIN_KHR, Kind::IMAGE, Kind::COMMAND_BUFFER];
        if name.is_empty() {
            self.forget(object);
        } else if object.counted().is_some() || REPORTED.contains(&object.kind) {
            self.0.insert(object, name);
        }
    }

    pub fn forget(&mut self, object: ObjectId) {
        self.0.remove(&object);
    }

    /// Such as `VkFence 0x5f30 "frame 1"`.
    pub fn describe(&self, object: ObjectId) -> String {
        let name = self.0.get(&object).map(|name| format!(" {name:?}")).unwrap_or_default();
        format!("{} {:#x}{name}", object.type_name(), object.raw)
    }
}
