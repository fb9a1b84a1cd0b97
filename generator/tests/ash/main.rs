//! Proofs that `--compat ash` gives ash 0.38: the same items, and the same behaviour.
//!
//! Each reads the source of the real ash, and writes a program that uses it beside the generated one.

mod calls;
mod items;
mod native_setters;
mod probes;
mod project;
mod recorders;
mod setters;
mod signatures;
mod spelling;
