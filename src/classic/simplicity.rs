//! The check that a ring is simple, which every text assumes.

use std::cmp::Ordering;

use bevy_math::Vec2;

use super::ClassicError;
use super::geometry::{between, count_operation, intersect};
use super::ring::{Ring, Vertex};
use crate::predicates::{crossing_point, precedes};

/// Sweeps from left to right, and tests each edge against those that the sweep line is on.
///
/// With k reflex vertices there are O(k) monotone chains, and the line is on at most two edges of
/// each. So the check costs O(kn), and O(n) on a monotone polygon: never more than the algorithm.
pub(super) fn check_simple(ring: &[Vertex]) -> Result<(), ClassicError> {
    let ends = |edge: usize| {
        let (a, b) = (ring[edge].at, ring[ring.after(edge)].at);
        if precedes(a, b) { [a, b] } else { [b, a] }
    };
    let mut edges: Vec<usize> = (0..ring.len()).collect();
    // The stable sort merges the chains, which are already in order.
    edges.sort_by(|&e, &f| {
        count_operation();
        let [a, b] = [e, f].map(|edge| ends(edge)[0].to_array());
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    });

    let mut open: Vec<usize> = Vec::new();
    for edge in edges {
        open.retain(|&other| !precedes(ends(other)[1], ends(edge)[0]));
        for &other in &open {
            if let Some(place) = meeting(ring, edge, other) {
                let mut edges = [edge, other].map(|edge| start_as_given(ring, edge));
                edges.sort_unstable();
                return Err(ClassicError::NotSimple { edges, place });
            }
        }
        open.push(edge);
    }
    Ok(())
}

/// A point that two edges share, other than the vertex between consecutive ones.
fn meeting(ring: &[Vertex], e: usize, f: usize) -> Option<Vec2> {
    let [a, b, c, d] = [e, ring.after(e), f, ring.after(f)].map(|i| ring[i].at);
    if !intersect(a, b, c, d) {
        return None;
    }
    let joint = match () {
        () if ring.after(e) == f => Some(b),
        () if ring.after(f) == e => Some(a),
        () => None,
    };
    let touch = [(a, b, c), (a, b, d), (c, d, a), (c, d, b)]
        .into_iter()
        .find(|&(from, to, end)| Some(end) != joint && between(from, to, end));
    match touch {
        Some((.., end)) => Some(end),
        None => joint
            .is_none()
            .then(|| crossing_point(a, b, c, d).as_vec2()),
    }
}

/// The vertex where an edge starts in the caller's winding.
fn start_as_given(ring: &[Vertex], edge: usize) -> usize {
    let was_reversed = ring[1].id > ring[2].id;
    ring[if was_reversed { ring.after(edge) } else { edge }].id
}
