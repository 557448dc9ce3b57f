//! Takes walls off the grid again.
//!
//! Each corner goes back to its home, the point that the user gave, so that snapping and swelling
//! leave no trace. Only where that could make walls cross do the corners stay *pinned* to the grid.

use bevy_math::{IVec2, Rect, Vec2};

use super::grid::{Corner, Edge, Grid, bounds, near, pixels, touches};
use crate::navigation::ground::keys::{Set, point_key};
use crate::navigation::ground::mesh::WallChange;
use crate::navigation::ground::r_tree::RTree;

/// Corners that share a home go there together or not at all, so pins are kept by home.
type Homes = Set<u64>;

/// The walls of the whole level, on the grid.
pub(super) struct Walls {
    grid: Grid,
    tree: RTree<Wall>,
}

#[derive(Clone, Copy)]
struct Wall {
    edge: Edge,
    pinned: [bool; 2],
    /// How many steps each end is from its home.
    travel: [f32; 2],
}

impl Wall {
    fn new(edge: Edge, grid: Grid) -> Self {
        let travel = |corner: Corner| grid.in_steps(corner.home).distance(corner.pixel.as_dvec2());
        Self {
            edge,
            pinned: [false; 2],
            travel: edge.map(|corner| travel(corner) as f32 * 1.001),
        }
    }

    /// Around every place where it may be on its way home.
    fn bounds(&self) -> Rect {
        bounds(pixels(&self.edge)).inflate(self.travel[0].max(self.travel[1]).ceil())
    }

    fn with_pins(self, is_pinned: impl Fn(usize, u64) -> bool) -> Self {
        let pinned = [0, 1].map(|end| is_pinned(end, point_key(self.edge[end].home)));
        Self { pinned, ..self }
    }

    /// Nothing, if both ends have one home.
    fn placed(&self, grid: Grid) -> Option<[Vec2; 2]> {
        let [from, to] = [0, 1].map(|end| match self.pinned[end] {
            true => grid.position(self.edge[end].pixel.as_dvec2()),
            false => self.edge[end].home,
        });
        (from != to).then_some([from, to])
    }

    /// Pins enough of this wall's start and the ends of `other` that they cannot meet on their way home.
    fn pin_if_near(&self, other: &Self, pins: &mut Homes) {
        let (corner, [from, to]) = (self.edge[0], other.edge);
        // Corners that share a home are meant to meet.
        if corner.home == from.home || corner.home == to.home {
            return;
        }
        let [offset, span] = [corner, to].map(|end| (end.pixel - from.pixel).as_dvec2());
        let along = (offset.dot(span) / span.length_squared()).clamp(0.0, 1.0);
        let gap = offset.distance(span * along) * 0.999 - 1e-6;
        let [own, first, last] = [self.travel[0], other.travel[0], other.travel[1]].map(f64::from);
        let reach = own + first.max(last);
        if reach < gap {
            return;
        }
        // How far each could close the gap. An end of a long wall hardly moves its other end.
        let play = reach / span.length();
        let mut threats = [
            (own, corner),
            (first * (1.0 - along + play).min(1.0), from),
            (last * (along + play).min(1.0), to),
        ];
        threats.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut total = 0.0;
        for (threat, corner) in threats {
            total += threat;
            if total > 0.0 && total >= gap {
                pins.insert(point_key(corner.home));
            }
        }
    }
}

fn indexed(walls: &[Wall]) -> RTree<u32> {
    RTree::new(&walls.iter().map(Wall::bounds).zip(0..).collect::<Vec<_>>())
}

fn pins(walls: &[Wall], tree: &RTree<u32>) -> Homes {
    let mut pins = Set::default();
    tree.pairs(&mut |a, b| {
        let (a, b) = (&walls[a as usize], &walls[b as usize]);
        a.pin_if_near(b, &mut pins);
        b.pin_if_near(a, &mut pins);
    });
    pins
}

impl Walls {
    /// Also gives the walls as they are placed, in the order given.
    pub fn new(edges: &[Edge], grid: Grid) -> (Self, Vec<[Vec2; 2]>) {
        let mut walls: Vec<Wall> = edges.iter().map(|&edge| Wall::new(edge, grid)).collect();
        let tree = indexed(&walls);
        let pins = pins(&walls, &tree);
        for wall in &mut walls {
            *wall = wall.with_pins(|_, home| pins.contains(&home));
        }
        let tree = tree.map(&mut |index| walls[index as usize]);
        let placed = walls.iter().filter_map(|wall| wall.placed(grid));
        (Self { grid, tree }, placed.collect())
    }

    pub fn placed(&self) -> Vec<[Vec2; 2]> {
        let mut placed = Vec::new();
        (self.tree).search(&|_| true, &mut |_, wall| {
            placed.extend(wall.placed(self.grid))
        });
        placed
    }

    pub fn touching(&self, area: Rect) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.tree.overlapping(area, |wall| edges.push(wall.edge));
        edges.retain(|edge| touches(pixels(edge), area));
        edges
    }

    /// Swaps some walls for others, whose pins are then for [`Self::pin_around`] to decide.
    pub fn replace(&mut self, gone: &[Edge], come: &[Edge], change: &mut WallChange) {
        for &edge in gone {
            self.remove(&Wall::new(edge, self.grid), change);
        }
        for &edge in come {
            self.insert(Wall::new(edge, self.grid), change);
        }
    }

    fn remove(&mut self, wall: &Wall, change: &mut WallChange) {
        let removed = (self.tree).remove(wall.bounds(), &|other| other.edge == wall.edge);
        (change.removed).extend(removed.and_then(|wall| wall.placed(self.grid)));
    }

    fn insert(&mut self, wall: Wall, change: &mut WallChange) {
        self.tree.insert(wall.bounds(), wall);
        change.added.extend(wall.placed(self.grid));
    }

    /// Decides again about each corner whose pin may depend on walls that have come or gone.
    pub fn pin_around(&mut self, changed: &[Edge], change: &mut WallChange) {
        // The corners in doubt are those of the nearest walls. Their pins depend on the corners
        // that share their homes, on the walls at all those, and on the walls near these.
        let mut nearby = Neighbourhood::default();
        nearby.add_near(changed, self);
        let corners = nearby.walls.iter().flat_map(|wall| wall.edge);
        let in_doubt: Homes = corners.map(|corner| point_key(corner.home)).collect();
        let mut searched: Set<[IVec2; 2]> = changed.iter().map(pixels).collect();
        for _ in 0..3 {
            let edges = nearby.walls.iter().map(|wall| wall.edge);
            let rim: Vec<Edge> = edges.filter(|edge| searched.insert(pixels(edge))).collect();
            nearby.add_near(&rim, self);
        }
        let pins = pins(&nearby.walls, &indexed(&nearby.walls));
        for wall in nearby.walls {
            let decided = wall.with_pins(|end, home| match in_doubt.contains(&home) {
                true => pins.contains(&home),
                false => wall.pinned[end],
            });
            if decided.pinned != wall.pinned {
                self.remove(&wall, change);
                self.insert(decided, change);
            }
        }
    }
}

#[derive(Default)]
struct Neighbourhood {
    walls: Vec<Wall>,
    known: Set<[IVec2; 2]>,
}

impl Neighbourhood {
    fn add_near(&mut self, edges: &[Edge], all: &Walls) {
        for edge in edges {
            let is_near = near(pixels(edge), all.grid.leash());
            all.tree.search(&is_near, &mut |_, wall| {
                if self.known.insert(pixels(&wall.edge)) {
                    self.walls.push(wall);
                }
            });
        }
    }
}
