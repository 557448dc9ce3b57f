//! The overlapping pieces that level builders make. The fuzz target uses this file too.

use bevy_math::Vec2;

use crate::Outline;

/// A source of choices from 0 up to 1: a seeded generator, or the fuzzer's bytes.
pub(crate) struct Choices<'a>(pub(crate) &'a mut dyn FnMut() -> f32);

impl Choices<'_> {
    pub(crate) fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (self.0)() * (high - low)
    }

    pub(crate) fn count(&mut self, low: usize, high: usize) -> usize {
        (self.between(low as f32, high as f32 + 1.0) as usize).min(high)
    }

    pub(crate) fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.count(0, options.len() - 1)]
    }

    fn point(&mut self, reach: f32) -> Vec2 {
        Vec2::new(self.between(-reach, reach), self.between(-reach, reach))
    }
}

pub(crate) fn direction(degrees: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(degrees.to_radians());
    Vec2::new(cos, sin)
}

pub(crate) fn block(corner: Vec2, size: Vec2) -> Outline {
    Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|p| corner + p * size))
}

pub(crate) fn disc(centre: Vec2, radius: f32, sides: usize) -> Outline {
    let rim = |side: usize| direction(360.0 * side as f32 / sides as f32);
    Outline::new((0..sides).map(|side| centre + rim(side) * radius))
}

/// Pieces of one kind, all turned, scaled and moved alike, so that rounding parts what coincided.
pub(crate) fn built_pieces(choices: &mut Choices) -> Vec<Outline> {
    let kinds: [fn(&mut Choices) -> Vec<Outline>; 7] =
        [stamps, fan, copies, brush, tiles, zigzag, bites];
    let kind = choices.pick(&kinds);
    let any = direction(choices.between(0.0, 360.0));
    let turn = choices.pick(&[any, any, any, Vec2::X, Vec2::ONE, Vec2::new(1.0, 1e-6)]);
    let scale = choices.pick(&[1.0, 1.0, 1.0, 0.013, 977.0, 1e-41, 1e-20, 1e28]);
    let shift = choices.point(1.0) * choices.pick(&[0.0, 0.0, 100.0, 1e4, 1e7]);
    let nudge = choices.pick(&[0, 0, 1, 3, 20]);
    let mut pieces = kind(choices);
    for piece in &mut pieces {
        let is_mirrored = choices.count(0, 3) == 0;
        for ring in &mut piece.rings {
            for point in ring.iter_mut() {
                let placed = (turn.rotate(*point) + shift) * scale;
                let step = placed.abs().max_element().max(f32::MIN_POSITIVE) * f32::EPSILON;
                *point = match nudge {
                    0 => placed,
                    _ => placed + choices.point(nudge as f32) * step,
                };
            }
            if is_mirrored {
                ring.reverse();
            }
        }
    }
    pieces
}

/// A wall stamped out of one rectangle.
fn stamps(choices: &mut Choices) -> Vec<Outline> {
    let size = Vec2::new(choices.between(20.0, 400.0), choices.pick(&[20.0, 1e-4]));
    let stride = choices.pick(&[10.0, 0.37, size.x, size.x / 2.0]);
    let stamp = |index: usize| block(Vec2::X * (stride * index as f32 - 50.0), size);
    (0..choices.count(2, 20)).map(stamp).collect()
}

/// A plank, turned a little further each time.
fn fan(choices: &mut Choices) -> Vec<Outline> {
    let corner = choices.pick(&[Vec2::ZERO, Vec2::new(-150.0, 0.0), Vec2::new(-150.0, -4.0)]);
    let plank = block(corner, Vec2::new(300.0, 8.0));
    let step = choices.pick(&[1e-5, 1e-3, 1.0, 15.0, 45.0]);
    let turned = |index: usize| plank.map_points(|p| direction(step * index as f32).rotate(p));
    (0..choices.count(2, 12)).map(turned).collect()
}

/// A room with a pillar, duplicated in place.
fn copies(choices: &mut Choices) -> Vec<Outline> {
    let mut room = disc(Vec2::ZERO, 500.0, choices.count(3, 6));
    room.rings
        .extend(disc(choices.point(400.0), 120.0, 3).rings);
    vec![room; choices.count(2, 8)]
}

/// A disc dragged in strokes, which often keep their direction.
fn brush(choices: &mut Choices) -> Vec<Outline> {
    let tip = disc(Vec2::ZERO, 30.0, choices.pick(&[5, 8, 24]));
    let (mut from, mut drag) = (Vec2::ZERO, choices.point(60.0));
    let mut strokes = Vec::new();
    for _ in 0..choices.count(2, 8) {
        let other = choices.point(60.0);
        drag = choices.pick(&[drag, drag, -drag, other]);
        strokes.push(tip.map_points(|p| p + if p.dot(drag) > 0.0 { from + drag } else { from }));
        from += drag;
    }
    strokes
}

/// Tiles of several sizes, so that corners lie on the sides of others.
fn tiles(choices: &mut Choices) -> Vec<Outline> {
    let count = choices.count(2, 24);
    let mut cells = |low, high| Vec2::from_array([(); 2].map(|()| choices.count(low, high) as f32));
    let tile = |_| block(cells(0, 5) * 16.0 - 32.0, cells(1, 2) * 16.0);
    (0..count).map(tile).collect()
}

/// A line scribbled back and forth.
fn zigzag(choices: &mut Choices) -> Vec<Outline> {
    let width = choices.pick(&[1e-4, 1e-3, 0.1]);
    let count = choices.count(4, 40);
    let end = |index: usize| Vec2::new([-700.0, 700.0][index % 2], choices.between(-width, width));
    vec![Outline::new((0..count).map(end))]
}

/// Small pieces on the corners of a large one with holes, which an operation must mostly leave be.
fn bites(choices: &mut Choices) -> Vec<Outline> {
    let mut land = disc(Vec2::ZERO, 300.0, choices.count(12, 40));
    for _ in 0..choices.count(0, 4) {
        let hole = disc(
            (choices.point(5.0)).round() * 40.0,
            choices.pick(&[20.0, 70.0]),
            4,
        );
        land.rings.extend(hole.rings);
    }
    let corners: Vec<Vec2> = land.points().collect();
    let mut pieces = vec![land];
    for _ in 0..choices.count(1, 4) {
        let size = Vec2::splat(choices.pick(&[-40.0, 5.0, 40.0]));
        pieces.push(block(choices.pick(&corners), size));
    }
    pieces
}
