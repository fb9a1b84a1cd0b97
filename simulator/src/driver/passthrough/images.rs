//! Images that alias a swapchain's, and views and framebuffers of those.

use super::objects::track;
use crate::driver::chain::Filtered;
use crate::driver::next::NextDevice;
use crate::driver::prelude::*;

commands! { pub commands;
    Device PFN_vkCreateImage => create_image(a b c d);
    Device PFN_vkBindImageMemory2 => bind_aliases(a b c);
    Device PFN_vkCreateImageView => create_view(a b c d);
    Device PFN_vkCreateFramebuffer => create_framebuffer(a b c d);
}

/// # Safety
/// The call must be a valid `vkCreateImage`.
unsafe fn create_image(
    handle: vk::Device,
    info: *const vk::ImageCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Image,
) -> Status {
    let mut info = *info;
    if find::<vk::ImageSwapchainCreateInfoKHR<'_>>(info.p_next)
        .is_some_and(|it| !it.swapchain.is_null())
    {
        info.usage |= NextDevice::OWN_USAGE;
    }
    let chain = Filtered::input(info.p_next, |tag| {
        tag == vk::StructureType::IMAGE_SWAPCHAIN_CREATE_INFO_KHR
    });
    info.p_next = chain.first;
    let device = DEVICES.get(handle)?;
    (device.next.create_image)(handle, &info, allocator, out).result()?;
    let mut state = device.shared().lock();
    let (books, findings) = state.judge.of(handle);
    books.images.forget_handle(*out);
    findings.names.forget(rules::ObjectId::of(*out));
    SUCCESS
}

/// # Safety
/// The call must be a valid `vkBindImageMemory2`.
unsafe fn bind_aliases(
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
        let mut state = device.shared().lock();
        state.judge.of(handle).0.images.add_alias(info.image, alias.swapchain, alias.image_index);
        let backings = &state.swapchain(alias.swapchain)?.backings;
        let backing = backings.get(alias.image_index as usize).ok_or(vk::Result::ERROR_UNKNOWN)?;
        let chain = Filtered::input(info.p_next, |tag| tag == alias.s_type.get());
        (info.p_next, info.memory, info.memory_offset) = (chain.first, backing.memory, 0);
        chains.push(chain);
    }
    succeeded(device.next.bind_image2.need()?(handle, count, infos.as_ptr()))
}

/// # Safety
/// The call must be a valid `vkCreateImageView`.
unsafe fn create_view(
    handle: vk::Device,
    info: *const vk::ImageViewCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::ImageView,
) -> Status {
    let device = DEVICES.get(handle)?;
    rules::lifetime::view_image(&mut device.shared().lock().judge, handle, (*info).image);
    (device.next.create_view)(handle, info, allocator, out).result()?;
    track(&device, *out, |state| {
        let (books, _) = state.judge.of(handle);
        books
            .images
            .id_of((*info).image)
            .into_iter()
            .for_each(|id| books.recordings.add_view(*out, id));
    })
}

/// # Safety
/// The call must be a valid `vkCreateFramebuffer`.
unsafe fn create_framebuffer(
    handle: vk::Device,
    info: *const vk::FramebufferCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    out: *mut vk::Framebuffer,
) -> Status {
    let device = DEVICES.get(handle)?;
    (device.next.create_framebuffer)(handle, info, allocator, out).result()?;
    let is_imageless = (*info).flags.contains(vk::FramebufferCreateFlags::IMAGELESS);
    let views =
        if is_imageless { &[] } else { items((*info).p_attachments, (*info).attachment_count) };
    track(&device, *out, |state| state.judge.of(handle).0.recordings.add_framebuffer(*out, views))
}
