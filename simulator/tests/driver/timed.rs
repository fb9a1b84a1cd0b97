//! A swapchain that uses `VK_EXT_present_timing`.

use vblank_sim::Mode;
use vblank_vk::vk::PresentStageFlagsEXT as Stages;
use vblank_vk::{VkResult, ext, khr};

use crate::program::*;

pub const END: Stages = Stages::QUEUE_OPERATIONS_END;
pub const OUT: Stages = Stages::IMAGE_FIRST_PIXEL_OUT;
const STAGE_LOCAL: vk::TimeDomainKHR = vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT;

pub fn timing(stages: Stages) -> vk::PresentTimingInfoEXT<'static> {
    vk::PresentTimingInfoEXT::default().present_stage_queries(stages)
}

#[derive(Debug, PartialEq)]
pub struct Past {
    pub id: u64,
    /// On `CLOCK_MONOTONIC`, or 0.
    pub stages: Vec<(Stages, u64)>,
    pub is_complete: bool,
}

pub struct Timed {
    pub chain: Chain,
    pub domains: Vec<vk::TimeDomainKHR>,
    /// That of the stage-local domain.
    pub domain_id: u64,
    table: ext::present_timing::Device,
    clocks: khr::calibrated_timestamps::Device,
    presents: u64,
}

impl Timed {
    pub fn new<Host>(program: &mut Program<Host>, mode: Mode, queue_size: u32) -> Self {
        type Flags = vk::SwapchainCreateFlagsKHR;
        let images = program.capabilities().unwrap().min_image_count.max(4);
        let info = program
            .info(mode)
            .min_image_count(images)
            .flags(Flags::PRESENT_TIMING_EXT | Flags::PRESENT_ID_2);
        let (chain, table) = (
            program.create(info).unwrap(),
            ext::present_timing::Device::new(&program.device).unwrap(),
        );
        let (mut domains, mut ids) = (vec![STAGE_LOCAL; 8], [0; 8]);
        let mut listed = vk::SwapchainTimeDomainPropertiesEXT {
            time_domain_count: 8,
            p_time_domains: domains.as_mut_ptr(),
            p_time_domain_ids: ids.as_mut_ptr(),
            ..Default::default()
        };
        assert_eq!(
            unsafe { table.get_swapchain_time_domain_properties(chain.handle, &mut listed, None) },
            Ok(Code::SUCCESS)
        );
        domains.truncate(listed.time_domain_count as usize);
        let domain_id = ids[domains.iter().position(|&it| it == STAGE_LOCAL).unwrap()];
        let clocks = khr::calibrated_timestamps::Device::new(&program.device).unwrap();
        let timed = Self { chain, domains, domain_id, table, clocks, presents: 0 };
        if queue_size > 0 {
            assert_eq!(timed.resize_queue(queue_size), Code::SUCCESS);
        }
        timed
    }

    pub fn resize_queue(&self, size: u32) -> Code {
        unsafe { self.table.set_swapchain_present_timing_queue_size(self.chain.handle, size) }
            .unwrap()
    }

    /// Ids count from 1.
    pub fn frame<Host>(
        &mut self,
        program: &mut Program<Host>,
        timing: vk::PresentTimingInfoEXT<'_>,
    ) -> VkResult<Code> {
        self.presents += 1;
        let (ids, timings) = ([self.presents], [timing.time_domain_id(self.domain_id)]);
        let mut id = vk::PresentId2KHR::default().present_ids(&ids);
        let mut timings = vk::PresentTimingsInfoEXT::default().timing_infos(&timings);
        let image = program.begin_frame(&self.chain).image;
        let extra = vk::PresentInfoKHR::default().push_next(&mut id).push_next(&mut timings);
        program.present(&self.chain, image, &[self.chain.rendered[image]], extra)
    }

    /// `refreshDuration` and `refreshInterval`, unless they are not ready.
    pub fn refresh(&self) -> Option<(u64, u64)> {
        let mut it = vk::SwapchainTimingPropertiesEXT::default();
        let code =
            unsafe { self.table.get_swapchain_timing_properties(self.chain.handle, &mut it, None) };
        (code.unwrap() == Code::SUCCESS).then_some((it.refresh_duration, it.refresh_interval))
    }

    /// The time on a stage's clock, and on `CLOCK_MONOTONIC`.
    pub fn stage_clock(&self, stage: Stages) -> [u64; 2] {
        let mut local = vk::SwapchainCalibratedTimestampInfoEXT::default()
            .swapchain(self.chain.handle)
            .present_stage(stage)
            .time_domain_id(self.domain_id);
        let of = |domain| vk::CalibratedTimestampInfoKHR::default().time_domain(domain);
        let infos = [of(STAGE_LOCAL).push_next(&mut local), of(vk::TimeDomainKHR::CLOCK_MONOTONIC)];
        unsafe { self.clocks.get_calibrated_timestamps(&infos) }.unwrap().0.try_into().unwrap()
    }

    pub fn read(&self, flags: vk::PastPresentationTimingFlagsEXT) -> Vec<Past> {
        self.read_into(flags, 16, 4).1
    }

    /// Reads with room for this many results, of this many stages each.
    pub fn read_into(
        &self,
        flags: vk::PastPresentationTimingFlagsEXT,
        results: usize,
        stages: u32,
    ) -> (Code, Vec<Past>) {
        let mut times = vec![[vk::PresentStageTimeEXT::default(); 4]; results];
        let element = |times: &mut [_; 4]| vk::PastPresentationTimingEXT {
            present_stage_count: stages,
            p_present_stages: times.as_mut_ptr(),
            ..Default::default()
        };
        let mut elements: Vec<_> = times.iter_mut().map(element).collect();
        let mut out = vk::PastPresentationTimingPropertiesEXT {
            presentation_timing_count: results as u32,
            p_presentation_timings: elements.as_mut_ptr(),
            ..Default::default()
        };
        let info =
            vk::PastPresentationTimingInfoEXT::default().swapchain(self.chain.handle).flags(flags);
        let code = unsafe { self.table.get_past_presentation_timing(&info, &mut out) }.unwrap();
        let monotonic = |&vk::PresentStageTimeEXT { stage, time }: &_| {
            let [local, monotonic] = self.stage_clock(stage);
            (stage, if time == 0 { 0 } else { time + monotonic - local })
        };
        let past = elements.iter().zip(&times).take(out.presentation_timing_count as usize).map(
            |(it, times)| Past {
                id: it.present_id,
                stages: times[..it.present_stage_count as usize].iter().map(monotonic).collect(),
                is_complete: it.report_complete == vk::TRUE,
            },
        );
        (code, past.collect())
    }
}
