//! Which commands the simulator answers, by name.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::prelude::*;
use super::{
    device, images, instance, layout, objects, present, queries, queue, surface, swapchain, sync,
};

/// What a command's body returns, and what C gets for it.
pub trait Answer {
    type Raw;
    const AFTER_PANIC: Self::Raw;
    fn into_raw(self) -> Self::Raw;
}

impl Answer for Status {
    type Raw = vk::Result;
    const AFTER_PANIC: vk::Result = vk::Result::ERROR_UNKNOWN;
    fn into_raw(self) -> vk::Result {
        self.unwrap_or_else(|error| error)
    }
}

/// A command that returns nothing.
impl Answer for VkResult<()> {
    type Raw = ();
    const AFTER_PANIC: () = ();
    fn into_raw(self) {}
}

impl Answer for vk::Bool32 {
    type Raw = Self;
    const AFTER_PANIC: Self = vk::FALSE;
    fn into_raw(self) -> Self {
        self
    }
}

impl Answer for vk::PFN_vkVoidFunction {
    type Raw = Self;
    const AFTER_PANIC: Self = None;
    fn into_raw(self) -> Self {
        self
    }
}

/// Keeps a panic from reaching C.
pub fn guard<A: Answer>(body: impl FnOnce() -> A) -> A::Raw {
    catch_unwind(AssertUnwindSafe(body)).map_or(A::AFTER_PANIC, A::into_raw)
}

/// # Safety
/// `F` must be a function pointer.
pub unsafe fn erase<F>(function: F) -> vk::PFN_vkVoidFunction {
    Some(std::mem::transmute_copy::<F, unsafe extern "system" fn()>(&function))
}

/// Defines a function from a command's name to its C entry point and to the extensions that give it.
/// Each row has the command's type, its body, and a letter for each parameter.
macro_rules! commands {
    ($table:ident; $($type:ident => $module:ident::$body:ident($($p:ident)*) $(if $($gate:ident)|+)?;)*) => {
        /// # Safety
        /// The result must be called only as the command of this name.
        #[allow(non_camel_case_types, clippy::too_many_arguments, clippy::type_complexity)]
        unsafe fn $table(name: &str) -> Option<(vk::PFN_vkVoidFunction, &'static [Extension])> {
            $(if stringify!($type).strip_prefix("PFN_") == Some(name) {
                unsafe extern "system" fn entry<$($p,)* A: Answer, F: Fn($($p),*) -> A>($($p: $p),*) -> A::Raw {
                    const { assert!(size_of::<F>() == 0) };
                    // The closure has no size, so this is the one that `entry_for` was shown.
                    guard(|| std::mem::zeroed::<F>()($($p),*))
                }
                // The second parameter makes the compiler check the body against the command's type.
                fn entry_for<$($p,)* A: Answer, F: Fn($($p),*) -> A + Copy>(
                    _: F,
                    _: Option<unsafe extern "system" fn($($p),*) -> A::Raw>,
                ) -> unsafe extern "system" fn($($p),*) -> A::Raw {
                    entry::<$($p,)* A, F>
                }
                let typed = None::<vk::$type>.map(|it| it as _);
                let entry = entry_for(|$($p),*| $module::$body($($p),*), typed);
                return Some((erase(entry), &[$($(Extension::$gate),+)?]));
            })*
            None
        }
    };
}

commands! { of_instance;
    PFN_vkDestroyInstance => instance::destroy(a b);
    PFN_vkEnumeratePhysicalDevices => instance::enumerate_physical_devices(a b c);
    PFN_vkEnumeratePhysicalDeviceGroups => instance::enumerate_groups(a b c);
    PFN_vkCreateHeadlessSurfaceEXT => surface::create_headless(a b c d) if Headless;
    PFN_vkCreateXcbSurfaceKHR => surface::create_xcb(a b c d) if Xcb;
    PFN_vkCreateXlibSurfaceKHR => surface::create_xlib(a b c d) if Xlib;
    PFN_vkCreateWaylandSurfaceKHR => surface::create_wayland(a b c d) if Wayland;
    PFN_vkCreateWin32SurfaceKHR => surface::create_win32(a b c d) if Win32;
    PFN_vkDestroySurfaceKHR => surface::destroy(a b c) if Surface;
}

