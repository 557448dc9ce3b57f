//! Makes the two sides of a jam take turns.
//!
//! Courtesy between pairs cannot clear a door with a hundred on each side: those in front have
//! nowhere to give way to. So all who go against a jam's leader back off together.

use std::cmp::Reverse;

use super::{Gait, Member, Neighbours, Walker};

/// How long a walker is stuck before it asks for a turn. In the open, a knot mostly comes undone by itself.
const STUCK_SECONDS: f32 = 1.5;
const STUCK_SECONDS_IN_THE_OPEN: f32 = 8.0;
/// How long a turn lasts at most.
pub(super) const TURN_SECONDS: f32 = 10.0;
/// How long the others go on backing off once nobody with a turn is near.
const YIELDING_SECONDS: f32 = 1.0;

pub(super) fn take_turns(members: &mut [Member], neighbours: &Neighbours) {
    let may_lead = |&index: &usize| {
        let walker = &members[index].walker;
        walker.gait == Gait::Walking && (walker.turn > 0.0 || walker.jammed > STUCK_SECONDS)
    };
    let mut leaders = Vec::from_iter((0..members.len()).filter(may_lead));
    leaders.sort_by_key(|&index| {
        let walker = &members[index].walker;
        Reverse([walker.turn, walker.jammed.max(0.0)].map(f32::to_bits))
    });

    let mut is_taken = vec![false; members.len()];
    for leader in leaders {
        let jam = jam_around(leader, members, neighbours, &mut is_taken);
        let Walker { turn, jammed, .. } = *members[leader].walker;
        let is_at_wall = |&index: &usize| {
            let Member { walker, mesh } = &members[index];
            let aside = walker.wish.perp().normalize_or_zero() * walker.radius;
            !mesh.line_of_sight(walker.position - aside, walker.position + aside)
        };
        if !(turn > 0.0 || jammed > STUCK_SECONDS_IN_THE_OPEN || jam.iter().any(is_at_wall)) {
            continue;
        }
        let turn = if turn > 0.0 { turn } else { TURN_SECONDS };
        let course = members[leader].walker.course();
        for index in jam {
            let walker = &mut *members[index].walker;
            if walker.course().dot(course) < 0.0 {
                (walker.yields, walker.turn, walker.insists) = (YIELDING_SECONDS, 0.0, 0.0);
            } else {
                (walker.yields, walker.turn) = (0.0, turn);
            }
        }
    }
}

/// The walkers that `first` is in touch with, directly or not. None, if it is in another jam already.
fn jam_around(
    first: usize,
    members: &[Member],
    neighbours: &Neighbours,
    is_taken: &mut [bool],
) -> Vec<usize> {
    let mut take = |index: usize| !std::mem::replace(&mut is_taken[index], true);
    let (mut jam, mut done) = (Vec::from_iter(take(first).then_some(first)), 0);
    while let Some(&index) = jam.get(done) {
        done += 1;
        let walker = &members[index].walker;
        let touches = |&other: &usize| {
            let other = &members[other].walker;
            other.gait == Gait::Walking && walker.gap_to(other) < walker.radius
        };
        let near = neighbours.of(index).iter().map(|&other| other as usize);
        jam.extend(near.filter(touches).filter(|&other| take(other)));
    }
    jam
}
