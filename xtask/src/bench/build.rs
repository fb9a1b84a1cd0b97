//! Clean builds beside ash and vulkanalia, dependencies included.
//!
//! Each subject is the one dependency of an empty crate, built as a published crate would be: not
//! incrementally, and with its lints capped.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use vblank_gen::{Compat, Generator, Registry, Selection};
use vblank_testbed::{cargo, khronos_tools, output_of, workspace_root};

use super::median;
use crate::cost::{Cost, measure};
use crate::table::Table;

/// The subjects take turns, so that a change in the machine's speed reaches them all.
const ROUNDS: usize = 3;
const MODES: [(&str, &[&str]); 3] =
    [("debug", &["build"]), ("release", &["build", "--release"]), ("check", &["check"])];

/// Outside the preset, so they are generated at build time.
const MORE_EXTENSIONS: [&str; 2] = ["ext-mesh-shader", "khr-ray-tracing-pipeline"];

/// Its source decides the selection for the smaller replacement of ash.
const WGPU: &str = r#"wgpu = "31""#;

struct Subject {
    name: &'static str,
    /// Its line under `[dependencies]`.
    dependency: String,
    /// The most that it should take, as a part of ash's time.
    target: Option<f64>,
}

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let subjects = subjects(scratch.path())?;
    let users = subjects.iter().enumerate().map(|(index, subject)| {
        user_of(&subject.dependency, &scratch.path().join(index.to_string()))
    });
    let users = users.collect::<Result<Vec<_>>>()?;

    let mut table = Table::new([
        "build", "crate", "wall s", "of ash", "CPU s", "of ash", "target", "peak MiB", "of ash",
    ]);
    for (mode, arguments) in MODES {
        let round = |number| {
            eprintln!("{mode}, round {number} of {ROUNDS}");
            users.iter().map(|user| clean_build(user, arguments)).collect::<Result<Vec<_>>>()
        };
        let rounds = (1..=ROUNDS).map(round).collect::<Result<Vec<_>>>()?;
        for (index, Subject { name, target, .. }) in subjects.iter().enumerate() {
            let cells = |digits: usize, of: fn(Cost) -> f64| {
                let value = median(rounds.iter().map(|costs| of(costs[index])));
                let ratio = median(rounds.iter().map(|costs| of(costs[index]) / of(costs[0])));
                vec![format!("{value:.digits$}"), format!("{ratio:.2}")]
            };
            let row = [
                vec![mode.to_owned(), (*name).to_owned()],
                cells(1, |cost| cost.wall_seconds),
                cells(1, |cost| cost.cpu_seconds),
                vec![target.map(|target| format!("{target:.2}")).unwrap_or_default()],
                cells(0, |cost| cost.peak_mib),
            ];
            table.row(row.concat());
        }
    }
    println!("{table}\nMedians of {ROUNDS} rounds. Peak memory is that of the largest process.");
    Ok(())
}

/// ash comes first. Each has a loader and `Debug` for its structs.
fn subjects(scratch: &Path) -> Result<Vec<Subject>> {
    let root = workspace_root();
    fs::copy(root.join("vk.xml"), scratch.join("vk.xml"))?;
    fs::copy(khronos_tools().join("vulkan_object/video.xml"), scratch.join("video.xml"))?;
    let (registry, whole) = (Registry::open(scratch.join("vk.xml"))?, scratch.join("whole"));
    let generator = Generator::new(&registry, Selection::all()).cargo_features(true);
    generator.crate_name("whole").generate()?.write(&whole)?;

    let wgpu = user_of(WGPU, &scratch.join("wgpu"))?;
    let as_ash = |folder: &str, selection| {
        let folder = scratch.join(folder);
        Generator::new(&registry, selection).compat(Compat::Ash).generate()?.write(&folder)?;
        anyhow::Ok(format!("ash.path = {folder:?}"))
    };
    let ash_for_wgpu = as_ash("ash-for-wgpu", Selection::used_by(&registry, wgpu)?)?;

    let subject =
        |name, dependency: &str, target| Subject { name, dependency: dependency.into(), target };
    Ok(vec![
        subject("ash 0.38", r#"ash = "0.38""#, None),
        subject(
            "vulkanalia 0.35",
            r#"vulkanalia = { version = "0.35", features = ["libloading"] }"#,
            None,
        ),
        subject("vblank-vk", &format!("vblank-vk.path = {root:?}"), Some(0.2)),
        subject(
            "vblank-vk, two more extensions",
            &format!("vblank-vk = {{ path = {root:?}, features = {MORE_EXTENSIONS:?} }}"),
            Some(0.6),
        ),
        subject(
            "the whole API",
            &format!(r#"whole = {{ path = {whole:?}, features = ["provisional"] }}"#),
            Some(1.0),
        ),
        subject("--compat ash, wgpu's extensions", &ash_for_wgpu, Some(0.25)),
        subject("--compat ash, the whole API", &as_ash("ash-whole", Selection::all())?, Some(0.8)),
        subject("vblank", &format!("vblank.path = {:?}", root.join("runtime")), Some(0.5)),
    ])
}

/// Makes an empty crate with this dependency, and downloads what it needs.
fn user_of(dependency: &str, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/lib.rs"), "")?;
    let manifest = folder.join("Cargo.toml");
    let package = "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"";
    fs::write(&manifest, format!("{package}\n[dependencies]\n{dependency}\n"))?;
    output_of(cargo().args(["fetch", "--manifest-path"]).arg(&manifest))?;
    Ok(manifest)
}

fn clean_build(manifest: &Path, arguments: &[&str]) -> Result<Cost> {
    let target = tempfile::tempdir()?;
    let mut cargo = cargo();
    cargo.args(arguments).args(["--quiet", "--offline", "--manifest-path"]).arg(manifest);
    cargo.env("CARGO_TARGET_DIR", target.path()).env("CARGO_INCREMENTAL", "0");
    // A wrapper such as sccache would answer from its cache.
    measure(cargo.env("RUSTFLAGS", "--cap-lints=allow").env("RUSTC_WRAPPER", ""))
}

#[test]
#[cfg(unix)]
fn a_build_is_measured_and_a_failure_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let manifest = user_of("", folder.path()).unwrap();
    let cost = clean_build(&manifest, &["check"]).unwrap();
    assert!(cost.cpu_seconds > 0.0 && (10.0..1000.0).contains(&cost.peak_mib));
    assert!(measure(&mut std::process::Command::new("false")).is_err());
}
