//! `vkCreateSwapchainKHR`.

use std::fmt::Debug;

use vblank_vk::vk::{self, Handle};

use super::enabled::Enabled;
use super::exclusive;
use super::findings::Findings;
use super::images::ImageId;
use super::judge::Judge;
use super::objects::ObjectId;
use super::table::Rule;
use crate::Mode;
use crate::extension::{Extension, Feature};
use crate::wsi::{Offer, Renderer, SwapchainRequest, Wsi};

/// Comes before `oldSwapchain` is retired.
pub fn old_swapchain(judge: &mut Judge, wsi: &Wsi, request: &SwapchainRequest) {
    let (old, (books, findings)) = (request.old, judge.of(request.device));
    let holds =
        old.is_null() || wsi.current_on(request.info.surface, true).any(|current| current == old);
    let detail = || {
        format!(
            "oldSwapchain {old:?} is not the window's non-retired swapchain; even a failed creation retires it"
        )
    };
    findings.check(holds, Rule::WindowInUse, detail).usual_vuid().on(old);
    books.ledger.supersede(old);
    books.recovery.saw_attempt();
}

pub fn window_in_use(judge: &mut Judge, occupant: vk::SwapchainKHR) {
    let detail = || {
        format!(
            "the window already has swapchain {occupant:?}, which was not passed as oldSwapchain"
        )
    };
    judge.findings.add(Rule::WindowInUse, detail).on(occupant);
}

pub fn parameters(
    judge: &mut Judge,
    wsi: &Wsi,
    request: &SwapchainRequest,
    offer: Offer<'_>,
    renderer: &Renderer,
) {
    modes(&mut judge.findings, request, offer);
    images(&mut judge.findings, request, offer, &renderer.formats);
    options(&mut judge.findings, request, offer);
    extent(&mut judge.findings, request, offer, renderer.largest_side);
    enabled(&mut judge.findings, wsi, request);
    exclusive::policy(judge, wsi, request);
}

pub fn created(judge: &mut Judge, wsi: &Wsi, handle: vk::SwapchainKHR) {
    let Some(swapchain) = wsi.swapchains.get(&handle) else { return };
    let (books, findings) = judge.of(swapchain.request.device);
    for (index, backing) in (0..).zip(&swapchain.backings) {
        books.images.add(ImageId { swapchain: handle, index }, backing.image);
        findings.names.forget(ObjectId::of(backing.image));
    }
}

fn modes(findings: &mut Findings, request: &SwapchainRequest, offer: Offer<'_>) {
    let (first, surface) = (request.mode, request.info.surface);
    for mode in &request.unknown_modes {
        let detail = || format!("{mode:?} is not a present mode; FIFO is used in its place");
        findings.add(Rule::ModeUnsupported, detail).usual_vuid().on(surface);
    }
    for mode in request.all_modes() {
        let supported = offer.modes().contains(&mode);
        let detail = || format!("the surface does not support the present mode {mode}");
        let finding = findings.check(supported, Rule::ModeUnsupported, detail);
        if mode == first {
            finding.usual_vuid()
        } else {
            finding.vuid("VUID-VkSwapchainPresentModesCreateInfoKHR-None-07762")
        }
        .on(surface);
        let compatible = offer.profile.compatible(first, request.info.policy).contains(&mode);
        let detail = || format!("{mode} was declared, but is not compatible with {first}");
        (findings.check(compatible || !supported, Rule::ModeSwitch, detail))
            .vuid("VUID-VkSwapchainPresentModesCreateInfoKHR-pPresentModes-07763")
            .on(surface);
    }
    let detail = || format!("the declared modes leave out presentMode, {first}");
    (findings.check(
        request.modes.is_empty() || request.modes.contains(&first),
        Rule::ModeSwitch,
        detail,
    ))
    .vuid("VUID-VkSwapchainPresentModesCreateInfoKHR-presentMode-07764")
    .on(surface);
}

