//! What the menus and the keys do.

use bevy::math::DVec2;

use super::document::Selection;
use super::session::{Notice, Session};
use super::storage::{Intent, Purpose};
use super::tools::{Axis, Gesture, Tool};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    Import,
    Save,
    SaveAs,
    Quit,
    Undo,
    Redo,
    SelectAll,
    Duplicate,
    Delete,
    Merge,
    Carve,
    ToFront,
    ToBack,
    FrameAll,
    FrameSelection,
    Keys,
    Use(Tool),
    Confirm,
    Cancel,
    Lock(Axis),
    Nudge(DVec2),
}

/// Each key as the menus show it. A command's first key is its main one.
const KEYS: &[(&str, Command)] = &[
    ("Ctrl+N", Command::New),
    ("Ctrl+O", Command::Open),
    ("Ctrl+I", Command::Import),
    ("Ctrl+S", Command::Save),
    ("Ctrl+Shift+S", Command::SaveAs),
    ("Ctrl+Q", Command::Quit),
    ("Ctrl+Z", Command::Undo),
    ("Ctrl+Shift+Z", Command::Redo),
    ("Ctrl+Y", Command::Redo),
    ("Ctrl+A", Command::SelectAll),
    ("Ctrl+D", Command::Duplicate),
    ("Delete", Command::Delete),
    ("Backspace", Command::Delete),
    ("M", Command::Merge),
    ("C", Command::Carve),
    ("PageUp", Command::ToFront),
    ("PageDown", Command::ToBack),
    ("Home", Command::FrameAll),
    ("F", Command::FrameSelection),
    ("F1", Command::Keys),
    ("V", Command::Use(Tool::Select)),
    ("P", Command::Use(Tool::Polygon)),
    ("H", Command::Use(Tool::Hole)),
    ("T", Command::Use(Tool::Path)),
    ("G", Command::Use(Tool::Guards)),
    ("Enter", Command::Confirm),
    ("Escape", Command::Cancel),
    ("X", Command::Lock(Axis::X)),
    ("Y", Command::Lock(Axis::Y)),
    ("ArrowLeft", Command::Nudge(DVec2::NEG_X)),
    ("ArrowRight", Command::Nudge(DVec2::X)),
    ("ArrowDown", Command::Nudge(DVec2::NEG_Y)),
    ("ArrowUp", Command::Nudge(DVec2::Y)),
];

impl Command {
    /// With Ctrl or Shift held, a key that has no meaning of its own with them keeps its plain one,
    /// unless it is a letter with Ctrl.
    pub fn for_key(key: &str, control: bool, shift: bool) -> Option<Self> {
        let find = |prefix: &str| {
            let found = KEYS
                .iter()
                .find(|(name, _)| name.strip_prefix(prefix) == Some(key));
            found.map(|(_, command)| *command)
        };
        match (control, shift) {
            (true, true) if key.len() == 1 => find("Ctrl+Shift+"),
            (true, false) if key.len() == 1 => find("Ctrl+"),
            _ => find(""),
        }
    }

    pub fn key(self) -> &'static str {
        let found = KEYS.iter().find(|(_, command)| *command == self);
        found.map_or("", |(name, _)| name)
    }

    /// Whether holding its key down does it again.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::Nudge(_))
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Open => "Open…",
            Self::Import => "Import into this level…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::SelectAll => "Select all",
            Self::Duplicate => "Duplicate",
            Self::Delete => "Delete",
            Self::Merge => "Merge",
            Self::Carve => "Carve",
            Self::ToFront => "Bring to front",
            Self::ToBack => "Send to back",
            Self::FrameAll => "Frame all",
            Self::FrameSelection => "Frame selection",
            Self::Keys => "Keys",
            Self::Use(Tool::Select) => "Select",
            Self::Use(Tool::Polygon) => "Polygon",
            Self::Use(Tool::Hole) => "Hole",
            Self::Use(Tool::Path) => "Path",
            Self::Use(Tool::Guards) => "Guards",
            Self::Confirm => "Close the ring",
            Self::Cancel => "Cancel",
            Self::Lock(_) => "Lock to an axis",
            Self::Nudge(_) => "Nudge",
        }
    }
}

