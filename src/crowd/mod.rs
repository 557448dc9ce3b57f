//! Walkers that follow their ways and keep out of each other's.
//!
//! Each step has three parts. A walker [`steers`](steering) round those that it would soon meet.
//! Those that touch all the same are pushed apart, as [`contacts`]. And every move slides on the
//! walker's own mesh, so nothing can put it in a wall. Where that is not enough, the sides of
//! [`jams`] take turns.

mod contacts;
mod jams;
mod steering;
#[cfg(test)]
mod tests;
mod walker;
mod way;

use std::collections::BTreeMap;

use bevy_math::{Rect, Vec2};

pub(crate) use self::walker::{Gait, Walker};
pub(crate) use self::way::Way;
use crate::box_tree::BoxTree;
use crate::navigation::NavMesh;

/// A longer frame is taken in several steps, so that no walker passes through another.
const LONGEST_STRIDE_IN_RADII: f32 = 0.6;
const MOST_STEPS: f32 = 16.0;
const MOST_NEIGHBOURS: usize = 10;

/// A walker, and the ground for its radius.
pub(crate) struct Member<'a> {
    pub walker: &'a mut Walker,
    pub mesh: &'a NavMesh,
}

/// Moves the walkers of one level on by some seconds. The result depends on their order alone.
pub(crate) fn walk(members: &mut [Member], seconds: f32) {
    let hurry = |member: &Member| member.walker.speed * seconds / member.walker.radius;
    let bodies = members.iter().filter(|member| member.walker.has_body());
    let strides = bodies.map(hurry).fold(0.0, f32::max) / LONGEST_STRIDE_IN_RADII;
    let steps = strides.ceil().clamp(1.0, MOST_STEPS);
    for _ in 0..steps as u32 {
        step(members, seconds / steps);
    }
}

fn step(members: &mut [Member], seconds: f32) {
    for (index, member) in members.iter_mut().enumerate() {
        member.walker.look_ahead(member.mesh, seconds);
        member.walker.claim = (member.walker.remaining(), index);
    }
    let neighbours = Neighbours::new(members, seconds);
    settle(members, &neighbours, seconds);
    jams::take_turns(members, &neighbours);

    let others = |index: usize| {
        neighbours
            .of(index)
            .iter()
            .map(|&other| &*members[other as usize].walker)
    };
    let detours: Vec<Option<Vec2>> = (0..members.len())
        .map(|index| steering::steer(members[index].walker, others(index), seconds))
        .collect();
    let starts: Vec<Vec2> = members
        .iter()
        .map(|member| member.walker.position)
        .collect();
    for (index, (Member { walker, mesh }, detour)) in members.iter_mut().zip(detours).enumerate() {
        // Among others, a frame too long even for all the steps loses some of its time.
        let is_alone = neighbours.of(index).is_empty();
        let longest = if is_alone {
            f32::INFINITY
        } else {
            walker.radius * LONGEST_STRIDE_IN_RADII
        };
        match detour {
            Some(velocity) => {
                walker.step_aside(mesh, (velocity * seconds).clamp_length_max(longest))
            }
            None => walker.step_on(mesh, (walker.wish.length() * seconds).min(longest)),
        }
    }
    contacts::separate(members, &neighbours, &starts);
    for (member, start) in members.iter_mut().zip(starts) {
        member.walker.finish_step(start, seconds);
    }
}

/// For each walker with a body, the nearest others that it may soon meet.
struct Neighbours {
    starts: Vec<usize>,
    others: Vec<u32>,
}

impl Neighbours {
    fn new(members: &[Member], seconds: f32) -> Self {
        let reach = |Member { walker, .. }: &Member| {
            let ahead = walker.wish * seconds.max(walker.foresight());
            let margin = walker.radius * (1.0 + 2.0 * LONGEST_STRIDE_IN_RADII);
            Rect::from_corners(walker.position, walker.position + ahead).inflate(margin)
        };
        let boxes: Vec<Rect> = members.iter().map(reach).collect();
        let tree = BoxTree::new(&boxes);
        // Side by side, so that a large crowd stays in the cache.
        let body = |Member { walker, .. }: &Member| {
            walker
                .has_body()
                .then_some((walker.position, walker.radius))
        };
        let bodies = Vec::from_iter(members.iter().map(body));
        let (mut starts, mut others, mut near) = (vec![0], Vec::new(), Vec::new());
        for (index, &body) in bodies.iter().enumerate() {
            near.clear();
            let (position, radius) = body.unwrap_or_default();
            if body.is_some() {
                tree.for_each_near(boxes[index], |place| {
                    if let Some((there, size)) = bodies[place].filter(|_| place != index) {
                        near.push((position.distance(there) - radius - size, place as u32));
                    }
                });
            }
            near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            // A large walker can touch any number of small ones.
            let touching =
                near.partition_point(|&(gap, _)| gap < radius * 2.0 * LONGEST_STRIDE_IN_RADII);
            let kept = touching.clamp(MOST_NEIGHBOURS, 8 * MOST_NEIGHBOURS);
            others.extend(near.iter().take(kept).map(|&(_, other)| other));
            starts.push(others.len());
        }
        Self { starts, others }
    }

    fn of(&self, index: usize) -> &[u32] {
        &self.others[self.starts[index]..self.starts[index + 1]]
    }
}

/// Lets walkers arrive beside those that have taken their spot, and sends back those that were
/// pushed off a spot of their own, once all is quiet.
fn settle(members: &mut [Member], neighbours: &Neighbours, seconds: f32) {
    /// The share of the ground that discs cover when they have gathered loosely.
    const PACKING: f32 = 0.6;

    let key = |spot: Vec2| spot.to_array().map(f32::to_bits);
    let mut gathered: BTreeMap<[u32; 2], f32> = BTreeMap::new();
    for Member { walker, .. } in members.iter() {
        if let Some(spot) = walker.spot_taken() {
            *gathered.entry(key(spot)).or_default() += walker.radius * walker.radius;
        }
    }
    for index in 0..members.len() {
        let walker = &members[index].walker;
        let mut others = neighbours
            .of(index)
            .iter()
            .map(|&other| &*members[other as usize].walker);
        if walker.gait != Gait::Walking {
            let is_quiet = others
                .all(|other| other.gait != Gait::Walking || walker.gap_to(other) > walker.radius);
            members[index].walker.rest(is_quiet, seconds);
        } else if let Some(goal) = walker.way.as_ref().and_then(Way::gathering_spot) {
            let is_in_the_way = |other: &Walker| {
                let spot = other
                    .spot_taken()
                    .filter(|spot| spot.distance(goal) < walker.radius + other.radius);
                spot.is_some_and(|spot| {
                    let extent = (gathered.get(&key(spot)).unwrap_or(&0.0) / PACKING).sqrt();
                    let is_there =
                        walker.remaining() < extent + 1.5 * walker.radius || walker.stalled > 1.0;
                    is_there && walker.gap_to(other) < 0.3 * walker.radius
                })
            };
            if others.any(is_in_the_way) {
                members[index].walker.arrive(Gait::Gathered);
            }
        }
    }
}
