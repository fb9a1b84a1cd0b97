//! Each mistake that is planted in the C loop fails, for its own cause.

use vblank_testbed::Display;

use crate::rig::{Rig, causes, side_by_side};

/// The mistake, a scenario that finds it, the cause, and words that the finding must have.
#[rustfmt::skip]
const MISTAKES: &[[&str; 4]] = &[
    ["reset-fence-early", "out-of-date@acquire", "hang", "blocked in vkWaitForFences"],
    ["abort-at-acquire", "out-of-date@acquire", "crash", "after vkAcquireNextImageKHR returned VK_ERROR_OUT_OF_DATE_KHR, from draw"],
    ["ignore-out-of-date", "out-of-date@present", "out-of-date-ignored", "loop.c"],
    ["semaphore-per-frame", "fifo-only", "semaphore-reused", "rendered <&>"],
    ["recreate-without-waiting", "resize@present", "swapchain-destroyed-early", "destroy_swapchain"],
    ["hang-in-recovery", "resize@present", "hang", "asleep"],
    ["stale-extent", "resize@acquire", "image-extent", "replace_swapchain"],
    ["zero-extent", "minimize@present", "image-extent", "VUID-VkSwapchainCreateInfoKHR-imageExtent-01689"],
    ["forget-old-swapchain", "suboptimal@present", "window-in-use", "vkCreateSwapchainKHR"],
    ["assume-mailbox", "fifo-only", "mode-unsupported", "mailbox"],
    ["skip-suboptimal-image", "suboptimal@acquire", "acquire-signals", "acquired"],
    ["suboptimal-is-fatal", "suboptimal@present", "exit-status", "VK_SUBOPTIMAL_KHR is a success"],
    ["keep-lost-surface", "surface-lost@present", "no-recovery", "was busy"],
    ["quit-when-surface-lost", "surface-lost@acquire", "no-recovery", "create both again"],
    ["assume-opaque", "phone", "swapchain-parameter", "compositeAlpha"],
    ["one-image", "deep-mailbox", "image-count", "vkCreateSwapchainKHR"],
    ["ignore-most-images", "fixed-count", "image-count", "vkCreateSwapchainKHR"],
    ["assume-image-count", "phone", "no-present", "exited with status 1"],
    ["wrong-layout", "everything", "image-layout", "vkQueuePresentKHR"],
    ["present-without-waiting", "everything", "present-not-synchronized", "vkQueuePresentKHR"],
    ["leak-swapchains", "shutdown", "leak", "shut_down"],
    ["leak-old-swapchain", "shutdown", "leak", "shut_down"],
    ["exit-without-waiting", "shutdown", "swapchain-destroyed-early", "destroy_swapchain"],
];

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_mistake_fails_for_its_cause() {
    let rig = Rig::new(Display::None).with_loop("headless");
    side_by_side(MISTAKES, |[mistake, scenario, cause, words]| {
        let frames = if *scenario == "shutdown" { "frames=100" } else { "" };
        let arguments = format!("--scenario {scenario} --timeout 5 -- ./loop {frames} {mistake}");
        let scenario = &rig.check(&arguments)[0];
        let place = causes(scenario).iter().position(|found| found == cause);
        let finding = &scenario["findings"][place.unwrap_or_else(|| panic!("{scenario:#}"))];
        assert!(finding.to_string().contains(words), "{mistake}: {finding:#}");
        assert!(finding["place"] != "" && finding["remedy"] != "", "{finding:#}");
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_replay_command_fails_alike_and_a_rule_can_be_allowed() {
    let rig = Rig::new(Display::None).with_loop("headless");
    for (mistake, cause) in
        [("quit-when-surface-lost", "no-recovery"), ("one-image", "image-count")]
    {
        let failed = &rig.check(&format!("--scenario surface-lost@acquire -- ./loop {mistake}"))[0];
        let replay = rig.shell(failed["replay"].as_str().unwrap());
        let says = String::from_utf8_lossy(&replay.stderr).contains(&format!("cause   {cause}:"));
        assert!(says && replay.status.code() == Some(1), "{replay:?}");
    }
    let allowed = "--scenario everything --allow semaphore-reused -- ./loop semaphore-per-frame";
    assert_eq!(rig.check(allowed)[0]["verdict"], "pass");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn closing_the_window_reaches_the_teardown() {
    let rig = Rig::new(Display::X11).with_loop("xcb");
    assert_eq!(causes(&rig.check("--scenario shutdown -- ./loop leak-swapchains")[0]), ["leak"]);
}
