//! Joins shapes that lie side by side, exactly and without looking for crossings.
//!
//! Where two shapes share a side, their edges run along one line in opposite directions. So adding
//! up the directions along each line leaves only the outer boundary, as the longest edges possible.

use std::collections::HashMap;

use bevy_math::{I64Vec2, IVec2, Vec2};

use super::{FillRule, Outline};

type Edge = [IVec2; 2];

/// The most edges that are compared at one point. Only overlapping shapes have more, and how their
/// edges are paired does not change what they fill.
const MOST_CHOICES: usize = 32;

/// Slopes of up to this many cells are searched for crossings. Any others are left to repair.
const STEEPEST: i32 = 4;

/// Directed edges with the filled side on their left. Together they must form closed rings.
#[derive(Default)]
pub(crate) struct Boundary {
    /// On each line, the points at which the sum of the edges' directions changes, and by how much.
    lines: HashMap<Line, Vec<(IVec2, i32)>>,
    /// Where each slanted edge started, even if it has since been joined to another.
    slanted_starts: Vec<IVec2>,
}

#[derive(PartialEq, Eq, Hash)]
struct Line {
    /// In lowest terms, and pointing the way that [`order`] grows.
    direction: IVec2,
    offset: i64,
}

impl Line {
    fn of([from, to]: Edge) -> Self {
        let step = to - from;
        let sign = if order(from) < order(to) { 1 } else { -1 };
        let divisor = greatest_common_divisor(step.x.abs(), step.y.abs());
        Self::through(from, step / divisor * sign)
    }

    fn through(point: IVec2, direction: IVec2) -> Self {
        let offset = direction.as_i64vec2().perp_dot(point.as_i64vec2());
        Self { direction, offset }
    }
}

impl Boundary {
    /// Coordinates must be under 2³⁰ in size.
    pub fn add(&mut self, from: IVec2, to: IVec2) {
        if from == to {
            return;
        }
        if from.x != to.x && from.y != to.y {
            self.slanted_starts.push(from);
        }
        let changes = self.lines.entry(Line::of([from, to])).or_default();
        // An edge that carries on from the last one needs no room of its own.
        for (point, change) in [(from, 1), (to, -1)] {
            if changes.last() == Some(&(point, -change)) {
                changes.pop();
            } else {
                changes.push((point, change));
            }
        }
    }

    /// Drops what cancels out, and tells about how many edges are left.
    pub fn compact(&mut self) -> usize {
        self.lines.retain(|_, changes| {
            changes.sort_by_key(|&(point, _)| order(point));
            changes.dedup_by(|next, kept| {
                let is_same = next.0 == kept.0;
                kept.1 += if is_same { next.1 } else { 0 };
                is_same
            });
            changes.retain(|&(_, change)| change != 0);
            !changes.is_empty()
        });
        self.lines.values().map(Vec::len).sum::<usize>() / 2
    }

    /// Where several tips meet, two straight edges may both pass through that point, and so cross.
    /// This ends them there. It takes edges in three directions, so a slanted one started there.
    fn break_crossings(&mut self) {
        let mut directions = Vec::from_iter(self.lines.keys().map(|line| line.direction));
        directions.sort_unstable_by_key(|&direction| order(direction));
        directions.dedup();
        if directions.len() < 3 {
            return;
        }
        directions.retain(|direction| direction.abs().max_element() <= STEEPEST);
        let mut points = std::mem::take(&mut self.slanted_starts);
        points.sort_unstable_by_key(|&point| order(point));
        points.dedup();

        // The sum of each line's directions, up to the last point that was asked about.
        let mut sums: HashMap<Line, (usize, i32)> = HashMap::new();
        let (mut breaks, mut passing) = (Vec::new(), Vec::new());
        for point in points {
            passing.clear();
            for &direction in &directions {
                let Some(changes) = self.lines.get(&Line::through(point, direction)) else {
                    continue;
                };
                let (index, sum) = sums.entry(Line::through(point, direction)).or_default();
                while *index < changes.len() && order(changes[*index].0) < order(point) {
                    *sum += changes[*index].1;
                    *index += 1;
                }
                if *sum != 0 && changes[*index].0 != point {
                    passing.push(direction);
                }
            }
            if passing.len() > 1 {
                breaks.extend(passing.iter().map(|&direction| (point, direction)));
            }
        }
        for &(point, direction) in &breaks {
            let changes = self.lines.entry(Line::through(point, direction));
            changes.or_default().push((point, 0));
        }
        if !breaks.is_empty() {
            for changes in self.lines.values_mut() {
                changes.sort_by_key(|&(point, _)| order(point));
            }
        }
    }

