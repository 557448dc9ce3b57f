//! What a level holds.

use std::collections::BTreeMap;

#[cfg(feature = "plugin")]
use bevy::prelude::{Asset, Component, Reflect, ReflectComponent, ReflectDefault};
use bevy_math::{DAffine2, DMat2, Rect, Vec2};

use super::marks::{GuardView, LevelLink, LevelRoute};
use super::native::editing::{Drawing, EditorNotes, Tags};
use crate::classic::Algorithm;
use crate::cutter::TriangulationOptions;
use crate::live::Blocks;
use crate::outline::Outline;

/// Polygons, pinned guards, named points, routes and links, with y up. With `plugin` it is an asset.
///
/// ```
/// use bevy_triangulation::files::{Level, LevelFormat, LevelPoint};
/// use bevy_triangulation::{Outline, Vec2};
///
/// let mut level = Level::from(Outline::new([Vec2::ZERO, Vec2::X, Vec2::Y]));
/// level.points.push(LevelPoint::new("start", Vec2::splat(0.25)));
///
/// let text = level.to_ron()?;
/// assert_eq!(Level::from_bytes(text.as_bytes(), LevelFormat::Ron)?.level, level);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Asset, Reflect), reflect(Clone, Default))]
#[non_exhaustive]
#[doc(alias = "map")]
pub struct Level {
    /// The polygons, from back to front.
    pub polygons: Vec<LevelPolygon>,
    /// Where guards are pinned.
    pub guards: Vec<Vec2>,
    /// Named places, such as where the player starts.
    pub points: Vec<LevelPoint>,
    /// The user's own data about the whole level.
    pub properties: Properties,
    /// How some of the [`guards`](Self::guards) look, by their index. The others see all round.
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub guard_views: BTreeMap<usize, GuardView>,
    /// Named lines, such as patrols.
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub routes: Vec<LevelRoute>,
    /// Ways that are not over the floor, such as ladders.
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub links: Vec<LevelLink>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(crate) editor: EditorNotes,
}

impl Level {
    /// The smallest rectangle around all that the level holds, if it holds anything.
    pub fn bounds(&self) -> Option<Rect> {
        let corners = self.polygons.iter().flat_map(|p| p.placed_outline().rings);
        let places = self.points.iter().map(|point| point.position);
        let routes = self.routes.iter().flat_map(|route| &route.points);
        let links = self.links.iter().flat_map(|link| [&link.from, &link.to]);
        let marks = self.guards.iter().chain(routes).chain(links).copied();
        Outline::new(corners.flatten().chain(places).chain(marks)).bounds()
    }

    /// How the guard at `index` of [`guards`](Self::guards) looks.
    pub fn guard_view(&self, index: usize) -> GuardView {
        self.guard_views.get(&index).copied().unwrap_or_default()
    }

    /// Pins a guard that looks as `view` says.
    pub fn add_guard(&mut self, position: Vec2, view: GuardView) {
        let index = self.guards.len();
        self.guards.push(position);
        self.guard_views.remove(&index);
        if view != GuardView::default() {
            self.guard_views.insert(index, view);
        }
    }

    /// Removes the guard at `index`, if there is one. The guards after it keep their views.
    pub fn remove_guard(&mut self, index: usize) {
        if index < self.guards.len() {
            self.guards.remove(index);
            self.guard_views.remove(&index);
            let later = self.guard_views.split_off(&index).into_iter();
            self.guard_views
                .extend(later.map(|(index, view)| (index - 1, view)));
        }
    }
}

impl From<Outline> for Level {
    /// A level of one floor.
    fn from(outline: Outline) -> Self {
        Self {
            polygons: vec![LevelPolygon::new(outline)],
            ..Self::default()
        }
    }
}

/// One polygon of a [`Level`]. With `plugin`, also a component of the entity spawned for it.
///
/// ```
/// use bevy_triangulation::files::{LevelPolygon, Role};
/// use bevy_triangulation::{Outline, Vec2};
///
/// let mut rock = LevelPolygon::new(Outline::new([Vec2::ZERO, Vec2::X, Vec2::Y]));
/// rock.role = Role::Obstacle;
/// rock.transform.translation = Vec2::new(10.0, 0.0);
/// assert!(rock.placed_outline().contains(Vec2::new(10.25, 0.25)));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "plugin",
    derive(Component, Reflect),
    reflect(Component, Clone, Default)
)]
#[non_exhaustive]
pub struct LevelPolygon {
    /// Its name, which may be empty or shared.
    pub name: String,
    /// Its shape, before [`transform`](Self::transform).
    pub outline: Outline,
    /// Where it stands in the level.
    pub transform: LevelTransform,
    /// Red, green, blue and alpha, in sRGB.
    pub color: Option<[u8; 4]>,
    /// What it is for.
    pub role: Role,
    /// The user's own word for its kind, such as a class in Tiled.
    pub class: String,
    /// The user's own data.
    pub properties: Properties,
    /// What it stops, if it is an [obstacle](Role::Obstacle).
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub blocks: Blocks,
    /// What the cost of crossing it is multiplied by, if it is an [area](Role::Area). Above zero.
    #[cfg_attr(feature = "plugin", reflect(default = "plain_cost"))]
    pub cost: f32,
    /// How it is to be cut.
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub options: TriangulationOptions,
    /// A textbook algorithm to cut it with, in place of the fast cutter.
    #[cfg_attr(feature = "plugin", reflect(default))]
    pub algorithm: Option<Algorithm>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(crate) tags: Tags,
    /// The editor drops it if it no longer gives the outline.
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(crate) drawing: Option<Drawing>,
}

