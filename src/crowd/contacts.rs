//! Pushes apart the walkers that overlap.

use bevy_math::Vec2;

use super::steering::gives_way;
use super::{Member, Neighbours};

const ROUNDS: usize = 6;
/// The share of a push that is taken by the one who gives way.
const YIELDED: f32 = 0.85;
/// Overlaps of less than this share of two radii are left alone, so that a crowd comes to rest.
const SLACK: f32 = 0.01;
/// No step may bring two walkers nearer than this share of their radii.
const LEAST_DISTANCE: f32 = 0.94;

pub(super) fn separate(members: &mut [Member], neighbours: &Neighbours, starts: &[Vec2]) {
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for (index, Member { walker, .. }) in members.iter().enumerate() {
        let others = neighbours.of(index).iter().map(|&other| other as usize);
        let near =
            others.filter(|&other| walker.gap_to(members[other].walker) < 1.2 * walker.radius);
        pairs.extend(near.map(|other| [index.min(other), index.max(other)]));
    }
    pairs.sort_unstable();
    pairs.dedup();

    let mut places: Vec<Vec2> = members
        .iter()
        .map(|member| member.walker.position)
        .collect();
    for _ in 0..ROUNDS {
        let mut pushed = Vec::new();
        for &[a, b] in &pairs {
            let (first, second) = (&members[a].walker, &members[b].walker);
            let (offset, room) = (places[b] - places[a], first.radius + second.radius);
            let overlap = room - offset.length();
            if overlap > SLACK * room {
                // Two on one point part in a direction of their own, so that a heap spreads evenly.
                let own_way =
                    || (Vec2::new(0.618_034, 0.754_878) * (a + 7 * b) as f32).fract() - 0.499;
                let push = offset
                    .try_normalize()
                    .unwrap_or_else(|| own_way().normalize())
                    * overlap;
                let share = match (gives_way(first, second), gives_way(second, first)) {
                    (true, false) => YIELDED,
                    (false, true) => 1.0 - YIELDED,
                    _ => second.radius / room,
                };
                places[a] -= push * share;
                places[b] += push * (1.0 - share);
                pushed.extend([a, b]);
            }
        }
        if pushed.is_empty() {
            return;
        }
        for index in pushed {
            let Member { walker, mesh } = &mut members[index];
            if places[index] != walker.position {
                walker.step_aside(
                    mesh,
                    (places[index] - walker.position).clamp_length_max(walker.radius / 2.0),
                );
                places[index] = walker.position;
            }
        }
    }
    undo_crushes(members, &pairs, starts);
}

/// Where pressure has beaten the pushing, walkers stay where they were.
fn undo_crushes(members: &mut [Member], pairs: &[[usize; 2]], starts: &[Vec2]) {
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for &[a, b] in pairs {
            let (first, second) = (&members[a].walker, &members[b].walker);
            let least = LEAST_DISTANCE * (first.radius + second.radius);
            // Those that began in a heap must be free to work their way out.
            if first.position.distance(second.position) < least
                && starts[a].distance(starts[b]) >= least
            {
                // Stopping only the one who pressed harder lets a crush loosen from its rim.
                let gain = |own: usize, other: usize| {
                    let has_moved = members[own].walker.position != starts[own];
                    has_moved.then(|| starts[own].distance(members[other].walker.position))
                };
                let stopped = if gain(a, b) >= gain(b, a) { a } else { b };
                members[stopped].walker.displace(starts[stopped]);
                is_settled = false;
            }
        }
    }
}
