//! Which fragments are walls: those with ground on one side only.
//!
//! Ground is what the edges wind round at least once. A ray finds the winding number beside one
//! fragment of each connected group, and from there it is carried round the nodes.

use bevy_math::{IVec2, Rect, Vec2, Vec2Swizzles};

use super::grid::{Edge, side, touches};
use super::snap::Network;

const UNSEEN: u32 = u32::MAX;

pub(super) type Visitor<'a> = dyn FnMut([IVec2; 2]) + 'a;

/// The part of a level that is being redone.
pub(super) struct Window<'a> {
    /// In steps of the grid. Every edge that comes near it is in the network.
    pub area: Rect,
    /// Visits the edges that are not in the network, if their boxes overlap the one given.
    pub other_edges: &'a dyn Fn(Rect, &mut Visitor),
}

/// The walls that touch the window, or all of them, with the ground on their left.
pub(super) fn walls(network: &Network, window: Option<&Window>) -> Vec<Edge> {
    let area = window.map(|window| window.area);
    let fragments = &network.fragments;
    let is_wanted =
        |&index: &usize| area.is_none_or(|area| touches(network.segment(&fragments[index]), area));
    let wanted: Vec<usize> = (0..fragments.len()).filter(is_wanted).collect();
    let stars = Stars::new(network, &wanted, area);

    // Each fragment's group, and the winding on its left less that on the left of the group's first.
    let mut found = vec![(UNSEEN, 0); fragments.len()];
    let mut is_turned = vec![false; network.nodes.len()];
    let (mut rays, mut pending) = (Vec::new(), Vec::new());
    for &first in &wanted {
        if found[first].0 != UNSEEN {
            continue;
        }
        let group = rays.len() as u32;
        rays.push(Ray::new(network, first, area));
        found[first] = (group, 0);
        pending.extend(fragments[first].ends);
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut is_turned[node as usize], true) {
                continue;
            }
            let star = stars.at(node);
            let is_known = |&spoke: &u32| found[spoke as usize / 2].0 != UNSEEN;
            let Some(known) = star.iter().position(is_known) else {
                continue;
            };
            let (index, is_reversed) = (star[known] as usize / 2, star[known] % 2 == 1);
            let mut winding = found[index].1 - i32::from(is_reversed) * fragments[index].weight;
            for &spoke in star[known + 1..].iter().chain(&star[..known]) {
                let (index, is_reversed) = (spoke as usize / 2, spoke % 2 == 1);
                let weight = fragments[index].weight;
                let before = winding;
                winding += if is_reversed { -weight } else { weight };
                found[index] = (group, if is_reversed { before } else { winding });
                pending.push(fragments[index].ends[usize::from(!is_reversed)]);
            }
        }
    }
    cast(&mut rays, network, window);

    let walls = wanted.into_iter().filter_map(|index| {
        let (fragment, (group, relative)) = (fragments[index], found[index]);
        let left = rays[group as usize].winding + relative;
        let [from, to] = fragment.ends.map(|node| network.nodes[node as usize]);
        match (left > 0, left - fragment.weight > 0) {
            (true, false) => Some([from, to]),
            (false, true) => Some([to, from]),
            _ => None,
        }
    });
    walls.collect()
}

/// For each node in the window, the *spokes* that leave it, counter-clockwise. Spoke `2f` is
/// fragment `f`, and spoke `2f + 1` its reverse.
struct Stars {
    starts: Vec<u32>,
    spokes: Vec<u32>,
}

