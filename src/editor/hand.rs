//! What is in the designer's hand: the tool, its settings, and the gesture under way.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::document::{ShapeId, VertexId};
use crate::files::editing::MarkId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Curve,
    Polygon,
    Circle,
    Line,
    Brush,
    Hole,
    Door,
    Point,
    Link,
    Patrol,
    Guards,
    Path,
    Play,
}

impl Tool {
    /// Whether its clicks are the corners of a sketch.
    pub fn draws(self) -> bool {
        use Tool::*;
        matches!(self, Polygon | Circle | Line | Hole | Door | Link | Patrol)
    }

    /// Whether the designer chooses what it [`Makes`].
    pub fn has_choice(self) -> bool {
        matches!(
            self,
            Self::Polygon | Self::Circle | Self::Line | Self::Brush
        )
    }

    /// Whether its second corner ends the sketch.
    pub fn takes_two_corners(self) -> bool {
        matches!(self, Self::Circle | Self::Door | Self::Link)
    }
}

/// What a drawn region becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Makes {
    #[default]
    Floor,
    Obstacle,
    Area,
    Decoration,
    Hole,
}

/// Widths that are `None` follow the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ToolSettings {
    pub makes: Makes,
    /// Of a regular polygon. `None` is a circle.
    pub sides: Option<u32>,
    pub corridor_width: Option<f32>,
    pub wall_width: Option<f32>,
    pub brush_width: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapping {
    pub to_grid: bool,
    pub to_vertices: bool,
    /// `None` is a power of two that follows the zoom.
    pub spacing: Option<f64>,
}

impl Default for Snapping {
    fn default() -> Self {
        Self {
            to_grid: true,
            to_vertices: true,
            spacing: None,
        }
    }
}

/// What is under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    Vertex(VertexId),
    /// An edge, and its point in the level that is nearest the pointer.
    Edge(VertexId, DVec2),
    Fill(ShapeId),
    /// The inside of a ring that is not filled.
    Hole(ShapeId, usize),
    Handle(Handle),
    /// The stretch of a route or a link that starts at this one of its points.
    Line(MarkId, usize),
    Grip(Grip),
}

impl Hit {
    pub fn shape(self) -> Option<ShapeId> {
        match self {
            Self::Vertex(vertex) | Self::Edge(vertex, _) => Some(vertex.shape),
            Self::Fill(shape) | Self::Hole(shape, _) => Some(shape),
            Self::Handle(_) | Self::Line(..) | Self::Grip(_) => None,
        }
    }
}

/// A single point that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    PathEnd(usize),
    /// One of a mark's points.
    Of(MarkId, usize),
    /// Where the pinned guard of this index looks.
    Aim(usize),
    /// A guard that the planner placed, by its index.
    Suggested(usize),
}

/// A handle on the frame around the selection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    /// A side or a corner, by its direction from the middle.
    Stretch(IVec2),
    Turn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Gesture {
    #[default]
    Idle,
    /// A click so far.
    Pressed {
        at: Vec2,
        hit: Option<Hit>,
    },
    Move(Drag),
    Reshape(Reshape),
    /// With the name of its step.
    MoveHandle(Handle, &'static str),
    Box {
        from: Vec2,
    },
    /// The first corner of a sketch, which a drag makes a span.
    FirstCorner {
        at: Vec2,
    },
    /// From the sketch's one corner to the pointer: a rectangle, a radius or a straight line.
    Span,
    /// The sketch is the brush's track.
    Paint,
    Bend(VertexId),
    Round(VertexId),
}

/// The selection, on its way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    /// The pointer moves on this shape's plane, or else the level's.
    pub shape: Option<ShapeId>,
    pub grip: DVec2,
    /// Where the point that snaps started.
    pub anchor: DVec2,
    pub offset: DVec2,
    /// The axis chosen with a key.
    pub lock: Option<Axis>,
}

/// The selection, being turned or stretched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reshape {
    pub grip: Grip,
    /// The selection's bounds, and the pointer's place in the level, when it began.
    pub bounds: [DVec2; 2],
    pub from: DVec2,
    pub degrees: f64,
    pub stretch: DVec2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn along(motion: DVec2) -> Self {
        if motion.x.abs() >= motion.y.abs() {
            Self::X
        } else {
            Self::Y
        }
    }
}
