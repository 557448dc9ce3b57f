//! Borders that follow a polygon.

mod canvas;
mod mesh;
mod strip;
mod update;

use bevy::prelude::*;

use super::TriangulationSystems;
use super::schedule::InChosenSchedule;
use crate::border::BorderStyle;

/// Draws a border along every wall of a [`TriangulatedPolygon`](super::TriangulatedPolygon), and
/// follows it in the frame of each edit.
///
/// Beside the polygon, it is drawn in its [`color`](Self::color) by a child that the plugin spawns.
/// On a child of the polygon, that child gets the mesh. So it can have any material, and a polygon
/// can have several borders.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn(commands: &mut Commands, ground: TriangulatedPolygon, grass: impl Bundle) {
///     commands.spawn((
///         ground,
///         PolygonBorder::new(2.0).with_color(Color::BLACK),
///         children![(PolygonBorder::new(BorderStyle::inside(12.0)), grass)],
///     ));
/// }
/// ```
///
/// The entity that has the mesh is lifted by 0.0005 to show over the fill, unless you have moved it.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[component(on_remove = canvas::forget)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias("stroke", "outline", "edge"))]
pub struct PolygonBorder {
    /// Its width, placement and joins, and the length of a texture.
    pub style: BorderStyle,
    /// Draws it as a [`PolygonColor`](super::PolygonColor) would. With `None`, that component of
    /// the same entity is used. Without either, a child needs a material, and a border beside its
    /// polygon is black.
    pub color: Option<Color>,
    /// Fades from opaque at the wall to nothing where the border ends, by vertex colours. A
    /// material of your own must blend.
    pub fade: bool,
}

impl PolygonBorder {
    /// A border of a [`BorderStyle`], or a centred one of a width.
    pub fn new(style: impl Into<BorderStyle>) -> Self {
        Self {
            style: style.into(),
            ..default()
        }
    }

    /// An edge that fades out over `width` beyond the walls. Beside a
    /// [`PolygonColor`](super::PolygonColor), it continues the fill.
    #[doc(alias = "feather", alias = "glow")]
    pub fn soft_edge(width: f32) -> Self {
        let style = BorderStyle::outside(width).with_join(crate::border::BorderJoin::Round);
        Self::new(style).with_fade(true)
    }

    /// Sets [`color`](Self::color).
    #[must_use]
    pub fn with_color(self, color: impl Into<Color>) -> Self {
        let color = Some(color.into());
        Self { color, ..self }
    }

    /// Sets [`fade`](Self::fade).
    #[must_use]
    pub fn with_fade(self, fade: bool) -> Self {
        Self { fade, ..self }
    }
}

pub(super) fn plugin(app: &mut App) {
    let update = update::update_borders
        .run_if(any_with_component::<PolygonBorder>.and_then(resource_exists::<Assets<Mesh>>));
    app.register_type::<PolygonBorder>()
        .register_type::<canvas::SpawnedCanvas>()
        .add_observer(canvas::hide_when_disabled)
        .add_scheduled(update.in_set(TriangulationSystems::Derive));
}
