//! What an instance or a device keeps alive.

use core::any::Any;

use super::super::alloc::sync::Arc;
use super::prelude::*;

/// Owners can only be added: safe code must not be able to drop the one that destroys the handle.
/// The newest is dropped first, since it may need the older ones.
#[derive(Clone, Debug, Default)]
pub struct Owners(Vec<Arc<dyn Any + Send + Sync>>);

impl Owners {
    #[inline]
    pub fn add(&mut self, owner: Arc<dyn Any + Send + Sync>) {
        self.0.insert(0, owner);
    }
}
