//! Keeps a [`LiveLevel`](crate::live::LiveLevel) in step with a level's entities.

mod frame;
mod joining;
mod obstacle;
#[cfg(test)]
mod tests;
mod tracked;

use bevy::prelude::*;

pub(crate) use frame::Frame;
pub use joining::JoinedFloors;
pub(super) use joining::{Layout, record_layout};
pub use obstacle::NavObstacle;
pub(super) use tracked::{PlacedFloor, TrackedLevel};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<NavObstacle>()
        .register_type::<JoinedFloors>()
        .init_resource::<Layout>();
    joining::plugin(app);
}
