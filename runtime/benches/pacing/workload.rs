//! What the frames cost.

use std::time::Duration;

use fastrand::Rng;

/// Each phase of [`Workload::Steps`] has this many frames.
pub const PHASE: usize = 600;

#[derive(Clone, Copy, PartialEq)]
pub enum Workload {
    Light,
    Uneven,
    Overlapped,
    GpuBound,
    Steps,
    Capped(u32),
    Spiky,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu: Duration,
    pub gpu: Duration,
}

impl Workload {
    pub const ALL: [Self; 8] = [
        Self::Light,
        Self::Uneven,
        Self::Overlapped,
        Self::GpuBound,
        Self::Steps,
        Self::Capped(30),
        Self::Capped(24),
        Self::Spiky,
    ];

    pub fn name(self) -> String {
        match self {
            Self::Light => "2 ms CPU, 2 ms GPU".into(),
            Self::Uneven => "4 to 10 ms in all".into(),
            Self::Overlapped => "10 ms CPU, 12 ms GPU".into(),
            Self::GpuBound => "5 + 25 ms, variable refresh".into(),
            Self::Steps => "2 + 2, 10 + 12, 2 + 2 ms".into(),
            Self::Capped(rate) => format!("2 + 2 ms, capped at {rate}"),
            Self::Spiky => "2 + 2 ms, 1% take 10 more".into(),
        }
    }

    pub fn cap(self) -> Option<f64> {
        if let Self::Capped(rate) = self { Some(rate.into()) } else { None }
    }

    /// Fixed figures vary by a tenth either way.
    pub fn cost(self, frame: usize, random: &mut Rng) -> Cost {
        let mut about = |cpu: f64, gpu: f64| [cpu, gpu].map(|it| it * (0.9 + 0.2 * random.f64()));
        let [cpu, gpu] = match self {
            Self::Overlapped => about(10.0, 12.0),
            Self::Steps if frame / PHASE == 1 => about(10.0, 12.0),
            Self::Light | Self::Capped(_) | Self::Steps => about(2.0, 2.0),
            Self::GpuBound => about(5.0, 25.0),
            Self::Uneven => {
                let (total, share) = (4.0 + 6.0 * random.f64(), 0.3 + 0.4 * random.f64());
                [total * share, total * (1.0 - share)]
            }
            Self::Spiky => {
                let [cpu, gpu] = about(2.0, 2.0);
                [if random.f64() < 0.01 { cpu + 10.0 } else { cpu }, gpu]
            }
        };
        Cost { cpu: Duration::from_secs_f64(cpu / 1e3), gpu: Duration::from_secs_f64(gpu / 1e3) }
    }
}
