//! Shares out the ground where pieces overlap.
//!
//! First each piece loses its *shadows*: what it would cover behind another wall. Then it loses
//! what a rival covers at a smaller depth. Depth is linear in each piece, so both are convex bites.

use std::ops::Range;

use bevy_math::{DVec2, Rect};

use super::convex::{HalfPlane, Polygons, Remains, bounds};
use super::pieces::Piece;
use crate::box_tree::BoxTree;

#[derive(Default)]
pub(super) struct Overlaps {
    boxes: Vec<Rect>,
    tree: BoxTree,
    /// What shadows leave of the pieces that overlap another.
    lit: Polygons,
    /// Each piece's place in `lit`, or `None` if it overlaps no other.
    lit_parts: Vec<Option<Range<usize>>>,
    /// Pieces near the one in hand, after the square of their distance.
    rivals: Vec<(f32, u32)>,
    remains: Remains,
    bite: Vec<HalfPlane>,
}

impl Overlaps {
    /// Gives `keep` each piece that stays whole, with `None`, and each convex part of the others.
    pub fn resolve(
        &mut self,
        pieces: &[Piece],
        slack: f64,
        mut keep: impl FnMut(&Piece, Option<&[DVec2]>),
    ) {
        self.boxes.clear();
        self.boxes
            .extend(pieces.iter().map(|piece| bounds(&piece.corners())));
        self.tree.rebuild(&self.boxes);
        self.lit.truncate(0);
        self.lit_parts.clear();
        for index in 0..pieces.len() {
            let parts = self.cast_shadows(pieces, index, slack);
            self.lit_parts.push(parts);
        }
        for (index, piece) in pieces.iter().enumerate() {
            let Some(parts) = self.lit_parts[index].clone() else {
                keep(piece, None);
                continue;
            };
            self.remains.parts.truncate(0);
            parts.for_each(|part| self.remains.parts.push(self.lit.get(part)));
            self.yield_to_rivals(pieces, index, slack);
            self.remains
                .parts
                .iter()
                .for_each(|part| keep(piece, Some(part)));
        }
    }

    /// Lists the pieces whose boxes reach into `area`, but for neighbours that only share a side.
    fn find_rivals(&mut self, pieces: &[Piece], index: usize, area: Rect) {
        let piece = &pieces[index];
        let leads_to = |a: &Piece, b: &Piece| a.base[1] == b.base[0] && a.rim[1] == b.rim[0];
        self.rivals.clear();
        self.tree.for_each_near(area, |rival| {
            let other = &pieces[rival];
            if rival != index && !leads_to(piece, other) && !leads_to(other, piece) {
                let apart = piece.base[0] + piece.base[1] - other.base[0] - other.base[1];
                self.rivals
                    .push((apart.length_squared() as f32, rival as u32));
            }
        });
    }

    /// Near rivals take the most, which leaves less to test the far ones against.
    fn sort_rivals(&mut self) {
        let key =
            |&(apart, rival): &(f32, u32)| u64::from(apart.to_bits()) << 32 | u64::from(rival);
        self.rivals.sort_unstable_by_key(key);
    }

    fn cast_shadows(&mut self, pieces: &[Piece], index: usize, slack: f64) -> Option<Range<usize>> {
        self.find_rivals(pieces, index, self.boxes[index]);
        let piece = &pieces[index];
        let overlaps = |&(_, rival): &(f32, u32)| {
            let other = &pieces[rival as usize];
            !is_clear_of(piece, other, slack) && !is_clear_of(other, piece, slack)
        };
        if !self.rivals.iter().any(overlaps) {
            return None;
        }

        let corners = piece.corners();
        self.bite.clear();
        self.bite.extend(HalfPlane::around(&corners, slack));
        self.rivals.retain(|&(_, rival)| {
            let wall = pieces[rival as usize].base;
            wall[0] != wall[1] && !self.bite.iter().any(|side| side.misses(&wall, slack))
        });
        self.sort_rivals();
        self.remains.parts.truncate(0);
        self.remains.parts.push(&corners);
        for &(_, rival) in &self.rivals {
            if let Some(shadow) = shadow(piece, &self.bite, pieces[rival as usize].base, slack) {
                self.remains.remove(&shadow, slack);
            }
        }
        let first = self.lit.len();
        self.remains
            .parts
            .iter()
            .for_each(|part| self.lit.push(part));
        Some(first..self.lit.len())
    }

