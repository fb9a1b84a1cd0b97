// Included once for each of the two crates, with `ash` as its name.

use ash::vk::Handle;

use crate::arguments::*;

unsafe fn static_fn() -> ash::StaticFn {
    ash::StaticFn {
        get_instance_proc_addr: mem::transmute(crate::record::of_instance as *const ()),
    }
}

unsafe fn entry() -> ash::Entry {
    ash::Entry::from_static_fn(static_fn())
}

unsafe fn instance() -> ash::Instance {
    ash::Instance::load(&static_fn(), vk::Instance::from_raw(0x1111))
}

unsafe fn device() -> ash::Device {
    ash::Device::load(instance().fp_v1_0(), vk::Device::from_raw(0xdddd))
}

/// Wrappers with a mistake: two arguments swapped, and one success code taken for another.
pub const PLANTED: &[crate::Caller] = &[
    ("Device::cmd_dispatch", |each| unsafe {
        let this = device();
        each(&|| format!("{:?}", this.cmd_dispatch(number(1), number(2), number(4), number(3))))
    }),
    ("Device::wait_for_fences", |each| unsafe {
        let this = device();
        each(&|| match this.wait_for_fences(slice(1), flag(2), number(3)) {
            Err(vk::Result::TIMEOUT) => "Ok(())".into(),
            other => format!("{other:?}"),
        })
    }),
];
