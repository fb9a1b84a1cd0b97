pub use super::support::{
    AlignedBytes, BatchError, Extends, FlagSet, FlagSet64, Handle, LengthError, ParseError,
    RequireSuccess, Tag, TaggedStructure, api_version_major, api_version_minor, api_version_patch,
    api_version_variant, make_api_version,
};
