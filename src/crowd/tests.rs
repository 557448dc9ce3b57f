use std::f32::consts::TAU;

use crate::compat::primitives::Rectangle;
use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{Gait, Member, Walker, Way, walk};
use crate::navigation::NavMesh;
use crate::outline::Outline;

struct Scene {
    walkers: Vec<(Walker, NavMesh)>,
    ground: NavMesh,
    /// The most that two have overlapped, as a share of their mean width.
    worst_overlap: f32,
}

impl Scene {
    fn new(walls: &[Outline]) -> Self {
        let hall = NavMesh::new(
            &Outline::from(Rectangle::new(80.0, 80.0))
                .triangulate()
                .unwrap(),
        );
        Self {
            walkers: Vec::new(),
            ground: hall.with_obstacles(walls).unwrap(),
            worst_overlap: 0.0,
        }
    }

    /// A wall along the y axis, with a gap in its middle.
    fn with_door(width: f32, depth: f32) -> Self {
        let half = |side: f32| {
            Outline::from(Rectangle::new(depth, 50.0))
                .map_points(|point| point + Vec2::Y * side * (25.0 + width / 2.0))
        };
        Self::new(&[half(1.0), half(-1.0)])
    }

    fn add(&mut self, radius: f32, position: Vec2, goal: Option<Vec2>) {
        let mesh = self.ground.for_radius(radius).unwrap();
        let mut walker = Walker::default();
        (walker.position, walker.radius, walker.speed, walker.avoids) =
            (position, radius, 3.0, true);
        if let Some(goal) = goal {
            walker.set_out(Way::new(mesh.path(position, goal).unwrap().points()));
        }
        self.walkers.push((walker, mesh));
    }

    fn frame(&mut self, seconds: f32) {
        let mut members: Vec<_> = (self
            .walkers
            .iter_mut()
            .map(|(walker, mesh)| Member { walker, mesh }))
        .collect();
        walk(&mut members, seconds);
        for (index, (walker, mesh)) in self.walkers.iter().enumerate() {
            assert!(mesh.contains(walker.position), "{walker:?} is in a wall");
            for (other, _) in &self.walkers[..index] {
                self.worst_overlap = (self.worst_overlap)
                    .max(-walker.gap_to(other) / (walker.radius + other.radius));
            }
        }
    }

    /// The seconds until nobody has moved for a second.
    fn run(&mut self, mut frame_seconds: impl FnMut() -> f32) -> f32 {
        let (mut seconds, mut last_move) = (0.0, 0.0);
        while seconds < last_move + 1.0 && seconds < 200.0 {
            let step = frame_seconds();
            self.frame(step);
            seconds += step;
            if (self.walkers.iter())
                .any(|(walker, _)| walker.gait == Gait::Walking || walker.velocity != Vec2::ZERO)
            {
                last_move = seconds;
            }
        }
        last_move
    }

    fn farthest_from_goal(&self) -> f32 {
        let ways = self
            .walkers
            .iter()
            .filter_map(|(walker, _)| Some((walker.position, walker.way.as_ref()?)));
        ways.map(|(position, way)| position.distance(way.end()))
            .fold(0.0, f32::max)
    }

    #[track_caller]
    fn assert_all_arrive(&mut self, frame_seconds: impl FnMut() -> f32, within: f32) {
        let seconds = self.run(frame_seconds);
        let (overlap, off) = (self.worst_overlap, self.farthest_from_goal());
        println!("{seconds:.1} s, overlap {overlap:.3}");
        assert!(
            seconds < within && overlap < 0.1 && off < 0.1,
            "{seconds} s, overlap {overlap}, {off} off"
        );
    }
}

fn circle(sizes: &[f32]) -> Scene {
    let mut scene = Scene::new(&[]);
    for index in 0..100 {
        let place = Vec2::from_angle(index as f32 * TAU / 100.0) * 25.0;
        scene.add(sizes[index % sizes.len()], place, Some(-place));
    }
    scene
}

fn streams(width: f32, depth: f32, rng: &mut Rng) -> Scene {
    let mut scene = Scene::with_door(width, depth);
    for index in 0..80 {
        let side = [1.0, -1.0][index % 2];
        let place = vec2(
            (index / 2 % 5) as f32 * 1.5 + 7.0,
            (index / 10) as f32 * 1.5 - 5.25,
        );
        let jitter = vec2(rng.f32(), rng.f32()) * 0.2;
        scene.add(
            0.5,
            (place + jitter) * vec2(side, 1.0),
            Some(place * vec2(-side, 1.0)),
        );
    }
    scene
}

