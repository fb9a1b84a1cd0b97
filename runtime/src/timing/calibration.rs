//! Converts between a swapchain's time domains and the presenter's clock.

use std::time::Duration;

use vblank_vk::vk;

use crate::Context;
use crate::clock::Timestamp;

/// A reading that took longer than this is repeated.
const GOOD_DEVIATION: Duration = Duration::from_micros(100);
const ATTEMPTS: usize = 3;
/// Whether the presenter's clock is `VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR`.
const HOST_IS_MONOTONIC: bool = cfg!(any(target_os = "linux", target_os = "android"));

/// One of a swapchain's time domains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Domain {
    pub kind: vk::TimeDomainKHR,
    pub id: u64,
}

impl Domain {
    /// The kinds that count nanoseconds, best first.
    pub const KINDS: [vk::TimeDomainKHR; 4] = [
        vk::TimeDomainKHR::CLOCK_MONOTONIC,
        vk::TimeDomainKHR::SWAPCHAIN_LOCAL_EXT,
        vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT,
        vk::TimeDomainKHR::CLOCK_MONOTONIC_RAW,
    ];

    pub fn is_stage_local(self) -> bool {
        self.kind == vk::TimeDomainKHR::PRESENT_STAGE_LOCAL_EXT
    }
}

/// What to add to a domain's time, with wrapping, to get the presenter's.
#[derive(Clone, Copy, Debug)]
pub struct Offset(u64);

impl Offset {
    /// `None` for zero, which stands for no time.
    pub fn to_host(self, time: u64) -> Option<Timestamp> {
        (time != 0).then(|| Timestamp::from_nanos(time.wrapping_add(self.0)))
    }

    pub fn to_domain(self, time: Timestamp) -> u64 {
        time.as_nanos().saturating_add_signed(self.0.wrapping_neg() as i64).max(1)
    }
}

/// The offset of a stage's clock, or `None` if it cannot be read.
///
/// # Safety
/// `swapchain` must be live, with the `PRESENT_TIMING` flag, and must have reported `domain`.
/// `stage` must be a single stage.
pub unsafe fn calibrate(
    context: &Context,
    swapchain: vk::SwapchainKHR,
    domain: Domain,
    stage: vk::PresentStageFlagsEXT,
) -> Option<Offset> {
    const MONOTONIC: vk::TimeDomainKHR = vk::TimeDomainKHR::CLOCK_MONOTONIC;
    if HOST_IS_MONOTONIC && domain.kind == MONOTONIC {
        return Some(Offset(0));
    }
    let commands = context.commands().present_timing.as_ref()?;
    if !Domain::KINDS.contains(&domain.kind) || !commands.calibrateable.contains(&domain.kind) {
        return None;
    }
    let mut local = vk::SwapchainCalibratedTimestampInfoEXT::default()
        .swapchain(swapchain)
        .present_stage(stage)
        .time_domain_id(domain.id);
    let info = |kind| vk::CalibratedTimestampInfoKHR::default().time_domain(kind);
    let mut infos = [info(domain.kind), info(MONOTONIC)];
    if domain.is_stage_local() || domain.kind == vk::TimeDomainKHR::SWAPCHAIN_LOCAL_EXT {
        infos[0] = infos[0].push_next(&mut local);
    }
    let reads_host = HOST_IS_MONOTONIC && commands.calibrateable.contains(&MONOTONIC);

    let mut best: Option<(Duration, Offset)> = None;
    for _ in 0..ATTEMPTS {
        let (mut times, mut deviation, before) = ([0; 2], 0, context.clock().now());
        // SAFETY: each domain is calibrateable and differs from the other, both arrays have room
        // for the count, and the caller vouches for the rest. The wrapper would allocate.
        let result = unsafe {
            (commands.calibration.fp().get_calibrated_timestamps_khr)(
                context.device().handle(),
                1 + u32::from(reads_host),
                infos.as_ptr(),
                times.as_mut_ptr(),
                &mut deviation,
            )
        };
        if result != vk::Result::SUCCESS || times[0] == 0 {
            break;
        }
        let (host, deviation) = if reads_host {
            (times[1], Duration::from_nanos(deviation))
        } else {
            let taken = context.clock().now().since(before);
            ((before + taken / 2).as_nanos(), taken)
        };
        if best.is_none_or(|(least, _)| deviation < least) {
            best = Some((deviation, Offset(host.wrapping_sub(times[0]))));
        }
        if deviation <= GOOD_DEVIATION {
            break;
        }
    }
    best.map(|(_, offset)| offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_may_be_ahead_of_the_host_or_behind_it() {
        for (host, domain) in [(5_000_u64, 1_000_u64), (1_000, 5_000)] {
            let offset = Offset(host.wrapping_sub(domain));
            assert_eq!(offset.to_host(domain + 7), Some(Timestamp::from_nanos(host + 7)));
            assert_eq!(offset.to_domain(Timestamp::from_nanos(host + 7)), domain + 7);
            assert_eq!(offset.to_host(0), None);
        }
        // A time before the domain began must not become "no target", nor the far future.
        assert_eq!(Offset(4_000).to_domain(Timestamp::from_nanos(10)), 1);
    }
}
