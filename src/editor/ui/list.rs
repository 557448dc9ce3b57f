//! The list of all that the level holds, by group.

use std::collections::BTreeMap;

use bevy_egui::egui::{self, Align2, Color32, FontId, Sense, Ui, vec2};

use super::faults::Reports;
use super::theme;
use crate::editor::document::{Document, Item, Selection};
use crate::editor::hand::Tool;
use crate::editor::session::Session;
use crate::files::Role;
use crate::files::editing::MarkId;

const ROW_HEIGHT: f32 = 21.0;
/// The share of the panel that the list has until it is resized.
const FIRST_SHARE: f32 = 0.22;

#[derive(Default)]
pub struct List {
    search: String,
    height: Option<f32>,
    /// The groups that are folded up.
    folded: std::collections::BTreeSet<String>,
    /// The selected thing that the list last scrolled to.
    followed: Option<Item>,
}

/// A thing, or the heading of a group with its members.
struct Row {
    items: Vec<Item>,
    group: Option<String>,
}

impl List {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, reports: &Reports) {
        let room = ui.available_height();
        let field =
            egui::TextEdit::singleline(&mut self.search).hint_text("Search by name, class or kind");
        ui.add(field.desired_width(f32::INFINITY));
        let rows = self.rows(session.document());
        let least = 2.0 * ROW_HEIGHT;
        let height =
            (self.height.unwrap_or(room * FIRST_SHARE)).clamp(least, least.max(room - 100.0));
        let well = egui::Frame::new()
            .fill(theme::WELL)
            .corner_radius(4)
            .inner_margin(3);
        well.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let mut area = egui::ScrollArea::vertical()
                .id_salt("things")
                .auto_shrink(false);
            let first = session.selection().items().next();
            if std::mem::replace(&mut self.followed, first) != first
                && !ui.rect_contains_pointer(ui.available_rect_before_wrap())
                && let Some(row) =
                    first.and_then(|first| rows.iter().position(|row| row.items.contains(&first)))
            {
                area =
                    area.vertical_scroll_offset((row as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
            }
            let area = area.min_scrolled_height(0.0).max_height(height);
            area.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, shown| {
                if rows.is_empty() {
                    ui.weak(if self.search.is_empty() {
                        " Nothing yet"
                    } else {
                        " Nothing matches"
                    });
                }
                rows[shown]
                    .iter()
                    .for_each(|row| self.row(ui, session, reports, row));
            });
        });
        let (bar, drag) = ui.allocate_exact_size(vec2(ui.available_width(), 7.0), Sense::DRAG);
        let color = if drag.hovered() || drag.dragged() {
            theme::TEXT
        } else {
            theme::FAINT
        };
        ui.painter().rect_filled(
            egui::Rect::from_center_size(bar.center(), vec2(36.0, 3.0)),
            2,
            color,
        );
        if drag
            .on_hover_cursor(egui::CursorIcon::ResizeVertical)
            .dragged()
        {
            self.height = Some(height + ui.input(|input| input.pointer.delta().y));
        }
    }

    fn rows(&self, document: &Document) -> Vec<Row> {
        let search = self.search.trim().to_lowercase();
        let matches = |&item: &Item| {
            let own = [document.name(item), document.class(item)]
                .into_iter()
                .flatten();
            let mut words = own.chain([kind(document, item), &document.tags(item).group]);
            search.is_empty() || words.any(|word| word.to_lowercase().contains(&search))
        };
        let mut groups: BTreeMap<&str, Vec<Item>> = BTreeMap::new();
        for item in document.items().filter(matches) {
            groups
                .entry(&document.tags(item).group)
                .or_default()
                .push(item);
        }
        let loose = groups.remove("").unwrap_or_default();
        let single = |item| Row {
            items: vec![item],
            group: None,
        };
        let mut rows = Vec::new();
        for (name, items) in groups {
            rows.push(Row {
                items: items.clone(),
                group: Some(name.to_owned()),
            });
            if !self.folded.contains(name) || !search.is_empty() {
                rows.extend(items.into_iter().map(single));
            }
        }
        rows.extend(loose.into_iter().map(single));
        rows
    }

    fn row(&mut self, ui: &mut Ui, session: &mut Session, reports: &Reports, row: &Row) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width() - 8.0, ROW_HEIGHT), Sense::CLICK);
        let (document, item, painter) = (session.document(), row.items[0], ui.painter());
        let is_selected = row.items.iter().all(|&item| session.selection().has(item));
        let is_hidden = row.items.iter().all(|&item| document.tags(item).hidden);
        let is_locked = row.items.iter().all(|&item| document.tags(item).locked);
        if is_selected || response.hovered() {
            painter.rect_filled(
                rect,
                3,
                if is_selected {
                    theme::ACCENT
                } else {
                    theme::RULE
                },
            );
        }
        let is_member = row.group.is_none() && !document.tags(item).group.is_empty();
        let left = rect.left_center() + vec2(if is_member { 23.0 } else { 11.0 }, 0.0);
        let [eye, lock] = [32.0, 12.0].map(|inset| rect.right_center() - vec2(inset, 0.0));
        let write = |place, text: &str, color| {
            painter.text(
                place,
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(12.0),
                color,
            )
        };
        let dim = if is_selected {
            theme::TEXT
        } else {
            theme::FAINT
        };
        let dim = dim.gamma_multiply(if response.hovered() { 1.0 } else { 0.7 });
        write(
            eye,
            if is_hidden { "🚫" } else { "👁" },
            if is_hidden { theme::HOVER } else { dim },
        );
        write(
            lock,
            if is_locked { "🔒" } else { "🔓" },
            if is_locked { theme::HOVER } else { dim },
        );
        match &row.group {
            Some(name) => {
                _ = write(
                    left,
                    if self.folded.contains(name) {
                        "⏵"
                    } else {
                        "⏷"
                    },
                    theme::TEXT,
                )
            }
            None => {
                let radius = if matches!(item, Item::Mark(_)) { 6 } else { 2 };
                painter.rect_filled(
                    egui::Rect::from_center_size(left, vec2(11.0, 11.0)),
                    radius,
                    swatch(document, item),
                );
            }
        }
        let is_faulty =
            |item: &Item| matches!(*item, Item::Shape(id) if reports.problem(id).is_some());
        let (note, color) = match &row.group {
            _ if row.items.iter().any(is_faulty) => ("⚠ Faulty".to_owned(), theme::WARNING_TEXT),
            Some(_) => (row.items.len().to_string(), theme::FAINT),
            None => (kind(document, item).to_owned(), theme::FAINT),
        };
        let color = if is_selected { Color32::WHITE } else { color };
        let note = painter.text(
            eye - vec2(13.0, 0.0),
            Align2::RIGHT_CENTER,
            note,
            FontId::proportional(11.0),
            color,
        );
        (painter.with_clip_rect(rect.with_max_x(note.left() - 6.0))).text(
            left + vec2(12.0, 0.0),
            Align2::LEFT_CENTER,
            row.group.clone().unwrap_or_else(|| title(document, item)),
            FontId::proportional(13.0),
            if is_hidden { theme::FAINT } else { theme::TEXT },
        );

        let Some(click) = response
            .interact_pointer_pos()
            .filter(|_| response.clicked())
        else {
            return;
        };
        let things = Selection::of(row.items.iter().copied());
        let is_on = |place: egui::Pos2| (click.x - place.x).abs() <= 10.0;
        match &row.group {
            _ if is_on(eye) => {
                session.tag(if is_hidden { "Show" } else { "Hide" }, things, |tags| {
                    tags.hidden = !is_hidden
                })
            }
            _ if is_on(lock) => {
                session.tag(if is_locked { "Unlock" } else { "Lock" }, things, |tags| {
                    tags.locked = !is_locked
                })
            }
            Some(name) if is_on(left) => self.folded = &self.folded ^ &[name.clone()].into(),
            _ => select(session, things, response.double_clicked()),
        }
    }
}

