//! The stroke of a loop that has a plain mitre at every corner.
//!
//! Most loops are such. Their stroke is one strip of quads, which is several times quicker to write
//! down than for lyon to find.

use bevy::math::{FloatPow, Vec2};
use lyon_tessellation::VertexBuffers;

use crate::border::{BorderJoin, BorderStyle};

/// Adds the stroke of `ring`, whose points are in widths. If a corner needs another join, or its
/// mitre would pass the middle of a wall, adds nothing and returns `false`.
pub(super) fn try_add(
    ring: &[Vec2],
    style: &BorderStyle,
    stroke: &mut VertexBuffers<Vec2, u32>,
) -> bool {
    let (BorderJoin::Miter, [first_point, .., last_point]) = (style.join, ring) else {
        return false;
    };
    let least_cosine = 2.0 / style.miter_limit.min(1e3).squared() - 1.0;
    let first = stroke.vertices.len();
    let (mut into, mut into_length) = (first_point - last_point).normalize_and_length();
    for (&corner, &next) in ring.iter().zip(ring[1..].iter().chain([first_point])) {
        let (out, out_length) = (next - corner).normalize_and_length();
        let cosine = into.dot(out);
        let to_left = (into + out).perp() * (0.5 / (1.0 + cosine));
        let slide = to_left.dot(out).abs();
        let is_plain = cosine >= least_cosine && 2.0 * slide < into_length.min(out_length);
        if !is_plain {
            stroke.vertices.truncate(first);
            return false;
        }
        let sides = [corner - to_left, corner + to_left];
        stroke.vertices.extend(sides.map(|side| side * style.width));
        (into, into_length) = (out, out_length);
    }
    let (first, end) = (first as u32, stroke.vertices.len() as u32);
    for right in (first..end).step_by(2) {
        let next = if right + 2 == end { first } else { right + 2 };
        let quad = [right, next, next + 1, right, next + 1, right + 1];
        stroke.indices.extend(quad);
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::predicates::orient;
    use crate::testing::{ring, square};

    #[test]
    fn plain_mitres_make_a_strip_and_other_corners_add_nothing() {
        let (style, mut stroke) = (BorderStyle::centered(2.0), VertexBuffers::new());
        assert!(try_add(&square(0.0, 0.0, 5.0), &style, &mut stroke));
        let needle = ring(&[[0.0, 0.0], [90.0, 0.0], [90.0, 9.0]]);
        for refused in [needle, square(0.0, 0.0, 0.9)] {
            assert!(!try_add(&refused, &style, &mut stroke));
        }
        let area = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|vertex| stroke.vertices[vertex as usize]);
            orient(a, b, c) / 2.0
        };
        let total: f64 = stroke.indices.as_chunks().0.iter().map(area).sum();
        assert_eq!(stroke.vertices.len(), 8);
        assert!((total - 80.0).abs() < 1e-4, "{total}");
    }
}
