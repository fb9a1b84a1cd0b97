//! The SPIR-V reader.

use vblank_vk::util::{SpirvError, read_spv};

const MODULE: [u32; 6] = [0x0723_0203, 0x1_0000, 0, 1, 0, 0x2_0011];

#[test]
fn spirv_is_read_in_either_byte_order_at_any_alignment() {
    for bytes in [MODULE.map(u32::to_le_bytes), MODULE.map(u32::to_be_bytes)] {
        let shifted = [&[0], bytes.as_flattened()].concat();
        assert_eq!(read_spv(&shifted[1..]), Ok(MODULE.to_vec()));
    }
}

#[test]
fn what_is_not_spirv_is_refused() {
    let bytes = MODULE.map(u32::to_le_bytes).concat();
    assert_eq!(read_spv(&[]), Err(SpirvError::Magic));
    assert_eq!(read_spv(b"#version 450\nvoid main() {}\n"), Err(SpirvError::Magic));
    assert_eq!(read_spv(&bytes[..23]), Err(SpirvError::Length(23)));
    assert_eq!(read_spv(&bytes[..16]), Err(SpirvError::Length(16)));
}
