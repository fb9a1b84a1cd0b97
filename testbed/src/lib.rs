//! Software Vulkan drivers, private displays and the validation layer, for tests and `xtask`.
//!
//! A [`Bed`] describes a machine. [`Bed::start`] gives a [`Session`] to run programs in, and
//! [`Bed::run`] runs part of the current test in one. Whatever is missing is installed first.
//!
//! Some [drivers](Driver) and [displays](Display) are of the *desktop stack*: today's versions,
//! from suites of Debian that move. A test that uses one is named `desktop_…`, so that
//! `cargo xtask test` leaves it to `cargo xtask desktop`.
//!
//! ```no_run
//! use vblank_testbed::{Bed, Display, Driver};
//!
//! let session = Bed::new(Driver::Lavapipe).display(Display::X11).start()?;
//! assert!(session.command("vkcube").args(["--c", "3"]).status()?.success());
//! session.assert_validation_silent();
//! # anyhow::Ok(())
//! ```

mod bed;
mod desktop;
mod display;
mod driver;
mod install;
mod isolate;
mod names;
mod needs;
mod picture;
mod places;
mod process;
mod screen;
mod session;
mod suite;
mod tools;
mod validation;

pub use self::bed::Bed;
pub use self::display::Display;
pub use self::driver::Driver;
pub use self::install::install;
pub use self::names::SUBSTITUTE;
pub use self::needs::Purpose;
pub use self::picture::Picture;
pub use self::places::{target_folder, workspace_root};
pub use self::process::{Running, output_of, run, shown};
pub use self::screen::Screen;
pub use self::session::Session;
pub use self::tools::{cargo, cross_cargo, khronos_tools, old_rustc, registry_release};
