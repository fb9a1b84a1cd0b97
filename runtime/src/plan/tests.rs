//! For any answers from the driver and any config, the plan keeps the rules of `VkSwapchainCreateInfoKHR`.

use fastrand::Rng;
use vblank_vk::vk::{self, Extent2D, ImageUsageFlags as Usage};

use super::*;
use crate::{Color, Error, FormatSupport, ModeSupport};

const DEVICE_LIMIT: u32 = 4000;

fn flags<Bits>(rng: &mut Rng, bits: u32) -> vk::FlagSet<Bits> {
    vk::FlagSet::from_raw(rng.u32(..1 << bits))
}

fn some<T: Copy>(rng: &mut Rng, all: &[T]) -> Vec<T> {
    let mut chosen: Vec<_> = all.iter().copied().filter(|_| rng.bool()).collect();
    rng.shuffle(&mut chosen);
    chosen
}

fn extent(rng: &mut Rng) -> Extent2D {
    let mut side =
        || [0, 1, rng.u32(2..3000), rng.u32(2..3000), rng.u32(2..3000), 100_000][rng.usize(..6)];
    Extent2D { width: side(), height: side() }
}

fn square(side: u32) -> Extent2D {
    Extent2D { width: side, height: side }
}

fn counts(rng: &mut Rng) -> (u32, Option<u32>) {
    let least = rng.u32(1..6);
    (least, rng.bool().then(|| least + rng.u32(..4)))
}

fn offer(rng: &mut Rng, features: &Features) -> Support {
    let (min_image_count, most) = counts(rng);
    let current = extent(rng);
    let (current_extent, min_image_extent, max_image_extent) = match rng.u8(..3) {
        0 => (current, current, current),
        1 => (square(u32::MAX), square(1), square(4096)),
        _ => (
            Extent2D { width: current.width.min(4096), height: current.height.min(4096) },
            square(1),
            square(4096),
        ),
    };
    let current_transform = vk::SurfaceTransformFlagsKHR::from_raw(1 << rng.u32(..9));
    let capabilities = vk::SurfaceCapabilitiesKHR {
        min_image_count,
        max_image_count: most.unwrap_or(0),
        current_extent,
        min_image_extent,
        max_image_extent,
        max_image_array_layers: 1,
        supported_transforms: flags(rng, 9) | current_transform,
        current_transform,
        supported_composite_alpha: vk::FlagSet::from_raw(rng.u32(1..16)),
        supported_usage_flags: flags(rng, 5) | Usage::COLOR_ATTACHMENT,
    };
    let mut listed = some(rng, PresentMode::ALL);
    listed.retain(|&mode| mode != PresentMode::Fifo);
    listed.push(PresentMode::Fifo);
    let mut mode = |&mode: &PresentMode| {
        if !features.maintenance1 {
            return ModeSupport {
                mode,
                min_images: min_image_count,
                max_images: most,
                ..ModeSupport::default()
            };
        }
        let (min_images, max_images) = if mode.is_shared() { (1, Some(1)) } else { counts(rng) };
        let (least, most) = if rng.u8(..5) == 0 {
            (u32::MAX, u32::MAX)
        } else {
            (rng.u32(1..64), rng.u32(64..8192))
        };
        let (compatible, scaling, gravity) =
            (some(rng, &listed), flags(rng, 3), [flags(rng, 3), flags(rng, 3)]);
        ModeSupport {
            mode,
            min_images,
            max_images,
            compatible,
            scaling,
            gravity,
            min_scaled_extent: square(least),
            max_scaled_extent: square(most),
        }
    };
    let modes = listed.iter().map(&mut mode).collect();
    let mut pairs = some(rng, &FORMATS);
    pairs.push(FORMATS[rng.usize(..FORMATS.len())]);
    let formats = pairs
        .into_iter()
        .map(|format| FormatSupport { format, usage: flags(rng, 5) | Usage::COLOR_ATTACHMENT })
        .collect();
    let shared_usage = flags(rng, 5) | Usage::COLOR_ATTACHMENT;
    Support {
        capabilities,
        modes,
        formats,
        shared_usage,
        device_group_modes: flags(rng, 4),
        device_group_masks: vec![3, 2],
        ..Support::default()
    }
}

const fn pair(format: vk::Format, color_space: vk::ColorSpaceKHR) -> vk::SurfaceFormatKHR {
    vk::SurfaceFormatKHR { format, color_space }
}

