//! The route for one ring that touches nothing: a fan if it is convex, and if it is small, Kong,
//! Everett and Toussaint's Graham scan with its tests made four at a time.

use bevy_math::Vec2;
use wide::f32x4;

use super::rings::without_closing_points;
use crate::Triangulation;
use crate::predicates::{in_triangle, orient, precedes, segments_meet};
use crate::triangulation::WALL;

/// The scan is quadratic. Past this size the sweep is faster.
const MOST_POINTS: usize = 48;

/// Room for a whole vector to be read from any corner.
const LANES: usize = 64;

/// A set of corners, one bit each.
type Corners = u64;

/// Sets the triangles and twins of `result`, or leaves it alone and returns `false` if the ring is
/// not for this route.
pub(super) fn try_cut(ring: &[Vec2], result: &mut Triangulation) -> bool {
    let ring = without_closing_points(ring);
    if ring.len() < 3 {
        return false;
    }
    if let Some(counter_clockwise) = convex_winding(ring) {
        fan(ring.len() as u32, counter_clockwise, result);
        return true;
    }
    ring.len() <= MOST_POINTS && SmallRing::new(ring).try_cut(result)
}

/// If the ring is strictly convex, whether it runs counter-clockwise.
fn convex_winding(ring: &[Vec2]) -> Option<bool> {
    let (mut a, mut b) = (ring[ring.len() - 2], ring[ring.len() - 1]);
    let winding = orient(a, b, ring[0]).signum();
    let mut reversals = 0;
    for &c in ring {
        if orient(a, b, c) * winding <= 0.0 {
            return None;
        }
        reversals += u32::from(precedes(a, b) != precedes(b, c));
        (a, b) = (b, c);
    }
    // A pentagram also turns one way throughout, but goes round twice.
    (reversals == 2).then_some(winding > 0.0)
}

fn fan(corners: u32, counter_clockwise: bool, result: &mut Triangulation) {
    let count = corners - 2;
    let corner = |step: u32| {
        if counter_clockwise {
            step
        } else {
            corners - step
        }
    };
    result.triangles.clear();
    result.twins.clear();
    let triangles = (0..count).map(|t| [0, corner(t + 1), corner(t + 2)]);
    result.triangles.extend(triangles);
    // Before the first triangle, the index wraps round to `WALL`.
    let twins = (0..count).map(|t| [(3 * t).wrapping_sub(1), WALL, 3 * t + 3]);
    result.twins.extend(twins);
    result.twins[count as usize - 1][2] = WALL;
}

/// A ring as flat arrays, with its first point again after its last.
struct SmallRing<'a> {
    points: &'a [Vec2],
    x: [f32; LANES],
    y: [f32; LANES],
}

impl<'a> SmallRing<'a> {
    #[inline]
    fn new(points: &'a [Vec2]) -> Self {
        let (mut x, mut y) = ([points[0].x; LANES], [points[0].y; LANES]);
        for ((x, y), point) in x.iter_mut().zip(&mut y).zip(points) {
            (*x, *y) = (point.x, point.y);
        }
        Self { points, x, y }
    }

    #[inline]
    fn at(&self, corner: usize) -> Vec2 {
        Vec2::new(self.x[corner % LANES], self.y[corner % LANES])
    }

    fn try_cut(&self, result: &mut Triangulation) -> bool {
        if self.touches_itself() {
            return false;
        }
        let (mut left_turns, mut right_turns): (Corners, Corners) = (0, 0);
        let mut leftmost = 0;
        let mut before = self.points[self.points.len() - 1];
        for (corner, &point) in self.points.iter().enumerate() {
            let turn = orient(before, point, self.at(corner + 1));
            left_turns |= Corners::from(turn > 0.0) << corner;
            right_turns |= Corners::from(turn < 0.0) << corner;
            if precedes(point, self.at(leftmost)) {
                leftmost = corner;
            }
            before = point;
        }
        // The leftmost corner is convex, unless the ring is flat.
        if left_turns >> leftmost & 1 == 1 {
            self.cut_ears(left_turns, true, result);
        } else if right_turns >> leftmost & 1 == 1 {
            self.cut_ears(right_turns, false, result);
        } else {
            return false;
        }
        true
    }

    /// Whether two edges meet that are not neighbours. Where neighbours overlap or a point is
    /// repeated, so do two that are not, in a ring of more than three.
    fn touches_itself(&self) -> bool {
        let count = self.points.len();
        let mut boxes = [[f32x4::ZERO; 4]; MOST_POINTS / 4];
        for (group, bounds) in boxes.iter_mut().enumerate().take(count.div_ceil(4)) {
            let [x, next_x] = [0, 1].map(|step| four(&self.x, 4 * group + step));
            let [y, next_y] = [0, 1].map(|step| four(&self.y, 4 * group + step));
            *bounds = [
                x.fast_min(next_x),
                x.fast_max(next_x),
                y.fast_min(next_y),
                y.fast_max(next_y),
            ];
        }
        (2..count).any(|edge| {
            let (a, b) = (self.at(edge), self.at(edge + 1));
            let [low_x, low_y] = a.min(b).to_array().map(f32x4::splat);
            let [high_x, high_y] = a.max(b).to_array().map(f32x4::splat);
            let mut near: Corners = 0;
            for (group, [min_x, max_x, min_y, max_y]) in boxes[..(edge + 2) / 4].iter().enumerate()
            {
                let overlap = min_x.simd_le(high_x)
                    & low_x.simd_le(*max_x)
                    & min_y.simd_le(high_y)
                    & low_y.simd_le(*max_y);
                near |= Corners::from(overlap.to_bitmask()) << (4 * group);
            }
            let earlier = (1 << (edge - 1)) - 1 - Corners::from(edge == count - 1);
            members(near & earlier)
                .any(|other| segments_meet(a, b, self.at(other), self.at(other + 1)))
        })
    }

