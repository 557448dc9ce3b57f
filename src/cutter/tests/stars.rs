//! The route for star-shaped rings, and rings that nearly are.

use std::f64::consts::TAU;

use bevy_math::DVec2;
use fastrand::Rng;

use super::*;

/// Rounded to whole numbers, so that small ones are full of collinear and repeated points.
fn radial(points: usize, turns: f64, mut radius: impl FnMut(f64) -> f64) -> Vec<Vec2> {
    let angles = (0..points).map(|step| turns * TAU * step as f64 / points as f64);
    (angles.map(|angle| (DVec2::from_angle(angle) * radius(angle)).round().as_vec2())).collect()
}

fn takes_the_route(ring: &[Vec2]) -> bool {
    Star::default().try_cut(ring, &mut Sweep::default(), &mut Ears::default()) == Ok(true)
}

#[test]
fn radial_rings_are_right_whether_or_not_rounding_leaves_them_a_centre() {
    let mut rng = Rng::with_seed(9);
    let mut taken = 0;
    for round in 0..400 {
        let (size, depth) = ([12.0, 40.0, 300.0, 1e5][round % 4], rng.f64() * rng.f64());
        let (points, turns) = (rng.usize(33..130), [1.0, -1.0][rng.usize(..2)]);
        let mut ring = radial(points, turns, |_| size * (1.0 - depth * rng.f64()));
        ring.rotate_left(rng.usize(..points));
        if round % 5 == 0 {
            ring.swap(rng.usize(..points), rng.usize(..points));
        }
        taken += usize::from(takes_the_route(&ring));
        let outline = Outline::new(ring);
        let swept = outline.clone().with_hole([]).triangulate().unwrap();
        assert_eq!(
            cut(&outline).repaired().is_some(),
            swept.repaired().is_some()
        );
        if size < 100.0 && round % 7 == 0 {
            exact_copies(&outline)
                .iter()
                .for_each(|copy| drop(cut(copy)));
        }
    }
    assert!((80..320).contains(&taken), "{taken}");
}

#[test]
fn a_ring_that_goes_round_twice_is_no_star() {
    let ring = radial(101, 2.0, |_| 1000.0);
    assert!(!takes_the_route(&ring));
    assert!(cut(&Outline::new(ring)).repaired().is_some());
}

#[test]
fn a_star_with_hollow_sides_is_left_almost_whole_to_the_sweep() {
    let ring = radial(120, 1.0, |angle| {
        1e5 / (angle.cos().abs().powf(0.7) + angle.sin().abs().powf(0.7)).powf(1.0 / 0.7)
    });
    assert!(takes_the_route(&ring));
    assert_eq!(cut(&Outline::new(ring)).triangles().len(), 118);
}

#[test]
fn the_centre_of_long_thin_spikes_is_found_far_from_the_origin() {
    let mut rng = Rng::with_seed(10);
    let ring = radial(20_000, 1.0, |angle| 1e6 * (1.5 + angle.sin() + rng.f64()));
    let ring = Vec::from_iter(ring.iter().map(|point| point + Vec2::new(3e6, -5e6)));
    assert!(takes_the_route(&ring));
    let outline = Outline::new(ring);
    let [star, swept] = [outline.clone(), outline.with_hole([])].map(|o| o.triangulate().unwrap());
    assert_eq!(
        (star.triangles().len(), star.area()),
        (19_998, swept.area())
    );
}
