//! Monotone mountains and monotone polygons: section P4 of the notes.
//!
//! Monotone means along x. Vertical edges are allowed, so a histogram is a mountain.

use std::collections::VecDeque;

use super::ClassicError;
use super::geometry::between;
use super::ring::{Ring, Vertex};
use super::steps::{Listener, Run};
use crate::predicates::precedes;

/// The places of the leftmost and rightmost vertices, if x runs one way on each chain between them.
pub(super) fn check_monotone(ring: &[Vertex]) -> Result<[usize; 2], ClassicError> {
    let leftmost = ring.leftmost();
    let further = |best: usize, i: usize| {
        if precedes(ring[best].at, ring[i].at) {
            i
        } else {
            best
        }
    };
    let rightmost = (1..ring.len()).fold(0, further);

    let mut on_bottom = true;
    for i in (leftmost..ring.len()).chain(0..leftmost) {
        on_bottom &= i != rightmost;
        let (Vertex { id, at }, next) = (ring[i], ring[ring.after(i)].at);
        if next.x != at.x && (next.x > at.x) != on_bottom {
            return Err(ClassicError::NotMonotone {
                vertex: id,
                place: at,
            });
        }
    }
    Ok([leftmost, rightmost])
}

/// The place where a mountain's base starts: the edge that spans its whole width.
pub(super) fn check_mountain(ring: &[Vertex]) -> Result<usize, ClassicError> {
    let [min, max] = check_monotone(ring)?.map(|i| ring[i].at.x);
    let spans = |i: usize| {
        let (a, b) = (ring[i].at.x, ring[ring.after(i)].at.x);
        (a.min(b), a.max(b)) == (min, max)
    };
    (0..ring.len())
        .find(|&i| spans(i))
        .ok_or(ClassicError::NotMountain)
}

/// The three-penny scan. Off the base, every convex vertex is the tip of an ear.
pub(super) fn triangulate_mountain(ring: &[Vertex], base: usize, run: &mut Run<impl Listener>) {
    let mut chain: Vec<Vertex> = Vec::new();
    for &next in ring[base + 1..].iter().chain(&ring[..=base]) {
        while let [.., before, tip] = chain[..]
            && run.test_convex([before, tip, next])
        {
            run.cut([before, tip, next]);
            chain.pop();
        }
        chain.push(next);
    }
}

/// Tom walks the top wall and Bob the bottom one, with a rubber band between them. When one steps
/// to a new vertex, the band's end follows, and the band slips off each corner that is now convex.
pub(super) fn triangulate_monotone(
    ring: &[Vertex],
    [leftmost, rightmost]: [usize; 2],
    run: &mut Run<impl Listener>,
) {
    // Counter-clockwise: Tom holds the front, and Bob the back.
    let mut band = VecDeque::from([ring[leftmost]]);
    let (mut tom, mut bob) = (leftmost, leftmost);
    while tom != rightmost {
        let (top, bottom) = (ring.before(tom), ring.after(bob));
        if bottom != rightmost && ring[bottom].at.x <= ring[top].at.x {
            bob = bottom;
            while let Some(ear) = back_corner(&band, ring[bob])
                && run.test_convex(ear)
            {
                run.cut(ear);
                band.pop_back();
            }
            band.push_back(ring[bob]);
        } else {
            tom = top;
            // Where the top wall drops straight towards Bob, its foot is on the diagonal.
            let ahead = ring[ring.before(tom)];
            let blocker = |[a, _, c]: [Vertex; 3]| {
                (tom != rightmost && between(a.at, c.at, ahead.at)).then_some(ahead)
            };
            while let Some(ear) = front_corner(&band, ring[tom])
                && run.test_convex(ear)
                && run.test_unblocked(ear[1], blocker(ear))
            {
                run.cut(ear);
                band.pop_front();
            }
            band.push_front(ring[tom]);
        }
    }
}

fn back_corner(band: &VecDeque<Vertex>, next: Vertex) -> Option<[Vertex; 3]> {
    let before = band.len().checked_sub(2)?;
    Some([band[before], band[before + 1], next])
}

fn front_corner(band: &VecDeque<Vertex>, previous: Vertex) -> Option<[Vertex; 3]> {
    Some([previous, *band.front()?, *band.get(1)?])
}
