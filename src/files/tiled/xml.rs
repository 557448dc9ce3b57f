//! Reads Tiled's XML: maps, tilesets and templates.

use std::str::FromStr;

use roxmltree::Node;

use super::fields::{Data, Gid, Values};
use super::model::{
    Chunk, Grid, Layer, LayerKind, Map, Object, Point, Template, Text, Tile, Tileset,
};
use super::properties::typed;
use crate::files::warnings::Warnings;
use crate::files::xml::{child_elements, text_of};
use crate::files::{FileError, Property};

type Result<T> = std::result::Result<T, FileError>;

pub fn map(element: Node, warnings: &mut Warnings) -> Result<Map> {
    for stray in element.descendants().filter(|n| n.has_tag_name("object")) {
        if !stray
            .parent()
            .is_some_and(|p| p.has_tag_name("objectgroup"))
        {
            warnings.add("objects outside an object layer are left out", stray);
        }
    }
    Ok(Map {
        orientation: text(element, "orientation"),
        width: or_zero(element, "width")?,
        height: or_zero(element, "height")?,
        tilewidth: or_zero(element, "tilewidth")?,
        tileheight: or_zero(element, "tileheight")?,
        infinite: matches!(text(element, "infinite").trim(), "1" | "true"),
        hexsidelength: or_zero(element, "hexsidelength")?,
        staggeraxis: text(element, "staggeraxis"),
        staggerindex: text(element, "staggerindex"),
        properties: values(element)?,
        tilesets: all(element, "tileset", tileset)?,
        layers: layers(element)?,
        start: Some(element.range().start),
    })
}

pub fn template(element: Node) -> Result<Template> {
    let found = child(element, "object").ok_or_else(|| FileError::invalid("there is no <object>"));
    Ok(Template {
        object: object(found?)?,
        tileset: child(element, "tileset").map(tileset).transpose()?,
    })
}

pub fn tileset(element: Node) -> Result<Tileset> {
    let point = |at| {
        let (x, y) = (or_zero(at, "x")?, or_zero(at, "y")?);
        Result::Ok(Point { x, y })
    };
    let grid = |grid| {
        Result::Ok(Grid {
            orientation: text(grid, "orientation"),
            width: or_zero(grid, "width")?,
            height: or_zero(grid, "height")?,
        })
    };
    Ok(Tileset {
        firstgid: or_zero(element, "firstgid")?,
        source: element.attribute("source").map(str::to_owned),
        name: text(element, "name"),
        tilewidth: or_zero(element, "tilewidth")?,
        tileheight: or_zero(element, "tileheight")?,
        tileoffset: (child(element, "tileoffset").map(point).transpose()?).unwrap_or_default(),
        objectalignment: text(element, "objectalignment"),
        tilerendersize: text(element, "tilerendersize"),
        fillmode: text(element, "fillmode"),
        grid: child(element, "grid").map(grid).transpose()?,
        tiles: all(element, "tile", tile)?,
        start: Some(element.range().start),
        ..Tileset::default()
    })
}

fn tile(element: Node) -> Result<Tile> {
    let of_image = |name| child(element, "image").map_or(Ok(None), |image| number(image, name));
    let shapes = child(element, "objectgroup").map(|group| layer(group, LayerKind::ObjectGroup));
    Ok(Tile {
        id: or_zero(element, "id")?,
        kind: text(element, "type"),
        class: text(element, "class"),
        properties: values(element)?,
        objectgroup: shapes.transpose()?,
        imagewidth: of_image("width")?,
        imageheight: of_image("height")?,
        width: number(element, "width")?,
        height: number(element, "height")?,
    })
}

fn layers(parent: Node) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    for element in child_elements(parent) {
        let kind = match element.tag_name().name() {
            "layer" => LayerKind::TileLayer,
            "objectgroup" => LayerKind::ObjectGroup,
            "imagelayer" => LayerKind::ImageLayer,
            "group" => LayerKind::Group,
            _ => continue,
        };
        layers.push(Layer {
            layers: self::layers(element)?,
            ..layer(element, kind)?
        });
    }
    Ok(layers)
}

fn layer(element: Node, kind: LayerKind) -> Result<Layer> {
    let class = element.attribute("type").or(element.attribute("class"));
    let mut layer = Layer {
        kind,
        id: number(element, "id").unwrap_or_default(),
        name: text(element, "name"),
        class: class.unwrap_or_default().to_owned(),
        offsetx: or_zero(element, "offsetx")?,
        offsety: or_zero(element, "offsety")?,
        color: text(element, "color"),
        properties: values(element)?,
        start: Some(element.range().start),
        ..Layer::default()
    };
    if kind == LayerKind::ObjectGroup {
        layer.objects = all(element, "object", object)?;
    }
    if let Some(cells) = child(element, "data") {
        (layer.x, layer.y) = (or_zero(element, "x")?, or_zero(element, "y")?);
        (layer.width, layer.height) = (number(element, "width")?, number(element, "height")?);
        layer.encoding = text(cells, "encoding");
        layer.compression = Some(text(cells, "compression"));
        layer.chunks = all(cells, "chunk", chunk)?;
        layer.data = layer.chunks.is_empty().then(|| data(cells)).transpose()?;
    }
    Ok(layer)
}