    fn cut_ears(&self, mut convex: Corners, counter_clockwise: bool, result: &mut Triangulation) {
        let count = self.points.len();
        let mut blockers = Blockers::new(self, !convex & ((1 << count) - 1));
        // The corner after each in counter-clockwise order, and the one before.
        let mut after: [u8; LANES] = std::array::from_fn(|corner| corner as u8 + 1);
        let mut before: [u8; LANES] = std::array::from_fn(|corner| (corner as u8).wrapping_sub(1));
        (after[count - 1], before[0]) = (0, count as u8 - 1);
        if !counter_clockwise {
            std::mem::swap(&mut after, &mut before);
        }
        let step = |links: &[u8; LANES], corner: usize| usize::from(links[corner]) % LANES;
        // The half-edge behind the edge from each corner to the one after.
        let mut behind = [WALL; LANES];

        result.triangles.resize(count - 2, [0; 3]);
        result.twins.resize(count - 2, [WALL; 3]);
        let twins = result.twins.as_flattened_mut();
        let mut tip = step(&after, 0);
        for (ear, triangle) in result.triangles.iter_mut().enumerate() {
            let last = ear == count - 3;
            // By the two-ears theorem, this finds one.
            let (from, to) = loop {
                let (from, to) = (step(&before, tip), step(&after, tip));
                if last || convex >> tip & 1 == 1 && !blockers.block(self, [from, tip, to]) {
                    break (from, to);
                }
                tip = to;
            };
            *triangle = [from, tip, to].map(|corner| corner as u32);
            let closing = if last { behind[to] } else { WALL };
            for (edge, twin) in (3 * ear..).zip([behind[from], behind[tip], closing]) {
                twins[edge.min(twin as usize)] = edge as u32;
                twins[edge] = twin;
            }
            behind[from] = 3 * ear as u32 + 2;
            (after[from], before[to]) = (to as u8, from as u8);
            for corner in [from, to] {
                let around = [step(&before, corner), corner, step(&after, corner)];
                let [a, b, c] = around.map(|corner| self.at(corner));
                if convex >> corner & 1 == 0 && orient(a, b, c) > 0.0 {
                    convex |= 1 << corner;
                    blockers.remove(corner);
                }
            }
            // Stepping back keeps the scan's promise that no ear lies behind it.
            tip = if from == 0 { to } else { from };
        }
    }
}

/// The corners that are not convex. Only they can spoil an ear.
struct Blockers {
    x: [f32; LANES],
    y: [f32; LANES],
    /// Each corner's bit in `live`, or none.
    bits: [u8; LANES],
    live: u64,
    groups: usize,
}

impl Blockers {
    const NO_BIT: u8 = LANES as u8 - 1;

    #[inline]
    fn new(ring: &SmallRing, corners: Corners) -> Self {
        let count = corners.count_ones() as usize;
        let mut blockers = Self {
            x: [0.0; LANES],
            y: [0.0; LANES],
            bits: [Self::NO_BIT; LANES],
            live: (1 << count) - 1,
            groups: count.div_ceil(4),
        };
        for (bit, corner) in members(corners).enumerate() {
            (blockers.x[bit], blockers.y[bit]) = ring.at(corner).into();
            blockers.bits[corner] = bit as u8;
        }
        blockers
    }

    #[inline]
    fn remove(&mut self, corner: usize) {
        self.live &= !(1 << self.bits[corner]);
    }

    /// Whether one of them is in or on the triangle, other than as a corner.
    #[inline]
    fn block(&self, ring: &SmallRing, corners: [usize; 3]) -> bool {
        let others = self.live & !(1 << self.bits[corners[0]]) & !(1 << self.bits[corners[2]]);
        if others == 0 {
            return false;
        }
        let [a, b, c] = corners.map(|corner| ring.at(corner));
        // Comparisons are exact, so the triangle's box is a filter that needs no error bound.
        let [low_x, low_y] = a.min(b).min(c).to_array().map(f32x4::splat);
        let [high_x, high_y] = a.max(b).max(c).to_array().map(f32x4::splat);
        let mut near: u64 = 0;
        for group in 0..self.groups {
            let (x, y) = (four(&self.x, 4 * group), four(&self.y, 4 * group));
            let within =
                low_x.simd_le(x) & x.simd_le(high_x) & low_y.simd_le(y) & y.simd_le(high_y);
            near |= u64::from(within.to_bitmask()) << (4 * group);
        }
        members(near & others).any(|bit| in_triangle(c, a, b, Vec2::new(self.x[bit], self.y[bit])))
    }
}

#[inline]
fn four(values: &[f32; LANES], start: usize) -> f32x4 {
    f32x4::from_array(std::array::from_fn(|lane| values[start + lane]))
}

/// The positions of the set bits.
#[inline]
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}
