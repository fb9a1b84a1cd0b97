//! `VK_EXT_present_timing`, for one swapchain.

use std::time::Duration;

use vblank_vk::ext::present_timing::Device as Commands;
use vblank_vk::vk::{self, PresentStageFlagsEXT as Stage, PresentTimingInfoFlagsEXT as Flags};

use super::calibration::{Domain, Offset, calibrate};
use super::{Delivery, Link, REQUERY_INTERVAL};
use crate::Result;
use crate::clock::Timestamp;
use crate::deadline::nanos;
use crate::error::During;
use crate::pacer::{Displayed, Refresh, Report, Target};
use crate::support::PresentTimingSupport;

/// One read has room for the whole queue, because Mesa discards the results that do not fit.
const QUEUE_SIZE: usize = 16;
/// More than any swapchain is known to offer.
const MOST_DOMAINS: usize = 16;

/// A time domain, and the offsets of the two stages that are asked for.
#[derive(Clone, Copy, Debug)]
struct Clocks {
    domain: Domain,
    rendered: Option<Offset>,
    displayed: Offset,
}

pub struct PresentTiming {
    support: PresentTimingSupport,
    /// The domain that presents name.
    clocks: Clocks,
    /// The last other domain that a result came in.
    fallback: Option<Clocks>,
    refresh: Option<Refresh>,
    /// The slots of the results queue that are taken.
    outstanding: usize,
    /// `timingPropertiesCounter` and `timeDomainsCounter`, as last seen.
    counters: [u64; 2],
    queried_at: Timestamp,
}

impl PresentTiming {
    /// `None` if the swapchain was not created for it, or has no clock that can be read.
    pub fn new(link: Link<'_>) -> Option<Self> {
        let (support, commands) = (link.swapchain.plan.fixed.present_timing?, commands(link)?);
        // SAFETY: the swapchain is live and ours, and its plan gave it the flag.
        let sized = unsafe {
            commands
                .set_swapchain_present_timing_queue_size(link.swapchain.handle, QUEUE_SIZE as u32)
        };
        (sized == Ok(vk::Result::SUCCESS)).then_some(())?;
        Some(Self {
            support,
            clocks: choose_clocks(link, support.display_stage)?,
            fallback: None,
            refresh: query_refresh(link),
            outstanding: 0,
            counters: [0; 2],
            queried_at: link.now(),
        })
    }

    pub fn refresh(&self) -> Option<Refresh> {
        self.refresh
    }

    /// Asks for the next present's times, and passes on its target in a form that the surface takes.
    pub fn prepare(&mut self, target: Option<Target>) -> Delivery {
        let Clocks { domain, rendered, displayed } = self.clocks;
        let mut info = vk::PresentTimingInfoEXT::default().time_domain_id(domain.id);
        // A full queue would fail the present.
        if self.outstanding < QUEUE_SIZE {
            self.outstanding += 1;
            info.present_stage_queries = self.support.display_stage;
            // A stage with no clock is left out. Where the GPU writes no timestamps, Mesa would
            // wait for one until it declares the device lost.
            if rendered.is_some() {
                info.present_stage_queries |= Stage::QUEUE_OPERATIONS_END;
            }
        }
        let is_unreported = info.present_stage_queries.is_empty();
        let mut delivery = Delivery { is_unreported, ..Delivery::default() };
        if let Some(target) = target {
            if self.support.absolute_targets {
                info.target_time = displayed.to_domain(target.time);
            } else if let Some(gap) =
                target.after_previous.filter(|_| self.support.relative_targets)
            {
                (info.target_time, info.flags) = (nanos(gap), Flags::PRESENT_AT_RELATIVE_TIME);
                delivery.held_for = Some(gap);
            } else {
                delivery.hold_until = Some(target.hold_until);
            }
            if info.target_time != 0 && target.is_blank {
                info.flags |= Flags::PRESENT_AT_NEAREST_REFRESH_CYCLE;
            }
            if info.target_time != 0 && domain.is_stage_local() {
                info.target_time_domain_present_stage = self.support.display_stage;
            }
        }
        Delivery { present_timing: Some(info), ..delivery }
    }

    /// Gives `report` each complete result, in order.
    pub fn read(&mut self, link: Link<'_>, report: &mut dyn FnMut(Report)) -> Result<()> {
        let Some(commands) = commands(link).filter(|_| self.outstanding > 0) else { return Ok(()) };
        let mut stages = [[vk::PresentStageTimeEXT::default(); 2]; QUEUE_SIZE];
        let mut results = stages.each_mut().map(|stages| vk::PastPresentationTimingEXT {
            present_stage_count: stages.len() as u32,
            p_present_stages: stages.as_mut_ptr(),
            ..Default::default()
        });
        let mut past = vk::PastPresentationTimingPropertiesEXT {
            presentation_timing_count: QUEUE_SIZE as u32,
            p_presentation_timings: results.as_mut_ptr(),
            ..Default::default()
        };
        let info = vk::PastPresentationTimingInfoEXT::default().swapchain(link.swapchain.handle);
        // SAFETY: the swapchain is live and has the flag, the arrays outlive the call, and each
        // result has room for the stages that were asked for.
        let _complete = unsafe { commands.get_past_presentation_timing(&info, &mut past) }
            .during("vkGetPastPresentationTimingEXT")?;

        let count = (past.presentation_timing_count as usize).min(QUEUE_SIZE);
        for (result, stages) in results[..count].iter().zip(&stages) {
            if result.report_complete != vk::FALSE {
                self.outstanding = self.outstanding.saturating_sub(1);
                let filled = (result.present_stage_count as usize).min(stages.len());
                report(self.convert(link, result, &stages[..filled]));
            }
        }
        self.follow_changes(link, [past.timing_properties_counter, past.time_domains_counter]);
        Ok(())
    }

