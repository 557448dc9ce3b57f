//! The region that one eye sees.

#[cfg(feature = "plugin")]
use bevy::ecs::component::Component;
use bevy_math::{DVec2, Vec2};

use super::expansion::{Seen, Wedge};
use super::{Eye, Reach, SightError, View};
use crate::dual::{DualTree, Locate};
use crate::outline::{Outline, ring_edges};
use crate::predicates::{orient, orient_f64};

/// All that can be seen from one point: the shape of a light, a vision cone or a hole in the fog.
///
/// The cost follows what is seen, not the size of the level. What is in sight is decided exactly;
/// the points where shadows meet walls are then rounded to `f32`. The default value sees nothing.
///
/// ```
/// use bevy_math::primitives::Rectangle;
/// use bevy_triangulation::visibility::{View, VisibilityPolygon};
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = Outline::from(Rectangle::new(10.0, 10.0)).with_hole(pillar);
/// let dual = DualTree::new(&room.triangulate()?);
///
/// let torch = View::new(Vec2::new(-4.0, 0.0)).with_range(8.0).with_cone(Vec2::X, 1.5);
/// let lit = VisibilityPolygon::new(&dual, torch)?;
/// assert!(lit.contains(Vec2::new(2.0, 3.0)));
/// assert!(!lit.contains(Vec2::new(2.0, 0.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "plugin", derive(Component), component(clone_behavior = Ignore))]
#[doc(alias("isovist", "fov", "field of view", "shadow casting"))]
pub struct VisibilityPolygon {
    /// The eye, then the boundary.
    vertices: Vec<Vec2>,
    triangles: Vec<[u32; 3]>,
    spans: Vec<Span>,
    reach: Option<Reach>,
}

/// A wedge of sight and the edge where it ends.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    wall: [DVec2; 2],
    wedge: Wedge,
}

impl VisibilityPolygon {
    /// What is seen from a [`View`] or a plain point.
    ///
    /// An eye that rounding has left just inside a wall is moved on to the floor.
    ///
    /// # Errors
    /// If the eye is not on the floor, or a number in the view cannot be used.
    pub fn new(dual: &DualTree, view: impl Into<View>) -> Result<Self, SightError> {
        Self::on(dual, view.into())
    }

    pub(crate) fn on(floor: &impl Locate, view: View) -> Result<Self, SightError> {
        let eye = Eye::new(floor, view)?;
        let mut spans: Vec<Span> = Vec::with_capacity(64);
        eye.expand(|seen| match (seen, spans.last_mut()) {
            // The slices of a wide cone meet again on one wall.
            (Seen::End(wall, wedge), Some(last))
                if last.wall == wall && last.wedge.left == wedge.right =>
            {
                last.wedge.left = wedge.left;
            }
            (Seen::End(wall, wedge), _) => spans.push(Span { wall, wedge }),
            _ => {}
        });
        let mut polygon = Self {
            vertices: Vec::with_capacity(2 * spans.len() + 2),
            triangles: Vec::with_capacity(spans.len()),
            spans: Vec::new(),
            reach: Some(eye.reach),
        };
        polygon.trace(&eye, &spans);
        polygon.spans = spans;
        Ok(polygon)
    }

    /// The boundary, as one counter-clockwise ring. It is empty if nothing is seen.
    pub fn outline(&self) -> Outline {
        let ring = self.vertices.get(1..).filter(|_| !self.is_empty());
        Outline::from_rings(ring.map(<[Vec2]>::to_vec))
    }

    /// The eye, then the points of the boundary.
    pub fn vertices(&self) -> &[Vec2] {
        &self.vertices
    }

    /// A fan of counter-clockwise triangles around the eye, as indices into
    /// [`vertices`](Self::vertices): a mesh that is ready to draw.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Whether nothing is seen.
    pub fn is_empty(&self) -> bool {
        self.triangles.is_empty()
    }

