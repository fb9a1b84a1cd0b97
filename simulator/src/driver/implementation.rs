//! What the module of an extension provides.

use std::ffi::c_void;

use super::chain::items;
use super::command::Commands;
use crate::simulation::State;
use crate::wsi::{Present, PresentCall, SurfaceInfo, SwapchainRequest};

/// An extension's commands, and a function for each `pNext` chain in which it has a struct.
///
/// Each of those must be given a valid chain. They are called whether or not the extension is
/// enabled, so that the rules can say that it is not.
pub struct Implementation {
    pub commands: Commands,
    /// That of a surface query, or of a swapchain's creation.
    pub read_surface_info: unsafe fn(*const c_void, &mut SurfaceInfo),
    pub write_capabilities: unsafe fn(*mut c_void, &mut State, SurfaceInfo),
    pub read_swapchain: unsafe fn(*const c_void, &mut SwapchainRequest),
    pub read_present: unsafe fn(*const c_void, &mut PresentCall),
}

impl Implementation {
    /// For an extension that only allows more values, or whose twin reads their structs.
    pub const NONE: Self = Self {
        commands: |_| None,
        read_surface_info: |_, _| {},
        write_capabilities: |_, _, _| {},
        read_swapchain: |_, _| {},
        read_present: |_, _| {},
    };
}

/// Hands each swapchain of a present its item of an array in the chain. `vuid` is the statement
/// that the array has one for each.
///
/// # Safety
/// Unless it is null, `first` must point to `count` items.
pub unsafe fn spread<T>(
    call: &mut PresentCall,
    (first, count): (*const T, u32),
    vuid: &'static str,
    give: impl Fn(&mut Present, &T),
) {
    if count as usize != call.presents.len() && !first.is_null() {
        call.miscounted.push(vuid);
    }
    call.presents
        .iter_mut()
        .zip(items(first, count))
        .for_each(|(present, item)| give(present, item));
}
