//! Fields for numbers. A typed one counts when the field is left, and never after Esc.

use std::cell::Cell;
use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Id, Key, Ui};

pub const ANY: RangeInclusive<f32> = f32::MIN..=f32::MAX;
pub const POSITIVE: RangeInclusive<f32> = f32::MIN_POSITIVE..=f32::MAX;
pub const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=f32::MAX;

const WIDTH: f32 = 84.0;
/// So far out, `f32` cannot tell a room's corners apart. Only a level that is that large already
/// takes larger numbers.
const LARGEST: f32 = 1e9;

/// A number to drag or type. Returns whether it changed.
pub fn number(
    ui: &mut Ui,
    prefix: &str,
    value: &mut f32,
    speed: f64,
    range: RangeInclusive<f32>,
) -> bool {
    let (old, refusal) = (*value, Cell::new(None));
    let is_cancelled = was_escape_pressed(ui.ctx());
    let field = egui::DragValue::new(value)
        .prefix(prefix)
        .speed(speed)
        .range(range.clone())
        .clamp_existing_to_range(false)
        .update_while_editing(false)
        .max_decimals(40)
        .custom_formatter(|value, _| show(value as f32))
        .custom_parser(|text| {
            // Entering the field and leaving it must not round the value.
            if is_cancelled || text == show(old) {
                return None;
            }
            let parsed = parse(text, old, &range);
            parsed
                .map_err(|why| refusal.set(Some(why)))
                .ok()
                .map(f64::from)
        });
    ui.add_sized([WIDTH, ui.spacing().interact_size.y], field);
    if let Some(why) = refusal.take() {
        refuse(ui, why);
    }
    *value != old
}

/// A number that may be absent, behind a box to tick. It is `first` when first ticked.
pub fn optional(
    ui: &mut Ui,
    value: &mut Option<f32>,
    absent: &str,
    first: f32,
    speed: f64,
    range: RangeInclusive<f32>,
) -> bool {
    let (old, mut is_given) = (*value, value.is_some());
    if ui.checkbox(&mut is_given, "").changed() {
        *value = is_given.then_some(first);
    }
    match value {
        Some(value) => _ = number(ui, "", value, speed, range),
        None => _ = ui.weak(absent),
    }
    *value != old
}

/// Leaves words for the status line.
pub fn refuse(ui: &Ui, why: String) {
    ui.data_mut(|data| data.insert_temp(Id::new("level editor refusal"), why));
}

pub fn take_refusal(context: &egui::Context) -> Option<String> {
    context.data_mut(|data| data.remove_temp(Id::new("level editor refusal")))
}

/// In this pass or the last two, in all of which egui tells a field that it has lost the keyboard.
pub fn was_escape_pressed(context: &egui::Context) -> bool {
    let (id, pass) = (Id::new("level editor escape"), context.cumulative_pass_nr());
    if context.input(|input| input.key_pressed(Key::Escape)) {
        context.data_mut(|data| data.insert_temp(id, pass));
    }
    context
        .data(|data| data.get_temp::<u64>(id))
        .is_some_and(|pressed| pass <= pressed + 2)
}

/// A comma serves as the decimal point, unless it may just as well part the thousands.
pub fn with_decimal_point(text: &str) -> Result<String, String> {
    let text = text.trim().replace('−', "-");
    match text.split_once(',') {
        Some((whole, rest))
            if rest.len() == 3
                && whole
                    .parse::<i32>()
                    .is_ok_and(|whole| (1..1000).contains(&whole.unsigned_abs())) =>
        {
            Err(format!(
                "{text} could mean two things: type {whole}{rest} or {whole}.{rest}"
            ))
        }
        _ => Ok(text.replace(',', ".")),
    }
}

fn parse(text: &str, old: f32, range: &RangeInclusive<f32>) -> Result<f32, String> {
    let number = with_decimal_point(text)?
        .parse()
        .ok()
        .filter(|number: &f32| !number.is_nan());
    let (text, kept) = (text.trim(), format!("It stays {}", show(old)));
    let number = number.ok_or_else(|| format!("\"{text}\" is not a number. {kept}"))?;
    let largest = LARGEST.max(old.abs() * 1e3).min(f32::MAX);
    if number.abs() > largest {
        return Err(format!(
            "{text} is too large: the limit is {}. {kept}",
            show(largest)
        ));
    }
    let allowed = match (*range.start(), *range.end()) {
        _ if range.contains(&number) => return Ok(number),
        (f32::MIN_POSITIVE, _) => "above 0".to_owned(),
        (least, f32::MAX) => format!("{} or more", show(least)),
        (least, most) => format!("from {} to {}", show(least), show(most)),
    };
    Err(format!("It must be {allowed}, which {text} is not. {kept}"))
}

/// Short enough for a field: six digits, or three with an exponent.
fn show(value: f32) -> String {
    if value != 0.0 && !(1e-3..1e7).contains(&value.abs()) {
        return format!("{:e}", format!("{value:.2e}").parse().unwrap_or(value));
    }
    let decimals = (5.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    (format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_is_a_decimal_point_and_what_is_refused_is_explained() {
        for (text, value) in [("1,5", 1.5), (" -0,125 ", -0.125), ("−2e3", -2000.0)] {
            assert_eq!(parse(text, 7.0, &ANY), Ok(value));
        }
        for (text, range, words) in [
            ("1,500", ANY, "1500 or 1.500"),
            ("1e30", ANY, "too large"),
            ("inf", ANY, "too large"),
            ("NaN", ANY, "not a number"),
            ("", ANY, "It stays 7"),
            ("0", POSITIVE, "above 0"),
            ("400", 1.0..=360.0, "from 1 to 360"),
        ] {
            assert!(
                parse(text, 7.0, &range).unwrap_err().contains(words),
                "{text}"
            );
        }
        assert_eq!(parse("2e12", 1e12, &ANY), Ok(2e12));
    }

    #[test]
    fn any_number_fits_its_field() {
        let shown = [0.1, -1234.567, 1e30, f32::MIN, 1.234e-20, -0.0].map(show);
        assert_eq!(
            shown,
            ["0.1", "-1234.57", "1e30", "-3.4e38", "1.23e-20", "0"]
        );
    }

    #[test]
    fn enter_takes_a_typed_number_and_escape_does_not() {
        for (key, expected) in [(Key::Enter, 1.5), (Key::Escape, 7.0)] {
            let press = |key| egui::Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: Default::default(),
            };
            let (context, mut value) = (egui::Context::default(), 7.0);
            let typing = [
                None,
                Some(press(Key::Tab)),
                None,
                Some(egui::Event::Text("1,5".into())),
                Some(press(key)),
            ];
            for event in typing.into_iter().chain([None, None, None]) {
                let input = egui::RawInput {
                    events: Vec::from_iter(event),
                    ..Default::default()
                };
                let mut output =
                    context.run_ui(input, |ui| _ = number(ui, "", &mut value, 1.0, ANY));
                output.textures_delta.clear();
            }
            assert_eq!(value, expected);
        }
    }
}
