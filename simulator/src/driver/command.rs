//! Making C entry points of Rust functions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use vblank_vk::{VkResult, vk};

use crate::event::call;
use crate::wsi::Status;

/// What a command's first parameter is, or belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Instance,
    PhysicalDevice,
    Device,
}

/// Finds a command by its name. The result must be called only as that command.
pub type Commands = unsafe fn(&str) -> Option<(Level, vk::PFN_vkVoidFunction)>;

/// What a command's body returns, and what C gets for it.
pub trait Answer {
    type Raw;
    const AFTER_PANIC: Self::Raw;
    fn into_raw(self) -> Self::Raw;
}

impl Answer for Status {
    type Raw = vk::Result;
    const AFTER_PANIC: vk::Result = vk::Result::ERROR_UNKNOWN;
    fn into_raw(self) -> vk::Result {
        self.unwrap_or_else(|error| error)
    }
}

/// A command that returns nothing.
impl Answer for VkResult<()> {
    type Raw = ();
    const AFTER_PANIC: () = ();
    fn into_raw(self) {}
}

impl Answer for vk::Bool32 {
    type Raw = Self;
    const AFTER_PANIC: Self = vk::FALSE;
    fn into_raw(self) -> Self {
        self
    }
}

impl Answer for vk::PFN_vkVoidFunction {
    type Raw = Self;
    const AFTER_PANIC: Self = None;
    fn into_raw(self) -> Self {
        self
    }
}

/// Runs the command of this name, and keeps a panic from reaching C.
pub fn guard<A: Answer>(name: &'static str, body: impl FnOnce() -> A) -> A::Raw {
    call::within(name, || catch_unwind(AssertUnwindSafe(body))).map_or(A::AFTER_PANIC, A::into_raw)
}

/// # Safety
/// `F` must be a function pointer.
pub unsafe fn erase<F>(function: F) -> vk::PFN_vkVoidFunction {
    Some(std::mem::transmute_copy::<F, unsafe extern "system" fn()>(&function))
}

/// Defines a [`Commands`]. Each row has a command's level and type, its body, and a letter for each parameter.
macro_rules! commands {
    ($vis:vis $table:ident; $($level:ident $type:ident => $body:ident($($p:ident)*);)*) => {
        /// # Safety
        /// The result must be called only as the command of this name.
        #[allow(non_camel_case_types, clippy::too_many_arguments, clippy::type_complexity)]
        $vis unsafe fn $table(name: &str) -> Option<($crate::driver::command::Level, vk::PFN_vkVoidFunction)> {
            use $crate::driver::command::{Answer, Level, erase, guard};
            $({
                const NAME: &str = stringify!($type).split_at("PFN_".len()).1;
                unsafe extern "system" fn entry<$($p,)* A: Answer, F: Fn($($p),*) -> A>($($p: $p),*) -> A::Raw {
                    const { assert!(size_of::<F>() == 0) };
                    // The closure has no size, so this is the one that `entry_for` was shown.
                    guard(NAME, || std::mem::zeroed::<F>()($($p),*))
                }
                // The second parameter makes the compiler check the body against the command's type.
                fn entry_for<$($p,)* A: Answer, F: Fn($($p),*) -> A + Copy>(
                    _: F,
                    _: Option<unsafe extern "system" fn($($p),*) -> A::Raw>,
                ) -> unsafe extern "system" fn($($p),*) -> A::Raw {
                    entry::<$($p,)* A, F>
                }
                if name == NAME {
                    let typed = None::<vk::$type>.map(|it| it as _);
                    return Some((Level::$level, erase(entry_for(|$($p),*| $body($($p),*), typed))));
                }
            })*
            None
        }
    };
}
