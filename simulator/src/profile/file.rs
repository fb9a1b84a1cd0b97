//! Profiles as TOML.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;
use vblank_vk::vk;

use super::{FORMATS, LARGEST_SIDE, MOST_IMAGES, ModeImages, PresentTiming, Profile};
use crate::extension::{Extension, Feature};
use crate::{Error, Mode};

const VERSION: u32 = 1;

const BUILT_IN: [&str; 8] = [
    include_str!("../../profiles/everything.toml"),
    include_str!("../../profiles/fifo-only.toml"),
    include_str!("../../profiles/deep-mailbox.toml"),
    include_str!("../../profiles/phone.toml"),
    include_str!("../../profiles/wayland-desktop.toml"),
    include_str!("../../profiles/x11-desktop.toml"),
    include_str!("../../profiles/variable-refresh.toml"),
    include_str!("../../profiles/fixed-count.toml"),
];

type Word = Spanned<String>;
type Words = Spanned<Vec<Word>>;
type Count = Spanned<u32>;

/// Read first, as a later version may have keys that this one does not know.
#[derive(Deserialize)]
struct Header {
    version: Option<Count>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    name: Option<String>,
    refresh: Option<Spanned<f64>>,
    min_refresh: Option<Spanned<f64>>,
    compositor_lead_ms: Option<Spanned<f64>>,
    size: Option<[Count; 2]>,
    transform: Option<Word>,
    alpha: Option<Word>,
    extensions: Option<Words>,
    modes: Option<Words>,
    switchable: Option<Vec<Words>>,
    formats: Option<Spanned<Vec<[Word; 2]>>>,
    group_modes: Option<Word>,
    #[serde(default)]
    images: Images,
    #[serde(default)]
    exclusive: Exclusive,
    #[serde(default)]
    timing: Timing,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Timing {
    stages: Option<Word>,
    absolute_targets: Option<bool>,
    relative_targets: Option<bool>,
    refresh_interval: Option<bool>,
    monotonic_domain: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Images {
    min: Option<Count>,
    max: Option<Count>,
    spare: Option<Count>,
    min_by_mode: Option<BTreeMap<Word, Count>>,
    usage: Option<Word>,
    shared_usage: Option<Word>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Exclusive {
    supported: Option<bool>,
    extra_images: Option<Count>,
    only_modes: Option<Words>,
}

impl Profile {
    /// The names of the built-in profiles.
    pub const NAMES: &[&str] = &[
        "everything",
        "fifo-only",
        "deep-mailbox",
        "phone",
        "wayland-desktop",
        "x11-desktop",
        "variable-refresh",
        "fixed-count",
    ];

    /// The built-in profile with this name.
    pub fn built_in(name: &str) -> Option<Self> {
        BUILT_IN[Self::NAMES.iter().position(|known| *known == name)?].parse().ok()
    }

    /// Reads a profile from a TOML file in UTF-8 or UTF-16. `str::parse` reads one from text.
    ///
    /// # Errors
    /// If it cannot be read or is not a valid profile. The error gives the line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(Error::at("read the profile", path))?;
        let text = decode(bytes).ok_or("it is not text in UTF-8 or UTF-16");
        let text = text.map_err(Error::at("read the profile", path))?;
        text.parse().map_err(|error| Error::new(format!("{}, {error}", path.display())))
    }
}

/// PowerShell writes UTF-16, with a byte order mark.
fn decode(bytes: Vec<u8>) -> Option<String> {
    let unit = match bytes.first_chunk() {
        Some([0xff, 0xfe]) => u16::from_le_bytes,
        Some([0xfe, 0xff]) => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).ok(),
    };
    let (pairs, []) = bytes[2..].as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read(text).map_err(|Flaw(span, message)| {
            let line = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            let quoted = text.lines().nth(line).unwrap_or_default().trim();
            let quoted: String = quoted.chars().filter(|c| !c.is_control()).take(100).collect();
            Error::new(format!("line {}: {message}\n    {quoted}", line + 1))
        })
    }
}

struct Flaw(Range<usize>, String);

impl From<toml::de::Error> for Flaw {
    fn from(error: toml::de::Error) -> Self {
        Self(error.span().unwrap_or_default(), error.message().into())
    }
}

fn ensure<T>(holds: bool, place: &Spanned<T>, message: impl Display) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw(place.span(), message.to_string())) }
}

fn word<T: FromStr<Err: Display>>(word: &Word) -> Result<T, Flaw> {
    word.get_ref().parse().map_err(|error: T::Err| Flaw(word.span(), error.to_string()))
}

