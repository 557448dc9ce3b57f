//! Long runs of edits, checked after each against a fresh build and against brute force.

use std::collections::BTreeMap;

use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{crate_at, rectangle};
use crate::live::{Blocks, Link, LiveLevel};
use crate::navigation::tests::oracle::{Oracle, distance_to_segment, walls_of};
use crate::navigation::tests::{random_level, random_point};
use crate::navigation::{NavError, NavMesh, NavPath, TravelCosts};
use crate::outline::{Outline, ring_edges};
use crate::testing::{for_each_seed, scribble};
use crate::triangulation::Triangulation;
use crate::visibility::View;
use crate::visibility::tests::Level;

struct Game {
    live: LiveLevel,
    floors: BTreeMap<u64, Outline>,
    obstacles: BTreeMap<u64, (Outline, Blocks)>,
    /// The first floor, for places to put things.
    first: Triangulation,
    /// About a tile's width.
    unit: f32,
}

impl Game {
    fn new(rng: &mut Rng) -> Self {
        let first = std::iter::repeat_with(|| random_level(rng))
            .find(|level| level.area() > 0.0 || level.triangles().len() > 3)
            .unwrap();
        let outline = NavMesh::new(&first).outline();
        let width = outline.bounds().unwrap().size().max_element();
        let mut game = Self {
            live: LiveLevel::default(),
            floors: BTreeMap::new(),
            obstacles: BTreeMap::new(),
            unit: (width / 10.0).log2().round().exp2(),
            first,
        };
        game.set_floor(0, outline);
        game
    }

    fn set_floor(&mut self, id: u64, outline: Outline) {
        self.live.set_floor(id, &outline).unwrap();
        self.floors.insert(id, outline);
    }

    fn set_obstacle(&mut self, id: u64, outline: Outline, blocks: Blocks) {
        self.live.set_obstacle(id, &outline, blocks).unwrap();
        self.obstacles.insert(id, (outline, blocks));
    }

    /// Often one that touches or runs along the walls and the other shapes.
    fn random_shape(&self, rng: &mut Rng) -> Outline {
        let (place, unit) = (random_point(rng, &self.first), self.unit);
        let other = self.obstacles.get(&rng.u64(..8));
        match (rng.u8(..6), other) {
            (0, _) => crate_at(place, unit * (0.2 + rng.f32()), rng.f32() * 7.0),
            (1, _) => Outline::new([(); 3].map(|()| random_point(rng, &self.first))),
            (2, _) => Outline::new(scribble(rng, 5, 3)).map_points(|point| place + point * unit),
            (3, Some((other, _))) => {
                let along = other.rings[0][1] - other.rings[0][0];
                let share = [0.0, 0.3, 1.0, 1e-6][rng.usize(..4)];
                other.map_points(|point| point + along * share)
            }
            _ => {
                let [width, height] = [(); 2].map(|()| f32::from(rng.u8(1..5)) / 2.0);
                rectangle(0.0, 0.0, width, height).map_points(|point| place + point * unit)
            }
        }
    }

    fn edit(&mut self, rng: &mut Rng) {
        let id = rng.u64(..8);
        let nudge = vec2(rng.f32() - 0.5, rng.f32() - 0.5) * self.unit;
        let blocks = [
            Blocks::Walking,
            Blocks::Sight,
            Blocks::Nothing,
            Blocks::Both,
        ][rng.usize(..8).min(3)];
        match (rng.u8(..12), self.obstacles.get(&id).cloned()) {
            (0, _) => {
                assert_eq!(
                    self.live.remove_obstacle(id),
                    self.obstacles.remove(&id).is_some()
                );
            }
            (1, Some((outline, _))) => self.set_obstacle(id, outline, blocks),
            (2..5, Some((outline, blocks))) => {
                self.set_obstacle(id, outline.map_points(|point| point + nudge), blocks)
            }
            (5..7, _) => {
                let mut floor = self.floors[&0].clone();
                let ring = rng.usize(..floor.rings.len());
                let index = rng.usize(..floor.rings[ring].len());
                let step = if rng.bool() {
                    nudge * 2.0
                } else {
                    nudge.signum() * self.unit
                };
                floor.rings[ring][index] += step;
                self.set_floor(0, floor);
            }
            (7, _) if self.floors.remove(&(id % 2 + 1)).is_some() => {
                assert!(self.live.remove_floor(id % 2 + 1))
            }
            (7, _) => self.set_floor(id % 2 + 1, self.random_shape(rng)),
            _ => self.set_obstacle(id, self.random_shape(rng), blocks),
        }
    }

