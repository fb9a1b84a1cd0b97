//! The driver or loader that does the rendering.

mod device;
mod driver;
mod rendering;
mod tables;

pub use self::device::NextDevice;
pub use self::driver::NextDriver;
pub use self::rendering::Rendering;
pub use self::tables::{InstanceTable, Optional};