#[test]
fn a_hundred_swap_across_a_circle() {
    circle(&[0.5]).assert_all_arrive(|| 1.0 / 60.0, 45.0);
    circle(&[0.25, 0.7, 0.4]).assert_all_arrive(|| 1.0 / 30.0, 45.0);
}

#[test]
fn opposing_streams_get_through_a_door() {
    for seed in 0..3 {
        let rng = &mut Rng::with_seed(seed);
        streams(4.0, [1.0, 4.0, 0.2][seed as usize % 3], rng)
            .assert_all_arrive(|| 1.0 / 60.0, 60.0);
    }
}

#[test]
fn long_and_uneven_frames_put_nobody_through_anything() {
    let rng = &mut Rng::with_seed(1);
    streams(4.0, 0.2, rng).assert_all_arrive(|| [0.001, 0.02, 0.1, 0.6][rng.usize(..4)], 90.0);

    let mut alone = Scene::with_door(2.0, 1.0);
    alone.add(0.5, vec2(-9.0, 9.0), Some(vec2(9.0, 9.0)));
    alone.frame(1000.0);
    assert_eq!(
        (alone.walkers[0].0.position, alone.walkers[0].0.gait),
        (vec2(9.0, 9.0), Gait::Arrived)
    );
}

#[test]
fn many_sent_to_one_spot_come_to_rest_around_it() {
    let mut scene = Scene::new(&[]);
    for index in 0..100 {
        scene.add(
            0.5,
            vec2((index % 10) as f32, (index / 10) as f32) * 1.5 + 10.0,
            Some(Vec2::ZERO),
        );
    }
    let seconds = scene.run(|| 1.0 / 60.0);
    let off = scene.farthest_from_goal();
    assert!(
        seconds < 30.0 && scene.worst_overlap < 0.1 && off < 9.0,
        "{seconds} s, {off} off"
    );
}

#[test]
fn idle_walkers_make_way_even_in_a_passage() {
    let mut scene = Scene::with_door(1.6, 6.0);
    (-1..2).for_each(|x| scene.add(0.5, vec2(x as f32 * 2.0, 0.0), None));
    scene.add(0.5, vec2(-9.0, 0.0), Some(vec2(9.0, 0.0)));
    scene.assert_all_arrive(|| 1.0 / 60.0, 15.0);
}

#[test]
fn of_two_that_meet_in_a_passage_one_backs_out() {
    let mut scene = Scene::with_door(1.4, 6.0);
    for side in [1.0, -1.0] {
        scene.add(0.5, vec2(9.0 * side, 0.0), Some(vec2(-9.0 * side, 0.0)));
    }
    scene.assert_all_arrive(|| 1.0 / 60.0, 20.0);
}

#[test]
fn a_heap_spreads_out_and_in_the_same_way_every_time() {
    let run = || {
        let mut scene = Scene::new(&[]);
        (0..30).for_each(|_| scene.add(0.5, Vec2::ONE, None));
        scene.run(|| 1.0 / 60.0);
        scene.worst_overlap = 0.0;
        scene.frame(0.1);
        assert!(scene.worst_overlap < 0.02, "{}", scene.worst_overlap);
        Vec::from_iter(scene.walkers.iter().map(|(walker, _)| walker.position))
    };
    assert_eq!(run(), run());
}

/// Two crowds of mixed sizes, each of which fills the floor before the door.
fn throngs(count: usize, width: f32, depth: f32, rng: &mut Rng) -> Scene {
    let mut scene = Scene::with_door(width, depth);
    for index in 0..2 * count {
        let side = [1.0, -1.0][index % 2];
        let place = vec2(
            (index / 32) as f32 * 2.0 + 16.0,
            (index / 2 % 16) as f32 * 2.0 - 15.0,
        );
        let start = (place + vec2(rng.f32(), rng.f32()) * 0.2) * vec2(side, 1.0);
        scene.add(
            [0.4, 0.4, 0.5, 0.65][rng.usize(..4)],
            start,
            Some(place * vec2(-side, 1.0)),
        );
    }
    scene
}

#[test]
fn throngs_take_turns_at_a_door() {
    let rng = &mut Rng::with_seed(1);
    throngs(100, 5.0, 2.5, rng).assert_all_arrive(|| 1.0 / 30.0, 120.0);
    throngs(16, 1.6, 6.0, rng).assert_all_arrive(|| 1.0 / 30.0, 120.0);
}
