#![doc = include_str!("../docs/bindings.md")]
#![no_std]

#[cfg(not(feature = "generate"))]
include!("../generated/mod.rs");

#[cfg(feature = "generate")]
include!(concat!(env!("OUT_DIR"), "/vulkan/mod.rs"));
