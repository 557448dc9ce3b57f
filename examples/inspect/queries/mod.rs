//! The table that `--routes` names.

#[cfg(test)]
mod tests;

use std::path::Path;

use bevy_triangulation::Vec2;

/// The start and the goal on each line.
pub fn read(path: &Path) -> crate::Result<Vec<[Vec2; 2]>> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|e| format!("{name}: cannot read the file: {e}"))?;
    // Follows a byte-order mark. Only the numbers matter, so other bad bytes do no harm.
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    Ok(parse(&text).map_err(|error| format!("{name}:{error}"))?)
}

/// An error starts with its line number.
fn parse(text: &str) -> Result<Vec<[Vec2; 2]>, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut queries = Vec::new();
    let mut first_heading = None;
    for (index, line) in text.lines().enumerate() {
        let fields = fields(line);
        let has_number = |field: &&str| field.replace(',', ".").parse::<f64>().is_ok();
        // A spreadsheet's `#N/A` before other numbers is a broken route, not a comment.
        let is_comment = line.trim_start().strip_prefix('#').is_some_and(|rest| {
            !(rest.starts_with(char::is_uppercase) && fields.get(1).is_some_and(has_number))
        });
        if is_comment || fields.iter().all(|field| field.is_empty()) {
            continue;
        }
        let starts_as_number = line.starts_with(|c: char| c.is_ascii_digit());
        let is_heading = queries.is_empty() && !fields.iter().any(has_number) && !starts_as_number;
        match query(&fields).map_err(|cause| format!("{}: {cause}", index + 1)) {
            Ok(query) => queries.push(query),
            Err(error) if is_heading => first_heading = first_heading.or(Some(error)),
            Err(error) => return Err(error),
        }
    }
    match first_heading {
        // Headings above nothing are more likely the wrong file.
        Some(error) if queries.is_empty() => Err(error),
        _ => Ok(queries),
    }
}

/// Splits at one kind of separator, so that a decimal comma cannot pass for two numbers.
fn fields(line: &str) -> Vec<&str> {
    let split = |separator: char| -> Vec<&str> {
        let fields: Vec<&str> = match separator {
            ' ' => line.split_whitespace().collect(),
            _ => line.split(separator).collect(),
        };
        (fields.into_iter().map(|f| f.trim().trim_matches('"'))).collect()
    };
    let (by_commas, words) = (split(','), split(' '));
    let is_spaced = words.len() >= 4 && !words[0].ends_with(',');
    match ['\t', ';'].into_iter().find(|&c| line.contains(c)) {
        // A note after four numbers may hold any other separator.
        _ if query(&by_commas).is_ok() => by_commas,
        Some(separator) if query(&words).is_err() || line.split(separator).count() >= 4 => {
            split(separator)
        }
        _ if is_spaced => words,
        _ => by_commas,
    }
}

fn query(fields: &[&str]) -> Result<[Vec2; 2], String> {
    let number = |column: usize| {
        let field = fields
            .get(column)
            .ok_or("a line needs four numbers: start x, start y, goal x, goal y")?;
        let value = field.parse::<f64>().ok().map(|wide| wide as f32);
        let fault = || {
            format!(
                "column {} is {field:?}, not a number like -12.5",
                column + 1
            )
        };
        value.filter(|value| value.is_finite()).ok_or_else(fault)
    };
    Ok([
        Vec2::new(number(0)?, number(1)?),
        Vec2::new(number(2)?, number(3)?),
    ])
}
