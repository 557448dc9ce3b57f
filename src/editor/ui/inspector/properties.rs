//! The designer's own properties: names with values.

use bevy_egui::egui::{self, Ui};

use crate::editor::ui::number::{refuse, was_escape_pressed, with_decimal_point};
use crate::editor::ui::widgets::{agreed, select_on_entry};
use crate::files::{Properties, Property};

pub enum Edit {
    Set(String, Property),
    Rename(String, String),
    Remove(String),
}

impl Edit {
    pub fn apply(&self, properties: &mut Properties) {
        match self {
            Self::Set(name, value) => _ = properties.insert(name.clone(), value.clone()),
            Self::Remove(name) => _ = properties.remove(name),
            Self::Rename(old, new) => {
                let value = properties.remove(old);
                properties.extend(value.map(|value| (new.clone(), value)));
            }
        }
    }
}

/// Lists the properties that all of these have, and returns the change that was made to them.
pub fn show(ui: &mut Ui, all: &[Properties]) -> Option<Edit> {
    let is_taken = |name: &str| all.iter().any(|properties| properties.contains_key(name));
    let shared = all
        .first()?
        .keys()
        .filter(|&name| all.iter().all(|other| other.contains_key(name)));
    let mut edit = None;
    for name in shared {
        let value = agreed(all.iter().map(|properties| &properties[name]));
        ui.push_id(name, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().interact_size.x = 0.0;
                match typed(ui, "name", name, 76.0).map(|new| new.trim().to_owned()) {
                    Some(new) if new.is_empty() => refuse(ui, "A property needs a name".into()),
                    Some(new) if is_taken(&new) => {
                        refuse(ui, format!("There is a property \"{new}\" already"))
                    }
                    Some(new) => edit = Some(Edit::Rename(name.clone(), new)),
                    None => {}
                }
                if let Some(value) = value_field(ui, value) {
                    edit = Some(Edit::Set(name.clone(), value));
                }
                if ui
                    .button("🗙")
                    .on_hover_text("Remove the property")
                    .clicked()
                {
                    edit = Some(Edit::Remove(name.clone()));
                }
            });
        });
    }
    ui.menu_button("Add a property…", |ui| {
        for (kind, stem, value) in [
            ("Text", "text", Property::Text(String::new())),
            ("Whole number", "count", Property::Int(0)),
            ("Number", "number", Property::Float(0.0)),
            ("Yes or no", "flag", Property::Bool(true)),
        ] {
            if ui.button(kind).clicked() {
                let mut names = [stem.to_owned()]
                    .into_iter()
                    .chain((2..).map(|nth| format!("{stem} {nth}")));
                edit = names
                    .find(|name| !is_taken(name))
                    .map(|name| Edit::Set(name, value));
            }
        }
    });
    edit
}

fn value_field(ui: &mut Ui, value: Option<&Property>) -> Option<Property> {
    const WIDTH: f32 = 118.0;
    let words = |ui: &mut Ui, words: String| {
        ui.add_sized(
            [WIDTH, 20.0],
            egui::Label::new(egui::RichText::new(words).weak()),
        );
        None
    };
    let parsed = match value {
        Some(&Property::Bool(mut is_on)) => {
            let label = if is_on { "Yes" } else { "No" };
            let is_changed = ui
                .add_sized([WIDTH, 20.0], egui::Checkbox::new(&mut is_on, label))
                .changed();
            return is_changed.then_some(Property::Bool(is_on));
        }
        Some(Property::Text(text)) => return typed(ui, "value", text, WIDTH).map(Property::Text),
        Some(Property::Int(number)) => {
            let text = typed(ui, "value", &number.to_string(), WIDTH)?;
            (text.trim().parse().map(Property::Int))
                .map_err(|_| format!("\"{text}\" is not a whole number"))
        }
        Some(Property::Float(number)) => {
            let text = typed(ui, "value", &format!("{number:?}"), WIDTH)?;
            with_decimal_point(&text).and_then(|digits| {
                let number = digits
                    .parse()
                    .ok()
                    .filter(|number: &f64| number.is_finite());
                number
                    .map(Property::Float)
                    .ok_or(format!("\"{text}\" is not a number"))
            })
        }
        Some(Property::List(items)) => return words(ui, format!("A list of {}", items.len())),
        Some(Property::Map(entries)) => return words(ui, format!("A map of {}", entries.len())),
        None => return words(ui, "Mixed".into()),
    };
    parsed.map_err(|why| refuse(ui, why)).ok()
}

/// A field whose text counts when it is left, and not after Esc.
fn typed(ui: &mut Ui, salt: &str, old: &str, width: f32) -> Option<String> {
    let id = ui.id().with(salt);
    let draft = id.with("draft");
    let mut text = ui
        .data_mut(|data| data.remove_temp(draft))
        .unwrap_or_else(|| old.to_owned());
    let response = ui.add_sized([width, 20.0], egui::TextEdit::singleline(&mut text).id(id));
    select_on_entry(ui, &response, &text);
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(draft, text));
        return None;
    }
    (text != old && !was_escape_pressed(ui.ctx())).then_some(text)
}
