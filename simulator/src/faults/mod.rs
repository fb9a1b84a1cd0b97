//! What can go wrong, and when.

mod kind;
mod plan;

pub use self::kind::Fault;
pub use self::plan::{PlannedFault, Trigger};
