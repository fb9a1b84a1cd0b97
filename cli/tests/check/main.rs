//! `vblank check`, as a user runs it.

#![cfg(target_os = "linux")]

mod correct;
mod limits;
mod mistakes;
mod rig;
mod unruly;
mod usage;
