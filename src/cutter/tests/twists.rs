//! The route for a ring and a loop, which must take only what the sweep finds to be just that.

use super::*;
use crate::outline::FillRule;

#[test]
fn two_rings_with_a_shared_corner_are_taken_only_if_they_lie_apart() {
    for_each_seed(1, |rng| {
        let mut taken = 0;
        for round in 0..60_000 {
            let mut rings = [7, 5].map(|most| {
                let points = rng.usize(3..most);
                scribble(rng, points, [3, 5, 9][round % 3])
            });
            rings[1][round % 3] = rings[0][round / 3 % 3];
            rings.rotate_left(round % 2);
            for ring in &mut rings {
                let area: f32 = (0..ring.len())
                    .map(|at| ring[at].perp_dot(ring[(at + 1) % ring.len()]))
                    .sum();
                if area < 0.0 {
                    ring.reverse();
                }
            }
            let outline = Outline::from_rings(rings).with_fill_rule(FillRule::EvenOdd);
            let mut mesh = Triangulation::default();
            if Triangulator::default().try_twist(&outline, &mut mesh) {
                check(&outline, &mesh);
                let (_, walls) = Sweep::default().run(&outline).unwrap();
                assert!(walls.touch && walls.are_nested(), "{outline:?}");
                taken += 1;
            } else {
                assert!(mesh.triangles.is_empty());
            }
        }
        assert!(taken > 1000, "{taken}");
    });
}

#[test]
fn a_twisted_corner_of_a_square_adds_its_loop() {
    let ring = ring(&[[0., 0.], [4., 0.], [4., 6.], [6., 4.], [0., 4.]]);
    let mesh = cut(&Outline::new(ring));
    assert_eq!((mesh.area(), mesh.vertices().len()), (18.0, 6));
}
