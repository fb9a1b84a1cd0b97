//! Exclusive full screen.

words! {
    /// A turn in exclusive full screen.
    pub enum Exclusivity as "a change of exclusivity" {
        /// The program asked for it and got it.
        Acquired = "acquired",
        /// A new swapchain took it over from the one it replaces.
        Inherited = "inherited",
        /// The program asked for it in vain.
        Refused = "refused",
        /// The program gave it up.
        Released = "released",
        /// It was taken away.
        Lost = "lost",
    }
}

/// Whether a swapchain holds exclusivity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    No,
    Yes,
    /// It was taken away, and no command has said so yet.
    LostUnreported,
}
