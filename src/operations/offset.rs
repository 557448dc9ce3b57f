//! Growing and shrinking a region.
//!
//! Each ring becomes a raw curve that winds as the ring plus a strip along every edge and a wedge
//! at every corner that opens; the result is where the curves wind positively (Chen and McMains).
//! `i_overlay`'s own offset cuts inside its arcs, which would break a promised clearance, and
//! cannot be held to the limit on crossings.

use bevy_math::DVec2;

use super::checked_outline;
use crate::error::TriangulationError;
use crate::outline::{Outline, ring_edges};
use crate::region::{Grid, Region};

/// The cosine of the widest turn that one straight piece of a round corner may stand for: a
/// little over 22.5°, whose tangents meet 2% outside the circle.
const WIDEST_TURN_COSINE: f64 = 0.923;

/// How many times a distance may be halved to keep the crossings under the limit.
const MOST_HALVINGS: u32 = 6;

impl Outline {
    /// Grows the filled region by `distance`, or shrinks it if that is negative.
    ///
    /// Corners become round. The straight pieces that stand for an arc lie outside it, by at most
    /// 2.1% of the distance, so the new boundary keeps the whole distance from the old one, but for
    /// rounding.
    ///
    /// # Errors
    /// As for [`union`](Self::union), and if the distance is not finite or the result would not be.
    pub fn offset(&self, distance: f32) -> Result<Self, TriangulationError> {
        let margin = f64::from(distance.abs()) * 1.03;
        let reach = self.bounds().map_or(0.0, |bounds| {
            bounds.min.abs().max(bounds.max.abs()).max_element()
        });
        if !((f64::from(reach) + margin) as f32).is_finite() {
            return Err(TriangulationError::OutOfRange {
                name: "offset distance",
                value: distance,
            });
        }
        let grid = Grid::around(&[self], margin)?;
        let mut region = Region::on_grid(self, grid)?;
        if distance != 0.0 {
            region = offset_region(region, f64::from(distance), grid)?;
        }
        checked_outline(&region)
    }
}

/// Far from a ragged ring the raw curve is a thicket. Shorter steps wear the ring smooth first.
fn offset_region(
    mut region: Region,
    distance: f64,
    grid: Grid,
) -> Result<Region, TriangulationError> {
    let mut steps = vec![(distance, 0)];
    while let Some((step, halvings)) = steps.pop() {
        let curves = region.rings().map(|ring| raw_curve(&ring, step));
        match Region::wound_by(curves, grid) {
            Ok(moved) => region = moved,
            Err(error) if halvings == MOST_HALVINGS => return Err(error),
            Err(_) => steps.extend([(step / 2.0, halvings + 1); 2]),
        }
    }
    Ok(region)
}

/// The ring moved to its right by `distance`, crossing itself wherever that takes it.
fn raw_curve(ring: &[DVec2], distance: f64) -> Vec<DVec2> {
    let edges: Vec<(DVec2, DVec2)> = ring_edges(ring).map(|(a, b)| (b - a, b)).collect();
    let mut curve = Vec::with_capacity(3 * ring.len());
    for ((into, corner), (out, _)) in ring_edges(&edges) {
        let [from, to] = [into, out].map(|edge| -edge.perp().normalize());
        let turn = into.perp_dot(out) * distance;
        if turn > 0.0 || (turn == 0.0 && into.dot(out) < 0.0) {
            let mut push = |direction: DVec2| curve.push(corner + direction * distance);
            if from.dot(to) < 0.0 {
                // Unlike the sum of the normals, this holds up at a needle's point.
                let middle = (into.normalize() - out.normalize()).normalize() * distance.signum();
                round_corner(from, middle, &mut push);
                round_corner(middle, to, &mut push);
            } else {
                round_corner(from, to, &mut push);
            }
        } else if turn == 0.0 {
            curve.push(corner + from * distance);
        } else {
            curve.extend([corner + from * distance, corner, corner + to * distance]);
        }
    }
    curve
}

/// Gives the corners of a polygon around the unit arc between two directions at most 90° apart.
fn round_corner(from: DVec2, to: DVec2, push: &mut impl FnMut(DVec2)) {
    let cosine = from.dot(to);
    if cosine >= WIDEST_TURN_COSINE {
        push((from + to) / (1.0 + cosine));
    } else {
        let middle = (from + to).normalize();
        round_corner(from, middle, push);
        round_corner(middle, to, push);
    }
}
