//! A brute-force visibility graph, which knows the walls and nothing of the search.

use bevy_math::{DVec2, Vec2};

use crate::predicates::{cross_properly, on_segment, orient, orient_f64};
use crate::triangulation::Triangulation;

/// A point, and for a vertex one of the free wedges there: counter-clockwise from the wall that
/// goes to the first point, as far as the wall that comes from the second.
#[derive(Clone, Copy)]
struct Node {
    point: Vec2,
    wedge: Option<[Vec2; 2]>,
}

impl Node {
    fn faces(self, target: Vec2) -> bool {
        self.wedge.is_none_or(|[first, last]| {
            let after_first = orient(self.point, first, target) >= 0.0;
            let before_last = orient(self.point, last, target) <= 0.0;
            if orient(self.point, first, last) > 0.0 {
                after_first && before_last
            } else {
                after_first || before_last
            }
        })
    }
}

pub struct Oracle {
    walls: Vec<[Vec2; 2]>,
    corners: Vec<Node>,
    /// The lengths of the shortest paths between corners.
    between: Vec<Vec<f64>>,
}

impl Oracle {
    pub fn new(level: &Triangulation) -> Self {
        let walls = walls_of(level);
        let corners = walls.iter().map(|&[point, first]| {
            let angle = |other: Vec2| {
                let (from, to) = (
                    first.as_dvec2() - point.as_dvec2(),
                    other.as_dvec2() - point.as_dvec2(),
                );
                from.perp_dot(to)
                    .atan2(from.dot(to))
                    .rem_euclid(std::f64::consts::TAU)
            };
            let arriving = walls
                .iter()
                .filter(|wall| wall[1] == point)
                .map(|wall| wall[0]);
            let last = arriving
                .min_by(|&a, &b| angle(a).total_cmp(&angle(b)))
                .unwrap();
            Node {
                point,
                wedge: Some([first, last]),
            }
        });
        let mut oracle = Self {
            corners: corners.collect(),
            walls,
            between: Vec::new(),
        };
        let mut between: Vec<_> = oracle
            .corners
            .iter()
            .map(|&corner| oracle.steps_from(corner))
            .collect();
        for via in 0..between.len() {
            let onward = between[via].clone();
            for row in &mut between {
                let first = row[via];
                for (length, rest) in row.iter_mut().zip(&onward) {
                    *length = length.min(first + rest);
                }
            }
        }
        oracle.between = between;
        oracle
    }

    /// The length of the shortest path between two walkable points, or infinity.
    pub fn distance(&self, start: Vec2, goal: Vec2) -> f64 {
        let [start, goal] = [start, goal].map(|point| {
            let wall = self.walls.iter().find(|&&[a, b]| on_segment(a, b, point));
            Node {
                point,
                wedge: wall.map(|&[a, b]| [b, a]),
            }
        });
        let is_vertex = |end: Node| self.corners.iter().any(|corner| corner.point == end.point);
        let links = |end: Node| -> Vec<f64> {
            if is_vertex(end) {
                self.corners
                    .iter()
                    .map(|corner| {
                        if corner.point == end.point {
                            0.0
                        } else {
                            f64::INFINITY
                        }
                    })
                    .collect()
            } else {
                self.steps_from(end)
            }
        };
        let last_steps = links(goal);
        let by_corners = links(start)
            .into_iter()
            .zip(&self.between)
            .flat_map(|(first, row)| {
                row.iter()
                    .zip(&last_steps)
                    .map(move |(middle, last)| first + middle + last)
            });
        let direct = (!is_vertex(start) && !is_vertex(goal)).then(|| self.step(start, goal));
        by_corners.chain(direct).fold(f64::INFINITY, f64::min)
    }

    fn steps_from(&self, node: Node) -> Vec<f64> {
        self.corners
            .iter()
            .map(|&corner| self.step(node, corner))
            .collect()
    }

    /// The length of a straight step that meets no vertex on the way, or infinity.
    fn step(&self, from: Node, to: Node) -> f64 {
        let (p, q) = (from.point, to.point);
        let blocks = |&[a, b]: &[Vec2; 2]| {
            cross_properly(a, b, p, q) || (a != p && a != q && on_segment(p, q, a))
        };
        let open = if p == q {
            from.wedge == to.wedge
        } else {
            from.faces(q) && to.faces(p) && !self.walls.iter().any(blocks)
        };
        if open {
            p.as_dvec2().distance(q.as_dvec2())
        } else {
            f64::INFINITY
        }
    }
}

pub fn walls_of(level: &Triangulation) -> Vec<[Vec2; 2]> {
    let sides =
        (0..level.triangles().len()).flat_map(|triangle| (0..3).map(move |side| (triangle, side)));
    sides
        .filter(|&(triangle, side)| level.neighbors(triangle)[side].is_none())
        .map(|(triangle, side)| {
            [side, (side + 1) % 3].map(|corner| level.corners(triangle)[corner])
        })
        .collect()
}

pub fn distance_to_segment(point: Vec2, segment: [Vec2; 2]) -> f64 {
    let (point, [a, b]): (DVec2, _) = (point.as_dvec2(), segment.map(|end| end.as_dvec2()));
    if (point - a).dot(b - a) > 0.0 && (point - b).dot(a - b) > 0.0 {
        orient_f64(a, b, point).abs() / a.distance(b)
    } else {
        point.distance(a).min(point.distance(b))
    }
}
