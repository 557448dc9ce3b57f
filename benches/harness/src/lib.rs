//! What the benchmarks share: outlines to work on, and a fair clock.

pub mod shapes;

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy_triangulation::{FillRule, Outline, Vec2};

/// Reads a JSON list of rings.
pub fn read_outline(path: &Path) -> Result<Outline, Box<dyn Error>> {
    let named = |error: &dyn Error| format!("{}: {error}", path.display());
    let text = std::fs::read_to_string(path).map_err(|error| named(&error))?;
    let rings: Vec<Vec<[f32; 2]>> = serde_json::from_str(&text).map_err(|error| named(&error))?;
    let rings = rings.into_iter();
    Ok(Outline::from_rings(
        rings.map(|ring| ring.into_iter().map(Vec2::from)),
    ))
}

/// Five by two copies, the first where it was, and how far each has moved.
pub fn ten_of(outline: &Outline) -> (Outline, [Vec2; 10]) {
    let pitch = outline.bounds().unwrap_or_default().size() + 8.0;
    let offsets =
        std::array::from_fn(|index| Vec2::new((index % 5) as f32, (index / 5) as f32) * pitch);
    let copy = |&offset: &Vec2| outline.map_points(|point| point + offset).rings;
    let copies = Outline::from_rings(offsets.iter().flat_map(copy));
    (copies.with_fill_rule(FillRule::EvenOdd), offsets)
}

/// The median seconds of one call of each contender. They take turns, so that a change in the
/// machine's speed meets all alike.
pub fn race(contenders: &mut [&mut dyn FnMut()]) -> Vec<f64> {
    const ROUNDS: usize = 11;
    const BATCH: Duration = Duration::from_millis(2);
    /// Quicker contenders first refill the caches that the others have emptied.
    const WORTH_WARMING: f64 = 0.1;
    /// A contender this slow is timed once: noise cannot matter, and waiting does.
    const HOPELESS: f64 = 1.0;

    let mut samples: Vec<Vec<f64>> = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (run, samples) in contenders.iter_mut().zip(&mut samples) {
            let last = samples.last().copied().unwrap_or(BATCH.as_secs_f64());
            if last < HOPELESS {
                let calls = (BATCH.as_secs_f64() / last.max(1e-9)).ceil() as u32;
                if last < WORTH_WARMING {
                    run();
                }
                let start = Instant::now();
                (0..calls).for_each(|_| run());
                samples.push(start.elapsed().as_secs_f64() / f64::from(calls));
            }
        }
    }
    let median = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        samples[samples.len() / 2]
    };
    samples.into_iter().map(median).collect()
}

/// The geometric mean.
pub fn mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
