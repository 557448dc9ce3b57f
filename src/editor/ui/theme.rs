//! Colours and sizes.

use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Stroke, TextStyle, vec2};

pub const PANEL: Color32 = Color32::from_rgb(0x20, 0x24, 0x2e);
pub const WELL: Color32 = Color32::from_rgb(0x16, 0x19, 0x21);
pub const RULE: Color32 = Color32::from_rgb(0x33, 0x39, 0x48);
pub const TEXT: Color32 = Color32::from_rgb(0xdf, 0xe3, 0xec);
pub const FAINT: Color32 = Color32::from_rgb(0x93, 0x9c, 0xb0);
pub const ACCENT: Color32 = Color32::from_rgb(0x2f, 0x6f, 0xe4);
pub const SELECTED: Color32 = Color32::from_rgb(0x3d, 0x8b, 0xff);
pub const HOVER: Color32 = Color32::from_rgb(0xff, 0xc8, 0x3d);
pub const PROBLEM: Color32 = Color32::from_rgb(0xf0, 0x3e, 0x3e);
pub const WARNING_TEXT: Color32 = Color32::from_rgb(0xff, 0x92, 0x8a);
pub const GOOD_TEXT: Color32 = Color32::from_rgb(0x7c, 0xdc, 0x9c);
pub const PATH: Color32 = Color32::from_rgb(0x12, 0xb8, 0x6a);
pub const GUARD: Color32 = Color32::from_rgb(0xd6, 0x33, 0x8c);
pub const PATROL: Color32 = Color32::from_rgb(0x7c, 0x3a, 0xed);
pub const LINK: Color32 = Color32::from_rgb(0x0c, 0xa6, 0xc4);
pub const SIGHT: Color32 = Color32::from_rgb(0xff, 0xe0, 0x4a);
pub const WALL: Color32 = Color32::from_rgb(0x4a, 0x53, 0x68);
pub const INK: Color32 = Color32::from_rgb(0x10, 0x13, 0x1a);

/// A colour that lets this share of itself through. `bevy_egui` blends in linear light, where egui's
/// own translucent colours come out grey.
pub fn veil(color: Color32, opacity: f32) -> Color32 {
    let [red, green, blue, _] = color
        .to_array()
        .map(|channel| (f32::from(channel) * opacity.powf(1.0 / 2.2)) as u8);
    Color32::from_rgba_premultiplied(red, green, blue, (255.0 * opacity) as u8)
}

pub fn style() -> egui::Style {
    let mut style = egui::Style {
        visuals: egui::Visuals::dark(),
        ..Default::default()
    };
    for (kind, size) in [
        (TextStyle::Body, 13.0),
        (TextStyle::Button, 13.0),
        (TextStyle::Small, 11.0),
        (TextStyle::Heading, 16.0),
    ] {
        style.text_styles.insert(kind, FontId::proportional(size));
    }
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size = vec2(44.0, 21.0);
    style.spacing.window_margin = 14.into();
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill) = (PANEL, PANEL);
    visuals.window_stroke = Stroke::new(1.0, RULE);
    visuals.extreme_bg_color = WELL;
    visuals.weak_text_color = Some(FAINT);
    visuals.selection.bg_fill = ACCENT;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = RULE;
    for (widget, fill) in [
        (&mut widgets.noninteractive, PANEL),
        (&mut widgets.inactive, RULE),
        (&mut widgets.hovered, Color32::from_rgb(0x42, 0x4a, 0x5e)),
        (&mut widgets.active, Color32::from_rgb(0x4d, 0x57, 0x6e)),
        (&mut widgets.open, RULE),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        widget.fg_stroke.color = TEXT;
        widget.corner_radius = CornerRadius::same(4);
    }
    widgets.active.fg_stroke.color = Color32::WHITE;
    style
}
