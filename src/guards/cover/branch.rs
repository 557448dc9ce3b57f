//! Branch and bound, with the reductions applied again at every node.

use super::prices::{QUICK, whole};
use super::table::Table;
use crate::guards::meter::Meter;

/// Keeps the stack small. A search this deep would not finish anyway.
const MAX_DEPTH: usize = 100;

/// The result of looking for a cover below some size.
pub(super) struct Outcome {
    /// The names in the smallest such cover that was found.
    pub cover: Option<Vec<u32>>,
    /// No cover is smaller, whether or not the search was finished.
    pub lower_bound: usize,
}

impl Outcome {
    fn none(lower_bound: usize) -> Self {
        Self {
            cover: None,
            lower_bound,
        }
    }
}

pub(super) struct Brancher<'a, 'm> {
    meter: &'a mut Meter<'m>,
    deadline: u64,
    depth: usize,
}

impl<'a, 'm> Brancher<'a, 'm> {
    pub(super) fn new(deadline: u64, meter: &'a mut Meter<'m>) -> Self {
        Self {
            meter,
            deadline,
            depth: 0,
        }
    }

    /// Looks for the smallest cover below `limit` of a table whose prices prove `floor`.
    pub(super) fn branch(&mut self, table: &Table, floor: usize, mut limit: usize) -> Outcome {
        if floor >= limit || self.depth == MAX_DEPTH || self.meter.is_past(self.deadline) {
            return Outcome::none(floor);
        }
        let mut costs = Vec::new();
        let bound = table.costs_at(&table.prices, &mut costs);
        // Taking a column adds its cost to the bound, which rules out the dear ones.
        let affordable = |column: usize, limit| whole(bound + costs[column].max(0.0)) < limit;
        // Of the columns that the prices favour, one with many hard rows settles the most.
        let weight = |column: usize| {
            let rows = table.columns[column].iter().map(|&row| row as usize);
            let shares = rows.map(|row| (table.prices[row] + 0.01) / table.rows[row].len() as f64);
            shares.sum::<f64>() - costs[column].max(0.0)
        };
        let weights = (0..costs.len()).map(|column| (column, weight(column)));
        let Some((pivot, _)) = weights.rev().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Outcome::none(floor);
        };
        self.meter.spend(6 * table.size());

        self.depth += 1;
        let covered = |row: usize| table.columns[pivot].binary_search(&(row as u32)).is_ok();
        let rest = table.keeping(|row| !covered(row), |column| affordable(column, limit));
        let mut with = self.solve(rest, limit - 1);
        if let Some(cover) = &mut with.cover {
            cover.push(table.names[pivot]);
            limit = cover.len();
        }
        let without = if floor < limit {
            let rest = table.keeping(
                |_| true,
                |column| column != pivot && affordable(column, limit),
            );
            self.solve(rest, limit)
        } else {
            Outcome::none(floor)
        };
        self.depth -= 1;
        Outcome {
            cover: without.cover.or(with.cover),
            // The covers that were ruled out have at least `limit` columns.
            lower_bound: floor.max(limit.min(with.lower_bound + 1).min(without.lower_bound)),
        }
    }

    /// Looks for the smallest cover below `limit` of any table.
    fn solve(&mut self, table: Table, limit: usize) -> Outcome {
        if table.rows.iter().any(<[u32]>::is_empty) {
            return Outcome::none(limit);
        }
        if self.meter.is_past(self.deadline) {
            return Outcome::none(0);
        }
        let (mut cover, mut parts) = table.reduce(self.meter);
        // Each part's bound starts from the prices that it inherited, and then rises.
        let inherited = |part: &Table| whole(part.costs_at(&part.prices, &mut Vec::new())).max(1);
        let mut floors: Vec<usize> = parts.iter().map(inherited).collect();
        let mut lower_bound = cover.len() + floors.iter().sum::<usize>();
        for (part, floor) in parts.iter_mut().zip(&mut floors) {
            if lower_bound < limit {
                let others = lower_bound - *floor;
                let goal = (limit - others).min(*floor + 2);
                *floor = part.raise_prices(goal, QUICK, self.meter).max(*floor);
                lower_bound = others + *floor;
            }
        }
        // What the answer will have at least: more than the bound, if a part was cut short.
        let mut size = lower_bound;
        for (part, floor) in parts.into_iter().zip(floors) {
            if size >= limit {
                break;
            }
            let outcome = self.branch(&part, floor, limit - (size - floor));
            lower_bound += outcome.lower_bound - floor;
            let Some(columns) = outcome.cover else {
                return Outcome::none(lower_bound);
            };
            size += columns.len() - floor;
            cover.extend(columns);
        }
        Outcome {
            cover: (size < limit).then_some(cover),
            lower_bound,
        }
    }
}
