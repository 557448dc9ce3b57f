//! What the status line says that a click would do.

use crate::editor::hand::{Gesture, Grip, Handle, Hit, Tool};
use crate::editor::session::Session;
use crate::files::editing::MarkId;

pub fn hint(session: &Session) -> &'static str {
    match session.gesture {
        Gesture::Move(_) => {
            "Shift, X or Y locks to an axis  ·  Ctrl does not snap  ·  Esc puts it back"
        }
        Gesture::Reshape(reshape) => for_grip(reshape.grip),
        Gesture::Box { .. } => {
            "Let go to select what is in the box  ·  Shift adds to the selection"
        }
        Gesture::Span | Gesture::Paint => "Let go to make it  ·  Esc cancels",
        Gesture::MoveHandle(..) | Gesture::Bend(_) | Gesture::Round(_) => "Esc puts it back",
        _ if !session.sketch.is_empty() => for_sketch(session.tool),
        _ => (session.hover.map(|hit| for_hit(session, hit))).unwrap_or_else(|| for_tool(session)),
    }
}

fn for_grip(grip: Grip) -> &'static str {
    match grip {
        Grip::Turn => "Drag to turn in steps of 15°  ·  Ctrl turns freely",
        Grip::Stretch(_) => {
            "Drag to stretch  ·  Shift keeps the proportions  ·  Past the far side it mirrors"
        }
    }
}

fn for_sketch(tool: Tool) -> &'static str {
    match tool {
        Tool::Circle => "Click the rim  ·  Esc cancels",
        Tool::Door | Tool::Link => "Click the other end  ·  Esc cancels",
        Tool::Line | Tool::Patrol => {
            "Enter or a second click ends it  ·  The first point closes a loop  ·  Backspace takes one back"
        }
        _ => {
            "Enter or the first corner closes  ·  Backspace takes one back  ·  Shift locks to an axis"
        }
    }
}

fn for_hit(session: &Session, hit: Hit) -> &'static str {
    match (session.tool, hit) {
        (Tool::Play, _) => "Click to open or shut the door",
        (Tool::Curve, Hit::Vertex(_)) => {
            "Drag along a wall to round the corner  ·  Click makes it sharp"
        }
        (Tool::Curve, _) => "Drag to bend the wall  ·  Click makes it straight",
        (_, Hit::Grip(grip)) => for_grip(grip),
        (_, Hit::Handle(Handle::Suggested(_))) => "Click to pin this guard",
        (_, Hit::Handle(Handle::Aim(_))) => "Drag to aim the guard",
        (_, Hit::Handle(_)) => "Drag to move it  ·  Right-click removes it",
        (_, Hit::Line(route @ MarkId::Route(_), _))
            if session.selection().marks.contains(&route) =>
        {
            "Click to insert a stop  ·  Drag to move the route"
        }
        (_, Hit::Vertex(_)) => {
            "Drag to move the corner  ·  Right-click removes it  ·  Shift+click adds it to the selection"
        }
        (_, Hit::Edge(edge, _)) if session.takes_corner(edge) => {
            "Click to insert a corner  ·  Drag to move the edge"
        }
        (_, Hit::Hole(..)) => "Click to select the hole  ·  Drag to move it",
        _ => "Click to select it  ·  Drag to move it  ·  Shift+drag selects in a box",
    }
}

fn for_tool(session: &Session) -> &'static str {
    match session.tool {
        Tool::Curve => "Drag a wall to bend it, or a corner to round it",
        Tool::Polygon => "Click each corner, or drag a rectangle  ·  1 to 5 choose what it makes",
        Tool::Circle => "Drag from the centre to the rim  ·  1 to 5 choose what it makes",
        Tool::Line => {
            "Click along a corridor or a wall, or drag a straight one  ·  1 is floor, 2 is wall"
        }
        Tool::Brush => "Drag to paint  ·  With Shift it carves",
        Tool::Hole => {
            "Click each corner of a hole, or drag a rectangle  ·  Across a wall it carves a notch"
        }
        Tool::Door => "Drag across a doorway, from wall to wall",
        Tool::Point => "Click to add a point, and name it in the panel",
        Tool::Link => "Drag from one end of a ladder or a teleporter to the other",
        Tool::Patrol => "Click each stop of a guard's round",
        Tool::Guards => {
            "Click to pin a guard  ·  Drag to aim a camera  ·  Solve, in the panel, places the rest"
        }
        Tool::Path if session.path.ends.len() == 1 => "Click the goal",
        Tool::Path => "Click the start of a path, then its goal  ·  Right-click clears",
        Tool::Play => "Click to send the agents there  ·  Shift+click adds one  ·  Esc stops",
        Tool::Select if session.can_move_camera => {
            "Drag selects in a box  ·  Right-drag pans  ·  The wheel zooms  ·  F1 lists the keys"
        }
        Tool::Select => "Drag selects in a box  ·  F1 lists the keys",
    }
}
