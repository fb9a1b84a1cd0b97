//! The one error type.

use std::fmt;

/// Why a profile, a word or a driver could not be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    pub(crate) fn nested() -> Self {
        Self::new("a simulator cannot render with another simulator; give it a real driver")
    }

    /// For `map_err`: says what could not be done to which file.
    pub(crate) fn at<E: fmt::Display>(verb: &str, path: &std::path::Path) -> impl Fn(E) -> Self {
        move |cause| Self::new(format!("cannot {verb} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
