//! What command buffers do to swapchain images, and the views, framebuffers and render passes through
//! which they do it.

use std::collections::{BTreeMap, BTreeSet};

use vblank_vk::vk;

use super::images::ImageId;
use super::objects::ObjectId;

/// A change of layout.
#[derive(Clone, Copy)]
pub struct Transition {
    pub from: vk::ImageLayout,
    pub to: vk::ImageLayout,
}

#[derive(Clone, Default)]
pub struct Recording {
    pub pool: vk::CommandPool,
    /// It may be submitted while it is pending.
    pub is_simultaneous: bool,
    /// In order.
    pub uses: Vec<(ImageId, Option<Transition>)>,
    /// The views, framebuffers and secondary command buffers that it needs.
    pub objects: BTreeSet<ObjectId>,
}

#[derive(Default)]
pub struct Recordings {
    buffers: BTreeMap<vk::CommandBuffer, Recording>,
    /// Only those of swapchain images.
    views: BTreeMap<vk::ImageView, ImageId>,
    framebuffers: BTreeMap<vk::Framebuffer, Vec<(vk::ImageView, Option<ImageId>)>>,
    /// The initial and final layout of each attachment.
    render_passes: BTreeMap<vk::RenderPass, Vec<Transition>>,
}

impl Recordings {
    pub fn get(&self, commands: vk::CommandBuffer) -> Option<&Recording> {
        self.buffers.get(&commands)
    }

    pub fn add_buffer(&mut self, commands: vk::CommandBuffer, pool: vk::CommandPool) {
        self.buffers.insert(commands, Recording { pool, ..Recording::default() });
    }

    pub fn add_view(&mut self, view: vk::ImageView, image: ImageId) {
        self.views.insert(view, image);
    }

    pub fn add_framebuffer(&mut self, framebuffer: vk::Framebuffer, views: &[vk::ImageView]) {
        self.framebuffers.insert(framebuffer, self.attachments(views));
    }

    pub fn add_render_pass(&mut self, pass: vk::RenderPass, attachments: Vec<Transition>) {
        self.render_passes.insert(pass, attachments);
    }

    pub fn forget(&mut self, ObjectId { kind, raw }: ObjectId) {
        use vk::Handle;
        match kind {
            vk::ObjectType::IMAGE_VIEW => _ = self.views.remove(&Handle::from_raw(raw)),
            vk::ObjectType::FRAMEBUFFER => _ = self.framebuffers.remove(&Handle::from_raw(raw)),
            vk::ObjectType::RENDER_PASS => _ = self.render_passes.remove(&Handle::from_raw(raw)),
            vk::ObjectType::COMMAND_BUFFER => _ = self.buffers.remove(&Handle::from_raw(raw)),
            vk::ObjectType::COMMAND_POOL => self.buffers.retain(|_, it| it.pool.as_raw() != raw),
            _ => {}
        }
    }

    pub fn begin(&mut self, commands: vk::CommandBuffer, is_simultaneous: bool) {
        let recording = self.buffers.entry(commands).or_default();
        *recording = Recording { pool: recording.pool, is_simultaneous, ..Recording::default() };
    }

    pub fn barrier(&mut self, commands: vk::CommandBuffer, image: ImageId, layouts: Transition) {
        // With the two alike there is no transition, and they need not be the image's.
        let transition = Some(layouts).filter(|it| it.from != it.to);
        self.buffers.entry(commands).or_default().uses.push((image, transition));
    }

    /// A render pass, whose attachments are `views` if its framebuffer has none or there is no
    /// framebuffer. Returns the swapchain images among them.
    pub fn render(
        &mut self,
        commands: vk::CommandBuffer,
        pass: Option<(vk::RenderPass, vk::Framebuffer)>,
        views: &[vk::ImageView],
    ) -> Vec<ImageId> {
        let of_framebuffer =
            pass.and_then(|it| self.framebuffers.get(&it.1)).filter(|it| !it.is_empty());
        let attachments = of_framebuffer.cloned().unwrap_or_else(|| self.attachments(views));
        let layouts = pass.and_then(|it| self.render_passes.get(&it.0));
        let recording = self.buffers.entry(commands).or_default();
        recording.objects.extend(pass.map(|it| ObjectId::of(it.1)));
        for (at, &(view, image)) in attachments.iter().enumerate() {
            recording.objects.insert(ObjectId::of(view));
            recording
                .uses
                .extend(image.map(|image| (image, layouts.and_then(|it| it.get(at).copied()))));
        }
        attachments.into_iter().filter_map(|(_, image)| image).collect()
    }

    pub fn execute(&mut self, commands: vk::CommandBuffer, secondary: vk::CommandBuffer) {
        let inner = self.buffers.get(&secondary).cloned().unwrap_or_default();
        let recording = self.buffers.entry(commands).or_default();
        recording.uses.extend(inner.uses);
        recording.objects.extend(inner.objects);
        recording.objects.extend([ObjectId::of(secondary), ObjectId::of(inner.pool)]);
    }

    fn attachments(&self, views: &[vk::ImageView]) -> Vec<(vk::ImageView, Option<ImageId>)> {
        views.iter().map(|&view| (view, self.views.get(&view).copied())).collect()
    }
}
