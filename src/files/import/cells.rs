//! Merges the cells of a layer into outlines.

use std::collections::{BTreeMap, HashMap};

use bevy_math::{IVec2, UVec2, ivec2};

use super::layout::Layout;
use super::stamp::{Lattice, Stamp};
use crate::error::TriangulationError;
use crate::files::{FileError, Level, limits};
use crate::outline::boundary::Boundary;
use crate::outline::{FillRule, Outline};

/// The most edges that the tiles of one layer may have before they are merged.
const MAX_EDGES: usize = Level::MAX_CELLS;

/// The furthest that a cell may be from the first, along a row or a column.
const MAX_INDEX: usize = 1 << 24;

/// A rectangle of a layer's cells.
pub struct Block {
    pub first: IVec2,
    pub size: UVec2,
    /// Row after row. Zero is an empty cell.
    pub values: Vec<u32>,
}

impl Block {
    /// A block whose values are yet to be read. `cell_count` counts all the file's cells.
    pub fn new(first: IVec2, size: UVec2, cell_count: &mut usize) -> Result<Self, FileError> {
        let block = Self {
            first,
            size,
            values: Vec::new(),
        };
        *cell_count = cell_count.saturating_add(block.area());
        limits::check_count(*cell_count, Level::MAX_CELLS, "cells")?;
        let furthest = (first.as_i64vec2().abs() + size.as_i64vec2()).max_element();
        let furthest = furthest.try_into().unwrap_or(usize::MAX);
        limits::check_count(furthest, MAX_INDEX, "cells from the origin").map(|()| block)
    }

    pub fn area(&self) -> usize {
        (self.size.x as usize).saturating_mul(self.size.y as usize)
    }

    pub fn with_values(self, values: Vec<u32>) -> Result<Self, FileError> {
        if values.len() != self.area() {
            let (count, UVec2 { x, y }) = (values.len(), self.size);
            let cause = format!("the layer has {count} cells, but its size is {x} by {y}");
            return Err(FileError::invalid(cause));
        }
        Ok(Self { values, ..self })
    }

    /// The cells for which `values` is not zero, counted from the block's first.
    pub fn filled<'a>(&self, values: &'a [u32]) -> impl Iterator<Item = (IVec2, u32)> + use<'a> {
        let rows = values.chunks(self.size.x.max(1) as usize).zip(0..);
        let cells = rows.flat_map(|(row, y)| (0..).zip(row).map(move |(x, &v)| (ivec2(x, y), v)));
        cells.filter(|&(_, value)| value != 0)
    }

    /// How far from the origin it is drawn, in pixels.
    fn reach(&self, layout: &Layout) -> f64 {
        let size = self.size.as_ivec2();
        let corners = [IVec2::ZERO, size, size.with_x(0), size.with_y(0)];
        let reaches =
            corners.map(|c| (layout.origin(self.first + c).abs() + layout.size).max_element());
        reaches.into_iter().fold(0.0, f64::max)
    }
}

/// What a value fills of its cell.
pub enum Fill {
    Whole,
    /// In pixels from the cell's top left, with y down.
    Shapes(Vec<Outline>),
}

