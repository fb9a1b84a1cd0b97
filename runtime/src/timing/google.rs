//! `VK_GOOGLE_display_timing`, for one swapchain.

use std::time::Duration;

use vblank_vk::vk;

use super::{Link, REQUERY_INTERVAL};
use crate::Result;
use crate::clock::Timestamp;
use crate::error::During;
use crate::pacer::{Displayed, Refresh, Report, Target};

/// Each frame adds one record, so this keeps up.
const RECORDS_AT_ONCE: usize = 16;

pub struct GoogleTiming {
    refresh: Option<Refresh>,
    queried_at: Timestamp,
}

impl GoogleTiming {
    pub fn new(link: Link<'_>) -> Option<Self> {
        link.context.commands().display_timing.as_ref()?;
        Some(Self { refresh: query_refresh(link), queried_at: link.now() })
    }

    pub fn refresh(&self) -> Option<Refresh> {
        self.refresh
    }

    /// The extension has no flag for the nearest refresh, so a blank is aimed at from before it.
    pub fn desired_time(&self, target: Target) -> Timestamp {
        match self.refresh.filter(|_| target.is_blank) {
            Some(refresh) => target.time - refresh.duration / 2,
            None => target.time,
        }
    }

    /// Gives `report` each new record. `newest` is the id of the last frame presented.
    pub fn read(
        &mut self,
        link: Link<'_>,
        newest: u64,
        report: &mut dyn FnMut(Report),
    ) -> Result<()> {
        let Some(commands) = &link.context.commands().display_timing else { return Ok(()) };
        let mut records = [vk::PastPresentationTimingGOOGLE::default(); RECORDS_AT_ONCE];
        // SAFETY: the swapchain is live and ours.
        let (count, _) = unsafe {
            commands.get_past_presentation_timing_into(link.swapchain.handle, &mut records)
        }
        .during("vkGetPastPresentationTimingGOOGLE")?;
        for record in &records[..count] {
            report(convert(record, newest));
        }
        // Nothing announces a change. On MoltenVK the query waits for the main thread.
        let now = link.now();
        if cfg!(not(target_vendor = "apple")) && now.since(self.queried_at) >= REQUERY_INTERVAL {
            (self.refresh, self.queried_at) = (query_refresh(link).or(self.refresh), now);
        }
        Ok(())
    }
}

fn query_refresh(link: Link<'_>) -> Option<Refresh> {
    let commands = link.context.commands().display_timing.as_ref()?;
    // SAFETY: the swapchain is live and ours. An error will show again in the next acquire.
    let cycle = unsafe { commands.get_refresh_cycle_duration(link.swapchain.handle) }.ok()?;
    Refresh::new(Duration::from_nanos(cycle.refresh_duration), false)
}

/// The driver keeps only 32 bits of an id. Its margin says how long before the earliest possible
/// display the frame was ready.
fn convert(record: &vk::PastPresentationTimingGOOGLE, newest: u64) -> Report {
    let ready = record.earliest_present_time.saturating_sub(record.present_margin);
    Report {
        frame: newest.saturating_sub((newest as u32).wrapping_sub(record.present_id).into()),
        rendered: Timestamp::reported(ready).filter(|_| record.present_margin != 0),
        displayed: Timestamp::reported(record.actual_present_time)
            .map_or(Displayed::Never, Displayed::At),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_widened_and_a_time_of_zero_is_no_time() {
        let record =
            vk::PastPresentationTimingGOOGLE { present_id: u32::MAX, ..Default::default() };
        assert_eq!(
            convert(&record, (1 << 32) + 1),
            Report { frame: u32::MAX.into(), rendered: None, displayed: Displayed::Never }
        );
    }
}
