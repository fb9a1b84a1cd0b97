// The parts of ash that call no command. Included once for each crate, with `ash` as its name.

use std::io::Cursor;

use std::fmt;

use ash::vk::{self, Handle, ObjectType};

ash::define_handle!(Brush, UNKNOWN, doc = "A handle.");
ash::handle_nondispatchable!(Paint, BUFFER, doc = "A handle.");

#[derive(Clone, Copy, Debug)]
struct Bits(u32);
ash::vk_bitflags_wrapped!(Bits, u32);

fn macros() -> String {
    let mut info = vk::FenceCreateInfo::default();
    let output = (&raw mut info).cast::<vk::BaseOutStructure>();
    let input = output.cast_const().cast::<vk::BaseInStructure>();
    let matched = unsafe {
        ash::match_out_struct!(match output {
            it @ vk::SubmitInfo => {
                it.command_buffer_count = 9;
            }
            it @ vk::FenceCreateInfo => {
                it.flags = vk::FenceCreateFlags::SIGNALED;
            }
        });
        [
            ash::match_in_struct!(match input {
                it @ vk::FenceCreateInfo => {
                    it.flags.as_raw()
                }
                _ => {
                    7
                }
            }),
            ash::match_in_struct!(match input {
                it @ vk::SubmitInfo => {
                    8
                }
                _ => {
                    7
                }
            }),
        ]
    };
    let mut bits = !Bits::from_raw(6) & Bits(7) | Bits(8);
    bits ^= Bits(3);
    let tests = (
        bits.contains(Bits(10)),
        bits.contains(Bits(3)),
        bits.intersects(Bits(3)),
        Bits::default().is_empty(),
    );
    format!(
        "{matched:?} {bits:?} {tests:?} {:?} {:p} {:?}",
        Brush::null(),
        Paint::from_raw(171),
        Paint::TYPE
    )
}

fn chains() -> String {
    let (mut a, mut b) = (
        vk::PhysicalDeviceVulkan11Features::default(),
        vk::PhysicalDeviceVulkan12Features::default(),
    );
    let mut c = vk::PhysicalDeviceVulkan13Features::default();
    let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut a).push_next(&mut b);
    let erased: &mut dyn vk::ExtendsDeviceCreateInfo = &mut c;
    let info = vk::DeviceCreateInfo::default().push_next(erased).push_next(&mut features);
    let link = |next: *const vk::BaseInStructure<'static>| unsafe { next.as_ref() };
    let links = std::iter::successors(link(info.p_next.cast()), |it| link(it.p_next));
    format!("{:?}", Vec::from_iter(links.map(|it| it.s_type)))
}

fn printing() -> String {
    let usages = [0, 1, 0x13, 0x8000_0002].map(vk::BufferUsageFlags::from_raw);
    let codes = [0, -4, -1_000_001_004, -77]
        .map(|code| vk::Result::from_raw(code).to_string().split(". ").next().map(str::to_owned));
    let stages = [
        vk::ShaderStageFlags::ALL_GRAPHICS,
        vk::ShaderStageFlags::VERTEX | vk::ShaderStageFlags::COMPUTE,
    ];
    let others = (
        vk::Format::from_raw(-3),
        vk::ColorComponentFlags::RGBA,
        vk::CullModeFlags::NONE,
        vk::Device::null(),
    );
    format!("{usages:?} {codes:?} {stages:?} {others:?}")
}

fn fields() -> String {
    let long = std::ffi::CString::new([b'x'; 256]).unwrap();
    let named =
        vk::LayerProperties::default().layer_name(c"longer").unwrap().layer_name(c"one").unwrap();
    let (packed, version) = (vk::Packed24_8::new(0x1234_5678, 0x9a), vk::make_version(1000, 2, 3));
    let refused = named.layer_name(&long).map(drop);
    let parts =
        (vk::version_major(version), vk::version_minor(version), vk::version_patch(version));
    format!(
        "{:?} {refused:?} {packed:?} {} {} {parts:?}",
        &named.layer_name[..8],
        packed.low_24(),
        packed.high_8()
    )
}

fn utilities() -> String {
    let aligned = [(4, 32), (8, 32), (16, 32), (8, 12)].map(|(alignment, size)| {
        std::panic::catch_unwind(|| {
            let mut memory = [0u32; 8];
            let mut array =
                unsafe { ash::util::Align::new(memory.as_mut_ptr().cast(), alignment, size) };
            array.copy_from_slice(&[1u32, 2, 3]);
            (array.iter_mut().count(), memory)
        })
        .ok()
    });
    let modules: [&[u8]; 5] = [
        b"\x03\x02\x23\x07\x01\0\0\0",
        b"\x07\x23\x02\x03\0\0\0\x01",
        b"\x03\x02\x23\x07\x01",
        b"text",
        b"",
    ];
    let read = modules.map(|bytes| {
        let mut source = Cursor::new(bytes);
        source.set_position(2);
        ash::util::read_spv(&mut source).map_err(|error| error.kind())
    });
    let missing = unsafe { ash::Entry::load_from("no such library") }.map(drop);
    let unloaded = ash::StaticFn::load_checked(|_| std::ptr::null()).is_err();
    format!("{aligned:?} {read:?} {missing:?} {unloaded}")
}

pub fn report() -> String {
    [macros(), chains(), printing(), fields(), utilities()].join("\n")
}

/// Ends the program.
pub unsafe fn call_a_missing_command() {
    (ash::DeviceFnV1_0::load(|_| std::ptr::null()).cmd_end_render_pass)(vk::CommandBuffer::null());
}
