//! A team of guards, and the weight of the samples that none or only one of them sees.

use super::patches::{Glimpse, Patches};
use crate::visibility::View;

/// A place for a guard, with the samples that it sees.
#[derive(Clone)]
pub(super) struct Post {
    pub view: View,
    pub glimpses: Vec<Glimpse>,
}

/// How the samples of one patch are seen.
#[derive(Clone, Copy)]
struct Light {
    dark: u64,
    /// Those that just one guard sees.
    single: u64,
    weight: i64,
}

impl Light {
    fn weigh(self, samples: u64) -> i64 {
        self.weight * i64::from(samples.count_ones())
    }
}

pub(super) struct Team {
    pub guards: Vec<Post>,
    /// The weight that no guard sees.
    pub dark: i64,
    /// For each guard, the weight that it alone sees.
    losses: Vec<i64>,
    lights: Vec<Light>,
    /// For each patch, the guards that see some of it, and which samples.
    seers: Vec<Vec<(usize, u64)>>,
    /// The guard with the least loss, unless the team has changed since that was found.
    cheapest: Option<usize>,
    /// Scratch space: for each guard what a post sees of its own samples, and those with any.
    shared: Vec<i64>,
    neighbors: Vec<usize>,
    /// Not yet charged to the meter.
    pub steps: usize,
}

impl Team {
    pub(super) fn new(patches: &Patches) -> Self {
        let unlit = |weight| Light {
            dark: u64::MAX,
            single: 0,
            weight,
        };
        Self {
            guards: Vec::new(),
            dark: patches.all.iter().map(|patch| 64 * patch.weight).sum(),
            losses: Vec::new(),
            lights: patches
                .all
                .iter()
                .map(|patch| unlit(patch.weight))
                .collect(),
            seers: vec![Vec::new(); patches.all.len()],
            cheapest: None,
            shared: Vec::new(),
            neighbors: Vec::new(),
            steps: 0,
        }
    }

    pub(super) fn views(&self) -> Vec<View> {
        self.guards.iter().map(|guard| guard.view).collect()
    }

    /// The unseen samples of each patch that has any, and their weight.
    pub(super) fn shadows(&self) -> impl Iterator<Item = (Glimpse, i64)> {
        let shadow = |(patch, light): (u32, &Light)| {
            (
                Glimpse {
                    patch,
                    samples: light.dark,
                },
                light.weigh(light.dark),
            )
        };
        (0..)
            .zip(&self.lights)
            .filter(|(_, light)| light.dark != 0)
            .map(shadow)
    }

    /// The unseen weight that a post sees.
    pub(super) fn gain(&mut self, post: &Post) -> i64 {
        self.steps += post.glimpses.len() / 2;
        let gain = |glimpse: &Glimpse| {
            let light = self.lights[glimpse.patch as usize];
            light.weigh(light.dark & glimpse.samples)
        };
        post.glimpses.iter().map(gain).sum()
    }

    /// The guard that would be missed the least, and its loss.
    pub(super) fn cheapest(&mut self) -> Option<(usize, i64)> {
        if self.cheapest.is_none() {
            self.steps += self.losses.len() / 4;
            self.cheapest = (0..self.losses.len()).min_by_key(|&guard| self.losses[guard]);
        }
        self.cheapest.map(|guard| (guard, self.losses[guard]))
    }

    /// The guard that a post had best replace, and by how much less would then be dark.
    pub(super) fn best_swap(&mut self, post: &Post) -> Option<(usize, i64)> {
        let mut gain = 0;
        self.steps += 10 + post.glimpses.len() / 2;
        for glimpse in &post.glimpses {
            let light = self.lights[glimpse.patch as usize];
            if (light.dark | light.single) & glimpse.samples == 0 {
                continue;
            }
            gain += light.weigh(light.dark & glimpse.samples);
            let mut single = light.single & glimpse.samples;
            self.steps += 3;
            for &(guard, samples) in &self.seers[glimpse.patch as usize] {
                if single == 0 {
                    break;
                } else if samples & single != 0 {
                    if self.shared[guard] == 0 {
                        self.neighbors.push(guard);
                    }
                    self.shared[guard] += light.weigh(samples & single);
                    single &= !samples;
                }
            }
        }
        let mut best = self.cheapest()?;
        for guard in self.neighbors.drain(..) {
            let loss = self.losses[guard] - std::mem::take(&mut self.shared[guard]);
            if loss < best.1 {
                best = (guard, loss);
            }
        }
        Some((best.0, gain - best.1))
    }

    pub(super) fn add(&mut self, post: Post) {
        self.losses.push(0);
        self.shared.push(0);
        self.guards.push(post);
        self.enter(self.guards.len() - 1);
    }

    /// Exchanges a guard and a post.
    pub(super) fn swap(&mut self, guard: usize, post: &mut Post) {
        self.leave(guard);
        std::mem::swap(&mut self.guards[guard], post);
        self.enter(guard);
    }

    /// The last guard takes the number of the one that is removed.
    pub(super) fn remove(&mut self, guard: usize) -> Post {
        let last = self.guards.len() - 1;
        self.leave(last);
        let mut post = self.guards.swap_remove(last);
        self.losses.pop();
        if guard != last {
            self.swap(guard, &mut post);
        }
        post
    }

    fn enter(&mut self, guard: usize) {
        for index in 0..self.guards[guard].glimpses.len() {
            let Glimpse { patch, samples } = self.guards[guard].glimpses[index];
            self.change(patch as usize, |seers| match seers.last_mut() {
                Some(last) if last.0 == guard => last.1 |= samples,
                _ => seers.push((guard, samples)),
            });
        }
    }

    fn leave(&mut self, guard: usize) {
        for index in 0..self.guards[guard].glimpses.len() {
            let patch = self.guards[guard].glimpses[index].patch as usize;
            self.change(patch, |seers| seers.retain(|seer| seer.0 != guard));
        }
    }

    /// Edits who sees a patch, and brings all sums up to date.
    fn change(&mut self, patch: usize, edit: impl FnOnce(&mut Vec<(usize, u64)>)) {
        let (light, seers) = (&mut self.lights[patch], &mut self.seers[patch]);
        let mut credit = |light: Light, seers: &[(usize, u64)], sign: i64| {
            if light.dark | light.single != 0 {
                self.dark += sign * light.weigh(light.dark);
                for &(guard, samples) in seers.iter().filter(|seer| seer.1 & light.single != 0) {
                    self.losses[guard] += sign * light.weigh(samples & light.single);
                }
            }
        };
        credit(*light, seers, -1);
        edit(seers);
        let (once, twice) = seers.iter().fold((0, 0), |(once, twice), &(_, samples)| {
            (once | samples, twice | once & samples)
        });
        (light.dark, light.single) = (!once, once & !twice);
        credit(*light, seers, 1);
        self.steps += 4 + seers.len() / 2;
        self.cheapest = None;
    }
}
