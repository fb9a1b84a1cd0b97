//! The whole API against what gcc makes of Khronos' own header.
//!
//! The header also gives the list of what to compare, so nothing on the C side has been through
//! our parser. Only the platforms' types, in `platform.h`, are declared by us on both sides.

mod digest;
mod header;
mod in_c;
mod in_rust;
mod index;
mod object;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::sync::LazyLock;

use vblank_gen::{Bindings, Generator, Registry, Selection};
use vblank_testbed::{khronos_tools, workspace_root};

use self::header::{Fact, Member};
use self::index::Index;
use self::object::Target;

struct Subject {
    header: String,
    facts: Vec<Fact>,
    bindings: Bindings,
    index: Index,
}

static SUBJECT: LazyLock<Subject> = LazyLock::new(|| {
    let (tools, folder) = (khronos_tools(), tempfile::tempdir().unwrap());
    let (registry, video) = (folder.path().join("vk.xml"), folder.path().join("video.xml"));
    fs::copy(workspace_root().join("vk.xml"), &registry).unwrap();
    fs::copy(tools.join("vulkan_object/video.xml"), &video).unwrap();
    let header = header::generate(&tools, &registry, &video);
    let registry = Registry::open(registry).unwrap();
    let bindings =
        Generator::new(&registry, Selection::all()).crate_name("abi").generate().unwrap();
    Subject { facts: header::facts(&header), header, index: Index::of(&bindings), bindings }
});

static RUST_ON_X86_64: LazyLock<BTreeMap<u64, u64>> = LazyLock::new(|| in_rust(Target::X86_64));

fn in_rust(target: Target) -> BTreeMap<u64, u64> {
    let Subject { facts, bindings, index, .. } = &*SUBJECT;
    let expressions = (0..).zip(facts).filter_map(|(id, fact)| Some((id, index.expression(fact)?)));
    in_rust::answers(bindings, &expressions.collect(), target)
}

/// Each fact on which the two differ, with C's answer and Rust's.
fn differences(
    header: &str,
    target: Target,
    rust: &BTreeMap<u64, u64>,
) -> BTreeMap<&'static Fact, (u64, Option<u64>)> {
    let c = in_c::answers(header, &SUBJECT.facts, target);
    let pairs = (0..).zip(c).map(|(id, c)| (c, rust.get(&id).copied()));
    SUBJECT.facts.iter().zip(pairs).filter(|(_, (c, rust))| Some(*c) != *rust).collect()
}

