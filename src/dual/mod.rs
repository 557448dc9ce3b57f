//! The triangles as a graph: a spanning forest, the links left over, and point location.

mod foothold;
mod locate;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

#[cfg(feature = "plugin")]
use bevy::{ecs::component::Component, reflect::Reflect};
use bevy_math::Vec2;

use crate::triangulation::{Triangulation, WALL, next_edge};
pub(crate) use foothold::{Locate, nudges};
use locate::Locator;

const NONE: u32 = u32::MAX;

/// A node for each triangle of a [`Triangulation`], and a link across each diagonal.
///
/// Without holes the links form a tree. With holes they have cycles: [`parent`](Self::parent) and
/// [`children`](Self::children) then give a spanning tree and [`cycle_links`](Self::cycle_links)
/// the rest. Each connected part has a tree of its own. Triangles that only touch at a point are
/// not linked.
///
/// Triangles are named by their index. As with a slice, an index out of range panics.
///
/// ```
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
/// let dual = DualTree::new(&square.triangulate()?);
/// let here = dual.locate(Vec2::new(0.9, 0.5)).expect("inside");
/// assert_eq!(dual.neighbors(here).iter().flatten().count(), 1);
/// # Ok::<(), bevy_triangulation::TriangulationError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "plugin", derive(Component, Reflect), reflect(opaque, Clone))]
#[doc(alias = "adjacency", alias = "graph")]
pub struct DualTree {
    triangulation: Triangulation,
    nodes: Vec<Node>,
    order: Vec<u32>,
    roots: Vec<u32>,
    locator: OnceLock<Locator>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    depth: u32,
    part: u32,
}

impl Node {
    const UNSEEN: Self = Self {
        parent: NONE,
        depth: NONE,
        part: NONE,
    };
}

impl DualTree {
    /// Builds the dual in linear time.
    pub fn new(triangulation: &Triangulation) -> Self {
        let mut dual = Self::default();
        dual.rebuild(triangulation);
        dual
    }

    /// As [`new`](Self::new), but keeps this tree's buffers.
    pub fn rebuild(&mut self, triangulation: &Triangulation) {
        self.triangulation.clone_from(triangulation);
        self.locator.take();
        self.nodes.resize(triangulation.twins.len(), Node::UNSEEN);
        self.order.resize(triangulation.twins.len(), 0);
        self.roots.clear();
        if self.link_as_cut(&triangulation.twins).is_none() {
            self.link_breadth_first(&triangulation.twins);
        }
    }

    /// Reads the tree off the order of the triangles, if each but the last has exactly one later
    /// neighbour. So it is when ears were cut off one ring: each hung on what was left.
    fn link_as_cut(&mut self, twins: &[[u32; 3]]) -> Option<()> {
        let root = twins.len().checked_sub(1)?;
        self.nodes[root] = Node {
            parent: NONE,
            depth: 0,
            part: 0,
        };
        for (triangle, twins) in twins[..root].iter().enumerate().rev() {
            // As a signed number, a wall comes before every half-edge.
            let [a, b, c] = twins.map(u32::cast_signed);
            let (latest, second) = (a.max(b).max(c), a.min(b).max(a.max(b).min(c)));
            if !(second..latest).contains(&(3 * triangle as i32)) {
                return None;
            }
            let parent = latest.cast_unsigned() / 3;
            self.nodes[triangle] = Node {
                parent,
                depth: self.nodes[parent as usize].depth + 1,
                part: 0,
            };
        }
        for (place, triangle) in self.order.iter_mut().zip((0..root as u32 + 1).rev()) {
            *place = triangle;
        }
        self.roots.push(root as u32);
        Some(())
    }

    fn link_breadth_first(&mut self, twins: &[[u32; 3]]) {
        self.nodes.fill(Node::UNSEEN);
        let (nodes, order) = (&mut self.nodes[..], &mut self.order[..]);
        let (mut visited, mut found) = (0, 0);
        for root in 0..twins.len() {
            if found == twins.len() {
                break;
            }
            if nodes[root].depth != NONE {
                continue;
            }
            let part = self.roots.len() as u32;
            self.roots.push(root as u32);
            nodes[root] = Node {
                parent: NONE,
                depth: 0,
                part,
            };
            order[found] = root as u32;
            found += 1;
            while visited < found {
                let parent = order[visited];
                let depth = nodes[parent as usize].depth + 1;
                for twin in twins[parent as usize] {
                    // A wall's index is out of range.
                    if let Some(node) = nodes.get_mut(twin as usize / 3)
                        && node.depth == NONE
                    {
                        *node = Node {
                            parent,
                            depth,
                            part,
                        };
                        order[found] = twin / 3;
                        found += 1;
                    }
                }
                visited += 1;
            }
        }
    }

