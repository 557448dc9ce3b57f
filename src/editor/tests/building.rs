//! The tools that make a whole level, and play in it.

use super::*;
use crate::editor::analysis::{Agent, Method};
use crate::files::editing::MarkId;
use crate::live::LiveLevel;
use crate::navigation::{NavError, TravelCosts};

impl Desk {
    fn draw(&mut self, tool: &str, from: [f32; 2], to: [f32; 2]) {
        self.letter(tool);
        self.drag(from, to);
    }

    /// Two rooms that a corridor touches, with a shut door at x = 0.
    fn with_two_rooms() -> Self {
        let mut desk = Self::new();
        desk.draw("p", [-256.0, -96.0], [-64.0, 96.0]);
        desk.draw("p", [64.0, -96.0], [256.0, 96.0]);
        desk.draw("l", [-64.0, 0.0], [64.0, 0.0]);
        desk.draw("d", [0.0, -32.0], [0.0, 32.0]);
        desk
    }

    /// Plays for some seconds, in steps of its own so that the clock plays no part.
    fn play(&mut self, seconds: u32) -> &[Agent] {
        let Session { play, journal, .. } = self.session();
        play.keep_up(journal.document(), 6.0, 0.0);
        while !play.is_ready() {
            std::thread::yield_now();
            play.keep_up(journal.document(), 6.0, 0.0);
        }
        (0..30 * seconds).for_each(|_| play.keep_up(journal.document(), 6.0, 1.0 / 30.0));
        &play.agents
    }
}

#[test]
fn the_path_is_the_one_that_a_game_finds_in_the_saved_level() {
    let mut desk = Desk::with_two_rooms();
    desk.letter("t");
    desk.click([-224.0, 0.0]);
    desk.click([224.0, 0.0]);
    assert_eq!(
        desk.settle().path.failed_end(),
        Some((1, &NavError::NotConnected))
    );
    desk.draw("k", [-96.0, 64.0], [96.0, 64.0]);
    desk.draw("3", [128.0, -96.0], [160.0, 96.0]);
    let shown = desk.settle().path.found().unwrap().route.clone().unwrap();
    let game = LiveLevel::try_from(&desk.editor().level()).unwrap();
    let found = game.route(
        vec2(-224.0, 0.0),
        vec2(224.0, 0.0),
        0.0,
        &TravelCosts::default(),
    );
    assert_eq!(found.unwrap(), shown);
    assert!(shown.legs.len() == 2 && shown.cost > shown.length() + 63.0);
}

#[test]
fn a_drag_aims_a_camera_and_a_new_obstacle_blocks_its_sight() {
    let (mut desk, _) = Desk::with_room();
    desk.draw("g", [0.0, -80.0], [0.0, 80.0]);
    let view = desk.editor().level().guard_view(0);
    assert_eq!((view.facing_degrees, view.range), (Some(90.0), Some(160.0)));
    let sees =
        |desk: &mut Desk| desk.settle().guards.watch().unwrap().views[0].contains(vec2(0.0, 64.0));
    assert!(sees(&mut desk));
    desk.draw("2", [-16.0, 0.0], [16.0, 16.0]);
    assert!(!sees(&mut desk));
    desk.control("z");
    desk.control("z");
    assert!(!desk.editor().has_unsaved_changes());
}

#[test]
fn an_agent_gets_through_a_door_once_it_is_opened_and_is_seen_by_a_patrol() {
    let mut desk = Desk::with_two_rooms();
    desk.draw("r", [224.0, -64.0], [224.0, 64.0]);
    let built = desk.editor().level();
    desk.tap(Key::F5);
    desk.play(0);
    desk.click([-160.0, 0.0]);
    desk.click([160.0, 0.0]);
    let agent = &desk.play(1)[1];
    assert!(agent.obstruction == Some(NavError::NotConnected) && !agent.is_seen);
    desk.click([0.0, 0.0]);
    let agent = &desk.play(5)[1];
    assert!(agent.walker.position.distance(vec2(160.0, 0.0)) < 1.0 && agent.is_seen);
    assert_eq!(desk.editor().level(), built);
}

#[test]
fn planned_patrols_become_routes_of_the_level() {
    let mut desk = Desk::with_two_rooms();
    desk.session().guards.method = Method::Patrols(2);
    assert!(desk.settle().guards.watch().unwrap().is_complete);
    desk.session().keep_suggestions();
    assert_eq!(desk.editor().level().routes.len(), 2);
}

