//! The walls around floors that are joined. Drawn, they tell a seam from a hairline gap.

use super::model::{Model, Plan};
use crate::editor::document::Document;
use crate::editor::worker::Worker;
use crate::outline::Outline;

#[derive(Default)]
pub struct Walls {
    model: Model,
    worker: Worker<Plan, Option<Outline>>,
}

impl Walls {
    /// `None` with only one floor, and while they are out of date.
    pub fn outline(&self) -> Option<&Outline> {
        self.worker
            .answer
            .as_ref()?
            .as_ref()
            .filter(|_| !self.is_busy())
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn keep_up(&mut self, document: &Document) {
        let Some(floors) = Plan::of_several_floors(document) else {
            self.worker = Worker::default();
            return;
        };
        let model = self.model.clone();
        self.worker.ask(floors, move |floors, _| {
            let joined = model.level(&floors).and_then(|level| level.nav_mesh(0.0));
            Some(joined.ok().map(|mesh| mesh.outline()))
        });
    }
}