    fn yield_to_rivals(&mut self, pieces: &[Piece], index: usize, slack: f64) {
        let mut area = bounds(&self.remains.parts.corners);
        self.find_rivals(pieces, index, area);
        self.sort_rivals();
        for &(_, rival) in &self.rivals {
            let rival = rival as usize;
            let Rect { min, max } = self.boxes[rival];
            if min.cmpgt(area.max).any() || max.cmplt(area.min).any() {
                continue;
            }
            let Some(parts) = self.lit_parts[rival].clone() else {
                continue;
            };
            let shallower = where_shallower(pieces, rival, index, slack);
            if shallower.misses(&self.remains.parts.corners, slack) {
                continue;
            }
            for part in parts {
                self.bite.clear();
                self.bite.push(shallower);
                self.bite
                    .extend(HalfPlane::around(self.lit.get(part), slack));
                // With fewer than three sides the part is a speck, and the bite would have no end.
                if self.bite.len() > 3 && self.remains.remove(&self.bite, slack) {
                    area = bounds(&self.remains.parts.corners);
                }
            }
        }
    }
}

/// Whether a side of `piece` has all of `other` beyond it.
#[inline]
fn is_clear_of(piece: &Piece, other: &Piece, slack: f64) -> bool {
    let (corners, others) = (piece.corners(), other.corners());
    [1, 3, 0, 2].into_iter().any(|side| {
        let (from, span) = (corners[side], corners[(side + 1) % 4] - corners[side]);
        let margin = slack * span.abs().max_element();
        others
            .iter()
            .all(|&point| span.perp_dot(point - from) < margin)
    })
}

/// The part of a piece with these `sides` that `wall` hides from the piece's base.
fn shadow(
    piece: &Piece,
    sides: &[HalfPlane],
    wall: [DVec2; 2],
    slack: f64,
) -> Option<[HalfPlane; 3]> {
    let (mut enters, mut leaves) = (0f64, 1f64);
    for side in sides {
        let [from, to] = wall.map(|end| side.depth(end));
        if from < -slack {
            enters = enters.max(from / (from - to));
        } else if to < -slack {
            leaves = leaves.min(from / (from - to));
        }
    }
    let [right, left] = [enters, leaves].map(|at| piece.along(wall[0].lerp(wall[1], at)));
    // A wall that turns its back on the piece is itself behind one that faces it.
    if enters >= leaves || right <= left {
        return None;
    }
    let ([right_base, right_rim], [left_base, left_rim]) = (piece.ray(right), piece.ray(left));
    Some([
        HalfPlane::left_of(wall[1], wall[0], 0.0)?,
        HalfPlane::left_of(right_base, right_rim, 0.0)?,
        HalfPlane::left_of(left_rim, left_base, 0.0)?,
    ])
}

/// Where the `rival` piece is less deep than piece `own`. Asked the other way round, it gives
/// exactly the other side, so that no point goes to both or to neither.
fn where_shallower(pieces: &[Piece], rival: usize, own: usize, slack: f64) -> HalfPlane {
    let (first, second) = (&pieces[rival.min(own)], &pieces[rival.max(own)]);
    let sign = if rival < own { 1.0 } else { -1.0 };
    let (origin, slope) = (first.base[0], second.gradient - first.gradient);
    let (lead, steepness) = (second.depth(origin), first.gradient.length());
    let length = slope.length();
    let (inwards, offset) = if length > 1e-9 * steepness {
        (slope / length, lead / length)
    } else {
        // Of two pieces on one line, the first wins everywhere.
        (DVec2::ZERO, f64::MAX.copysign(lead + slack * steepness))
    };
    HalfPlane {
        origin,
        inwards: inwards * sign,
        offset: offset * sign,
    }
}
