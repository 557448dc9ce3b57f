//! Data for an outline's points, and its way into the mesh.

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;
use thiserror::Error;

use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::triangulation::Triangulation;
use crate::vertex_sources::VertexSources;

/// Mesh attributes with a value for each of [`Outline::points`]. At vertices that repair or
/// refinement adds they are interpolated, as [`VertexSources`] describes.
///
/// ```
/// use bevy::color::palettes::basic::{BLUE, LIME, RED};
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// let rainbow = TriangulatedPolygon::new(RegularPolygon::new(100.0, 3))
///     .with_vertex_data(VertexData::default().with_colors([RED, LIME, BLUE]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "gradient", alias = "vertex colors")]
pub struct VertexData {
    /// Vertex colours, or empty for none.
    pub colors: Vec<LinearRgba>,
    /// Texture coordinates, or empty for those of the polygon's [`UvMapping`](super::UvMapping).
    pub uvs: Vec<Vec2>,
    /// Any other attributes. One of Bevy's, such as the normal, replaces what the plugin would
    /// write. Integers, 16-bit floats and packed formats are not blended: a new vertex takes the
    /// value of the point that weighs most. Neither scenes nor `serde` store these.
    #[reflect(ignore)]
    #[cfg_attr(feature = "serialize", serde(skip))]
    pub attributes: Vec<(MeshVertexAttribute, VertexAttributeValues)>,
}

/// Why [`VertexData`] was refused.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum VertexDataError {
    /// An attribute does not have one value for each point.
    #[error("{attribute} has {values} values for the outline's {points} points")]
    #[non_exhaustive]
    Count {
        /// The attribute's name.
        attribute: &'static str,
        /// How many values it has.
        values: usize,
        /// How many points the outline has.
        points: usize,
    },
    /// An attribute's values are not of its format.
    #[error("{attribute} needs values of format {expected:?}, not {given:?}")]
    #[non_exhaustive]
    Format {
        /// The attribute's name.
        attribute: &'static str,
        /// The attribute's format.
        expected: VertexFormat,
        /// The format of the values.
        given: VertexFormat,
    },
}

impl VertexData {
    /// Sets [`colors`](Self::colors).
    #[must_use]
    pub fn with_colors(mut self, colors: impl IntoIterator<Item = impl Into<LinearRgba>>) -> Self {
        self.colors = colors.into_iter().map(Into::into).collect();
        self
    }

    /// Sets [`uvs`](Self::uvs).
    #[must_use]
    pub fn with_uvs(mut self, uvs: impl IntoIterator<Item = Vec2>) -> Self {
        self.uvs = Vec::from_iter(uvs);
        self
    }

    /// Adds one of [`attributes`](Self::attributes), or replaces its values.
    #[must_use]
    pub fn with_attribute(
        mut self,
        attribute: MeshVertexAttribute,
        values: impl Into<VertexAttributeValues>,
    ) -> Self {
        self.attributes.retain(|(old, _)| old.id != attribute.id);
        self.attributes.push((attribute, values.into()));
        self
    }

    /// Each attribute that is given, with its number of values.
    fn counts(&self) -> impl Iterator<Item = (MeshVertexAttribute, usize)> {
        let own = [
            (Mesh::ATTRIBUTE_COLOR, self.colors.len()),
            (Mesh::ATTRIBUTE_UV_0, self.uvs.len()),
        ];
        let others = (self.attributes.iter()).map(|(attribute, values)| (*attribute, values.len()));
        own.into_iter().filter(|own| own.1 > 0).chain(others)
    }

    fn is_empty(&self) -> bool {
        self.colors.is_empty() && self.uvs.is_empty() && self.attributes.is_empty()
    }

    pub(super) fn check(&self, points: usize) -> Result<(), VertexDataError> {
        // An outline that has been carved away needs no data.
        if self.is_empty() || points == 0 {
            return Ok(());
        }
        if let Some((attribute, values)) = self.counts().find(|count| count.1 != points) {
            let attribute = attribute.name;
            return Err(VertexDataError::Count {
                attribute,
                values,
                points,
            });
        }
        for (attribute, values) in &self.attributes {
            let (expected, given) = (attribute.format, VertexFormat::from(values));
            if given != expected {
                let attribute = attribute.name;
                return Err(VertexDataError::Format {
                    attribute,
                    expected,
                    given,
                });
            }
        }
        Ok(())
    }

