//! A device of the next driver, and swapchain images, which are plain images to it.

use std::ops::Deref;
use std::ptr::null;

use vblank_vk::{VkResult, vk};

use super::tables::{DeviceTable, InstanceTable};
use crate::wsi::Backing;

pub struct NextDevice {
    pub handle: vk::Device,
    memory: vk::PhysicalDeviceMemoryProperties,
    commands: DeviceTable,
}

impl Deref for NextDevice {
    type Target = DeviceTable;

    fn deref(&self) -> &DeviceTable {
        &self.commands
    }
}

impl NextDevice {
    /// What the simulator itself does with a swapchain image.
    pub const OWN_USAGE: vk::ImageUsageFlags = vk::ImageUsageFlags::TRANSFER_SRC;

    /// # Safety
    /// The device must have been created from this physical device of this instance.
    pub unsafe fn new(
        instance: &InstanceTable,
        physical: vk::PhysicalDevice,
        handle: vk::Device,
    ) -> VkResult<Self> {
        let mut memory = vk::PhysicalDeviceMemoryProperties::default();
        (instance.memory_properties)(physical, &mut memory);
        let commands = DeviceTable::load(&|name| (instance.get_device_proc_addr)(handle, name))?;
        Ok(Self { handle, memory, commands })
    }

    /// # Safety
    /// `needs` must come from this device.
    pub unsafe fn allocate(
        &self,
        needs: vk::MemoryRequirements,
        wanted: vk::MemoryPropertyFlags,
    ) -> VkResult<vk::DeviceMemory> {
        let properties = &self.memory;
        let suits = |&index: &u32| {
            needs.memory_type_bits >> index & 1 == 1
                && properties.memory_types[index as usize].property_flags.contains(wanted)
        };
        let index = (0..properties.memory_type_count).find(suits);
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(index.ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?);
        let mut memory = vk::DeviceMemory::null();
        (self.allocate_memory)(self.handle, &info, null(), &mut memory).result_with_success(memory)
    }

    /// # Safety
    /// `swapchain` must be valid, but for what the simulator checks.
    pub unsafe fn create_images(
        &self,
        swapchain: &vk::SwapchainCreateInfoKHR<'_>,
        view_formats: &[vk::Format],
        count: u32,
    ) -> VkResult<Vec<Backing>> {
        let vk::Extent2D { width, height } = swapchain.image_extent;
        let mut formats = vk::ImageFormatListCreateInfo::default().view_formats(view_formats);
        let mut info = vk::ImageCreateInfo {
            image_type: vk::ImageType::TYPE_2D,
            format: swapchain.image_format,
            extent: vk::Extent3D { width, height, depth: 1 },
            mip_levels: 1,
            array_layers: swapchain.image_array_layers.max(1),
            samples: vk::SampleCountFlags::TYPE_1,
            usage: swapchain.image_usage | Self::OWN_USAGE,
            sharing_mode: swapchain.image_sharing_mode,
            queue_family_index_count: swapchain.queue_family_index_count,
            p_queue_family_indices: swapchain.p_queue_family_indices,
            ..Default::default()
        };
        if swapchain.flags.contains(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT) {
            info.flags =
                vk::ImageCreateFlags::MUTABLE_FORMAT | vk::ImageCreateFlags::EXTENDED_USAGE;
            info = info.push_next(&mut formats);
        }
        let mut backings = vec![Backing::default(); count as usize];
        let made = backings.iter_mut().try_for_each(|backing| {
            let mut image = vk::Image::null();
            (self.create_image)(self.handle, &info, null(), &mut image).result()?;
            backing.image = image;
            let mut needs = vk::MemoryRequirements::default();
            (self.image_requirements)(self.handle, image, &mut needs);
            backing.memory = self.allocate(needs, vk::MemoryPropertyFlags::empty())?;
            (self.bind_image)(self.handle, image, backing.memory, 0).result()
        });
        made.inspect_err(|_| self.destroy_images(&backings)).map(|()| backings)
    }

    /// # Safety
    /// They must be this device's, and no longer in use.
    pub unsafe fn destroy_images(&self, backings: &[Backing]) {
        for backing in backings {
            (self.destroy_image)(self.handle, backing.image, null());
            (self.free_memory)(self.handle, backing.memory, null());
        }
    }
}
