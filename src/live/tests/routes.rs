use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy_math::{IVec2, Vec2, ivec2, vec2};
use fastrand::Rng;

use super::{crate_at, level_of, rectangle};
use crate::live::{Link, LiveLevel, Route};
use crate::navigation::tests::{random_level, random_point};
use crate::navigation::{NavError, TravelCosts};
use crate::outline::Outline;
use crate::testing::for_each_seed;

fn route(level: &LiveLevel, start: Vec2, goal: Vec2) -> Result<Route, NavError> {
    level.route(start, goal, 0.0, &TravelCosts::default())
}

#[test]
fn a_route_into_other_ground_bends_by_snells_law() {
    for_each_seed(60, |rng| {
        let turn = Vec2::from_angle(rng.f32() * 7.0);
        let cost = [0.2, 0.7, 1.3, 3.0, 40.0][rng.usize(..5)];
        let mut level = level_of(&[rectangle(-99.0, -99.0, 99.0, 99.0)], &[]);
        level
            .set_area(
                0,
                &rectangle(-500.0, 0.0, 500.0, 500.0).map_points(|point| turn.rotate(point)),
                cost,
                "",
            )
            .unwrap();
        let (start, goal) = (
            vec2(-30.0 * rng.f32(), -0.5 - 9.0 * rng.f32()),
            vec2(30.0 * rng.f32(), 0.5 + 9.0 * rng.f32()),
        );
        let found = route(&level, turn.rotate(start), turn.rotate(goal)).unwrap();
        let points: Vec<Vec2> = found
            .points()
            .map(|point| vec2(turn.x, -turn.y).rotate(point))
            .collect();
        let sine = |from: usize| (points[from + 1] - points[from]).normalize().x;
        assert!(
            (sine(0) - cost * sine(points.len() - 2)).abs() < 0.02 * cost.max(1.0),
            "{points:?}"
        );
        let via = |step: i16| vec2(f32::from(step) / 200.0, 0.0);
        let least = (-6000..6000)
            .map(via)
            .map(|bend| start.distance(bend) + cost * bend.distance(goal))
            .fold(f32::MAX, f32::min);
        assert!(
            (found.cost / least - 1.0).abs() < 1e-3,
            "{} is not {least}",
            found.cost
        );
    });
}

#[test]
fn a_route_joins_a_road_at_the_critical_angle_and_ignores_one_too_far_away() {
    let mut level = level_of(&[rectangle(-99.0, -99.0, 99.0, 99.0)], &[]);
    level
        .set_area(0, &rectangle(-90.0, 4.0, 90.0, 5.0), 0.6, "road")
        .unwrap();
    let cost = route(&level, vec2(-20.0, 0.0), vec2(20.0, 0.0))
        .unwrap()
        .cost;
    assert!((cost - (40.0 * 0.6 + 8.0 * 0.8)).abs() < 0.01, "{cost}");
    let (start, goal) = (vec2(-20.0, -30.0), vec2(20.0, -30.0));
    assert_eq!(
        route(&level, start, goal).unwrap().legs[0].points,
        [start, goal]
    );
}

#[test]
fn mud_from_wall_to_wall_cannot_be_dodged_along_a_wall() {
    let mut level = level_of(&[rectangle(0.0, 0.0, 30.0, 1.0)], &[]);
    level
        .set_area(0, &rectangle(5.0, 0.0, 25.0, 1.0), 3.0, "mud")
        .unwrap();
    level
        .set_area(1, &rectangle(10.0, -1.0, 20.0, 2.0), 2.0, "reeds")
        .unwrap();
    let (start, goal) = (vec2(0.0, 0.0), vec2(30.0, 0.0));
    let cost = |costs: TravelCosts| Ok(level.route(start, goal, 0.0, &costs)?.cost.round());
    assert_eq!(cost(TravelCosts::default()), Ok(100.0));
    assert_eq!(cost(TravelCosts::default().with_cost("mud", 1.0)), Ok(40.0));
    assert_eq!(
        cost(TravelCosts::default().forbidding("mud")),
        Err(NavError::NotConnected)
    );
    let out = level.route(
        vec2(6.0, 0.5),
        start,
        0.0,
        &TravelCosts::default().forbidding("mud"),
    );
    assert!(
        out.unwrap().length() < 6.1,
        "an agent may leave a forbidden area"
    );
}

/// A square of 20 with walls and areas, priced by sampling.
struct Field {
    walls: Vec<Outline>,
    areas: Vec<(Outline, f32)>,
}

impl Field {
    /// Cells of the grid to a unit.
    const FINENESS: i32 = 4;

    fn cost_at(&self, point: Vec2) -> f32 {
        (self
            .areas
            .iter()
            .filter(|(area, _)| area.contains(point))
            .map(|(_, cost)| cost))
        .product()
    }

