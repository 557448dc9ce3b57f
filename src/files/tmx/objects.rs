//! Turns a map's objects into polygons, points and guards.

use std::collections::HashSet;
use std::f64::consts::FRAC_PI_2;

use bevy_math::{DVec2, Vec2};
use roxmltree::Node;
use tiled::{Layer, LayerType, ObjectData, ObjectShape, PropertyValue};

use super::holes::{self, Hole};
use crate::files::level::is_keyword;
use crate::files::warnings::Warnings;
use crate::files::{
    FileError, Level, LevelPoint, LevelPolygon, LevelTransform, Properties, Property, Role, color,
    limits,
};
use crate::outline::Outline;

/// Edges in a quarter of an ellipse, which keeps them within 1/1600 of its width.
const QUARTER_EDGES: u32 = 16;

pub(super) fn level(
    map: &tiled::Map,
    sources: &[Node],
    warnings: &mut Warnings,
) -> Result<Level, FileError> {
    let mut collector = Collector {
        level: Level::default(),
        layers: Vec::new(),
        holes: Vec::new(),
        point_count: 0,
        referenced: referenced_ids(sources),
        sources,
        warnings,
    };
    for layer in map.layers() {
        collector.layer(layer, Scope::default())?;
    }
    let mut level = collector.level;
    let (layers, holes) = (collector.layers, collector.holes);
    holes::cut(&mut level.polygons, &layers, &holes, warnings)?;
    level.properties = properties(&map.properties);
    Ok(level)
}

/// The ids that properties of the type `object` point at.
fn referenced_ids<'a>(objects: &[Node<'a, '_>]) -> HashSet<&'a str> {
    let nodes = objects
        .iter()
        .take(1)
        .flat_map(|any| any.document().descendants());
    nodes
        .filter(|node| node.attribute("type") == Some("object"))
        .filter_map(|property| property.attribute("value"))
        .collect()
}

/// What a class or a layer's name makes of an object.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Polygon(Role),
    Hole,
    Guard,
}

impl Purpose {
    fn named(word: &str) -> Option<Self> {
        match word {
            _ if is_keyword(word, "hole") => Some(Self::Hole),
            _ if is_keyword(word, "guard") => Some(Self::Guard),
            _ => Role::named(word).map(Self::Polygon),
        }
    }
}

/// What an object takes from the layers around it.
#[derive(Clone, Default)]
struct Scope {
    offset: DVec2,
    purpose: Option<Purpose>,
    class: String,
    layer_name: String,
    color: Option<[u8; 4]>,
    properties: Properties,
    /// Tells one object layer from another: the index of its first object.
    layer: u32,
}

struct Collector<'a, 'input, 'w> {
    level: Level,
    /// The layer of each polygon.
    layers: Vec<u32>,
    holes: Vec<Hole<'a, 'input>>,
    point_count: usize,
    referenced: HashSet<&'a str>,
    sources: &'a [Node<'a, 'input>],
    warnings: &'w mut Warnings,
}

impl Collector<'_, '_, '_> {
    fn layer(&mut self, layer: Layer, mut scope: Scope) -> Result<(), FileError> {
        scope.offset += Vec2::new(layer.offset_x, layer.offset_y).as_dvec2();
        scope.purpose = Purpose::named(&layer.user_type)
            .or(Purpose::named(&layer.name))
            .or(scope.purpose);
        scope.properties.extend(properties(&layer.properties));
        scope.layer_name.clone_from(&layer.name);
        if !layer.user_type.is_empty() {
            scope.class.clone_from(&layer.user_type);
        }
        match layer.layer_type() {
            LayerType::Group(group) => group
                .layers()
                .try_for_each(|inner| self.layer(inner, scope.clone())),
            LayerType::Objects(layer) => {
                scope.color = layer.colour.map(rgba);
                scope.layer = layer.objects().next().map_or(0, |first| first.id());
                layer.objects().try_for_each(|o| self.object(&o, &scope))
            }
            _ => Ok(()),
        }
    }

    fn object(&mut self, object: &ObjectData, scope: &Scope) -> Result<(), FileError> {
        let source = self.sources[object.id() as usize];
        let position = flip(Vec2::new(object.x, object.y).as_dvec2() + scope.offset);
        let ring = match form(&object.shape) {
            Form::Ring(ring) => Some(ring),
            Form::Point => None,
            Form::LeftOut(cause) => {
                self.warnings.add(cause, source);
                return Ok(());
            }
        };
        let is_finite = ring.iter().flatten().all(|point| point.is_finite());
        if !(is_finite && position.is_finite() && object.rotation.is_finite()) {
            let cause = "this object has a number that is not finite as an f32";
            return Err(FileError::invalid(cause).at_node(source));
        }

        let (name, mut class) = (object.name.clone(), object.user_type.clone());
        let purpose = Purpose::named(&class).or(scope.purpose);
        if class.is_empty() {
            class.clone_from(&scope.class);
        }
        let mut all_properties = scope.properties.clone();
        all_properties.extend(properties(&object.properties));
        let id = source
            .attribute("id")
            .filter(|id| self.referenced.contains(id));
        if let Some(id) = id.and_then(|id| id.parse().ok()) {
            let entry = all_properties.entry("tiled_id".to_owned());
            entry.or_insert(Property::Int(id));
        }
        let is_bare = name.is_empty() && all_properties.is_empty();
        if !scope.layer_name.is_empty() {
            let entry = all_properties.entry("tiled_layer".to_owned());
            entry.or_insert(Property::Text(scope.layer_name.clone()));
        }

        let Some(ring) = ring else {
            let is_guard = purpose == Some(Purpose::Guard);
            self.level.guards.extend(is_guard.then_some(position));
            // A pinned guard is only a place, so its name and properties need a point too.
            if !(is_guard && is_bare) {
                self.level.points.push(LevelPoint {
                    name,
                    position,
                    class,
                    properties: all_properties,
                });
            }
            return Ok(());
        };
        self.point_count += ring.len();
        limits::check_points(self.point_count).map_err(|error| error.at_node(source))?;
        let outline = Outline::new(ring);
        let transform = LevelTransform {
            translation: position,
            degrees: 0.0 - object.rotation,
            scale: Vec2::ONE,
        };
        let role = match purpose {
            Some(Purpose::Polygon(role)) => role,
            Some(Purpose::Guard) | None => Role::Floor,
            Some(Purpose::Hole) => {
                if !object.properties.is_empty() {
                    let cause = "the properties of holes are left out";
                    self.warnings.add(cause, source);
                }
                self.holes.push(Hole {
                    outline,
                    transform,
                    layer: scope.layer,
                    source,
                });
                return Ok(());
            }
        };
        self.layers.push(scope.layer);
        self.level.polygons.push(LevelPolygon {
            name,
            transform,
            color: scope.color,
            role,
            class,
            properties: all_properties,
            ..LevelPolygon::new(outline)
        });
        Ok(())
    }
}

