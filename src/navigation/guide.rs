//! When to work out [`Landmarks`], and for how long they hold.
//!
//! They cost a few dozen sweeps of the whole level, so they are made only once searches have cost
//! about as much as one, and on a thread of their own. Where there are no threads, each long search
//! is followed by as much work on them. Paths are the same with and without them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use super::ground::{CellMesh, Floor, Grounds, Obstacle, Obstacles, Purpose, Recent, Recipe};
use super::routing::rounding_within;
use super::search::{Landmarks, Survey};
use crate::outline::Outline;

/// The work that comes before landmarks: so many steps a triangle, and at least so many in all.
const STEPS_A_TRIANGLE: u64 = 8;
const LEAST_STEPS: u64 = 100_000;
/// A thread looks this often whether its landmarks are still wanted.
const STEPS_A_SPELL: u64 = 10_000;
/// An obstacle is taken for a part of the building if it is this large a share of the level's size.
const FIXTURE: f32 = 0.03;

/// One guide for each radius, and one for the bare floor. That alone is not snapped to a grid, so
/// it can differ from the others by a sliver that opens or closes a way.
#[derive(Default)]
pub(crate) struct Guides(Recent<Option<f32>, Mutex<Guide>, 16>);

#[derive(Default)]
struct Guide {
    floor: Weak<Floor>,
    tolerance: f32,
    /// What searches have taken for want of landmarks.
    steps: u64,
    order: Option<Order>,
    /// Set once an obstacle that landmarks counted on has moved. Later landmarks count only on
    /// these: the large ones that were there with it.
    fixtures: Option<Obstacles>,
}

/// Landmarks that have been asked for.
struct Order {
    /// They hold for as long as all of these stay where they are.
    counted_on: Obstacles,
    landmarks: Arc<OnceLock<Arc<Landmarks>>>,
    /// The work still to do, if no thread would take it.
    survey: Option<Survey>,
}

impl Guides {
    /// Landmarks that hold on the recipe's ground, `mesh`, if there are any yet. A search of it has
    /// just taken `steps`.
    pub(super) fn consult(
        &self,
        recipe: &Recipe,
        mesh: &Arc<CellMesh>,
        steps: u64,
    ) -> Option<Arc<Landmarks>> {
        let guide = self
            .0
            .slot_for((!recipe.is_bare()).then_some(recipe.radius));
        let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
        guide.forget_what_has_gone(recipe);
        if let Some(order) = &mut guide.order {
            order.work_for(steps);
            return order.landmarks.get().cloned();
        }
        guide.steps += steps;
        let triangles = recipe.floor.triangulation.triangles().len() as u64;
        if guide.steps > LEAST_STEPS.max(STEPS_A_TRIANGLE * triangles) {
            guide.order = Some(Order::new(recipe, mesh, guide.fixtures.as_ref()));
        }
        None
    }
}

impl Guide {
    fn forget_what_has_gone(&mut self, recipe: &Recipe) {
        if self.floor.as_ptr() != Arc::as_ptr(&recipe.floor) || self.tolerance != recipe.tolerance {
            (self.floor, self.tolerance) = (Arc::downgrade(&recipe.floor), recipe.tolerance);
            (self.steps, self.order) = (0, None);
        }
        let has_gone = |order: &mut Order| !order.counted_on.is_within(&recipe.obstacles);
        if let Some(order) = self.order.take_if(has_gone) {
            let least_size = FIXTURE * recipe.floor.bounds().size().length();
            let is_large = |obstacle: &Arc<Obstacle>| obstacle.bounds.size().length() > least_size;
            (self.steps, self.fixtures) = (0, Some(order.counted_on.only(is_large)));
        }
    }
}

impl Order {
    fn new(recipe: &Recipe, mesh: &Arc<CellMesh>, fixtures: Option<&Obstacles>) -> Self {
        let mut base = recipe.clone();
        if let Some(fixtures) = fixtures {
            base.obstacles = fixtures.only(|obstacle| recipe.obstacles.contains(obstacle));
        }
        let (counted_on, tolerance) = (base.obstacles.clone(), recipe.tolerance);
        let at_hand = recipe
            .obstacles
            .is_within(&counted_on)
            .then(|| mesh.clone());
        let landmarks = Arc::new(OnceLock::new());
        let wanted = Arc::downgrade(&landmarks);
        let has_thread = in_background(move || {
            let mut survey = survey_of(at_hand.or_else(|| snapped_ground(base))?, tolerance);
            while wanted.strong_count() > 0 {
                if let Some(found) = survey.go_on(STEPS_A_SPELL) {
                    return wanted.upgrade()?.set(Arc::new(found)).ok();
                }
            }
            None
        });
        // Building a ground of only the fixtures would hold up a frame, so without a thread the
        // landmarks count on all the obstacles.
        Self {
            counted_on: if has_thread {
                counted_on
            } else {
                recipe.obstacles.clone()
            },
            landmarks,
            survey: (!has_thread).then(|| survey_of(mesh.clone(), tolerance)),
        }
    }

    fn work_for(&mut self, steps: u64) {
        let survey = self.survey.as_mut().filter(|_| steps > 0);
        if let Some(found) = survey.and_then(|survey| survey.go_on(steps)) {
            self.survey = None;
            _ = self.landmarks.set(Arc::new(found));
        }
    }
}

fn survey_of(mesh: Arc<CellMesh>, tolerance: f32) -> Survey {
    let rounding = tolerance.max(rounding_within(mesh.bounds()) as f32);
    Survey::new(mesh, rounding)
}

fn snapped_ground(mut recipe: Recipe) -> Option<Arc<CellMesh>> {
    if recipe.is_bare() {
        // An obstacle without area has the floor snapped, and takes nothing from it.
        (recipe.obstacles).insert(Obstacle::new(Outline::default(), 0.0).ok()?);
    }
    Grounds::default().mesh(Purpose::Walking, &recipe).ok()
}

/// False where there are no threads, as on the web.
fn in_background(work: impl FnOnce() -> Option<()> + Send + 'static) -> bool {
    #[cfg(test)]
    if !HAS_THREADS.get() {
        return false;
    }
    let thread = std::thread::Builder::new().name("landmarks".into());
    thread.spawn(work).is_ok()
}

#[cfg(test)]
thread_local! {
    /// Lets a test stand in for the web.
    pub(super) static HAS_THREADS: std::cell::Cell<bool> = const { std::cell::Cell::new(true) };
}

#[cfg(test)]
impl Guides {
    /// Waits for landmarks, however little has been searched.
    pub(super) fn insist(&self, recipe: &Recipe, mesh: &Arc<CellMesh>) -> Arc<Landmarks> {
        for _ in 0..60_000 {
            match self.consult(recipe, mesh, u64::from(u32::MAX)) {
                Some(landmarks) => return landmarks,
                None => std::thread::sleep(std::time::Duration::from_millis(1)),
            }
        }
        panic!("no landmarks came");
    }
}
