//! All judging.

mod table;

pub use self::table::Rule;
