//! The schedule that the game has chosen, and the order of the plugin's sets in it.

use bevy::asset::AssetEventSystems;
use bevy::ecs::schedule::{InternedScheduleLabel, ScheduleLabel};
use bevy::ecs::system::ScheduleSystem;
use bevy::prelude::*;
use bevy::transform::systems::{
    StaticTransformOptimizations, mark_dirty_trees, propagate_parent_transforms,
    sync_simple_transforms,
};

use super::TriangulationSystems::{Derive, Navigate, Prepare, Rebuild, Walk};

#[derive(Resource)]
struct ChosenSchedule(InternedScheduleLabel);

pub(super) fn choose(app: &mut App, schedule: InternedScheduleLabel) {
    app.insert_resource(ChosenSchedule(schedule));
    // Whatever is chosen, overlays and the editor stay here, and order themselves by these sets.
    let sets = (
        Walk,
        Prepare,
        Rebuild,
        Derive,
        TransformSystems::Propagate,
        Navigate,
    );
    app.configure_sets(PostUpdate, (sets.chain(), Derive.before(AssetEventSystems)));
    if schedule == PostUpdate.intern() {
        return;
    }
    // A tick must follow from the components alone, and not from the frame rate or from a tick
    // that was rolled back. So it propagates transforms itself, and agents walk after that.
    let propagate = (
        mark_dirty_trees,
        propagate_parent_transforms,
        sync_simple_transforms,
    );
    app.init_resource::<StaticTransformOptimizations>()
        .configure_sets(schedule, (Prepare, Rebuild, Derive, Navigate, Walk).chain())
        .add_systems(schedule, propagate.chain().after(Derive).before(Navigate));
}

/// For the parts of [`TriangulationPlugin`](super::TriangulationPlugin).
pub(super) trait InChosenSchedule {
    fn chosen_schedule(&self) -> InternedScheduleLabel;

    fn add_scheduled<M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;
}

impl InChosenSchedule for App {
    fn chosen_schedule(&self) -> InternedScheduleLabel {
        self.world().resource::<ChosenSchedule>().0
    }

    fn add_scheduled<M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.add_systems(self.chosen_schedule(), systems)
    }
}
