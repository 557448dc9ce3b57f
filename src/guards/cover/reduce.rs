//! Makes a table smaller without changing the size of its best cover.

use super::table::{Lists, Table};
use crate::guards::meter::Meter;

impl Table {
    /// The names of columns that some best cover has, and the independent problems that are left,
    /// smallest first. No row may be empty.
    pub(super) fn reduce(mut self, meter: &mut Meter) -> (Vec<u32>, Vec<Self>) {
        let mut taken = Vec::new();
        while !meter.is_spent() {
            let before = self.rows.entries();
            let only_choices = self.rows.iter().filter(|row| row.len() == 1);
            let mut forced: Vec<usize> = only_choices.map(|row| row[0] as usize).collect();
            if !forced.is_empty() {
                forced.sort_unstable();
                forced.dedup();
                taken.extend(forced.iter().map(|&column| self.names[column]));
                meter.spend(2 * self.size());
                self = self.after_taking(&forced);
            }
            let (rows, columns) = (self.needed_rows(meter), self.needed_columns(meter));
            meter.spend(2 * self.size());
            self = self.keeping(|row| rows[row], |column| columns[column]);
            if self.rows.entries() == before {
                break;
            }
        }
        meter.spend(2 * self.size());
        (taken, self.parts())
    }

    /// A row is not needed if it has all the columns of another: covering that one covers it.
    pub(super) fn needed_rows(&self, meter: &mut Meter) -> Vec<bool> {
        let mut needed = vec![true; self.rows.len()];
        let finder = Supersets::new(&self.rows, &self.columns);
        for row in 0..self.rows.len() {
            if needed[row] && !meter.is_spent() {
                let mut steps = 0;
                for other in finder.candidates(row, &mut steps) {
                    needed[other] = needed[other] && !finder.includes(other, row, &mut steps);
                }
                meter.spend(steps);
            }
        }
        needed
    }

    /// A column is not needed if another covers all of its rows. Of equal ones the first stays.
    pub(super) fn needed_columns(&self, meter: &mut Meter) -> Vec<bool> {
        let mut needed = vec![true; self.columns.len()];
        let finder = Supersets::new(&self.columns, &self.rows);
        for column in (0..self.columns.len()).rev() {
            if !meter.is_spent() {
                let mut steps = 0;
                let mut others = finder.candidates(column, &mut steps);
                needed[column] = !others
                    .any(|other| needed[other] && finder.includes(other, column, &mut steps));
                meter.spend(steps);
            }
        }
        needed
    }

    /// Splits into tables that share no column.
    fn parts(self) -> Vec<Self> {
        let mut row_found = vec![false; self.rows.len()];
        let mut column_found = vec![false; self.columns.len()];
        let mut places = vec![None; self.columns.len()];
        let mut parts = Vec::new();
        for first in 0..self.rows.len() {
            if std::mem::replace(&mut row_found[first], true) {
                continue;
            }
            let (mut rows, mut columns, mut visited) = (vec![first], Vec::new(), 0);
            while let Some(&row) = rows.get(visited) {
                visited += 1;
                for column in unfound(&self.rows[row], &mut column_found) {
                    columns.push(column);
                    rows.extend(unfound(&self.columns[column], &mut row_found));
                }
            }
            if rows.len() == self.rows.len() {
                return vec![self];
            }
            rows.sort_unstable();
            columns.sort_unstable();
            parts.push(self.excerpt(&rows, &columns, &mut places));
        }
        parts.sort_by_key(|part| part.rows.entries());
        parts
    }
}

/// The indices not yet `found`, which are marked as they are given.
fn unfound(indices: &[u32], found: &mut [bool]) -> impl Iterator<Item = usize> {
    let indices = indices.iter().map(|&index| index as usize);
    indices.filter(|&index| !std::mem::replace(&mut found[index], true))
}

/// Finds the lists that hold every item of another.
struct Supersets<'a> {
    lists: &'a Lists,
    holders: &'a Lists,
    /// A bit for each item, modulo 128: most lists are ruled out by this alone.
    digests: Vec<u128>,
}

impl<'a> Supersets<'a> {
    fn new(lists: &'a Lists, holders: &'a Lists) -> Self {
        let digest = |list: &[u32]| list.iter().fold(0, |bits, item| bits | 1 << (item % 128));
        Self {
            lists,
            holders,
            digests: lists.iter().map(digest).collect(),
        }
    }

    /// The other lists that hold this one's rarest item.
    fn candidates(&self, list: usize, steps: &mut usize) -> impl Iterator<Item = usize> + use<'a> {
        let all: &'a Lists = self.holders;
        let holders = self.lists[list].iter().map(|&item| &all[item as usize]);
        let fewest = holders
            .min_by_key(|holders| holders.len())
            .unwrap_or_default();
        *steps += self.lists[list].len() + fewest.len() / 2;
        fewest
            .iter()
            .map(|&other| other as usize)
            .filter(move |&other| other != list)
    }

    fn includes(&self, large: usize, small: usize, steps: &mut usize) -> bool {
        if self.digests[small] & !self.digests[large] != 0 {
            return false;
        }
        let (large, small) = (&self.lists[large], &self.lists[small]);
        let mut rest = large.iter();
        let included = small.len() <= large.len()
            && small
                .iter()
                .all(|item| rest.find(|&other| other >= item) == Some(item));
        *steps += 1 + (large.len() - rest.len()) / 2;
        included
    }
}
