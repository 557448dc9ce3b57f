//! The route for a star-shaped ring, such as a blob, a gear or a blast: one with a centre that sees
//! all of it.
//!
//! Such a ring cannot cross itself. And a convex corner is an ear if its triangle does not reach
//! the centre, since no other point is in that wedge. So Graham's scan needs no search.

mod centre;

use bevy_math::Vec2;

use super::ears::Ears;
use super::scan;
use super::sweep::Sweep;
use crate::error::Defect;
use crate::outline::Outline;
use crate::predicates::is_surely_left;
use crate::triangulation::{Triangulation, WALL};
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
    /// The corners that are not cut off, counter-clockwise.
    uncut: Vec<Corner>,
    /// Those that are left around the centre in the end, usually a few, and their triangles.
    core: Outline,
    core_mesh: Triangulation,
}

impl Star {
    /// Cuts the ring, of three points or more, if it is quickly found to be star-shaped.
    pub(super) fn try_cut(
        &mut self,
        ring: &[Vec2],
        sweep: &mut Sweep,
        ears: &mut Ears,
    ) -> Result<bool, Defect> {
        let Some(centre) = Centre::find(ring)? else {
            return Ok(false);
        };
        ears.reset(ring.len() - 2);
        self.uncut.clear();
        let corners = ring.iter().copied().zip(0..ring.len() as u32);
        if centre.is_counter_clockwise {
            self.cut_rim(corners, centre.point, ears);
        } else {
            self.cut_rim(corners.rev(), centre.point, ears);
        }
        Ok(self.cut_core(sweep, ears))
    }

    fn cut_rim(
        &mut self,
        corners: impl Iterator<Item = (Vec2, u32)>,
        centre: Vec2,
        ears: &mut Ears,
    ) {
        for (point, index) in corners {
            while let [.., base, tip] = &mut self.uncut[..]
                && is_surely_left(point, base.point, tip.point)
                && is_surely_left(point, centre, base.point)
            {
                let ear = [base.index, tip.index, index];
                base.behind = ears.push(ear, [base.behind, tip.behind, WALL]) + 2;
                self.uncut.pop();
            }
            self.uncut.push(Corner {
                point,
                index,
                behind: WALL,
            });
        }
    }

    /// Hands the core to another route, and joins its triangles to the rim's.
    fn cut_core(&mut self, sweep: &mut Sweep, ears: &mut Ears) -> bool {
        self.core.rings.resize(1, Vec::new());
        let (ring, mesh) = (&mut self.core.rings[0], &mut self.core_mesh);
        ring.clear();
        ring.extend(self.uncut.iter().map(|corner| corner.point));
        if ring.len() > scan::MOST_POINTS || !scan::try_cut(ring, mesh) {
            let Ok((swept, _)) = sweep.run(&self.core) else {
                return false;
            };
            swept.copy_to(mesh);
        }
        let start = 3 * ears.len() as u32;
        for (triangle, (corners, twins)) in (0..).zip(mesh.triangles.iter().zip(&mesh.twins)) {
            let corners = corners.map(|corner| self.uncut[corner as usize]);
            let behind = std::array::from_fn(|side| match twins[side] {
                WALL => corners[side].behind,
                twin if twin / 3 < triangle => start + twin,
                // The later triangle will join the two.
                _ => WALL,
            });
            ears.push(corners.map(|corner| corner.index), behind);
        }
        true
    }
}
