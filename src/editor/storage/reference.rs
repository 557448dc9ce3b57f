//! The picture that a designer traces over.

use std::error::Error;
use std::io::Cursor;
use std::path::{Component, Path, PathBuf};

use bevy::math::{UVec2, uvec2};
use png::{Decoder, Limits, Transformations};

use super::host::read_plain;
use crate::Mask;
use crate::files::Level;
use crate::files::editing::Reference;
use crate::outline::Outline;

/// Every graphics card takes a texture of this side.
const LONGEST_SIDE: u32 = 2048;
/// How far a traced outline may stray, in pixels.
const TRACE_TOLERANCE: f32 = 1.0;

/// A picture, made small enough to show.
pub struct Pixels {
    pub full_size: UVec2,
    pub size: UVec2,
    pub rgba: Vec<u8>,
}

impl Pixels {
    pub fn read(path: &Path) -> Result<Self, String> {
        Self::decode(path)
            .map_err(|why| format!("{}: cannot read it as a PNG picture: {why}", path.display()))
    }

    fn decode(path: &Path) -> Result<Self, Box<dyn Error>> {
        let room = Limits {
            bytes: Level::MAX_BYTES,
        };
        let mut decoder = Decoder::new_with_limits(Cursor::new(read_plain(path)?), room);
        decoder.set_transformations(Transformations::normalize_to_color8());
        let full_size = UVec2::from(decoder.read_header_info()?.size());
        let count = full_size.as_u64vec2().element_product();
        if count > Level::MAX_CELLS as u64 {
            return Err(format!("it has more than {} pixels", Level::MAX_CELLS).into());
        }
        let mut reader = decoder.read_info()?;
        let channels = reader.output_color_type().0.samples();
        let mut pixels = vec![0; count as usize * channels];
        reader.next_frame(&mut pixels)?;

        let step = full_size.max_element().div_ceil(LONGEST_SIDE).max(1);
        let rows = pixels
            .chunks(full_size.x as usize * channels)
            .step_by(step as usize);
        let kept = rows.flat_map(|row| row.chunks(channels).step_by(step as usize));
        let rgba = kept.flat_map(|pixel| match *pixel {
            [grey] => [grey, grey, grey, u8::MAX],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, u8::MAX],
            _ => pixel.try_into().unwrap_or_default(),
        });
        Ok(Self {
            size: uvec2(full_size.x.div_ceil(step), full_size.y.div_ceil(step)),
            rgba: rgba.collect(),
            full_size,
        })
    }
}

/// The pixels that `mask` picks, where the picture lies in the level.
pub fn trace_reference(reference: &Reference, mask: Mask) -> Result<Outline, Box<dyn Error>> {
    let bytes = read_plain(reference.file.as_ref())?;
    let scale =
        reference.width / Decoder::new(Cursor::new(&bytes)).read_header_info()?.width as f32;
    let outline = Outline::from_png(&bytes, mask, TRACE_TOLERANCE)?;
    Ok(outline.map_points(|point| reference.center + point * scale))
}

/// Makes the picture's path whole, for a level that was read from `file`.
pub fn anchor_reference(level: &mut Level, file: &Path) {
    if let (Some(reference), Some(folder)) = (&mut level.editor.reference, file.parent()) {
        reference.file = tidy(&folder.join(&reference.file))
            .to_string_lossy()
            .into_owned();
    }
}

/// Makes it relative to `file`, so that a level and its picture can move together.
pub fn detach_reference(level: &mut Level, file: &Path) {
    let (Some(reference), Ok(file)) = (&mut level.editor.reference, std::path::absolute(file))
    else {
        return;
    };
    let (picture, folder) = (tidy(reference.file.as_ref()), tidy(&file.join("..")));
    let shared = (picture.iter().zip(&folder))
        .take_while(|(a, b)| a == b)
        .count();
    // On another drive there is no way from one to the other.
    if shared > 0 {
        let up = folder.iter().skip(shared).map(|_| "..".into());
        let down = picture
            .iter()
            .skip(shared)
            .map(|name| name.to_string_lossy());
        reference.file = Vec::from_iter(up.chain(down)).join("/");
    }
}

/// Without `..`.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        if !(part == Component::ParentDir && tidy.pop()) {
            tidy.push(part);
        }
    }
    tidy
}
