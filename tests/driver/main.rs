//! The bindings on real drivers, under the validation layer.

mod calls;
mod gates;
mod gpu;
mod with_ash;
