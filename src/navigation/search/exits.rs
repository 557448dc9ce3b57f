//! The ways out of a cell that are worth taking: all but those into dead ends without a goal.

use crate::navigation::ground::dead_ends::Ranks;
use crate::navigation::ground::{CellMesh, Portal};

/// Where a search has reason to go, by the ranks that tell one dead end from another.
pub(super) struct Destinations<'a> {
    /// Nearly always there is just one, which is quick to test.
    only: Option<u32>,
    /// Sorted. Empty if the search must go everywhere, as when the goal is newer than the ranks.
    goals: &'a [u32],
    /// Sorted. An edit may have made a way through the dead ends that hold these.
    reopened: &'a [u32],
}

impl<'a> Destinations<'a> {
    pub fn new(goals: &'a [u32], mesh: &'a CellMesh) -> Self {
        let reopened = mesh.reopened_ranks();
        let only = (goals.len() == 1 && reopened.is_empty()).then(|| goals[0]);
        Self {
            only,
            goals,
            reopened,
        }
    }

    /// False if the portal leads only into a dead end without any of them.
    #[inline(always)]
    pub fn may_be_beyond(&self, portal: &Portal) -> bool {
        match self.only {
            Some(rank) => portal.goals_beyond.holds(rank),
            None => self.goals.is_empty() || self.any_is_in(portal.goals_beyond),
        }
    }

    #[inline(never)]
    fn any_is_in(&self, ranks: Ranks) -> bool {
        ranks.holds_any(self.goals) || ranks.holds_any(self.reopened)
    }
}

/// The portals that lead on from the cell behind an entrance, with their numbers.
pub(super) struct Exits<'a> {
    /// The cell behind the entrance.
    pub cell: u32,
    mesh: &'a CellMesh,
    destinations: &'a Destinations<'a>,
    next: u32,
    /// The portal that leads back through the entrance, where the ring of portals ends.
    back: u32,
}

impl<'a> Exits<'a> {
    #[inline(always)]
    pub fn behind(
        entrance: &Portal,
        mesh: &'a CellMesh,
        destinations: &'a Destinations<'a>,
    ) -> Self {
        let &Portal { cell, next, .. } = mesh.portal(entrance.twin);
        Self {
            cell,
            mesh,
            destinations,
            next,
            back: entrance.twin,
        }
    }
}

impl<'a> Iterator for Exits<'a> {
    type Item = (u32, &'a Portal);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        while self.next != self.back {
            let (index, portal) = (self.next, self.mesh.portal(self.next));
            self.next = portal.next;
            if self.destinations.may_be_beyond(portal) {
                return Some((index, portal));
            }
        }
        None
    }
}
