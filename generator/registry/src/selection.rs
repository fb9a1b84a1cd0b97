//! What to generate.

use crate::ApiVersion;

/// A core version, and extensions with all they depend on.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub base: Base,
    /// By default, the registry's newest.
    pub api_version: Option<ApiVersion>,
    pub extensions: Vec<String>,
}

/// What is selected besides the extensions that are named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    Core,
    #[default]
    Presentation,
    All,
}
