//! Growing and shrinking a region.
//!
//! Each ring becomes a raw curve that winds as the ring plus a strip along every edge and a wedge
//! at every corner that opens; the result is where the curves wind positively (Chen and McMains).

use bevy_math::{DVec2, Vec2};

use super::{Cut, walls};
use crate::cutter::Triangulator;
use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::orient;
use crate::region::{Ring, Rule};
use crate::triangulation::Triangulation;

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
    /// ```
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
    /// assert!(square.offset(0.5)?.contains(Vec2::new(1.4, 0.5)));
    /// assert!(!square.offset(-0.25)?.contains(Vec2::new(0.9, 0.5)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`union`](Self::union), and if the distance is not finite or the result would not be.
    #[doc(alias("inflate", "buffer", "inset", "shrink", "grow"))]
    pub fn offset(&self, distance: f32) -> Result<Self, TriangulationError> {
        Ok(self.offset_cut(distance)?.0)
    }

    /// [`offset`](Self::offset), with the triangulation that checked the result.
    pub(crate) fn offset_cut(&self, distance: f32) -> Result<Cut, TriangulationError> {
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
        let (mut cutter, mut mesh) = (Triangulator::default(), Triangulation::default());
        if distance == 0.0 {
            return Self::union_of_cut([self]);
        }
        cutter.triangulate_into(self, &mut mesh)?;
        let mut moved = Self::from_rings(walls(&mesh)).with_fill_rule(FillRule::NonZero);

        // Far from a ragged ring the raw curve is a thicket. Shorter steps wear the ring smooth
        // first. All but the last go a little further, to make up for their rounding.
        let rounding = (f64::from(reach) + margin) * f64::from(f32::EPSILON);
        let mut steps = vec![(f64::from(distance), 0)];
        while let Some((step, halvings)) = steps.pop() {
            let extra = rounding.min(step.abs() / 1000.0).copysign(step);
            let length = if steps.is_empty() { step } else { step + extra };
            let curves = Vec::from_iter(moved.rings.iter().map(|ring| raw_curve(ring, length)));
            let rings = Vec::from_iter(curves.iter().map(|curve| Ring::plain(curve)));
            match cutter.cut_region(&rings, Rule::Positive, None, &mut mesh) {
                Ok(outline) => moved = outline,
                Err(TriangulationError::TooManyCrossings { .. }) if halvings < MOST_HALVINGS => {
                    steps.extend([(step / 2.0, halvings + 1); 2]);
                }
                Err(error) => return Err(error),
            }
        }
        Ok((moved, mesh))
    }
}

/// The ring moved to its right by `distance`, crossing itself wherever that takes it.
pub(crate) fn raw_curve(ring: &[Vec2], distance: f64) -> Vec<Vec2> {
    let edges: Vec<(DVec2, f64, Vec2)> = ring_edges(ring)
        .map(|(a, b)| {
            let along = b.as_dvec2() - a.as_dvec2();
            (along / along.length(), along.length(), b)
        })
        .collect();
    let mut curve = Vec::with_capacity(3 * ring.len());
    let mut mitres = 0;
    for ((into, into_length, corner), (out, out_length, _)) in ring_edges(&edges) {
        let moved = |direction: DVec2| {
            let point = (corner.as_dvec2() + direction * distance).as_vec2();
            point.clamp(Vec2::MIN, Vec2::MAX)
        };
        let (from, to) = (-into.perp(), -out.perp());
        let (turn, cosine) = (into.perp_dot(out) * distance, into.dot(out));
        if turn > 0.0 || (turn == 0.0 && cosine < 0.0) {
            let mut push = |direction: DVec2| curve.push(moved(direction));
            if cosine < 0.0 {
                // Unlike the sum of the normals, this holds up at a needle's point.
                let middle = (into - out).normalize() * distance.signum();
                round_corner(from, middle, &mut push);
                round_corner(middle, to, &mut push);
            } else {
                round_corner(from, to, &mut push);
            }
            continue;
        }
        // The corner closes, and the two strips overlap. If both hold all of the kite between
        // their ends, a mitre counts it once instead of twice, and saves a crossing. Only mitres
        // all the way round could leave a place uncounted.
        let fits = -turn <= into_length.min(out_length) && mitres + 1 < ring.len();
        let detour = [moved(from), corner, moved(to)];
        // Turned inside out by rounding, the detour would leave a crack as deep as the distance.
        let is_lost = || orient(detour[0], corner, detour[2]) * distance <= 0.0;
        if cosine >= 0.0 && (fits || (cosine > WIDEST_TURN_COSINE && is_lost())) {
            curve.push(moved((from + to) / (1.0 + cosine)));
            mitres += 1;
        } else {
            curve.extend(detour);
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
