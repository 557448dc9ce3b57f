//! Local search with row weights.
//!
//! It keeps one column fewer than the best cover and swaps columns in and out. Rows that stay open
//! grow heavier, which pushes it out of each dead end.

use std::cmp::Reverse;

use super::table::Table;
use crate::guards::meter::Meter;
use crate::guards::random::Random;

/// The most chosen columns that are compared when one must go.
const SAMPLE: usize = 48;

/// A set of indices with constant-time changes.
struct Pool {
    members: Vec<usize>,
    places: Vec<usize>,
}

impl Pool {
    fn new(capacity: usize) -> Self {
        Self {
            members: Vec::new(),
            places: vec![0; capacity],
        }
    }

    fn insert(&mut self, index: usize) {
        self.places[index] = self.members.len();
        self.members.push(index);
    }

    fn remove(&mut self, index: usize) {
        let place = self.places[index];
        self.members.swap_remove(place);
        if let Some(&moved) = self.members.get(place) {
            self.places[moved] = place;
        }
    }
}

pub(super) struct Search {
    chosen: Pool,
    open: Pool,
    /// For each row, how many chosen columns cover it, and the xor of their indices.
    covered: Vec<(u32, usize)>,
    weights: Vec<i64>,
    /// For each column, the weight that it would cover if added, or uncover if removed.
    scores: Vec<i64>,
    /// When each column was last moved.
    moved: Vec<u64>,
    clock: u64,
    random: Random,
    /// Not yet charged to the meter.
    steps: usize,
    best: Vec<usize>,
}

impl Search {
    /// Completes `start` greedily to a cover without spare columns.
    pub(super) fn new(
        table: &Table,
        start: impl Iterator<Item = usize>,
        meter: &mut Meter,
    ) -> Self {
        let (rows, columns) = (table.rows.len(), table.columns.len());
        let mut search = Self {
            chosen: Pool::new(columns),
            open: Pool::new(rows),
            covered: vec![(0, 0); rows],
            weights: vec![1; rows],
            scores: table.columns.iter().map(|rows| rows.len() as i64).collect(),
            moved: vec![0; columns],
            clock: 0,
            // Each round then takes another way.
            random: Random(meter.progress.work),
            steps: 0,
            best: Vec::new(),
        };
        (0..rows).for_each(|row| search.open.insert(row));
        start.for_each(|column| search.add(table, column));
        while let Some(&row) = search.open.members.last() {
            search.add(table, search.best_for(&table.rows[row], None));
        }
        for column in search.chosen.members.clone().into_iter().rev() {
            if search.scores[column] == 0 {
                search.remove(table, column);
            }
        }
        search.best.clone_from(&search.chosen.members);
        meter.spend(std::mem::take(&mut search.steps));
        search
    }

    /// The columns of the smallest cover so far.
    pub(super) fn best(&self) -> &[usize] {
        &self.best
    }

    /// Searches until the deadline, or until a cover is as small as `floor`, which is at least 1.
    pub(super) fn run(&mut self, table: &Table, floor: usize, deadline: u64, meter: &mut Meter) {
        let mut added = None;
        while self.best.len() > floor && !meter.is_past(deadline) {
            let removed = self.cheapest(added);
            self.remove(table, removed);
            if !self.open.members.is_empty() && self.chosen.members.len() + 1 < self.best.len() {
                let place = self.random.below(self.open.members.len());
                let column = self.best_for(&table.rows[self.open.members[place]], Some(removed));
                self.add(table, column);
                added = Some(column);
                self.weigh_open_rows(table);
            }
            if self.open.members.is_empty() {
                self.best.clone_from(&self.chosen.members);
            }
            meter.spend(std::mem::take(&mut self.steps) + SAMPLE);
        }
    }

    /// The column of an open row that gains the most, and of those the one left alone longest.
    fn best_for(&self, row: &[u32], barred: Option<usize>) -> usize {
        let columns = row.iter().map(|&column| column as usize);
        let rank = |&c: &usize| (Some(c) == barred, Reverse(self.scores[c]), self.moved[c]);
        columns.min_by_key(rank).unwrap_or_default()
    }

    /// A chosen column that loses little.
    fn cheapest(&mut self, barred: Option<usize>) -> usize {
        let count = self.chosen.members.len();
        let mut best = self.chosen.members[0];
        for turn in 0..count.min(SAMPLE) {
            let place = if count > SAMPLE {
                self.random.below(count)
            } else {
                turn
            };
            let rank = |&c: &usize| (Some(c) == barred, self.scores[c], self.moved[c]);
            best = std::cmp::min_by_key(best, self.chosen.members[place], rank);
        }
        best
    }

    fn add(&mut self, table: &Table, column: usize) {
        self.chosen.insert(column);
        for row in self.touch(table, column) {
            let (count, others) = self.covered[row];
            self.covered[row] = (count + 1, others ^ column);
            if count == 0 {
                self.open.remove(row);
                self.credit(&table.rows[row], -self.weights[row]);
                self.scores[column] += self.weights[row];
            } else if count == 1 {
                self.scores[others] -= self.weights[row];
            }
        }
    }

    fn remove(&mut self, table: &Table, column: usize) {
        self.chosen.remove(column);
        for row in self.touch(table, column) {
            let (count, others) = (self.covered[row].0 - 1, self.covered[row].1 ^ column);
            self.covered[row] = (count, others);
            if count == 0 {
                self.open.insert(row);
                self.credit(&table.rows[row], self.weights[row]);
                self.scores[column] -= self.weights[row];
            } else if count == 1 {
                self.scores[others] += self.weights[row];
            }
        }
    }

    /// Notes that a column moves, and gives its rows.
    fn touch<'t>(
        &mut self,
        table: &'t Table,
        column: usize,
    ) -> impl Iterator<Item = usize> + use<'t> {
        self.clock += 1;
        self.moved[column] = self.clock;
        self.steps += table.columns[column].len();
        table.columns[column].iter().map(|&row| row as usize)
    }

    fn weigh_open_rows(&mut self, table: &Table) {
        for place in 0..self.open.members.len() {
            let row = self.open.members[place];
            self.weights[row] += 1;
            self.credit(&table.rows[row], 1);
        }
    }

    fn credit(&mut self, columns: &[u32], weight: i64) {
        self.steps += 2 + columns.len() / 2;
        for &column in columns {
            self.scores[column as usize] += weight;
        }
    }
}