fn words<T: FromStr<Err: Display> + PartialEq>(list: &Words) -> Result<Vec<T>, Flaw> {
    let mut values = Vec::new();
    for item in list.get_ref() {
        let value = word(item)?;
        ensure(!values.contains(&value), item, format!("{:?} is listed twice", item.get_ref()))?;
        values.push(value);
    }
    Ok(values)
}

fn count(count: &Count, range: RangeInclusive<u32>) -> Result<u32, Flaw> {
    let message = format!("this must be from {} to {}", range.start(), range.end());
    ensure(range.contains(count.get_ref()), count, message).map(|()| *count.get_ref())
}

/// Replaces a default with what the file says, if it says anything.
fn set<T, V>(
    field: &mut V,
    given: &Option<T>,
    read: impl FnOnce(&T) -> Result<V, Flaw>,
) -> Result<(), Flaw> {
    given.as_ref().map_or(Ok(()), |given| read(given).map(|value| *field = value))
}

/// Reads a word that must pass a test.
fn checked<T: FromStr<Err: Display>>(
    test: impl Fn(&T) -> bool,
    message: &str,
) -> impl Fn(&Word) -> Result<T, Flaw> {
    move |text| word(text).and_then(|value| ensure(test(&value), text, message).map(|()| value))
}

fn read(text: &str) -> Result<Profile, Flaw> {
    let Some(version) = toml::from_str::<Header>(text)?.version else {
        return Err(Flaw(0..0, format!("a profile starts with `version = {VERSION}`")));
    };
    let message = format!("this simulator reads only profiles of version {VERSION}");
    ensure(*version.get_ref() == VERSION, &version, message)?;
    let file: File = toml::from_str(text)?;

    let name = file.name.clone().unwrap_or_else(|| "custom".into());
    let mut profile = Profile { name, ..Profile::default() };
    profile = read_refresh(&file, profile)?;
    read_timing(&file.timing, &mut profile.timing)?;
    // A stored profile must not gain extensions when the simulator does.
    profile.extensions.retain(|extension| extension.is_implied());
    set(&mut profile.extensions, &file.extensions, extensions)?;
    read_surface(&file, &mut profile)?;
    read_modes(&file, &mut profile)?;
    read_images(&file.images, &mut profile)?;

    let exclusive = &file.exclusive;
    profile.exclusive = exclusive.supported.unwrap_or(true) && profile.offers(Extension::Exclusive);
    set(&mut profile.exclusive_extra_images, &exclusive.extra_images, |extra| count(extra, 0..=8))?;
    set(&mut profile.exclusive_only_modes, &exclusive.only_modes, |list| {
        let modes = words(list)?;
        ensure(!modes.contains(&Mode::Fifo), list, "fifo is always offered").map(|()| modes)
    })?;
    Ok(profile)
}

fn read_refresh(file: &File, mut profile: Profile) -> Result<Profile, Flaw> {
    let at = |place: &Spanned<f64>| {
        let span = place.span();
        |error: Error| Flaw(span, error.to_string())
    };
    if let Some(hertz) = &file.refresh {
        profile = profile.with_refresh(*hertz.get_ref()).map_err(at(hertz))?;
    }
    if let Some(lowest) = &file.min_refresh {
        let highest = 1.0 / profile.period.as_secs_f64();
        profile = profile.with_variable_refresh(*lowest.get_ref(), highest).map_err(at(lowest))?;
    }
    if let Some(lead) = &file.compositor_lead_ms {
        ensure((0.0..=1000.0).contains(lead.get_ref()), lead, "this must be from 0 to 1000")?;
        profile.compositor_lead = Duration::from_secs_f64(lead.get_ref() / 1000.0);
    }
    Ok(profile)
}

fn read_timing(file: &Timing, timing: &mut PresentTiming) -> Result<(), Flaw> {
    type Stages = vk::PresentStageFlagsEXT;
    let first = |stages: &Stages| stages.contains(Stages::QUEUE_OPERATIONS_END);
    set(
        &mut timing.stages,
        &file.stages,
        checked(first, "QUEUE_OPERATIONS_END is always offered"),
    )?;
    timing.absolute_targets = file.absolute_targets.unwrap_or(timing.absolute_targets);
    timing.relative_targets = file.relative_targets.unwrap_or(timing.relative_targets);
    timing.refresh_interval = file.refresh_interval.unwrap_or(timing.refresh_interval);
    timing.monotonic_domain = file.monotonic_domain.unwrap_or(timing.monotonic_domain);
    Ok(())
}

