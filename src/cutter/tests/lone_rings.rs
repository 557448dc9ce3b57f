//! The fan and the monotone route test no wall against another, so they get every awkward ring.

use fastrand::Rng;

use super::*;

/// Checks what each route makes of the ring, and returns which of them took it.
fn routes_taken(ring: &[Vec2]) -> [bool; 2] {
    let outline = Outline::new(ring.to_vec());
    let ring = without_closing_points(ring);
    let (mut meshes, mut ears) = (<[Triangulation; 2]>::default(), Ears::default());
    let taken = [
        fan::try_cut(ring, &mut meshes[0]),
        ring.len() >= 3 && Monotone::default().try_cut(ring, &mut ears),
    ];
    ears.copy_to(&mut meshes[1]);
    for (mesh, _) in meshes.iter_mut().zip(taken).filter(|(_, taken)| *taken) {
        keep_points(&outline, mesh);
        check(&outline, mesh);
    }
    taken
}

#[test]
fn every_ring_of_up_to_six_points_on_a_small_grid_is_right_or_declined() {
    let mut taken = [0; 2];
    for points in 3..=6 {
        for code in 0..9_u32.pow(points) {
            let cell = |place| code / 9_u32.pow(place) % 9;
            let point = |cell| Vec2::new((cell % 3) as f32, (cell / 3) as f32);
            let ring = Vec::from_iter((0..points).map(cell).map(point));
            for (count, took) in taken.iter_mut().zip(routes_taken(&ring)) {
                *count += u32::from(took);
            }
        }
    }
    assert!(taken[0] > 2000 && taken[1] > 5000, "{taken:?}");
}

/// Runs right and back in steps that may be level or upright. Its sides may touch or cross.
fn there_and_back(rng: &mut Rng) -> Vec<Vec2> {
    let (width, height, gap) = (rng.i32(2..9), rng.i32(2..6), rng.i32(0..5));
    let mut side = |lift: i32| {
        let mut xs = Vec::from_iter((0..rng.usize(1..9)).map(|_| rng.i32(..).rem_euclid(width)));
        xs.sort_unstable();
        let point = |x| Vec2::new(x as f32, (lift + rng.i32(0..height)) as f32);
        Vec::from_iter(xs.into_iter().map(point))
    };
    let mut ring = side(0);
    ring.extend(side(gap).into_iter().rev());
    let start = rng.usize(..ring.len());
    ring.rotate_left(start);
    if rng.bool() {
        ring.reverse();
    }
    if rng.bool() {
        ring.iter_mut().for_each(|p| *p = Vec2::new(p.y, p.x));
    }
    ring
}

#[test]
fn monotone_rings_with_steps_slits_and_crossings_are_right_or_declined() {
    for_each_seed(1, |rng| {
        let taken = (0..40_000).filter(|_| routes_taken(&there_and_back(rng))[1]);
        let taken = taken.count();
        assert!((4000..30_000).contains(&taken), "{taken}");
    });
}

#[test]
fn a_ring_that_laps_its_dent_twice_is_declined() {
    let spiral = (0..12).map(|i| Vec2::from_angle(i as f32 * 0.9) * (10 + i) as f32);
    let ring = Vec::from_iter(spiral.chain([Vec2::ZERO]));
    assert_eq!(routes_taken(&ring), [false; 2]);
}

#[test]
fn a_number_that_is_not_finite_is_refused_wherever_it_stands() {
    let dart = ring(&[[0., 0.], [4., 1.], [5., 5.], [3., 2.], [-1., 3.]]);
    for points in 3..=dart.len() {
        for place in 0..2 * points {
            for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
                let mut ring = dart[..points].to_vec();
                ring[place / 2][place % 2] = bad;
                let error = Outline::new(ring).triangulate().unwrap_err();
                assert!(
                    matches!(error, TriangulationError::NotFinite { index, .. } if index == place / 2),
                    "{error}"
                );
            }
        }
    }
}
