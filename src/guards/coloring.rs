//! Fisk's proof of the art gallery theorem, as an algorithm.

use bevy_math::Vec2;

use crate::dual::DualTree;
use crate::triangulation::{next_edge, previous_edge};

/// Three colours on the corners of every triangle, and guards on the rarest.
///
/// Each triangle has one corner of each colour, so any one colour sees everything. A level of `n`
/// vertices and `h` holes gets at most ⌊(n + 2h) / 3⌋ guards, in linear time.
///
/// Colours spread along the [`DualTree`]. Without holes each vertex has one colour. Around a hole
/// the colours may not match where the two ways meet, so they belong to corners, not to vertices.
///
/// ```
/// use bevy_triangulation::{guards::ThreeColoring, visibility::Coverage};
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = DualTree::new(&Outline::new(walls).with_hole(pillar).triangulate()?);
///
/// let coloring = ThreeColoring::new(&room);
/// assert!(coloring.guards().len() <= coloring.bound());
/// assert!(Coverage::new(&room, coloring.guards())?.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(alias("fisk", "chvatal", "three-colouring"))]
pub struct ThreeColoring {
    colors: Vec<[u8; 3]>,
    guards: Vec<Vec2>,
    bound: usize,
}

impl ThreeColoring {
    /// Colours a level.
    pub fn new(dual: &DualTree) -> Self {
        let mesh = dual.triangulation();
        let mut colors = spread_colors(dual);
        let mut guarded = vec![false; mesh.vertices().len()];
        // For each vertex and colour, the last part in which it was counted.
        let mut counted = vec![[usize::MAX; 3]; mesh.vertices().len()];
        let mut bound = 0;
        let order: Vec<usize> = dual.order().collect();
        for triangles in order.chunk_by(|&a, &b| dual.part(a) == dual.part(b)) {
            let part = dual.part(triangles[0]);
            let mut classes = [const { Vec::new() }; 3];
            for &triangle in triangles {
                for (vertex, color) in mesh.triangles()[triangle].into_iter().zip(colors[triangle])
                {
                    let (vertex, color) = (vertex as usize, usize::from(color));
                    if std::mem::replace(&mut counted[vertex][color], part) != part {
                        classes[color].push(vertex);
                    }
                }
            }
            let rarest = (0..3)
                .min_by_key(|&color| classes[color].len())
                .unwrap_or(0);
            for &vertex in &classes[rarest] {
                guarded[vertex] = true;
            }
            for &triangle in triangles {
                colors[triangle] = colors[triangle].map(|color| (color + 3 - rarest as u8) % 3);
            }
            // Cut open along the links outside the tree, a part has two more corners than triangles.
            let corners = triangles.len() + 2;
            bound += corners / 3;
        }
        let posts = mesh.vertices().iter().zip(guarded);
        Self {
            colors,
            guards: posts
                .filter_map(|(&post, guarded)| guarded.then_some(post))
                .collect(),
            bound,
        }
    }

    /// The guards: the vertices that have a corner of colour 0, in the order of the vertices.
    pub fn guards(&self) -> &[Vec2] {
        &self.guards
    }

    /// The colours of a triangle's corners: 0, 1 and 2 in some order.
    ///
    /// # Panics
    /// If there is no such triangle.
    pub fn colors(&self, triangle: usize) -> [u8; 3] {
        self.colors[triangle]
    }

    /// The theorem's limit on the number of guards: ⌊(n + 2h) / 3⌋, summed over separate parts.
    pub fn bound(&self) -> usize {
        self.bound
    }
}

/// A child keeps the two colours of the diagonal to its parent, and its last corner gets the third.
fn spread_colors(dual: &DualTree) -> Vec<[u8; 3]> {
    let twins = dual.triangulation().twins();
    let mut colors = vec![[0, 1, 2]; dual.len()];
    let corners = colors.as_flattened_mut();
    for triangle in dual.order() {
        let to_parent = |&edge: &usize| Some(twins[edge] as usize / 3) == dual.parent(triangle);
        if let Some(edge) = (3 * triangle..3 * triangle + 3).find(to_parent) {
            let twin = twins[edge] as usize;
            corners[edge] = corners[next_edge(twin)];
            corners[next_edge(edge)] = corners[twin];
            corners[previous_edge(edge)] = corners[previous_edge(twin)];
        }
    }
    colors
}
