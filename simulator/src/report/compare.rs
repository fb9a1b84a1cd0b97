//! Every mode under the same frames, with no Vulkan.

use std::time::Duration;

use super::Report;
use crate::simulation::model;
use crate::{Event, Profile};

impl Report {
    /// Runs a model program once in each of the profile's modes, each as a process of its own.
    #[doc(hidden)]
    pub fn compare_modes(profile: &Profile, frame_times: &[Duration]) -> Self {
        let runs = (0..).zip(profile.modes_under(None)).flat_map(|(process, mode)| {
            model::run(profile, mode, frame_times)
                .into_iter()
                .map(move |it| Event { process, ..it })
        });
        Self::new(profile, runs.collect())
    }
}
