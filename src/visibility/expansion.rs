//! Triangular expansion: sight spreads from triangle to triangle through ever narrower wedges.
//!
//! A wedge is bounded by rays through vertices, never through computed points, so every choice is
//! an exact orientation test.

use std::cmp::Ordering;
use std::f32::consts::TAU;

use bevy_math::{DVec2, Vec2};

use super::{Reach, SightError, View};
use crate::dual::Locate;
use crate::predicates::orient_f64;
use crate::triangulation::{HalfEdges, Triangulation, next_edge, previous_edge};

/// The directions between the rays from the eye through two points: more than none, and less than
/// half a turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Wedge {
    pub right: DVec2,
    pub left: DVec2,
}

impl Wedge {
    /// Whether `point` is in the wedge or on one of its rays.
    pub(super) fn contains(self, eye: DVec2, point: DVec2) -> bool {
        orient_f64(eye, self.right, point) >= 0.0 && orient_f64(eye, self.left, point) <= 0.0
    }

    fn overlap(self, other: Self, eye: DVec2) -> Option<Self> {
        let shared = |mine: DVec2, theirs: DVec2| {
            let mine = other.contains(eye, mine).then_some(mine);
            mine.or(self.contains(eye, theirs).then_some(theirs))
        };
        let right = shared(self.right, other.right)?;
        let left = shared(self.left, other.left)?;
        (orient_f64(eye, right, left) > 0.0).then_some(Self { right, left })
    }
}

/// A wedge of sight about to leave a triangle through one of its half-edges.
#[derive(Clone, Copy, Debug)]
struct Window {
    edge: usize,
    wedge: Wedge,
}

/// What an expansion meets.
pub(super) enum Seen {
    /// All of this triangle that is in the wedge, range aside.
    Floor(usize, Wedge),
    /// The tail of this half-edge, which is no corner of the eye's own triangles, range aside.
    Vertex(usize),
    /// The wedge ends at this edge, a wall or out of range. Ends come counter-clockwise.
    End([DVec2; 2], Wedge),
}

/// A [`View`] that has been checked and found its place in a level.
pub(crate) struct Eye<'a, Mesh = Triangulation> {
    mesh: &'a Mesh,
    pub(super) position: DVec2,
    pub(super) reach: Reach,
    /// Counter-clockwise.
    windows: Vec<Window>,
}

impl<'a, Mesh: HalfEdges> Eye<'a, Mesh> {
    pub(crate) fn new(floor: &'a impl Locate<Mesh = Mesh>, view: View) -> Result<Self, SightError> {
        let View {
            eye, facing, angle, ..
        } = view;
        if !eye.is_finite() {
            return Err(SightError::NotFinite { eye });
        }
        let reach = Reach::new(view.range)?;
        if !(angle >= TAU || (angle >= 0.0 && facing.is_finite() && facing != Vec2::ZERO)) {
            return Err(SightError::BadCone { facing, angle });
        }
        let (position, triangles) = floor.foothold(eye).ok_or(SightError::Outside { eye })?;
        let mut eye = Self::standing(floor.mesh(), position.as_dvec2(), &triangles, reach);
        if angle < TAU {
            eye.narrow(facing.as_dvec2().normalize(), angle.into());
        }
        Ok(eye)
    }

    /// An eye that looks all around. `triangles` are those that have it inside or on their edge.
    pub(crate) fn standing(
        mesh: &'a Mesh,
        position: DVec2,
        triangles: &[usize],
        reach: Reach,
    ) -> Self {
        let edges = triangles
            .iter()
            .flat_map(|triangle| 3 * triangle..3 * triangle + 3);
        let windows = edges.filter_map(|edge| {
            let [right, left] = ends(mesh, edge);
            let wedge = Wedge { right, left };
            let open = !reach.is_zero() && orient_f64(position, right, left) > 0.0;
            open.then_some(Window { edge, wedge })
        });
        let mut windows: Vec<Window> = windows.collect();
        let below = |point: DVec2| (point.y, point.x) < (position.y, position.x);
        windows.sort_by(|a, b| {
            let (a, b) = (a.wedge.right, b.wedge.right);
            below(a).cmp(&below(b)).then_with(|| turn(position, a, b))
        });
        Self {
            mesh,
            position,
            reach,
            windows,
        }
    }

