//! Every mode under the same frames, with no Vulkan.

use std::time::Duration;

use vblank_vk::vk;

use super::Report;
use crate::clock::nanoseconds;
use crate::extension::Feature;
use crate::world::{Acquire, Asked, Backing, Journal, Present, Shared, SwapchainRequest, Window};
use crate::{Builder, Clock, Event, Mode, Profile};

impl Report {
    /// Runs a model program once in each of the profile's modes, each as a process of its own.
    ///
    /// It asks for three images. For each of `frame_times` it acquires one, works that long and
    /// presents. In latest-ready it has more, and aims each frame a refresh after its work ends.
    #[doc(hidden)]
    pub fn compare_modes(profile: &Profile, frame_times: &[Duration]) -> Self {
        let settings = Builder::default().profile(profile.clone()).clock(Clock::Virtual);
        let settings = settings.frame_time(Duration::ZERO);
        let mut events = Vec::new();
        for (process, mode) in (0..).zip(profile.modes_under(None)) {
            let shared = Shared::new(&settings, Journal::Memory(Vec::new()));
            // Whatever might stop it is among the events.
            let _stopped = model_program(&shared, profile, mode, frame_times);
            let world = shared.lock();
            events.extend(world.journal.events().iter().map(|it| Event { process, ..it.clone() }));
        }
        Self::new(profile, events)
    }
}

fn model_program(
    shared: &Shared,
    profile: &Profile,
    mode: Mode,
    frame_times: &[Duration],
) -> Result<(), vk::Result> {
    let (instance, device, queue) = Default::default();
    let surface = shared.change(|world| {
        world.create_device((instance, device), &profile.extensions, Feature::ALL.into());
        world.create_surface(instance, Window::Headless)
    });
    let aims =
        mode == Mode::FifoLatestReady && profile.offers(crate::extension::Extension::DisplayTiming);
    let (min, max) = profile.image_counts(Some(mode).filter(|mode| mode.is_shared()), None);
    let alpha = profile.alpha.iter().next().unwrap_or_default();
    let request = SwapchainRequest {
        device,
        asked: Asked { surface, ..Asked::default() },
        old: vk::SwapchainKHR::null(),
        mode,
        modes: Vec::new(),
        min_image_count: min.max(if aims { 8 } else { 3 }).min(if max == 0 {
            u32::MAX
        } else {
            max
        }),
        format: profile.formats[0],
        extent: profile.extent.unwrap_or(vk::Extent2D { width: 640, height: 480 }),
        layers: 1,
        usage: vk::ImageUsageFlags::COLOR_ATTACHMENT,
        transform: profile.transform,
        alpha,
        flags: Default::default(),
        scaling: Default::default(),
        gravity: Default::default(),
        group_modes: vk::DeviceGroupPresentModeFlagsKHR::LOCAL,
    };
    let images = |count| Ok(vec![Backing::default(); count as usize]);
    let swapchain = shared.lock().create_swapchain(request, &profile.formats, images)?;
    let fence = vk::Handle::from_raw(1);
    let acquire = Acquire { swapchain, timeout: u64::MAX, semaphore: vk::Semaphore::null(), fence };

    let mut image = None;
    for &work in frame_times {
        if image.is_none() || !mode.is_shared() {
            image = shared.acquire(acquire)?.0;
        }
        let mut world = shared.lock();
        world.clear_fence(device, fence, "reset");
        world.pass(work);
        let desired_present_time = nanoseconds(world.now + profile.period);
        let timing = aims.then_some(vk::PresentTimeGOOGLE { present_id: 0, desired_present_time });
        let image = image.ok_or(vk::Result::TIMEOUT)?;
        let mut presents = vec![Present { swapchain, image, timing, ..Present::default() }];
        world.begin_present(device, &mut presents)?;
        world.finish_present((device, queue), &[], presents);
    }
    shared.wait(u64::MAX, |world| world.has_drained(swapchain, u64::MAX).then_some(()));
    Ok(())
}
