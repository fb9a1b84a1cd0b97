//! Both compilers leave their answers in an object file, so no 32-bit program has to run.

use std::path::Path;
use std::process::Command;

use vblank_testbed::output_of;

/// A float is compared as an integer, in these parts of one.
pub const FLOAT_SCALE: &str = "65536.0";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    X86_64,
    X86,
}

pub fn section(object: &Path, name: &str) -> Vec<u8> {
    let raw = object.with_extension(name);
    let mut objcopy = Command::new("objcopy");
    output_of(objcopy.args(["-O", "binary", "-j", name]).args([object, &raw])).unwrap();
    std::fs::read(raw).unwrap()
}

pub fn numbers(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().map(|&number| u64::from_le_bytes(number))
}
