//! How a walker changes its velocity for those around it.

use bevy_math::Vec2;

use super::{Gait, Walker};

/// The room that walkers like to keep, as a multiple of what they need.
const COMFORT: f32 = 1.12;

/// `None` if nobody is in its way.
pub(super) fn steer<'a>(
    walker: &Walker,
    others: impl Iterator<Item = &'a Walker> + Clone,
    seconds: f32,
) -> Option<Vec2> {
    if walker.yields > 0.0 {
        return Some(back_off(walker, others, seconds));
    }
    let sidestep: Vec2 = others.clone().map(|other| sidestep(walker, other)).sum();
    // Courtesy can hold a knot together for ever, so one that is stuck tries each side in turn instead.
    let patience = (2.0 - walker.jammed).clamp(0.0, 1.0);
    let phase = (walker.stalled / 3.0 + (walker.claim.1 % 8) as f32 / 8.0).fract();
    let wriggle = walker.wish.perp() * (4.0 * (phase - 0.5).abs() - 1.0);
    let mut velocity = (walker.wish
        + sidestep.clamp_length_max(walker.speed) * patience
        + wriggle * (1.0 - patience))
        .clamp_length_max(walker.speed);
    if velocity != walker.wish {
        // Without some inertia it would shiver between two neighbours.
        velocity = walker
            .velocity
            .lerp(velocity, (seconds / (0.06 * walker.foresight())).min(1.0));
    }
    // It queues behind those that will not make way, rather than press on them.
    for other in others.filter(|other| !gives_way(other, walker)) {
        let toward = (other.position - walker.position).normalize_or_zero();
        let room = walker.gap_to(other).max(0.0) / seconds.max(0.12 * walker.foresight());
        let excess = velocity.dot(toward) - other.velocity.dot(toward).max(0.0) - room;
        velocity -= toward * excess.max(0.0);
    }
    (velocity.distance_squared(walker.wish) > 1e-8 * walker.speed * walker.speed)
        .then_some(velocity)
}

/// Away from the jam, and aside for those whose turn it is.
fn back_off<'a>(walker: &Walker, others: impl Iterator<Item = &'a Walker>, seconds: f32) -> Vec2 {
    let room = |other: &Walker| {
        let nearness = (1.0 - walker.gap_to(other) / walker.radius).clamp(0.0, 1.0);
        (walker.position - other.position).normalize_or_zero() * nearness
    };
    let away = others.map(room).sum::<Vec2>() * 0.8 - walker.course() * 0.15;
    let velocity = away.clamp_length_max(1.0) * walker.speed;
    walker
        .velocity
        .lerp(velocity, (seconds / (0.06 * walker.foresight())).min(1.0))
}

/// Whether `walker` lets `other` push it aside.
pub(super) fn gives_way(walker: &Walker, other: &Walker) -> bool {
    match (walker.gait, other.gait) {
        (Gait::Walking, Gait::Walking) if walker.yields > 0.0 || other.yields > 0.0 => {
            other.yields == 0.0
        }
        (Gait::Walking, Gait::Walking) => other.insists > 0.0 && other.claim < walker.claim,
        (_, Gait::Walking) => true,
        _ => false,
    }
}

/// The change of velocity that takes `walker` past `other`, if they are about to meet.
fn sidestep(walker: &Walker, other: &Walker) -> Vec2 {
    let is_resting = walker.gait != Gait::Walking;
    let offset = other.position - walker.position;
    let closing = walker.wish
        - if is_resting {
            other.wish
        } else {
            other.velocity
        };
    let Some(heading) = closing
        .try_normalize()
        .filter(|heading| heading.dot(offset) > 0.0)
    else {
        return Vec2::ZERO;
    };
    let room = (walker.radius + other.radius) * COMFORT;
    let (ahead, to_the_left) = (heading.dot(offset), heading.perp_dot(offset));
    if to_the_left.abs() >= room {
        return Vec2::ZERO;
    }
    let approach = (ahead - (room * room - to_the_left * to_the_left).sqrt()).max(0.0);
    let mover = if is_resting { other } else { walker };
    let (seconds, foresight) = (approach / closing.length(), mover.foresight());
    let stops_first = mover.remaining() < (seconds * mover.speed).max(ahead - 0.5 * room);
    let shares_spot = |resting: &Walker| {
        resting.spot_taken().is_some()
            && resting.spot_taken() == mover.way.as_ref().and_then(|way| way.gathering_spot())
    };
    if seconds > foresight || stops_first || (is_resting && shares_spot(walker)) {
        return Vec2::ZERO;
    }
    // Oncoming walkers keep to the right even when the left is a little nearer. So lanes form.
    let is_oncoming = walker.wish.dot(other.wish) < 0.0;
    let bias = if is_oncoming { 0.6 * room } else { 0.0 };
    let side = if to_the_left + bias >= 0.0 { -1.0 } else { 1.0 };
    let shortfall = room + side * to_the_left;
    let urgency = (1.0 - seconds / foresight) / (seconds + 0.3 * foresight);
    heading.perp() * side * shortfall * urgency * 0.7
}
