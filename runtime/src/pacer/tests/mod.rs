mod behaviour;
mod model;
mod properties;
