//! How settings reach the driver inside another process, and how its events come back.
//!
//! This is not serde because the driver library is a second build, which should stay small.

use std::time::Duration;

#[cfg(feature = "tools")]
use serde_json::Value;
use vblank_vk::vk::{self, Handle};

/// Starts each file. Raise it whenever a type that crosses changes.
pub const VERSION: u32 = 1;

pub trait Wire: Sized {
    fn put(&self, bytes: &mut Vec<u8>);

    /// Reads one value off the front, or `None` if it is cut short or makes no sense.
    fn take(bytes: &mut &[u8]) -> Option<Self>;

    /// The value as a trace shows it.
    #[cfg(feature = "tools")]
    fn json(&self) -> Value;
}

/// Defines a struct that can cross.
macro_rules! wire_struct {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        $vis struct $name { $($(#[$field_meta])* $field_vis $field: $type,)* }
        wire_fields!($name, $($field),*);
    };
}

macro_rules! wire_fields {
    ($name:ty, $($field:ident),*) => {
        impl $crate::wire::Wire for $name {
            fn put(&self, bytes: &mut Vec<u8>) {
                $($crate::wire::Wire::put(&self.$field, bytes);)*
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::wire::Wire::take(bytes)?,)* })
            }

            #[cfg(feature = "tools")]
            fn json(&self) -> serde_json::Value {
                serde_json::json!({ $(stringify!($field): $crate::wire::Wire::json(&self.$field),)* })
            }
        }
    };
}

/// Defines an enum with fields that can cross.
macro_rules! wire_enum {
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal {
            $($(#[$field_meta:meta])* $field:ident: $type:ty,)*
        },)*
    }) => {
        $(#[$meta])*
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* #[non_exhaustive] $variant { $($(#[$field_meta])* $field: $type,)* },)*
        }

        impl $name {
            /// Its name in a trace.
            pub fn name(&self) -> &'static str {
                match self { $(Self::$variant { .. } => $word,)* }
            }
        }

        impl $crate::wire::Wire for $name {
            fn put(&self, bytes: &mut Vec<u8>) {
                self.name().to_owned().put(bytes);
                match self { $(Self::$variant { $($field,)* } => { $($field.put(bytes);)* })* }
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                match <String as $crate::wire::Wire>::take(bytes)?.as_str() {
                    $($word => Some(Self::$variant { $($field: $crate::wire::Wire::take(bytes)?,)* }),)*
                    _ => None,
                }
            }

            #[cfg(feature = "tools")]
            fn json(&self) -> serde_json::Value {
                match self {
                    $(Self::$variant { $($field,)* } => {
                        serde_json::json!({ $(stringify!($field): $field.json(),)* })
                    })*
                }
            }
        }
    };
}

/// Defines an enum whose values are written as words.
macro_rules! words {
    ($(#[$meta:meta])* pub enum $name:ident as $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_meta])* $variant,)* }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The word for it, which `Display` writes and `FromStr` reads.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|value| value.name() == word).ok_or_else(|| {
                    let known = [$($word),*].join(", ");
                    $crate::Error::new(format!("{word:?} is not {}; choose from {known}", $what))
                })
            }
        }

        impl $crate::wire::Wire for $name {
            fn put(&self, bytes: &mut Vec<u8>) {
                bytes.push(*self as u8);
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Self::ALL.get(usize::from(*bytes.split_off_first()?)).copied()
            }

            #[cfg(feature = "tools")]
            fn json(&self) -> serde_json::Value {
                self.name().into()
            }
        }
    };
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Wire for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_le_bytes());
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(bytes.split_off(..size_of::<Self>())?.try_into().ok()?))
            }

            #[cfg(feature = "tools")]
            fn json(&self) -> Value {
                (*self).into()
            }
        }
    )*};
}
numbers!(u8, u32, i32, u64, f32);

/// Types that cross as another type.
macro_rules! converted {
    ($($type:ty),* => $to:expr, $from:expr, $json:expr) => {$(
        impl Wire for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                apply(self, $to).put(bytes);
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Wire::take(bytes).map($from)
            }

            #[cfg(feature = "tools")]
            fn json(&self) -> Value {
                apply(self, $json).into()
            }
        }
    )*};
}

/// Gives a closure in a macro's argument the type of its parameter.
fn apply<T, R>(value: &T, function: impl Fn(&T) -> R) -> R {
    function(value)
}

pub fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

converted!(bool => |on| u8::from(*on), |raw: u8| raw != 0, |on| *on);
converted!(Duration => |time| nanoseconds(*time), Self::from_nanos, |time| nanoseconds(*time));
converted!(String => |text| text.as_bytes().to_vec(),
    |raw: Vec<u8>| Self::from_utf8_lossy(&raw).into_owned(), Clone::clone);
converted!(vk::SurfaceKHR, vk::SwapchainKHR => |handle| handle.as_raw(), Self::from_raw,
    |handle| handle.as_raw());
converted!(
    vk::Result, vk::Format, vk::ColorSpaceKHR, vk::ImageUsageFlags, vk::SurfaceTransformFlagsKHR,
    vk::CompositeAlphaFlagsKHR, vk::SwapchainCreateFlagsKHR, vk::PresentScalingFlagsKHR,
    vk::DeviceGroupPresentModeFlagsKHR
    => |value| value.as_raw(), Self::from_raw, |value| format!("{value:?}")
);
wire_fields!(vk::Extent2D, width, height);
wire_fields!(vk::SurfaceFormatKHR, format, color_space);

impl<T: Wire> Wire for Option<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.is_some().put(bytes);
        self.iter().for_each(|value| value.put(bytes));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        if bool::take(bytes)? { T::take(bytes).map(Some) } else { Some(None) }
    }

    #[cfg(feature = "tools")]
    fn json(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::json)
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).put(bytes);
        self.iter().for_each(|value| value.put(bytes));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        (0..u32::take(bytes)?).map(|_| T::take(bytes)).collect()
    }

    #[cfg(feature = "tools")]
    fn json(&self) -> Value {
        self.iter().map(T::json).collect()
    }
}
