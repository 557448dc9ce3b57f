//! The slides' "Triangulate via ear removal", which keeps each vertex's ear-tip status.

use super::ring::{Ring, Vertex};
use super::steps::{Listener, Run};

pub(super) fn triangulate(mut ring: Vec<Vertex>, run: &mut Run<impl Listener>) {
    let mut is_tip: Vec<bool> = (0..ring.len()).map(|i| is_ear_tip(&ring, i, run)).collect();
    let mut v2 = 0;
    while ring.len() > 3 {
        let mut onwards = (v2..ring.len()).chain(0..v2);
        v2 = (onwards.find(|&i| is_tip[i])).expect("a simple polygon has two ears");
        run.cut(ring.corner(v2));
        ring.remove(v2);
        is_tip.remove(v2);

        // Only the two neighbours' status can change.
        let v3 = v2 % ring.len();
        for neighbor in [ring.before(v3), v3] {
            is_tip[neighbor] = is_ear_tip(&ring, neighbor, run);
        }
    }
    run.cut(ring.corner(1));
}

fn is_ear_tip<L: Listener>(ring: &[Vertex], i: usize, run: &mut Run<L>) -> bool {
    if ring.len() == 3 || !run.test_convex(ring.corner(i)) {
        return false;
    }
    let is_tip = ring.is_diagonal(ring.before(i), ring.after(i));
    if L::LISTENS && !is_tip {
        // The diagonal test is about edges. The edge in the way ends in the triangle.
        run.test_unblocked(ring[i], ring.blocker(i));
    }
    is_tip
}
