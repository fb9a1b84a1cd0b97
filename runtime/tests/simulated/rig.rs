//! A presenter on a simulator, which must end with no misuse and no leak.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use vblank::{Config, Context, Features, Presenter};
use vblank_sim::{Builder, Clock, EventKind, Profile, Simulator};
use vblank_testbed::Driver;

use crate::common::show;

pub const SIZE: [u32; 2] = [16, 12];
pub const REFRESH: Duration = Duration::from_nanos(16_666_667);

pub struct Rig {
    pub presenter: Presenter,
    pub context: Context,
    pub display: Simulator,
}

pub fn display(profile: &str) -> Builder {
    Simulator::builder().clock(Clock::Virtual).profile(Profile::built_in(profile).unwrap())
}

/// A display whose profile is the default one with these lines.
pub fn display_with(lines: &str) -> Builder {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("version = 1\n{lines}")).unwrap();
    display("everything").profile(Profile::open(&file).unwrap())
}

pub fn events(display: &Simulator) -> Vec<EventKind> {
    display.report().events().iter().map(|event| event.kind.clone()).collect()
}

impl Rig {
    pub fn new(display: Builder, config: Config) -> Self {
        Self::with_features(display, Features::all(), config).unwrap()
    }

    pub fn with_features(
        display: Builder,
        features: Features,
        config: Config,
    ) -> vblank::Result<Self> {
        static LAVAPIPE: LazyLock<PathBuf> = LazyLock::new(|| Driver::Lavapipe.install().unwrap());
        Self::on_driver(&LAVAPIPE, display, features, config)
    }

    pub fn on_driver(
        manifest: &Path,
        display: Builder,
        features: Features,
        config: Config,
    ) -> vblank::Result<Self> {
        // SAFETY: the test bed's driver is a real one.
        let display = unsafe { display.start_on_driver(manifest) }.unwrap();
        let builder = Context::builder().entry(display.entry()).features(features);
        let context = builder.clock(crate::virtual_clock::of(&display)).build_headless()?;
        Ok(Self { presenter: Presenter::headless(&context, SIZE, config)?, context, display })
    }

    pub fn show(&mut self, frames: u64) {
        show(&mut self.presenter, [40, 80, 120], frames);
    }

    pub fn swapchains(&self) -> u64 {
        self.presenter.statistics().swapchains_created
    }

    /// Tears down, and returns all that happened.
    pub fn finish(self) -> Vec<EventKind> {
        drop((self.presenter, self.context));
        let events = events(&self.display);
        let misuse: Vec<_> =
            events.iter().filter(|event| matches!(event, EventKind::Misuse { .. })).collect();
        if !misuse.is_empty() {
            events.iter().for_each(|event| println!("{event:?}"));
            panic!("{misuse:#?}");
        }
        let report = self.display.report();
        assert!(report.live_objects().is_empty(), "leaked: {:?}", report.live_objects());
        events
    }
}

/// The values of `$value` in the events that match.
macro_rules! pick {
    ($events:expr, $pattern:pat $(if $guard:expr)? => $value:expr) => {{
        use vblank_sim::EventKind::*;
        $events.iter().filter_map(|event| match event { $pattern $(if $guard)? => Some($value), _ => None }).collect::<Vec<_>>()
    }};
}
pub(crate) use pick;
