//! Keeps a team as it is wherever a change gains nothing.
//!
//! A guard that moves opens gaps between the witnesses, which take rounds to find and close. So the
//! search only settles if guards move for a reason.

use std::ops::Range;

use crate::guards::meter::Meter;

/// A choice among posts, and who sees each witness.
pub(super) struct Tally<'a> {
    /// The witnesses that each post sees.
    columns: &'a [&'a [u32]],
    is_chosen: Vec<bool>,
    /// For each witness, how many chosen posts see it, and the xor of their indices.
    seen_by: Vec<(u32, usize)>,
    /// For each chosen post, how many witnesses it alone sees.
    own: Vec<usize>,
}

impl<'a> Tally<'a> {
    pub(super) fn new(
        columns: &'a [&'a [u32]],
        witnesses: usize,
        chosen: impl Iterator<Item = usize>,
    ) -> Self {
        let mut tally = Self {
            columns,
            is_chosen: vec![false; columns.len()],
            seen_by: vec![(0, 0); witnesses],
            own: vec![0; columns.len()],
        };
        chosen.for_each(|post| tally.set(post, true));
        tally
    }

    pub(super) fn has(&self, post: usize) -> bool {
        self.is_chosen[post]
    }

    pub(super) fn chosen(&self) -> Vec<u32> {
        (0..self.columns.len() as u32)
            .filter(|&post| self.has(post as usize))
            .collect()
    }

    fn set(&mut self, post: usize, is_chosen: bool) {
        self.is_chosen[post] = is_chosen;
        for &witness in self.columns[post] {
            let (count, posts) = &mut self.seen_by[witness as usize];
            if *count == 1 {
                self.own[*posts] -= 1;
            }
            *count = if is_chosen { *count + 1 } else { *count - 1 };
            *posts ^= post;
            if *count == 1 {
                self.own[*posts] += 1;
            }
        }
    }

    /// Puts `post` in the place of a chosen one that `may_go`, if no witness is lost by that.
    fn swap_in(&mut self, post: usize, may_go: impl Fn(usize) -> bool, meter: &mut Meter) {
        let seers = self.columns[post]
            .iter()
            .map(|&witness| self.seen_by[witness as usize]);
        let mut owners: Vec<usize> = seers
            .filter(|seers| seers.0 == 1)
            .map(|seers| seers.1)
            .collect();
        owners.sort_unstable();
        meter.spend(self.columns[post].len() + 2 * owners.len());
        let is_relieved = |run: &&[usize]| run.len() == self.own[run[0]] && may_go(run[0]);
        if let Some(run) = owners.chunk_by(|a, b| a == b).find(is_relieved) {
            self.set(run[0], false);
            self.set(post, true);
        }
    }

    /// Swaps in each of these posts that sees an unseen witness and all of one guard's own.
    pub(super) fn mend(&mut self, posts: Range<usize>, meter: &mut Meter) {
        for post in posts {
            if self.columns[post]
                .iter()
                .any(|&witness| self.seen_by[witness as usize].0 == 0)
            {
                self.swap_in(post, |_| true, meter);
            }
        }
    }

    /// Undoes the changes from the sorted team `old` that neither save a guard nor see more.
    pub(super) fn go_back_to(&mut self, old: &[u32], meter: &mut Meter) {
        let was_chosen = |post: usize| old.binary_search(&(post as u32)).is_ok();
        for _ in 0..2 {
            for &post in old {
                if !self.has(post as usize) {
                    self.swap_in(post as usize, |other| !was_chosen(other), meter);
                }
            }
        }
        // What is left are groups of posts that changed together. Each stands or falls as one.
        let posts = 0..self.columns.len();
        let changed: Vec<usize> = posts
            .filter(|&post| self.has(post) != was_chosen(post))
            .collect();
        for &post in changed.iter().filter(|&&post| !was_chosen(post)) {
            self.set(post, false);
        }
        let mut seers = vec![Vec::new(); self.seen_by.len()];
        let at_stake = |post: usize| {
            let witnesses = self.columns[post].iter().map(|&witness| witness as usize);
            witnesses.filter(|&witness| self.seen_by[witness].0 == 0)
        };
        for &post in &changed {
            at_stake(post).for_each(|witness| seers[witness].push(post));
        }
        let (mut is_grouped, mut taken) = (vec![false; self.columns.len()], Vec::new());
        for &first in &changed {
            let (mut waiting, mut group, mut sees_more) = (vec![first], Vec::new(), false);
            while let Some(post) = waiting.pop() {
                if !std::mem::replace(&mut is_grouped[post], true) {
                    group.push(post);
                    for seers in at_stake(post).map(|witness| std::mem::take(&mut seers[witness])) {
                        sees_more |=
                            !seers.is_empty() && !seers.iter().any(|&post| was_chosen(post));
                        waiting.extend(seers);
                    }
                }
            }
            let (before, after): (Vec<usize>, Vec<usize>) =
                group.iter().partition(|&&post| was_chosen(post));
            taken.extend(if sees_more || after.len() < before.len() {
                after
            } else {
                before
            });
        }
        taken.into_iter().for_each(|post| self.set(post, true));
    }
}
