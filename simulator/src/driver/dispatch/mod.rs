//! How a loader or a program finds the simulator's commands.

mod lookup;
mod slot;

#[cfg(unix)]
pub use self::lookup::get_physical_device_proc_addr;
pub use self::slot::Slot;
