//! Splits the pieces of long walls that pass close to many corners.
//!
//! Each corner bites such a piece, and each bite must look at all that the earlier ones have left.
//! Along the edge of a detailed map that would take quadratic time.

use bevy_math::DVec2;

use super::convex::bounds;
use super::pieces::Piece;
use crate::box_tree::BoxTree;

/// The most corners that may be close to one piece, unless it is already short.
const MOST_CORNERS: usize = 12;
/// A border of fewer pieces is quick whatever their shape.
const FEWEST_PIECES: usize = 512;
/// A piece no longer than this many times the border's reach is short.
const SHORT: f64 = 4.0;

pub(super) fn split_crowded(pieces: &mut Vec<Piece>, reach: f64) {
    let is_long = |piece: &Piece| piece.base[0].distance(piece.base[1]) > SHORT * reach;
    if pieces.len() < FEWEST_PIECES || !pieces.iter().any(is_long) {
        return;
    }
    let mut corners = Vec::from_iter(pieces.iter().map(|piece| piece.base[0]));
    corners.dedup();
    let tree = BoxTree::new(&Vec::from_iter(corners.chunks(1).map(bounds)));
    let is_crowded = |piece: &Piece| {
        // A corner's own pieces reach as far again.
        let is_close = |corner: DVec2| (0.0..2.0).contains(&piece.depth(corner));
        let mut close = 0;
        let area = bounds(&piece.corners()).inflate(reach as f32);
        tree.for_each_near(area, |corner| {
            close += usize::from(is_close(corners[corner]))
        });
        close > MOST_CORNERS
    };

    // The pieces stay in order, so that neighbours still share their vertices in the mesh.
    let mut waiting = std::mem::take(pieces);
    waiting.reverse();
    while let Some(piece) = waiting.pop() {
        let can_halve = |piece: &Piece| {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|along| piece.ray(along)[0].as_vec2());
            from != middle && middle != to
        };
        if is_long(&piece) && is_crowded(&piece) && can_halve(&piece) {
            let [first, second] = halves(&piece);
            waiting.extend([second, first]);
        } else {
            pieces.push(piece);
        }
    }
}

fn halves(piece: &Piece) -> [Piece; 2] {
    let ([base, rim], u) = (piece.ray(0.5), piece.u[0].midpoint(piece.u[1]));
    let [mut first, mut second] = [*piece; 2];
    (first.base[1], first.rim[1], first.u[1]) = (base, rim, u);
    (second.base[0], second.rim[0], second.u[0]) = (base, rim, u);
    [first, second]
}
