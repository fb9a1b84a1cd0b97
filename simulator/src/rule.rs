//! The rules that a program is held to.

words! {
    /// A rule of Vulkan that a program broke.
    pub enum Rule as "a rule" {
        /// A semaphore was used again while a present might still have been waiting on it.
        SemaphoreReused = "semaphore-reused",
        /// A semaphore was destroyed while a present might still have been waiting on it.
        SemaphoreDestroyedEarly = "semaphore-destroyed-early",
        /// A present or a submission waited on a semaphore that nothing was going to signal.
        SemaphoreNotSignalled = "semaphore-not-signalled",
        /// An acquire had neither semaphore nor fence, or a semaphore that was not idle.
        AcquireSignals = "acquire-signals",
        /// A fence was given while signalled or pending, or reset or destroyed before its present ended.
        FenceInUse = "fence-in-use",
        /// An acquire with no timeout was made with too many images held.
        TooManyImages = "too-many-images",
        /// An image was presented or released without being held.
        ImageNotHeld = "image-not-held",
        /// A retired swapchain was used where only a current one may be.
        RetiredSwapchain = "retired-swapchain",
        /// A swapchain was destroyed before its presents were known to have ended.
        SwapchainDestroyedEarly = "swapchain-destroyed-early",
        /// An instance, device or surface was destroyed before what was made from it.
        Leak = "leak",
        /// A surface or swapchain was used that does not exist.
        UnknownHandle = "unknown-handle",
        /// An extension, feature or swapchain flag was needed but not enabled.
        NotEnabled = "not-enabled",
        /// A second swapchain was asked of a window, or `oldSwapchain` was not its current one.
        WindowInUse = "window-in-use",
        /// A present mode was used that the surface does not offer.
        ModeUnsupported = "mode-unsupported",
        /// Modes were declared that are not compatible, or one was used that was not declared.
        ModeSwitch = "mode-switch",
        /// A swapchain asked for too few or too many images.
        ImageCount = "image-count",
        /// A swapchain's size was zero, or not one that the surface takes.
        ImageExtent = "image-extent",
        /// A swapchain's format, usage, layers, transform, alpha or scaling is not offered.
        SwapchainParameter = "swapchain-parameter",
        /// A present named a swapchain twice, had lists of unequal length or used the wrong queue.
        PresentParameter = "present-parameter",
        /// A present id did not increase, or one was waited for that was never presented.
        PresentId = "present-id",
        /// A present region lay outside the image.
        PresentRegion = "present-region",
        /// A device-group mode or mask was used that is not offered or was not declared.
        DeviceGroup = "device-group",
        /// A query lacked a struct or surface that it needs.
        QueryChain = "query-chain",
        /// Exclusivity was acquired while it was held.
        ExclusiveAcquiredTwice = "exclusive-acquired-twice",
        /// Exclusivity was acquired or released on a swapchain that is not application-controlled.
        ExclusiveNotControlled = "exclusive-not-controlled",
        /// Application control was asked of a surface that does not support it.
        ExclusiveUnsupported = "exclusive-unsupported",
        /// A Win32 surface needed a valid monitor in the chain, and had none.
        ExclusiveMonitor = "exclusive-monitor",
    }
}
