//! `vblank-vk` as other crates see it: what compiles, what does not, and the `generate` feature.

mod compile_fail;
mod generate;
mod project;
