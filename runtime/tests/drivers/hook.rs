//! Puts a function of the test's in place of a Vulkan command.

/// Gives a function that runs `$body` in place of the command, with the real one as `$real`.
macro_rules! hook {
    ($found:expr, fn($($name:ident: $ty:ty),* $(,)?) -> $returns:ty, |$real:ident| $body:expr) => {{
        type Command = unsafe extern "system" fn($($ty),*) -> $returns;
        static REAL: std::sync::OnceLock<Command> = std::sync::OnceLock::new();
        unsafe extern "system" fn hook($($name: $ty),*) -> $returns {
            let Some(&$real) = REAL.get() else { std::process::abort() };
            // SAFETY: the real command gets the arguments that it was meant to.
            unsafe { $body }
        }
        // SAFETY: that is the command's type, up to what its pointers point to.
        $found.map(|found| unsafe {
            REAL.get_or_init(|| std::mem::transmute::<unsafe extern "system" fn(), Command>(found));
            std::mem::transmute::<Command, unsafe extern "system" fn()>(hook)
        })
    }};
}
