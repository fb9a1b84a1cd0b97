//! Programs that crash, hang, fork, flood or never use Vulkan.

use std::fs;
use std::path::Path;

use vblank_testbed::Display;

use crate::rig::{Rig, causes, side_by_side};

/// Leaves a process that has another session and ignores polite signals, and notes its id.
const DAEMON: &str = r#"setsid sh -c "trap \"\" TERM HUP; echo \$\$ > $0; exec sleep 600" &
until [ -s $0 ]; do sleep 0.01; done"#;

#[track_caller]
fn assert_gone(id_file: &Path) {
    let id = fs::read_to_string(id_file).unwrap();
    assert!(!Path::new("/proc").join(id.trim()).exists(), "{id_file:?} still runs");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_gets_a_verdict_and_leaves_no_process() {
    let rig = Rig::new(Display::X11).with_loop("headless");
    let cases = [
        ("crashes", "./loop frames=3; kill -SEGV $$", "crash"),
        ("hangs", "./loop hang", "hang"),
        ("floods", "yes", "no-vulkan"),
        ("does-nothing", "exit 9", "no-vulkan"),
        ("only-asks", "vblank info; exit 9", "no-present"),
        ("kills-its-group", "./loop frames=3; kill -KILL 0", "crash"),
    ];
    side_by_side(&cases, |(name, script, cause)| {
        let arguments =
            format!("--scenario everything --timeout 4 -- sh -c '{DAEMON}; {script}' {name}");
        assert_eq!(causes(&rig.check(&arguments)[0]), [*cause], "{name}");
        assert_gone(&rig.path(name));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_interrupted_check_leaves_no_process() {
    let rig = Rig::new(Display::None);
    let output = rig.shell(&format!("vblank check -- sh -c '{DAEMON}; kill $PPID; sleep 600' id"));
    assert_eq!(output.status.code(), Some(128 + 15), "{output:?}");
    assert_gone(&rig.path("id"));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_program_s_text_stays_text() {
    let rig = Rig::new(Display::None).with_loop("headless");
    let script =
        r#"./loop frames=9 semaphore-per-frame; printf "]]></failure>&\"\033[2J\000\377"; exit 1"#;
    let line =
        format!("vblank check --scenario everything --junit j.xml --out out -- sh -c '{script}'");
    let table = String::from_utf8(rig.shell(&line).stdout).unwrap();
    assert!(table.contains("]]></failure>&\"\u{fffd}[2J") && !table.contains('\x1b'), "{table}");

    let xml = fs::read_to_string(rig.path("j.xml")).unwrap();
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let failures: Vec<_> = xml.descendants().filter(|it| it.has_tag_name("failure")).collect();
    assert_eq!(failures.len(), 1);
    assert_eq!(failures[0].attribute("type"), Some("semaphore-reused"));
    for words in ["rendered <&>", "]]></failure>&\"", "remedy", "replay  vblank sim"] {
        assert!(failures[0].text().unwrap().contains(words), "{words}: {:?}", failures[0].text());
    }

    let file = |ending| fs::read(rig.path(&format!("out/everything.{ending}"))).unwrap();
    assert!(file("log").ends_with(b"\x1b[2J\0\xff"));
    roxmltree::Document::parse(str::from_utf8(&file("svg")).unwrap()).unwrap();
    let trace: serde_json::Value = serde_json::from_slice(&file("trace.json")).unwrap();
    assert!(trace.to_string().contains("rendered <&>"));
}
