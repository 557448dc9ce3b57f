use crate::error::TriangulationError;

/// Why a navigation query has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NavError {
    /// The start is not walkable: it is in a wall, too near one for the agent, or not finite.
    #[error("the start is outside the walkable area")]
    StartOutside,
    /// The goal is not walkable: it is in a wall, too near one for the agent, or not finite.
    #[error("the goal is outside the walkable area")]
    GoalOutside,
    /// Both ends are walkable, but no way leads from one to the other.
    #[error("the start and the goal are not connected")]
    NotConnected,
    /// The agent's radius is negative or not finite.
    #[error("the agent radius must be finite and not negative, but is {0}")]
    InvalidRadius(f32),
    /// The cost of an area, a link or a kind of either cannot be used.
    #[error("the cost of {kind:?} must be above zero, or for a link zero or more, but is {cost}")]
    #[non_exhaustive]
    InvalidCost {
        /// The kind of area or link, which may be empty.
        kind: String,
        /// The cost as given.
        cost: f32,
    },
    /// A position is NaN or infinite, or a speed or a distance is that or negative.
    #[error("the {0} is not finite, or is out of range")]
    InvalidNumber(&'static str),
    /// The entity that an agent follows is gone, or has no place in the world.
    #[cfg(feature = "plugin")]
    #[error("the entity to follow, {0}, is gone or has no transform")]
    NoTarget(bevy::ecs::entity::Entity),
    /// The outline of the level or of an obstacle was rejected.
    #[error("cannot work out the walkable area: {0}")]
    Outline(#[from] TriangulationError),
    /// The entity is no `TriangulatedPolygon` and joins no floors, or has not been cut and placed yet.
    #[cfg(feature = "plugin")]
    #[error(
        "entity {0} is no triangulated polygon and joins no floors, or has not been cut and placed yet"
    )]
    NoLevel(bevy::ecs::entity::Entity),
    /// The level's transform is not finite, or squashes it to a line or a point.
    #[cfg(feature = "plugin")]
    #[error("the transform of level {0} is not finite or leaves it no area")]
    InvalidTransform(bevy::ecs::entity::Entity),
}