    fn afresh(&self) -> LiveLevel {
        let mut level = LiveLevel::default();
        for (&id, floor) in &self.floors {
            level.set_floor(9 - id, floor).unwrap();
        }
        for (&id, (outline, blocks)) in self.obstacles.iter().rev() {
            level.set_obstacle(id, outline, *blocks).unwrap();
        }
        level
    }

    /// Whether a disc fits at a point, from the outlines alone, unless that is too close to call.
    fn has_room(&self, point: Vec2, radius: f32, stops: fn(Blocks) -> bool) -> Option<bool> {
        let gap = |outline: &Outline| {
            let walls = walls_of(&outline.triangulate().unwrap()).into_iter();
            walls
                .map(|wall| distance_to_segment(point, wall) as f32)
                .fold(f32::INFINITY, f32::min)
        };
        let farthest = self
            .floors
            .values()
            .flat_map(Outline::points)
            .fold(0.0, |far: f32, p| far.max(p.abs().max_element()));
        let rounding = 32.0 * f32::EPSILON * farthest;
        let obstacles = self
            .obstacles
            .values()
            .filter(|(_, blocks)| stops(*blocks))
            .map(|(outline, _)| outline);
        let floor = Outline::union_of(self.floors.values()).unwrap();
        let gaps: Vec<f32> = obstacles.clone().chain([&floor]).map(gap).collect();
        let is_unsure = |gap: &f32| (radius - rounding..=radius * 1.03 + rounding).contains(gap);
        (!gaps.iter().any(is_unsure)
            && (self.floors.len() == 1
                || self
                    .floors
                    .values()
                    .all(|floor| gap(floor) > radius * 1.03 + rounding)))
        .then(|| {
            floor.contains(point)
                && !obstacles.clone().any(|outline| outline.contains(point))
                && gaps.iter().all(|&gap| gap > radius)
        })
    }
}

#[derive(Debug, Default)]
struct Tally {
    steps: usize,
    local_edits: usize,
    places: usize,
    bent: usize,
    cut_off: usize,
    seen: usize,
    hidden: usize,
    affected: usize,
    unaffected: usize,
}

