//! The other triangulators. A run cuts each outline once, from input that is ready in its own form.

use std::collections::BTreeMap;
use std::hint::black_box;

use bevy_triangulation::{Outline, Vec2};
use lyon_tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon_tessellation::{FillOptions, FillTessellator, math::Point};
use spade::{ConstrainedDelaunayTriangulation, Point2};

use crate::Run;

/// The rings as unchecked `i_triangle` requires: no repeats, and holes against the outer ring.
fn tidy_rings(outline: &Outline) -> Vec<Vec<[f32; 2]>> {
    let tidy = |(index, ring): (usize, &Vec<Vec2>)| {
        let mut ring = ring.clone();
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let area: f64 = edges
            .map(|(a, b)| a.as_dvec2().perp_dot(b.as_dvec2()))
            .sum();
        if (area > 0.0) != (index == 0) {
            ring.reverse();
        }
        ring.iter().map(Vec2::to_array).collect()
    };
    outline.rings.iter().enumerate().map(tidy).collect()
}

pub fn earcut(outlines: &[Outline]) -> Run<'_> {
    let flatten = |outline: &Outline| -> (Vec<[f32; 2]>, Vec<u32>) {
        let starts = outline.rings.iter().scan(0, |next: &mut u32, ring| {
            Some(std::mem::replace(next, *next + ring.len() as u32))
        });
        let points = outline.points().map(Vec2::into);
        (points.collect(), starts.skip(1).collect())
    };
    let inputs = Vec::from_iter(outlines.iter().map(flatten));
    let (mut earcut, mut indices) = (earcut::Earcut::<f32>::new(), Vec::<u32>::new());
    Box::new(move || {
        for (points, holes) in &inputs {
            earcut.earcut_slice(black_box(points), holes, &mut indices);
            black_box(&indices);
        }
    })
}

pub fn i_triangle(outlines: &[Outline], checked: bool) -> Run<'_> {
    use i_triangle::float::{triangulation::Triangulation, triangulator::Triangulator};
    let inputs = Vec::from_iter(outlines.iter().map(tidy_rings));
    let mut triangulator = Triangulator::<u32>::default();
    let mut result = Triangulation::with_capacity(0);
    Box::new(move || {
        for rings in &inputs {
            if checked {
                triangulator.triangulate_into(black_box(rings), &mut result);
            } else {
                triangulator.uncheck_triangulate_into(black_box(rings), &mut result);
            }
            black_box(&result);
        }
    })
}

pub fn lyon(outlines: &[Outline]) -> Run<'_> {
    let paths = Vec::from_iter(outlines.iter().map(Outline::to_path));
    let mut tessellator = FillTessellator::new();
    let mut buffers = VertexBuffers::<Point, u32>::new();
    Box::new(move || {
        for path in &paths {
            buffers.clear();
            let mut builder = BuffersBuilder::new(&mut buffers, Positions);
            let outcome =
                tessellator.tessellate(black_box(path), &FillOptions::DEFAULT, &mut builder);
            outcome.expect("lyon takes any finite path");
            black_box(&buffers);
        }
    })
}

pub fn spade(outline: &Outline) -> Run<'_> {
    let mut points: Vec<Point2<f32>> = Vec::new();
    let mut index_at: BTreeMap<[u32; 2], usize> = BTreeMap::new();
    let mut edges: Vec<[usize; 2]> = Vec::new();
    for ring in tidy_rings(outline) {
        let mut index_of = |point: [f32; 2]| {
            *index_at.entry(point.map(f32::to_bits)).or_insert_with(|| {
                points.push(point.into());
                points.len() - 1
            })
        };
        let ends = ring.iter().zip(ring.iter().cycle().skip(1));
        edges.extend(ends.map(|(&from, &to)| [from, to].map(&mut index_of)));
    }
    Box::new(move || {
        let loaded = ConstrainedDelaunayTriangulation::<Point2<f32>>::bulk_load_cdt(
            points.clone(),
            edges.clone(),
        );
        black_box(loaded.expect("the points are finite"));
    })
}
