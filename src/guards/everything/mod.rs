//! The fewest guards that see everything, where they need not stand on vertices.
//!
//! It is the witness loop of the vertex solver, with posts that are made to measure as in Tozoni, de
//! Rezende and de Souza's method: each lies where the views of many witnesses overlap.

mod bound;
mod posts;
mod steady;
mod witnesses;

use std::collections::BTreeSet;

use bevy_math::DVec2;

use super::cover::{self, Effort};
use super::fill::fill;
use super::meter::Meter;
use super::planning::Improved;
use super::task::Task;
use super::watch::without_spares;
use crate::visibility::View;
use steady::Tally;
use witnesses::{Post, Witnesses};

/// The most pairs of a spare post and a witness that it sees that are kept for the next round.
const POOL_ENTRIES: usize = 600_000;

/// The rounds without a better answer after which the search ends. A late gain earns it more.
const PATIENCE: usize = 30;

/// The bold rounds, and then the careful ones, that follow each other.
const STREAK: usize = 4;

/// The steps of local search in a bold round, for each entry of the table.
const SEARCH_EFFORT: u64 = 100;

struct Search<'a> {
    task: &'a Task<'a>,
    witnesses: Witnesses,
    /// The guards that the search is at. They see every witness but the newest.
    team: Vec<Post>,
    /// The fewest guards so far that see everything.
    best: Vec<Post>,
    /// Other posts, newest first.
    pool: Vec<Post>,
    /// The level's corners. A post that is made to measure only ever comes near one.
    corners: Vec<Post>,
}

/// Improves on guards that see all of the duty. The lower bound is left in the meter.
pub(super) fn improve(
    task: &Task,
    first: Vec<View>,
    meter: &mut Meter,
    improved: Improved,
) -> Vec<View> {
    let mut lower_bound = task.area_bound();
    meter.record(first.len(), lower_bound);
    improved(&first, meter.progress);
    let mut search = Search::new(task, &without_spares(task, first, meter));
    meter.record(search.best.len(), lower_bound);
    search.witnesses.add_tips(task, meter);
    let (mut round, mut last_gain) = (0_usize, 0);
    while search.best.len() > lower_bound && !meter.is_spent() && round < PATIENCE + 2 * last_gain {
        // Bold rounds find smaller teams, and careful ones close the gaps that those leave.
        let is_bold = (round / STREAK).is_multiple_of(2) || search.team.len() >= search.best.len();
        let is_bold = is_bold && !search.witnesses.is_full();
        round += 1;
        search.choose_team(is_bold, meter);
        if meter.is_spent() {
            break;
        }
        let mut team = views(&search.team);
        let mut dark = task.left_by(&team, meter);
        search
            .witnesses
            .add_from(task, &dark, 4 * team.len() + 100, meter);
        let spots = dark
            .cells()
            .iter()
            .filter(|cells| !cells.is_empty())
            .count();
        if team.len() + spots / 8 < search.best.len() + usize::from(spots == 0) {
            let Ok(more) = fill(task, &mut dark, meter) else {
                break;
            };
            team.extend(more);
            if dark.is_empty() && team.len() <= search.best.len() {
                let is_gain = team.len() < search.best.len();
                search.best = posts_at(task, &team);
                if is_gain {
                    last_gain = round;
                    meter.record(team.len(), lower_bound);
                    improved(&team, meter.progress);
                }
            }
        }
        if round.is_power_of_two() {
            lower_bound = lower_bound.max(bound::apart(task, &search.witnesses.all, meter));
            meter.record(search.best.len(), lower_bound);
        }
    }
    views(&search.best)
}

fn views(posts: &[Post]) -> Vec<View> {
    posts.iter().map(|post| post.view).collect()
}

fn posts_at(task: &Task, views: &[View]) -> Vec<Post> {
    views.iter().map(|&view| Post::new(task, view)).collect()
}

impl<'a> Search<'a> {
    fn new(task: &'a Task<'a>, first: &[View]) -> Self {
        let mut is_post = vec![false; task.mesh.vertices().len()];
        for (triangle, vertices) in task.mesh.triangles().iter().enumerate() {
            for (&vertex, corner) in vertices.iter().zip(task.corners(triangle)) {
                let holds = |shape: &Vec<DVec2>| shape.contains(&corner);
                is_post[vertex as usize] |= task.stations.of(triangle).iter().any(holds);
            }
        }
        let corners = task.mesh.vertices().iter().zip(is_post);
        let corners = corners.filter(|&(&at, is_post)| {
            is_post && !task.lens.is_cone() && (task.stations.admits)(at)
        });
        let corners = corners.map(|(&at, _)| Post::new(task, task.lens.view(at, DVec2::X)));
        Self {
            task,
            witnesses: Witnesses::new(task),
            team: posts_at(task, first),
            best: posts_at(task, first),
            pool: Vec::new(),
            corners: corners.collect(),
        }
    }

    /// Makes new posts, and finds a small team that sees every witness and is much like the last.
    fn choose_team(&mut self, is_bold: bool, meter: &mut Meter) {
        let (task, witnesses) = (self.task, &self.witnesses);
        for posts in [
            &mut self.team,
            &mut self.best,
            &mut self.pool,
            &mut self.corners,
        ] {
            witnesses.show_to(task, posts, meter);
        }
        let mut fresh = posts::propose(task, witnesses, &self.team, is_bold, meter);
        witnesses.show_to(task, &mut fresh, meter);

        let groups = [&self.team, &fresh, &self.pool, &self.best, &self.corners];
        let all: Vec<&Post> = groups.into_iter().flatten().collect();
        let columns: Vec<&[u32]> = all.iter().map(|post| &post.sees[..]).collect();
        let (old, count) = (self.team.len(), witnesses.all.len());
        let mut tally = Tally::new(&columns, count, 0..old);
        tally.mend(old..old + fresh.len(), meter);

        let mut is_useful = cover::undominated(&columns, count, meter);
        let start = tally.chosen();
        let mut rows = vec![Vec::new(); count];
        for (post, sees) in columns.iter().enumerate() {
            is_useful[post] |= tally.has(post);
            for &witness in if is_useful[post] { *sees } else { &[] } {
                rows[witness as usize].push(post as u32);
            }
        }
        let mut rows: BTreeSet<Vec<u32>> = rows.into_iter().filter(|row| !row.is_empty()).collect();
        let merit: Vec<u32> = columns.iter().map(|sees| sees.len() as u32).collect();
        let effort = Effort {
            search: if is_bold { SEARCH_EFFORT } else { 0 },
            proof: 0,
        };
        let found = cover::solve(&mut rows, &start, &merit, effort, meter).columns;
        let mut tally = Tally::new(&columns, count, found.iter().map(|&post| post as usize));
        tally.go_back_to(&start, meter);

        let team = tally
            .chosen()
            .into_iter()
            .map(|post| all[post as usize].clone())
            .collect();
        let spares = (0..old + fresh.len() + self.pool.len())
            .filter(|&post| is_useful[post] && !tally.has(post));
        let mut entries = 0;
        let fits = |post: &&Post| {
            entries += post.sees.len();
            entries <= POOL_ENTRIES
        };
        self.pool = spares
            .map(|post| all[post])
            .take_while(fits)
            .cloned()
            .collect();
        self.team = team;
    }
}
