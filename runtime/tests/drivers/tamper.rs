//! Makes a sound driver behave as faulty ones have. It sits under the [spy](crate::spy).

use std::ffi::{CStr, c_void};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use vblank::vk::{self, TaggedStructure};

type Pointer = *const c_void;
type Script<T> = Option<Box<T>>;

/// What a present reports, once the real one has been made.
#[derive(Clone, Copy)]
pub struct PresentOutcome {
    pub result: vk::Result,
    pub loses_fence: bool,
}

/// A script that gives no result leaves the call to the driver.
#[derive(Default)]
pub struct Tamper {
    pub acquire: Script<dyn FnMut(u64) -> Option<vk::Result> + Send>,
    pub present: Script<dyn FnMut() -> PresentOutcome + Send>,
    pub create: Script<dyn FnMut(usize) -> Option<vk::Result> + Send>,
    pub capabilities: Script<dyn FnMut(&mut vk::SurfaceCapabilitiesKHR) + Send>,
    pub present_wait: Option<vk::Result>,
    pub formats: Option<Vec<vk::SurfaceFormatKHR>>,
    pub driver: Option<(vk::DriverId, &'static CStr)>,
    /// The one physical device is listed twice.
    pub has_two_gpus: bool,
    /// Turns on present wait and maintenance1, which the mock driver lists and leaves off.
    pub has_features: bool,
    pub is_device_lost: bool,
    /// How many of the coming submissions lose their fence.
    pub losing_submits: usize,
    pub lost_fences: Vec<vk::Fence>,
    pub seen: Seen,
}

#[derive(Default)]
pub struct Seen {
    pub creations: usize,
    pub last_transform: vk::SurfaceTransformFlagsKHR,
    pub devices: usize,
    pub surfaces: usize,
    pub capability_queries: usize,
    pub refresh_queries: usize,
    pub releases: usize,
    pub present_waits: usize,
    /// The longest timeout of a wait for a lost fence, in nanoseconds.
    pub longest_fence_wait: u64,
}

pub fn tamper() -> MutexGuard<'static, Tamper> {
    static TAMPER: LazyLock<Mutex<Tamper>> = LazyLock::new(Mutex::default);
    TAMPER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// # Safety
/// `root` must start a valid chain.
unsafe fn find<'a, T: TaggedStructure>(root: Pointer) -> Option<&'a mut T> {
    let mut link = root.cast_mut().cast::<vk::BaseOutStructure<'_>>();
    // SAFETY: the caller vouches for each link, whose tag gives its type.
    unsafe {
        while link.as_ref()?.s_type != T::STRUCTURE_TYPE {
            link = (*link).p_next;
        }
        link.cast::<T>().as_mut()
    }
}

fn edit_capabilities(capabilities: &mut vk::SurfaceCapabilitiesKHR) {
    let mut tamper = tamper();
    tamper.seen.capability_queries += 1;
    if let Some(edit) = &mut tamper.capabilities {
        edit(capabilities);
    }
}

pub fn intercept(name: &CStr, found: vk::PFN_vkVoidFunction) -> vk::PFN_vkVoidFunction {
    match name.to_bytes() {
        b"vkEnumeratePhysicalDevices" => hook!(
            found,
            fn(instance: usize, count: *mut u32, out: *mut usize) -> vk::Result,
            |real| {
                let result = real(instance, count, out);
                if tamper().has_two_gpus {
                    *count = 2;
                    if !out.is_null() {
                        *out.add(1) = *out;
                    }
                }
                result
            }
        ),
        b"vkGetPhysicalDeviceProperties2" => {
            hook!(found, fn(device: usize, out: Pointer) -> (), |real| {
                real(device, out);
                let properties = find::<vk::PhysicalDeviceDriverProperties<'_>>(out);
                if let (Some(properties), Some((id, info))) = (properties, tamper().driver) {
                    properties.driver_id = id;
                    info.as_ptr()
                        .copy_to(properties.driver_info.as_mut_ptr(), info.count_bytes() + 1);
                }
            })
        }
        b"vkGetPhysicalDeviceFeatures2" => {
            hook!(found, fn(device: usize, out: Pointer) -> (), |real| {
                real(device, out);
                let id = find::<vk::PhysicalDevicePresentIdFeaturesKHR<'_>>(out);
                let wait = find::<vk::PhysicalDevicePresentWaitFeaturesKHR<'_>>(out);
                if let (true, Some(id), Some(wait)) = (tamper().has_features, id, wait) {
                    (id.present_id, wait.present_wait) = (vk::TRUE, vk::TRUE);
                    if let Some(it) =
                        find::<vk::PhysicalDeviceSwapchainMaintenance1FeaturesKHR<'_>>(out)
                    {
                        it.swapchain_maintenance1 = vk::TRUE;
                    }
                }
            })
        }
        b"vkCreateDevice" => hook!(
            found,
            fn(device: usize, info: Pointer, allocator: Pointer, out: Pointer) -> vk::Result,
            |real| {
                tamper().seen.devices += 1;
                real(device, info, allocator, out)
            }
        ),
        b"vkCreateHeadlessSurfaceEXT" => hook!(
            found,
            fn(instance: usize, info: Pointer, allocator: Pointer, out: Pointer) -> vk::Result,
            |real| {
                tamper().seen.surfaces += 1;
                real(instance, info, allocator, out)
            }
        ),
        b"vkGetPhysicalDeviceSurfaceCapabilities2KHR" => hook!(
            found,
            fn(
                device: usize,
                info: Pointer,
                out: *mut vk::SurfaceCapabilities2KHR<'static>,
            ) -> vk::Result,
            |real| {
                let result = real(device, info, out);
                edit_capabilities(&mut (*out).surface_capabilities);
                result
            }
        ),
        b"vkGetPhysicalDeviceSurfaceFormatsKHR" => hook!(
            found,
            fn(
                device: usize,
                surface: u64,
                count: *mut u32,
                out: *mut vk::SurfaceFormatKHR,
            ) -> vk::Result,
            |real| {
                let Some(formats) = &tamper().formats else {
                    return real(device, surface, count, out);
                };
                *count = formats.len() as u32;
                if !out.is_null() {
                    formats.as_ptr().copy_to(out, formats.len());
                }
                vk::Result::SUCCESS
            }
        ),
        b"vkCreateSwapchainKHR" => hook!(
            found,
            fn(
                device: usize,
                info: *const vk::SwapchainCreateInfoKHR<'static>,
                allocator: Pointer,
                out: Pointer,
            ) -> vk::Result,
            |real| {
                let mut tamper = tamper();
                tamper.seen.creations += 1;
                tamper.seen.last_transform = (*info).pre_transform;
                let devices = tamper.seen.devices;
                let failure = tamper.create.as_mut().and_then(|script| script(devices));
                failure.unwrap_or_else(|| real(device, info, allocator, out))
            }
        ),
        b"vkAcquireNextImageKHR" => hook!(
            found,
            fn(
                device: usize,
                swapchain: u64,
                timeout: u64,
                semaphore: u64,
                fence: u64,
                out: Pointer,
            ) -> vk::Result,
            |real| {
                let scripted = tamper().acquire.as_mut().and_then(|script| script(timeout));
                scripted.unwrap_or_else(|| real(device, swapchain, timeout, semaphore, fence, out))
            }
        ),
        b"vkQueuePresentKHR" => {
            hook!(found, fn(queue: usize, info: Pointer) -> vk::Result, |real| {
                let (result, mut tamper) = (real(queue, info), tamper());
                let Some(outcome) = tamper.present.as_mut().map(|script| script()) else {
                    return result;
                };
                let fences = find::<vk::SwapchainPresentFenceInfoKHR<'_>>(info);
                tamper
                    .lost_fences
                    .extend(fences.filter(|_| outcome.loses_fence).map(|info| *info.p_fences));
                outcome.result
            })
        }
        b"vkQueueSubmit" => hook!(
            found,
            fn(queue: usize, count: u32, submits: Pointer, fence: vk::Fence) -> vk::Result,
            |real| {
                let mut tamper = tamper();
                if tamper.is_device_lost {
                    return vk::Result::ERROR_DEVICE_LOST;
                }
                if let Some(left) = tamper.losing_submits.checked_sub(1) {
                    tamper.losing_submits = left;
                    tamper.lost_fences.push(fence);
                }
                real(queue, count, submits, fence)
            }
        ),
        b"vkWaitForFences" => hook!(
            found,
            fn(
                device: usize,
                count: u32,
                fences: *const vk::Fence,
                all: u32,
                timeout: u64,
            ) -> vk::Result,
            |real| {
                if !tamper().lost_fences.contains(&*fences) {
                    return real(device, count, fences, all, timeout);
                }
                let longest = tamper().seen.longest_fence_wait.max(timeout);
                tamper().seen.longest_fence_wait = longest;
                // It does signal below, and the layer must see that, or it takes the lie for the truth.
                let _ = real(device, count, fences, all, 1_000_000_000);
                std::thread::sleep(Duration::from_nanos(timeout));
                vk::Result::TIMEOUT
            }
        ),
        b"vkDestroyFence" => {
            hook!(found, fn(device: usize, fence: vk::Fence, allocator: Pointer) -> (), |real| {
                tamper().lost_fences.retain(|&lost| lost != fence);
                real(device, fence, allocator)
            })
        }
        b"vkGetRefreshCycleDurationGOOGLE" => {
            hook!(found, fn(device: usize, swapchain: u64, out: Pointer) -> vk::Result, |real| {
                tamper().seen.refresh_queries += 1;
                real(device, swapchain, out)
            })
        }
        b"vkReleaseSwapchainImagesKHR" | b"vkReleaseSwapchainImagesEXT" => {
            hook!(found, fn(device: usize, info: Pointer) -> vk::Result, |real| {
                tamper().seen.releases += 1;
                real(device, info)
            })
        }
        b"vkWaitForPresentKHR" => hook!(
            found,
            fn(device: usize, swapchain: u64, id: u64, timeout: u64) -> vk::Result,
            |real| {
                tamper().seen.present_waits += 1;
                let result = tamper().present_wait;
                result.unwrap_or_else(|| real(device, swapchain, id, timeout))
            }
        ),
        _ => found,
    }
}
