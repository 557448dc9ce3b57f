//! When to work out [`Landmarks`], and for how long they hold.
//!
//! They cost a few dozen sweeps of the whole level, so they are made only once searches have cost
//! about as much as one, and on a thread of their own. Paths are the same with and without them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use super::ground::{Floor, Grounds, Obstacle, Obstacles, Purpose, Recent, Recipe};
use super::routing::rounding_within;
use super::search::Landmarks;
use crate::outline::Outline;

/// The work that comes before landmarks: so many steps a triangle, and at least so many in all.
const STEPS_A_TRIANGLE: u64 = 8;
const LEAST_STEPS: u64 = 100_000;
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
    steps: u64,
    /// The obstacles that the landmarks count on, and the landmarks once they are ready.
    survey: Option<(Obstacles, Arc<OnceLock<Arc<Landmarks>>>)>,
    /// Set once such an obstacle has moved: those that may be counted on again.
    fixtures: Option<Obstacles>,
}

impl Guides {
    /// Landmarks that hold on this ground, if there are any yet. A search of it has just taken `steps`.
    pub(super) fn consult(&self, recipe: &Recipe, steps: u64) -> Option<Arc<Landmarks>> {
        let guide = self
            .0
            .slot_for((!recipe.is_bare()).then_some(recipe.radius));
        let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
        guide.forget_what_has_gone(recipe);
        if let Some((_, landmarks)) = &guide.survey {
            return landmarks.get().cloned();
        }
        guide.steps += steps;
        let triangles = recipe.floor.triangulation.triangles().len() as u64;
        if guide.steps > LEAST_STEPS.max(STEPS_A_TRIANGLE * triangles) {
            guide.start_survey(recipe);
        }
        None
    }
}

impl Guide {
    fn forget_what_has_gone(&mut self, recipe: &Recipe) {
        if self.floor.as_ptr() != Arc::as_ptr(&recipe.floor) || self.tolerance != recipe.tolerance {
            (self.floor, self.tolerance) = (Arc::downgrade(&recipe.floor), recipe.tolerance);
            (self.steps, self.survey) = (0, None);
        }
        let has_gone =
            |(counted_on, _): &mut (Obstacles, _)| !counted_on.is_within(&recipe.obstacles);
        if let Some((counted_on, _)) = self.survey.take_if(has_gone) {
            let least_size = FIXTURE * recipe.floor.bounds().size().length();
            let is_large = |obstacle: &Arc<Obstacle>| obstacle.bounds.size().length() > least_size;
            (self.steps, self.fixtures) = (0, Some(counted_on.only(is_large)));
        }
    }

    fn start_survey(&mut self, recipe: &Recipe) {
        let mut base = recipe.clone();
        if let Some(fixtures) = &self.fixtures {
            base.obstacles = fixtures.only(|obstacle| recipe.obstacles.contains(obstacle));
        }
        let landmarks = Arc::new(OnceLock::new());
        let wanted = Arc::downgrade(&landmarks);
        self.survey = Some((base.obstacles.clone(), landmarks));
        let is_snapped = !recipe.is_bare();
        let survey = move || {
            if is_snapped && base.is_bare() {
                // An obstacle without area has the floor snapped, and takes nothing from it.
                base.obstacles
                    .insert(Obstacle::new(Outline::default(), 0.0).ok()?);
            }
            let mesh = Grounds::default().mesh(Purpose::Walking, &base).ok()?;
            let rounding = base.tolerance.max(rounding_within(mesh.bounds()) as f32);
            let found = Landmarks::new(&mesh, rounding, || wanted.strong_count() > 0)?;
            wanted.upgrade()?.set(Arc::new(found)).ok()
        };
        // Where there are no threads, as on the web, searches go on without.
        _ = std::thread::Builder::new()
            .name("landmarks".into())
            .spawn(survey);
    }
}

#[cfg(test)]
impl Guides {
    /// Waits for landmarks, however little has been searched.
    pub(super) fn insist(&self, recipe: &Recipe) -> Arc<Landmarks> {
        for _ in 0..60_000 {
            match self.consult(recipe, u64::from(u32::MAX)) {
                Some(landmarks) => return landmarks,
                None => std::thread::sleep(std::time::Duration::from_millis(1)),
            }
        }
        panic!("no landmarks came");
    }
}
