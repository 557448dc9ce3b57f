mod oracle;
mod patrols;
mod planner;
mod stealth;
mod vertices;

use bevy_math::Vec2;
use fastrand::Rng;

use crate::outline::Outline;
use crate::testing::square;
use crate::visibility::tests::Level;

/// Three vertices a prong, and no point that sees two of the tips.
pub(crate) fn comb(prongs: usize) -> Level {
    let prong = |x: f32| [[x + 1.0, 1.0], [x, 10.0], [x - 1.0, 1.0]].map(Vec2::from);
    let mut walls: Vec<Vec2> = (0..prongs)
        .rev()
        .flat_map(|i| prong(4.0 * i as f32))
        .collect();
    walls[0].y = 0.0;
    walls[3 * prongs - 1].y = 0.0;
    Level::new(Outline::new(walls))
}

/// A hall with rows of pillars that are a little out of line.
pub(crate) fn pillared_hall(rng: &mut Rng, rows: usize) -> Level {
    let mut hall = Outline::new(square(0.0, 0.0, 4.0 * rows as f32 + 2.0));
    for place in 0..rows * rows {
        let [x, y] = [place % rows, place / rows].map(|i| 4.0 * i as f32 + 1.0 + rng.f32());
        hall = hall.with_hole(square(x, y, 1.5 + rng.f32()));
    }
    Level::new(hall)
}
