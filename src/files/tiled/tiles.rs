//! What a tileset says of its tiles, and where it draws them.

use std::collections::BTreeMap;

use bevy_math::{DAffine2, DMat2, DVec2, Vec2, dvec2};

use super::form::{Form, QUARTER_EDGES};
use super::model::{self, Object};
use crate::files::import::draft::{Draft, truth};
use crate::files::import::layout::{Layout, Orientation};
use crate::files::import::names::Naming;
use crate::files::import::shapes::{direction, ring_has_area, wall_along};
use crate::files::level::map_outline;
use crate::files::warnings::Place;
use crate::files::{FileError, ImportOptions, Properties};
use crate::outline::Outline;

const FLIP_X: u32 = 1 << 31;
const FLIP_Y: u32 = 1 << 30;
/// Swaps x and y. On a hexagonal map it turns by 60°, and the next bit by 120°.
const FLIP_DIAGONAL: u32 = 1 << 29;
const TURN_120: u32 = 1 << 28;
pub const FLIPS: u32 = FLIP_X | FLIP_Y | FLIP_DIAGONAL | TURN_120;

/// How far a tile's ellipse may stray, in pixels. Tiles repeat, so they get few points.
const ELLIPSE_TOLERANCE: f64 = 0.1;

#[derive(Default)]
pub struct Tileset {
    tile_size: DVec2,
    offset: DVec2,
    /// Where in its box a tile object's position is, from (0, 0) at the top left to (1, 1).
    pub alignment: Option<DVec2>,
    /// Whether tiles are drawn at the size of the map's cells.
    pub fits_cells: bool,
    keeps_aspect: bool,
    /// Only those that the file says something about.
    pub tiles: BTreeMap<u32, Tile>,
}

#[derive(Default)]
pub struct Tile {
    pub class: String,
    pub properties: Properties,
    pub naming: Naming,
    size: Option<DVec2>,
    /// Its collision shapes, in its own pixels with y down.
    pub shapes: Vec<(Naming, Outline)>,
}

impl Tile {
    /// The shapes that count. Of a tile that `is_named` for a purpose, all do.
    pub fn shapes(&self, is_named: bool, options: &ImportOptions) -> Vec<&Outline> {
        let takes_all = is_named || options.solid.is_empty();
        let counts = |naming: &Naming| !naming.is_passable() && (takes_all || naming.is_solid());
        let shapes = self.shapes.iter().filter(|(naming, _)| counts(naming));
        shapes.map(|(_, outline)| outline).collect()
    }
}

impl Tileset {
    pub fn new(mut file: model::Tileset, draft: &mut Draft) -> Result<Self, FileError> {
        let tile_size = Vec2::new(file.tilewidth, file.tileheight).as_dvec2();
        let old_style = std::mem::take(&mut file.tileproperties);
        let mut described: BTreeMap<_, _> = file.tiles.drain(..).map(|t| (t.id, t)).collect();
        for (id, properties) in old_style {
            described.entry(id).or_default().properties = properties;
        }
        let mut tiles = BTreeMap::new();
        for (id, tile) in described {
            let place = Place {
                number: Some(("id", id.into())),
                ..Place::named("tile", "")
            };
            let tile = Self::tile(tile, &file, draft).map_err(|error| place.locate(error))?;
            tiles.insert(id, tile);
        }
        Ok(Self {
            tile_size,
            offset: file.tileoffset.into(),
            alignment: alignment(&file.objectalignment),
            fits_cells: file.tilerendersize == "grid",
            keeps_aspect: file.fillmode == "preserve-aspect-fit",
            tiles,
        })
    }

