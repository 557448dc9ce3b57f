//! Moves a team's guards so that fewer samples are dark, by simulated annealing.

use std::collections::BinaryHeap;

use super::patches::Patches;
use super::scout::Scout;
use super::team::{Post, Team};
use crate::guards::GuardError;
use crate::guards::meter::Meter;
use crate::guards::random::Random;
use crate::guards::task::Task;

/// The new posts in a round for each guard, and the old ones that are tried again with each.
const NEW_POSTS: usize = 3;
const RETRIES: usize = 3;

/// The pool holds the posts of about this many rounds.
const POOL_ROUNDS: usize = 8;

/// The most glimpses in the pool, which take 16 bytes each.
const POOL_GLIMPSES: usize = 4_000_000;

/// The most posts that are made between two reports.
const BATCH: usize = 512;

pub(super) struct Annealer<'a> {
    task: &'a Task<'a>,
    pub patches: Patches,
    pub team: Team,
    /// Posts that were tried, and that guards have left. Trying one again is far quicker than making
    /// a new one.
    pool: Vec<Post>,
    random: Random,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(task: &'a Task<'a>, patches: Patches) -> Self {
        let (team, pool) = (Team::new(&patches), Vec::new());
        Self {
            task,
            patches,
            team,
            pool,
            random: Random(1),
        }
    }

    fn scout(&self, grow: bool, count: usize, meter: &mut Meter) -> Vec<Post> {
        let (scout, seed) = (
            Scout::new(self.task, &self.patches, &self.team),
            meter.progress.work,
        );
        meter.spend(self.patches.all.len() / 2);
        let suggest =
            |job, steps: &mut usize| scout.suggest(grow, &mut Random::for_job(seed, job), steps);
        meter.map(count, suggest).into_iter().flatten().collect()
    }

    /// Adds the guards that gain the most, until at most `target` is dark, there are `most` of them,
    /// or no post is found that gains anything.
    pub(super) fn grow(
        &mut self,
        target: i64,
        most: usize,
        meter: &mut Meter,
    ) -> Result<(), GuardError> {
        let is_short = |team: &Team| team.dark > target && team.guards.len() < most;
        let mut failures = 0;
        while is_short(&self.team) && failures < 3 {
            if meter.is_stopped() {
                return Err(GuardError::Stopped);
            }
            let before = self.team.guards.len();
            let mut posts = self.scout(true, (before / 2).max(100), meter);
            let mut queue: BinaryHeap<(i64, usize)> = posts
                .iter()
                .map(|post| self.team.gain(post))
                .zip(0..)
                .collect();
            // Gains only fall, so a post whose gain still leads is the best. Below half of the best
            // gain, new posts are likely to do better.
            let least = queue.peek().map_or(0, |&(gain, _)| gain / 2);
            while let Some((_, post)) = queue.pop().filter(|_| is_short(&self.team)) {
                let gain = self.team.gain(&posts[post]);
                if gain > least && queue.peek().is_some_and(|&(next, _)| next > gain) {
                    queue.push((gain, post));
                } else if gain > least {
                    let glimpses = std::mem::take(&mut posts[post].glimpses);
                    self.team.add(Post {
                        glimpses,
                        ..posts[post]
                    });
                }
            }
            failures = if self.team.guards.len() > before {
                0
            } else {
                failures + 1
            };
            meter.spend(std::mem::take(&mut self.team.steps));
        }
        Ok(())
    }

    /// Removes the guard that is missed the least.
    pub(super) fn shrink(&mut self) {
        if let Some((guard, _)) = self.team.cheapest() {
            self.pool.push(self.team.remove(guard));
        }
    }

    /// Tries a few new posts for each guard, and some old ones. A swap that darkens a weight of
    /// `temperature` is made about one time in three.
    pub(super) fn stir(&mut self, temperature: f64, meter: &mut Meter) {
        let count = (NEW_POSTS * self.team.guards.len()).max(96);
        let batches = count.div_ceil(BATCH);
        for _ in 0..batches {
            if meter.is_spent() {
                return;
            }
            for post in self.scout(false, count / batches, meter) {
                let room = (POOL_ROUNDS * count)
                    .min(POOL_GLIMPSES / (post.glimpses.len() + 1))
                    .max(1);
                while self.pool.len() >= room {
                    self.pool.swap_remove(self.random.below(self.pool.len()));
                }
                self.pool.push(post);
                self.try_post(self.pool.len() - 1, temperature);
                for _ in 0..RETRIES {
                    let post = self.random.below(self.pool.len());
                    self.try_post(post, temperature);
                }
            }
            meter.spend(std::mem::take(&mut self.team.steps));
        }
    }

    fn try_post(&mut self, post: usize, temperature: f64) {
        if let Some((guard, gain)) = self.team.best_swap(&self.pool[post])
            && gain as f64 > temperature * libm::log(self.random.unit())
        {
            self.team.swap(guard, &mut self.pool[post]);
        }
    }
}
