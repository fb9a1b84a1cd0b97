//! What a program is put through.

use vblank_sim::{Fault, Profile};

/// What every desktop program meets, at present and at acquire.
const EVERYDAY: [Fault; 5] =
    [Fault::OutOfDate, Fault::Suboptimal, Fault::Resize, Fault::Minimize, Fault::SurfaceLost];

/// The other faults that an acquire can report.
const ALSO_AT_ACQUIRE: [Fault; 2] = [Fault::DeviceLost, Fault::OutOfMemory];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scenario {
    /// A built-in display, with no fault.
    Display(&'static str),
    /// A fault on the default display.
    Fault(Fault, Call),
    /// Running until the program ends by itself, or by its close button.
    Shutdown,
}

/// The call that meets a fault first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Present,
    Acquire,
}

impl Scenario {
    /// The default display, on which a program's habits are learnt.
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    pub const BASELINE: Self = Self::Display("everything");

    /// The default ones first.
    pub fn all() -> impl Iterator<Item = Self> {
        let at = |fault: Fault| {
            let is_at_acquire = EVERYDAY.contains(&fault) || ALSO_AT_ACQUIRE.contains(&fault);
            let calls = [Call::Present].into_iter().chain(is_at_acquire.then_some(Call::Acquire));
            calls.map(move |call| Self::Fault(fault, call))
        };
        let rare = Fault::ALL.iter().copied().filter(|fault| !EVERYDAY.contains(fault));
        let displays = Profile::NAMES.iter().map(|name| Self::Display(name));
        displays
            .chain(EVERYDAY.into_iter().flat_map(at))
            .chain([Self::Shutdown])
            .chain(rare.flat_map(at))
    }

    /// Those with these names, or with none, the default ones.
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    pub fn chosen(names: &[String]) -> Vec<Self> {
        let is_chosen = |it: &Self| match names {
            [] => it.is_default(),
            _ => names.iter().any(|name| it.answers_to(name)),
        };
        Self::all().filter(is_chosen).collect()
    }

    pub fn is_default(self) -> bool {
        !matches!(self, Self::Fault(fault, _) if !EVERYDAY.contains(&fault))
    }

    pub fn name(self) -> String {
        match self {
            Self::Display(profile) => profile.into(),
            Self::Fault(fault, Call::Present) => format!("{fault}@present"),
            Self::Fault(fault, Call::Acquire) => format!("{fault}@acquire"),
            Self::Shutdown => "shutdown".into(),
        }
    }

    pub fn description(self) -> String {
        match self {
            Self::Display(profile) => format!("The built-in display `{profile}`, with no fault."),
            Self::Fault(fault, _) => fault.description().into(),
            Self::Shutdown => {
                "After one recreation, the program ends or its X11 window is closed.".into()
            }
        }
    }

    fn answers_to(self, name: &str) -> bool {
        self.name() == name || matches!(self, Self::Fault(fault, _) if fault.name() == name)
    }
}

/// Parses `--scenario`.
pub fn known_name(name: &str) -> Result<String, String> {
    if Scenario::all().any(|it| it.answers_to(name)) {
        return Ok(name.into());
    }
    Err(format!("choose from {}", Vec::from_iter(Scenario::all().map(Scenario::name)).join(", ")))
}
