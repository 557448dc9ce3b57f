//! What ground is made from: floors and obstacles, in forms that are quick to compare.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use bevy_math::{Rect, Vec2};

use super::keys::{NumberHasher, point_key};
use super::mesh::CellMesh;
use super::r_tree::around;
use crate::dual::DualTree;
use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline};
use crate::triangulation::{HalfEdges, Triangulation};

pub(crate) type Ring = Vec<Vec2>;

/// The loops of walls around an area, which is on their left. Equal areas give equal lists,
/// however they were cut: each loop starts at its least wall, and the loops are sorted.
pub(crate) fn sorted_rings(mesh: &impl HalfEdges) -> Vec<Ring> {
    let mut rings = mesh.wall_loops(|wall| mesh.tail(wall));
    for ring in &mut rings {
        let wall = |index: &usize| [*index, (index + 1) % ring.len()].map(|at| point_key(ring[at]));
        let least = ring.iter().map(|&point| point_key(point)).min();
        let starts = (0..ring.len()).filter(|&index| Some(point_key(ring[index])) == least);
        let start = starts.min_by_key(wall).unwrap_or(0);
        ring.rotate_left(start);
    }
    rings.sort_unstable_by(compare_rings);
    rings
}

pub(super) fn compare_rings(a: &Ring, b: &Ring) -> Ordering {
    let key = |point: &Vec2| point_key(*point);
    a.iter().map(key).cmp(b.iter().map(key))
}

pub(crate) fn outline_of(rings: Vec<Ring>) -> Outline {
    Outline {
        rings,
        fill_rule: FillRule::NonZero,
    }
}

/// An area to stand on, with what is worked out from it on first use.
#[derive(Default)]
pub(crate) struct Floor {
    pub triangulation: Triangulation,
    dual: OnceLock<Arc<DualTree>>,
    rings: OnceLock<Arc<Vec<Ring>>>,
    bounds: OnceLock<Rect>,
    bare_mesh: OnceLock<Arc<CellMesh>>,
}

impl Floor {
    pub fn new(triangulation: Triangulation) -> Self {
        Self {
            triangulation,
            ..Self::default()
        }
    }

    pub fn dual(&self) -> &Arc<DualTree> {
        (self.dual).get_or_init(|| Arc::new(DualTree::new(&self.triangulation)))
    }

    pub fn rings(&self) -> &Arc<Vec<Ring>> {
        (self.rings).get_or_init(|| Arc::new(sorted_rings(&self.triangulation)))
    }

    pub fn bare_mesh(&self) -> &Arc<CellMesh> {
        self.bare_mesh.get_or_init(|| {
            let has_inner_vertices = !self.triangulation.has_only_wall_vertices();
            let recut =
                has_inner_vertices.then(|| outline_of(self.rings().to_vec()).triangulate().ok());
            Arc::new(CellMesh::new(
                recut
                    .flatten()
                    .unwrap_or_else(|| self.triangulation.clone()),
            ))
        })
    }

    /// [`Rect::EMPTY`] if there is no area.
    pub fn bounds(&self) -> Rect {
        *(self.bounds).get_or_init(|| around(self.rings().iter().flatten().copied()))
    }
}

/// An outline of finite points that is taken from the ground.
pub(crate) struct Obstacle {
    pub outline: Outline,
    /// The radius that the ground already had when this was cut from it. It grows only by the rest.
    pub head_start: f32,
    pub bounds: Rect,
    pub fingerprint: u64,
}

impl Obstacle {
    pub fn new(outline: Outline, head_start: f32) -> Result<Arc<Self>, TriangulationError> {
        outline.check_numbers()?;
        let mut hasher = NumberHasher::default();
        (outline.points()).for_each(|point| point_key(point).hash(&mut hasher));
        Ok(Arc::new(Self {
            bounds: around(outline.points()),
            outline,
            head_start,
            fingerprint: hasher.finish(),
        }))
    }

    fn is_like(self: &Arc<Self>, other: &Arc<Self>) -> bool {
        Arc::ptr_eq(self, other)
            || (self.fingerprint == other.fingerprint
                && self.head_start == other.head_start
                && self.outline == other.outline)
    }
}

const BUCKETS: usize = 64;

