//! The rest of a swapchain's settings reach the display.

use vblank::{Acquired, Color, Fallback, PresentMode, vk};
use vblank_sim::Fault;

use crate::common::{clear, clearable};
use crate::rig::{Rig, display, display_with, pick};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn hdr_metadata_survives_a_rebuild_until_it_is_taken_back() {
    let config = |nits: Option<f32>| {
        clearable()
            .colors([Color::Hdr10])
            .hdr_metadata(nits.map(|nits| vk::HdrMetadataEXT::default().max_luminance(nits)))
    };
    let mut rig = Rig::new(display("everything").fault(Fault::OutOfDate, 3), config(Some(1000.0)));
    rig.show(5);
    rig.presenter.set_config(config(Some(600.0)));
    rig.show(2);
    assert_eq!(rig.swapchains(), 2);
    rig.presenter.set_config(config(None).colors([Color::ScRgb]));
    rig.show(2);
    let events = rig.finish();
    assert_eq!(
        pick!(events, HdrMetadata { metadata, .. } => metadata.max_luminance),
        [1000.0, 1000.0, 600.0]
    );
    let (hdr10, scrgb) =
        (vk::ColorSpaceKHR::HDR10_ST2084_EXT, vk::ColorSpaceKHR::EXTENDED_SRGB_LINEAR_EXT);
    assert_eq!(
        pick!(events, SwapchainCreated { color_space, .. } => *color_space),
        [hdr10, hdr10, scrgb]
    );
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn device_group_modes_are_queried_and_chosen() {
    use vk::DeviceGroupPresentModeFlagsKHR as Group;
    let mut rig = Rig::new(
        display_with("group_modes = \"LOCAL | REMOTE | SUM | LOCAL_MULTI_DEVICE\""),
        clearable(),
    );
    let modes: Vec<_> = rig.presenter.support().unwrap().device_group_modes.iter().collect();
    assert_eq!(modes, [Group::LOCAL, Group::REMOTE, Group::SUM, Group::LOCAL_MULTI_DEVICE]);
    for &mode in &modes {
        rig.presenter.set_config(clearable().device_group(mode, 1));
        rig.show(1);
    }
    rig.presenter.set_config(clearable().device_group(Group::SUM, 0b100));
    rig.show(1);
    assert_eq!(rig.presenter.granted().unwrap().fallbacks, [Fallback::DeviceGroup]);
    assert_eq!(pick!(rig.finish(), Presented { group_mode, .. } => *group_mode)[..4], modes);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_phone_gets_turned_images_and_more_than_were_asked_for() {
    let mut rig = Rig::new(display("phone"), clearable().pre_rotate(true));
    rig.show(8);
    let granted = rig.presenter.granted().unwrap();
    assert_eq!(
        (granted.transform, granted.composite_alpha),
        (vk::SurfaceTransformFlagsKHR::ROTATE_90, vk::CompositeAlphaFlagsKHR::INHERIT)
    );
    assert_eq!((granted.image_count, rig.presenter.images().count(), rig.swapchains()), (4, 4, 1));
    rig.finish();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn scaling_allows_an_image_size_of_its_own() {
    let sized = clearable().image_size(Some([20, 10]));
    let mut rig = Rig::new(display_with("size = [64, 48]"), sized.clone());
    assert_eq!(rig.presenter.granted().unwrap().fallbacks, [Fallback::ImageSize]);
    let (stretch, centred) =
        (vk::PresentScalingFlagsKHR::ASPECT_RATIO_STRETCH, vk::PresentGravityFlagsKHR::CENTERED);
    rig.presenter.set_config(sized.scaling(stretch).gravity(centred, centred));
    rig.show(3);
    assert_eq!(rig.presenter.granted().unwrap().gravity, [centred; 2]);
    assert_eq!(
        pick!(rig.finish(), SwapchainCreated { extent, scaling, .. } => (extent.width, *scaling)),
        [(64, Default::default()), (20, stretch)]
    );
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn damage_is_clipped_and_a_dropped_frame_is_released() {
    let mut rig = Rig::new(display("everything"), clearable());
    drop(rig.presenter.acquire().unwrap());
    let Acquired::Frame(mut frame) = rig.presenter.acquire().unwrap() else { panic!("no frame") };
    for (x, width) in [(-4, 1000), (500, 5), (2, 2)] {
        frame.add_damage(vk::Rect2D {
            offset: vk::Offset2D { x, y: 0 },
            extent: vk::Extent2D { width, height: 3 },
        });
    }
    clear(&rig.context, frame, [0; 3]).unwrap();
    rig.show(1);
    let events = rig.finish();
    assert_eq!(pick!(events, Presented { regions, .. } => *regions), [2, 0]);
    assert_eq!(pick!(events, Released { .. } => ()).len(), 1);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn modes_and_formats_are_known_without_a_surface() {
    let (able, unable) =
        (Rig::new(display("everything"), clearable()), Rig::new(display("fifo-only"), clearable()));
    let known = able.context.surfaceless_support().unwrap().unwrap();
    assert_eq!(
        known.modes,
        [PresentMode::Fifo, PresentMode::SharedDemand, PresentMode::SharedContinuous]
    );
    assert!(known.formats.iter().any(|pair| pair.format == vk::Format::B8G8R8A8_UNORM));
    assert!(unable.context.surfaceless_support().unwrap().is_none());
    able.finish();
    unable.finish();
}
