//! Tiled's typed properties, which both of its formats spell alike.

use crate::files::{Property, color};

/// The value that `text` stands for, or what is wrong with it. An object's id is added to
/// `references`.
pub fn typed(kind: &str, text: &str, references: &mut Vec<i64>) -> Result<Property, String> {
    let trimmed = text.trim();
    let value = match kind {
        // Tiled writes an unset colour so, and other tools any unset value.
        _ if trimmed.is_empty() => Some(Property::Text(text.to_owned())),
        "bool" => match trimmed.to_ascii_lowercase().as_str() {
            "true" | "1" => Some(Property::Bool(true)),
            "false" | "0" => Some(Property::Bool(false)),
            _ => None,
        },
        "int" => trimmed.parse().ok().map(Property::Int),
        "object" => {
            let id = trimmed.parse().ok();
            references.extend(id);
            id.map(Property::Int)
        }
        // Seven digits, since Tiled writes 0.1 as 0.10000000000000001 in one format only.
        "float" => (trimmed.parse::<f32>().ok())
            .and_then(|short| short.to_string().parse().ok())
            .map(Property::Float),
        "color" => rgba(trimmed).map(|c| Property::Text(color::to_hex(c))),
        _ => Some(Property::Text(text.to_owned())),
    };
    value.ok_or_else(|| format!("has the type {kind}, but the value {text:?}"))
}

/// From `#rrggbb` or `#aarrggbb`.
pub fn rgba(text: &str) -> Option<[u8; 4]> {
    let digits = text.trim_start_matches('#');
    let mut color = color::from_hex(&format!("#{digits}"))?;
    if digits.len() == 8 {
        color.rotate_left(1);
    }
    Some(color)
}
