//! What to generate.

use std::collections::BTreeMap;

use vblank_gen_core::selection::{self as stages, Base};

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
    pub(crate) inner: stages::Selection,
    /// For each version and extension that source code needs, the word and the place that do.
    pub(crate) origins: BTreeMap<String, String>,
    /// If it was made from a dependency tree: each package that depends on ash, and on which version.
    pub(crate) ash_users: Option<Vec<(String, String)>>,
}

impl Selection {
    fn of(base: Base) -> Self {
        Self { inner: stages::Selection { base, ..Default::default() }, ..Self::default() }
    }

    /// Core Vulkan and no extension.
    pub fn core() -> Self {
        Self::of(Base::Core)
    }

    /// Core Vulkan and those window-system extensions that the registry has. This is the default.
    pub fn presentation() -> Self {
        Self::default()
    }

    /// The whole API.
    pub fn all() -> Self {
        Self::of(Base::All)
    }

    /// Stops at this core version instead of the registry's newest. An extension that cannot do
    /// without a later version still brings it in, with a note.
    pub fn api_version(mut self, version: ApiVersion) -> Self {
        self.inner.api_version = Some(version.0);
        self
    }

    /// Adds an extension, which must exist. Any letter case will do, with or without `VK_`.
    pub fn extension(self, name: impl Into<String>) -> Self {
        self.extensions([name])
    }

    /// Adds each of these extensions.
    pub fn extensions(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.inner.extensions.extend(names.into_iter().map(Into::into));
        self
    }
}
