use std::fmt::Debug;

use ::serde::{Serialize, de::DeserializeOwned};

use super::*;
use crate::classic::Algorithm;
use crate::guards::Goal;
use crate::visibility::View;

#[track_caller]
fn survives<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let json = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&json).unwrap(), value);
}

#[test]
fn what_users_write_survives_json() {
    let level = World::new().spawn_empty().id();
    let outline = room(0.1).with_hole(square(0.01, 0.02, 1.0 / 30.0));
    let mut polygon = TriangulatedPolygon::new(outline.with_fill_rule(FillRule::EvenOdd));
    (polygon.plane, polygon.uv) = (MeshPlane::Xz, UvMapping::Tile(Vec2::ONE));
    (polygon.algorithm, polygon.extrusion) = (Some(Algorithm::EarTips), Some(2.0));
    polygon.refinement = Some(Refinement::default().with_max_area(0.5));
    polygon.vertex_data.colors = vec![LinearRgba::RED; 8];
    survives(polygon);
    let mut agent = NavAgent::new(level, 0.5).with_patrol_2d([Vec2::X, Vec2::Y]);
    agent.costs = TravelCosts::default()
        .with_cost("mud", 2.0)
        .forbidding("ladder");
    survives(agent);
    let planner = GuardPlanner::default().with_goal(Goal::Share(0.9));
    survives(Guarded {
        planner: planner.with_pinned([View::new(Vec2::ONE).with_range(3.0)]),
        ..default()
    });
    survives(
        NavObstacle::new(room(1.0))
            .in_level(level)
            .blocking(Blocks::Both),
    );
    survives(NavArea::new(room(1.0), 3.0).with_kind("mud"));
    survives(NavLink::new_2d(Vec2::X, Vec2::Y).one_way());
    survives(Viewer::new(level).with_cone(Vec2::X, 1.0));
    survives((SightTarget::new(1.0), RevealsFog(level), JoinedFloors));
    survives((PolygonBorder::soft_edge(2.0), PolygonColor(Color::BLACK)));
}

#[test]
fn fields_that_a_save_lacks_get_their_defaults() {
    let area: NavArea = serde_json::from_str(r#"{"kind": "mud"}"#).unwrap();
    assert_eq!(area, NavArea::default().with_kind("mud"));
}

#[test]
fn fog_keeps_what_was_explored_and_refuses_a_broken_save() {
    for explored in [[0, 128, 128, 0], [128, 0, 0, 128], [0; 4]] {
        let mut fog = FogOfWar::new(Rect::new(0.0, 0.0, 2.0, 2.0), 1.0).unwrap();
        fog.restore(&explored).unwrap();
        survives(fog);
    }
    for (size, cell, runs, cause) in [
        ("2, 2", 1, "1, 2", "do not add up"),
        ("2, 2", 1, "18446744073709551615, 5", "do not add up"),
        ("0, 2", 1, "", "from 1 to"),
        ("99999, 99999", 1, "9999800001", "from 1 to"),
        ("2, 2", 0, "4", "above zero"),
    ] {
        let json =
            format!(r#"{{"origin":[0,0],"cell_size":{cell},"size":[{size}],"runs":[{runs}]}}"#);
        let error = serde_json::from_str::<FogOfWar>(&json).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