fn images(
    findings: &mut Findings,
    request: &SwapchainRequest,
    offer: Offer<'_>,
    formats: &[vk::SurfaceFormatKHR],
) {
    let SwapchainRequest {
        min_image_count: count, format, usage, transform, alpha, layers, ..
    } = *request;
    let (shared, surface) =
        (Some(request.mode).filter(|mode| mode.is_shared()), request.info.surface);
    let (min, max) = offer.profile.image_counts(shared, request.info.policy);
    let vuid = match shared {
        Some(_) => "VUID-VkSwapchainCreateInfoKHR-minImageCount-01383",
        None if count < min => "VUID-VkSwapchainCreateInfoKHR-presentMode-02839",
        None => "VUID-VkSwapchainCreateInfoKHR-minImageCount-01272",
    };
    let detail = || {
        format!(
            "minImageCount is {count}; the surface's minImageCount is {min} and its maxImageCount {max}"
        )
    };
    findings
        .check(count >= min && (max == 0 || count <= max), Rule::ImageCount, detail)
        .vuid(vuid)
        .on(surface);

    let offered = offer.capabilities();
    let (usable, usage_vuid) = match shared {
        Some(_) => (offer.profile.shared_usage, "VUID-VkSwapchainCreateInfoKHR-imageUsage-01384"),
        None => (offer.profile.usage, "VUID-VkSwapchainCreateInfoKHR-presentMode-01427"),
    };
    let one = |bits: u32, of: u32| bits.is_power_of_two() && bits & of != 0;
    let mut check = |holds, name: &str, value: &dyn Debug, vuid| {
        let detail = || format!("the surface does not support the {name} {value:?}");
        findings.check(holds, Rule::SwapchainParameter, detail).vuid(vuid).on(surface);
    };
    let pair = (format.format, format.color_space);
    check(
        formats.contains(&format),
        "imageFormat and imageColorSpace",
        &pair,
        "VUID-VkSwapchainCreateInfoKHR-imageFormat-01273",
    );
    check(!usage.is_empty() && usable.contains(usage), "imageUsage", &usage, usage_vuid);
    let holds = one(transform.as_raw(), offered.supported_transforms.as_raw())
        || offer.has_changed_unseen();
    check(holds, "preTransform", &transform, "VUID-VkSwapchainCreateInfoKHR-preTransform-01279");
    let holds = one(alpha.as_raw(), offered.supported_composite_alpha.as_raw());
    check(holds, "compositeAlpha", &alpha, "VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280");
    check(
        layers == 1,
        "imageArrayLayers",
        &layers,
        "VUID-VkSwapchainCreateInfoKHR-imageArrayLayers-01275",
    );
}

fn options(findings: &mut Findings, request: &SwapchainRequest, offer: Offer<'_>) {
    let (group, surface) = (request.group_modes, request.info.surface);
    let detail = || format!("the surface does not support the device-group modes {group:?}");
    findings
        .check(offer.profile.group_modes.contains(group), Rule::DeviceGroup, detail)
        .on(surface);

    let is_mutable = request.flags.contains(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT);
    let detail = "MUTABLE_FORMAT requires a VkImageFormatListCreateInfo that has imageFormat";
    (findings.check(
        !is_mutable || request.view_formats.contains(&request.format.format),
        Rule::SwapchainParameter,
        detail,
    ))
    .vuid("VUID-VkSwapchainCreateInfoKHR-flags-03168")
    .on(surface);

    let (scaling, [x, y]) = (request.scaling, request.gravity);
    let supported = request.all_modes().map(|mode| offer.for_mode(mode).scaling()).all(|offer| {
        offer.supported_present_scaling.contains(scaling)
            && offer.supported_present_gravity_x.contains(x | y)
    });
    let single = [scaling.as_raw(), x.as_raw(), y.as_raw()].map(u32::count_ones);
    let holds = (supported || offer.has_changed_unseen())
        && single.iter().all(|&bits| bits <= 1)
        && single[1] == single[2];
    let detail =
        || format!("the surface does not support scaling {scaling:?} with gravity {x:?}, {y:?}");
    findings.check(holds, Rule::SwapchainParameter, detail).on(surface);
}

