//! Odd answers about a surface, and the drivers that have a row among the quirks.

use vblank::vk::{self, SurfaceTransformFlagsKHR as Transform};
use vblank::{Acquired, Color, Config, Error, Fallback, Features, Paced, Presenter, TimingSource};
use vblank_testbed::{Bed, Driver};

use crate::common::{clearable, show};
use crate::spy;
use crate::tamper::{PresentOutcome, tamper};

/// The mock driver accepts anything, and the layer would judge by the real answers.
fn on_mock(test: impl FnOnce()) {
    Bed::new(Driver::Mock).validation(false).run(|_| test());
}

fn presenter(config: Config) -> vblank::Result<Presenter> {
    let mut features = Features::all();
    (features.present_wait2, features.full_screen_exclusive) = (false, false);
    Presenter::headless(&spy::builder().features(features).build_headless()?, [16, 16], config)
}

fn report(edit: impl Fn(&mut vk::SurfaceCapabilitiesKHR) + Send + 'static) {
    tamper().capabilities = Some(Box::new(edit));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_unsupported_current_transform_is_not_requested() {
    on_mock(|| {
        report(|it| {
            (it.current_transform, it.supported_transforms) =
                (Transform::ROTATE_90, Transform::IDENTITY)
        });
        show(&mut presenter(clearable().pre_rotate(true)).unwrap(), [0; 3], 2);
        assert_eq!(tamper().seen.last_transform, Transform::IDENTITY);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_surface_beyond_the_devices_limit_is_named_and_never_requested() {
    on_mock(|| {
        let mut presenter = presenter(clearable()).unwrap();
        let huge = vk::Extent2D { width: 70_000, height: 100 };
        report(move |it| {
            (it.current_extent, it.min_image_extent, it.max_image_extent) = (huge, huge, huge)
        });
        presenter.resize([70_000, 100]);
        let error = presenter.acquire().unwrap_err();
        assert!(matches!(error, Error::ExtentTooLarge { extent, .. } if extent == huge), "{error}");
        assert_eq!(tamper().seen.creations, 1);
        tamper().capabilities = None;
        presenter.resize([16, 16]);
        show(&mut presenter, [0; 3], 2);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn no_formats_is_named_and_undefined_means_any() {
    on_mock(|| {
        let mut presenter = presenter(clearable()).unwrap();
        tamper().formats = Some(Vec::new());
        presenter.set_config(clearable().colors([Color::Linear]));
        assert!(presenter.acquire().unwrap_err().to_string().contains("no surface formats"));
        tamper().formats = Some(vec![vk::SurfaceFormatKHR::default()]);
        show(&mut presenter, [0; 3], 2);
        assert_eq!(presenter.granted().unwrap().format.format, vk::Format::B8G8R8A8_SRGB);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn any_usage_that_the_surface_offers_is_granted_once_its_extension_is_enabled() {
    on_mock(|| {
        let feedback_loop = vk::ImageUsageFlags::from_raw(1 << 19);
        report(move |it| it.supported_usage_flags |= feedback_loop);
        let config = Config::default().usage(vk::ImageUsageFlags::COLOR_ATTACHMENT | feedback_loop);
        assert!(matches!(presenter(config.clone()), Err(Error::UnsupportedUsage(_))));
        // SAFETY: the extension needs only Vulkan 1.1.
        let builder = unsafe {
            spy::builder().device_extensions(&[c"VK_EXT_attachment_feedback_loop_layout"])
        };
        let presenter =
            Presenter::headless(&builder.build_headless().unwrap(), [8, 8], config).unwrap();
        assert_eq!(presenter.granted().unwrap().usage, presenter.config().get_usage());
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_turned_phone_without_pre_rotation_is_neither_recreated_nor_queried_each_frame() {
    on_mock(|| {
        report(|it| {
            it.current_transform = Transform::ROTATE_90;
            it.supported_transforms = Transform::IDENTITY | Transform::ROTATE_90;
        });
        let suboptimal = PresentOutcome { result: vk::Result::SUBOPTIMAL_KHR, loses_fence: false };
        tamper().present = Some(Box::new(move || suboptimal));
        let mut presenter = presenter(clearable()).unwrap();
        let before = tamper().seen.capability_queries;
        show(&mut presenter, [0; 3], 3000);
        assert_eq!(presenter.statistics().swapchains_created, 1);
        assert!(tamper().seen.capability_queries - before < 30);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn present_wait_starts_at_the_newest_frame_and_is_given_up_if_it_fails() {
    on_mock(|| {
        tamper().has_features = true;
        let mut features = Features::default();
        features.present_wait = true;
        let context = spy::builder().features(features).build_headless().unwrap();
        let mut presenter = Presenter::headless(&context, [8, 8], clearable()).unwrap();
        show(&mut presenter, [0; 3], 200);
        presenter.set_config(clearable().timing(true));
        show(&mut presenter, [0; 3], 2);
        assert_eq!(presenter.timing_source(), TimingSource::PresentWait);
        assert!((1..10).contains(&tamper().seen.present_waits));

        tamper().present_wait = Some(vk::Result::ERROR_UNKNOWN);
        show(&mut presenter, [0; 3], 2);
        assert_eq!(presenter.timing_source(), TimingSource::None);
        assert_eq!(presenter.statistics().swapchains_created, 1);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn early_headless_mesa_is_spared_releasing_and_present_wait() {
    for (info, is_spared) in [(c"Mesa 25.0.7", true), (c"Mesa 26.2.6", false)] {
        on_mock(|| {
            tamper().driver = Some((vk::DriverId::MESA_LLVMPIPE, info));
            tamper().has_features = true;
            let mut presenter = presenter(clearable()).unwrap();
            show(&mut presenter, [0; 3], 5);
            drop(presenter.acquire().unwrap());
            show(&mut presenter, [0; 3], 1);
            assert_eq!(presenter.pace().unwrap() == Paced::Rendered, is_spared);
            assert_eq!(presenter.support().unwrap().quirks().len(), if is_spared { 2 } else { 0 });
            let seen = &tamper().seen;
            assert_eq!((seen.releases == 0, seen.present_waits == 0), (is_spared, is_spared));
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn moltenvk_preserves_nothing_and_is_asked_for_its_refresh_only_on_request() {
    on_mock(|| {
        tamper().driver = Some((vk::DriverId::MOLTENVK, c"1.4.0"));
        let mut features = Features::default();
        features.display_timing = true;
        let context = spy::builder().features(features).build_headless().unwrap();
        let mut presenter =
            Presenter::headless(&context, [8, 8], clearable().preserve_contents(true)).unwrap();
        show(&mut presenter, [0; 3], 10);
        assert_eq!(presenter.granted().unwrap().fallbacks, [Fallback::PreserveContents]);
        assert!(
            matches!(presenter.acquire(), Ok(Acquired::Frame(frame)) if frame.image().age.is_none())
        );
        assert_eq!(tamper().seen.refresh_queries, 0);
        presenter.set_config(clearable().timing(true));
        show(&mut presenter, [0; 3], 1);
        assert!(tamper().seen.refresh_queries > 0);
    });
}