    /// The triangles that this is the dual of.
    #[inline]
    pub fn triangulation(&self) -> &Triangulation {
        &self.triangulation
    }

    /// The number of triangles.
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no triangles.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The triangles across the edges from corner `i` to corner `i + 1`, or `None` at a wall.
    #[inline]
    pub fn neighbors(&self, triangle: usize) -> [Option<usize>; 3] {
        self.triangulation.neighbors(triangle)
    }

    /// The vertex indices of the diagonal between two triangles, if they are neighbours: first the
    /// one on the right when crossing `from` one `to` the other, then the one on the left.
    pub fn diagonal(&self, from: usize, to: usize) -> Option<[u32; 2]> {
        let side = self.neighbors(from).iter().position(|&n| n == Some(to))?;
        let edge = 3 * from + side;
        Some([edge, next_edge(edge)].map(|edge| self.triangulation.origin(edge)))
    }

    /// The next triangle towards the root, or `None` for a root.
    #[inline]
    pub fn parent(&self, triangle: usize) -> Option<usize> {
        let parent = self.nodes[triangle].parent;
        (parent != NONE).then_some(parent as usize)
    }

    /// The triangles whose parent this is.
    pub fn children(&self, triangle: usize) -> impl Iterator<Item = usize> + '_ {
        let neighbors = self.neighbors(triangle).into_iter().flatten();
        neighbors.filter(move |&child| self.parent(child) == Some(triangle))
    }

    /// The fewest links between a triangle and its root.
    #[inline]
    pub fn depth(&self, triangle: usize) -> usize {
        self.nodes[triangle].depth as usize
    }

    /// The number of the connected part that a triangle is in: its root's place in
    /// [`roots`](Self::roots).
    #[inline]
    pub fn part(&self, triangle: usize) -> usize {
        self.nodes[triangle].part as usize
    }

    /// One triangle for each connected part.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.roots.iter().map(|&root| root as usize)
    }

    /// Every triangle, each after its parent.
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.order.iter().map(|&triangle| triangle as usize)
    }

    /// The ears: triangles with at most one neighbour.
    pub fn leaves(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).filter(|&triangle| self.walls(triangle) >= 2)
    }

    /// The triangles with three neighbours.
    pub fn branch_points(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).filter(|&triangle| self.walls(triangle) == 0)
    }

    /// The pairs of neighbours that the trees do not link: one for each hole that can be walked
    /// around.
    pub fn cycle_links(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let pairs = (0..self.len()).flat_map(|a| {
            let neighbors = self.neighbors(a).into_iter().flatten();
            neighbors.map(move |b| [a, b])
        });
        pairs.filter(|&[a, b]| a < b && self.parent(a) != Some(b) && self.parent(b) != Some(a))
    }

    /// A triangle that has `point` inside it or on its edge, by exact arithmetic.
    ///
    /// The first call builds an index. After that a call takes O(log² n), whatever the shape.
    #[doc(alias = "point_location")]
    pub fn locate(&self, point: Vec2) -> Option<usize> {
        self.triangles_at(point).next()
    }

    /// Every triangle that has `point` inside it or on its edge, in order.
    pub fn locate_all(&self, point: Vec2) -> Vec<usize> {
        let mut triangles: Vec<usize> = self.triangles_at(point).collect();
        triangles.sort_unstable();
        triangles.dedup();
        triangles
    }

    fn triangles_at(&self, point: Vec2) -> impl Iterator<Item = usize> + '_ {
        self.locator().triangles_at(&self.triangulation, point)
    }

    fn locator(&self) -> &Locator {
        self.locator
            .get_or_init(|| Locator::new(&self.triangulation))
    }

    fn walls(&self, triangle: usize) -> usize {
        let twins = self.triangulation.twins[triangle];
        twins.iter().filter(|&&twin| twin == WALL).count()
    }
}
