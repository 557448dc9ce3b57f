//! Bytes to text, in whatever encoding the file marks.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{FileError, limits};

/// The text of a file, with `\n` for every line end.
pub(super) fn decode(bytes: &[u8]) -> Result<String, FileError> {
    limits::check_bytes(bytes.len())?;
    let (encoding, mark_length) = detect(bytes)?;
    let bytes = &bytes[mark_length..];
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if result != DecoderResult::InputEmpty {
        let cause = format!("not valid {}; save the file as UTF-8", encoding.name());
        return Err(FileError::invalid(cause).at_offset(&text, text.len()));
    }
    if text.trim().is_empty() {
        return Err(FileError::invalid("the file is empty"));
    }
    Ok(declaration_first(text))
}

/// XML allows no space before its declaration. Moving the space behind it keeps the line numbers.
fn declaration_first(text: String) -> String {
    let (space, content) = text.split_at(text.len() - text.trim_ascii_start().len());
    if !space.is_empty()
        && content.starts_with("<?xml")
        && let Some((declaration, rest)) = content.split_once("?>")
    {
        return [declaration, "?>", space, rest].concat();
    }
    text
}

/// The encoding, and the length of its byte-order mark.
fn detect(bytes: &[u8]) -> Result<(&'static Encoding, usize), FileError> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(FileError::unsupported(
            "the text is UTF-32; save the file as UTF-8",
        )),
        [0x1f, 0x8b, ..] => Err(FileError::unsupported(
            "the file is compressed with gzip; save it uncompressed",
        )),
        // Every format starts with an ASCII character, so UTF-16 shows even without a mark.
        [1..=0x7f, 0, ..] => Ok((UTF_16LE, 0)),
        [0, 1..=0x7f, ..] => Ok((UTF_16BE, 0)),
        _ => match (Encoding::for_bom(bytes), declared_encoding(bytes)) {
            (Some(marked), _) => Ok(marked),
            (None, None) => Ok((UTF_8, 0)),
            (None, Some(label)) => match Encoding::for_label_no_replacement(label.as_bytes()) {
                // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
                Some(encoding) => Ok((encoding.output_encoding(), 0)),
                None => Err(FileError::unsupported(format!(
                    "unknown encoding {label:?}; save the file as UTF-8"
                ))
                .at(1, 1)),
            },
        },
    }
}

/// The `encoding` of an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    let (_, after) = declaration.split_once("encoding")?;
    after.split(['"', '\'']).nth(1)
}

/// The line and column of a byte, counted from 1.
pub(super) fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
    let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
    (line, column)
}
