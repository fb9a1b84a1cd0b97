pub use super::support::platform::*;
pub use super::support::{
    CStrTooLargeForStaticArray, FlagSet, FlagSet64, Handle, Packed24_8, TaggedStructure,
    api_version_major, api_version_minor, api_version_patch, api_version_variant, make_api_version,
};
#[allow(deprecated)]
pub use super::support::{make_version, version_major, version_minor, version_patch};
