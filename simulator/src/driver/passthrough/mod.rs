//! Commands of the next driver that the simulator watches or edits on their way there.

mod device;
pub mod extensions;
mod images;
pub mod instance;
mod labels;
mod layout;
mod objects;
mod queue;
mod recording;
pub mod sync;

use super::command::Commands;

pub const COMMANDS: [Commands; 9] = [
    device::commands,
    images::commands,
    instance::commands,
    labels::commands,
    layout::commands,
    objects::commands,
    queue::commands,
    recording::commands,
    sync::commands,
];
