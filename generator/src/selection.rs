//! What to generate.

use crate::ApiVersion;

/// The part of the API to generate: a core version, and extensions with all they depend on.
///
/// ```
/// use vblank_gen::{ApiVersion, Selection};
///
/// let selection = Selection::core().api_version(ApiVersion::new(1, 1)).extension("VK_KHR_swapchain");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Selection {
    pub(crate) base: Base,
    pub(crate) api_version: Option<ApiVersion>,
    pub(crate) extensions: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Base {
    Core,
    #[default]
    Presentation,
    All,
}

impl Selection {
    /// Core Vulkan and no extension.
    pub fn core() -> Self {
        Self { base: Base::Core, ..Self::default() }
    }

    /// Core Vulkan and those window-system extensions that the registry has. This is the default.
    pub fn presentation() -> Self {
        Self::default()
    }

    /// The whole API.
    pub fn all() -> Self {
        Self { base: Base::All, ..Self::default() }
    }

    /// Stops at this core version instead of the registry's newest. An extension that cannot do
    /// without a later version still brings it in, with a note.
    pub fn api_version(self, version: ApiVersion) -> Self {
        Self { api_version: Some(version), ..self }
    }

    /// Adds an extension, which must exist. Any letter case will do, with or without `VK_`.
    pub fn extension(self, name: impl Into<String>) -> Self {
        self.extensions([name])
    }

    /// Adds each of these extensions.
    pub fn extensions(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.extensions.extend(names.into_iter().map(Into::into));
        self
    }
}
