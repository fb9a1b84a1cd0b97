//! Wrappers against fake commands that record what reaches them. `../wrappers.rs` builds this.

#[macro_use]
mod driver;

mod arrays;
mod enumeration;
mod loading;
mod owners;
mod results;
mod structs;
mod valid_usage;

mod bindings {
    include!(concat!(env!("BINDINGS"), "/mod.rs"));
}
