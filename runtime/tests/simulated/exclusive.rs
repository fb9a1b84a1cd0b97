//! Exclusive full screen.

use vblank::{Acquired, Exclusive, ExclusiveState as State, Fallback, PresentMode, Presented};
use vblank_sim::{Exclusivity as Change, Fault, Policy, Query};

use crate::common::{clear, clearable};
use crate::rig::{Rig, display, display_with, events, pick};

fn is_held_back(rig: &mut Rig) -> bool {
    matches!(rig.presenter.acquire().unwrap(), Acquired::NotExclusive)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_screen_is_refused_taken_lost_regained_inherited_and_released() {
    let config = clearable().exclusive(Exclusive::Application);
    let mut rig = Rig::new(display("everything"), config.clone());
    assert!(is_held_back(&mut rig));
    rig.display.inject(Fault::ExclusiveRefused);
    assert_eq!(rig.presenter.acquire_exclusive().unwrap(), State::Released);
    for _ in 0..2 {
        assert_eq!(rig.presenter.acquire_exclusive().unwrap(), State::Held);
    }
    rig.show(5);

    let Acquired::Frame(frame) = rig.presenter.acquire().unwrap() else { panic!("no frame") };
    rig.display.inject(Fault::ExclusiveLost);
    assert_eq!(clear(&rig.context, frame, [0; 3]).unwrap(), Presented::Discarded);
    assert!(is_held_back(&mut rig) && rig.presenter.exclusive_state() == State::Lost);
    assert_eq!(rig.presenter.acquire_exclusive().unwrap(), State::Held);
    rig.show(10);
    assert_eq!(rig.swapchains(), 1);

    rig.presenter.resize([30, 30]);
    rig.show(5);
    assert_eq!((rig.swapchains(), rig.presenter.exclusive_state()), (2, State::Held));
    rig.presenter.release_exclusive().unwrap();
    rig.presenter.pace().unwrap();
    assert!(is_held_back(&mut rig) && rig.presenter.exclusive_state() == State::Released);

    // Leaving the policy gives the screen back first.
    rig.presenter.acquire_exclusive().unwrap();
    rig.presenter.set_config(config.exclusive(Exclusive::Disallowed));
    rig.show(2);
    assert_eq!(rig.presenter.exclusive_state(), State::Unavailable);
    let changes = pick!(rig.finish(), Exclusivity { change, .. } => *change);
    use Change::{Acquired as Taken, Inherited, Lost, Refused, Released};
    assert_eq!(changes, [Refused, Taken, Lost, Taken, Inherited, Released, Taken, Released]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_query_and_the_creation_carry_the_policy() {
    let policies = [
        (Exclusive::Default, Policy::Default),
        (Exclusive::Allowed, Policy::Allowed),
        (Exclusive::Disallowed, Policy::Disallowed),
        (Exclusive::Application, Policy::Application),
    ];
    for (wished, wanted) in policies {
        let rig = Rig::new(
            display_with("group_modes = \"LOCAL | REMOTE\""),
            clearable().exclusive(wished),
        );
        let events = rig.finish();
        assert_eq!(pick!(events, SwapchainCreated { policy, .. } => *policy), [Some(wanted)]);
        for kind in [Query::Capabilities, Query::Formats, Query::PresentModes, Query::GroupModes] {
            assert_eq!(
                pick!(events, Queried { query, policy, .. } if *query == kind => *policy).last(),
                Some(&Some(wanted)),
                "{kind:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_policy_decides_which_modes_there_are() {
    for (policy, mode) in
        [(Exclusive::Disallowed, PresentMode::Fifo), (Exclusive::Allowed, PresentMode::Immediate)]
    {
        let mut rig = Rig::new(
            display("deep-mailbox"),
            clearable().modes([PresentMode::Immediate]).exclusive(policy),
        );
        rig.show(5);
        assert_eq!(rig.presenter.granted().unwrap().mode, mode);
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn application_control_is_never_requested_where_it_is_unsupported() {
    for display in [display_with("[exclusive]\nsupported = false"), display("fifo-only")] {
        let mut rig = Rig::new(display, clearable().exclusive(Exclusive::Application));
        assert_eq!(rig.presenter.acquire_exclusive().unwrap(), State::Unavailable);
        rig.show(3);
        assert_eq!(rig.presenter.granted().unwrap().fallbacks, [Fallback::ExclusiveUnsupported]);
        let policies = pick!(events(&rig.display), Queried { policy, .. } | SwapchainCreated { policy, .. } => *policy);
        assert!(!policies.contains(&Some(Policy::Application)));
        rig.finish();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_refused_swapchain_falls_back_until_the_next_request() {
    let mut rig = Rig::new(display("everything"), clearable().exclusive(Exclusive::Application));
    rig.presenter.acquire_exclusive().unwrap();
    rig.display.inject(Fault::CreationFailed);
    rig.show(3);
    assert_eq!(rig.presenter.granted().unwrap().fallbacks, [Fallback::ExclusiveRefused]);
    assert_eq!(rig.presenter.acquire_exclusive().unwrap(), State::Held);
    rig.show(3);
    rig.finish();
}