#[test]
fn grips_stretch_and_turn_everything_selected() {
    let (mut desk, room) = Desk::with_room();
    desk.letter("n");
    desk.click([48.0, 48.0]);
    desk.letter("v");
    desk.control("a");
    desk.drag([114.0, 0.0], [306.0, 0.0]);
    assert_eq!(desk.ring(room)[2], [288.0, 96.0]);
    desk.drag([96.0, 136.0], [-40.0, 3.0]);
    assert_eq!(desk.ring(room)[2], [0.0, 192.0]);
    assert_eq!(desk.editor().level().points[0].position, vec2(48.0, 96.0));
}

#[test]
fn the_curve_tool_bends_and_rounds_and_a_click_undoes_either() {
    let (mut desk, room) = Desk::with_room();
    desk.draw("u", [0.0, 96.0], [0.0, 144.0]);
    desk.drag([96.0, -96.0], [64.0, -96.0]);
    let outline = &desk.get::<TriangulatedPolygon>(room).outline;
    assert!(outline.contains(vec2(0.0, 142.0)) && !outline.contains(vec2(92.0, -92.0)));
    desk.click([0.0, 144.0]);
    desk.click([96.0, -96.0]);
    assert_eq!(desk.areas(), [192.0 * 192.0]);
}

#[test]
fn what_is_cut_in_one_level_is_pasted_at_the_pointer_in_the_next() {
    let mut desk = Desk::new();
    desk.draw("p", [0.0, 0.0], [64.0, 64.0]);
    desk.letter("g");
    desk.click([16.0, 16.0]);
    desk.control("a");
    desk.control("x");
    assert_eq!(desk.editor().level(), default());
    desk.editor().set_level(default());
    desk.point_at([-97.0, 33.0]);
    desk.control("v");
    assert_eq!(desk.areas(), [4096.0]);
    assert_eq!(desk.editor().level().guards, [vec2(-112.0, 16.0)]);
}

#[test]
fn hidden_and_locked_things_are_left_alone_and_a_group_moves_as_one() {
    let (mut desk, room) = Desk::with_room();
    desk.app
        .world_mut()
        .entity_mut(room)
        .insert(Visibility::Visible);
    desk.click([0.0, 0.0]);
    desk.control("l");
    desk.letter("n");
    desk.click([64.0, 64.0]);
    desk.draw("2", [-32.0, -32.0], [32.0, 32.0]);
    desk.letter("v");
    desk.control("a");
    desk.control("g");
    desk.tap(Key::Escape);
    desk.drag([0.0, 0.0], [-32.0, 0.0]);
    assert_eq!(
        desk.session().document().mark_points(MarkId::Point(0)),
        [vec2(32.0, 64.0)]
    );
    desk.drag([96.0, 96.0], [200.0, 200.0]);
    assert_eq!(desk.areas(), [4096.0, 192.0 * 192.0]);

    desk.holding(Key::Shift, |desk| desk.control("l"));
    desk.click([80.0, -40.0]);
    desk.control("h");
    assert_eq!(desk.get::<Visibility>(room), Visibility::Hidden);
    desk.editor().enabled = false;
    desk.app.update();
    assert_eq!(desk.get::<Visibility>(room), Visibility::Visible);
}

#[test]
fn mirroring_and_turning_keep_corners_on_the_grid() {
    let mut desk = Desk::new();
    desk.draw("p", [0.0, 0.0], [96.0, 48.0]);
    desk.draw("u", [96.0, 24.0], [128.0, 24.0]);
    desk.holding(Key::Shift, |desk| desk.letter("X"));
    desk.letter("q");
    let session = desk.session();
    let [min, max] = session
        .selection()
        .corner_bounds(session.document())
        .unwrap();
    assert_eq!(
        ((max - min).as_vec2(), (min % 16.0).as_vec2()),
        (vec2(48.0, 96.0), Vec2::ZERO)
    );
}

#[test]
fn a_new_floor_lies_under_the_door_and_only_a_real_gap_shows_as_a_wall() {
    let mut desk = Desk::with_two_rooms();
    desk.draw("p", [-16.0, -16.0], [16.0, 16.0]);
    assert_eq!(desk.editor().level().polygons.last().unwrap().class, "door");
    let rings = |desk: &mut Desk| desk.settle().walls.outline().unwrap().rings.len();
    assert_eq!(rings(&mut desk), 1);
    desk.letter("v");
    desk.click([160.0, 40.0]);
    desk.holding(Key::Control, |desk| desk.tap(Key::ArrowRight));
    assert_eq!(rings(&mut desk), 2);
}

#[test]
fn a_guard_that_is_put_just_off_the_floor_goes_on_the_wall() {
    let (mut desk, _) = Desk::with_room();
    desk.letter("g");
    desk.click([100.0, 8.0]);
    assert_eq!(desk.editor().level().guards, [vec2(96.0, 8.0)]);
}
