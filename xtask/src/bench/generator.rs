//! The generator's time and memory, beside a bare XML parse of the same file.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use roxmltree::{Document, Node};
use vblank_testbed::{cargo, output_of, target_folder, workspace_root};

use crate::table::Table;

const JOBS: [(&str, &str); 3] =
    [("parse", "bare roxmltree parse"), ("preset", "presentation preset"), ("all", "whole API")];
const ROUNDS: usize = 11;
const LARGE_ROUNDS: usize = 2;

/// What the copies in an enlarged registry share, because the generator knows it by name.
const SHARED: &str = "VkResult VkStructureType VkObjectType VkBool32 VkFlags VkFlags64 VkInstance \
    VkPhysicalDevice VkDevice VK_SUCCESS VK_INCOMPLETE VK_DEFINE_HANDLE \
    VK_DEFINE_NON_DISPATCHABLE_HANDLE";

/// Seconds on the clock, processor seconds, and peak MiB.
type Cost = [f64; 3];

pub fn run() -> Result<()> {
    let program = build()?;
    let scratch = tempfile::tempdir_in(target_folder())?;
    let (real, large) = (workspace_root().join("vk.xml"), scratch.path().join("large.xml"));
    fs::write(&large, enlarge(&fs::read_to_string(&real)?, 10)?)?;

    let mut least = [[[f64::NAN; 3]; JOBS.len()]; 2];
    for round in 0..ROUNDS {
        let registries = [&real, &large].into_iter().take(if round < LARGE_ROUNDS { 2 } else { 1 });
        for (registry, costs) in registries.zip(&mut least) {
            for ((job, _), least) in JOBS.iter().zip(costs) {
                let cost = measure(&program, job, registry, scratch.path())?;
                *least = std::array::from_fn(|figure| least[figure].min(cost[figure]));
            }
        }
    }

    let mut table =
        Table::new(["job", "ms", "ratio", "CPU ratio", "MiB", "10x: CPU", "10x: memory"]);
    let [parse_seconds, parse_busy, _] = least[0][0];
    for (((_, name), [seconds, busy, peak]), large) in JOBS.iter().zip(least[0]).zip(least[1]) {
        let times = |figure: f64, base: f64| format!("{:.1}x", figure / base);
        table.row([
            name.to_string(),
            format!("{:.0}", seconds * 1e3),
            times(seconds, parse_seconds),
            times(busy, parse_busy),
            format!("{peak:.0}"),
            times(large[1], busy),
            times(large[2], peak),
        ]);
    }
    let growth = large.metadata()?.len() as f64 / real.metadata()?.len() as f64;
    println!(
        "{table}\nFrom reading vk.xml to written files; the least of {ROUNDS} runs ({LARGE_ROUNDS} at 10x)."
    );
    println!("The 10x registry has ten copies of the API, in {growth:.1} times the bytes.");
    println!("Targets: the preset 10x, the whole API 30x, 150 MiB, linear growth.");
    Ok(())
}

fn build() -> Result<PathBuf> {
    let mut build = cargo();
    build.args(["build", "--release", "--package", "vblank-gen", "--no-default-features"]);
    crate::program::executable_of(build.args(["--bench", "measure"]))
}

fn measure(program: &Path, job: &str, registry: &Path, scratch: &Path) -> Result<Cost> {
    let out = tempfile::tempdir_in(scratch)?;
    let printed = output_of(Command::new(program).arg(job).arg(registry).arg(out.path()))?;
    let figures = printed.split_whitespace().map(str::parse).collect::<Result<Vec<_>, _>>()?;
    figures.try_into().ok().context("expected three numbers")
}

/// A registry with `times` copies of every section, each under names of its own.
fn enlarge(xml: &str, times: u8) -> Result<String> {
    let document = Document::parse(xml)?;
    let mut large = xml[..xml.rfind("</registry>").context("not a registry")?].to_owned();
    for copy in 1..times {
        let mark = char::from(b'A' + copy);
        for section in document.root_element().children().filter(Node::is_element) {
            match section.tag_name().name() {
                "tags" => {}
                "types" => {
                    let own = section.children().filter(|&node| is_copied_type(node));
                    let own: Vec<_> = own.map(|node| rename(&xml[node.range()], mark)).collect();
                    large.push_str(&format!("<types>\n{}</types>", own.join("\n        ")));
                }
                _ => large.push_str(&rename(&xml[section.range()], mark)),
            }
        }
    }
    Ok(large + "</registry>")
}

fn is_copied_type(node: Node<'_, '_>) -> bool {
    let tagged = || node.descendants().find(|node| node.has_tag_name("name"))?.text();
    node.attribute("name").or_else(tagged).is_some_and(|name| rename(name, 'Q') != name)
}

fn rename(text: &str, mark: char) -> String {
    let is_break = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let mut renamed = String::new();
    for piece in text.split_inclusive(is_break) {
        let word = piece.trim_end_matches(is_break);
        let prefix =
            ["VK_", "Vk", "vk", "PFN_vk"].into_iter().find(|prefix| word.starts_with(prefix));
        let is_version = || word.contains("_VERSION") && !word.ends_with("_SPEC_VERSION");
        match prefix.filter(|_| !is_version() && !SHARED.split(' ').any(|name| name == word)) {
            Some("VK_") => renamed.push_str(&format!("VK_Q{mark}_{}", &piece[3..])),
            Some(prefix) => renamed.push_str(&format!(
                "{prefix}Q{}{}",
                mark.to_ascii_lowercase(),
                &piece[prefix.len()..]
            )),
            None => renamed.push_str(piece),
        }
    }
    renamed
}

#[test]
fn an_enlarged_registry_generates_each_copy() {
    use vblank_gen::{Generator, Registry, Selection};

    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, enlarge(include_str!("../../../generator/tests/cli/small.xml"), 3).unwrap())
        .unwrap();
    let registry = Registry::open(&file).unwrap();
    let bindings = Generator::new(&registry, Selection::all()).generate().unwrap();
    let count = |what| bindings.files().map(|(_, text)| text.matches(what).count()).sum::<usize>();
    assert_eq!((count("polish(&self") + count("polish(\n"), registry.extensions().len()), (3, 9));
}
