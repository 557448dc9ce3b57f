//! The texts' questions about one polygon.

use bevy_math::Vec2;

use super::ring::{Ring, Vertex, counter_clockwise, has_area};
use super::simplicity::check_simple;
use super::steps::{Nobody, Run};
use super::{ClassicError, convex_fan, diagonal_split, monotone, prune_and_search};
use crate::outline::Outline;

/// A ring that has an area and neither crosses nor touches itself.
///
/// A vertex is named by its index among the points as given, in either winding. A repeated point is
/// the same vertex as the one it repeats. As with a slice, an index out of range panics.
///
/// ```
/// use bevy_triangulation::{Vec2, classic::SimplePolygon};
///
/// let dart = SimplePolygon::new(&[[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [1.0, 2.0]].map(Vec2::from))?;
/// assert!(dart.is_diagonal(1, 3) && !dart.is_diagonal(0, 2));
/// assert!(dart.is_ear(0) && !dart.is_ear(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SimplePolygon {
    ring: Vec<Vertex>,
    /// For each point as given, its place in `ring`.
    places: Vec<usize>,
}

impl SimplePolygon {
    /// Checks the ring, in O(kn) for k reflex vertices.
    ///
    /// # Errors
    /// If a point is not finite, or the ring has no area or is not simple.
    pub fn new(points: &[Vec2]) -> Result<Self, ClassicError> {
        Outline::new(points.iter().copied()).check_numbers()?;
        if !has_area(points) {
            return Err(ClassicError::NoArea);
        }
        let ring = counter_clockwise(points, 0);
        check_simple(&ring)?;

        let mut places = vec![0; points.len()];
        for (place, vertex) in ring.iter().enumerate() {
            let copies = points[vertex.id..]
                .iter()
                .take_while(|&&at| at == vertex.at);
            places[vertex.id..][..copies.count()].fill(place);
        }
        Ok(Self { ring, places })
    }

    /// Whether vertex `b` is strictly within the inner angle at vertex `a`. O(1).
    pub fn in_cone(&self, a: usize, b: usize) -> bool {
        let target = self.ring[self.places[b]].at;
        self.ring.in_cone(self.places[a], target)
    }

    /// Whether the segment between two vertices is inside the polygon, and touches the boundary
    /// only at its ends. O(n).
    pub fn is_diagonal(&self, a: usize, b: usize) -> bool {
        self.ring.is_diagonal(self.places[a], self.places[b])
    }

    /// Whether a diagonal joins the vertex's two neighbours. A triangle's vertices count too. O(n).
    pub fn is_ear(&self, vertex: usize) -> bool {
        Run::new(Nobody).test_ear(&self.ring, self.places[vertex])
    }

    /// Whether no inner angle is more than 180°. O(n).
    pub fn is_convex(&self) -> bool {
        convex_fan::check_convex(&self.ring).is_ok()
    }

    /// Whether every vertical line meets the polygon in at most one piece. O(n).
    pub fn is_monotone(&self) -> bool {
        monotone::check_monotone(&self.ring).is_ok()
    }

    /// Whether the polygon is monotone, and one edge spans its whole width. O(n).
    pub fn is_mountain(&self) -> bool {
        monotone::check_mountain(&self.ring).is_ok()
    }

    /// The tip of an ear, by ElGindy, Everett and Toussaint's prune-and-search. O(n).
    pub fn find_an_ear(&self) -> usize {
        self.ring[prune_and_search::find_an_ear(&self.ring, &mut Run::new(Nobody))].id
    }

    /// The far end of a diagonal from `vertex`, by their Lemma 3. Only an ear can give `None`. O(n).
    pub fn diagonal_from(&self, vertex: usize) -> Option<usize> {
        let place = self.places[vertex];
        let end = prune_and_search::diagonal_from(&self.ring, place, &mut Run::new(Nobody))?;
        Some(self.ring[end].id)
    }

    /// Some diagonal, by Meisters' construction. A triangle has none. O(n).
    pub fn find_diagonal(&self) -> Option<[usize; 2]> {
        (self.ring.len() > 3).then(|| {
            diagonal_split::find_diagonal(&self.ring, &mut Run::new(Nobody))
                .map(|end| self.ring[end].id)
        })
    }
}
