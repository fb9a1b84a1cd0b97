//! What to do about a failure that breaks no rule.

use vblank_vk::vk;

use crate::Fault;

pub const NO_VULKAN: &str = "Name a program that creates a Vulkan instance through the system's \
    loader, with VK_DRIVER_FILES and the rest of its environment passed on.";

pub const NO_PRESENT: &str = "Give the program what it needs to draw, such as arguments, files or a \
    display. If it only starts slowly, raise --timeout.";

pub const ENDED: &str = "Read the program's output, or replay the run under a debugger or the \
    validation layer.";

pub const HANG: &str = "Replay the run and attach a debugger to see what it waits for. If it is only \
    slow, raise --timeout.";

pub const BLOCKED: &str = "Wait only for work that was submitted: reset a fence after the acquire \
    has succeeded, and use no semaphore of an acquire that failed.";

/// How a program survives a fault, of which it heard by `result`.
pub fn after(fault: Fault, result: Option<vk::Result>) -> &'static str {
    match (fault, result.unwrap_or(vk::Result::ERROR_OUT_OF_DATE_KHR)) {
        (Fault::Minimize, _) => {
            "While currentExtent is zero, create no swapchain and query the surface again later; \
             then recreate the swapchain and go on."
        }
        (Fault::SurfaceLost, _) | (_, vk::Result::ERROR_SURFACE_LOST_KHR) => {
            "On VK_ERROR_SURFACE_LOST_KHR from any call, destroy the swapchain and the surface, \
             and create both again."
        }
        (Fault::DeviceLost, _) => {
            "On VK_ERROR_DEVICE_LOST, destroy the device and all that was made from it, and create \
             them again."
        }
        (Fault::OutOfMemory, _) => {
            "An acquire or present that runs out of memory changes nothing: free what you can, \
             and try again."
        }
        (_, vk::Result::SUBOPTIMAL_KHR) => {
            "VK_SUBOPTIMAL_KHR is a success: present the acquired image, then recreate the \
             swapchain or carry on."
        }
        (_, vk::Result::TIMEOUT | vk::Result::NOT_READY) => {
            "An acquire that times out gives no image and signals nothing: try again, and recreate \
             the swapchain if that goes on."
        }
        _ => {
            "When vkAcquireNextImageKHR or vkQueuePresentKHR fails, as with \
             VK_ERROR_OUT_OF_DATE_KHR, query the surface again, recreate the swapchain and all that \
             depends on its images, and draw again."
        }
    }
}
