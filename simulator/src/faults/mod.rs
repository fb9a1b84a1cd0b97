//! What can go wrong, and when.

mod effects;
mod kind;
mod plan;
mod schedule;
mod traps;

pub use self::effects::{MINIMIZED_FOR, WindowChange, apply, resize};
pub use self::kind::Fault;
pub use self::plan::PlannedFault;
pub use self::schedule::{Due, Schedule};
pub use self::traps::Traps;