commands! { of_physical_device;
    PFN_vkEnumerateDeviceExtensionProperties => device::enumerate_extensions(a b c d);
    PFN_vkGetPhysicalDeviceFeatures2 => device::features2(a b);
    PFN_vkCreateDevice => device::create(a b c d);
    PFN_vkGetPhysicalDeviceXcbPresentationSupportKHR => surface::x11_support(a b c d) if Xcb;
    PFN_vkGetPhysicalDeviceXlibPresentationSupportKHR => surface::x11_support(a b c d) if Xlib;
    PFN_vkGetPhysicalDeviceWaylandPresentationSupportKHR => surface::wayland_support(a b c) if Wayland;
    PFN_vkGetPhysicalDeviceWin32PresentationSupportKHR => surface::family_support(a b) if Win32;
    PFN_vkGetPhysicalDeviceSurfaceSupportKHR => surface::support(a b c d) if Surface;
    PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR => queries::capabilities(a b c) if Surface;
    PFN_vkGetPhysicalDeviceSurfaceFormatsKHR => queries::formats(a b c d) if Surface;
    PFN_vkGetPhysicalDeviceSurfacePresentModesKHR => queries::modes(a b c d) if Surface;
    PFN_vkGetPhysicalDevicePresentRectanglesKHR => queries::rectangles(a b c d) if Surface;
    PFN_vkGetPhysicalDeviceSurfaceCapabilities2KHR => queries::capabilities2(a b c) if Capabilities2;
    PFN_vkGetPhysicalDeviceSurfaceFormats2KHR => queries::formats2(a b c d) if Capabilities2;
    PFN_vkGetPhysicalDeviceSurfacePresentModes2EXT => queries::modes2(a b c d) if Exclusive;
}

commands! { of_device;
    PFN_vkGetDeviceProcAddr => self::get_device_proc_addr(a b);
    PFN_vkDestroyDevice => device::destroy(a b);
    PFN_vkGetDeviceQueue => device::get_queue(a b c d);
    PFN_vkGetDeviceQueue2 => device::get_queue2(a b c);
    PFN_vkAllocateCommandBuffers => objects::allocate_commands(a b c);
    PFN_vkCreateSemaphore => objects::create_semaphore(a b c d);
    PFN_vkDestroySemaphore => objects::destroy_semaphore(a b c);
    PFN_vkCreateFence => objects::create_fence(a b c d);
    PFN_vkDestroyFence => objects::destroy_fence(a b c);
    PFN_vkCreateImageView => objects::create_view(a b c d);
    PFN_vkDestroyImageView => objects::destroy_view(a b c);
    PFN_vkCreateCommandPool => objects::create_pool(a b c d);
    PFN_vkDestroyCommandPool => objects::destroy_pool(a b c);
    PFN_vkSetDebugUtilsObjectNameEXT => objects::set_name(a b);
    PFN_vkSetDebugUtilsObjectTagEXT => objects::set_tag(a b);
    PFN_vkSetPrivateData => objects::set_private_data(a b c d e);
    PFN_vkGetPrivateData => objects::get_private_data(a b c d e);
    PFN_vkCreateImage => images::create_alias(a b c d);
    PFN_vkBindImageMemory2 => images::bind_aliases(a b c);

    PFN_vkQueueSubmit => queue::submit(a b c d);
    PFN_vkQueueSubmit2 => queue::submit2(a b c d);
    PFN_vkQueueBindSparse => queue::bind_sparse(a b c d);
    PFN_vkQueueWaitIdle => sync::queue_wait_idle(a);
    PFN_vkDeviceWaitIdle => sync::device_wait_idle(a);
    PFN_vkWaitForFences => sync::wait_for_fences(a b c d e);
    PFN_vkGetFenceStatus => sync::fence_status(a b);
    PFN_vkResetFences => sync::reset_fences(a b c);
    PFN_vkWaitSemaphores => sync::wait_semaphores(a b c);
    PFN_vkGetSemaphoreCounterValue => sync::semaphore_value(a b c);

    PFN_vkCreateRenderPass => layout::create_render_pass(a b c d);
    PFN_vkCreateRenderPass2 => layout::create_render_pass2(a b c d);
    PFN_vkUpdateDescriptorSets => layout::update_descriptors(a b c d e);
    PFN_vkCmdBeginRendering => layout::begin_rendering(a b);
    PFN_vkCmdPipelineBarrier => layout::barrier(a b c d e f g h i j);
    PFN_vkCmdWaitEvents => layout::wait_events(a b c d e f g h i j k);
    PFN_vkCmdPipelineBarrier2 => layout::barrier2(a b);
    PFN_vkCmdSetEvent2 => layout::set_event2(a b c);
    PFN_vkCmdWaitEvents2 => layout::wait_events2(a b c d);
    PFN_vkCmdClearColorImage => layout::clear(a b c d e f);
    PFN_vkCmdCopyImage => layout::copy(a b c d e f g);
    PFN_vkCmdBlitImage => layout::blit(a b c d e f g h);
    PFN_vkCmdResolveImage => layout::resolve(a b c d e f g);
    PFN_vkCmdCopyBufferToImage => layout::upload(a b c d e f);
    PFN_vkCmdCopyImageToBuffer => layout::download(a b c d e f);
    PFN_vkCmdCopyImage2 => layout::copy2(a b);
    PFN_vkCmdBlitImage2 => layout::blit2(a b);
    PFN_vkCmdResolveImage2 => layout::resolve2(a b);
    PFN_vkCmdCopyBufferToImage2 => layout::upload2(a b);
    PFN_vkCmdCopyImageToBuffer2 => layout::download2(a b);

    PFN_vkCreateSwapchainKHR => swapchain::create(a b c d) if Swapchain;
    PFN_vkDestroySwapchainKHR => swapchain::destroy(a b c) if Swapchain;
    PFN_vkGetSwapchainImagesKHR => swapchain::get_images(a b c d) if Swapchain;
    PFN_vkAcquireNextImageKHR => swapchain::acquire(a b c d e f) if Swapchain;
    PFN_vkAcquireNextImage2KHR => swapchain::acquire2(a b c) if Swapchain;
    PFN_vkQueuePresentKHR => present::queue_present(a b) if Swapchain;
    PFN_vkGetDeviceGroupPresentCapabilitiesKHR => queries::group_capabilities(a b) if Surface;
    PFN_vkGetDeviceGroupSurfacePresentModesKHR => queries::group_modes(a b c) if Surface;
    PFN_vkGetDeviceGroupSurfacePresentModes2EXT => queries::group_modes2(a b c) if Exclusive;
    PFN_vkAcquireFullScreenExclusiveModeEXT => swapchain::acquire_exclusivity(a b) if Exclusive;
    PFN_vkReleaseFullScreenExclusiveModeEXT => swapchain::release_exclusivity(a b) if Exclusive;
    PFN_vkReleaseSwapchainImagesEXT => swapchain::release_images(a b) if MaintenanceExt;
    PFN_vkReleaseSwapchainImagesKHR => swapchain::release_images(a b) if MaintenanceKhr;
    PFN_vkGetSwapchainStatusKHR => swapchain::status(a b) if SharedImage;
    PFN_vkSetHdrMetadataEXT => swapchain::set_metadata(a b c d) if HdrMetadata;
    PFN_vkWaitForPresentKHR => present::wait(a b c d) if PresentWait;
    PFN_vkWaitForPresent2KHR => present::wait2(a b c) if PresentWait2;
    PFN_vkGetRefreshCycleDurationGOOGLE => present::refresh_cycle(a b c) if DisplayTiming;
    PFN_vkGetPastPresentationTimingGOOGLE => present::past_timing(a b c d) if DisplayTiming;
}