const FORMATS: [vk::SurfaceFormatKHR; 5] = [
    pair(vk::Format::B8G8R8A8_UNORM, vk::ColorSpaceKHR::SRGB_NONLINEAR),
    pair(vk::Format::R8G8B8A8_SRGB, vk::ColorSpaceKHR::SRGB_NONLINEAR),
    pair(vk::Format::R16G16B16A16_SFLOAT, vk::ColorSpaceKHR::EXTENDED_SRGB_LINEAR_EXT),
    pair(vk::Format::A2B10G10R10_UNORM_PACK32, vk::ColorSpaceKHR::HDR10_ST2084_EXT),
    pair(vk::Format::A2B10G10R10_UNORM_PACK32, vk::ColorSpaceKHR::SRGB_NONLINEAR),
];

fn any_config(rng: &mut Rng) -> Config {
    let size = extent(rng);
    let config = Config::default()
        .modes(some(rng, PresentMode::ALL))
        .switchable_modes(some(rng, PresentMode::ALL))
        .colors(some(
            rng,
            &[Color::Srgb, Color::Linear, Color::ScRgb, Color::Hdr10, Color::Exact(FORMATS[4])],
        ))
        .usage(flags::<_>(rng, 5) & flags(rng, 5))
        .optional_usage(flags(rng, 8))
        .composite_alpha(flags(rng, 4))
        .image_size(rng.bool().then_some([size.width, size.height]))
        .scaling(flags(rng, 3))
        .gravity(flags(rng, 3), flags(rng, 3))
        .pre_rotate(rng.bool())
        .device_group(flags(rng, 4), rng.u32(..8));
    if rng.bool() { config.image_count(rng.u32(..12)) } else { config }
}

fn plan_for(
    support: &Support,
    features: &Features,
    window: Extent2D,
    config: &Config,
) -> Result<Option<Plan>> {
    let (full_screen, max_image_dimension) = (FullScreen::default(), DEVICE_LIMIT);
    plan(&Situation { support, full_screen, features, window, max_image_dimension }, config)
}

fn lies_within(extent: Extent2D, least: Extent2D, most: Extent2D) -> bool {
    (least.width..=most.width).contains(&extent.width)
        && (least.height..=most.height).contains(&extent.height)
}

