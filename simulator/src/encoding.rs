//! How Vulkan's types and times are written in JSON. A field opts in with `#[serde(with = "encoding")]`.

use std::time::Duration;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use vblank_vk::vk::{self, Handle};

use crate::clock::nanoseconds;

/// A type that is written as another.
pub trait Encoded: Sized {
    type Json: Serialize + DeserializeOwned;

    fn encode(&self) -> Self::Json;

    fn decode(json: Self::Json) -> Option<Self>;
}

pub fn serialize<T: Encoded, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.encode().serialize(serializer)
}

pub fn deserialize<'de, T: Encoded, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::decode(T::Json::deserialize(deserializer)?)
        .ok_or_else(|| D::Error::custom(format!("not a valid {}", std::any::type_name::<T>())))
}

macro_rules! encoded {
    ($($type:ty),* => $json:ty, |$value:ident| $encode:expr, |$written:ident| $decode:expr) => {$(
        impl Encoded for $type {
            type Json = $json;

            fn encode(&self) -> $json {
                let $value = *self;
                $encode
            }

            fn decode($written: $json) -> Option<Self> {
                $decode
            }
        }
    )*};
}

#[derive(Serialize, Deserialize)]
pub struct Extent {
    width: u32,
    height: u32,
}

encoded!(Duration => u64, |time| nanoseconds(time), |raw| Some(Self::from_nanos(raw)));
// JSON has no NaN or infinity, and a program may pass either.
encoded!(f32 => Option<f32>, |value| Some(value), |json| Some(json.unwrap_or(f32::NAN)));
encoded!(vk::SurfaceKHR, vk::SwapchainKHR => u64, |handle| handle.as_raw(), |raw| Some(Self::from_raw(raw)));
encoded!(
    vk::Result, vk::Format, vk::ColorSpaceKHR, vk::ImageUsageFlags, vk::SurfaceTransformFlagsKHR,
    vk::CompositeAlphaFlagsKHR, vk::SwapchainCreateFlagsKHR, vk::PresentScalingFlagsKHR,
    vk::DeviceGroupPresentModeFlagsKHR, vk::PresentStageFlagsEXT
    => String, |value| format!("{value:?}"), |name| name.parse().ok()
);
encoded!(vk::Extent2D => Extent,
    |size| Extent { width: size.width, height: size.height },
    |size| Some(Self { width: size.width, height: size.height }));
encoded!(vk::SurfaceFormatKHR => (String, String),
    |pair| (pair.format.encode(), pair.color_space.encode()),
    |pair| Some(Self { format: Encoded::decode(pair.0)?, color_space: Encoded::decode(pair.1)? }));

impl<T: Encoded> Encoded for Option<T> {
    type Json = Option<T::Json>;

    fn encode(&self) -> Self::Json {
        self.as_ref().map(T::encode)
    }

    fn decode(json: Self::Json) -> Option<Self> {
        json.map_or(Some(None), |json| T::decode(json).map(Some))
    }
}

impl<T: Encoded> Encoded for Vec<T> {
    type Json = Vec<T::Json>;

    fn encode(&self) -> Self::Json {
        self.iter().map(T::encode).collect()
    }

    fn decode(json: Self::Json) -> Option<Self> {
        json.into_iter().map(T::decode).collect()
    }
}

#[test]
fn any_value_that_a_program_passes_is_read_back() {
    fn read_back<T: Encoded>(value: T) -> Option<T> {
        T::decode(serde_json::from_str(&serde_json::to_string(&value.encode()).ok()?).ok()?)
    }
    for raw in [0, 1, 0x8000_0011, u32::MAX] {
        let (usage, format) =
            (vk::ImageUsageFlags::from_raw(raw), vk::Format::from_raw(raw as i32));
        assert_eq!((read_back(usage), read_back(format)), (Some(usage), Some(format)));
    }
    assert!(read_back(f32::NAN).is_some_and(f32::is_nan));
}