    /// Puts checked data into the flat mesh of `triangulation`.
    pub(super) fn write(
        &self,
        mesh: &mut Mesh,
        outline: &Outline,
        triangulation: &Triangulation,
    ) -> Result<(), TriangulationError> {
        if self.is_empty() {
            return Ok(());
        }
        let sources = VertexSources::new(outline, triangulation)?;
        let sources = Vec::from_iter(sources.iter());
        let colors = Vec::from_iter(self.colors.iter().map(|color| color.to_f32_array()));
        let own: [(_, VertexAttributeValues); 2] = [
            (Mesh::ATTRIBUTE_COLOR, colors.into()),
            (Mesh::ATTRIBUTE_UV_0, self.uvs.clone().into()),
        ];
        let given = own.iter().chain(&self.attributes);
        for (attribute, values) in given.filter(|given| !given.1.is_empty()) {
            mesh.insert_attribute(*attribute, resample(values, &sources));
        }
        Ok(())
    }

    /// Copies the attributes named here from an older mesh of the same vertices, for when the
    /// present values belong to an outline that has been rejected.
    pub(super) fn carry_over(&self, old: &Mesh, mesh: &mut Mesh) {
        let count = mesh.count_vertices();
        for (attribute, _) in self.counts() {
            if let Ok(values) = old.try_attribute(attribute)
                && values.len() >= count
                && VertexFormat::from(values) == attribute.format
            {
                mesh.insert_attribute(attribute, gather(values, 0..count as u32));
            }
        }
    }
}

/// The values at these indices.
pub(super) fn gather(
    values: &VertexAttributeValues,
    indices: impl Iterator<Item = u32>,
) -> VertexAttributeValues {
    let weights = Vec::from_iter(indices.map(|index| (index, 1.0)));
    resample(values, &Vec::from_iter(weights.chunks(1)))
}

/// A value for each list of indices and weights.
fn resample(values: &VertexAttributeValues, sources: &[&[(u32, f32)]]) -> VertexAttributeValues {
    use VertexAttributeValues as Values;

    macro_rules! by_format {
        (blend: $($blended:ident)*; pick: $($picked:ident)*) => {
            match values {
                $(Values::$blended(values) => Values::$blended(blend(values, sources)),)*
                $(Values::$picked(values) => Values::$picked(pick(values, sources)),)*
            }
        };
    }
    by_format!(
        blend: Float32 Float32x2 Float32x3 Float32x4 Float64 Float64x2 Float64x3 Float64x4
            Unorm8 Unorm8x2 Unorm8x4 Unorm8x4Bgra Snorm8 Snorm8x2 Snorm8x4
            Unorm16 Unorm16x2 Unorm16x4 Snorm16 Snorm16x2 Snorm16x4;
        pick: Uint8 Uint8x2 Uint8x4 Sint8 Sint8x2 Sint8x4
            Uint16 Uint16x2 Uint16x4 Sint16 Sint16x2 Sint16x4
            Uint32 Uint32x2 Uint32x3 Uint32x4 Sint32 Sint32x2 Sint32x3 Sint32x4
            Float16 Float16x2 Float16x4 Unorm10_10_10_2
    )
}

fn pick<T: Copy>(values: &[T], sources: &[&[(u32, f32)]]) -> Vec<T> {
    let heaviest = |weights: &&[(u32, f32)]| {
        let most = weights.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        values[most.map_or(0, |&(index, _)| index as usize)]
    };
    sources.iter().map(heaviest).collect()
}

fn blend<T: Blend>(values: &[T], sources: &[&[(u32, f32)]]) -> Vec<T> {
    let term = |&(index, weight): &(u32, f32)| (values[index as usize], f64::from(weight));
    let mean = |weights: &&[(u32, f32)]| T::mean(weights.iter().map(term));
    sources.iter().map(mean).collect()
}

/// A value of which a weighted mean can be taken.
trait Blend: Copy {
    fn mean(terms: impl Iterator<Item = (Self, f64)> + Clone) -> Self;
}

impl Blend for f64 {
    fn mean(terms: impl Iterator<Item = (Self, f64)> + Clone) -> Self {
        let total: f64 = terms.clone().map(|(_, weight)| weight).sum();
        terms.map(|(value, weight)| value * weight).sum::<f64>() / total
    }
}

macro_rules! blend_in_f64 {
    ($($number:ty: $round:expr),*) => {$(
        impl Blend for $number {
            fn mean(terms: impl Iterator<Item = (Self, f64)> + Clone) -> Self {
                $round(f64::mean(terms.map(|(value, weight)| (f64::from(value), weight)))) as Self
            }
        }
    )*};
}
blend_in_f64!(f32: f64::from, u8: f64::round, i8: f64::round, u16: f64::round, i16: f64::round);

impl<T: Blend, const N: usize> Blend for [T; N] {
    fn mean(terms: impl Iterator<Item = (Self, f64)> + Clone) -> Self {
        let lane = |lane: usize| {
            terms
                .clone()
                .map(move |(value, weight)| (value[lane], weight))
        };
        std::array::from_fn(|index| T::mean(lane(index)))
    }
}