fn chunk(element: Node) -> Result<Chunk> {
    Ok(Chunk {
        x: or_zero(element, "x")?,
        y: or_zero(element, "y")?,
        width: or_zero(element, "width")?,
        height: or_zero(element, "height")?,
        data: data(element)?,
    })
}

fn data(element: Node) -> Result<Data> {
    let numbers = all(element, "tile", |tile| or_zero(tile, "gid"))?;
    Ok(match numbers.is_empty() {
        true => Data::Text(text_of(element)),
        false => Data::Numbers(numbers),
    })
}

fn object(element: Node) -> Result<Object> {
    let given = |name| element.attribute(name).map(str::to_owned);
    Ok(Object {
        id: number(element, "id").unwrap_or_default(),
        name: given("name"),
        kind: given("type"),
        class: given("class"),
        x: or_zero(element, "x")?,
        y: or_zero(element, "y")?,
        width: number(element, "width")?,
        height: number(element, "height")?,
        rotation: number(element, "rotation")?,
        gid: number(element, "gid")?.map(Gid),
        template: given("template"),
        ellipse: child(element, "ellipse").is_some(),
        capsule: child(element, "capsule").is_some(),
        point: child(element, "point").is_some(),
        polygon: child(element, "polygon").map(points).transpose()?,
        polyline: child(element, "polyline").map(points).transpose()?,
        text: child(element, "text").map(|t| Text { text: text_of(t) }),
        properties: values(element)?,
        start: Some(element.range().start),
        tile: None,
    })
}

fn points(element: Node) -> Result<Vec<Point>> {
    let point = |pair: &str| {
        let (x, y) = pair.split_once(',')?;
        let (x, y) = (x.parse().ok()?, y.parse().ok()?);
        Some(Point { x, y })
    };
    let pairs = element.attribute("points").map(str::split_whitespace);
    let points = pairs.and_then(|pairs| pairs.map(point).collect());
    let cause = "`points` must be pairs of numbers, such as \"0,0 8,0 8,4.5\"";
    points.ok_or_else(|| FileError::invalid(cause).at_node(element))
}

fn values(owner: Node) -> Result<Values> {
    let mut values = Values::default();
    for list in children(owner, "properties") {
        for element in children(list, "property") {
            let value = property(element, &mut values.references)?;
            values.by_name.insert(text(element, "name"), value);
        }
    }
    Ok(values)
}

fn property(element: Node, references: &mut Vec<i64>) -> Result<Property> {
    match element.attribute("type").unwrap_or_default() {
        "class" => {
            let members = values(element)?;
            references.extend(members.references);
            Ok(Property::Map(members.by_name))
        }
        "list" => all(element, "item", |item| property(item, references)).map(Property::List),
        kind => {
            // Text of several lines is the element's content.
            let value = element.attribute("value").map(str::to_owned);
            typed(kind, &value.unwrap_or_else(|| text_of(element)), references).map_err(|why| {
                let cause = format!("the property {:?} {why}", text(element, "name"));
                FileError::invalid(cause).at_node(element)
            })
        }
    }
}

fn children<'a, 'i>(parent: Node<'a, 'i>, tag: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |node| node.has_tag_name(tag))
}

fn child<'a, 'i>(parent: Node<'a, 'i>, tag: &str) -> Option<Node<'a, 'i>> {
    children(parent, tag).next()
}

fn all<T>(parent: Node, tag: &str, read: impl FnMut(Node) -> Result<T>) -> Result<Vec<T>> {
    children(parent, tag).map(read).collect()
}

fn text(element: Node, name: &str) -> String {
    element.attribute(name).unwrap_or_default().to_owned()
}

fn number<T: FromStr>(element: Node, name: &str) -> Result<Option<T>> {
    let parse = |value: &str| {
        let cause = || format!("cannot read the attribute '{name}': {value:?}");
        (value.trim().parse()).map_err(|_| FileError::invalid(cause()).at_node(element))
    };
    element.attribute(name).map(parse).transpose()
}

fn or_zero<T: FromStr + Default>(element: Node, name: &str) -> Result<T> {
    number(element, name).map(Option::unwrap_or_default)
}
