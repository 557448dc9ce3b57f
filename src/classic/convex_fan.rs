//! The fan of a convex polygon: section P4 of the notes.

use super::ClassicError;
use super::geometry::left_or_on;
use super::ring::{Ring, Vertex, is_convex};
use super::steps::{Listener, Run};

pub(super) fn check_convex(ring: &[Vertex]) -> Result<(), ClassicError> {
    let mut corners = (0..ring.len()).map(|i| ring.corner(i));
    match corners.find(|[a, b, c]| !left_or_on(a.at, b.at, c.at)) {
        Some([_, Vertex { id, at }, _]) => Err(ClassicError::NotConvex {
            vertex: id,
            place: at,
        }),
        None => Ok(()),
    }
}

/// Joins the first true corner to every other vertex. Straight vertices on its own two sides would
/// give flat triangles, so each of those sides gets a fan from across the polygon.
pub(super) fn triangulate(mut p: Vec<Vertex>, run: &mut Run<impl Listener>) {
    let is_corner = |p: &[Vertex], i: usize| is_convex(p.corner(i));
    let n = p.len();
    let hub = (0..n).find(|&i| is_corner(&p, i)).unwrap_or(0);
    p.rotate_left(hub);
    let first = (1..n).find(|&i| is_corner(&p, i)).unwrap_or(1);
    let last = (1..n).rfind(|&i| is_corner(&p, i)).unwrap_or(n - 1);

    for i in (2..=first).rev() {
        run.cut([p[i - 1], p[i], p[first + 1]]);
    }
    let mut spoke = p[1];
    for &next in &p[first + 1..last] {
        run.cut([p[0], spoke, next]);
        spoke = next;
    }
    for i in last..n {
        run.cut([spoke, p[i], p[p.after(i)]]);
    }
}
