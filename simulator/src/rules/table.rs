//! The rules that a program is held to: one row each, with its name, VUID and remedy.

macro_rules! rules {
    ($(#[doc = $description:literal] $variant:ident = $name:literal, $vuid:expr, $remedy:literal;)*) => {
        words! {
            /// A rule of Vulkan that a program broke.
            pub enum Rule as "a rule" { $(#[doc = $description] $variant = $name,)* }
        }

        impl Rule {
            /// What a program that breaks it did.
            pub const fn description(self) -> &'static str {
                match self { $(Self::$variant => $description.trim_ascii_start(),)* }
            }

            /// The valid usage statement that is usually broken with it, if there is one. A rule may
            /// cover several: [`EventKind::Misuse`](crate::EventKind::Misuse) has the exact one.
            pub const fn vuid(self) -> Option<&'static str> {
                match self { $(Self::$variant => $vuid,)* }
            }

            /// How to mend a program that breaks it.
            pub const fn remedy(self) -> &'static str {
                match self { $(Self::$variant => $remedy,)* }
            }
        }
    };
}

rules! {
    /// A binary semaphore was signaled while a present might still wait on it, or while it was signaled.
    SemaphoreReused = "semaphore-reused", Some("VUID-vkQueueSubmit-pSignalSemaphores-00067"),
        "Keep one render-finished semaphore for each swapchain image and pick it by the acquired index, \
         or wait for a present fence before reusing it.";
    /// A semaphore was destroyed while a present might still wait on it.
    SemaphoreDestroyedEarly = "semaphore-destroyed-early", Some("VUID-vkDestroySemaphore-semaphore-05149"),
        "Wait for the present fence, or call vkQueueWaitIdle on the presenting queue, before destroying it.";
    /// A present or a submission waited on a semaphore that nothing was going to signal.
    SemaphoreNotSignalled = "semaphore-not-signalled", Some("VUID-vkQueuePresentKHR-pWaitSemaphores-03268"),
        "Submit the signal before the wait. An acquire signals only if it returns VK_SUCCESS or \
         VK_SUBOPTIMAL_KHR: after any other result, skip the frame.";
    /// An acquire had neither semaphore nor fence, or a semaphore that was signaled or in use.
    AcquireSignals = "acquire-signals", Some("VUID-vkAcquireNextImageKHR-semaphore-01779"),
        "Keep one acquire semaphore for each frame in flight, and wait for that frame's fence before \
         reusing it. VK_SUBOPTIMAL_KHR is a success that signals it: render and present that image.";
    /// A fence was passed while signaled or pending, or was reset or destroyed while pending.
    FenceInUse = "fence-in-use", Some("VUID-vkResetFences-pFences-01123"),
        "Wait for the fence, then reset it, then pass it again.";
    /// An acquire with no timeout was made while too many images were acquired.
    TooManyImages = "too-many-images", Some("VUID-vkAcquireNextImageKHR-surface-07783"),
        "Present each image that you acquire, also after VK_SUBOPTIMAL_KHR. To hold N at once, create \
         the swapchain with minImageCount + N - 1 images.";
    /// An image was presented, released or rendered to without being acquired.
    ImageNotHeld = "image-not-held", Some("VUID-VkPresentInfoKHR-pImageIndices-01430"),
        "Use only the index that a successful acquire returned, on that swapchain, and only until you \
         present it. Images do not come back in order.";
    /// A retired swapchain was used where only a non-retired one may be.
    RetiredSwapchain = "retired-swapchain", Some("VUID-vkAcquireNextImageKHR-swapchain-01285"),
        "Once a swapchain has been passed as oldSwapchain, use only its successor.";
    /// A swapchain was destroyed while rendering or a present might still use its images.
    SwapchainDestroyedEarly = "swapchain-destroyed-early", Some("VUID-vkDestroySwapchainKHR-swapchain-01282"),
        "Call vkDeviceWaitIdle, or wait for the fences of its rendering and its presents, before destroying it.";
    /// An instance, device or surface was destroyed before what was created from it.
    Leak = "leak", Some("VUID-vkDestroyDevice-device-05137"),
        "Destroy children first: views, then swapchains, then the surface and the device. Passing a \
         swapchain as oldSwapchain does not destroy it.";
    /// A surface, a swapchain or a swapchain's image was used that does not exist.
    UnknownHandle = "unknown-handle", None,
        "After recreating a swapchain, get its images again, and rebuild the views, framebuffers and \
         command buffers that refer to them.";
    /// An extension, feature or swapchain flag was needed but not enabled.
    NotEnabled = "not-enabled", None,
        "Enable it when creating the instance, device or swapchain, and do without it where it is unsupported.";
    /// A second swapchain was created for a window, or `oldSwapchain` was not its non-retired one.
    WindowInUse = "window-in-use", Some("VUID-VkSwapchainCreateInfoKHR-oldSwapchain-01933"),
        "Pass the surface's current swapchain as oldSwapchain, or destroy it first. Pass VK_NULL_HANDLE \
         after a failed creation, and for a new surface.";
    /// A present mode was used that the surface does not support.
    ModeUnsupported = "mode-unsupported", Some("VUID-VkSwapchainCreateInfoKHR-presentMode-01281"),
        "Choose from vkGetPhysicalDeviceSurfacePresentModesKHR. Only FIFO is always supported.";
    /// Present modes were declared that are not compatible, or one was used that was not declared.
    ModeSwitch = "mode-switch", Some("VUID-VkSwapchainPresentModeInfoKHR-pPresentModes-07761"),
        "Declare modes from VkSurfacePresentModeCompatibilityKHR at creation, and switch only among those.";
    /// `minImageCount` was outside the surface's range.
    ImageCount = "image-count", Some("VUID-VkSwapchainCreateInfoKHR-presentMode-02839"),
        "Clamp it to the surface's minImageCount and maxImageCount. A maxImageCount of 0 means no limit.";
    /// `imageExtent` was zero, or outside the surface's range.
    ImageExtent = "image-extent", Some("VUID-VkSwapchainCreateInfoKHR-pNext-07781"),
        "Query the surface capabilities before each creation. Use currentExtent unless it is 0xFFFFFFFF, \
         and while it is zero (the window is minimized) create no swapchain.";
    /// A swapchain's format, usage, layers, transform, alpha or scaling is not supported by the surface.
    SwapchainParameter = "swapchain-parameter", Some("VUID-VkSwapchainCreateInfoKHR-imageFormat-01273"),
        "Choose each from the surface's formats and capabilities, and not from a constant.";
    /// A present named a swapchain twice, had arrays of unequal length or used the wrong queue.
    PresentParameter = "present-parameter", Some("VUID-vkQueuePresentKHR-pSwapchains-01292"),
        "Present distinct swapchains, on a queue that vkGetPhysicalDeviceSurfaceSupportKHR accepts, with \
         one swapchainCount throughout the pNext chain.";
    /// A present id did not increase, or one was waited for that was never presented.
    PresentId = "present-id", Some("VUID-VkPresentIdKHR-presentIds-04999"),
        "Increase the id with each present, and wait only for ids that this swapchain accepted.";
    /// A present region lay outside the image.
    PresentRegion = "present-region", Some("VUID-VkRectLayerKHR-offset-04864"),
        "Clip each rectangle to imageExtent, as seen after preTransform.";
    /// A device-group mode or mask was used that is not supported or was not declared.
    DeviceGroup = "device-group", Some("VUID-VkDeviceGroupPresentInfoKHR-mode-01303"),
        "Declare modes from vkGetDeviceGroupSurfacePresentModesKHR at creation, and name only devices that exist.";
    /// A surface query lacked a struct or surface that it needs.
    QueryChain = "query-chain", Some("VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-07776"),
        "Chain VkSurfacePresentModeKHR to ask about compatibility or scaling. A null surface requires \
         VK_GOOGLE_surfaceless_query.";
    /// Exclusive full screen was acquired while it was held.
    ExclusiveAcquiredTwice = "exclusive-acquired-twice", Some("VUID-vkAcquireFullScreenExclusiveModeEXT-swapchain-02676"),
        "Keep track of whether you hold it. A swapchain inherits it from oldSwapchain.";
    /// Exclusive full screen was acquired or released on a swapchain that is not application-controlled.
    ExclusiveNotControlled = "exclusive-not-controlled", Some("VUID-vkAcquireFullScreenExclusiveModeEXT-swapchain-02675"),
        "Create the swapchain with VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT.";
    /// Application control was asked of a surface that does not support it.
    ExclusiveUnsupported = "exclusive-unsupported", None,
        "Check fullScreenExclusiveSupported first, and fall back to the default policy.";
    /// A Win32 surface needed a valid monitor in the chain, and had none.
    ExclusiveMonitor = "exclusive-monitor", Some("VUID-VkSwapchainCreateInfoKHR-pNext-02679"),
        "Chain VkSurfaceFullScreenExclusiveWin32InfoEXT with the window's current HMONITOR.";
    /// The program went on using a swapchain that kept returning `VK_ERROR_OUT_OF_DATE_KHR`.
    OutOfDateIgnored = "out-of-date-ignored", None,
        "Check the results of both vkAcquireNextImageKHR and vkQueuePresentKHR, and recreate the \
         swapchain when either is VK_ERROR_OUT_OF_DATE_KHR.";
    /// The program went on using a surface that kept returning `VK_ERROR_SURFACE_LOST_KHR`.
    SurfaceLostIgnored = "surface-lost-ignored", None,
        "Destroy the swapchain and the surface, then create a new surface and a swapchain on it.";
    /// The program waited for an unsignaled fence that nothing was going to signal.
    FenceNeverSubmitted = "fence-never-submitted", None,
        "Reset a frame's fence only after the acquire has succeeded, just before the submission that \
         signals it. Create it with VK_FENCE_CREATE_SIGNALED_BIT if the first frame waits for it.";
    /// An image was presented in the wrong layout, or taken from `PRESENT_SRC_KHR` while `UNDEFINED`.
    ImageLayout = "image-layout", Some("VUID-VkPresentInfoKHR-pImageIndices-01430"),
        "End the frame with a barrier to VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, or make that the render \
         pass's finalLayout, for the image whose index you present. Start it from \
         VK_IMAGE_LAYOUT_UNDEFINED.";
    /// An acquired image was used before its acquire's semaphore or fence was waited on.
    ImageNotWaited = "image-not-waited", None,
        "Wait on the acquire's semaphore in the first submission that uses the image, or for its fence.";
    /// A present did not wait for the rendering to its image.
    PresentNotSynchronized = "present-not-synchronized", None,
        "Signal a semaphore from the last submission that uses the image, and wait on it in VkPresentInfoKHR.";
    /// An object was destroyed, reset or re-recorded while a submission might still use it.
    ObjectInUse = "object-in-use", Some("VUID-vkDestroyImageView-imageView-01026"),
        "Wait for that submission's fence, or call vkDeviceWaitIdle, first. A swapchain recreation needs this too.";
    /// `VK_EXT_present_timing` was given a target, time domain or array that it does not allow.
    PresentTiming = "present-timing", Some("VUID-VkPresentTimingInfoEXT-timeDomainId-12400"),
        "Query each swapchain's time domains and the surface's VkPresentTimingSurfaceCapabilitiesEXT, set \
         targets only in FIFO modes, and reset each presentStageCount before reading results.";
    /// Calibrated timestamps were asked of an unsupported, repeated or incompletely named time domain.
    Calibration = "calibration", Some("VUID-VkCalibratedTimestampInfoKHR-timeDomain-02354"),
        "Choose from vkGetPhysicalDeviceCalibrateableTimeDomainsKHR. For a swapchain's domain, chain \
         VkSwapchainCalibratedTimestampInfoEXT with exactly one present stage.";
}
