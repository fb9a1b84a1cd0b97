//! HDR metadata that a Wayland compositor accepts.
//!
//! Vulkan lets any value be 0, for unknown, and does not ask that the values agree. Wayland's
//! `color-management-v1` makes either a protocol error.

use vblank_vk::vk::{self, ColorSpaceKHR as Space, XYColorEXT};

/// Red, green, blue and white.
type Gamut = [XYColorEXT; 4];

const fn gamut(red: [f32; 2], green: [f32; 2], blue: [f32; 2]) -> Gamut {
    const fn point([x, y]: [f32; 2]) -> XYColorEXT {
        XYColorEXT { x, y }
    }
    [point(red), point(green), point(blue), point([0.3127, 0.329])]
}

const BT709: Gamut = gamut([0.64, 0.33], [0.3, 0.6], [0.15, 0.06]);
const BT2020: Gamut = gamut([0.708, 0.292], [0.17, 0.797], [0.131, 0.046]);
/// The usual mastering display, in nits, where nothing says otherwise.
const USUAL_PEAK: f32 = 1000.0;
/// The top of the PQ curve.
const HIGHEST_PEAK: f32 = 10_000.0;

/// Fills in what is unknown and mends what disagrees, with values that promise the least.
pub fn complete(given: vk::HdrMetadataEXT<'static>, space: Space) -> vk::HdrMetadataEXT<'static> {
    // The protocol has these three in whole nits.
    let known = |nits: f32| (nits >= 1.0).then(|| nits.min(HIGHEST_PEAK).round());
    let (content_peak, average) =
        (known(given.max_content_light_level), known(given.max_frame_average_light_level));
    let peak = known(given.max_luminance).or(content_peak).unwrap_or(USUAL_PEAK);
    let content_peak = content_peak.unwrap_or(peak).min(peak);
    let average = average.unwrap_or(content_peak).min(content_peak);
    let black = Some(given.min_luminance).filter(|black| (0.0..average - 0.001).contains(black));

    let gamut = [
        given.display_primary_red,
        given.display_primary_green,
        given.display_primary_blue,
        given.white_point,
    ];
    let is_wide = [Space::HDR10_ST2084_EXT, Space::HDR10_HLG_EXT, Space::BT2020_LINEAR_EXT];
    let [red, green, blue, white] = match is_wide.contains(&space) {
        _ if is_real(gamut) => gamut,
        true => BT2020,
        false => BT709,
    };
    vk::HdrMetadataEXT {
        display_primary_red: red,
        display_primary_green: green,
        display_primary_blue: blue,
        white_point: white,
        max_luminance: peak,
        min_luminance: black.unwrap_or(0.0),
        max_content_light_level: content_peak,
        max_frame_average_light_level: average,
        ..given
    }
}

/// Whether all four are chromaticities, and white lies within the primaries' triangle.
fn is_real([red, green, blue, white]: Gamut) -> bool {
    let is_chromaticity =
        |point: &XYColorEXT| point.x > 0.0 && point.y > 0.0 && point.x.max(point.y) < 1.0;
    let is_left_of = |from: XYColorEXT, to: XYColorEXT| {
        (to.x - from.x) * (white.y - from.y) - (to.y - from.y) * (white.x - from.x) > 1e-4
    };
    [red, green, blue, white].iter().all(is_chromaticity)
        && is_left_of(red, green)
        && is_left_of(green, blue)
        && is_left_of(blue, red)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_metadata_becomes_consistent_and_good_metadata_stays() {
        let values = [0.0, 0.004, 0.3, 0.7, 1.0, 80.5, 1000.0, 1e9, -3.0, f32::NAN, f32::INFINITY];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut any = || values[rng.usize(..values.len())];
        for _ in 0..20_000 {
            let given = vk::HdrMetadataEXT::default()
                .max_luminance(any())
                .min_luminance(any())
                .max_content_light_level(any())
                .max_frame_average_light_level(any())
                .white_point(XYColorEXT { x: any(), y: any() });
            let sent = complete(given, Space::HDR10_ST2084_EXT);
            let (average, content) =
                (sent.max_frame_average_light_level, sent.max_content_light_level);
            assert!((0.0..average.floor()).contains(&sent.min_luminance), "{given:?}");
            assert!(average <= content && content <= sent.max_luminance, "{given:?}");
            assert_eq!(sent.display_primary_green.y, 0.797);
            let again = complete(sent, Space::EXTENDED_SRGB_LINEAR_EXT);
            assert_eq!(format!("{sent:?}"), format!("{again:?}"));
        }
        assert!(is_real(BT709));
    }
}
