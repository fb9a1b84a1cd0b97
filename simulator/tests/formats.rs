//! Profiles, traces, summaries and timelines.

use std::time::Duration;

use serde_json::{Value, json};
use vblank_sim::{Fault, Mode, PlannedFault, Profile, Report, Rule};

fn sample() -> Report {
    let profile = include_str!("samples/profile-v1.toml").parse().unwrap();
    Report::compare_modes(&profile, &[3, 4, 28].map(Duration::from_millis))
}

#[test]
fn the_built_in_profiles_load() {
    for name in Profile::NAMES {
        let profile = Profile::built_in(name).expect(name);
        assert_eq!(profile.name(), *name);
        assert_eq!(Report::compare_modes(&profile, &[Duration::ZERO; 9]).misuse(), []);
    }
    assert_eq!(Profile::built_in("everything"), Some(Profile::default()));
    assert_eq!(Profile::built_in("fifo-only").unwrap().modes(), [Mode::Fifo]);
}

#[test]
fn a_bad_profile_is_refused_at_its_line() {
    let cases = [
        ("refersh = 60", "unknown field `refersh`"),
        ("refresh = nan", "from 1 to 10000 Hz"),
        ("refresh = \"fast\"", "invalid type"),
        ("size = [0, 5]", "from 1 to 8192"),
        ("modes = [\"fifo\", \"vsync\"]", "choose from immediate"),
        ("modes = [\"mailbox\"]", "every display offers fifo"),
        ("modes = [\"fifo\", \"fifo\"]", "listed twice"),
        (
            "modes = [\"fifo\", \"shared-demand\"]\nextensions = []",
            "needs VK_KHR_shared_presentable",
        ),
        ("extensions = [\"VK_KHR_present_wait\"]", "needs VK_KHR_present_id"),
        ("switchable = [[\"fifo\", \"shared-demand\"]]", "only to the other"),
        ("formats = [[\"D32_SFLOAT\", \"SRGB_NONLINEAR\"]]", "shows only"),
        ("formats = []", "at least one format"),
        ("transform = \"IDENTITY | ROTATE_90\"", "exactly one"),
        ("images.min = 1", "from 2 to"),
        ("images = { min = 4, max = 3 }", "from 4 to"),
        ("images.min_by_mode = { shared-demand = 2 }", "has one image"),
        ("images.usage = \"SAMPLED\"", "COLOR_ATTACHMENT"),
        ("exclusive.only_modes = [\"fifo\"]", "always offered"),
        ("min_refresh = 60", "must be below the highest"),
        ("compositor_lead_ms = -1", "from 0 to 1000"),
        ("timing.stages = \"REQUEST_DEQUEUED\"", "always offered"),
        ("extensions = [\"VK_EXT_present_timing\"]", "needs VK_KHR_present_id2"),
        ("name = ", "line 3"),
    ];
    for (line, words) in cases {
        let error = format!("version = 1\n\n{line}\n").parse::<Profile>().unwrap_err().to_string();
        assert!(error.starts_with("line 3: ") && error.contains(words), "{line}: {error}");
    }
    for (text, words) in
        [("", "`version = 1`"), ("version = 2\nnew = 1", "only profiles of version 1")]
    {
        assert!(text.parse::<Profile>().unwrap_err().to_string().contains(words), "{text}");
    }
}

#[test]
fn a_profile_is_read_in_utf_16_too() {
    let (text, file) =
        ("\u{feff}version = 1\r\nname = \"écran\"\r\n", tempfile::NamedTempFile::new().unwrap());
    let encoded = |unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    for bytes in [encoded(u16::to_le_bytes), encoded(u16::to_be_bytes), text.into()] {
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(Profile::open(&file).unwrap().name(), "écran");
    }
    std::fs::write(&file, [0xff, 0xfe, 0x41]).unwrap();
    assert!(Profile::open(&file).unwrap_err().to_string().contains("not text in UTF-8 or UTF-16"));
}

/// Whether everything in `old` is still in `new`. Keys may be added.
fn still_holds(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| still_holds(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| still_holds(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn the_stored_profile_still_gives_the_stored_trace() {
    let stored: Value = serde_json::from_str(include_str!("samples/trace-v1.json")).unwrap();
    let trace = sample().chrome_trace();
    assert!(still_holds(&stored, &serde_json::from_str(&trace).unwrap()), "{trace}");
    let renamed = trace.replace("\"latency\"", "\"delay\"");
    assert!(!still_holds(&stored, &serde_json::from_str(&renamed).unwrap()));
}

#[test]
fn the_summary_adds_up() {
    // Presents at 3, 7 and 35 ms, with blanks every 10: immediate tears twice, mailbox drops the
    // first and waits 3 and 5 ms, and FIFO waits 7, 13 and 5 ms.
    let expected = json!({
        "version": 1, "refresh_hz": 100.0, "modes_presented": ["immediate", "mailbox", "fifo"],
        "frames_presented": 9, "frames_shown": 8, "frames_dropped": 1, "frames_torn": 2,
        "refreshes_repeated": 5, "latency_ms": { "mean": 4.125, "max": 13.0 },
        "faults_fired": 0, "exclusive_acquisitions": 0, "misuse": 0,
    });
    let summary = sample().summary();
    assert!(
        still_holds(&expected, &serde_json::from_str(&summary.to_json()).unwrap()),
        "{summary}"
    );
    assert!(summary.to_string().contains("8 shown, 1 dropped, 2 torn, 5 repeated"));
}

#[test]
fn the_timeline_marks_each_tear_and_drop_and_keeps_text_as_text() {
    let svg = sample().timeline_svg();
    // The legend has one of each.
    assert_eq!(svg.matches(r#"class="tear""#).count(), 1 + 2);
    assert_eq!(svg.matches(r#"class="cross""#).count(), 1 + 1);
    assert!(svg.contains("sample &lt;&amp;&gt;"));
    let drawn =
        |times: &[Duration]| Report::compare_modes(&Profile::default(), times).timeline_svg();
    assert!(drawn(&[]).contains("Nothing was presented"));
    assert!(drawn(&[Duration::from_secs(3600); 3]).contains("the start of each mode only"));
}

#[test]
fn faults_are_read_as_they_are_written() {
    for &fault in Fault::ALL {
        for plan in [
            PlannedFault::at(fault, 7),
            PlannedFault::at_acquire(fault, 3),
            PlannedFault::random(fault, 30),
        ] {
            assert_eq!(plan.to_string().parse(), Ok(plan));
        }
    }
    for bad in [
        "resize",
        "resize@",
        "resize@-1",
        "resize@random:0",
        "resize@often:2",
        "@3",
        "resize@acquire",
        "resize@acquire:x",
    ] {
        assert!(bad.parse::<PlannedFault>().is_err(), "{bad}");
    }
}

#[test]
fn the_manual_has_every_rule_fault_and_profile() {
    let manual = include_str!("../../docs/simulator.md");
    let names = Rule::ALL.iter().map(|it| it.name()).chain(Fault::ALL.iter().map(|it| it.name()));
    for name in names.chain(Profile::NAMES.iter().copied()) {
        assert!(manual.contains(&format!(" `{name}`")), "{name}");
    }
}