fn extensions(list: &Words) -> Result<Vec<Extension>, Flaw> {
    let listed: Vec<Extension> = words(list)?;
    let has = |extension: &Extension| extension.is_basic() || listed.contains(extension);
    for (extension, place) in listed.iter().zip(list.get_ref()) {
        for needed in extension.needs() {
            ensure(has(needed), place, format!("{extension} needs {needed} in this list too"))?;
        }
    }
    Ok(Extension::ALL.iter().copied().filter(has).collect())
}

fn read_surface(file: &File, profile: &mut Profile) -> Result<(), Flaw> {
    set(&mut profile.extent, &file.size, |[width, height]| {
        let side = |side| count(side, 1..=LARGEST_SIDE);
        Ok(Some(vk::Extent2D { width: side(width)?, height: side(height)? }))
    })?;
    let single = |flags: &vk::SurfaceTransformFlagsKHR| flags.as_raw().is_power_of_two();
    set(&mut profile.transform, &file.transform, checked(single, "name exactly one transform"))?;
    let any = |flags: &vk::CompositeAlphaFlagsKHR| !flags.is_empty();
    set(&mut profile.alpha, &file.alpha, checked(any, "name at least one kind of alpha"))?;
    type Group = vk::DeviceGroupPresentModeFlagsKHR;
    let local = |flags: &Group| flags.contains(Group::LOCAL);
    set(&mut profile.group_modes, &file.group_modes, checked(local, "LOCAL is always offered"))?;

    set(&mut profile.formats, &file.formats, |list| {
        let known = FORMATS.map(|(format, _)| format);
        let message = format!("the simulator shows only {known:?}");
        let format = checked(|format| known.contains(format), &message);
        let pair = |[name, space]: &[Word; 2]| {
            Ok(vk::SurfaceFormatKHR { format: format(name)?, color_space: word(space)? })
        };
        let formats = list.get_ref().iter().map(pair).collect::<Result<Vec<_>, Flaw>>()?;
        let plain =
            formats.iter().any(|pair| pair.color_space == vk::ColorSpaceKHR::SRGB_NONLINEAR);
        ensure(plain, list, "list at least one format in SRGB_NONLINEAR").map(|()| formats)
    })
}

fn read_modes(file: &File, profile: &mut Profile) -> Result<(), Flaw> {
    let extensions = &profile.extensions;
    let lacks = |mode: Mode| match mode {
        Mode::FifoLatestReady if !Feature::LatestReady.comes_with(extensions) => {
            Some(Extension::LatestReadyKhr)
        }
        _ => Some(Extension::SharedImage).filter(|it| mode.is_shared() && !extensions.contains(it)),
    };
    profile.modes.retain(|&mode| lacks(mode).is_none());
    set(&mut profile.modes, &file.modes, |list| {
        let modes: Vec<Mode> = words(list)?;
        for (&mode, place) in modes.iter().zip(list.get_ref()) {
            if let Some(needed) = lacks(mode) {
                return Err(Flaw(place.span(), format!("{mode} needs {needed} in `extensions`")));
            }
        }
        ensure(modes.contains(&Mode::Fifo), list, "every display offers fifo").map(|()| modes)
    })?;
    set(&mut profile.switchable, &file.switchable, |groups| {
        let group = |list| {
            let modes: Vec<Mode> = words(list)?;
            let alike = modes.windows(2).all(|pair| pair[0].is_shared() == pair[1].is_shared());
            ensure(alike, list, "a shared mode can switch only to the other").map(|()| modes)
        };
        groups.iter().map(group).collect()
    })
}

fn read_images(images: &Images, profile: &mut Profile) -> Result<(), Flaw> {
    // One image is always on the screen, so a swapchain of one would never give it back.
    let least = |min: &Count| count(min, 2..=MOST_IMAGES / 2);
    set(&mut profile.min_images, &images.min, least)?;
    set(&mut profile.spare_images, &images.spare, |spare| count(spare, 0..=8))?;
    let min = profile.min_images;
    set(&mut profile.max_images, &images.max, |max| match max.get_ref() {
        0 => Ok(0),
        _ => count(max, min..=MOST_IMAGES),
    })?;
    set(&mut profile.mode_images, &images.min_by_mode, |table| {
        let queued = checked(|mode: &Mode| !mode.is_shared(), "a shared mode has one image");
        let entry = |(mode, min)| Ok(ModeImages { mode: queued(mode)?, min: least(min)? });
        table.iter().map(entry).collect()
    })?;
    let drawable =
        |usage: &vk::ImageUsageFlags| usage.contains(vk::ImageUsageFlags::COLOR_ATTACHMENT);
    let usage = checked(drawable, "COLOR_ATTACHMENT is always offered");
    set(&mut profile.usage, &images.usage, &usage)?;
    set(&mut profile.shared_usage, &images.shared_usage, &usage)
}
