//! What the keys do.

use clap::ValueEnum;
use vblank::{Exclusive, PresentMode};
use winit::keyboard::{Key, NamedKey};

use super::args::{PacingChoice, Space};
use super::show::Show;
use crate::window::Flow;

impl Show<'_> {
    pub fn press(&mut self, key: &Key) -> Flow {
        let character = match key {
            Key::Named(NamedKey::Escape) => 'q',
            Key::Character(text) => text.chars().next().unwrap_or_default().to_ascii_lowercase(),
            _ => return Flow::Continue,
        };
        let config = self.presenter.config().clone();
        match character {
            'q' => return Flow::Stop,
            '1'..='7' => self.switch_to(PresentMode::ALL[character as usize - '1' as usize]),
            'm' => {
                let offered: Vec<_> = self
                    .presenter
                    .support()
                    .iter()
                    .flat_map(|support| &support.modes)
                    .map(|mode| mode.mode)
                    .collect();
                self.switch_to(after(
                    &offered,
                    self.granted.as_ref().map_or(self.mode, |granted| granted.mode),
                ));
            }
            'f' => self.set_full_screen(
                self.place.window.iter().all(|window| window.fullscreen().is_none()),
            ),
            'e' if !self.wants_exclusive && !self.offers_exclusive() => {
                eprintln!("note: exclusive full screen is not offered here; F gives borderless")
            }
            'e' => {
                self.wants_exclusive = !self.wants_exclusive;
                self.set_full_screen(self.wants_exclusive);
                self.presenter.set_config(config.exclusive(if self.wants_exclusive {
                    Exclusive::Application
                } else {
                    Exclusive::Default
                }));
            }
            'p' => {
                // `pace` has its turn between no pacing and the pacer's policies.
                self.calls_pace = self.pacing == PacingChoice::Off && !self.calls_pace;
                if !self.calls_pace {
                    self.pacing = after(PacingChoice::value_variants(), self.pacing);
                }
                self.presenter.set_config(config.pacing(self.pacing.into()));
            }
            'c' => {
                self.space = after(Space::value_variants(), self.space);
                self.presenter.set_config(self.space.apply(config));
            }
            _ => {}
        }
        Flow::Continue
    }

    /// Whoever switches once will switch again, so from here on the other modes are declared too.
    fn switch_to(&mut self, mode: PresentMode) {
        self.mode = mode;
        self.presenter.set_config(
            self.presenter
                .config()
                .clone()
                .modes([mode])
                .switchable_modes(PresentMode::ALL.iter().copied()),
        );
    }
}

fn after<T: Copy + PartialEq>(ring: &[T], current: T) -> T {
    ring.iter()
        .skip_while(|item| **item != current)
        .nth(1)
        .or(ring.first())
        .copied()
        .unwrap_or(current)
}
