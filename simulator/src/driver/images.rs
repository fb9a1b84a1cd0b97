//! Swapchain images, which are plain images to the driver below.

use super::chain::Filtered;
use super::prelude::*;
use crate::world::Backing;

/// What the simulator itself does with an image.
const OWN_USAGE: vk::ImageUsageFlags = vk::ImageUsageFlags::TRANSFER_SRC;

impl Device {
    /// # Safety
    /// `needs` must come from this device.
    pub unsafe fn allocate(
        &self,
        needs: vk::MemoryRequirements,
        wanted: vk::MemoryPropertyFlags,
    ) -> VkResult<vk::DeviceMemory> {
        let mut properties = vk::PhysicalDeviceMemoryProperties::default();
        (self.instance.below.memory_properties)(self.physical, &mut properties);
        let suits = |&index: &u32| {
            needs.memory_type_bits >> index & 1 == 1
                && properties.memory_types[index as usize].property_flags.contains(wanted)
        };
        let index = (0..properties.memory_type_count).find(suits);
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(index.ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?);
        let mut memory = vk::DeviceMemory::null();
        (self.below.allocate_memory)(self.handle, &info, null(), &mut memory)
            .result_with_success(memory)
    }

    /// # Safety
    /// `swapchain` must be valid, but for what the simulator checks.
    pub unsafe fn create_images(
        &self,
        swapchain: &vk::SwapchainCreateInfoKHR<'_>,
        count: u32,
    ) -> VkResult<Vec<Backing>> {
        let vk::Extent2D { width, height } = swapchain.image_extent;
        let info = vk::ImageCreateInfo {
            image_type: vk::ImageType::TYPE_2D,
            format: swapchain.image_format,
            extent: vk::Extent3D { width, height, depth: 1 },
            mip_levels: 1,
            array_layers: swapchain.image_array_layers.max(1),
            samples: vk::SampleCountFlags::TYPE_1,
            usage: swapchain.image_usage | OWN_USAGE,
            sharing_mode: swapchain.image_sharing_mode,
            queue_family_index_count: swapchain.queue_family_index_count,
            p_queue_family_indices: swapchain.p_queue_family_indices,
            ..Default::default()
        };
        let mut backings = vec![Backing::default(); count as usize];
        let made = backings.iter_mut().try_for_each(|backing| {
            let mut image = vk::Image::null();
            (self.below.create_image)(self.handle, &info, null(), &mut image).result()?;
            backing.image = image;
            let mut needs = vk::MemoryRequirements::default();
            (self.below.image_requirements)(self.handle, image, &mut needs);
            backing.memory = self.allocate(needs, vk::MemoryPropertyFlags::empty())?;
            (self.below.bind_image)(self.handle, image, backing.memory, 0).result()
        });
        made.inspect_err(|_| self.destroy_images(&backings)).map(|()| backings)
    }

    /// # Safety
    /// They must be this device's, and no longer in use.
    pub unsafe fn destroy_images(&self, backings: &[Backing]) {
        for backing in backings {
            (self.below.destroy_image)(self.handle, backing.image, null());
            (self.below.free_memory)(self.handle, backing.memory, null());
        }
    }
}

/// # Safety
/// The call must be a valid `vkCreateImage`.
pub unsafe fn create_alias(
    handle: vk::Device,
    info: *const vk::ImageCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Image,
) -> Status {
    let mut info = *info;
    if find::<vk::ImageSwapchainCreateInfoKHR<'_>>(info.p_next)
        .is_some_and(|it| !it.swapchain.is_null())
    {
        info.usage |= OWN_USAGE;
    }
    let chain = Filtered::input(info.p_next, |tag| {
        tag == vk::StructureType::IMAGE_SWAPCHAIN_CREATE_INFO_KHR
    });
    info.p_next = chain.first;
    succeeded((DEVICES.get(handle)?.below.create_image)(handle, &info, allocator, out))
}

/// # Safety
/// The call must be a valid `vkBindImageMemory2`.
pub unsafe fn bind_aliases(
    handle: vk::Device,
    count: u32,
    infos: *const vk::BindImageMemoryInfo<'_>,
) -> Status {
    let device = DEVICES.get(handle)?;
    let (mut infos, mut chains) = (items(infos, count).to_vec(), Vec::new());
    for info in &mut infos {
        let Some(alias) = find::<vk::BindImageMemorySwapchainInfoKHR<'_>>(info.p_next) else {
            continue;
        };
        let backings = device.shared().lock().backings(alias.swapchain)?;
        let backing = backings.get(alias.image_index as usize).ok_or(vk::Result::ERROR_UNKNOWN)?;
        let chain = Filtered::input(info.p_next, |tag| tag == alias.s_type.get());
        (info.p_next, info.memory, info.memory_offset) = (chain.first, backing.memory, 0);
        chains.push(chain);
    }
    succeeded(device.below.bind_image2.need()?(handle, count, infos.as_ptr()))
}
