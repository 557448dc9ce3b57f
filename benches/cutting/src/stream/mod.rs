//! A stream of small real outlines, each cut once a round, so that no branch is learnt by heart.

mod packages;

use std::collections::BTreeSet;
use std::error::Error;
use std::hint::black_box;
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Instant;

use bevy_triangulation::{Outline, Vec2};

use crate::peers::{earcut, i_triangle, lyon};
use crate::{Row, add_row, ours};

const OUTLINES: usize = 10_000;
const FILLER_COPIES: usize = 20;
const ROUNDS: usize = 11;
const SIZES: [RangeInclusive<usize>; 4] = [4..=8, 9..=16, 17..=32, 33..=64];

pub fn run() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/npm");
    let stream = choose(packages::polygons(&folder)?);
    // The first copies would land in the gaps that reading has left all over the heap, and only ours
    // would pay for that in cache misses. These fill the gaps, so that all inputs lie in order.
    let _filler = black_box(vec![stream.clone(); FILLER_COPIES]);
    let class = |name: String, belongs: &dyn Fn(&Outline) -> bool| {
        let members = stream.iter().filter(|outline| belongs(outline));
        (name, members.cloned().collect::<Vec<Outline>>())
    };
    let mut classes = Vec::from(SIZES.map(|size| {
        let name = format!("{} to {}", size.start(), size.end());
        class(name, &|outline| size.contains(&outline.point_count()))
    }));
    classes.push(class("those with holes".into(), &|it| it.rings.len() > 1));

    let mut runs = Vec::from_iter(classes.iter().map(|(_, all)| {
        let runs = [
            ours(all, false),
            earcut(all),
            i_triangle(all, false),
            lyon(all),
        ];
        runs.map(|run| (run, Vec::new()))
    }));
    for _ in 0..ROUNDS {
        for (run, seconds) in runs.iter_mut().flatten() {
            let start = Instant::now();
            run();
            seconds.push(start.elapsed().as_secs_f64());
        }
    }

    let mut rows = Vec::new();
    for ((name, all), runs) in classes.iter().zip(runs) {
        let [ours, earcut, unchecked, lyon] = runs.map(|(_, mut seconds)| {
            seconds.sort_by(f64::total_cmp);
            seconds[ROUNDS / 2]
        });
        let points = all.iter().map(Outline::point_count).sum();
        let row: Row = vec![
            ("outlines", all.len() as f64),
            ("ns a point", ours * 1e9 / points as f64),
            ("÷ earcut", ours / earcut),
            ("÷ unchecked", ours / unchecked),
            ("÷ lyon", ours / lyon),
            ("÷ fastest", ours / earcut.min(unchecked).min(lyon)),
        ];
        add_row(&mut rows, name, points, row);
    }
    Ok(())
}

/// A random sample of the small polygons that every peer can take, with each shape only once.
fn choose(mut polygons: Vec<Outline>) -> Vec<Outline> {
    for ring in polygons.iter_mut().flat_map(|polygon| &mut polygon.rings) {
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
    }
    let mut seen = BTreeSet::new();
    polygons.retain(|polygon| {
        let needs_no_repair = || polygon.triangulate().is_ok_and(|m| m.repaired().is_none());
        (SIZES.iter()).any(|size| size.contains(&polygon.point_count()))
            && walls_are_apart(polygon)
            && needs_no_repair()
            && seen.insert(shape_of(polygon))
    });
    fastrand::Rng::with_seed(1).shuffle(&mut polygons);
    polygons.truncate(OUTLINES);
    polygons
}

/// The same for two polygons that differ only in their place.
fn shape_of(polygon: &Outline) -> Vec<[i32; 2]> {
    let rounded = |point: Vec2| ((point - polygon.rings[0][0]) * 1024.0).round().as_ivec2();
    polygon.points().map(|p| rounded(p).to_array()).collect()
}

/// Unchecked `i_triangle` rounds to a grid of its own, and may crash if that makes walls meet.
fn walls_are_apart(polygon: &Outline) -> bool {
    let size = polygon.bounds().unwrap_or_default().size().max_element();
    let is_apart = |(a, b): (&Vec2, &Vec2)| {
        let (a, b) = (a.as_dvec2(), b.as_dvec2());
        let near = polygon.points().filter(|point| {
            let point = point.as_dvec2();
            let along = (point - a).dot(b - a) / a.distance_squared(b);
            point.distance(a.lerp(b, along.clamp(0.0, 1.0))) < 1e-8 * f64::from(size)
        });
        near.count() == 2
    };
    (polygon.rings.iter())
        .all(|ring| ring.len() >= 3 && ring.iter().zip(ring.iter().cycle().skip(1)).all(is_apart))
}