fn extent(
    findings: &mut Findings,
    request: &SwapchainRequest,
    offer: Offer<'_>,
    largest_side: u32,
) {
    let (vk::Extent2D { width, height }, [min, max]) =
        (request.extent, request.extent_range(offer));
    if request.extent_fits(offer) {
        let detail = || {
            format!("imageExtent is {width}x{height}, but maxImageDimension2D is {largest_side}")
        };
        (findings.check(width.max(height) <= largest_side, Rule::ImageExtent, detail))
            .vuid("VUID-VkSwapchainCreateInfoKHR-imageFormat-01778")
            .on(request.info.surface);
        return;
    }
    let vuid = match (width.min(height), request.scaling.is_empty()) {
        (0, _) => "VUID-VkSwapchainCreateInfoKHR-imageExtent-01689",
        (_, true) => "VUID-VkSwapchainCreateInfoKHR-pNext-07781",
        (_, false) => "VUID-VkSwapchainCreateInfoKHR-pNext-07782",
    };
    let detail = || {
        format!(
            "imageExtent is {width}x{height}, but the surface takes {}x{} to {}x{}, and never zero",
            min.width, min.height, max.width, max.height
        )
    };
    findings
        .check(offer.has_changed_unseen(), Rule::ImageExtent, detail)
        .vuid(vuid)
        .on(request.info.surface);
}

fn enabled(findings: &mut Findings, wsi: &Wsi, request: &SwapchainRequest) {
    use vk::SwapchainCreateFlagsKHR as Flags;
    let mut enabled = Enabled::on(findings, wsi, request.device);
    for mode in request.all_modes() {
        if mode == Mode::FifoLatestReady {
            enabled
                .feature(Feature::LatestReady, mode)
                .vuid("VUID-VkSwapchainCreateInfoKHR-presentModeFifoLatestReady-10161");
        } else if mode.is_shared() {
            enabled.extension(Extension::SharedImage, mode);
        }
    }
    if !request.modes.is_empty() {
        enabled
            .feature(Feature::Maintenance, "declaring modes")
            .vuid("VUID-VkSwapchainCreateInfoKHR-swapchainMaintenance1-10155");
    }
    if !request.scaling.is_empty() || request.gravity.iter().any(|gravity| !gravity.is_empty()) {
        enabled
            .feature(Feature::Maintenance, "scaling")
            .vuid("VUID-VkSwapchainPresentScalingCreateInfoKHR-swapchainMaintenance1-10154");
    }
    let targets = [Feature::AbsoluteTargets, Feature::RelativeTargets];
    let timing = targets
        .into_iter()
        .find(|it| enabled.features.contains(it))
        .unwrap_or(Feature::PresentTiming);
    let flagged = [
        (
            Flags::DEFERRED_MEMORY_ALLOCATION,
            Feature::Maintenance,
            Some("VUID-VkSwapchainCreateInfoKHR-swapchainMaintenance1-10157"),
        ),
        (Flags::PRESENT_ID_2, Feature::PresentId2, None),
        (Flags::PRESENT_WAIT_2, Feature::PresentWait2, None),
        (
            Flags::PRESENT_TIMING_EXT,
            timing,
            Some("VUID-VkSwapchainCreateInfoKHR-presentTiming-12232"),
        ),
    ];
    for (flag, feature, vuid) in flagged.into_iter().filter(|it| request.flags.contains(it.0)) {
        enabled.feature(feature, format_args!("the swapchain flag {flag:?}")).vuid(vuid);
    }
    let extended = [
        (Flags::MUTABLE_FORMAT, Extension::MutableFormat),
        (Flags::PRESENT_TIMING_EXT, Extension::CalibratedKhr),
    ];
    for (flag, extension) in extended.into_iter().filter(|it| request.flags.contains(it.0)) {
        enabled.extension(extension, format_args!("the swapchain flag {flag:?}"));
    }
}
