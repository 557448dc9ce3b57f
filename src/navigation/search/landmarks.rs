//! A lower bound on walking distance that knows about walls: Goldberg and Harrelson's landmarks.
//!
//! The distance from a few far-flung corners to every other is worked out once. If a corner is 100
//! from a landmark and the goal is 30, no way between the two is shorter than 70. That stays true
//! when obstacles are added, as they only make ways longer.

use bevy_math::Vec2;
use wide::i16x8;

use super::survey::distances_from;
use crate::navigation::ground::CellMesh;
use crate::navigation::ground::keys::{Map, point_bits};
use crate::triangulation::HalfEdges;

const LANES: usize = 4;
const COUNT: usize = 8 * LANES;
/// A smaller part of the ground is searched quickly without them.
const LEAST_CORNERS: usize = 16;

/// One corner's distance from each landmark of its part, in whole units, rounded down.
type Row = [i16x8; LANES];

pub(in crate::navigation) struct Landmarks {
    /// Leaves out the points where walls touch, which have a distance on each side.
    index_of: Map<u64, u32>,
    rows: Vec<Row>,
    /// The longest distance just fits a row.
    unit: f64,
    /// Taken off every bound, for rounding.
    slack: f64,
}

impl Landmarks {
    /// Gives up once they are no longer `wanted`. Walls may later be moved by `rounding`.
    pub fn new(mesh: &CellMesh, rounding: f32, wanted: impl Fn() -> bool) -> Option<Self> {
        let mut corners: Vec<(u32, Vec2)> = (0..mesh.edge_count())
            .filter(|&edge| mesh.is_wall(edge))
            .map(|wall| (mesh.part(wall / 3), mesh.tail(wall)))
            .collect();
        corners.retain(|&(_, corner)| !mesh.walls_touch_at(corner));
        corners.sort_by_key(|&(part, _)| part);
        let index_of: Map<u64, u32> = corners
            .iter()
            .map(|corner| point_bits(corner.1))
            .zip(0..)
            .collect();

        let mut rows = vec![[0.0; COUNT]; corners.len()];
        let (mut distances, mut first) = (vec![0.0; corners.len()], 0);
        for part in corners.chunk_by(|a, b| a.0 == b.0) {
            let own = first..first + part.len();
            first = own.end;
            if part.len() < LEAST_CORNERS {
                continue;
            }
            // Each landmark is the corner farthest from those before. The very first only finds the rim.
            let (mut gaps, mut source) = (vec![f32::INFINITY; part.len()], 0);
            for column in [0].into_iter().chain(0..COUNT) {
                wanted().then_some(())?;
                distances[own.clone()].fill(f32::INFINITY);
                distances_from(
                    mesh,
                    &mesh.locate(part[source].1)?,
                    &mut |corner, distance| {
                        if let Some(&index) = index_of.get(&point_bits(corner)) {
                            distances[index as usize] =
                                distances[index as usize].min(distance as f32);
                        }
                    },
                );
                for (index, gap) in own.clone().zip(&mut gaps) {
                    rows[index][column] = distances[index];
                    *gap = if column == 0 {
                        distances[index]
                    } else {
                        gap.min(distances[index])
                    };
                }
                let reached = (0..part.len()).filter(|&index| gaps[index].is_finite());
                source = reached
                    .max_by_key(|&index| gaps[index].to_bits())
                    .unwrap_or(0);
            }
        }

        // A corner at the end of no portal was never reached.
        let mut index_of = index_of;
        index_of.retain(|_, index| {
            rows[*index as usize]
                .iter()
                .all(|distance| distance.is_finite())
        });
        let longest = rows
            .as_flattened()
            .iter()
            .copied()
            .filter(|distance| distance.is_finite())
            .fold(0.0, f32::max);
        let unit = (f64::from(longest) / f64::from(i16::MAX)).max(f64::MIN_POSITIVE);
        let packed = |row: &[f32; COUNT]| {
            let row = row.map(|distance| (f64::from(distance) / unit) as i16);
            std::array::from_fn(|lane| i16x8::from(row.as_chunks::<8>().0[lane]))
        };
        Some(Self {
            index_of,
            rows: rows.iter().map(packed).collect(),
            unit,
            slack: 64.0 * f64::from(rounding) + 2.1 * unit,
        })
    }

    #[inline(always)]
    fn row(&self, corner: Vec2) -> Option<&Row> {
        Some(&self.rows[*self.index_of.get(&point_bits(corner))? as usize])
    }

    /// Bounds on the way to `goal`, which is in these cells. `None` if one has no known corner.
    pub(super) fn toward(&self, goal: Vec2, cells: &[u32], mesh: &CellMesh) -> Option<Bounds<'_>> {
        let (low, high) = (
            [i16x8::splat(i16::MIN); LANES],
            [i16x8::splat(i16::MAX); LANES],
        );
        let (mut least, mut most) = (high, low);
        for &cell in cells {
            let (mut floor, mut ceiling) = (low, high);
            let portals = mesh.portals_of(cell).map(|portal| mesh.portal(portal));
            for corner in portals.flat_map(|portal| [portal.right, portal.left]) {
                let Some(row) = self.row(corner) else {
                    continue;
                };
                let gap = corner.as_dvec2().distance(goal.as_dvec2()) + self.slack;
                let gap = i16x8::splat((gap / self.unit) as i16);
                for lane in 0..LANES {
                    floor[lane] = floor[lane].max(row[lane].saturating_sub(gap));
                    ceiling[lane] = ceiling[lane].min(row[lane].saturating_add(gap));
                }
            }
            (floor != low).then_some(())?;
            // Where walls touch, the goal has a distance on each side, and the bounds must allow for all.
            for lane in 0..LANES {
                least[lane] = least[lane].min(floor[lane]);
                most[lane] = most[lane].max(ceiling[lane]);
            }
        }
        Some(Bounds {
            landmarks: self,
            least,
            most,
        })
    }
}

/// The goal's own distance from each landmark is between `least` and `most`.
pub(super) struct Bounds<'a> {
    landmarks: &'a Landmarks,
    least: Row,
    most: Row,
}

impl Bounds<'_> {
    /// No way from this corner to the goal is shorter.
    #[inline(always)]
    pub fn at(&self, corner: Vec2) -> f64 {
        let Some(row) = self.landmarks.row(corner) else {
            return 0.0;
        };
        let mut most = i16x8::ZERO;
        for (lane, &own) in row.iter().enumerate() {
            most = most.max(self.least[lane].saturating_sub(own));
            most = most.max(own.saturating_sub(self.most[lane]));
        }
        f64::from(most.reduce_max()) * self.landmarks.unit
    }
}