impl Stars {
    fn new(network: &Network, fragments: &[usize], area: Option<Rect>) -> Self {
        let node = |spoke: usize| network.fragments[spoke / 2].ends[spoke % 2] as usize;
        let pixel = |spoke: usize| network.nodes[node(spoke)].pixel;
        let all = fragments
            .iter()
            .flat_map(|index| [2 * index, 2 * index + 1]);
        let all = all.filter(|&spoke| area.is_none_or(|area| touches([pixel(spoke); 2], area)));
        let mut starts = vec![0; network.nodes.len() + 1];
        all.clone().for_each(|spoke| starts[node(spoke)] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut spokes = vec![0; total as usize];
        for spoke in all {
            starts[node(spoke)] -= 1;
            spokes[starts[node(spoke)] as usize] = spoke as u32;
        }
        for &[start, end] in starts.array_windows().filter(|[a, b]| b - a > 2) {
            let heading = |spoke: u32| pixel(spoke as usize ^ 1) - pixel(spoke as usize);
            let is_down = |heading: IVec2| (heading.y, heading.x) < (0, 0);
            spokes[start as usize..end as usize].sort_unstable_by(|&a, &b| {
                let (a, b) = (heading(a), heading(b));
                (is_down(a).cmp(&is_down(b))).then(0.cmp(&side(IVec2::ZERO, a, b)))
            });
        }
        Self { starts, spokes }
    }

    fn at(&self, node: u32) -> &[u32] {
        &self.spokes[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

/// Runs down from a fragment, half a step right of a column of the grid, where it meets no node.
/// For a steep fragment, x and y change places.
struct Ray {
    is_steep: bool,
    column: i32,
    start: Height,
    /// On the fragment's left, once all that the ray crosses has been counted.
    winding: i32,
}

/// A y value, as a numerator and a positive denominator.
type Height = (i64, i64);

fn height([from, to]: [IVec2; 2], column: i32) -> Height {
    let (from, span) = (from.as_i64vec2(), (to - from).as_i64vec2());
    let numerator = 2 * from.y * span.x + span.y * (2 * (i64::from(column) - from.x) + 1);
    (numerator * span.x.signum(), 2 * span.x.abs())
}

/// Mirroring about the diagonal also reverses the segment, so that its left stays its left.
fn transposed_if(is_steep: bool, [from, to]: [IVec2; 2]) -> [IVec2; 2] {
    if is_steep {
        [to.yx(), from.yx()]
    } else {
        [from, to]
    }
}

impl Ray {
    /// Starts at the window, as only there is it known how every edge was bent.
    fn new(network: &Network, fragment: usize, area: Option<Rect>) -> Self {
        let fragment = network.fragments[fragment];
        let segment @ [from, to] = network.segment(&fragment);
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let (start, span) = (from.as_dvec2(), (to - from).as_dvec2());
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in (0..2).filter(|&axis| span[axis] != 0.0) {
            if let Some(Rect { min, max }) = area {
                let [a, b] =
                    [min, max].map(|side| (f64::from(side[axis]) - start[axis]) / span[axis]);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            }
        }
        let inside = (start + span * enters.midpoint(leaves))[usize::from(is_steep)];
        let segment @ [from, to] = transposed_if(is_steep, segment);
        let column = (inside.floor() as i32).clamp(from.x.min(to.x), from.x.max(to.x) - 1);
        Self {
            is_steep,
            column,
            start: height(segment, column),
            winding: if from.x < to.x { fragment.weight } else { 0 },
        }
    }

    /// Counts a segment, already transposed, if the ray crosses it.
    fn count(&mut self, segment @ [from, to]: [IVec2; 2], weight: i32) {
        if (from.x <= self.column) != (to.x <= self.column) {
            let ((a, b), (c, d)) = (height(segment, self.column), self.start);
            if i128::from(a) * i128::from(d) < i128::from(c) * i128::from(b) {
                self.winding += weight * (to.x - from.x).signum();
            }
        }
    }

    fn bounds(&self) -> Rect {
        let top = (self.start.0.div_euclid(self.start.1) + 1) as f32;
        let min = Vec2::new(self.column as f32, f32::MIN);
        let max = Vec2::new((self.column + 1) as f32, top);
        match self.is_steep {
            true => Rect::from_corners(min.yx(), max.yx()),
            false => Rect { min, max },
        }
    }
}

fn cast(rays: &mut [Ray], network: &Network, window: Option<&Window>) {
    for is_steep in [false, true] {
        let mut sorted: Vec<&mut Ray> = rays
            .iter_mut()
            .filter(|ray| ray.is_steep == is_steep)
            .collect();
        sorted.sort_unstable_by_key(|ray| ray.column);
        let columns: Vec<i32> = sorted.iter().map(|ray| ray.column).collect();
        for fragment in network.fragments.iter().filter(|_| !columns.is_empty()) {
            let segment @ [from, to] = transposed_if(is_steep, network.segment(fragment));
            let first = columns.partition_point(|&column| column < from.x.min(to.x));
            let crossed = sorted[first..].iter_mut();
            for ray in crossed.take_while(|ray| ray.column < from.x.max(to.x)) {
                ray.count(segment, fragment.weight);
            }
        }
    }
    if let Some(window) = window {
        for ray in rays {
            (window.other_edges)(ray.bounds(), &mut |segment| {
                ray.count(transposed_if(ray.is_steep, segment), 1);
            });
        }
    }
}
