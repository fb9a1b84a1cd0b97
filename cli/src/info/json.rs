//! The report, for programs.

use std::fmt::Debug;

use serde_json::{Map, Value, json};
use vblank::{ModeSupport, PresentMode, vk};

use super::{Device, Offer};

pub fn report(devices: &[Device]) -> Value {
    let device = |device: &Device| {
        device.offer.as_ref().map_or_else(|why| json!({ "name": device.name, "error": why }), offer)
    };
    json!({ "devices": devices.iter().map(device).collect::<Vec<_>>() })
}

fn offer(offer: &Offer) -> Value {
    let (support, capabilities) = (&offer.support, &offer.support.capabilities);
    json!({
        "name": offer.adapter.name,
        "type": name(offer.adapter.kind),
        "api_version": offer.api_version(),
        "features": offer.feature_list().into_iter().map(|(name, has)| (name.to_owned(), has.into())).collect::<Map<_, _>>(),
        "size": Some(capabilities.current_extent).filter(|size| size.width != u32::MAX).map(size),
        "refresh_hz": offer.refresh_hz(),
        "transform": name(capabilities.current_transform),
        "usage": names(capabilities.supported_usage_flags.iter()),
        "shared_usage": names(support.shared_usage.iter()),
        "composite_alpha": names(capabilities.supported_composite_alpha.iter()),
        "exclusive": support.exclusive,
        "present_wait": support.present_wait,
        "device_group_modes": names(support.device_group_modes.iter()),
        "surfaceless_modes": offer.surfaceless.as_ref().map(|known| words(&known.modes)),
        "quirks": support.quirks().iter().map(|quirk| json!({
            "name": quirk.name(),
            "avoids": quirk.avoids(),
            "reason": quirk.reason(),
            "source": quirk.source(),
        })).collect::<Vec<_>>(),
        "modes": support.modes.iter().map(mode).collect::<Vec<_>>(),
        "formats": (support.formats.iter())
            .map(|offer| json!({ "format": name(offer.format.format), "color_space": name(offer.format.color_space) }))
            .collect::<Vec<_>>(),
    })
}

fn mode(mode: &ModeSupport) -> Value {
    json!({
        "mode": mode.mode.to_string(),
        "min_images": mode.min_images,
        "max_images": mode.max_images,
        "compatible": words(&mode.compatible),
        "scaling": names(mode.scaling.iter()),
        "min_scaled_size": size(mode.min_scaled_extent),
        "max_scaled_size": size(mode.max_scaled_extent),
    })
}

fn size(extent: vk::Extent2D) -> [u32; 2] {
    [extent.width, extent.height]
}

fn name(value: impl Debug) -> String {
    format!("{value:?}")
}

fn names(values: impl Iterator<Item = impl Debug>) -> Vec<String> {
    values.map(name).collect()
}

fn words(modes: &[PresentMode]) -> Vec<String> {
    modes.iter().map(PresentMode::to_string).collect()
}