    /// Keeps what is within a cone, taken in slices that are each well under half a turn.
    fn narrow(&mut self, facing: DVec2, angle: f64) {
        let eye = self.position;
        let slices = (angle / 2.5).ceil();
        // Long enough for its direction to survive being added to the eye.
        let arm = facing * eye.abs().max_element().max(1.0);
        let ray =
            |slice: f64| eye + crate::angles::direction(angle * (slice / slices - 0.5)).rotate(arm);
        let all = std::mem::take(&mut self.windows);
        for slice in (0..slices as u8).map(f64::from) {
            let (right, left) = (ray(slice), ray(slice + 1.0));
            if orient_f64(eye, right, left) <= 0.0 {
                continue;
            }
            let first = self.windows.len();
            self.windows.extend(all.iter().filter_map(|window| {
                let wedge = window.wedge.overlap(Wedge { right, left }, eye)?;
                Some(Window { wedge, ..*window })
            }));
            self.windows[first..].sort_by(|a, b| turn(eye, a.wedge.right, b.wedge.right));
        }
    }

    /// What is seen of the eye's own triangles, range aside.
    pub(super) fn underfoot(&self) -> impl Iterator<Item = (usize, Wedge)> {
        self.windows
            .iter()
            .map(|window| (window.edge / 3, window.wedge))
    }

    /// Reports all that is seen, and returns the number of steps that it took.
    pub(super) fn expand(&self, mut report: impl FnMut(Seen)) -> usize {
        let (mesh, eye) = (self.mesh, self.position);
        let mut waiting: Vec<Window> = Vec::with_capacity(self.windows.len() + 32);
        waiting.extend(self.windows.iter().rev());
        for (triangle, wedge) in self.underfoot() {
            report(Seen::Floor(triangle, wedge));
        }
        let out_of_range = |edge| {
            let [a, b] = ends(mesh, edge);
            self.reach.misses(a - eye, b - eye)
        };
        let mut steps = waiting.len();
        while let Some(Window {
            mut edge,
            mut wedge,
        }) = waiting.pop()
        {
            while let Some(entry) = mesh.twin(edge)
                && !(self.reach.is_limited() && out_of_range(edge))
            {
                steps += 1;
                report(Seen::Floor(entry / 3, wedge));
                let (right_exit, left_exit) = (next_edge(entry), previous_edge(entry));
                let apex = mesh.tail(left_exit).as_dvec2();
                let past_right = orient_f64(eye, wedge.right, apex);
                let past_left = orient_f64(eye, wedge.left, apex);
                if past_right >= 0.0 && past_left <= 0.0 {
                    report(Seen::Vertex(left_exit));
                }
                edge = if past_right <= 0.0 {
                    left_exit
                } else {
                    right_exit
                };
                if past_right > 0.0 && past_left < 0.0 {
                    waiting.push(Window {
                        edge: left_exit,
                        wedge: Wedge {
                            right: apex,
                            ..wedge
                        },
                    });
                    wedge.left = apex;
                }
            }
            report(Seen::End(ends(mesh, edge), wedge));
        }
        steps
    }
}

impl Eye<'_> {
    /// The vertices in sight and in range, sorted, and the steps taken to find them.
    pub(crate) fn vertices(&self) -> (Vec<u32>, usize) {
        let own = self
            .underfoot()
            .flat_map(|(triangle, _)| self.mesh.triangles()[triangle]);
        let mut vertices: Vec<u32> = own.collect();
        let steps = self.expand(|seen| {
            if let Seen::Vertex(edge) = seen {
                vertices.push(self.mesh.origin(edge));
            }
        });
        let offset = |vertex: u32| self.mesh.vertices()[vertex as usize].as_dvec2() - self.position;
        vertices.retain(|&vertex| self.reach.contains(offset(vertex)));
        vertices.sort_unstable();
        vertices.dedup();
        (vertices, steps)
    }
}

fn ends(mesh: &impl HalfEdges, edge: usize) -> [DVec2; 2] {
    mesh.ends(edge).map(DVec2::from)
}

/// Orders directions within half a turn counter-clockwise.
fn turn(eye: DVec2, a: DVec2, b: DVec2) -> Ordering {
    let side = orient_f64(eye, a, b);
    (side < 0.0).cmp(&(side > 0.0))
}
