//! The form in which `serde` stores fog: small, and checked when it is read.

use bevy_math::{DVec2, UVec2};
use serde::{Deserialize, Serialize};

use super::FogOfWar;

#[derive(Serialize, Deserialize)]
pub(super) struct SavedFog {
    origin: DVec2,
    cell_size: f64,
    size: UVec2,
    /// The numbers of unexplored and of explored cells, in turn, row by row.
    runs: Vec<usize>,
}

impl From<FogOfWar> for SavedFog {
    fn from(fog: FogOfWar) -> Self {
        let is_explored = |cell: &u8| *cell != FogOfWar::UNEXPLORED;
        let starts_explored = fog.cells.first().is_some_and(is_explored);
        let runs = fog.cells.chunk_by(|a, b| is_explored(a) == is_explored(b));
        Self {
            origin: fog.origin,
            cell_size: fog.cell_size,
            size: fog.size,
            runs: Vec::from_iter(
                starts_explored
                    .then_some(0)
                    .into_iter()
                    .chain(runs.map(<[u8]>::len)),
            ),
        }
    }
}

impl TryFrom<SavedFog> for FogOfWar {
    type Error = &'static str;

    fn try_from(saved: SavedFog) -> Result<Self, Self::Error> {
        if !(saved.origin.is_finite() && saved.cell_size.is_finite() && saved.cell_size > 0.0) {
            return Err("the fog's origin and cell size must be finite, and the size above zero");
        }
        let count = saved.size.as_u64vec2().element_product();
        if !(1..=Self::MAX_CELLS as u64).contains(&count) {
            return Err("the fog must have from 1 to 2^28 cells");
        }
        let total = (saved.runs.iter()).try_fold(0_usize, |sum, &run| sum.checked_add(run));
        if total != Some(count as usize) {
            return Err("the fog's runs do not add up to its size");
        }
        let values = [Self::UNEXPLORED, Self::REMEMBERED].into_iter().cycle();
        let cells =
            (values.zip(&saved.runs)).flat_map(|(value, &run)| std::iter::repeat_n(value, run));
        Ok(Self {
            origin: saved.origin,
            cell_size: saved.cell_size,
            size: saved.size,
            cells: cells.collect(),
            explored: saved.runs.iter().skip(1).step_by(2).sum(),
            in_sight: Vec::new(),
        })
    }
}