/// The first rule that the plan breaks.
fn broken_rule(plan: &Plan, support: &Support, config: &Config) -> Option<&'static str> {
    let (fixed, plain) = (&plan.fixed, &support.capabilities);
    let Some(mode) = support.mode(plan.mode) else { return Some("the mode is offered") };
    let declared: Vec<_> = plan.declared.iter().filter_map(|&mode| support.mode(mode)).collect();
    let plain_counts = plain.min_image_count.max(1)..=if plain.max_image_count == 0 {
        u32::MAX
    } else {
        plain.max_image_count.max(plain.min_image_count)
    };
    let suits = |mode: &&ModeSupport, count| {
        (mode.min_images..=mode.max_images.unwrap_or(u32::MAX)).contains(&count)
    };
    let could_suit_all = (1..20).any(|count| plain_counts.contains(&count) && suits(&mode, count));
    let offered_usage =
        if plan.mode.is_shared() { support.shared_usage } else { plain.supported_usage_flags };
    let fits_scaled = |mode: &&ModeSupport| {
        mode.min_scaled_extent.width == u32::MAX
            || lies_within(fixed.extent, mode.min_scaled_extent, mode.max_scaled_extent)
    };
    let at_most_one = |bits: u32| bits.count_ones() <= 1;
    let first_usable = config.modes.iter().find(|&&mode| {
        support.mode(mode).is_some() && !plan.fallbacks.contains(&Fallback::ModeUsage(mode))
    });
    let rules = [
        ("the best mode wins", first_usable.or(support.mode(PresentMode::Fifo).map(|fifo| &fifo.mode)).is_none_or(|&best| best == plan.mode)),
        ("a lost first choice is explained", config.modes.first().is_none_or(|&first| first == plan.mode || matches!(plan.fallbacks[0], Fallback::Mode(m) | Fallback::ModeUsage(m) if m == first))),
        ("the count is legal", if plan.mode.is_shared() { plan.image_count == 1 } else { plain_counts.contains(&plan.image_count) }),
        ("the count suits each mode", !could_suit_all || declared.iter().all(|mode| suits(mode, plan.image_count))),
        ("declared modes are offered", declared.len() == plan.declared.len() && plan.declared.first().is_none_or(|&first| first == plan.mode)),
        ("declared modes are compatible and wanted", plan.declared.iter().skip(1).all(|other| mode.compatible.contains(other) && config.switchable.contains(other))),
        ("the format can be used so", support.formats.iter().any(|offer| offer.format == fixed.format && offer.usage.contains(fixed.usage))),
        ("the usage is offered", !fixed.usage.is_empty() && fixed.usage.contains(config.usage) && offered_usage.contains(fixed.usage)),
        ("the extent has an area", fixed.extent.width > 0 && fixed.extent.height > 0),
        ("the device can create the extent", fixed.extent.width.max(fixed.extent.height) <= DEVICE_LIMIT),
        ("one layer is allowed", plain.max_image_array_layers >= 1),
        ("a transient image is only an attachment", !fixed.usage.contains(Usage::TRANSIENT_ATTACHMENT) || (fixed.usage.as_raw() & 0xf == 0 && fixed.usage.as_raw() & 0x90 != 0)),
        ("the extent is in bounds", if fixed.scaling.is_empty() { lies_within(fixed.extent, plain.min_image_extent, plain.max_image_extent) } else { declared.iter().all(fits_scaled) }),
        ("one offered transform", fixed.transform.as_raw().is_power_of_two() && plain.supported_transforms.contains(fixed.transform)),
        ("one offered alpha", fixed.alpha.as_raw().is_power_of_two() && plain.supported_composite_alpha.contains(fixed.alpha)),
        ("one scaling that all offer", at_most_one(fixed.scaling.as_raw()) && declared.iter().chain([&mode]).all(|mode| mode.scaling.contains(fixed.scaling))),
        ("gravity on both axes or neither", fixed.gravity[0].is_empty() == fixed.gravity[1].is_empty()),
        ("one gravity that all offer", (0..2).all(|axis| at_most_one(fixed.gravity[axis].as_raw()) && declared.iter().all(|mode| mode.gravity[axis].contains(fixed.gravity[axis])))),
        ("one offered group mode", fixed.device_group.is_none_or(|mode| mode.as_raw().is_power_of_two() && support.device_group_modes.contains(mode) && (1..4).contains(&plan.device_mask))),
    ];
    rules.into_iter().find(|(_, holds)| !holds).map(|(rule, _)| rule)
}

