//! The document with its selection and its history.

use super::{Change, Document, Selection};
use crate::plugin::MeshPlane;

/// Every edit goes through here, and so can be undone.
///
/// [`edit`](Self::edit) opens a step, which gathers the edits of one name until
/// [`commit`](Self::commit). That makes a drag, or the typing of a word, one step.
#[derive(Debug, Default)]
pub struct Journal {
    document: Document,
    selection: Selection,
    open: Option<OpenStep>,
    done: Vec<Step>,
    undone: Vec<Step>,
    steps_made: u64,
    /// The number of the last step done when the level was saved, or 0.
    saved: u64,
}

#[derive(Debug)]
struct OpenStep {
    name: &'static str,
    document: Document,
    selection: Selection,
    /// What [`Journal::rework`] starts from.
    base: Option<(Document, Selection)>,
}

#[derive(Debug)]
struct Step {
    name: &'static str,
    number: u64,
    /// The way it was last taken.
    change: Change,
    /// Before and after `change`.
    selections: [Selection; 2],
}

impl Journal {
    pub fn new(document: Document) -> Self {
        Self {
            document,
            ..Self::default()
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
        self.selection.prune(&self.document);
    }

    /// Edits within the open step of this name, or a new one.
    pub fn edit<T>(
        &mut self,
        name: &'static str,
        edit: impl FnOnce(&mut Document, &mut Selection) -> T,
    ) -> T {
        if self.open.as_ref().is_none_or(|open| open.name != name) {
            self.commit();
            self.open = Some(OpenStep {
                name,
                document: self.document.clone(),
                selection: self.selection.clone(),
                base: None,
            });
        }
        let result = edit(&mut self.document, &mut self.selection);
        self.selection.prune(&self.document);
        result
    }

    /// As [`edit`](Self::edit), but each call of one step starts from where the first did, so that
    /// rounding does not add up over a drag. The selected vertices' parts are separated first.
    pub fn rework(&mut self, name: &'static str, edit: impl FnOnce(&mut Document, &Selection)) {
        self.edit(name, |_, _| {});
        if let Some(open) = &mut self.open {
            let base = open.base.get_or_insert_with(|| {
                let mut document = self.document.clone();
                let selection = document.separate_parts(&self.selection);
                (document, selection)
            });
            (self.document, self.selection) = base.clone();
        }
        self.selection.prune(&self.document);
        self.edit(name, |document, selection| edit(document, selection));
    }

    /// Makes one edit a step of its own.
    pub fn step<T>(
        &mut self,
        name: &'static str,
        edit: impl FnOnce(&mut Document, &mut Selection) -> T,
    ) -> T {
        self.commit();
        let result = self.edit(name, edit);
        self.commit();
        result
    }

    /// Ends the open step. One that changed nothing is dropped.
    pub fn commit(&mut self) {
        let Some(open) = self.open.take() else {
            return;
        };
        let change = open.document.change_to(&self.document);
        if !change.is_empty() {
            self.steps_made += 1;
            self.undone.clear();
            self.done.push(Step {
                name: open.name,
                number: self.steps_made,
                change,
                selections: [open.selection, self.selection.clone()],
            });
        }
    }

    /// Takes the open step back, and leaves no trace of it.
    pub fn cancel(&mut self) {
        if let Some(open) = self.open.take() {
            self.document = open.document;
            self.select(open.selection);
        }
    }

    /// Returns the name of the step, if there was one.
    pub fn undo(&mut self) -> Option<&'static str> {
        self.commit();
        let mut step = self.done.pop()?;
        self.turn_round(&mut step);
        Some(self.undone.push_mut(step).name)
    }

    pub fn redo(&mut self) -> Option<&'static str> {
        self.commit();
        let mut step = self.undone.pop()?;
        self.turn_round(&mut step);
        Some(self.done.push_mut(step).name)
    }

    pub fn is_editing(&self) -> bool {
        self.open.is_some()
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty() || self.is_editing()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn has_unsaved_changes(&self) -> bool {
        let has_changed = |open: &OpenStep| !open.document.change_to(&self.document).is_empty();
        self.last_step() != self.saved || self.open.as_ref().is_some_and(has_changed)
    }

    pub fn mark_saved(&mut self) {
        self.commit();
        self.saved = self.last_step();
    }

    /// For a level that no file holds at any step.
    pub fn mark_unsaved(&mut self) {
        self.saved = u64::MAX;
    }

    /// Takes in what the game has changed, which is no part of any step.
    pub fn absorb(&mut self, change: &Change, plane: MeshPlane) {
        let starts = self.open.iter_mut().flat_map(|open| {
            let base = open.base.as_mut().map(|(document, _)| document);
            base.into_iter().chain([&mut open.document])
        });
        for document in starts.chain([&mut self.document]) {
            document.apply(change);
            document.plane = plane;
        }
        if !change.is_empty() {
            self.selection.prune(&self.document);
        }
    }

    fn last_step(&self) -> u64 {
        self.done.last().map_or(0, |step| step.number)
    }

    fn turn_round(&mut self, step: &mut Step) {
        step.change.reverse();
        step.selections.reverse();
        self.document.apply(&step.change);
        self.select(step.selections[1].clone());
    }
}