/// The cost of ground that is in no area.
pub(super) fn plain_cost() -> f32 {
    1.0
}

impl Default for LevelPolygon {
    fn default() -> Self {
        Self::new(Outline::default())
    }
}

impl LevelPolygon {
    /// An unnamed floor at the origin.
    pub fn new(outline: Outline) -> Self {
        Self {
            name: String::new(),
            outline,
            transform: LevelTransform::IDENTITY,
            color: None,
            role: Role::Floor,
            class: String::new(),
            properties: Properties::new(),
            blocks: Blocks::Walking,
            cost: plain_cost(),
            options: TriangulationOptions::default(),
            algorithm: None,
            tags: Tags::default(),
            drawing: None,
        }
    }

    /// The outline in the level's coordinates.
    pub fn placed_outline(&self) -> Outline {
        if self.transform == LevelTransform::IDENTITY {
            return self.outline.clone();
        }
        map_outline(&self.outline, self.transform.affine())
    }

    /// Its [`color`](Self::color), or else one that suits its role.
    pub fn shown_color(&self) -> [u8; 4] {
        self.color.unwrap_or(match self.role {
            Role::Floor => [0x8f, 0xb4, 0xd9, 0xff],
            Role::Obstacle => [0xc2, 0x6d, 0x4f, 0xff],
            Role::Decoration => [0x8c, 0xbf, 0x88, 0xff],
            Role::Area => [0xd9, 0xb8, 0x5c, 0xff],
        })
    }
}

/// Moves each point in double precision, so that it is rounded once.
pub(super) fn map_outline(outline: &Outline, map: DAffine2) -> Outline {
    outline.map_points(|point| map.transform_point2(point.as_dvec2()).as_vec2())
}

/// What a polygon is for. With `plugin`, a component of each polygon that a level spawns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Component, Reflect),
    reflect(Component, Clone, Default, PartialEq)
)]
#[non_exhaustive]
pub enum Role {
    /// Ground to walk on and to guard.
    #[default]
    Floor,
    /// Stops what its [`blocks`](LevelPolygon::blocks) says, on the floors under it.
    Obstacle,
    /// Is only drawn.
    Decoration,
    /// Multiplies the cost of crossing the floors under it by its [`cost`](LevelPolygon::cost).
    Area,
}

/// Scales, then turns, then moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Reflect), reflect(Clone, Default))]
pub struct LevelTransform {
    /// Where the polygon's origin goes.
    pub translation: Vec2,
    /// The turn, counter-clockwise. Quarter turns are exact.
    pub degrees: f32,
    /// The stretch along the polygon's own axes. A negative one mirrors.
    pub scale: Vec2,
}

impl LevelTransform {
    /// Changes nothing.
    pub const IDENTITY: Self = Self {
        translation: Vec2::ZERO,
        degrees: 0.0,
        scale: Vec2::ONE,
    };

    /// Where a point of the polygon is in the level.
    pub fn apply(&self, point: Vec2) -> Vec2 {
        self.affine().transform_point2(point.as_dvec2()).as_vec2()
    }

    pub(crate) fn affine(&self) -> DAffine2 {
        let mut x_axis = crate::angles::direction(f64::from(self.degrees % 360.0).to_radians());
        if self.degrees % 90.0 == 0.0 {
            x_axis = x_axis.round();
        }
        let scale = self.scale.as_dvec2();
        let matrix = DMat2::from_cols(x_axis * scale.x, x_axis.perp() * scale.y);
        DAffine2::from_mat2_translation(matrix, self.translation.as_dvec2())
    }
}

impl Default for LevelTransform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// A named place in a [`Level`]. With `plugin`, also a component of the entity spawned for it.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "plugin",
    derive(Component, Reflect),
    reflect(Component, Clone, Default)
)]
#[non_exhaustive]
#[doc(alias = "spawn point", alias = "marker")]
pub struct LevelPoint {
    /// Its name, which may be empty or shared.
    pub name: String,
    /// Where it is in the level.
    pub position: Vec2,
    /// The user's own word for its kind, such as a class in Tiled.
    pub class: String,
    /// The user's own data.
    pub properties: Properties,
}

impl LevelPoint {
    /// A point without class or properties.
    pub fn new(name: impl Into<String>, position: Vec2) -> Self {
        Self {
            name: name.into(),
            position,
            ..Self::default()
        }
    }
}

/// The user's own data, by name. Sorted, so that a saved file does not change order.
pub type Properties = BTreeMap<String, Property>;

/// One value among [`Properties`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Reflect), reflect(Clone, no_field_bounds))]
#[non_exhaustive]
pub enum Property {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A number with a fraction or an exponent.
    Float(f64),
    /// Text.
    Text(String),
    /// Values in order.
    List(Vec<Property>),
    /// Values by name.
    Map(Properties),
}