type Table = unsafe fn(&str) -> Option<(vk::PFN_vkVoidFunction, &'static [Extension])>;

/// Our own command if one of its extensions is `available`. A command with none wraps that of the
/// driver below, and exists only if that does. All others are that driver's alone.
///
/// # Safety
/// `name` must be a string.
unsafe fn choose(
    tables: &[Table],
    name: *const c_char,
    available: impl Fn(Extension) -> bool,
    below: impl Fn() -> vk::PFN_vkVoidFunction,
) -> vk::PFN_vkVoidFunction {
    let name = CStr::from_ptr(name).to_str().ok()?;
    let promoted = name.strip_suffix("KHR").unwrap_or(name);
    match tables.iter().find_map(|table| table(name).or_else(|| table(promoted))) {
        Some((ours, [])) => below().and(ours),
        Some((ours, gates)) => ours.filter(|_| gates.iter().any(|&gate| available(gate))),
        None => below(),
    }
}

/// # Safety
/// The call must be a valid `vkGetInstanceProcAddr`.
pub unsafe fn get_instance_proc_addr(
    handle: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    let instance = INSTANCES.get(handle).ok()?;
    let below = || (instance.driver.below.get_instance_proc_addr)(handle, name);
    choose(&[of_instance, of_physical_device, of_device], name, |it| instance.reaches(it), below)
}

/// # Safety
/// The call must be a valid `vk_icdGetPhysicalDeviceProcAddr`.
pub unsafe fn get_physical_device_proc_addr(
    handle: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    guard(|| {
        let instance = INSTANCES.get(handle).ok()?;
        let below = || instance.driver.below.get_physical_device_proc_addr?(handle, name);
        choose(&[of_physical_device], name, |it| instance.reaches(it), below)
    })
}

/// # Safety
/// The call must be a valid `vkGetDeviceProcAddr`.
unsafe fn get_device_proc_addr(handle: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    let device = DEVICES.get(handle).ok()?;
    let below = || (device.instance.below.get_device_proc_addr)(handle, name);
    choose(&[of_device], name, |extension| device.extensions.contains(&extension), below)
}
