//! What an algorithm reports as it works.

use bevy_math::Vec2;

use super::ring::{Ring, Vertex, is_convex};

/// One thing that an algorithm did. Vertices are indices among the outline's points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// A vertex is tested as the tip of an ear.
    Tested {
        /// The vertex, between its neighbours in what is left of the polygon, counter-clockwise.
        corner: [usize; 3],
    },
    /// The vertex under test is reflex or straight, so it is no ear.
    NotConvex {
        /// The vertex under test.
        vertex: usize,
    },
    /// The vertex under test is no ear, as another is in its triangle or on its diagonal.
    Blocked {
        /// The vertex under test.
        vertex: usize,
        /// The vertex in the way.
        by: usize,
    },
    /// A ray was cast into the polygon, to find a diagonal beside it.
    RayCast {
        /// Where the ray starts.
        vertex: usize,
        /// Where it first meets the boundary, rounded.
        hit: Vec2,
    },
    /// A diagonal was found.
    DiagonalFound {
        /// Its two ends.
        ends: [usize; 2],
    },
    /// The search for an ear leaves out one side of a diagonal.
    Pruned {
        /// The search goes on in the part from the first of these counter-clockwise to the second.
        kept: [usize; 2],
    },
    /// A triangle joins the result. The last of a polygon is reported like the others.
    EarCut {
        /// Its corners, counter-clockwise, with the tip in the middle.
        triangle: [usize; 3],
    },
}

pub(super) trait Listener {
    /// When false, work that only serves a step is compiled out.
    const LISTENS: bool;

    fn hear(&mut self, step: Step);
}

pub(super) struct Nobody;

impl Listener for Nobody {
    const LISTENS: bool = false;

    fn hear(&mut self, _: Step) {}
}

impl<F: FnMut(Step)> Listener for F {
    const LISTENS: bool = true;

    fn hear(&mut self, step: Step) {
        self(step);
    }
}

/// An algorithm's output: its triangles so far, and its steps.
pub(super) struct Run<L> {
    pub triangles: Vec<[u32; 3]>,
    listener: L,
}

impl<L: Listener> Run<L> {
    pub fn new(listener: L) -> Self {
        let triangles = Vec::new();
        Self {
            triangles,
            listener,
        }
    }

    pub fn report(&mut self, step: impl FnOnce() -> Step) {
        if L::LISTENS {
            self.listener.hear(step());
        }
    }

    /// Starts an ear test, with the part that takes constant time.
    pub fn test_convex(&mut self, corner: [Vertex; 3]) -> bool {
        let (convex, corner) = (is_convex(corner), corner.map(|vertex| vertex.id));
        self.report(|| Step::Tested { corner });
        if !convex {
            self.report(|| Step::NotConvex { vertex: corner[1] });
        }
        convex
    }

    /// Ends the ear test of a convex vertex: it is an ear unless it has a `blocker`.
    pub fn test_unblocked(&mut self, tip: Vertex, blocker: Option<Vertex>) -> bool {
        if let Some(Vertex { id: by, .. }) = blocker {
            self.report(|| Step::Blocked { vertex: tip.id, by });
        }
        blocker.is_none()
    }

    /// The ear test against every vertex of the ring.
    pub fn test_ear(&mut self, ring: &[Vertex], i: usize) -> bool {
        self.test_convex(ring.corner(i)) && self.test_unblocked(ring[i], ring.blocker(i))
    }

    pub fn found_diagonal(&mut self, a: Vertex, b: Vertex) {
        self.report(|| Step::DiagonalFound { ends: [a.id, b.id] });
    }

    pub fn cut(&mut self, ear: [Vertex; 3]) {
        super::geometry::count_operation();
        let triangle = ear.map(|vertex| vertex.id);
        self.report(|| Step::EarCut { triangle });
        self.triangles.push(triangle.map(|id| id as u32));
    }
}