impl Session {
    pub fn can_run(&self, command: Command) -> bool {
        use Command::*;
        match command {
            Undo => self.journal.can_undo() || !self.sketch.is_empty(),
            Redo => self.journal.can_redo(),
            Duplicate | Delete | Carve | ToFront | ToBack => !self.selection().is_empty(),
            Merge => self.selection().shapes.len() > 1,
            FrameAll | FrameSelection => self.can_move_camera,
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command) {
        use Command::*;
        match (command, self.gesture) {
            (Lock(axis), Gesture::Move(mut drag)) => {
                drag.lock = (drag.lock != Some(axis)).then_some(axis);
                self.gesture = Gesture::Move(drag);
                return self.continue_gesture();
            }
            (Cancel | Undo, _) if self.abandon_gesture() => return,
            _ if self.gesture != Gesture::Idle => return,
            _ => self.notice = None,
        }
        let step = self.grid_spacing();
        match command {
            New => self.request(Intent::New),
            Open => self.storage.choose_file(Purpose::Open),
            Import => self.storage.choose_file(Purpose::Import),
            Save => self.save(),
            SaveAs => self.storage.choose_file(Purpose::Save),
            Quit => self.request(Intent::Close),
            Undo | Delete if self.sketch.pop().is_some() => {}
            Undo => self.notice = (self.journal.undo()).map(|name| done("Undid", name)),
            Redo => self.notice = (self.journal.redo()).map(|name| done("Redid", name)),
            SelectAll => {
                let all = Selection::of_shapes(self.document().shapes.keys().copied());
                self.journal.select(all);
            }
            Duplicate => {
                let offset = DVec2::new(step, -step);
                self.try_step("Duplicate", |level, chosen| {
                    Ok(level.duplicate(chosen, offset))
                });
            }
            // Backspace is pressed once too often while taking corners back.
            Delete if self.tool != Tool::Select => {}
            Delete => _ = self.try_step("Delete", |level, chosen| Ok(level.remove(chosen))),
            Merge => _ = self.try_step("Merge", |level, chosen| level.merge(chosen)),
            Carve => _ = self.try_step("Carve", |level, chosen| level.carve(chosen)),
            ToFront | ToBack => {
                (self.journal).step(command.label(), |level, chosen| {
                    level.restack(chosen, command == ToFront)
                });
            }
            FrameAll | FrameSelection => self.frame(command == FrameSelection),
            Keys => self.shows_keys = !self.shows_keys,
            Use(tool) => self.choose_tool(tool),
            Confirm if !self.sketch.is_empty() => self.close_sketch(),
            Cancel if self.shows_keys => self.shows_keys = false,
            Cancel if !self.sketch.is_empty() => self.sketch.clear(),
            Cancel if self.tool != Tool::Select => self.choose_tool(Tool::Select),
            Cancel => self.journal.select(Selection::default()),
            Nudge(direction) => self.nudge(direction),
            Confirm | Lock(_) => {}
        }
    }

    /// The step stays open until the key is let go.
    fn nudge(&mut self, direction: DVec2) {
        let is_fine = self.modifiers.control || !self.snapping.to_grid;
        let share = if is_fine { 1.0 / 16.0 } else { 1.0 };
        let times = if self.modifiers.shift { 4.0 } else { 1.0 };
        let by = direction * self.grid_spacing() * share * times;
        (self.journal).edit("Nudge", |level, chosen| level.translate(chosen, by));
    }
}

fn done(verb: &str, name: &str) -> Notice {
    Notice::Done(format!("{verb}: {}", name.to_lowercase()))
}