    fn sampled(&self, from: Vec2, to: Vec2, samples: u16) -> f32 {
        let at = |step: u16| from.lerp(to, (f32::from(step) + 0.5) / f32::from(samples));
        // A route may run along the very border of an area.
        let aside = (to - from).perp().normalize_or_zero() * 1e-4;
        let cost = |step: u16| {
            self.cost_at(at(step) + aside)
                .min(self.cost_at(at(step) - aside))
        };
        (0..samples).map(cost).sum::<f32>() * from.distance(to) / f32::from(samples)
    }

    /// The cheapest line through the points of a grid, by steps of up to four cells in 48 directions.
    fn grid_route(&self, level: &LiveLevel, start: IVec2, goal: IVec2) -> Option<Vec<Vec2>> {
        let side = 20 * Self::FINENESS + 1;
        let (place, index) = (
            |cell: IVec2| cell.as_vec2() / Self::FINENESS as f32,
            |cell: IVec2| (cell.y * side + cell.x) as usize,
        );
        let fine = |cell: i32| ivec2(cell % (4 * side), cell / (4 * side));
        let costs: Vec<f32> = (0..16 * side * side)
            .map(|cell| self.cost_at(place(fine(cell)) / 4.0))
            .collect();
        let mesh = level.nav_mesh(0.0).unwrap();
        let is_new_direction =
            |step: &IVec2| [2, 3].iter().all(|&factor| *step % factor != IVec2::ZERO);
        let steps: Vec<IVec2> = (0..81)
            .map(|step| ivec2(step % 9 - 4, step / 9 - 4))
            .filter(is_new_direction)
            .collect();
        let mut best = vec![(f32::MAX, start); (side * side) as usize];
        let mut queue = BinaryHeap::from([Reverse((0, start.to_array()))]);
        while let Some(Reverse((cost, cell))) = queue.pop() {
            let (cost, cell) = (f32::from_bits(cost), IVec2::from(cell));
            if cell == goal {
                let cells = std::iter::successors(Some(goal), |&cell| {
                    (cell != start).then(|| best[index(cell)].1)
                });
                return Some(cells.map(place).collect());
            }
            if cost > best[index(cell)].0 {
                continue;
            }
            for &step in &steps {
                let next = cell + step;
                if next.min_element() < 0
                    || next.max_element() >= side
                    || best[index(next)].0 <= cost
                {
                    continue;
                }
                let at = |part: i32| cell * 4 + step * part / 2;
                let mean = (0..=8)
                    .map(at)
                    .map(|at| costs[(at.y * 4 * side + at.x) as usize])
                    .sum::<f32>()
                    / 9.0;
                let total = cost + mean * place(step).length();
                if total < best[index(next)].0 && mesh.line_of_sight(place(cell), place(next)) {
                    best[index(next)] = (total, cell);
                    queue.push(Reverse((total.to_bits(), next.to_array())));
                }
            }
        }
        None
    }
}

#[test]
fn routes_are_priced_right_and_no_line_through_a_fine_grid_is_a_hundredth_cheaper() {
    let (mut bent, mut worst) = (0, 0.0_f32);
    for_each_seed(30, |rng| {
        let shape = |rng: &mut Rng, size: f32| {
            let (place, angle, width) = (
                vec2(rng.f32(), rng.f32()) * 20.0,
                rng.f32() * 7.0,
                size * (0.1 + rng.f32()),
            );
            rectangle(-size / 2.0, 0.0, size / 2.0, width / 2.0)
                .map_points(|point| place + Vec2::from_angle(angle).rotate(point))
        };
        let field = Field {
            walls: (0..rng.usize(..7)).map(|_| shape(rng, 5.0)).collect(),
            areas: (0..rng.usize(2..7))
                .map(|_| (shape(rng, 12.0), [0.4, 0.8, 1.5, 3.0, 8.0][rng.usize(..5)]))
                .collect(),
        };
        let mut level = level_of(&[rectangle(0.0, 0.0, 20.0, 20.0)], &field.walls);
        for (id, (area, cost)) in (0..).zip(&field.areas) {
            level.set_area(id, area, *cost, "").unwrap();
        }
        let [start, goal] = [0..20, 60..80].map(|x| ivec2(rng.i32(x), rng.i32(0..80)));
        let Some(line) = field.grid_route(&level, start, goal) else {
            return;
        };
        let priced = |line: &[Vec2], samples| {
            line.windows(2)
                .map(|leg| field.sampled(leg[0], leg[1], samples))
                .sum::<f32>()
        };
        let found = route(&level, line[line.len() - 1], line[0]).unwrap();
        let points = &found.legs[0].points;
        assert!(level.nav_mesh(0.0).unwrap().is_walkable(points));
        assert!(
            (priced(points, 4000) / found.cost - 1.0).abs() < 3e-3,
            "{found:?} costs {}",
            priced(points, 4000)
        );
        worst = worst.max(found.cost / priced(&line, 200));
        assert!(worst < 1.01, "{found:?} is {worst} times as dear");
        bent += usize::from(points.len() > 3);
    });
    println!("the worst route costs {worst} of the grid's");
    assert!(bent > 10, "the fields are too easy: {bent} bent");
}

