//! The witnesses so far, and which of them a post sees.

use bevy_math::{DVec2, Vec2};

use crate::guards::convex::middle;
use crate::guards::duties::spread;
use crate::guards::meter::Meter;
use crate::guards::task::Task;
use crate::guards::witness::Witness;
use crate::visibility::{Cell, Shadows, View};

/// How far a witness is from its cell's corner towards the middle.
const INSET: f64 = 0.002;

/// Past this many wedges, which take about 200 MB, the search makes no more bold moves.
const MAX_WEDGES: usize = 5_000_000;

/// A place for a guard, with a facing if it has a cone.
#[derive(Clone)]
pub(super) struct Post {
    pub view: View,
    /// The witnesses that it sees, in order.
    pub sees: Vec<u32>,
    /// How many witnesses there were when that was last brought up to date.
    known: u32,
    triangles: Vec<usize>,
}

impl Post {
    pub(super) fn new(task: &Task, view: View) -> Self {
        Self {
            view,
            sees: Vec::new(),
            known: 0,
            triangles: task.dual.locate_all(view.eye),
        }
    }
}

pub(super) struct Witnesses {
    pub all: Vec<Witness>,
    /// For each triangle, the witnesses that see into it, in order, and between which rays.
    pub into: Vec<Vec<(u32, [Vec2; 2])>>,
    wedges: usize,
}

impl Witnesses {
    pub(super) fn new(task: &Task) -> Self {
        Self {
            all: Vec::new(),
            into: vec![Vec::new(); task.dual.len()],
            wedges: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.wedges > MAX_WEDGES
    }

    /// Adds a witness in the tip of each ear, where few posts see.
    pub(super) fn add_tips(&mut self, task: &Task, meter: &mut Meter) {
        let mut points = Vec::new();
        for triangle in spread(task.dual.len()) {
            let neighbors = task.dual.neighbors(triangle);
            let is_tip =
                |&corner: &usize| neighbors[corner].or(neighbors[(corner + 2) % 3]).is_none();
            for tip in (0..3)
                .filter(is_tip)
                .map(|corner| task.corners(triangle)[corner])
            {
                let mut shapes = task.duty.cells()[triangle]
                    .iter()
                    .map(|cell| task.shape(triangle, cell));
                let shape = shapes.find(|shape| shape.contains(&tip));
                points.extend(shape.map(|shape| (triangle, tip.lerp(middle(&shape), INSET))));
            }
        }
        self.add(task, &points, meter);
    }

    /// Adds witnesses in the corners and the middle of up to `most` dark cells, spread over the level.
    pub(super) fn add_from(&mut self, task: &Task, dark: &Shadows, most: usize, meter: &mut Meter) {
        let cells_of = |triangle: usize| {
            let mut cells: Vec<&Cell> = dark.cells()[triangle].iter().collect();
            cells.sort_by(|a, b| b.share().total_cmp(&a.share()));
            // Neighbouring scraps of one blind spot would say the same thing.
            let mut apart: Vec<(DVec2, Vec<DVec2>)> = Vec::new();
            for shape in cells.into_iter().map(|cell| task.shape(triangle, cell)) {
                let centre = middle(&shape);
                if apart
                    .iter()
                    .all(|(other, _)| other.distance(centre) > 0.4 * task.lens.radius())
                {
                    apart.push((centre, shape));
                }
            }
            apart.into_iter().map(move |spot| (triangle, spot))
        };
        let mut points = Vec::new();
        for (triangle, (centre, shape)) in spread(task.dual.len()).flat_map(cells_of).take(most) {
            let corners = shape.iter().step_by(shape.len().div_ceil(4));
            points.extend(corners.map(|corner| (triangle, corner.lerp(centre, INSET))));
            points.push((triangle, centre));
        }
        self.add(task, &points, meter);
    }

    fn add(&mut self, task: &Task, points: &[(usize, DVec2)], meter: &mut Meter) {
        let look =
            |job: usize, steps: &mut usize| Witness::new(task, points[job].0, points[job].1, steps);
        for witness in meter
            .map_until(u64::MAX, points.len(), look)
            .into_iter()
            .flatten()
        {
            for &(triangle, rays) in &witness.wedges {
                self.into[triangle as usize].push((self.all.len() as u32, rays));
            }
            self.wedges += witness.wedges.len();
            meter.spend(2 * witness.wedges.len());
            self.all.push(witness);
        }
    }

    /// The witnesses from number `first` on that see a place in a triangle, range aside.
    pub(super) fn seeing(
        &self,
        triangle: usize,
        place: DVec2,
        first: u32,
        steps: &mut usize,
    ) -> impl Iterator<Item = u32> + use<'_> {
        let wedges = &self.into[triangle];
        let wedges = &wedges[wedges.partition_point(|&(witness, _)| witness < first)..];
        *steps += 10 + wedges.len();
        let sees = move |&(witness, rays): &(u32, [Vec2; 2])| {
            self.all[witness as usize]
                .is_between(rays, place)
                .then_some(witness)
        };
        wedges.iter().filter_map(sees)
    }

    /// Brings up to date which witnesses each post sees.
    pub(super) fn show_to(&self, task: &Task, posts: &mut [Post], meter: &mut Meter) {
        let news = meter.map(posts.len(), |job, steps| {
            let (post, mut sees) = (&posts[job], Vec::new());
            for &triangle in &post.triangles {
                sees.extend(self.seeing(triangle, post.view.eye.as_dvec2(), post.known, steps));
            }
            sees.sort_unstable();
            sees.dedup();
            *steps += 20 + sees.len();
            sees.retain(|&witness| {
                task.lens
                    .takes_in(post.view, self.all[witness as usize].point)
            });
            sees
        });
        for (post, news) in posts.iter_mut().zip(news) {
            post.sees.extend(news);
            post.known = self.all.len() as u32;
        }
    }
}
