//! Outlines from PNG images.

use std::io::Cursor;

use bevy_math::{UVec2, vec2};
use png::{Decoder, DecodingError, Limits, Transformations};

use super::{FileError, ImportOptions, Level, limits};
use crate::outline::Outline;
use crate::outline::mask::Mask;

impl Outline {
    /// The pixels of a PNG that `mask` picks, with their holes, [`simplified`](Self::simplified)
    /// to `tolerance` pixels.
    ///
    /// It lines up with a `Sprite` of that image: a pixel is one unit, the centre is at the origin
    /// and y is up.
    ///
    /// # Errors
    /// If the image is broken, has more than [`Level::MAX_CELLS`] pixels or would give more than
    /// [`Level::MAX_POINTS`] points, or the tolerance is not a number of 0 or more.
    pub fn from_png(bytes: &[u8], mask: Mask, tolerance: f32) -> Result<Self, FileError> {
        Ok(trace(bytes, mask, tolerance)?.0)
    }
}

/// One floor, with the image's top left corner at the origin as for a map.
pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Level, FileError> {
    let mask = options.mask.ok_or_else(|| {
        FileError::unsupported(
            "this is a PNG image; to trace it, say with the option `mask` which pixels are \
             the floor: alpha, dark or light",
        )
    })?;
    let (outline, size) = trace(bytes, mask, options.tolerance)?;
    let centre = vec2(0.5, -0.5) * size.as_vec2();
    Ok(outline.map_points(|point| point + centre).into())
}

fn trace(bytes: &[u8], mask: Mask, tolerance: f32) -> Result<(Outline, UVec2), FileError> {
    let broken = |error: DecodingError| FileError::invalid(format!("broken PNG image: {error}"));
    let room = Limits {
        bytes: Level::MAX_BYTES,
    };
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), room);
    decoder.set_transformations(Transformations::normalize_to_color8());
    let size = UVec2::from(decoder.read_header_info().map_err(broken)?.size());
    let pixel_count = (size.x as usize).saturating_mul(size.y as usize);
    limits::check_count(pixel_count, Level::MAX_CELLS, "pixels")?;
    let mut reader = decoder.read_info().map_err(broken)?;
    let channels = reader.output_color_type().0.samples();
    let mut pixels = vec![0; pixel_count * channels];
    reader.next_frame(&mut pixels).map_err(broken)?;

    let pixel = |x: u32, y: u32| {
        let start = (y as usize * size.x as usize + x as usize) * channels;
        match pixels[start..start + channels] {
            [grey] => [grey, grey, grey, u8::MAX],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue] => [red, green, blue, u8::MAX],
            [red, green, blue, alpha] => [red, green, blue, alpha],
            _ => [0; 4],
        }
    };
    limits::check_points(count_corners(size, |x, y| mask.fills(pixel(x, y))))?;
    let outline = mask.trace(size, tolerance, pixel);
    Ok((outline.map_err(FileError::invalid)?, size))
}

/// The corners inside the image. Noise has so many that tracing it would fill the memory.
fn count_corners(size: UVec2, is_filled: impl Fn(u32, u32) -> bool) -> usize {
    let mut count = 0;
    let mut above = vec![false; size.x as usize];
    for y in 0..size.y {
        let mut before = [false; 2];
        for (x, above) in (0..).zip(&mut above) {
            let column = [*above, is_filled(x, y)];
            let is_straight =
                column == before || (column[0] == column[1] && before[0] == before[1]);
            count += usize::from(!is_straight);
            (before, *above) = (column, column[1]);
        }
    }
    count
}