#[test]
fn any_plan_keeps_the_rules_or_is_a_clear_error() {
    let mut plans = 0;
    for seed in 0..30_000 {
        let rng = &mut Rng::with_seed(seed);
        let features = if rng.u8(..4) == 0 { Features::default() } else { Features::all() };
        let (support, config, window) = (offer(rng, &features), any_config(rng), extent(rng));
        match plan_for(&support, &features, window, &config) {
            Ok(Some(mut plan)) => {
                assert_eq!(broken_rule(&plan, &support, &config), None, "seed {seed}: {plan:#?}");
                assert!(plan.serves(&plan), "seed {seed}");
                plan.fixed.extent.width = 0;
                assert!(
                    broken_rule(&plan, &support, &config).is_some(),
                    "the check misses a planted fault"
                );
                plans += 1;
            }
            Ok(None) => assert!(
                [window, support.capabilities.current_extent]
                    .iter()
                    .any(|size| size.width == 0 || size.height == 0),
                "seed {seed}"
            ),
            Err(Error::UnsupportedUsage(usage)) => {
                assert_ne!(usage, Usage::COLOR_ATTACHMENT, "seed {seed}")
            }
            Err(Error::ExtentTooLarge { extent, .. }) => {
                assert!(extent.width.max(extent.height) > DEVICE_LIMIT, "seed {seed}")
            }
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    assert!(plans > 5000, "only {plans} cases gave a plan");
}

/// Spoils one of the driver's answers, as buggy drivers and old editions of the specification do.
fn spoil(rng: &mut Rng, support: &mut Support) {
    let plain = &mut support.capabilities;
    match rng.u8(..14) {
        0 => plain.min_image_count = 0,
        1 => plain.max_image_count = rng.u32(..3),
        2 => plain.current_extent = extent(rng),
        3 => plain.current_extent.height = u32::MAX,
        4 => plain.min_image_extent = extent(rng),
        5 => plain.max_image_extent = [extent(rng), square(u32::MAX)][rng.usize(..2)],
        6 => plain.max_image_array_layers = 0,
        7 => plain.supported_transforms = flags(rng, 3),
        8 => plain.current_transform = flags(rng, 9),
        9 => plain.supported_composite_alpha = flags(rng, 1),
        10 => plain.supported_usage_flags = flags(rng, 8),
        11 => support.formats.clear(),
        12 => support.modes.retain(|mode| mode.mode != PresentMode::Fifo),
        _ => {
            plain.supported_usage_flags |= Usage::TRANSIENT_ATTACHMENT;
            support.formats.iter_mut().for_each(|format| format.usage = Usage::from_raw(0xdf));
        }
    }
}

#[test]
fn no_answer_leads_to_an_invalid_request() {
    let (mut plans, mut refusals) = (0, 0);
    for seed in 0..30_000 {
        let rng = &mut Rng::with_seed(seed);
        let features = if rng.bool() { Features::default() } else { Features::all() };
        let (mut support, config) = (offer(rng, &features), any_config(rng));
        (0..rng.u8(1..4)).for_each(|_| spoil(rng, &mut support));
        match plan_for(&support, &features, extent(rng), &config) {
            Ok(Some(plan)) => {
                assert_eq!(broken_rule(&plan, &support, &config), None, "seed {seed}: {plan:#?}");
                plans += 1;
            }
            Err(Error::InvalidSurfaceReport { .. }) => refusals += 1,
            Ok(None) | Err(Error::UnsupportedUsage(_) | Error::ExtentTooLarge { .. }) => {}
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    assert!(plans > 3000 && refusals > 1000, "{plans} plans, {refusals} refusals");
}

/// A phone on its side, where FIFO needs two images and mailbox four.
fn phone() -> Support {
    use vk::SurfaceTransformFlagsKHR as Transform;
    let mode = |mode, min_images, other| ModeSupport {
        mode,
        min_images,
        compatible: vec![other],
        ..ModeSupport::default()
    };
    let capabilities = vk::SurfaceCapabilitiesKHR {
        min_image_count: 2,
        current_extent: Extent2D { width: 2000, height: 1000 },
        max_image_extent: square(4096),
        max_image_array_layers: 1,
        supported_transforms: Transform::IDENTITY | Transform::ROTATE_90,
        current_transform: Transform::ROTATE_90,
        supported_composite_alpha: vk::CompositeAlphaFlagsKHR::INHERIT,
        supported_usage_flags: Usage::COLOR_ATTACHMENT,
        ..Default::default()
    };
    Support {
        capabilities,
        modes: vec![
            mode(PresentMode::Fifo, 2, PresentMode::Mailbox),
            mode(PresentMode::Mailbox, 4, PresentMode::Fifo),
        ],
        formats: vec![FormatSupport { format: FORMATS[0], usage: Usage::COLOR_ATTACHMENT }],
        ..Support::default()
    }
}

fn on_phone(config: Config) -> Plan {
    plan_for(&phone(), &Features::all(), square(10), &config).unwrap().unwrap()
}

#[test]
fn fifo_pays_for_mailbox_only_if_it_may_switch_to_it() {
    let both = [PresentMode::Fifo, PresentMode::Mailbox];
    let (fifo, switchable) = (
        on_phone(Config::default().image_count(2).modes(both)),
        on_phone(Config::default().switchable_modes(both)),
    );
    assert_eq!((fifo.image_count, switchable.image_count), (2, 4));
    let mailbox = on_phone(Config::default().swap_interval(0));
    assert_eq!(mailbox.mode, PresentMode::Mailbox);
    assert!(switchable.serves(&mailbox) && !on_phone(Config::default()).serves(&mailbox));
}

#[test]
fn pre_rotation_turns_the_extent() {
    let (upright, turned) =
        (on_phone(Config::default()).fixed, on_phone(Config::default().pre_rotate(true)).fixed);
    assert_eq!(
        (upright.extent.width, upright.transform),
        (2000, vk::SurfaceTransformFlagsKHR::IDENTITY)
    );
    assert_eq!(
        (turned.extent.width, turned.transform),
        (1000, vk::SurfaceTransformFlagsKHR::ROTATE_90)
    );
}

#[test]
fn swap_intervals_map_to_modes() {
    let first = |interval| Config::default().swap_interval(interval).modes[0];
    assert_eq!(
        [1, 0, -1].map(first),
        [PresentMode::Fifo, PresentMode::Immediate, PresentMode::FifoRelaxed]
    );
}
