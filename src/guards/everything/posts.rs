//! Makes posts where the views of many witnesses overlap.

use bevy_math::DVec2;

use super::witnesses::{Post, Witnesses};
use crate::guards::convex::{any_point, middle};
use crate::guards::meter::Meter;
use crate::guards::random::Random;
use crate::guards::task::Task;
use crate::guards::witness::Piece;

/// The most witnesses that shape one post.
const MOST_CUTS: usize = 250;

struct Workshop<'a> {
    task: &'a Task<'a>,
    witnesses: &'a Witnesses,
    /// For each witness, how many guards see it, and the last of those.
    seen_by: Vec<(u32, usize)>,
}

/// New posts: for each guard some that could take its place, for each unseen witness some that see
/// it, and in a bold round some that share out the guards' work in other ways.
pub(super) fn propose(
    task: &Task,
    witnesses: &Witnesses,
    team: &[Post],
    is_bold: bool,
    meter: &mut Meter,
) -> Vec<Post> {
    let mut seen_by = vec![(0, 0); witnesses.all.len()];
    for (guard, post) in team.iter().enumerate() {
        for &witness in &post.sees {
            seen_by[witness as usize] = (seen_by[witness as usize].0 + 1, guard);
        }
    }
    let mut open: Vec<u32> = (0..seen_by.len() as u32).collect();
    open.retain(|&witness| seen_by[witness as usize].0 == 0);
    let seed = meter.progress.work;
    Random::for_job(seed, usize::MAX - 1).shuffle(&mut open);
    open.truncate(2 * team.len() + 50);
    let shop = Workshop {
        task,
        witnesses,
        seen_by,
    };
    // A small team can afford more tries for each guard.
    let tries = (200 / team.len().max(1)).clamp(4, 16);
    let posts = meter.map_until(u64::MAX, team.len() + open.len(), |job, steps| {
        let random = &mut Random::for_job(seed, job);
        let Some(guard) = team.get(job) else {
            return shop.posts_seeing(&[open[job - team.len()]], None, 2, random, steps);
        };
        let mut own = guard.sees.clone();
        own.retain(|&witness| shop.seen_by[witness as usize].0 == 1);
        random.shuffle(&mut own);
        let mut posts = shop.posts_seeing(&own, Some(job), tries, random, steps);
        for _ in 0..if is_bold { tries / 2 } else { 0 } {
            random.shuffle(&mut own);
            let some = &own[..own.len().min(1 + random.below(2))];
            posts.extend(shop.posts_seeing(some, None, 3, random, steps));
        }
        posts
    });
    posts.into_iter().flatten().collect()
}

impl Workshop<'_> {
    /// Posts that see the `needed` witnesses and as many others as they can. They are meant to take
    /// the place of the guard `replaced`.
    fn posts_seeing(
        &self,
        needed: &[u32],
        replaced: Option<usize>,
        count: usize,
        random: &mut Random,
        steps: &mut usize,
    ) -> Vec<Post> {
        let Some((first, rest)) = needed.split_first() else {
            return Vec::new();
        };
        let first = &self.witnesses.all[*first as usize];
        let mut pieces = first.stations(self.task, steps);
        for &witness in rest {
            pieces = self.witnesses.all[witness as usize].narrow_if_possible(pieces, steps);
        }
        // A piece that is a mere corner is among the posts already.
        if pieces.iter().any(|piece| piece.shape.len() > 1) {
            pieces.retain(|piece| piece.shape.len() > 1);
        }
        random.shuffle(&mut pieces);
        let count = if self.task.lens.is_cone() {
            2 * count
        } else {
            count.min(2 * pieces.len())
        };
        let post = |piece: &Piece| {
            let shape = self.shrink(piece, random, steps);
            let is_free = self.task.lens.is_cone() && random.below(4) > 0;
            let place = if is_free {
                any_point(&shape, random)
            } else {
                middle(&shape)
            };
            self.post_at(piece.triangle, place, first.point, replaced, steps)
        };
        pieces.iter().cycle().take(count).filter_map(post).collect()
    }

    /// Cuts a piece down to the view of one witness after another, as long as something is left.
    fn shrink(&self, piece: &Piece, random: &mut Random, steps: &mut usize) -> Vec<DVec2> {
        let (wedges, salt) = (
            &self.witnesses.into[piece.triangle],
            random.below(1 << 30) as u64,
        );
        let by_guard = random.below(2) == 0;
        // Unseen witnesses come first. Then either one guard's own after another's, so that a post
        // may relieve a whole guard, or those that are hardest to see.
        let rank = |witness: u32| {
            let (seers, guard) = self.seen_by[witness as usize];
            let chance = |of: usize| Random::for_job(salt, of).unit();
            let views = self.witnesses.all[witness as usize].wedges.len() as f64;
            match seers {
                0 => chance(witness as usize) - 1.0,
                1 if by_guard => chance(guard),
                _ => 1.0 + views * f64::from(seers) * chance(witness as usize),
            }
        };
        let mut order: Vec<(f64, usize)> = wedges.iter().map(|w| rank(w.0)).zip(0..).collect();
        let by_rank = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        if order.len() > MOST_CUTS {
            order.select_nth_unstable_by(MOST_CUTS, by_rank);
            order.truncate(MOST_CUTS);
        }
        order.sort_unstable_by(by_rank);
        *steps += 3 * wedges.len() + 12 * order.len();
        let mut shape = piece.shape.clone();
        for (witness, rays) in order.into_iter().map(|(_, index)| wedges[index]) {
            let part = self.witnesses.all[witness as usize].part_of(rays, &shape);
            shape = part
                .filter(|part| part.len() >= shape.len().min(3))
                .unwrap_or(shape);
        }
        shape
    }

    fn post_at(
        &self,
        triangle: usize,
        place: DVec2,
        target: DVec2,
        replaced: Option<usize>,
        steps: &mut usize,
    ) -> Option<Post> {
        let (task, eye) = (self.task, self.task.stations.settle(triangle, place)?);
        let mut marks = Vec::new();
        if task.lens.is_cone() {
            for witness in self.witnesses.seeing(triangle, eye.as_dvec2(), 0, steps) {
                let point = self.witnesses.all[witness as usize].point;
                let weight = match self.seen_by[witness as usize] {
                    (1, guard) if Some(guard) == replaced => 1e4,
                    (0, _) => 16.0,
                    (1, _) => 1.0,
                    _ => continue,
                };
                marks.extend(
                    task.lens
                        .reach
                        .contains(point - place)
                        .then_some((point, weight)),
                );
            }
        }
        *steps += 150 + 15 * marks.len();
        Some(Post::new(
            task,
            task.lens.aim(task.dual, eye, target, marks.into_iter()),
        ))
    }
}
