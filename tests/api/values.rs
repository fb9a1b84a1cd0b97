//! Enums and flags.

use std::collections::{BTreeSet, HashSet};
use std::error::Error;
use std::fmt::Debug;
use std::str::FromStr;

use vblank_vk::vk::{self, ImageUsageFlags as Usage};

#[track_caller]
pub fn assert_prints_and_parses<T>(value: T, text: &str)
where
    T: Debug + PartialEq + FromStr<Err = vk::ParseError>,
{
    assert_eq!(format!("{value:?}"), text);
    assert_eq!(text.parse(), Ok(value));
}

#[test]
fn values_from_a_newer_driver_are_harmless() {
    assert_prints_and_parses(vk::PresentModeKHR::from_raw(1_000_999_000), "1000999000");
    assert_prints_and_parses(vk::Result::from_raw(i32::MIN), "-2147483648");
    let newer = vk::CompositeAlphaFlagsKHR::OPAQUE | vk::CompositeAlphaFlagsKHR::from_raw(1 << 31);
    assert_prints_and_parses(newer, "OPAQUE | 0x80000000");
}

#[test]
fn flags_print_their_bare_names() {
    let both = Usage::COLOR_ATTACHMENT | Usage::TRANSFER_DST;
    assert_prints_and_parses(both, "TRANSFER_DST | COLOR_ATTACHMENT");
    assert_prints_and_parses(Usage::empty(), "(empty)");
    assert_prints_and_parses(vk::CullModeFlags::empty(), "NONE");
    assert_prints_and_parses(vk::CullModeFlags::from_raw(3), "FRONT_AND_BACK");
}

#[test]
fn bit_is_stripped_only_as_a_whole_word() {
    assert_prints_and_parses(vk::FormatFeatureFlags::BLIT_SRC, "BLIT_SRC");
    assert_prints_and_parses(vk::SampleCountFlags::TYPE_4, "TYPE_4");
}

#[test]
fn any_value_survives_printing_and_parsing() {
    fn round_trip<T: Debug + PartialEq + FromStr<Err = vk::ParseError>>(value: T) {
        assert_eq!(format!("{value:?}").parse(), Ok(value));
    }
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        // The shift makes small values, which have names, as likely as large ones.
        let bits = random.u32(..) >> random.u32(..32);
        round_trip(vk::Format::from_raw(bits.cast_signed()));
        round_trip(vk::Result::from_raw(bits.cast_signed().wrapping_neg()));
        round_trip(Usage::from_raw(bits));
        round_trip(vk::ShaderStageFlags::from_raw(bits));
    }
}

#[test]
fn bad_text_is_an_error_that_quotes_it() {
    for text in ["fifo", "", "FIFO | MAILBOX", "4294967296"] {
        let error = text.parse::<vk::PresentModeKHR>().unwrap_err();
        assert!(error.to_string().contains(&format!("{text:?}")), "{error}");
    }
    for text in ["SAMPLED | NOPE", "SAMPLED |", "0x100000000", "-1"] {
        assert!(text.parse::<Usage>().is_err(), "{text}");
    }
}

#[test]
fn flags_have_the_bit_operators() {
    let (a, b) = (Usage::from_raw(0b0110), Usage::from_raw(0b0011));
    assert_eq!([a | b, a & b, a ^ b, !a].map(Usage::as_raw), [0b0111, 0b0010, 0b0101, !0b0110]);
    assert!(a.intersects(b) && !a.contains(b) && a.contains(a & b) && !a.intersects(!a));
    assert_eq!(Vec::from_iter(a.iter()), [Usage::TRANSFER_DST, Usage::SAMPLED]);

    let mut flags = a;
    flags |= b;
    flags &= !Usage::TRANSFER_SRC;
    flags ^= Usage::SAMPLED;
    assert_eq!(flags, Usage::TRANSFER_DST);
}

#[test]
fn constants_are_patterns() {
    const COPY: Usage = Usage::TRANSFER_SRC.union(Usage::TRANSFER_DST);
    let arm = |usage, mode| match (usage, mode) {
        (Usage::SAMPLED, vk::PresentModeKHR::FIFO) => 0,
        (COPY, _) => 1,
        _ => 2,
    };
    let arms = [4, 3, 7].map(|raw| arm(Usage::from_raw(raw), vk::PresentModeKHR::from_raw(2)));
    assert_eq!(arms, [0, 1, 2]);
}

#[test]
fn values_sort_and_hash_by_number() {
    let modes = BTreeSet::from([2, 0, 1, 2].map(vk::PresentModeKHR::from_raw));
    assert_eq!(format!("{modes:?}"), "{IMMEDIATE, MAILBOX, FIFO}");
    assert!(Usage::TRANSFER_SRC < Usage::SAMPLED);
    assert_eq!(HashSet::from([Usage::SAMPLED, Usage::from_raw(4), Usage::STORAGE]).len(), 2);
}

#[test]
fn a_result_is_an_error_and_no_code_is_dropped() {
    let error: Box<dyn Error> = vk::Result::ERROR_OUT_OF_DATE_KHR.into();
    assert_eq!(error.to_string(), "ERROR_OUT_OF_DATE_KHR");
    assert_eq!(vk::Result::SUCCESS.result(), Ok(()));
    for code in [vk::Result::SUBOPTIMAL_KHR, vk::Result::TIMEOUT, vk::Result::NOT_READY] {
        assert_eq!((code.result(), code.is_error()), (Err(code), false));
    }
}

#[test]
fn versions_pack_as_in_c() {
    let version = vk::make_api_version(0, 1, 3, 239);
    assert_eq!(version, 0x0040_30ef);
    let parts = [vk::api_version_major, vk::api_version_minor, vk::api_version_patch];
    assert_eq!(parts.map(|part| part(version)), [1, 3, 239]);
    assert_eq!(vk::API_VERSION_1_1, 0x0040_1000);
}

#[test]
fn rgba_is_all_four_components() {
    assert_eq!(format!("{:?}", vk::ColorComponentFlags::RGBA), "R | G | B | A");
}