fn check_walking(
    game: &Game,
    fresh: &NavMesh,
    radius: f32,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Option<NavPath> {
    let mesh = game.live.nav_mesh(radius).unwrap();
    assert_eq!(mesh.outline(), fresh.outline());
    let ground = mesh.outline().triangulate().unwrap();
    assert_eq!(ground.repaired(), None);
    let oracle = (ground.vertices().len() < 90).then(|| Oracle::new(&ground));
    let mut last = None;
    for _ in 0..6 {
        let (start, goal) = (random_point(rng, &ground), random_point(rng, &ground));
        let path = mesh.path(start, goal);
        assert_eq!(path, fresh.path(start, goal));
        assert_eq!(
            mesh.path_toward(start, goal),
            fresh.path_toward(start, goal)
        );
        assert_eq!(
            mesh.slide(start, goal - start),
            fresh.slide(start, goal - start)
        );
        if let Some(oracle) = oracle
            .as_ref()
            .filter(|_| mesh.contains(start) && mesh.contains(goal))
        {
            let expected = oracle.distance(start, goal);
            if expected.is_finite() {
                let path = path.as_ref().unwrap();
                assert!(
                    (f64::from(path.length()) - expected).abs() <= expected * 1e-7,
                    "{path:?} is not {expected}"
                );
                tally.bent += usize::from(path.points().len() > 2);
            } else {
                assert_eq!(path, Err(NavError::NotConnected));
                tally.cut_off += 1;
            }
        }
        last = path.ok().or(last);
    }
    let place = random_point(rng, &game.first) + vec2(rng.f32(), rng.f32()) * game.unit / 4.0;
    if let Some(has_room) = game.has_room(place, radius, Blocks::walking) {
        assert_eq!(mesh.contains(place), has_room, "at {place}");
        tally.places += 1;
    }
    last
}

fn check_sight(game: &Game, fresh: &LiveLevel, rng: &mut Rng, tally: &mut Tally) {
    let (sight, fresh) = (game.live.sight().unwrap(), fresh.sight().unwrap());
    let dual = sight.dual().unwrap();
    assert_eq!(dual.triangulation(), fresh.dual().unwrap().triangulation());
    if dual.is_empty() {
        return;
    }
    let oracle = Level::new(NavMesh::new(dual.triangulation()).outline());
    let eye = oracle.random_point(rng);
    assert_eq!(sight.view(eye), fresh.view(eye));
    assert_ne!(
        game.has_room(eye, 0.0, Blocks::sight),
        Some(false),
        "at {eye}"
    );
    let (Ok(view), Some(_)) = (sight.view(eye), dual.locate(eye)) else {
        return;
    };
    for _ in 0..6 {
        let point = oracle.random_point(rng);
        if let (Some(is_seen), Some(_)) = (oracle.sees(View::new(eye), point), dual.locate(point))
            && !oracle.walls().any(|(a, b)| {
                [eye, point]
                    .iter()
                    .any(|&end| distance_to_segment(end, [a, b]) == 0.0)
            })
        {
            assert_eq!(
                (view.contains(point), sight.sees(eye, point)),
                (is_seen, is_seen)
            );
            *(if is_seen {
                &mut tally.seen
            } else {
                &mut tally.hidden
            }) += 1;
        }
    }
}

#[test]
fn every_answer_after_every_edit_is_that_of_a_fresh_build_and_of_brute_force() {
    let mut tally = Tally::default();
    for_each_seed(40, |rng| {
        let mut game = Game::new(rng);
        let radius = game.unit * [0.0, 0.0, 0.25, 0.1 + 0.3 * rng.f32()][rng.usize(..4)];
        let mut last: Option<(NavMesh, Outline, NavPath)> = None;
        for step in 0..50 {
            println!("step {step}");
            (0..rng.usize(1..3)).for_each(|_| game.edit(rng));
            let fresh = game.afresh();
            let fresh_mesh = fresh.nav_mesh(radius).unwrap();
            let path = check_walking(&game, &fresh_mesh, radius, rng, &mut tally);
            check_sight(&game, &fresh, rng, &mut tally);

            let mesh = game.live.nav_mesh(radius).unwrap();
            if let Some((old_mesh, old_outline, old_path)) = &last {
                assert_eq!(&old_mesh.outline(), old_outline, "a snapshot changed");
                let is_affected = mesh.affects(&old_path.clone());
                assert_eq!(is_affected, fresh_mesh.affects(&old_path.clone()));
                assert!(is_affected || mesh.is_walkable(old_path.points()));
                *(if is_affected {
                    &mut tally.affected
                } else {
                    &mut tally.unaffected
                }) += 1;
            }
            assert!(path.iter().all(|path| !fresh_mesh.affects(&path.clone())));
            // Without a snapshot to keep, the next edit is made in place.
            last = path
                .filter(|_| rng.bool())
                .map(|path| (mesh.clone(), mesh.outline(), path));
            tally.steps += 1;
            tally.local_edits += usize::from(game.live.edits(radius) > 0);
        }
    });
    println!("{tally:?}");
    let Tally { steps, .. } = tally;
    assert!(
        tally.local_edits > steps * 8 / 10 && tally.places > steps / 2,
        "{tally:?}"
    );
    assert!(
        tally.bent > steps / 2 && tally.cut_off > steps / 4,
        "{tally:?}"
    );
    assert!(tally.seen > steps && tally.hidden > steps, "{tally:?}");
    assert!(
        tally.affected > steps / 50 && tally.unaffected > steps / 10,
        "{tally:?}"
    );
}

#[test]
fn landmarks_from_before_an_edit_or_a_link_change_no_route() {
    let (mut bent, mut linked) = (0, 0);
    for_each_seed(30, |rng| {
        let mut game = Game::new(rng);
        let radius = game.unit * [0.0, 0.0, 0.1][rng.usize(..3)];
        for _ in 0..12 {
            game.live.nav_mesh(radius).unwrap().wait_for_landmarks();
            game.edit(rng);
            let mut fresh = game.afresh();
            let mut place = || random_point(rng, &game.first);
            let teleporter = Link {
                cost: Some(0.0),
                ..Link::new(place(), place())
            };
            game.live.set_link(0, teleporter.clone()).unwrap();
            fresh.set_link(0, teleporter).unwrap();
            for _ in 0..12 {
                let (start, goal, costs) = (place(), place(), TravelCosts::default());
                let route = game.live.route(start, goal, radius, &costs);
                assert_eq!(route, fresh.route(start, goal, radius, &costs));
                let legs = route.map_or(Vec::new(), |route| route.legs);
                bent += usize::from(legs.iter().any(|leg| leg.points.len() > 2));
                linked += usize::from(legs.len() > 1);
            }
        }
    });
    assert!(bent > 100 && linked > 50, "{bent} bent, {linked} linked");
}

#[test]
fn crates_that_wander_over_a_stamped_wall_never_force_a_fresh_build() {
    for_each_seed(6, |rng| {
        let turn = Vec2::from_angle(rng.f32() * 7.0);
        let stamp = |along: f32| {
            rectangle(along, 0.0, along + 3.0, 0.5).map_points(|point| turn.rotate(point))
        };
        let wall: Vec<_> = (0..30).map(|step| stamp(step as f32 * 0.5 - 8.0)).collect();
        let mut level = super::level_of(&[rectangle(-10.0, -10.0, 10.0, 10.0)], &wall);
        let radius = [0.0, 0.3][rng.usize(..2)];
        level.nav_mesh(radius).unwrap();
        for step in 1..=100 {
            let place = turn.rotate(vec2(rng.f32() * 16.0 - 8.0, rng.f32() * 2.0 - 1.0));
            level
                .set_obstacle(99, &crate_at(place, 0.8, rng.f32()), Blocks::Walking)
                .unwrap();
            let walls = level.nav_mesh(radius).unwrap().outline();
            assert_eq!(level.edits(radius), step);
            assert!(walls.rings.iter().flat_map(|ring| ring_edges(ring)).count() < 600);
        }
    });
}

#[test]
fn memory_stays_flat_however_long_things_move() {
    let rng = &mut Rng::with_seed(1);
    let mut level = super::level_of(&[rectangle(0.0, 0.0, 30.0, 30.0)], &[]);
    let mut slots = Vec::new();
    for step in 0..3000 {
        let place = vec2(rng.f32(), rng.f32()) * 30.0;
        level
            .set_obstacle(step % 20, &crate_at(place, 1.0, 0.0), Blocks::Walking)
            .unwrap();
        slots.push(level.nav_mesh(0.0).unwrap().cells().slot_count());
    }
    assert_eq!(level.edits(0.0), 2999);
    assert!(
        slots[2999] < slots[100] * 5 / 4,
        "{} grew to {}",
        slots[100],
        slots[2999]
    );
}
