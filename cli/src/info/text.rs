//! The report, for people.

use vblank::{ModeSupport, PresentMode, Quirk, vk};

use super::{Device, Offer};
use crate::output::table;

pub fn report(devices: &[Device]) -> String {
    let section = |(index, device): (usize, &Device)| {
        let body =
            device.offer.as_ref().map_or_else(|why| format!("  Cannot present: {why}\n"), offer);
        format!("Device {index}: {}\n\n{body}", device.name)
    };
    devices.iter().enumerate().map(section).collect::<Vec<_>>().join("\n")
}

fn offer(offer: &Offer) -> String {
    let (support, capabilities) = (&offer.support, &offer.support.capabilities);
    let features = |wanted: bool| {
        list(offer.feature_list().iter().filter(|(_, has)| *has == wanted).map(|(name, _)| name))
    };
    let size = match capabilities.current_extent {
        vk::Extent2D { width: u32::MAX, .. } => "set by the swapchain".to_owned(),
        vk::Extent2D { width, height } => format!("{width}x{height}"),
    };
    let facts = [
        ("Vulkan", format!("{} ({:?})", offer.api_version(), offer.adapter.kind)),
        ("Has", features(true)),
        ("Lacks", features(false)),
        ("Size", size),
        (
            "Refresh",
            offer.refresh_hz().map_or_else(|| "not reported".into(), |hz| format!("{hz:.2} Hz")),
        ),
        ("Rotation", format!("{:?}", capabilities.current_transform)),
        ("Usage", format!("{:?}", capabilities.supported_usage_flags)),
        ("Alpha", format!("{:?}", capabilities.supported_composite_alpha)),
        (
            "Exclusive",
            if support.exclusive {
                "the application can control it"
            } else {
                "not under the application's control"
            }
            .into(),
        ),
        ("Pacing", if support.present_wait { "by the display" } else { "by fences" }.into()),
        ("Device group", format!("{:?}", support.device_group_modes)),
        (
            "No surface",
            offer
                .surfaceless
                .as_ref()
                .map_or_else(|| "cannot be asked".into(), |known| list(&known.modes)),
        ),
    ];
    let facts = facts.map(|(name, value)| vec![name.to_owned(), value]);

    let heading = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    let mut modes =
        vec![heading(&["Mode", "Offered", "Images", "Switches in place to", "Scaling"])];
    modes.extend(PresentMode::ALL.iter().map(|&mode| {
        support.mode(mode).map_or_else(|| vec![mode.to_string(), "no".into()], mode_row)
    }));
    let mut formats = vec![heading(&["Format", "Colour space"])];
    formats.extend(support.formats.iter().map(|offer| {
        vec![format!("{:?}", offer.format.format), format!("{:?}", offer.format.color_space)]
    }));
    [table(&facts), table(&modes), table(&formats), quirks(support.quirks())].join("\n")
}

fn quirks(in_force: &[&Quirk]) -> String {
    if in_force.is_empty() {
        return "  No driver quirks are in force.\n".into();
    }
    let lines = in_force.iter().map(|quirk| format!("    {quirk}\n"));
    format!("  Driver quirks in force:\n{}", String::from_iter(lines))
}

fn mode_row(mode: &ModeSupport) -> Vec<String> {
    let images = match (mode.min_images, mode.max_images) {
        (least, None) => format!("{least} or more"),
        (least, Some(most)) if least == most => least.to_string(),
        (least, Some(most)) => format!("{least} to {most}"),
    };
    let scaling = list(mode.scaling.iter().map(|way| format!("{way:?}")));
    vec![mode.mode.to_string(), "yes".into(), images, list(&mode.compatible), scaling]
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "-".into() } else { items.join(", ") }
}