/// A collection that is cheap to clone and to compare with its clones, as they share the buckets
/// that neither has changed. Obstacles are told apart by their shape alone.
#[derive(Clone, Default)]
pub(crate) struct Obstacles {
    /// None, or [`BUCKETS`] of them, each sorted by fingerprint.
    buckets: Vec<Arc<Vec<Arc<Obstacle>>>>,
    count: usize,
}

impl Obstacles {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Obstacle>> {
        self.buckets.iter().flat_map(|bucket| bucket.iter())
    }

    pub fn contains(&self, obstacle: &Arc<Obstacle>) -> bool {
        let bucket = self.buckets.get(obstacle.fingerprint as usize % BUCKETS);
        let bucket = bucket.map_or(&[][..], |bucket| &bucket[..]);
        let first = bucket.partition_point(|other| other.fingerprint < obstacle.fingerprint);
        bucket
            .get(first)
            .is_some_and(|other| other.is_like(obstacle))
    }

    /// Whether `other` has all of these.
    pub fn is_within(&self, other: &Self) -> bool {
        self.buckets.iter().enumerate().all(|(index, own)| {
            let is_shared = other
                .buckets
                .get(index)
                .is_some_and(|others| Arc::ptr_eq(own, others));
            is_shared || own.iter().all(|obstacle| other.contains(obstacle))
        })
    }

    pub fn only(&self, keep: impl Fn(&Arc<Obstacle>) -> bool) -> Self {
        let mut kept = Self::default();
        self.iter()
            .filter(|obstacle| keep(obstacle))
            .for_each(|obstacle| kept.insert(obstacle.clone()));
        kept
    }

    fn bucket_for(&mut self, obstacle: &Obstacle) -> &mut Vec<Arc<Obstacle>> {
        if self.buckets.is_empty() {
            self.buckets.resize(BUCKETS, Arc::default());
        }
        Arc::make_mut(&mut self.buckets[obstacle.fingerprint as usize % BUCKETS])
    }

    pub fn insert(&mut self, obstacle: Arc<Obstacle>) {
        self.count += 1;
        let bucket = self.bucket_for(&obstacle);
        let place = bucket.partition_point(|other| other.fingerprint < obstacle.fingerprint);
        bucket.insert(place, obstacle);
    }

    pub fn remove(&mut self, obstacle: &Arc<Obstacle>) {
        let bucket = self.bucket_for(obstacle);
        if let Some(place) = bucket.iter().position(|other| Arc::ptr_eq(other, obstacle)) {
            bucket.remove(place);
            self.count -= 1;
        }
    }

    /// Those that only `self` has, and those that only `other` has.
    pub(super) fn differences<'a>(&'a self, other: &'a Self) -> [Vec<&'a Arc<Obstacle>>; 2] {
        let mut only = [Vec::new(), Vec::new()];
        for index in 0..BUCKETS {
            let [own, others] = [self, other]
                .map(|all| all.buckets.get(index).map_or(&[][..], |bucket| &bucket[..]));
            if !std::ptr::eq(own, others) {
                let order = |a: &Arc<Obstacle>, b: &Arc<Obstacle>| match a.is_like(b) {
                    true => Ordering::Equal,
                    false => a.fingerprint.cmp(&b.fingerprint).then(Ordering::Less),
                };
                sorted_differences(own, others, order, &mut only);
            }
        }
        only
    }
}

/// Adds to `only` what the first sorted list alone has, and what the second alone has.
pub(super) fn sorted_differences<'a, T>(
    mut a: &'a [T],
    mut b: &'a [T],
    order: impl Fn(&T, &T) -> Ordering,
    only: &mut [Vec<&'a T>; 2],
) {
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        match order(first, second) {
            Ordering::Less => only[0].extend(a.split_off_first()),
            Ordering::Greater => only[1].extend(b.split_off_first()),
            Ordering::Equal => (a, b) = (&a[1..], &b[1..]),
        }
    }
    only[0].extend(a);
    only[1].extend(b);
}

/// All that a piece of ground depends on: it is the floor less the obstacles, less a radius.
#[derive(Clone, Default)]
pub(crate) struct Recipe {
    pub floor: Arc<Floor>,
    pub obstacles: Obstacles,
    pub radius: f32,
    /// How wide a crack may be and still count as rounding, if more than `f32` itself causes.
    pub tolerance: f32,
}

impl Recipe {
    /// Whether the ground is the floor as it stands.
    pub fn is_bare(&self) -> bool {
        self.radius == 0.0 && self.obstacles.is_empty()
    }
}
