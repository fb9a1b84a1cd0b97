//! What the bindings are like to use. None of this needs Vulkan.

mod chains;
mod handles;
mod presentation;
mod structs;
mod util;
mod values;
