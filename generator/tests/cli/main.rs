//! The generator as its users meet it: the program, bad input, the output folder and the reports.

mod collisions;
mod common;
mod compat;
mod diff;
mod faults;
mod input;
mod limits;
mod mutation;
mod output;
mod program;
mod reports;
mod routes;
mod script;
mod text;
mod used_by;