    fn convert(
        &mut self,
        link: Link<'_>,
        result: &vk::PastPresentationTimingEXT<'_>,
        stages: &[vk::PresentStageTimeEXT],
    ) -> Report {
        let domain = Domain { kind: result.time_domain, id: result.time_domain_id };
        let is_known = |clocks: &Clocks| clocks.domain == domain;
        if !is_known(&self.clocks) && !self.fallback.as_ref().is_some_and(is_known) {
            self.fallback = read_clocks(link, domain, self.support.display_stage);
        }
        let clocks = Some(self.clocks).filter(is_known).or(self.fallback);
        let time = |stage, offset: Option<Offset>| {
            offset?.to_host(stages.iter().find(|time| time.stage == stage)?.time)
        };
        let displayed = time(self.support.display_stage, clocks.map(|clocks| clocks.displayed));
        Report {
            frame: result.present_id,
            rendered: time(Stage::QUEUE_OPERATIONS_END, clocks.and_then(|clocks| clocks.rendered)),
            displayed: displayed.map_or(Displayed::Never, Displayed::At),
        }
    }

    /// Clocks drift, and some drivers' counters never change, so time alone prompts a query too.
    fn follow_changes(&mut self, link: Link<'_>, counters: [u64; 2]) {
        let now = link.now();
        let is_due = now.since(self.queried_at) >= REQUERY_INTERVAL;
        if is_due || counters[0] != self.counters[0] || self.refresh.is_none() {
            self.refresh = query_refresh(link).or(self.refresh);
        }
        if is_due || counters[1] != self.counters[1] {
            let chosen = choose_clocks(link, self.support.display_stage).unwrap_or(self.clocks);
            // Results that are still to come may be in the old domain, which can no longer be read.
            self.fallback = Some(self.clocks).filter(|old| old.domain != chosen.domain);
            (self.clocks, self.queried_at) = (chosen, now);
        }
        self.counters = counters;
    }
}

fn commands(link: Link<'_>) -> Option<&Commands> {
    link.context.commands().present_timing.as_ref().map(|commands| &commands.timing)
}

fn query_refresh(link: Link<'_>) -> Option<Refresh> {
    let mut properties = vk::SwapchainTimingPropertiesEXT::default();
    // SAFETY: the swapchain is live and ours. An error will show again in the next acquire.
    let status = unsafe {
        commands(link)?.get_swapchain_timing_properties(
            link.swapchain.handle,
            &mut properties,
            None,
        )
    };
    (status == Ok(vk::Result::SUCCESS)).then_some(())?;
    // An interval of zero leaves the kind open. One that divides the duration allows so many
    // periods that it is best treated as variable.
    let is_fixed = [0, properties.refresh_duration].contains(&properties.refresh_interval);
    Refresh::new(Duration::from_nanos(properties.refresh_duration), !is_fixed)
}

/// The best of the swapchain's domains that can be calibrated.
fn choose_clocks(link: Link<'_>, display_stage: Stage) -> Option<Clocks> {
    let (mut kinds, mut ids) = ([vk::TimeDomainKHR::DEVICE; MOST_DOMAINS], [0; MOST_DOMAINS]);
    let mut properties = vk::SwapchainTimeDomainPropertiesEXT::default()
        .time_domains(&mut kinds)
        .time_domain_ids(&mut ids);
    // SAFETY: the swapchain is live and ours, and both arrays have the same length.
    let _complete = unsafe {
        commands(link)?.get_swapchain_time_domain_properties(
            link.swapchain.handle,
            &mut properties,
            None,
        )
    }
    .ok()?;
    let count = (properties.time_domain_count as usize).min(MOST_DOMAINS);
    Domain::KINDS.into_iter().find_map(|kind| {
        let id = ids[kinds[..count].iter().position(|&offered| offered == kind)?];
        read_clocks(link, Domain { kind, id }, display_stage)
    })
}

fn read_clocks(link: Link<'_>, domain: Domain, display_stage: Stage) -> Option<Clocks> {
    // SAFETY: the swapchain is live and has the flag, the domain came from it, and both stages are
    // single.
    let read = |stage| unsafe { calibrate(link.context, link.swapchain.handle, domain, stage) };
    let displayed = read(display_stage)?;
    let rendered =
        if domain.is_stage_local() { read(Stage::QUEUE_OPERATIONS_END) } else { Some(displayed) };
    Some(Clocks { domain, rendered, displayed })
}
