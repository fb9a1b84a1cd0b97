//! Tests of the code that the generator writes. They are one program, which is linked once.

mod abi;
mod docs;
mod rustc;
mod snapshots;
mod wrappers;