    fn tile(
        tile: model::Tile,
        file: &model::Tileset,
        draft: &mut Draft,
    ) -> Result<Tile, FileError> {
        let given = |sizes: [Option<f32>; 2]| sizes.into_iter().flatten().find(|&size| size > 0.0);
        let size = Vec2::new(
            given([tile.width, tile.imagewidth]).unwrap_or(file.tilewidth),
            given([tile.height, tile.imageheight]).unwrap_or(file.tileheight),
        );
        // On an isometric grid, shapes are drawn along a diamond at the foot of the tile.
        let (mut layout, mut foot) = (Layout::orthogonal(DVec2::ONE), DVec2::ZERO);
        if let Some(grid) = file.grid.as_ref().filter(|g| g.orientation == "isometric") {
            layout.size = Vec2::new(grid.width, grid.height)
                .as_dvec2()
                .max(DVec2::ONE);
            layout.orientation = Orientation::Isometric { rows: 1 };
            foot.y = f64::from(size.y) - layout.size.y;
        }
        let mut shapes = Vec::new();
        for object in tile.objectgroup.iter().flat_map(|group| &group.objects) {
            if let Some(outline) = collision_shape(object, &layout, foot, draft.options)? {
                let naming = draft.names.read(Naming::default(), &[object.class()], &[]);
                shapes.push((naming, outline));
            }
        }
        let properties = tile.properties.by_name;
        let true_ones = properties.iter().filter(|(_, p)| truth(p) == Some(true));
        let flags: Vec<&str> = true_ones.map(|(name, _)| name.as_str()).collect();
        let class = if tile.kind.is_empty() {
            tile.class
        } else {
            tile.kind
        };
        Ok(Tile {
            naming: draft.names.read(Naming::default(), &[&class], &flags),
            class,
            properties,
            size: Some(size.as_dvec2()),
            shapes,
        })
    }

    /// The size of a tile's picture, or `fallback` if the file does not give it.
    pub fn size_of(&self, tile: &Tile, fallback: DVec2) -> DVec2 {
        let size = tile.size.unwrap_or(self.tile_size);
        if size.min_element() > 0.0 {
            size
        } else {
            fallback
        }
    }

    /// From the pixels of a tile of `size` to a box of the size `drawn` at the origin.
    pub fn placement(&self, size: DVec2, drawn: DVec2, flips: u32, is_hexagonal: bool) -> DAffine2 {
        let has = |flag: u32| flips & flag != 0;
        let mut scale = drawn / size;
        if self.keeps_aspect {
            scale = DVec2::splat(scale.min_element());
        }
        let sign = |flag| if has(flag) { -1.0 } else { 1.0 };
        let mut turn = DMat2::from_diagonal(dvec2(sign(FLIP_X), sign(FLIP_Y)));
        let mut centre = drawn / 2.0 + self.offset * scale;
        if is_hexagonal {
            let sixths = u8::from(has(FLIP_DIAGONAL)) + 2 * u8::from(has(TURN_120));
            turn = rotation(60.0 * f64::from(sixths)) * turn;
        } else if has(FLIP_DIAGONAL) {
            turn *= DMat2::from_cols(DVec2::Y, DVec2::X);
            // The bottom left corner stays where it is.
            centre += (drawn.y - drawn.x) / 2.0;
        }
        let matrix = turn * DMat2::from_diagonal(scale);
        DAffine2::from_mat2_translation(matrix, centre - matrix * size / 2.0)
    }
}

/// Clockwise as one sees it, since y points down.
fn rotation(degrees: f64) -> DMat2 {
    let x_axis = direction(degrees);
    DMat2::from_cols(x_axis, x_axis.perp())
}

fn alignment(word: &str) -> Option<DVec2> {
    let along = |start, end| match word {
        _ if word.contains(start) => 0.0,
        _ if word.contains(end) => 1.0,
        _ => 0.5,
    };
    let at = dvec2(along("left", "right"), along("top", "bottom"));
    (at != DVec2::splat(0.5) || word == "center").then_some(at)
}

fn collision_shape(
    object: &Object,
    layout: &Layout,
    foot: DVec2,
    options: &ImportOptions,
) -> Result<Option<Outline>, FileError> {
    let radius = object.size().abs().max_element() / 2.0;
    let edge_angle = (8.0 * ELLIPSE_TOLERANCE / radius).sqrt();
    let edges = (std::f64::consts::FRAC_PI_2 / edge_angle).ceil() as u32;
    let form = Form::of(object, edges.clamp(2, QUARTER_EDGES))?;
    let project = |&point: &DVec2| (layout.projection() * point).as_vec2();
    let points: Vec<Vec2> = form.points().iter().map(project).collect();
    let outline = match form {
        Form::Ring(_) | Form::Loop(_) if ring_has_area(&points) => Outline::new(points),
        Form::Point | Form::Ring(_) => return Ok(None),
        Form::Line(_) | Form::Loop(_) => wall_along(&points, options.wall_width)?,
    };
    let turn = rotation(object.rotation.unwrap_or(0.0).into());
    let placement = DAffine2::from_mat2_translation(turn, layout.project(object.position()) + foot);
    Ok((!outline.rings.is_empty()).then(|| map_outline(&outline, placement)))
}
