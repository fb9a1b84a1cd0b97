//! A small display, GPU and frame loop, with which to drive the pacer.

use std::time::Duration;

use crate::clock::Timestamp;
use crate::pacer::{Displayed, Feedback, Pacer, Pacing, Policy, Queueing, Refresh, Report};

pub fn ms(milliseconds: f64) -> Duration {
    Duration::from_secs_f64(milliseconds / 1e3)
}

pub const HZ_60: Duration = Duration::from_nanos(16_666_667);

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub start: Timestamp,
    pub predicted: Timestamp,
    pub rendered: Timestamp,
    pub shown: Timestamp,
}

pub struct Model {
    pub pacer: Pacer,
    pub now: Timestamp,
    pub refresh: Refresh,
    /// A variable refresh rate is reported as fixed, as on Wayland.
    pub hides_variable: bool,
    pub lead: Duration,
    /// How long after a frame appears its report can be read.
    pub report_lag: Duration,
    /// The chance that the compositor shows a punctual frame one refresh late.
    pub stumbles: f64,
    pub takes_targets: bool,
    pub frames: Vec<Frame>,
    pub random: fastrand::Rng,
    reported: usize,
    finished: usize,
}

impl Model {
    pub fn new(pacing: Pacing, seed: u64) -> Self {
        let mut model = Self {
            pacer: Pacer::default(),
            now: Timestamp::from_nanos(1_000_000_000),
            refresh: Refresh { duration: HZ_60, is_variable: false },
            hides_variable: false,
            lead: ms(1.0),
            report_lag: Duration::ZERO,
            stumbles: 0.0,
            takes_targets: true,
            frames: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
            reported: 0,
            finished: 0,
        };
        model.configure(Policy { pacing, ..Policy::default() });
        model
    }

    pub fn configure(&mut self, policy: Policy) {
        self.pacer.configure(policy, Queueing::Fifo, Feedback::Timestamps);
    }

    /// Runs frames whose work is within a tenth of these milliseconds, and returns them.
    pub fn run(&mut self, count: usize, cpu: f64, gpu: f64) -> Run {
        self.run_with(count, |random| [cpu, gpu].map(|time| time * (0.9 + 0.2 * random.f64())))
    }

    pub fn run_with(&mut self, count: usize, work: impl Fn(&mut fastrand::Rng) -> [f64; 2]) -> Run {
        for _ in 0..count {
            let [cpu, gpu] = work(&mut self.random).map(ms);
            self.frame(cpu, gpu);
        }
        let frames = self.frames[self.frames.len() - count..].to_vec();
        Run { frames, refresh: self.refresh.duration }
    }

    fn frame(&mut self, cpu: Duration, gpu: Duration) {
        let is_variable = self.refresh.is_variable && !self.hides_variable;
        self.pacer.set_refresh(Refresh { is_variable, ..self.refresh });
        let busy = self.frames.last().map(|_| cpu);
        let plan = loop {
            self.observe();
            let plan = self.pacer.plan(self.now);
            if !self.wait_for_gpu(plan.wake) {
                break plan;
            }
        };
        let (start, (ticket, predicted)) = (self.now, self.pacer.start(plan, busy));

        // Of three images, one is free once the frame before last is on screen.
        let free = self.frames.iter().nth_back(1).map_or(self.now, |frame| frame.shown);
        let blocked = free.since(self.now + cpu);
        self.now = self.now + cpu + blocked;
        let id = self.frames.len() as u64 + 1;
        let (_, target) = self.pacer.submit(Some(ticket), id, blocked, None, self.now);
        let last = self.frames.last().copied();
        let rendered = last.map_or(self.now, |last| last.rendered.max(self.now)) + gpu;
        self.frames.push(Frame { start, predicted, rendered, shown: rendered });

        let mut earliest = last.map_or(self.now, |last| last.shown + self.refresh.duration);
        match target {
            Some(target) if self.takes_targets => {
                let tolerance = self.refresh.duration / 2 * u32::from(target.is_blank);
                earliest = earliest.max(target.time - tolerance);
            }
            Some(target) => while self.wait_for_gpu(target.hold_until) {},
            None => {}
        }
        self.pacer.present(id, None, self.now);
        let mut shown = earliest.max(rendered.max(self.now) + self.lead).as_nanos();
        if !self.refresh.is_variable {
            let period = self.refresh.duration.as_nanos() as u64;
            shown = shown.next_multiple_of(period);
            shown += period * u64::from(self.random.f64() < self.stumbles);
        }
        self.frames[id as usize - 1].shown = Timestamp::from_nanos(shown);
    }

    /// Waits until the deadline, or until the GPU finishes a frame, and says whether it did.
    fn wait_for_gpu(&mut self, deadline: Timestamp) -> bool {
        let (id, deadline) = (self.finished as u64 + 1, deadline.max(self.now));
        let end = self.frames.get(self.finished).map(|frame| frame.rendered);
        let until = end.map_or(deadline, |end| end.min(deadline));
        if until >= self.now {
            self.now = until;
            self.pacer.still_rendering(id, until);
        }
        let has_finished = end.is_some_and(|end| end <= self.now);
        if has_finished {
            self.pacer.rendered(id, self.now);
            self.finished += 1;
        }
        has_finished
    }

    fn observe(&mut self) {
        while self.wait_for_gpu(self.now) {}
        while let Some(frame) = self.frames.get(self.reported)
            && frame.shown + self.report_lag <= self.now
        {
            self.reported += 1;
            let (rendered, displayed) = (Some(frame.rendered), Displayed::At(frame.shown));
            self.pacer
                .report(Report { frame: self.reported as u64, rendered, displayed }, self.now);
        }
    }
}

/// Consecutive frames, and the figures that they are judged by.
pub struct Run {
    frames: Vec<Frame>,
    refresh: Duration,
}

impl Run {
    /// The median from start to display, in refreshes.
    pub fn latency(&self) -> f64 {
        let mut all: Vec<_> = self.frames.iter().map(|it| it.shown.since(it.start)).collect();
        all.sort_unstable();
        all[all.len() / 2].div_duration_f64(self.refresh)
    }

    /// How many refreshes each frame stayed for.
    pub fn cadence(&self) -> Vec<u32> {
        let stay = |pair: &[Frame]| pair[1].shown.since(pair[0].shown);
        let refreshes = |pair| stay(pair).div_duration_f64(self.refresh).round() as u32;
        self.frames.windows(2).map(refreshes).collect()
    }

    /// The share of refreshes that had no new frame.
    pub fn missed(&self) -> f64 {
        1.0 - self.rate() * self.refresh.as_secs_f64()
    }

    pub fn rate(&self) -> f64 {
        let last = self.frames.len() - 1;
        last as f64 / self.frames[last].shown.seconds_since(self.frames[0].shown)
    }

    /// The share of frames that appeared within a millisecond of their prediction.
    pub fn predicted(&self) -> f64 {
        let is_right = |frame: &&Frame| frame.shown.seconds_since(frame.predicted).abs() <= 1e-3;
        self.frames.iter().filter(is_right).count() as f64 / self.frames.len() as f64
    }
}