fn select(session: &mut Session, things: Selection, frames: bool) {
    let mut selection = Selection::default();
    if session.modifiers.shift || session.modifiers.control {
        selection = Selection::of(session.selection().items());
    }
    selection.toggle(things);
    session.journal.commit();
    if !session.tool.draws() {
        session.choose_tool(Tool::Select);
    }
    session.journal.select(selection);
    if frames {
        session.frame(true);
    }
}

pub fn title(document: &Document, item: Item) -> String {
    match (item, document.name(item)) {
        (Item::Mark(MarkId::Guard(index)), _) => format!("{} {}", kind(document, item), index + 1),
        (_, None | Some("")) => "(unnamed)".into(),
        (_, Some(name)) => name.into(),
    }
}

pub fn kind(document: &Document, item: Item) -> &'static str {
    match item {
        Item::Shape(id) => match document
            .shape(id)
            .map(|shape| (shape.role, shape.is_door()))
        {
            Some((_, true)) => "Door",
            Some((Role::Obstacle, _)) => "Obstacle",
            Some((Role::Area, _)) => "Cost area",
            Some((Role::Decoration, _)) => "Decoration",
            _ => "Floor",
        },
        Item::Mark(MarkId::Point(_)) => "Point",
        Item::Mark(MarkId::Guard(index))
            if document.extras.guard_view(index).cone_degrees.is_some() =>
        {
            "Camera"
        }
        Item::Mark(MarkId::Guard(_)) => "Guard",
        Item::Mark(MarkId::Route(_)) => "Route",
        Item::Mark(MarkId::Link(_)) => "Link",
    }
}

fn swatch(document: &Document, item: Item) -> Color32 {
    match item {
        Item::Shape(id) => {
            let [r, g, b, _] = document
                .shape(id)
                .map(|shape| shape.shown_color())
                .unwrap_or_default();
            Color32::from_rgb(r, g, b)
        }
        Item::Mark(MarkId::Point(_)) => theme::TEXT,
        Item::Mark(MarkId::Guard(_)) => theme::GUARD,
        Item::Mark(MarkId::Route(_)) => theme::PATROL,
        Item::Mark(MarkId::Link(_)) => theme::LINK,
    }
}
