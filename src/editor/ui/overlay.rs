//! Borrows the plugin's overlay while the editor is on.

use bevy::prelude::*;

use crate::editor::LevelEditor;
use crate::editor::hand::Tool;
use crate::editor::session::Session;
use crate::plugin::{TriangulationGizmoPlugin, TriangulationGizmos, TriangulationSystems};

/// Called when all plugins are in, so that the game may add the overlay before or after the editor.
pub fn add_overlay(app: &mut App) {
    if !app.is_plugin_added::<bevy::gizmos::GizmoPlugin>() {
        return;
    }
    if !app.is_plugin_added::<TriangulationGizmoPlugin>() {
        TriangulationGizmoPlugin.build(app);
        let mut store = app.world_mut().resource_mut::<GizmoConfigStore>();
        store.config_mut::<TriangulationGizmos>().0.enabled = false;
    }
    // After the editor's own frame, and before the overlay is drawn.
    app.add_systems(
        PostUpdate,
        borrow_overlay.in_set(TriangulationSystems::Derive),
    );
}

fn borrow_overlay(
    editor: Res<LevelEditor>,
    mut store: ResMut<GizmoConfigStore>,
    mut games_choice: Local<Option<(bool, TriangulationGizmos)>>,
) {
    let (config, layers) = store.config_mut::<TriangulationGizmos>();
    if editor.enabled {
        games_choice.get_or_insert_with(|| (config.enabled, layers.clone()));
        (config.enabled, *layers) = (true, chosen_layers(&editor.session));
    } else if let Some(choice) = games_choice.take() {
        (config.enabled, *layers) = choice;
    }
}

fn chosen_layers(session: &Session) -> TriangulationGizmos {
    let shapes = session.document().shapes.values();
    let area = |bounds: Option<Rect>| bounds.map_or(0.0, |bounds| bounds.size().element_product());
    let widest =
        shapes.max_by(|a, b| area(a.outline.bounds()).total_cmp(&area(b.outline.bounds())));
    let is_light =
        widest.is_none_or(|shape| Srgba::from_u8_array(shape.shown_color()).luminance() > 0.2);
    let color = |on_light: [u8; 4], on_dark: [u8; 4]| {
        Color::from(Srgba::from_u8_array(if is_light {
            on_light
        } else {
            on_dark
        }))
    };
    let mut overlays = session.overlays;
    if session.is_crowded() || session.tool == Tool::Play {
        (
            overlays.triangles,
            overlays.dual_tree,
            overlays.reflex_vertices,
        ) = Default::default();
    }
    let links = |on_light, on_dark| overlays.dual_tree.then(|| color(on_light, on_dark));
    // Where the canvas draws the joined walls, the seams between floors are only hinted at.
    let alpha = if session.walls.outline().is_some() && !session.is_crowded() {
        0x48
    } else {
        0xff
    };
    TriangulationGizmos {
        outline: Some(color([0x3a, 0x41, 0x52, alpha], [0xe6, 0xea, 0xf2, alpha])),
        // The tree makes sense only among its triangles.
        diagonals: (overlays.triangles || overlays.dual_tree)
            .then(|| color([0x10, 0x13, 0x1a, 0x60], [0xff, 0xff, 0xff, 0x24])),
        dual_tree: links([0x0b, 0x5e, 0x66, 0xd0], [0x5e, 0xd8, 0xc8, 0xb0]),
        cycle_links: links([0x7c, 0x3a, 0xed, 0xd0], [0xe8, 0x79, 0xf9, 0xb0]),
        reflex_vertices: (overlays.reflex_vertices)
            .then(|| color([0x06, 0x9a, 0xb8, 0xff], [0x67, 0xe8, 0xf9, 0xff])),
        // The editor marks these itself, with words.
        errors: None,
    }
}
