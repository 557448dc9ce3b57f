//! The connected parts of the filled region, each as an outline.

use std::collections::HashMap;

use super::{Triangulation, WALL, next_edge};
use crate::outline::{FillRule, Outline};

impl Triangulation {
    /// An outline for each connected part, with its holes: the pieces that carving has cut loose.
    /// Parts that only touch at a point are separate.
    ///
    /// ```
    /// use bevy_math::primitives::Rectangle;
    /// use bevy_triangulation::Outline;
    ///
    /// let plank = Outline::from(Rectangle::new(10.0, 1.0));
    /// let sawn = plank.difference(&Rectangle::new(1.0, 2.0).into())?;
    /// let halves = sawn.triangulate()?.part_outlines();
    /// assert_eq!(halves.len(), 2);
    /// assert_eq!(halves[0].triangulate()?.area(), 4.5);
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    #[doc(alias = "islands", alias = "split")]
    pub fn part_outlines(&self) -> Vec<Outline> {
        let mut parts = Vec::new();
        let mut part_of_wall = HashMap::new();
        let mut is_seen = vec![false; self.triangles.len()];
        for first in 0..self.triangles.len() {
            if is_seen[first] {
                continue;
            }
            let mut reached = vec![first];
            while let Some(triangle) = reached.pop() {
                if std::mem::replace(&mut is_seen[triangle], true) {
                    continue;
                }
                for (edge, twin) in (3 * triangle..).zip(self.twins[triangle]) {
                    if twin == WALL {
                        let ends = [edge, next_edge(edge)].map(|edge| self.origin(edge));
                        part_of_wall.insert(ends, parts.len());
                    } else {
                        reached.push(twin as usize / 3);
                    }
                }
            }
            parts.push(Outline::default().with_fill_rule(FillRule::EvenOdd));
        }
        for ring in self.boundary() {
            let points = ring.iter().map(|&vertex| self.vertices[vertex as usize]);
            parts[part_of_wall[&ring[..2]]].rings.push(points.collect());
        }
        parts
    }
}
