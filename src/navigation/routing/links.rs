//! Strings walks and links together, by A* over the links' ends.
//!
//! A walk is searched for only when its straight-line estimate comes to the head of the queue. The
//! estimate of the rest allows for every link that is cheaper than walking straight, such as a
//! teleporter, so it is never too high.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::Vec2;

use super::TravelCosts;
use super::stage::{Asker, Stage, Walk};
use crate::navigation::NavError;

/// A stage's index, and a point in it.
pub(crate) type Place = (usize, Vec2);

/// A link in one direction.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub id: u64,
    pub ends: [Place; 2],
    pub cost: f64,
}

impl Hop {
    /// The ways in which an agent can take a link: none, if it is forbidden or the agent does not fit.
    pub fn directions(
        self,
        kind: &str,
        is_two_way: bool,
        stages: &[Stage],
        own: &TravelCosts,
    ) -> impl Iterator<Item = Self> + use<> {
        let cost = self.cost * f64::from(own.of(kind).unwrap_or(1.0));
        let [from, to] = self
            .ends
            .map(|(stage, point)| Some((stage, stages[stage].landing(point)?)));
        let usable = from.zip(to).filter(|_| cost.is_finite()).into_iter();
        let both = usable.flat_map(move |(from, to)| {
            [[from, to], [to, from]].map(|ends| Self { ends, cost, ..self })
        });
        both.take(1 + usize::from(is_two_way))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub legs: Vec<PlannedLeg>,
    pub cost: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedLeg {
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub stage: usize,
    pub walk: Walk,
    /// The id and the cost of the link that follows.
    pub link: Option<(u64, f64)>,
}

/// The cheapest way. If there is none and it `is_for_agent`, the way to the nearest that there is.
pub(crate) fn plan(
    stages: &[Stage],
    hops: &[Hop],
    start: Place,
    goal: Place,
    is_for_agent: bool,
) -> Result<Plan, NavError> {
    if !stages[start.0].mesh.contains(start.1) {
        return Err(NavError::StartOutside);
    }
    if !stages[goal.0].mesh.contains(goal.1) {
        return Err(NavError::GoalOutside);
    }
    let asker = if is_for_agent {
        Asker::Agent
    } else {
        Asker::Game
    };
    let search_for = |goal| search(stages, hops, start, goal, asker);
    search_for(goal).or_else(|reached| {
        let in_stage = reached
            .into_iter()
            .filter(|place| is_for_agent && place.0 == goal.0);
        let approaches = in_stage.filter_map(|place| stages[goal.0].approach(place.1, goal.1));
        let nearest = approaches.min_by(|a, b| a.distance(goal.1).total_cmp(&b.distance(goal.1)));
        let plan = nearest.and_then(|nearest| search_for((goal.0, nearest)).ok());
        plan.ok_or(NavError::NotConnected)
    })
}

/// On failure, the places that could be reached.
fn search(
    stages: &[Stage],
    hops: &[Hop],
    start: Place,
    goal: Place,
    asker: Asker,
) -> Result<Plan, Vec<Place>> {
    let least = |from: Place, to: Place| match from.0 == to.0 {
        true => stages[from.0].least_cost * stages[from.0].scale * f64::from(from.1.distance(to.1)),
        false => f64::INFINITY,
    };
    let rests = rests(hops, goal, least);
    // Node `i` is the far end of hop `i`. Then come the goal and the start.
    let (goal_node, start_node) = (hops.len(), hops.len() + 1);
    let place = |node: usize| hops.get(node).map_or(start, |hop| hop.ends[1]);
    let entrance = |node: usize| {
        hops.get(node)
            .map_or((goal, 0.0), |hop| (hop.ends[0], hop.cost))
    };
    let rest = |node: usize| entrance(node).1 + rests.get(node).unwrap_or(&0.0);

    // For each node that is settled: its cost, the node before it, and the walk from there.
    let mut settled: Vec<Option<(f64, usize, usize)>> = vec![None; hops.len() + 2];
    let mut walks: Vec<Walk> = Vec::new();
    // Estimates as bits, with the nodes from and to, and the walk once that is known.
    let mut queue = BinaryHeap::from([Reverse((0, start_node, start_node, Some(0)))]);
    while let Some(Reverse((_, from, to, walk))) = queue.pop() {
        let so_far = settled[from].map_or(0.0, |known| known.0);
        match walk {
            _ if settled[to].is_some() => {}
            None => {
                if let Ok(walk) = stages[place(from).0].walk(place(from).1, entrance(to).0.1, asker)
                {
                    queue.push(Reverse((
                        (so_far + walk.cost + rest(to)).to_bits(),
                        from,
                        to,
                        Some(walks.len()),
                    )));
                    walks.push(walk);
                }
            }
            Some(walk) => {
                let cost = walks
                    .get(walk)
                    .map_or(0.0, |walk| so_far + walk.cost + entrance(to).1);
                settled[to] = Some((cost, from, walk));
                if to == goal_node {
                    break;
                }
                let onward = (0..=goal_node).filter(|&next| settled[next].is_none());
                let estimates = onward
                    .map(|next| (cost + least(place(to), entrance(next).0) + rest(next), next));
                let possible = estimates.filter(|(estimate, _)| estimate.is_finite());
                queue.extend(
                    possible.map(|(estimate, next)| Reverse((estimate.to_bits(), to, next, None))),
                );
            }
        }
    }

    let Some((cost, ..)) = settled[goal_node] else {
        return Err((0..settled.len())
            .filter(|&node| settled[node].is_some())
            .map(place)
            .collect());
    };
    let (mut legs, mut node) = (Vec::new(), goal_node);
    while let Some((_, before, walk)) = settled[node].filter(|_| node != start_node) {
        legs.push(PlannedLeg {
            stage: place(before).0,
            walk: walks[walk].clone(),
            link: hops.get(node).map(|hop| (hop.id, hop.cost)),
        });
        node = before;
    }
    legs.reverse();
    Ok(Plan { legs, cost })
}

/// For each hop, the least that the way from its far end to the goal can cost.
fn rests(hops: &[Hop], goal: Place, least: impl Fn(Place, Place) -> f64) -> Vec<f64> {
    let mut rests: Vec<f64> = hops.iter().map(|hop| least(hop.ends[1], goal)).collect();
    let is_short_cut =
        |&index: &usize| hops[index].cost < least(hops[index].ends[0], hops[index].ends[1]);
    let mut short_cuts: Vec<usize> = (0..hops.len()).filter(is_short_cut).collect();
    // Dijkstra's algorithm, backwards from the goal.
    while !short_cuts.is_empty() {
        let through =
            |place: &usize| (rests[short_cuts[*place]] + hops[short_cuts[*place]].cost).to_bits();
        let best = short_cuts.swap_remove((0..short_cuts.len()).min_by_key(through).unwrap_or(0));
        let onward = rests[best] + hops[best].cost;
        for (rest, hop) in rests.iter_mut().zip(hops) {
            *rest = rest.min(least(hop.ends[1], hops[best].ends[0]) + onward);
        }
    }
    rests
}
