//! The command line.

use std::process::Command;

use vblank_sim::Profile;
use vblank_testbed::Display;

use crate::rig::{Rig, VBLANK};

#[test]
fn the_list_has_every_display_and_says_what_runs_by_default() {
    let list = Command::new(VBLANK).args(["check", "--list"]).output().unwrap().stdout;
    let list = String::from_utf8(list).unwrap();
    let when = |name| {
        let mut lines = list.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        lines.find(|words| words[0] == name).map(|words| words[1])
    };
    for &name in Profile::NAMES.iter().chain(&["minimize@acquire", "surface-lost@present"]) {
        assert_eq!(when(name), Some("default"), "{list}");
    }
    assert_eq!(when("device-lost@acquire"), Some("on"), "{list}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn wrong_usage_has_status_2_and_spoils_no_earlier_report() {
    let rig = Rig::new(Display::None);
    std::fs::write(rig.path("old.xml"), "earlier").unwrap();
    let cases = [
        ("", "PROGRAM"),
        ("--scenario storm -- true", "choose from everything"),
        ("--allow all -- true", "choose from semaphore-reused"),
        ("--timeout 0 -- true", "expected seconds"),
        ("--junit none/j.xml -- true", "cannot write none/j.xml"),
        ("--junit old.xml -- ./none", "cannot run \"./none\""),
    ];
    for (arguments, words) in cases {
        let output = rig.shell(&format!("vblank check {arguments}"));
        let says = String::from_utf8_lossy(&output.stderr).contains(words);
        assert!(output.status.code() == Some(2) && says, "{arguments}: {output:?}");
    }
    assert_eq!(std::fs::read(rig.path("old.xml")).unwrap(), b"earlier");
}
