//! Which faults are due at each present and acquire.

use super::kind::Fault;
use super::plan::{PlannedFault, Trigger};
use crate::random::Random;

/// A fault whose time has come.
#[derive(Clone, Copy)]
pub struct Due {
    pub fault: Fault,
    pub planned: Option<PlannedFault>,
}

pub struct Schedule {
    planned: Vec<PlannedFault>,
    /// Due, but with nothing to act on yet.
    postponed: Vec<Due>,
    presents: u64,
    acquires: u64,
}

impl Schedule {
    pub fn new(planned: Vec<PlannedFault>) -> Self {
        Self { planned, postponed: Vec::new(), presents: 0, acquires: 0 }
    }

    pub fn at_start(&mut self) -> Vec<Due> {
        self.take(|trigger| trigger == Trigger::Present(0))
    }

    /// Counts a present, and gives its number too.
    pub fn at_present(&mut self, random: &mut Random) -> (u64, Vec<Due>) {
        self.presents += 1;
        let number = self.presents;
        let mut due = std::mem::take(&mut self.postponed);
        due.extend(self.take(|trigger| match trigger {
            Trigger::Present(frame) => frame <= number,
            Trigger::Random { one_in } => random.below(one_in.into()) == 0,
            Trigger::Acquire(_) => false,
        }));
        (number, due)
    }

    /// Counts an acquire.
    pub fn at_acquire(&mut self) -> Vec<Due> {
        self.acquires += 1;
        let number = self.acquires;
        self.take(|trigger| matches!(trigger, Trigger::Acquire(acquire) if acquire <= number))
    }

    /// Tries a fault again at the next acquire if it was planned for one, and else at the next present.
    pub fn postpone(&mut self, due: Due) {
        if let Some(plan @ PlannedFault { trigger: Trigger::Acquire(_), .. }) = due.planned {
            self.planned.push(plan);
        } else if self.postponed.iter().all(|other| other.fault != due.fault) {
            self.postponed.push(due);
        }
    }

    fn take(&mut self, mut is_due: impl FnMut(Trigger) -> bool) -> Vec<Due> {
        let mut due = Vec::new();
        self.planned.retain(|&plan| {
            let triggers = is_due(plan.trigger);
            due.extend(triggers.then_some(Due { fault: plan.fault, planned: Some(plan) }));
            !triggers || matches!(plan.trigger, Trigger::Random { .. })
        });
        due
    }
}
