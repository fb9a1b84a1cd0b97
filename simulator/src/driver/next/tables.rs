//! The commands of the next driver that the simulator calls.

use std::ffi::c_char;
use std::mem::transmute;

use vblank_vk::{VkResult, vk};

/// A command that the next driver may lack.
pub trait Optional<F> {
    fn need(self) -> VkResult<F>;
}

impl<F> Optional<F> for Option<F> {
    fn need(self) -> VkResult<F> {
        self.ok_or(vk::Result::ERROR_INITIALIZATION_FAILED)
    }
}

type Find<'a> = &'a dyn Fn(*const c_char) -> vk::PFN_vkVoidFunction;

/// Finds a command by the name of its type, which ends in a zero.
fn lookup(find: Find<'_>, type_name: &str) -> vk::PFN_vkVoidFunction {
    find(type_name["PFN_".len()..].as_ptr().cast())
}

macro_rules! table {
    ($name:ident { $($field:ident: $type:ident,)* } optional { $($maybe:ident: $maybe_type:ident,)* }) => {
        pub struct $name {
            $(pub $field: vk::$type,)*
            $(pub $maybe: Option<vk::$maybe_type>,)*
        }

        impl $name {
            /// # Safety
            /// `find` must give the command of that name, or nothing.
            pub unsafe fn load(find: Find<'_>) -> VkResult<Self> {
                type Any = unsafe extern "system" fn();
                Ok(Self {
                    $($field: transmute::<Any, vk::$type>(
                        lookup(find, concat!(stringify!($type), "\0")).need()?,
                    ),)*
                    // A loader gives a core name even to an instance too old for it, but an
                    // extension's only if that is enabled.
                    $($maybe: lookup(find, concat!(stringify!($maybe_type), "KHR\0"))
                        .or_else(|| lookup(find, concat!(stringify!($maybe_type), "\0")))
                        .map(|found| transmute::<Any, vk::$maybe_type>(found)),)*
                })
            }
        }
    };
}

table!(GlobalTable {
    create_instance: PFN_vkCreateInstance,
    enumerate_extensions: PFN_vkEnumerateInstanceExtensionProperties,
} optional {});

table!(InstanceTable {
    destroy_instance: PFN_vkDestroyInstance,
    enumerate_physical_devices: PFN_vkEnumeratePhysicalDevices,
    enumerate_extensions: PFN_vkEnumerateDeviceExtensionProperties,
    properties: PFN_vkGetPhysicalDeviceProperties,
    format_properties: PFN_vkGetPhysicalDeviceFormatProperties,
    memory_properties: PFN_vkGetPhysicalDeviceMemoryProperties,
    queue_families: PFN_vkGetPhysicalDeviceQueueFamilyProperties,
    create_device: PFN_vkCreateDevice,
    get_device_proc_addr: PFN_vkGetDeviceProcAddr,
} optional {
    enumerate_groups: PFN_vkEnumeratePhysicalDeviceGroups,
    features2: PFN_vkGetPhysicalDeviceFeatures2,
    set_object_name: PFN_vkSetDebugUtilsObjectNameEXT,
    set_object_tag: PFN_vkSetDebugUtilsObjectTagEXT,
});

table!(DeviceTable {
    destroy_device: PFN_vkDestroyDevice,
    get_queue: PFN_vkGetDeviceQueue,
    submit: PFN_vkQueueSubmit,
    bind_sparse: PFN_vkQueueBindSparse,
    queue_wait_idle: PFN_vkQueueWaitIdle,
    device_wait_idle: PFN_vkDeviceWaitIdle,
    create_semaphore: PFN_vkCreateSemaphore,
    destroy_semaphore: PFN_vkDestroySemaphore,
    create_fence: PFN_vkCreateFence,
    destroy_fence: PFN_vkDestroyFence,
    reset_fences: PFN_vkResetFences,
    wait_for_fences: PFN_vkWaitForFences,
    create_image: PFN_vkCreateImage,
    destroy_image: PFN_vkDestroyImage,
    image_requirements: PFN_vkGetImageMemoryRequirements,
    bind_image: PFN_vkBindImageMemory,
    create_view: PFN_vkCreateImageView,
    destroy_view: PFN_vkDestroyImageView,
    create_buffer: PFN_vkCreateBuffer,
    destroy_buffer: PFN_vkDestroyBuffer,
    buffer_requirements: PFN_vkGetBufferMemoryRequirements,
    bind_buffer: PFN_vkBindBufferMemory,
    allocate_memory: PFN_vkAllocateMemory,
    free_memory: PFN_vkFreeMemory,
    map_memory: PFN_vkMapMemory,
    create_pool: PFN_vkCreateCommandPool,
    destroy_pool: PFN_vkDestroyCommandPool,
    allocate_commands: PFN_vkAllocateCommandBuffers,
    begin_commands: PFN_vkBeginCommandBuffer,
    free_commands: PFN_vkFreeCommandBuffers,
    reset_commands: PFN_vkResetCommandBuffer,
    reset_pool: PFN_vkResetCommandPool,
    execute_commands: PFN_vkCmdExecuteCommands,
    begin_render_pass: PFN_vkCmdBeginRenderPass,
    create_framebuffer: PFN_vkCreateFramebuffer,
    destroy_framebuffer: PFN_vkDestroyFramebuffer,
    destroy_render_pass: PFN_vkDestroyRenderPass,
    event_status: PFN_vkGetEventStatus,
    query_results: PFN_vkGetQueryPoolResults,
    end_commands: PFN_vkEndCommandBuffer,
    create_render_pass: PFN_vkCreateRenderPass,
    update_descriptors: PFN_vkUpdateDescriptorSets,
    barrier: PFN_vkCmdPipelineBarrier,
    wait_events: PFN_vkCmdWaitEvents,
    clear: PFN_vkCmdClearColorImage,
    copy: PFN_vkCmdCopyImage,
    blit: PFN_vkCmdBlitImage,
    resolve: PFN_vkCmdResolveImage,
    upload: PFN_vkCmdCopyBufferToImage,
    download: PFN_vkCmdCopyImageToBuffer,
} optional {
    get_queue2: PFN_vkGetDeviceQueue2,
    submit2: PFN_vkQueueSubmit2,
    set_private_data: PFN_vkSetPrivateData,
    get_private_data: PFN_vkGetPrivateData,
    wait_semaphores: PFN_vkWaitSemaphores,
    semaphore_value: PFN_vkGetSemaphoreCounterValue,
    bind_image2: PFN_vkBindImageMemory2,
    create_render_pass2: PFN_vkCreateRenderPass2,
    begin_render_pass2: PFN_vkCmdBeginRenderPass2,
    begin_rendering: PFN_vkCmdBeginRendering,
    barrier2: PFN_vkCmdPipelineBarrier2,
    set_event2: PFN_vkCmdSetEvent2,
    wait_events2: PFN_vkCmdWaitEvents2,
    copy2: PFN_vkCmdCopyImage2,
    blit2: PFN_vkCmdBlitImage2,
    resolve2: PFN_vkCmdResolveImage2,
    upload2: PFN_vkCmdCopyBufferToImage2,
    download2: PFN_vkCmdCopyImageToBuffer2,
});
