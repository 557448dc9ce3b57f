use fastrand::Rng;

use super::{dart, random_ring};
use crate::classic::geometry::inside;
use crate::classic::{Algorithm, SimplePolygon, Step, left};
use crate::outline::Outline;

fn steps(algorithm: Algorithm, outline: &Outline) -> Vec<Step> {
    let mut steps = Vec::new();
    let _ = algorithm.triangulate_with_steps(outline, |step| steps.push(step));
    steps
}

#[test]
fn the_scan_tests_advances_and_cuts() {
    assert_eq!(
        steps(Algorithm::GrahamScan, &Outline::new(dart())),
        [
            Step::Tested { corner: [0, 1, 2] },
            Step::Blocked { vertex: 1, by: 3 },
            Step::Tested { corner: [1, 2, 3] },
            Step::EarCut {
                triangle: [1, 2, 3]
            },
            Step::EarCut {
                triangle: [0, 1, 3]
            },
        ]
    );
}

#[test]
fn the_search_casts_a_ray_finds_a_diagonal_and_prunes() {
    let mut ring = dart();
    ring.rotate_left(1);
    let hit = ring[0];
    assert_eq!(
        steps(Algorithm::PruneAndSearch, &Outline::new(ring))[..7],
        [
            Step::Tested { corner: [1, 2, 3] },
            Step::NotConvex { vertex: 2 },
            Step::RayCast { vertex: 2, hit },
            Step::DiagonalFound { ends: [2, 0] },
            Step::Pruned { kept: [0, 2] },
            Step::Tested { corner: [0, 1, 2] },
            Step::EarCut {
                triangle: [0, 1, 2]
            },
        ]
    );
}

#[test]
fn every_step_is_true_and_listening_changes_nothing() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..300 {
        let ring = random_ring(&mut rng);
        let (outline, polygon) = (
            Outline::new(ring.clone()),
            SimplePolygon::new(&ring).unwrap(),
        );
        for &algorithm in Algorithm::ALL {
            let (mut tested, mut cuts) = ([0; 3], Vec::new());
            for step in steps(algorithm, &outline) {
                let [a, b, c] = tested.map(|vertex| ring[vertex]);
                match step {
                    Step::Tested { corner } => tested = corner,
                    Step::NotConvex { vertex } => assert!(vertex == tested[1] && !left(a, b, c)),
                    Step::Blocked { vertex, by } => {
                        assert!(vertex == tested[1] && !tested.contains(&by));
                        assert!(inside([a, b, c], ring[by]));
                    }
                    Step::RayCast { vertex, hit } => {
                        assert!(vertex == tested[1] && hit.is_finite())
                    }
                    Step::DiagonalFound { ends: [i, j] } | Step::Pruned { kept: [i, j] } => {
                        assert!(polygon.is_diagonal(i, j));
                    }
                    Step::EarCut { triangle } => cuts.push(triangle.map(|vertex| vertex as u32)),
                }
            }
            let silent = algorithm.triangulate(&outline).unwrap_or_default();
            assert_eq!(cuts, silent.triangles());
        }
    }
}
