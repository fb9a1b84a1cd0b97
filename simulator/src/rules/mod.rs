//! All judging. It reads the state in `wsi`, and never changes it.
//!
//! The public modules hold the checks, by the kind of call. The rest is what they remember between calls.

pub mod acquire;
pub mod creation;
mod enabled;
pub mod exclusive;
mod findings;
mod images;
mod judge;
mod ledger;
pub mod lifetime;
mod objects;
pub mod present;
pub mod query;
mod recordings;
mod recovery;
mod stall;
pub mod submit;
mod table;
mod timelines;
pub mod timing;
mod twins;

pub use self::findings::Violation;
pub use self::judge::Judge;
pub use self::objects::{Object, ObjectId};
pub use self::recordings::Transition;
pub use self::table::Rule;
pub use self::twins::vuid_in;
