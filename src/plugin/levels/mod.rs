use bevy::app::App;

pub(super) fn plugin(_app: &mut App) {}
