//! The commands, with their keys and their names.

use bevy::math::DVec2;

use crate::editor::hand::{Axis, Makes, Tool};
use crate::editor::storage::Purpose;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    /// Asks for a file.
    Choose(Purpose),
    Save,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    PasteInPlace,
    SelectAll,
    Duplicate,
    Delete,
    Merge,
    Carve,
    TurnLeft,
    TurnRight,
    Mirror(Axis),
    ToFront,
    ToBack,
    Group,
    Ungroup,
    Hide,
    Lock,
    ShowAll,
    UnlockAll,
    FrameAll,
    FrameSelection,
    Keys,
    Use(Tool),
    Make(Makes),
    Confirm,
    Cancel,
    Constrain(Axis),
    Nudge(DVec2),
}

use Command::*;

/// Each command's key as the menus show it, and its name. Its first line is its main one.
const COMMANDS: &[(Command, &str, &str)] = &[
    (New, "Ctrl+N", "New"),
    (Choose(Purpose::Open), "Ctrl+O", "Open…"),
    (Choose(Purpose::Import), "Ctrl+I", "Import into this level…"),
    (Choose(Purpose::Reference), "", "Trace over a picture…"),
    (Save, "Ctrl+S", "Save"),
    (Choose(Purpose::Save), "Ctrl+Shift+S", "Save as…"),
    (Choose(Purpose::Picture), "Ctrl+E", "Export a picture…"),
    (Choose(Purpose::Gltf), "", "Export the mesh as glTF…"),
    (Choose(Purpose::Obj), "", "Export the mesh as OBJ…"),
    (Quit, "Ctrl+Q", "Quit"),
    (Undo, "Ctrl+Z", "Undo"),
    (Redo, "Ctrl+Shift+Z", "Redo"),
    (Redo, "Ctrl+Y", ""),
    (Cut, "Ctrl+X", "Cut"),
    (Copy, "Ctrl+C", "Copy"),
    (Paste, "Ctrl+V", "Paste"),
    (PasteInPlace, "Ctrl+Shift+V", "Paste in place"),
    (SelectAll, "Ctrl+A", "Select all"),
    (Duplicate, "Ctrl+D", "Duplicate"),
    (Delete, "Delete", "Delete"),
    (Delete, "Backspace", ""),
    (Merge, "M", "Merge"),
    (Carve, "C", "Carve"),
    (TurnLeft, "Q", "Turn left"),
    (TurnRight, "E", "Turn right"),
    (Mirror(Axis::X), "Shift+X", "Mirror left to right"),
    (Mirror(Axis::Y), "Shift+Y", "Mirror top to bottom"),
    (ToFront, "PageUp", "Bring to front"),
    (ToBack, "PageDown", "Send to back"),
    (Group, "Ctrl+G", "Group"),
    (Ungroup, "Ctrl+Shift+G", "Ungroup"),
    (Hide, "Ctrl+H", "Hide"),
    (ShowAll, "Ctrl+Shift+H", "Show all"),
    (Lock, "Ctrl+L", "Lock"),
    (UnlockAll, "Ctrl+Shift+L", "Unlock all"),
    (FrameAll, "Home", "Frame all"),
    (FrameSelection, "F", "Frame selection"),
    (Keys, "F1", "Keys"),
    (Use(Tool::Select), "V", "Select"),
    (Use(Tool::Curve), "U", "Curve"),
    (Use(Tool::Polygon), "P", "Polygon"),
    (Use(Tool::Circle), "O", "Circle"),
    (Use(Tool::Line), "L", "Line"),
    (Use(Tool::Brush), "B", "Brush"),
    (Use(Tool::Hole), "H", "Hole"),
    (Use(Tool::Door), "D", "Door"),
    (Use(Tool::Point), "N", "Point"),
    (Use(Tool::Link), "K", "Link"),
    (Use(Tool::Patrol), "R", "Patrol"),
    (Use(Tool::Guards), "G", "Guards"),
    (Use(Tool::Path), "T", "Path"),
    (Use(Tool::Play), "F5", "Play"),
    (Make(Makes::Floor), "1", "Floor"),
    (Make(Makes::Obstacle), "2", "Obstacle"),
    (Make(Makes::Area), "3", "Cost area"),
    (Make(Makes::Decoration), "4", "Decoration"),
    (Make(Makes::Hole), "5", "Hole"),
    (Confirm, "Enter", "Finish"),
    (Cancel, "Escape", "Cancel"),
    (Constrain(Axis::X), "X", ""),
    (Constrain(Axis::Y), "Y", ""),
    (Nudge(DVec2::NEG_X), "ArrowLeft", ""),
    (Nudge(DVec2::X), "ArrowRight", ""),
    (Nudge(DVec2::NEG_Y), "ArrowDown", ""),
    (Nudge(DVec2::Y), "ArrowUp", ""),
];

impl Command {
    /// With Ctrl or Shift held, a key that has no meaning of its own with them keeps its plain one,
    /// unless it is a letter with Ctrl.
    pub fn for_key(key: &str, control: bool, shift: bool) -> Option<Self> {
        let find = |prefix: &str| {
            let mut lines = COMMANDS.iter().filter(|_| !key.is_empty());
            Some(
                lines
                    .find(|(_, keys, _)| keys.strip_prefix(prefix) == Some(key))?
                    .0,
            )
        };
        match (control, shift) {
            (true, true) if key.len() == 1 => find("Ctrl+Shift+"),
            (true, false) if key.len() == 1 => find("Ctrl+"),
            (false, true) => find("Shift+").or_else(|| find("")),
            _ => find(""),
        }
    }

    pub fn key(self) -> &'static str {
        (COMMANDS.iter().find(|line| line.0 == self)).map_or("", |line| line.1)
    }

    pub fn label(self) -> &'static str {
        (COMMANDS.iter().find(|line| line.0 == self)).map_or("", |line| line.2)
    }

    /// Whether holding its key down does it again.
    pub fn repeats(self) -> bool {
        matches!(self, Undo | Redo | Nudge(_))
    }
}
