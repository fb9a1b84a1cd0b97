//! Which table a command is loaded into.

use super::model::{Api, Command, Kind, Level};
use crate::exceptions::{self, Fix};

impl Api {
    pub fn level(&self, name: &str, command: &Command) -> Level {
        if exceptions::fixes(name, self.release.header).any(|fix| matches!(fix, Fix::InstanceLevel))
        {
            return Level::Instance;
        }
        let Some(first) = command.signature.params.first().filter(|first| first.ty.is_plain())
        else {
            return Level::Global;
        };
        let base = first.ty.base;
        match self.kind(base) {
            _ if self.is(base, exceptions::INSTANCE)
                || self.is(base, exceptions::PHYSICAL_DEVICE) =>
            {
                Level::Instance
            }
            Kind::Handle { dispatchable: true, .. } => Level::Device,
            _ => Level::Global,
        }
    }
}
