//! Colours as `#rrggbb` or `#rrggbbaa`.

/// Leaves out an opaque alpha.
pub(super) fn to_hex([red, green, blue, alpha]: [u8; 4]) -> String {
    match alpha {
        u8::MAX => format!("#{red:02x}{green:02x}{blue:02x}"),
        _ => format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}"),
    }
}

pub(super) fn from_hex(text: &str) -> Option<[u8; 4]> {
    let digits = text
        .strip_prefix('#')
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    match digits.len() {
        6 => Some((value << 8 | 0xff).to_be_bytes()),
        8 => Some(value.to_be_bytes()),
        _ => None,
    }
}
