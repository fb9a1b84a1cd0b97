//! Every public item of ash exists, with the same signature, value and layout.

use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use serde_json::Value;

use crate::probes::{self, Probe};
use crate::{project, spelling};

/// Type checking is quickest with some tens of statements in a function.
const BATCH: usize = 40;

const HELPERS: &str = "
const fn same_numbers(a: &[usize], b: &[usize]) -> bool {
    match (a, b) {
        ([a, a_rest @ ..], [b, b_rest @ ..]) => *a == *b && same_numbers(a_rest, b_rest),
        _ => a.len() == b.len(),
    }
}
const fn same_text(a: &core::ffi::CStr, b: &core::ffi::CStr) -> bool {
    let (a, b, mut index) = (a.to_bytes_with_nul(), b.to_bytes_with_nul(), 0);
    while a[index] == b[index] && a[index] != 0 { index += 1 }
    a[index] == b[index]
}
fn is_thread_safe<T: Send + Sync>() {}
fn main() {}
";

static PROBES: LazyLock<Vec<Probe>> = LazyLock::new(|| probes::all(&project::real_source()));

/// The entries of `changed.txt`.
fn changed() -> impl Iterator<Item = &'static str> {
    include_str!("changed.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub fn is_changed(name: &str) -> bool {
    changed().any(|entry| covers(entry, name))
}

/// An entry that ends in `*` stands for every name that starts with the rest.
fn covers(entry: &str, name: &str) -> bool {
    entry.strip_suffix('*').map_or(entry == name, |start| name.starts_with(start))
}

/// The compiler's first complaint about each probe that fails. `prelude` may redefine `ash`.
fn failures(
    name: &str,
    prelude: &str,
    probes: &[&Probe],
    batch: usize,
) -> BTreeMap<String, String> {
    let (mut lines, mut probe_at) = (vec!["#![allow(warnings)]".to_owned()], HashMap::new());
    for sees_vk in [false, true] {
        lines.push(format!("mod scope_{sees_vk} {{ {prelude} {}", spelling::imports(sees_vk)));
        let in_scope: Vec<_> = probes.iter().filter(|probe| probe.sees_vk == sees_vk).collect();
        for probes in in_scope.chunks(batch) {
            lines.push(format!("fn line_{}<'s, 'a: 's>() {{", lines.len()));
            for probe in probes {
                lines.push(probe.statement.clone());
                probe_at.insert(lines.len() as u64, &probe.name);
            }
            lines.push("}".into());
        }
        lines.push("}".into());
    }
    let output =
        project::program("build", name, &(lines.join("\n") + HELPERS), &["--message-format=json"]);

    let mut failures = BTreeMap::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let record: Value = line.parse().unwrap();
        let message = &record["message"];
        let spans = message["spans"].as_array().into_iter().flatten();
        let Some(span) = spans.rev().find(|it| it["is_primary"] == true) else { continue };
        if message["level"] == "error" {
            let mut span = span;
            while span["expansion"].is_object() {
                span = &span["expansion"]["span"];
            }
            let probe = probe_at.get(&span["line_start"].as_u64().unwrap());
            let probe = probe.filter(|_| record["target"]["name"] == name);
            let probe =
                probe.unwrap_or_else(|| panic!("{}", message["rendered"].as_str().unwrap()));
            let label = span["label"].as_str().unwrap_or_default();
            let complaint = format!("{} {label}", message["message"].as_str().unwrap());
            failures.entry(probe.to_string()).or_insert(complaint);
        }
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.success(), failures.is_empty(), "{stderr}");
    failures
}

fn assert_none(failures: &BTreeMap<String, String>) {
    failures.iter().for_each(|(name, complaint)| println!("{name}\t{complaint}"));
    assert!(failures.is_empty(), "{} items differ from ash's", failures.len());
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_every_item_of_ash_is_the_same_unless_the_registry_changed_it() {
    let is_listed = |probe: &&Probe| is_changed(&probe.name);
    let (listed, same): (Vec<_>, Vec<_>) = PROBES.iter().partition(is_listed);
    assert!(same.len() > 30_000, "only {} items were found", same.len());
    assert_none(&failures("same", "", &same, BATCH));

    let differing = failures("changed", "", &listed, 1);
    let is_stale = |entry: &&str| !differing.keys().any(|name| covers(entry, name));
    assert_eq!(
        Vec::from_iter(changed().filter(is_stale)),
        [""; 0],
        "remove these from changed.txt"
    );
    println!(
        "{} items are the same, and {} differ as listed",
        PROBES.len() - differing.len(),
        differing.len()
    );
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_the_probes_hold_for_ash_itself() {
    // The real one is built without the feature `linked`.
    let is_linked = |probe: &&Probe| ["Entry::linked()", "Entry: Default"].contains(&&*probe.name);
    let probes: Vec<_> = PROBES.iter().filter(|probe| !is_linked(probe)).collect();
    assert_none(&failures("itself", "use ::real as ash;", &probes, BATCH));
}

#[test]
#[ignore = "builds ash twice: cargo xtask ash"]
fn long_planted_differences_are_each_found() {
    let prelude = "mod ash { pub use ::ash::*; pub mod vk { pub use ::ash::vk::*; \
        pub const UUID_SIZE: usize = 15; \
        #[derive(Clone, Copy)] #[repr(C)] pub struct Offset2D { pub y: i32, pub x: u32 } \
        impl Offset2D { pub fn x(self, _: i64) -> Self { self } pub unsafe fn y(self, _: i32) -> Self { self } } } }";
    let planted = [
        "vk::Offset2D",
        "vk::Offset2D.x",
        "vk::Offset2D: Hash",
        "vk::Offset2D::x()",
        "vk::Offset2D::y()",
        "vk::UUID_SIZE",
    ];
    let intact = ["vk::Offset2D.y", "vk::Offset2D: Copy", "vk::LUID_SIZE"];
    let is_chosen = |probe: &&Probe| planted.iter().chain(&intact).any(|name| *name == probe.name);
    let probes: Vec<_> = PROBES.iter().filter(is_chosen).collect();
    assert_eq!(probes.len(), planted.len() + intact.len());
    assert_eq!(Vec::from_iter(failures("planted", prelude, &probes, 1).keys()), planted);
}
