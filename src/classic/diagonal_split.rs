//! Meisters' diagonal in linear time, and splitting along it: sections P2 and P3 of the notes.

use super::geometry::further_left;
use super::ring::{Ring, Vertex, blocks};
use super::steps::{Listener, Run};

pub(super) fn triangulate(ring: Vec<Vertex>, run: &mut Run<impl Listener>) {
    // The notes recurse, as deep as the polygon is large.
    let mut pieces = vec![ring];
    while let Some(piece) = pieces.pop() {
        if piece.len() == 3 {
            run.cut(piece.corner(1));
            continue;
        }
        let [a, b] = find_diagonal(&piece, run);
        let (i, j) = (a.min(b), a.max(b));
        let mut halves = [piece[i..=j].to_vec(), [&piece[j..], &piece[..=i]].concat()];
        // The smaller half is next, so that an ear is cut as soon as it is found.
        halves.sort_by_key(|half| std::cmp::Reverse(half.len()));
        pieces.extend(halves);
    }
}

/// `FindDiagonal`, for more than three vertices.
pub(super) fn find_diagonal(ring: &[Vertex], run: &mut Run<impl Listener>) -> [usize; 2] {
    let q = ring.leftmost();
    let (p, r) = (ring.before(q), ring.after(q));
    let corner = ring.corner(q);
    run.test_convex(corner);

    // Of the vertices in the triangle, s is the furthest from pr. The notes print `i ≤ p` for
    // `i ≠ p`.
    let further = |i: usize, s: usize| further_left(ring[r].at, ring[p].at, ring[i].at, ring[s].at);
    let s = (0..ring.len())
        .filter(|&i| blocks(corner, ring[i]))
        .reduce(|s, i| if further(i, s) { i } else { s });
    run.test_unblocked(ring[q], s.map(|s| ring[s]));

    let [a, b] = s.map_or([p, r], |s| [q, s]);
    run.found_diagonal(ring[a], ring[b]);
    [a, b]
}
