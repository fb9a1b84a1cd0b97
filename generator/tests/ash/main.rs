//! Proofs that `--compat ash` gives ash 0.38: the same items, and the same behaviour.
//!
//! Both read the source of the real ash, and write a program that uses it beside the generated one.

mod calls;
mod items;
mod probes;
mod project;
mod recorders;
mod signatures;
mod spelling;