#[test]
fn routes_through_links_agree_with_a_full_graph() {
    let (mut linked, mut cut_off) = (0, 0);
    for_each_seed(240, |rng| {
        let floor = random_level(rng);
        let mut level = LiveLevel::default();
        level.set_cut_floor(0, floor.clone());
        let mesh = level.nav_mesh(0.0).unwrap();
        let points: Vec<Vec2> = (0..14)
            .filter_map(|_| mesh.nearest_point(random_point(rng, &floor)))
            .collect();
        let walk = |from: Vec2, to: Vec2| {
            mesh.path(from, to)
                .map_or(f32::INFINITY, |path| path.length())
        };
        // Each state is the start, or the far end of a link in one direction.
        let mut hops = Vec::new();
        for (id, ends) in (0..).zip(points.chunks(2).skip(1)) {
            let (mut link, length) = (Link::new(ends[0], ends[1]), ends[0].distance(ends[1]));
            (link.two_way, link.cost) = (
                rng.bool(),
                [None, Some(0.0), Some(2.0 * length)][rng.usize(..3)],
            );
            link.kind = ["stairs", "stairs", "ladder"][rng.usize(..3)].into();
            let both = [(ends[0], ends[1]), (ends[1], ends[0])]
                .map(|ends| (id, ends, link.cost.unwrap_or(length)));
            hops.extend(
                both.into_iter()
                    .take(1 + usize::from(link.two_way))
                    .filter(|_| link.kind != "ladder"),
            );
            level.set_link(id, link).unwrap();
        }
        let [start, goal, ..] = points[..] else {
            return;
        };
        let mut costs: Vec<f32> = hops
            .iter()
            .map(|hop| walk(start, hop.1.0) + hop.2)
            .collect();
        for (a, b) in
            (0..hops.len().pow(3)).map(|turn| (turn / hops.len() % hops.len(), turn % hops.len()))
        {
            costs[b] = costs[b].min(costs[a] + walk(hops[a].1.1, hops[b].1.0) + hops[b].2);
        }
        let least = (hops
            .iter()
            .zip(costs)
            .map(|(hop, cost)| cost + walk(hop.1.1, goal)))
        .fold(walk(start, goal), f32::min);

        let Ok(found) = level.route(
            start,
            goal,
            0.0,
            &TravelCosts::default().forbidding("ladder"),
        ) else {
            assert_eq!(least, f32::INFINITY);
            return cut_off += 1;
        };
        assert!(
            (found.cost - least).abs() <= least * 1e-5,
            "{found:?} is not {least}"
        );
        for [leg, next] in found.legs.array_windows() {
            let ends = (leg.points[leg.points.len() - 1], next.points[0]);
            assert!(
                hops.iter()
                    .any(|hop| Some(hop.0) == leg.link && hop.1 == ends),
                "{found:?}"
            );
            linked += 1;
        }
    });
    assert!(
        linked > 40 && cut_off > 0,
        "{linked} links, {cut_off} cut off"
    );
}

#[test]
fn costs_that_cannot_be_used_are_refused_by_name() {
    let mut level = level_of(&[rectangle(0.0, 0.0, 9.0, 9.0)], &[]);
    for cost in [0.0, -1.0, f32::NAN] {
        let error = level
            .set_area(0, &crate_at(Vec2::ONE, 1.0, 0.0), cost, "mud")
            .unwrap_err();
        assert!(error.to_string().contains("\"mud\""), "{error}");
        let own = TravelCosts::default().with_cost("mud", cost);
        assert!(matches!(
            level.route(Vec2::ONE, Vec2::ONE, 0.0, &own),
            Err(NavError::InvalidCost { .. })
        ));
    }
    assert!(level.set_link(0, Link::new(Vec2::ONE, Vec2::NAN)).is_err());
    assert_eq!(route(&level, Vec2::ZERO, Vec2::X).unwrap().cost, 1.0);
}

#[test]
fn a_route_slips_between_a_wall_and_the_deep_of_an_area() {
    // The wall reaches a little way into the bog. The way round its other end is dearer.
    let mut level = level_of(
        &[rectangle(-20.0, -20.0, 20.0, 20.0)],
        &[rectangle(-0.05, -0.1, 0.05, 9.3)],
    );
    level
        .set_area(0, &rectangle(-19.3, -10.0, 18.0, 0.0), 8.0, "")
        .unwrap();
    let found = route(&level, vec2(-15.0, 1.0), vec2(15.0, 1.0)).unwrap();
    assert!((31.5..32.6).contains(&found.cost), "{found:?}");
}

#[test]
fn a_route_goes_round_mud_by_way_of_a_dead_end() {
    let (hall, alcove) = (
        rectangle(-10.0, 0.0, 10.0, 2.0),
        rectangle(-3.0, 1.0, 3.0, 5.0),
    );
    let mut level = level_of(&[hall, alcove], &[]);
    level
        .set_area(0, &rectangle(-1.0, -1.0, 1.0, 3.0), 10.0, "")
        .unwrap();
    let found = route(&level, vec2(-5.0, 0.0), vec2(5.0, 0.0)).unwrap();
    assert_eq!(found.cost, 12.0, "{found:?}");
}