    /// What is left, sorted by the edges' starts.
    pub fn into_edges(mut self) -> Vec<Edge> {
        let mut edges = Vec::with_capacity(self.compact());
        self.break_crossings();
        for changes in self.lines.into_values() {
            let mut sum = 0;
            for pair in changes.windows(2) {
                sum += pair[0].1;
                let (a, b) = (pair[0].0, pair[1].0);
                let edge = if sum > 0 { [a, b] } else { [b, a] };
                edges.extend(std::iter::repeat_n(edge, sum.unsigned_abs() as usize));
            }
        }
        edges.sort_unstable_by_key(|&[from, to]| (order(from), order(to)));
        edges
    }

    /// The rings, with each point put where `place` says.
    pub fn into_outline(self, place: impl Fn(IVec2) -> Vec2) -> Outline {
        let edges = self.into_edges();
        let mut next = successors(&edges);
        let mut rings = Vec::new();
        for first in 0..edges.len() {
            let (mut ring, mut edge) = (Vec::new(), first);
            while let Some(following) = next[edge].take() {
                ring.push(place(edges[edge][0]));
                edge = following as usize;
            }
            rings.extend((!ring.is_empty()).then_some(ring));
        }
        let fill_rule = match rings.len() {
            0 | 1 => FillRule::default(),
            _ => FillRule::NonZero,
        };
        Outline { rings, fill_rule }
    }
}

/// The edge that follows each of `edges`, which are sorted by their starts.
fn successors(edges: &[Edge]) -> Vec<Option<u32>> {
    let mut by_end: Vec<(u64, u32)> = edges.iter().map(|e| order(e[1])).zip(0..).collect();
    by_end.sort_unstable();
    let mut next = vec![None; edges.len()];
    // As many edges leave a point as reach it, so both orders list a point at the same indices.
    let (mut start, mut leaving) = (0, Vec::new());
    for arriving in by_end.chunk_by(|a, b| a.0 == b.0) {
        let heading = |edge: usize| -> I64Vec2 { (edges[edge][1] - edges[edge][0]).into() };
        leaving.extend(start..start + arriving.len());
        for &(_, edge) in arriving {
            // Where corners meet, the sharpest turn to the left keeps rings from crossing.
            let back = -heading(edge as usize);
            let by_turn = |&a: &usize, &b: &usize| {
                let (a, b) = (heading(leaving[a]), heading(leaving[b]));
                let is_right = |way: I64Vec2| match back.perp_dot(way) {
                    0 => back.dot(way) > 0,
                    side => side > 0,
                };
                is_right(a).cmp(&is_right(b)).then(a.perp_dot(b).cmp(&0))
            };
            let best = (0..leaving.len().min(MOST_CHOICES)).min_by(by_turn);
            next[edge as usize] = best.map(|best| leaving.swap_remove(best) as u32);
        }
        start += arriving.len();
    }
    next
}

/// Sorts points by y and then by x.
fn order(point: IVec2) -> u64 {
    let unsigned = |value: i32| u64::from(value.abs_diff(i32::MIN));
    unsigned(point.y) << 32 | unsigned(point.x)
}

fn greatest_common_divisor(mut a: i32, mut b: i32) -> i32 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