enum Form {
    /// Relative to the object's position, with y up.
    Ring(Vec<Vec2>),
    Point,
    LeftOut(&'static str),
}

fn form(shape: &ObjectShape) -> Form {
    let wide = |x: f32, y: f32| Vec2::new(x, y).as_dvec2();
    let through =
        |points: &[(f32, f32)]| Form::Ring(points.iter().map(|&(x, y)| flip(wide(x, y))).collect());
    match *shape {
        ObjectShape::Point(..) => Form::Point,
        // A click without a drag, which is how points were made before Tiled 1.1.
        ObjectShape::Rect { width, height } | ObjectShape::Ellipse { width, height }
            if width == 0.0 && height == 0.0 =>
        {
            Form::Point
        }
        ObjectShape::Rect { width, height } => {
            through(&[(0.0, 0.0), (0.0, height), (width, height), (width, 0.0)])
        }
        ObjectShape::Ellipse { width, height } => {
            let size = wide(width, height);
            Form::Ring(rounded_box(size, size.abs() / 2.0))
        }
        ObjectShape::Capsule { width, height } => {
            let size = wide(width, height);
            let radius = size.abs().min_element() / 2.0;
            Form::Ring(rounded_box(size, DVec2::splat(radius)))
        }
        ObjectShape::Polygon { ref points } => through(points),
        ObjectShape::Polyline { ref points } => match points.as_slice() {
            [first, _, _, .., last] if first == last => through(&points[..points.len() - 1]),
            _ => Form::LeftOut("open polylines are left out"),
        },
        ObjectShape::Text { .. } => Form::LeftOut("text is left out"),
    }
}

/// The box from the origin to `size`, with a quarter of an ellipse at each corner.
fn rounded_box(size: DVec2, radii: DVec2) -> Vec<Vec2> {
    let inset = size.abs() / 2.0 - radii;
    let mut ring = Vec::new();
    for axis in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        let center = size / 2.0 + (axis + axis.perp()) * inset;
        let angles =
            (0..QUARTER_EDGES).map(|i| FRAC_PI_2 * f64::from(i) / f64::from(QUARTER_EDGES));
        let directions = angles.map(|angle| DVec2::from_angle(angle).rotate(axis));
        let arc = directions.chain([axis.perp()]);
        ring.extend(arc.map(|direction| flip(center + direction * radii)));
    }
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    ring
}

/// From Tiled's y, which points down. Subtracting keeps zero from becoming -0.0.
fn flip(point: DVec2) -> Vec2 {
    DVec2::new(point.x, 0.0 - point.y).as_vec2()
}

fn rgba(color: tiled::Color) -> [u8; 4] {
    [color.red, color.green, color.blue, color.alpha]
}

fn properties(properties: &tiled::Properties) -> Properties {
    let entry = |(name, value): (&String, _)| (name.clone(), property(value));
    properties.iter().map(entry).collect()
}

fn property(value: &PropertyValue) -> Property {
    match value {
        PropertyValue::BoolValue(value) => Property::Bool(*value),
        PropertyValue::IntValue(value) => Property::Int((*value).into()),
        PropertyValue::ObjectValue(id) => Property::Int((*id).into()),
        // Through its decimal form, so that 0.1 does not become 0.10000000149.
        PropertyValue::FloatValue(value) => {
            Property::Float(value.to_string().parse().unwrap_or(f64::from(*value)))
        }
        PropertyValue::ColorValue(value) => Property::Text(color::to_hex(rgba(*value))),
        PropertyValue::StringValue(text) | PropertyValue::FileValue(text) => {
            Property::Text(text.clone())
        }
        PropertyValue::ListValue(items) => Property::List(items.iter().map(property).collect()),
        PropertyValue::ClassValue {
            properties: members,
            ..
        } => Property::Map(properties(members)),
    }
}
