//! The simulator inside this process.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use vblank_vk::Entry;

use crate::driver::{NextDriver, Slot};
use crate::simulation::{Shared, surface};
use crate::{Builder, Error, Fault, Screen};

/// Rendering may depend on something that the program has yet to do.
const RENDERING_PATIENCE: Duration = Duration::from_secs(2);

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
        let shared = Arc::new(Shared::new(self, None));
        let slot = Slot::claim(Arc::clone(&shared), below)?;
        // SAFETY: the slot's function is a `vkGetInstanceProcAddr`, and is part of this program.
        let entry = unsafe { Entry::from_raw(slot.get_instance_proc_addr()) }
            .map_err(|error| Error::new(format!("the next driver is not usable: {error}")))?;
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

    /// Triggers a fault now, or as soon as it has something to act on.
    pub fn inject(&self, fault: Fault) {
        surface::inject(&self.shared, fault);
    }

    /// The time on the display's clock, as in events and `VK_GOOGLE_display_timing`.
    pub fn now(&self) -> Duration {
        self.clock().now()
    }

    /// Lets time pass, as a program's own work would: at once on the virtual clock, and by
    /// sleeping on the real one.
    pub fn spend(&self, time: Duration) {
        self.clock().sleep(time);
    }

    /// Lets time pass until the display's clock reads `time`, if it does not yet.
    pub fn sleep_until(&self, time: Duration) {
        self.clock().sleep_until(time);
    }

    /// The display's clock, for a program to read and sleep on in place of the system's.
    pub fn clock(&self) -> DisplayClock {
        DisplayClock(Arc::clone(&self.shared))
    }

    /// Sets how long the simulated GPU takes over each frame that is submitted from now on.
    pub fn set_gpu_time(&self, time: Duration) {
        self.shared.lock().gpu.set_frame_time(time);
    }

    /// What the current refresh scans out, tears and all, in the window that changed last.
    pub fn screen(&self) -> Option<Screen> {
        self.wait_for_rendering();
        let state = self.shared.lock();
        state.wsi.screen(state.now())
    }

    /// Everything that has happened so far.
    #[cfg(feature = "tools")]
    pub fn report(&self) -> crate::Report {
        self.wait_for_rendering();
        let state = self.shared.lock();
        crate::Report::new(&state.wsi.profile, state.recorder.events().to_vec())
    }

    /// On the real clock, a present returns before the next driver has rendered its frame.
    fn wait_for_rendering(&self) {
        let start = std::time::Instant::now();
        self.shared.observe(|state| {
            let is_rendering =
                state.wsi.surfaces.values().any(|it| it.compositor.awaits_rendering());
            (!is_rendering || start.elapsed() > RENDERING_PATIENCE).then_some(())
        });
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").finish_non_exhaustive()
    }
}

/// A simulator's clock. It is that of its events, of `VK_GOOGLE_display_timing`, and of
/// `VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR` in calibrated timestamps.
#[derive(Clone)]
pub struct DisplayClock(Arc<Shared>);

impl DisplayClock {
    /// The time.
    pub fn now(&self) -> Duration {
        self.0.lock().now()
    }

    /// Lets time pass: at once on the virtual clock, and by sleeping on the real one.
    pub fn sleep(&self, time: Duration) {
        self.0.sleep(time);
    }

    /// Lets time pass until the clock reads `time`, if it does not yet.
    pub fn sleep_until(&self, time: Duration) {
        self.sleep(time.saturating_sub(self.now()));
    }
}

impl fmt::Debug for DisplayClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DisplayClock").finish_non_exhaustive()
    }
}
