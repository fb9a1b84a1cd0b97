//! Image layouts. The next driver has no swapchains, so both layouts for presenting become `GENERAL`.
#![allow(clippy::too_many_arguments)]

use vk::{CommandBuffer, Image, ImageLayout as Layout, PipelineStageFlags as Stages};

use super::objects::track;
use super::recording::{note_barriers, note_dependencies, note_rendering};
use crate::driver::prelude::*;
use crate::rules::Transition;

commands! { pub commands;
    Device PFN_vkCreateRenderPass => create_render_pass(a b c d);
    Device PFN_vkCreateRenderPass2 => create_render_pass2(a b c d);
    Device PFN_vkUpdateDescriptorSets => update_descriptors(a b c d e);
    Device PFN_vkCmdBeginRendering => begin_rendering(a b);
    Device PFN_vkCmdPipelineBarrier => barrier(a b c d e f g h i j);
    Device PFN_vkCmdWaitEvents => wait_events(a b c d e f g h i j k);
    Device PFN_vkCmdPipelineBarrier2 => barrier2(a b);
    Device PFN_vkCmdSetEvent2 => set_event2(a b c);
    Device PFN_vkCmdWaitEvents2 => wait_events2(a b c d);
    Device PFN_vkCmdClearColorImage => clear(a b c d e f);
    Device PFN_vkCmdCopyImage => copy(a b c d e f g);
    Device PFN_vkCmdBlitImage => blit(a b c d e f g h);
    Device PFN_vkCmdResolveImage => resolve(a b c d e f g);
    Device PFN_vkCmdCopyBufferToImage => upload(a b c d e f);
    Device PFN_vkCmdCopyImageToBuffer => download(a b c d e f);
    Device PFN_vkCmdCopyImage2 => copy2(a b);
    Device PFN_vkCmdBlitImage2 => blit2(a b);
    Device PFN_vkCmdResolveImage2 => resolve2(a b);
    Device PFN_vkCmdCopyBufferToImage2 => upload2(a b);
    Device PFN_vkCmdCopyImageToBuffer2 => download2(a b);
}

fn plain(layout: Layout) -> Layout {
    match layout {
        Layout::PRESENT_SRC_KHR | Layout::SHARED_PRESENT_KHR => Layout::GENERAL,
        other => other,
    }
}

/// Edited copies of the caller's arrays, which last as long as this does.
#[derive(Default)]
struct Copies(Vec<Vec<u64>>);

impl Copies {
    /// Points `first` at an edited copy of its array.
    ///
    /// # Safety
    /// `first` must be null or point to `count` items.
    unsafe fn edit<T: Copy>(
        &mut self,
        first: &mut *const T,
        count: u32,
        edit: impl Fn(&mut Self, &mut T),
    ) {
        const { assert!(align_of::<T>() <= align_of::<u64>()) };
        let original = items(*first, count);
        if !original.is_empty() {
            let mut words = vec![0; size_of_val(original).div_ceil(8)];
            let copy = words.as_mut_ptr().cast::<T>();
            copy.copy_from(original.as_ptr(), original.len());
            (0..original.len()).for_each(|at| edit(self, &mut *copy.add(at)));
            *first = copy;
            self.0.push(words);
        }
    }

    /// # Safety
    /// As for [`Copies::edit`].
    unsafe fn dependencies(&mut self, first: &mut *const vk::DependencyInfo<'_>, count: u32) {
        self.edit(first, count, |copies, it| {
            let count = it.image_memory_barrier_count;
            copies.edit(&mut it.p_image_memory_barriers, count, fields!(old_layout, new_layout));
        });
    }
}

/// An edit that translates these fields.
macro_rules! fields {
    ($($field:ident),*) => { |_, it| { $(it.$field = plain(it.$field);)* } };
}
use fields;

macro_rules! render_pass {
    ($name:ident, $info:ident, $command:expr) => {
        /// # Safety
        /// The call must be valid for the command of this name.
        unsafe fn $name(
            handle: vk::Device,
            info: *const vk::$info<'_>,
            allocator: *const vk::AllocationCallbacks<'_>,
            out: *mut vk::RenderPass,
        ) -> Status {
            let (mut info, mut copies) = (*info, Copies::default());
            let attachments = items(info.p_attachments, info.attachment_count).iter();
            let layouts = attachments
                .map(|it| Transition { from: it.initial_layout, to: it.final_layout })
                .collect();
            copies.edit(
                &mut info.p_attachments,
                info.attachment_count,
                fields!(initial_layout, final_layout),
            );
            copies.edit(&mut info.p_subpasses, info.subpass_count, |copies, it| {
                copies.edit(
                    &mut it.p_input_attachments,
                    it.input_attachment_count,
                    fields!(layout),
                );
                copies.edit(
                    &mut it.p_color_attachments,
                    it.color_attachment_count,
                    fields!(layout),
                );
                copies.edit(
                    &mut it.p_resolve_attachments,
                    it.color_attachment_count,
                    fields!(layout),
                );
            });
            let device = DEVICES.get(handle)?;
            $command(device.next.$name)?(handle, &info, allocator, out).result()?;
            track(&device, *out, |state| {
                state.judge.of(handle).0.recordings.add_render_pass(*out, layouts)
            })
        }
    };
}

render_pass!(create_render_pass, RenderPassCreateInfo, VkResult::Ok);
render_pass!(create_render_pass2, RenderPassCreateInfo2, Optional::need);

