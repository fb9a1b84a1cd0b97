//! The simulator inside this process.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use vblank_vk::Entry;

use crate::driver::{Driver, NextDriver, Slot};
use crate::world::{Journal, Shared};
use crate::{Builder, Error, Fault, Screen};

/// A simulated display in this process, reached through its own [`Entry`] with no loader above.
///
/// Simulators are cheap and independent, and up to 256 can exist at once.
pub struct Simulator {
    shared: Arc<Shared>,
    entry: Entry,
    _slot: Slot,
}

impl Builder {
    /// Starts a simulator that renders with whatever `below` leads to.
    ///
    /// # Errors
    /// If too many simulators exist, or `below` is itself one.
    pub fn start(&self, below: &Entry) -> Result<Simulator, Error> {
        self.start_above(NextDriver::of_entry(below))
    }

    /// Starts a simulator that renders with the driver of this manifest, using no loader at all.
    ///
    /// # Errors
    /// If the driver cannot be loaded, or too many simulators exist.
    ///
    /// # Safety
    /// Loading a library runs its code, so the manifest must name a real Vulkan driver.
    #[cfg(all(feature = "tools", unix))]
    pub unsafe fn start_on_driver(
        &self,
        manifest: impl AsRef<std::path::Path>,
    ) -> Result<Simulator, Error> {
        let manifest = crate::launch::Manifest::open(manifest.as_ref())?;
        // SAFETY: the caller's promise is the same.
        self.start_above(unsafe { NextDriver::open(&manifest.library) }?)
    }

    fn start_above(&self, below: NextDriver) -> Result<Simulator, Error> {
        let shared = Arc::new(Shared::new(self, Journal::Memory(Vec::new())));
        let slot = Slot::claim(Driver { shared: Arc::clone(&shared), below })?;
        // SAFETY: the slot's function is a `vkGetInstanceProcAddr`, and is part of this program.
        let entry = unsafe { Entry::from_raw(slot.get_instance_proc_addr()) }
            .map_err(|error| Error::new(format!("the driver below is not usable: {error}")))?;
        Ok(Simulator { shared, entry, _slot: slot })
    }
}

impl Simulator {
    /// The default settings.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// The way into Vulkan on this display. Create instances only while the simulator exists;
    /// they may then outlive it.
    pub fn entry(&self) -> Entry {
        self.entry.clone()
    }

    /// Makes a fault strike now, or as soon as it has something to act on.
    pub fn inject(&self, fault: Fault) {
        self.shared.change(|world| world.inject(fault));
    }

    /// The time on the display's clock, as in events and `VK_GOOGLE_display_timing`.
    pub fn now(&self) -> Duration {
        self.shared.lock().now
    }

    /// Lets time pass, as a program's own work would: at once on the virtual clock, and by
    /// sleeping on the real one.
    pub fn spend(&self, time: Duration) {
        self.shared.spend(time);
    }

    /// What the current refresh scans out, tears and all, in the window that changed last.
    pub fn screen(&self) -> Option<Screen> {
        self.shared.lock().screen()
    }

    /// Everything that has happened so far.
    #[cfg(feature = "tools")]
    pub fn report(&self) -> crate::Report {
        let world = self.shared.lock();
        crate::Report::new(&world.profile, world.journal.events().to_vec())
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").finish_non_exhaustive()
    }
}
