//! What destroys a context's own instance and device.
//!
//! The bindings' `Instance` and `Device` can be cloned by safe code, so each clone holds this.

use vblank_vk::{Device, Instance};

pub struct Owner {
    pub instance: Instance,
    pub device: Device,
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the presenters and clones are gone, and whatever else the application made on the
        // device it made in unsafe code, which answers for destroying it first. A failed wait means
        // that the device is lost, and then it is idle.
        unsafe {
            let _ = self.device.device_wait_idle();
            self.device.destroy_device(None);
            self.instance.destroy_instance(None);
        }
    }
}