/// # Safety
/// The call must be a valid `vkUpdateDescriptorSets`.
unsafe fn update_descriptors(
    handle: vk::Device,
    write_count: u32,
    mut writes: *const vk::WriteDescriptorSet<'_>,
    copy_count: u32,
    descriptor_copies: *const vk::CopyDescriptorSet<'_>,
) -> VkResult<()> {
    use vk::DescriptorType as Type;
    let images = [
        Type::COMBINED_IMAGE_SAMPLER,
        Type::SAMPLED_IMAGE,
        Type::STORAGE_IMAGE,
        Type::INPUT_ATTACHMENT,
    ];
    let mut copies = Copies::default();
    copies.edit(&mut writes, write_count, |copies, it| {
        if images.contains(&it.descriptor_type) {
            copies.edit(&mut it.p_image_info, it.descriptor_count, fields!(image_layout));
        }
    });
    (DEVICES.get(handle)?.next.update_descriptors)(
        handle,
        write_count,
        writes,
        copy_count,
        descriptor_copies,
    );
    Ok(())
}

/// Defines commands that translate their arguments, after the first, and go on to the next driver.
/// One that uses images first shows its arguments to a function that notes them.
macro_rules! translated {
    ($($name:ident($($p:ident: $type:ty),*) $([$note:ident($($noted:expr),*)])? |$copies:pat_param| $edit:expr;)*) => {$(
        /// # Safety
        /// The call must be valid for the command that the next driver has under this name.
        #[allow(unused_mut)]
        unsafe fn $name(commands: CommandBuffer, $(mut $p: $type),*) -> VkResult<()> {
            $($note(commands, $($noted),*)?;)?
            let mut copies = Copies::default();
            let $copies = &mut copies;
            $edit;
            let command: Option<unsafe extern "system" fn(CommandBuffer, $($type),*)> =
                DEVICES.get(commands)?.next.$name.into();
            command.need()?(commands, $($p),*);
            Ok(())
        }
    )*};
}

translated! {
    barrier(before: Stages, after: Stages, flags: vk::DependencyFlags,
        memory_count: u32, memory: *const vk::MemoryBarrier<'_>,
        buffer_count: u32, buffers: *const vk::BufferMemoryBarrier<'_>,
        count: u32, images: *const vk::ImageMemoryBarrier<'_>) [note_barriers(items(images, count))]
        |copies| copies.edit(&mut images, count, fields!(old_layout, new_layout));
    wait_events(event_count: u32, events: *const vk::Event, before: Stages, after: Stages,
        memory_count: u32, memory: *const vk::MemoryBarrier<'_>,
        buffer_count: u32, buffers: *const vk::BufferMemoryBarrier<'_>,
        count: u32, images: *const vk::ImageMemoryBarrier<'_>) [note_barriers(items(images, count))]
        |copies| copies.edit(&mut images, count, fields!(old_layout, new_layout));
    barrier2(info: *const vk::DependencyInfo<'_>) [note_dependencies(items(info, 1))]
        |copies| copies.dependencies(&mut info, 1);
    set_event2(event: vk::Event, info: *const vk::DependencyInfo<'_>)
        |copies| copies.dependencies(&mut info, 1);
    wait_events2(count: u32, events: *const vk::Event, infos: *const vk::DependencyInfo<'_>)
        [note_dependencies(items(infos, count))]
        |copies| copies.dependencies(&mut infos, count);
    begin_rendering(info: *const vk::RenderingInfo<'_>) [note_rendering(&*info)] |copies| copies.edit(&mut info, 1, |copies, it| {
        let count = it.color_attachment_count;
        copies.edit(&mut it.p_color_attachments, count, fields!(image_layout, resolve_image_layout));
    });

    clear(image: Image, layout: Layout, color: *const vk::ClearColorValue,
        count: u32, ranges: *const vk::ImageSubresourceRange) |_| layout = plain(layout);
    upload(from: vk::Buffer, to: Image, layout: Layout, count: u32, regions: *const vk::BufferImageCopy)
        |_| layout = plain(layout);
    download(from: Image, layout: Layout, to: vk::Buffer, count: u32, regions: *const vk::BufferImageCopy)
        |_| layout = plain(layout);
    copy(from: Image, source: Layout, to: Image, target: Layout, count: u32, regions: *const vk::ImageCopy)
        |_| [source, target] = [source, target].map(plain);
    resolve(from: Image, source: Layout, to: Image, target: Layout, count: u32, regions: *const vk::ImageResolve)
        |_| [source, target] = [source, target].map(plain);
    blit(from: Image, source: Layout, to: Image, target: Layout,
        count: u32, regions: *const vk::ImageBlit, filter: vk::Filter)
        |_| [source, target] = [source, target].map(plain);

    upload2(info: *const vk::CopyBufferToImageInfo2<'_>)
        |copies| copies.edit(&mut info, 1, fields!(dst_image_layout));
    download2(info: *const vk::CopyImageToBufferInfo2<'_>)
        |copies| copies.edit(&mut info, 1, fields!(src_image_layout));
    copy2(info: *const vk::CopyImageInfo2<'_>)
        |copies| copies.edit(&mut info, 1, fields!(src_image_layout, dst_image_layout));
    resolve2(info: *const vk::ResolveImageInfo2<'_>)
        |copies| copies.edit(&mut info, 1, fields!(src_image_layout, dst_image_layout));
    blit2(info: *const vk::BlitImageInfo2<'_>)
        |copies| copies.edit(&mut info, 1, fields!(src_image_layout, dst_image_layout));
}
