//! Finds what cannot be seen from where guards may stand.

use bevy_math::{DVec2, Vec2};

use super::GuardError;
use super::convex::{bounds, clip, middle};
use super::fill::fill;
use super::meter::Meter;
use super::task::Task;
use crate::visibility::{Cell, Eye, Shadows};

impl<'a> Task<'a> {
    /// Takes what is out of reach from the duty and returns it, and finds keepers for the rest.
    pub(super) fn give_up_unreachable(
        &mut self,
        meter: &mut Meter,
    ) -> Result<Shadows<'a>, GuardError> {
        let nothing = vec![Vec::new(); self.dual.len()];
        if self.stations.are_everywhere {
            return Ok(Shadows::of_cells(self.mesh, nothing));
        }
        // A camera can be turned to whatever a guard in its place would see.
        let (lens, allowance) = (self.lens, std::mem::take(&mut self.allowance));
        self.lens = lens.all_around();
        let (mut unreachable, mut keepers) = (self.duty.clone(), Vec::new());
        let mut scouts = Vec::new();
        for triangle in 0..self.dual.len() {
            if let Some(keeper) = self.keeper_within(triangle) {
                keepers.extend((!unreachable.take(triangle).is_empty()).then_some(keeper));
            } else if !unreachable.cells()[triangle].is_empty() {
                self.add_lattice(triangle, &mut scouts);
            }
        }
        let mut dark = unreachable.clone();
        self.light_from(&mut dark, &mut scouts, |_, _| {}, meter)?;
        scouts.extend(fill(self, &mut dark, meter)?.iter().map(|guard| guard.eye));

        let mut parts = nothing;
        let keep = |triangle: usize, cell| parts[triangle].push(cell);
        self.light_from(&mut unreachable, &mut scouts, keep, meter)?;
        for (triangle, parts) in parts.iter_mut().enumerate() {
            if unreachable.cells()[triangle].is_empty() {
                *parts = self.duty.take(triangle);
            }
        }
        scouts.append(&mut keepers);
        (self.duty, self.keepers) = (Shadows::of_cells(self.mesh, parts), scouts);
        (self.lens, self.allowance) = (lens, (allowance - unreachable.areas().0).max(0.0));
        Ok(unreachable)
    }

    /// A post in a triangle that has all of it in range.
    fn keeper_within(&self, triangle: usize) -> Option<Vec2> {
        let shapes = self.stations.of(triangle).iter();
        let mut posts = shapes.filter_map(|shape| self.stations.settle(triangle, middle(shape)));
        posts.find(|post| {
            let in_range = |&corner: &DVec2| self.lens.reach.contains(corner - post.as_dvec2());
            self.corners(triangle).iter().all(in_range)
        })
    }

    /// Adds posts all over a triangle's stations, about half the range apart.
    fn add_lattice(&self, triangle: usize, posts: &mut Vec<Vec2>) {
        let mut waiting = self.stations.of(triangle).to_vec();
        while let Some(shape) = waiting.pop() {
            let (low, high) = bounds(shape.iter().copied());
            if (high - low).max_element() <= self.lens.radius() / 2.0 {
                posts.extend(self.stations.settle(triangle, middle(&shape)));
                continue;
            }
            let (axis, centre) = ((high - low).max_position(), low.midpoint(high));
            for sign in [1.0, -1.0] {
                let mut half = shape.clone();
                clip(&mut half, |point| sign * (point - centre)[axis]);
                waiting.extend(Some(half).filter(|half| !half.is_empty()));
            }
        }
    }

    /// Cuts away what the posts see, and drops those that add nothing.
    fn light_from(
        &self,
        dark: &mut Shadows,
        posts: &mut Vec<Vec2>,
        mut lit: impl FnMut(usize, Cell),
        meter: &mut Meter,
    ) -> Result<(), GuardError> {
        posts.retain(|&post| {
            let mut is_of_use = false;
            if !meter.is_stopped()
                && let Ok(eye) = Eye::new(self.dual, self.lens.view(post, DVec2::X))
            {
                meter.spend_on_sight(dark.light_with(&eye, |triangle, cell| {
                    is_of_use = true;
                    lit(triangle, cell);
                }));
            }
            is_of_use
        });
        if meter.is_stopped() {
            Err(GuardError::Stopped)
        } else {
            Ok(())
        }
    }
}
