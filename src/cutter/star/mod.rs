//! The route for a star-shaped ring, such as a blob, a gear or a blast: one with a centre that sees
//! all of it.
//!
//! Such a ring cannot cross itself. And a convex corner is an ear if its triangle does not reach
//! the centre, since no other point is in that wedge. So Graham's scan needs no search.

mod centre;

use bevy_math::Vec2;

use super::ears::Ears;
use super::sweep::Sweep;
use crate::error::Defect;
use crate::outline::Outline;
use crate::predicates::orient;
use crate::triangulation::WALL;
use centre::Centre;

#[derive(Clone, Copy, Debug)]
struct Corner {
    point: Vec2,
    index: u32,
    /// What lies behind the edge to the next corner: see [`Ears::push`].
    behind: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Star {
    ears: Ears,
    /// The corners that are not cut off, counter-clockwise.
    uncut: Vec<Corner>,
    core: Outline,
}

impl Star {
    /// Cuts the ring, of three points or more, if it is quickly found to be star-shaped.
    pub(super) fn try_cut(
        &mut self,
        ring: &[Vec2],
        sweep: &mut Sweep,
    ) -> Result<Option<&Ears>, Defect> {
        let Some(centre) = Centre::find(ring)? else {
            return Ok(None);
        };
        self.ears.reset(ring.len() - 2);
        self.uncut.clear();
        let corners = ring.iter().copied().zip(0..ring.len() as u32);
        if centre.is_counter_clockwise {
            self.scan(corners, centre.point);
        } else {
            self.scan(corners.rev(), centre.point);
        }
        Ok(self.cut_core(sweep))
    }

    fn scan(&mut self, corners: impl Iterator<Item = (Vec2, u32)>, centre: Vec2) {
        for (point, index) in corners {
            while let [.., base, tip] = &mut self.uncut[..]
                && orient(base.point, tip.point, point) > 0.0
                && orient(base.point, point, centre) > 0.0
            {
                let ear = [base.index, tip.index, index];
                base.behind = self.ears.push(ear, [base.behind, tip.behind, WALL]) + 2;
                self.uncut.pop();
            }
            self.uncut.push(Corner {
                point,
                index,
                behind: WALL,
            });
        }
    }

    /// Sweeps what the scan left around the centre, which is usually a few corners.
    fn cut_core(&mut self, sweep: &mut Sweep) -> Option<&Ears> {
        self.core.rings.resize(1, Vec::new());
        self.core.rings[0].clear();
        self.core.rings[0].extend(self.uncut.iter().map(|corner| corner.point));
        let (core, _) = sweep.run(&self.core).ok()?;
        let start = 3 * self.ears.triangles.len() as u32;
        for (triangle, (corners, twins)) in (0..).zip(core.triangles.iter().zip(&core.twins)) {
            let corners = corners.map(|corner| self.uncut[corner as usize]);
            let behind = std::array::from_fn(|side| match twins[side] {
                WALL => corners[side].behind,
                twin if twin / 3 < triangle => start + twin,
                _ => WALL,
            });
            self.ears.push(corners.map(|corner| corner.index), behind);
        }
        Some(&self.ears)
    }
}
