//! The test bed is an oracle, so each fault that it should catch is planted here.

use std::time::Duration;

use vblank_testbed::{Bed, Display, Driver, Purpose, Running, Session, install, output_of};

const BLACK: [u8; 3] = [0; 3];

fn vkcube(session: &Session, arguments: &[&str]) {
    install(&[Purpose::VulkanTools]).unwrap();
    output_of(session.command("vkcube").args(["--c", "2"]).args(arguments)).unwrap();
}

fn unvalidated() -> Bed {
    Bed::new(Driver::Mock).validation(false)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_driver_is_the_only_one_in_its_session() {
    install(&[Purpose::VulkanTools]).unwrap();
    let names = [
        (Driver::Lavapipe, "llvmpipe"),
        (Driver::SwiftShader, "SwiftShader"),
        (Driver::Mock, "Mock"),
    ];
    for (driver, name) in names {
        let session = Bed::new(driver).validation(false).start().unwrap();
        let summary = output_of(session.command("vulkaninfo").arg("--summary")).unwrap();
        let devices: Vec<_> = summary.lines().filter(|line| line.contains("deviceName")).collect();
        assert!(!devices.is_empty() && devices.iter().all(|line| line.contains(name)), "{summary}");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_fault_is_reported_even_after_a_later_clean_instance() {
    let session = Bed::new(Driver::Lavapipe).display(Display::X11).start().unwrap();
    vkcube(&session, &["--force_errors"]);
    vkcube(&session, &[]);
    assert!(session.validation_messages().contains("VUID-VkFenceCreateInfo-sType-sType"));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "never loaded"]
fn silence_without_the_layer_is_a_failure() {
    let bed = Bed::new(Driver::Lavapipe).display(Display::X11).env("VK_INSTANCE_LAYERS", "");
    let session = bed.start().unwrap();
    vkcube(&session, &[]);
    session.assert_validation_silent();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn screenshots_show_a_window_on_black() {
    install(&[Purpose::VulkanTools]).unwrap();
    let cubes = [
        (Display::X11, "vkcube"),
        (Display::X11Managed, "vkcube"),
        (Display::Wayland, "vkcube-wayland"),
    ];
    for (display, cube) in cubes {
        let session =
            Bed::new(Driver::Lavapipe).display(display).validation(false).start().unwrap();
        let empty = session.screen().capture();
        assert_eq!((empty.width, empty.height, empty.pixel(1279, 1023)), (1280, 1024, BLACK));
        assert_eq!(empty.count(BLACK), 1280 * 1024, "{display:?}");

        let _cube = Running::start(&mut session.command(cube)).unwrap();
        let mut pictures = std::iter::repeat_with(|| session.screen().capture()).take(200);
        assert!(pictures.any(|picture| picture.count([51; 3]) > 50_000), "{display:?}");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_call_runs_its_own_closure_in_its_own_environment() {
    for word in ["first", "second"] {
        unvalidated().display(Display::X11).env("WORD", word).run(|screen| {
            assert_eq!(std::env::var("WORD").unwrap(), word);
            assert_eq!(screen.xdotool(&["getdisplaygeometry"]), "1280 1024");
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "planted"]
fn a_panic_in_a_later_closure_fails_the_test() {
    unvalidated().run(|_| {});
    unvalidated().run(|_| panic!("planted"));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "never ran to its end"]
fn a_closure_that_leaves_early_fails_the_test() {
    unvalidated().run(|_| std::process::exit(0));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "timed out"]
fn a_hang_fails_the_test() {
    unvalidated().timeout(Duration::from_millis(200)).run(|_| std::thread::sleep(Duration::MAX));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
#[should_panic = "never loaded"]
fn a_closure_that_makes_no_instance_is_not_validated() {
    Bed::new(Driver::Mock).run(|_| {});
}