/// One outline for each group. `look_up` gives the group of a value and what it fills, if anything.
pub fn merge<Group: Ord + Copy>(
    blocks: &[Block],
    layout: &Layout,
    mut look_up: impl FnMut(u32) -> Result<Option<(Group, Fill)>, FileError>,
) -> Result<Vec<(Group, Outline)>, FileError> {
    let lattice = Lattice::reaching(blocks.iter().map(|b| b.reach(layout)).fold(0.0, f64::max))?;
    let neighbors = [0, 1, 2, 3].map(|parity| layout.neighbors(ivec2(parity & 1, parity >> 1)));
    let mut groups = BTreeMap::new();
    let mut mergers: Vec<Merger> = Vec::new();
    // Each kind of cell has its merger and its stamp. Kinds are counted from 1.
    let mut kinds: Vec<(usize, Stamp)> = Vec::new();
    let mut kind_of_value = HashMap::from([(0, 0)]);
    let mut stamp_points = 0;
    for block in blocks {
        let mut cells = Vec::with_capacity(block.values.len());
        for run in block.values.chunk_by(|a, b| a == b) {
            let kind = match kind_of_value.get(&run[0]) {
                Some(&kind) => kind,
                None => {
                    let mut kind = 0;
                    if let Some((group, fill)) = look_up(run[0])? {
                        let stamp = match fill {
                            Fill::Whole => Stamp::whole(layout, lattice),
                            Fill::Shapes(shapes) => Stamp::of(&shapes, layout, lattice)?,
                        };
                        stamp_points += stamp.edges.len();
                        limits::check_points(stamp_points)?;
                        let merger = *groups.entry(group).or_insert(mergers.len());
                        mergers.resize_with(groups.len(), Merger::default);
                        kinds.push((merger, stamp));
                        kind = kinds.len() as u32;
                    }
                    *kind_of_value.entry(run[0]).or_insert(kind)
                }
            };
            cells.extend(std::iter::repeat_n(kind, run.len()));
        }

        for (at, kind) in block.filled(&cells) {
            let (merger, stamp) = &kinds[kind as usize - 1];
            let cell = block.first + at;
            let steps = &neighbors[((cell.x & 1) + 2 * (cell.y & 1)) as usize];
            let is_whole_too = |step: IVec2| {
                let beyond = (at + step).as_uvec2();
                beyond.cmplt(block.size).all() && {
                    let other =
                        cells[beyond.y as usize * block.size.x as usize + beyond.x as usize];
                    let other = kinds.get((other as usize).wrapping_sub(1));
                    other.is_some_and(|other| other.0 == *merger && other.1.is_whole)
                }
            };
            let origin = || lattice.snap(layout.origin(cell));
            for (side, &edge) in stamp.edges.iter().enumerate() {
                // A side between two whole cells would cancel out, and most sides are such.
                if !(stamp.is_whole && steps[side].is_some_and(is_whole_too)) {
                    mergers[*merger].add(edge, origin())?;
                }
            }
            mergers[*merger].may_overlap |= !stamp.is_contained;
        }
    }
    let mut outlines = Vec::new();
    for (group, merger) in groups {
        let outline = std::mem::take(&mut mergers[merger]).into_outline(lattice)?;
        outlines.extend((!outline.rings.is_empty()).then_some((group, outline)));
    }
    Ok(outlines)
}

/// The union of stamps.
#[derive(Default)]
struct Merger {
    boundary: Boundary,
    edge_count: usize,
    may_overlap: bool,
}

impl Merger {
    fn add(&mut self, [from, to]: [IVec2; 2], origin: IVec2) -> Result<(), FileError> {
        self.boundary.add(origin + from, origin + to);
        self.edge_count += 1;
        // Now and then, so that memory follows the result.
        if self.edge_count.is_multiple_of(Level::MAX_POINTS) {
            limits::check_count(self.edge_count, MAX_EDGES, "edges of tiles")?;
            limits::check_points(self.boundary.compact())?;
        }
        Ok(())
    }

    fn into_outline(mut self, lattice: Lattice) -> Result<Outline, FileError> {
        limits::check_points(self.boundary.compact())?;
        let outline = self.boundary.into_outline(|point| lattice.to_level(point));
        if !self.may_overlap {
            return Ok(outline);
        }
        let outline = outline.with_fill_rule(FillRule::NonZero);
        let merged = Outline::union_of([&outline]).and_then(|merged| merged.simplified(0.0));
        merged.map_err(|error| match error {
            TriangulationError::TooManyCrossings { limit, .. } => {
                FileError::past_limit(limit, "crossings of shapes that overhang their tiles")
            }
            _ => FileError::invalid(error),
        })
    }
}
