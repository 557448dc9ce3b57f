//! Finds the boundary of the region that crossing rings fill.
//!
//! An exact sweep over the `f32` input cuts the edges at their crossings, and keeps the *pieces*
//! that have the region on one side only. Nothing is rounded until the boundary is known, so edges
//! that nearly coincide cost only their true crossings, and input points never move.
//!
//! [`Overlay::trace`] then puts each crossing at its nearest `f32` point. In the rare case that
//! this makes edges cross, [`Overlay::bent_rings`] bends them round the points in their way.

mod bend;
mod crossing;
mod edges;
mod expansion;
mod slab;
mod sweep;
mod trace;
mod winding;
mod work;

pub(crate) use trace::Boundary;
pub(crate) use winding::{Operation, Ring, Rule};

use bevy_math::{Rect, Vec2};

use crate::error::TriangulationError;
use edges::Edges;
use slab::Slab;
use sweep::Sweep;

/// In place of the index of an edge or a piece.
const NONE: u32 = u32::MAX;

/// Part of an edge that borders the region, directed to have the region on its left.
#[derive(Clone, Copy, Debug)]
struct Piece {
    /// An input point, or the `f32` point nearest to a crossing, as the slab turns it.
    start: Vec2,
    edge: u32,
    /// The edge that crosses `edge` at the start, or [`NONE`] at an input point.
    crossed: u32,
    /// The piece that follows, or [`NONE`] if this one leaves the slab.
    next: u32,
    is_rightward: bool,
}

/// The sweep's buffers, and the pieces that its last run found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlay {
    edges: Edges,
    sweep: Sweep,
}

impl Overlay {
    /// Finds the boundary of what `rings` fill. Their points must be finite. Given an area, looks
    /// only at the edges that reach into a slab through it.
    pub(crate) fn run(
        &mut self,
        rings: &[Ring],
        rule: Rule,
        area: Option<Rect>,
    ) -> Result<(), TriangulationError> {
        let slab = area.map_or(Slab::EVERYWHERE, |area| Slab::emptier(area, rings));
        self.edges.load(rings, slab);
        self.sweep.run(&self.edges, rule)
    }

    /// Whether the region has no area.
    pub(crate) fn is_empty(&self) -> bool {
        self.sweep.pieces.is_empty()
    }
}
