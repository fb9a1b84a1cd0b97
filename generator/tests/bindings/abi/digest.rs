pub const RADIX: u64 = 257;

/// A string, or a list of sizes, as one number. The Rust under test gets a copy of this file.
pub const fn digest(mut bytes: &[u8]) -> u64 {
    let mut digest = 0u64;
    while let [byte, rest @ ..] = bytes {
        digest = digest.wrapping_mul(RADIX).wrapping_add(*byte as u64);
        bytes = rest;
    }
    digest
}
