//! Outlines from the pixels of an image.

use bevy_math::{UVec2, vec2};

use super::Outline;
use crate::error::TriangulationError;

/// Which pixels of an image are filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Mask {
    /// Those that are at least half opaque: the shape of a sprite.
    Alpha,
    /// Those of them that are nearer to black than to white.
    Dark,
    /// Those of them that are nearer to white than to black.
    Light,
}

impl Mask {
    /// Takes sRGB, and weighs the channels as Rec. 601 does.
    pub(crate) fn fills(self, [red, green, blue, alpha]: [u8; 4]) -> bool {
        let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
        alpha >= 128
            && match self {
                Self::Alpha => true,
                Self::Dark => luma < 127_500,
                Self::Light => luma >= 127_500,
            }
    }

    /// The filled pixels about the image's centre, with y up. `pixel` counts rows from the top.
    pub(crate) fn trace(
        self,
        size: UVec2,
        tolerance: f32,
        mut pixel: impl FnMut(u32, u32) -> [u8; 4],
    ) -> Result<Outline, TriangulationError> {
        let cells = Outline::from_grid(size.x, size.y, |x, y| self.fills(pixel(x, size.y - 1 - y)));
        let centre = vec2(size.x as f32, size.y as f32) / 2.0;
        cells.map_points(|p| p - centre).simplified(tolerance)
    }
}

/// Why an image gave no outline.
#[cfg(feature = "image")]
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The image is compressed, is not 2D, or has its data only on the GPU.
    #[error("cannot read the image's pixels: {0}")]
    Pixels(#[from] bevy::image::TextureAccessError),
    /// The tolerance cannot be used, or the outline is past a limit.
    #[error(transparent)]
    Outline(#[from] TriangulationError),
}

#[cfg(feature = "image")]
impl Outline {
    /// The pixels of `image` that `mask` picks, with their holes, [`simplified`](Self::simplified)
    /// to `tolerance` pixels.
    ///
    /// It lines up with a `Sprite` of that image: a pixel is one unit, the centre is at the origin
    /// and y is up. For one frame of an atlas or another threshold, use
    /// [`from_grid`](Self::from_grid).
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use bevy_triangulation::{Mask, prelude::*};
    ///
    /// fn shape_of(sprite: &Image) -> Result<TriangulatedPolygon> {
    ///     Ok(TriangulatedPolygon::new(Outline2d::from_image(sprite, Mask::Alpha, 1.0)?))
    /// }
    /// ```
    ///
    /// # Errors
    /// If the pixels cannot be read, or as [`simplified`](Self::simplified).
    #[doc(alias = "from_sprite")]
    pub fn from_image(
        image: &bevy::image::Image,
        mask: Mask,
        tolerance: f32,
    ) -> Result<Self, TraceError> {
        use bevy::color::ColorToPacked;

        // Bevy takes the values of other formats for linear light, but a mask means what it stores.
        let format = image.texture_descriptor.format;
        let mut fault = None;
        let outline = mask.trace(image.size(), tolerance, |x, y| {
            match image.get_color_at(x, y) {
                Ok(color) if format.is_srgb() => color.to_srgba().to_u8_array(),
                Ok(color) if format.components() == 2 => {
                    let [grey, alpha, ..] = color.to_linear().to_u8_array();
                    [grey, grey, grey, alpha]
                }
                Ok(color) => color.to_linear().to_u8_array(),
                Err(error) => {
                    fault = Some(error);
                    [0; 4]
                }
            }
        });
        match fault {
            Some(error) => Err(error.into()),
            None => Ok(outline?),
        }
    }
}
