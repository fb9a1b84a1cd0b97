//! Structs that the application wants chained to something that the runtime creates.

use std::ffi::c_void;
use std::fmt;
use std::sync::Arc;

use vblank_vk::vk;

trait Link: Send + Sync {
    fn copy(&self) -> Box<dyn Link>;
    /// Points the struct at `next`, and returns its own address.
    fn link(&mut self, next: *const c_void) -> *const c_void;
}

impl<T: vk::TaggedStructure + Copy + Send + Sync + 'static> Link for T {
    fn copy(&self) -> Box<dyn Link> {
        Box::new(*self)
    }

    fn link(&mut self, next: *const c_void) -> *const c_void {
        let base = std::ptr::from_mut(self).cast::<vk::BaseInStructure<'_>>();
        // SAFETY: a tagged struct starts as a `BaseInStructure` does.
        unsafe { (*base).p_next = next.cast() };
        base.cast()
    }
}

/// Two chains are equal if one is a clone of the other.
#[derive(Clone, Default)]
pub struct Chain(Vec<Arc<dyn Link>>);

impl Chain {
    pub fn push(&mut self, link: impl vk::TaggedStructure + Copy + Send + Sync + 'static) {
        self.0.push(Arc::new(link));
    }

    /// Gives `call` a chain of copies that ends in `tail`.
    pub fn before<R>(&self, tail: *const c_void, call: impl FnOnce(*const c_void) -> R) -> R {
        let mut copies: Vec<_> = self.0.iter().map(|link| link.copy()).collect();
        call(copies.iter_mut().fold(tail, |next, copy| copy.link(next)))
    }
}

impl PartialEq for Chain {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| Arc::ptr_eq(a, b))
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} structs", self.0.len())
    }
}

/// Chains to `$root` each of the optional structs that is there.
macro_rules! push_some {
    ($root:ident, $($link:ident),+) => {
        $(if let Some(link) = &mut $link {
            $root = $root.push_next(link);
        })+
    };
}
