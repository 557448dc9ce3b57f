//! From GeoJSON's coordinates to the level's.

use bevy_math::{DVec2, DVec3, Vec2, dvec2, dvec3};
use serde_json::Value;

use crate::files::import::draft::Draft;
use crate::files::{Coordinates, FileError, Property};

/// The WGS 84 ellipsoid: the radius of the equator in metres, and the eccentricity squared.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;

/// Beyond this, an `f32` no longer tells hundredths apart.
const FAR: f64 = 65_536.0;

pub enum Projection {
    Plain {
        origin: DVec2,
    },
    /// Azimuthal equidistant, which has no error at its centre and works at the poles.
    Degrees {
        centre: DVec3,
        east: DVec3,
        north: DVec3,
    },
}

impl Projection {
    /// Also notes the choice, and keeps the origin as a property of the level.
    pub fn choose(
        positions: impl Iterator<Item = DVec2> + Clone,
        crs: &Value,
        draft: &mut Draft,
    ) -> Result<Self, FileError> {
        let Some([min, max]) = bounds(positions.clone()) else {
            return Ok(Self::Plain {
                origin: DVec2::ZERO,
            });
        };
        let (size, reach) = (max - min, min.abs().max(max.abs()));
        // Data that crosses the date line is often written past 180.
        let may_be_degrees = reach.y <= 90.0 && reach.x <= 360.0;
        let is_round = |p: DVec2| (p * 100.0).abs_diff_eq((p * 100.0).round(), 1e-6);
        let looks_plain = reach.x > 180.0 && min.x < 90.0
            || size.max_element() >= 1.0
                && reach.max_element() <= 10.0 * size.max_element()
                && positions.clone().all(is_round);
        let by_look = match may_be_degrees && !looks_plain {
            true => Coordinates::Degrees,
            false => Coordinates::Plain,
        };
        let said = draft.options.coordinates;
        let mut centre = min.midpoint(max);
        if said.or(named_by(crs)).unwrap_or(by_look) == Coordinates::Plain {
            if said.is_none() && centre.abs().max_element() > FAR.max(size.max_element()) {
                let origin = centre.round();
                keep_origin(origin, "coordinates are taken as they are, less", draft);
                return Ok(Self::Plain { origin });
            }
            draft
                .notes
                .push("coordinates are taken as they are".to_owned());
            return Ok(Self::Plain {
                origin: DVec2::ZERO,
            });
        }
        if !may_be_degrees {
            let cause = format!("coordinates from {min} to {max} are not longitude and latitude");
            return Err(FileError::invalid(cause));
        }
        let eastward = positions.map(|p| p.with_x(p.x.rem_euclid(360.0)));
        if let Some([min, max]) = bounds(eastward).filter(|[a, b]| b.x - a.x < size.x - 90.0) {
            centre = min.midpoint(max);
        }
        keep_origin(
            centre,
            "longitude and latitude are projected to metres about",
            draft,
        );
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = sines(centre);
        Ok(Self::Degrees {
            centre: in_space(centre),
            east: dvec3(-sin_lon, cos_lon, 0.0),
            north: dvec3(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
        })
    }

    pub fn apply(&self, position: DVec2) -> Vec2 {
        match *self {
            Self::Plain { origin } => (position - origin).as_vec2(),
            Self::Degrees {
                centre,
                east,
                north,
            } => {
                let chord = in_space(position) - centre;
                let radius = centre.length();
                let arc = 2.0 * radius * libm::asin((chord.length() / radius / 2.0).min(1.0));
                (dvec2(chord.dot(east), chord.dot(north)).normalize_or_zero() * arc).as_vec2()
            }
        }
    }
}

fn keep_origin(origin: DVec2, note: &str, draft: &mut Draft) {
    draft.notes.push(format!("{note} {origin}"));
    let pair = Property::List(origin.to_array().map(Property::Float).into());
    draft
        .level
        .properties
        .insert("geojson_origin".to_owned(), pair);
}

/// What the `crs` of older files says, if it is a common one in degrees. Others tell by their size.
fn named_by(crs: &Value) -> Option<Coordinates> {
    let name = crs["properties"]["name"].as_str()?;
    let code = name.rsplit([':', '/']).next()?;
    match code.parse::<u32>() {
        _ if code.starts_with("CRS") => Some(Coordinates::Degrees),
        Ok(4326 | 4269 | 4258 | 4283 | 4979) => Some(Coordinates::Degrees),
        _ => None,
    }
}

fn bounds(positions: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    (positions.map(|p| [p, p])).reduce(|[min, max], [p, _]| [min.min(p), max.max(p)])
}

fn sines(degrees: DVec2) -> ((f64, f64), (f64, f64)) {
    let of = |angle: f64| libm::sincos(angle.to_radians());
    (of(degrees.x), of(degrees.y))
}

/// A place on the ellipsoid, in metres from the Earth's centre.
fn in_space(degrees: DVec2) -> DVec3 {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = sines(degrees);
    let normal = RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    let height = (1.0 - ECCENTRICITY_SQUARED) * sin_lat;
    normal * dvec3(cos_lat * cos_lon, cos_lat * sin_lon, height)
}
