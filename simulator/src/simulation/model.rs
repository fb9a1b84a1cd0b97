//! A model program, which presents with no Vulkan driver at all.

use std::time::Duration;

use vblank_vk::{VkResult, vk};

use super::shared::Shared;
use super::{acquire, device, present, surface, swapchain, sync};
use crate::clock::nanoseconds;
use crate::extension::{Extension, Feature};
use crate::profile::LARGEST_SIDE;
use crate::wsi::{Acquire, Backing, Present, PresentCall, Renderer, SwapchainRequest, WindowId};
use crate::{Builder, Clock, Event, Mode, Profile};

/// The events of a program that asks for three images, and for each of `frame_times` acquires one,
/// works that long and presents. In latest-ready it has more, and aims each frame a refresh after
/// its work ends.
pub fn run(profile: &Profile, mode: Mode, frame_times: &[Duration]) -> Vec<Event> {
    let settings = Builder::default().profile(profile.clone()).clock(Clock::Virtual);
    let shared = std::sync::Arc::new(Shared::new(&settings.frame_time(Duration::ZERO), None));
    let (instance, device) = Default::default();
    device::create(&mut shared.lock(), instance, device, &profile.extensions, Feature::ALL.into());
    let surface = surface::create(&shared, instance, WindowId::Headless, None);
    let aims = mode == Mode::FifoLatestReady && profile.offers(Extension::DisplayTiming);
    let request = SwapchainRequest::new(
        device,
        &create_info(profile, surface, mode, if aims { 8 } else { 3 }),
    );
    let renderer = Renderer {
        formats: profile.formats.clone(),
        largest_side: LARGEST_SIDE,
        ..Renderer::default()
    };
    let images = |count| Ok(vec![Backing::default(); count as usize]);
    // Whatever might stop it is among the events.
    let _stopped = swapchain::create(&shared, request, &renderer, images).and_then(|swapchain| {
        draw(&shared, swapchain, mode, aims.then_some(profile.period), frame_times)
    });
    shared.lock().recorder.events().to_vec()
}

fn create_info(
    profile: &Profile,
    surface: vk::SurfaceKHR,
    mode: Mode,
    images: u32,
) -> vk::SwapchainCreateInfoKHR<'static> {
    let (min, max) = profile.image_counts(Some(mode).filter(|mode| mode.is_shared()), None);
    vk::SwapchainCreateInfoKHR::default()
        .surface(surface)
        .present_mode(mode.to_vk())
        .min_image_count(images.max(min).min(if max == 0 { u32::MAX } else { max }))
        .image_format(profile.formats[0].format)
        .image_color_space(profile.formats[0].color_space)
        .image_extent(profile.extent.unwrap_or(vk::Extent2D { width: 640, height: 480 }))
        .image_array_layers(1)
        .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
        .pre_transform(profile.transform)
        .composite_alpha(profile.alpha.iter().next().unwrap_or_default())
}

fn draw(
    shared: &Shared,
    swapchain: vk::SwapchainKHR,
    mode: Mode,
    aim: Option<Duration>,
    frame_times: &[Duration],
) -> VkResult<()> {
    let (device, semaphore, fence) =
        (vk::Device::default(), vk::Semaphore::null(), vk::Handle::from_raw(1));
    let request = Acquire { swapchain, timeout: u64::MAX, semaphore, fence, device_mask: 1 };
    let mut held = None;
    for &work in frame_times {
        let image = match held.filter(|_| mode.is_shared()) {
            Some(image) => image,
            None => *held.insert(acquire::acquire(shared, request)?.0),
        };
        let now = shared.change(|state| {
            sync::reset_fence(state, device, fence);
            state.pass(work);
            state.now()
        });
        let google_time = aim.map(|aim| vk::PresentTimeGOOGLE {
            present_id: 0,
            desired_present_time: nanoseconds(now + aim),
        });
        // It records no commands, so its presents are not judged.
        let state = &mut *shared.lock();
        let (frame, _) = state.schedule.at_present(&mut state.fault_choices);
        let presents = vec![Present { swapchain, image, google_time, frame, ..Present::default() }];
        present::queue(state, &PresentCall { device, presents, ..PresentCall::default() });
        present::rendered(state, [(frame, None)]);
    }
    shared.wait(
        u64::MAX,
        |_| String::new(),
        |state| state.wsi.has_drained(swapchain, u64::MAX).then_some(()),
    );
    Ok(())
}
