//! Shortens the pieces of a border that is far wider than its walls are long.
//!
//! Each such piece overlaps hundreds of others, but keeps only the ground that is nearest to its own
//! wall. Beyond the depth at which some corner is nearer, it can be dropped before any clipping.

use bevy_math::{DVec2, Rect};

use super::convex::bounds;
use super::pieces::Piece;
use crate::box_tree::BoxTree;

/// No corner may be bevelled: what is dropped here must be covered by the nearest wall or join.
pub(super) fn shorten(pieces: &mut [Piece]) {
    let mut corners = Vec::from_iter(pieces.iter().map(|piece| piece.base[0]));
    corners.dedup();
    let tree = BoxTree::new(&Vec::from_iter(corners.chunks(1).map(bounds)));
    for piece in pieces {
        let height = piece.depth(piece.rim[0]) / piece.gradient.length();
        let rim_at = |share: f64| [0, 1].map(|side| piece.base[side].lerp(piece.rim[side], share));
        let mut kept = 1f64;
        // Near corners are tried first, as they are few and usually settle it.
        for share in [1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0, 1.0] {
            let area: Rect = bounds(&rim_at(share)).inflate((share * height) as f32);
            tree.for_each_near(area, |corner| {
                let lost_from = |side| nearer_from(piece, side, height, corners[corner]);
                kept = kept.min(lost_from(0).max(lost_from(1)));
            });
            if kept <= share {
                break;
            }
        }
        if kept < 1.0 {
            piece.rim = rim_at(kept);
        }
    }
}

/// The share of a side after which `corner` is nearer than the piece's base, all the way to the
/// rim; or 1. The points nearer to a corner than to a line make a convex set, so what holds on both
/// sides holds between them.
#[inline]
fn nearer_from(piece: &Piece, side: usize, height: f64, corner: DVec2) -> f64 {
    let (ray, to_corner) = (
        piece.rim[side] - piece.base[side],
        corner - piece.base[side],
    );
    // The squared distance to the corner less that to the line is a t² - 2 b t + c.
    let a = (ray.length_squared() - height * height).max(0.0);
    let (b, c) = (ray.dot(to_corner), to_corner.length_squared());
    if a - 2.0 * b + c < 0.0 {
        c / (b + (b * b - a * c).sqrt())
    } else {
        1.0
    }
}