fn assert_agreement(target: Target, rust: &BTreeMap<u64, u64>) {
    let found = differences(&SUBJECT.header, target, rust);
    let first = Vec::from_iter(found.iter().take(40));
    assert!(found.is_empty(), "{} differ, as (C, Rust): {first:x?}", found.len());
    let count = |kind: fn(&Fact) -> bool| SUBJECT.facts.iter().filter(|fact| kind(fact)).count();
    let counts = [
        count(|fact| matches!(fact, Fact::Size(_))),
        count(|fact| matches!(fact, Fact::Offset(_))),
        count(|fact| matches!(fact, Fact::BitsWritten(_))),
        count(|fact| matches!(fact, Fact::Signature(..))),
        count(|fact| matches!(fact, Fact::Integer(_) | Fact::Float(_) | Fact::Text(_))),
    ];
    assert!(!counts.contains(&0));
    let [types, fields, bitfields, signatures, constants] = counts;
    // `eprintln!` would be captured.
    let line = format!(
        "{target:?} agrees with gcc on {types} types, {fields} fields, {bitfields} bitfields, \
         {signatures} signatures and {constants} constants\n"
    );
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn layouts_and_constants_equal_gccs_on_x86_64() {
    assert_agreement(Target::X86_64, &RUST_ON_X86_64);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn layouts_and_constants_equal_gccs_on_32_bit_x86() {
    assert_agreement(Target::X86, &in_rust(Target::X86));
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn nothing_in_the_bindings_goes_unchecked() {
    assert_eq!(SUBJECT.index.unchecked(&SUBJECT.facts), [""; 0]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_item_that_one_side_lacks_is_caught() {
    let renamed = SUBJECT.header.replace("VK_LOD_CLAMP_NONE", "VK_PLANTED");
    let facts = header::facts(&renamed.replace(" minImageCount;", " planted;"));
    let lacking = facts.iter().filter(|fact| SUBJECT.index.expression(fact).is_none());
    let lacking = Vec::from_iter(lacking);
    assert!(lacking.contains(&&Fact::Float("VK_PLANTED".into())));
    assert!(lacking.contains(&&Fact::Offset(member("VkSwapchainCreateInfoKHR", "planted"))));
    let unchecked = SUBJECT.index.unchecked(&facts);
    for name in ["VK_LOD_CLAMP_NONE", "VkSwapchainCreateInfoKHR.minImageCount"] {
        assert!(unchecked.contains(&name.to_owned()), "{name} is not in {unchecked:?}");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_planted_fault_of_each_kind_is_caught() {
    let instance = |name| member("VkAccelerationStructureInstanceKHR", name);
    let (sample, rgba) = ("typedef uint32_t VkSampleMask", "blendConstants[4];");
    let wide_bit = "VK_ACCESS_2_SHADER_SAMPLED_READ_BIT";
    let faults = [
        (sample, "typedef uint16_t VkSampleMask", Fact::Size("VkSampleMask".into())),
        (
            "} VkViewport;",
            "} __attribute__((aligned(8))) VkViewport;",
            Fact::Alignment("VkViewport".into()),
        ),
        (
            " minImageCount;",
            " pad, minImageCount;",
            Fact::Offset(member("VkSwapchainCreateInfoKHR", "minImageCount")),
        ),
        (
            rgba,
            "blendConstants[3];",
            Fact::FieldSize(member("VkPipelineColorBlendStateCreateInfo", "blendConstants")),
        ),
        ("instanceCustomIndex:24;", "instanceCustomIndex:23;", Fact::BitsWritten(instance("mask"))),
        (" flags:8;", " flags:7;", Fact::BitsRead(instance("flags"))),
        ("= -1000001004,", "= 1000001004,", Fact::Integer("VK_ERROR_OUT_OF_DATE_KHR".into())),
        ("= 0x100000000ULL;", "= 0x300000000ULL;", Fact::Integer(wide_bit.into())),
        (
            "typedef uint64_t VkDeviceAddress",
            "typedef uint32_t VkDeviceAddress",
            Fact::Signature(
                "PFN_vkGetBufferDeviceAddress".into(),
                ["VkDeviceAddress", "VkDevice", "const VkBufferDeviceAddressInfo*"]
                    .map(Into::into)
                    .into(),
            ),
        ),
        ("1000.0F", "1000.5F", Fact::Float("VK_LOD_CLAMP_NONE".into())),
        (
            "\"VK_KHR_surface\"",
            "\"VK_KHR_surfaec\"",
            Fact::Text("VK_KHR_SURFACE_EXTENSION_NAME".into()),
        ),
    ];
    let planted =
        faults.iter().fold(SUBJECT.header.clone(), |text, (old, new, _)| text.replace(old, new));
    let found = differences(&planted, Target::X86_64, &RUST_ON_X86_64);
    for (.., fact) in &faults {
        assert!(found.get(fact).is_some_and(|(_, rust)| rust.is_some()), "{fact:?} went unseen");
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_layouts_of_another_target_are_caught() {
    let found = differences(&SUBJECT.header, Target::X86, &RUST_ON_X86_64);
    assert_eq!(found[&Fact::Size("VkDevice".into())], (4, Some(8)));
    assert_eq!(found[&Fact::Alignment("VkBuffer".into())], (4, Some(8)));
}

fn member(record: &str, name: &str) -> Member {
    Member { record: record.into(), name: name.into() }
}