    /// The area seen.
    pub fn area(&self) -> f32 {
        let areas = self.triangles.iter().map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| self.vertices[vertex as usize]);
            orient(a, b, c) / 2.0
        });
        areas.fold(0.0, |sum, area| sum + area) as f32
    }

    /// Whether `point` is seen, the boundary included. Walls and shadows are tested exactly.
    pub fn contains(&self, point: Vec2) -> bool {
        let (Some(reach), true) = (self.reach, point.is_finite()) else {
            return false;
        };
        let (eye, point) = (self.vertices[0].as_dvec2(), point.as_dvec2());
        let holds =
            |&Span {
                 wall: [a, b],
                 wedge,
             }: &Span| { wedge.contains(eye, point) && orient_f64(a, b, point) >= 0.0 };
        reach.contains(point - eye) && self.spans.iter().any(holds)
    }

    fn trace<Mesh>(&mut self, eye: &Eye<Mesh>, spans: &[Span]) {
        let center = eye.position;
        self.vertices.push(center.as_vec2());
        let Some(mut before) = spans.last() else {
            return;
        };
        for span in spans {
            let (from, to) = (before.wedge.left, span.wedge.right);
            let joined = from == to
                || (orient_f64(center, from, to) == 0.0 && (from - center).dot(to - center) > 0.0);
            if !joined {
                self.add_point(center);
            }
            let ends = [span.wedge.right, span.wedge.left].map(|ray| hit(center, ray, span.wall));
            if ends.iter().all(|&end| eye.reach.contains(end - center)) {
                self.add_fan(&ends);
            } else {
                self.add_fan(&within_reach(eye, ends)[1..]);
            }
            before = span;
        }
        // The ring closes by itself.
        let last = self.vertices.len() - 1;
        if last > 1 && self.vertices[last] == self.vertices[1] {
            self.vertices.pop();
            if let Some([.., end]) = self.triangles.last_mut().filter(|t| t[2] == last as u32) {
                *end = 1;
            }
        }
    }

    fn add_fan(&mut self, rim: &[DVec2]) {
        let mut previous = None;
        for &point in rim {
            let to = self.add_point(point);
            if let Some(from) = previous.replace(to)
                && orient(self.vertices[0], self.vertices[from], self.vertices[to]) > 0.0
            {
                self.triangles.push([0, from as u32, to as u32]);
            }
        }
    }

    fn add_point(&mut self, point: DVec2) -> usize {
        let point = point.as_vec2();
        if self.vertices[1..].last() != Some(&point) {
            self.vertices.push(point);
        }
        self.vertices.len() - 1
    }
}

/// Where the ray from `eye` through `ray` meets a wall that it is known to meet.
fn hit(eye: DVec2, ray: DVec2, [a, b]: [DVec2; 2]) -> DVec2 {
    match (orient_f64(eye, ray, a), orient_f64(eye, ray, b)) {
        (0.0, _) => a,
        (_, 0.0) => b,
        (from, to) => a + (b - a) * (from / (from - to)),
    }
}

/// The part in range of the triangle between the eye and `ends`. It starts at the eye.
fn within_reach<Mesh>(eye: &Eye<Mesh>, ends: [DVec2; 2]) -> Vec<DVec2> {
    let center = eye.position;
    let mut shape = vec![DVec2::ZERO, ends[0] - center, ends[1] - center];
    let mut kept = Vec::with_capacity(16);
    for side in eye.reach.sides_between(shape[1], shape[2]) {
        kept.clear();
        for (a, b) in ring_edges(&shape) {
            let (from, to) = (side.margin(a), side.margin(b));
            if from >= 0.0 {
                kept.push(a);
            }
            if (from >= 0.0) != (to >= 0.0) {
                // A sum of weights stays accurate when one end is very far away.
                kept.push((b * from - a * to) / (from - to));
            }
        }
        std::mem::swap(&mut shape, &mut kept);
    }
    shape.iter().map(|&point| point + center).collect()
}
