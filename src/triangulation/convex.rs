//! Hertel and Mehlhorn's merging of triangles into convex pieces.

use super::{HalfEdges, Triangulation, next_edge, previous_edge};
use crate::predicates::orient;

impl Triangulation {
    /// Convex pieces that cover the region once, as counter-clockwise loops of vertex indices.
    ///
    /// Every diagonal that no reflex corner needs is dropped (Hertel and Mehlhorn), in linear
    /// time, which leaves at most four times the fewest pieces that diagonals can give. Corners of
    /// 180° are left out, as physics engines ask. [`make_delaunay`](Self::make_delaunay) first
    /// gives rounder pieces.
    ///
    /// ```
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let ell = [[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]].map(Vec2::from);
    /// let mesh = Outline::new(ell).triangulate()?;
    /// for piece in mesh.convex_pieces() {
    ///     let corners: Vec<Vec2> = piece.iter().map(|&index| mesh.vertices()[index as usize]).collect();
    ///     println!("{corners:?}");
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "decomposition")]
    pub fn convex_pieces(&self) -> Vec<Vec<u32>> {
        let is_diagonal = |&edge: &usize| self.twin(edge).is_some_and(|twin| edge < twin);
        let diagonals = (0..self.edge_count()).filter(is_diagonal);
        let Merged {
            next,
            previous,
            dissolved: mut done,
        } = self.merge_convex(diagonals, |_, _| true, |_, _| true);

        let mut pieces = Vec::new();
        for first in 0..self.edge_count() {
            let mut piece = Vec::new();
            let mut edge = first;
            while !std::mem::replace(&mut done[edge], true) {
                if turn(self, previous[edge], edge as u32) > 0.0 {
                    piece.push(self.origin(edge));
                }
                edge = next[edge] as usize;
            }
            if !piece.is_empty() {
                pieces.push(piece);
            }
        }
        pieces
    }
}

/// For each half-edge, its neighbours around its piece, unless it is inside one.
pub(crate) struct Merged {
    next: Vec<u32>,
    previous: Vec<u32>,
    pub dissolved: Vec<bool>,
}

impl Merged {
    /// See [`HalfEdges::merge_convex`].
    pub(super) fn new(
        mesh: &impl HalfEdges,
        diagonals: impl Iterator<Item = usize>,
        may_be_straight: impl Fn(usize, usize) -> bool,
        mut may_join: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let edges = 0..mesh.edge_count();
        let mut next: Vec<u32> = edges.clone().map(|edge| next_edge(edge) as u32).collect();
        let mut previous: Vec<u32> = edges.map(|edge| previous_edge(edge) as u32).collect();
        let mut dissolved = vec![false; mesh.edge_count()];
        for (edge, twin) in diagonals.filter_map(|edge| Some((edge, mesh.twin(edge)?))) {
            let corners = [(previous[edge], next[twin]), (previous[twin], next[edge])];
            let stays_convex = |&(into, out): &(u32, u32)| {
                let turn = turn(mesh, into, out);
                turn > 0.0 || (turn == 0.0 && may_be_straight(into as usize, out as usize))
            };
            if corners.iter().all(stays_convex) && may_join(edge, twin) {
                for (into, out) in corners {
                    (next[into as usize], previous[out as usize]) = (out, into);
                }
                (dissolved[edge], dissolved[twin]) = (true, true);
            }
        }
        Self {
            next,
            previous,
            dissolved,
        }
    }
}

#[inline]
fn turn(mesh: &impl HalfEdges, into: u32, out: u32) -> f64 {
    let [corner, end] = mesh.ends(out as usize);
    orient(mesh.tail(into as usize), corner, end)
}
