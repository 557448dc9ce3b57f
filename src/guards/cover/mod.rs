//! Set cover: the fewest columns such that each row has one of them.
//!
//! Rows are witnesses and columns are posts, but nothing here knows about geometry.

mod branch;
mod local;
mod prices;
mod reduce;
mod table;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::meter::Meter;
use branch::Brancher;
use table::{Lists, Table};

/// The steps to spend on each entry that the reductions leave.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// On local search for a small cover.
    pub search: u64,
    /// On the lower bound. With none, the bound is poor.
    pub proof: u64,
}

/// The best cover found.
pub(super) struct Cover {
    /// They may miss rows if the meter ran out.
    pub columns: Vec<u32>,
    /// No cover is smaller.
    pub lower_bound: usize,
}

/// Covers `rows`, each sorted and not empty, and drops those that others imply.
///
/// Among equal answers it stays close to the sorted columns `start`, and then favours those of high
/// `merit`.
pub(super) fn solve(
    rows: &mut BTreeSet<Vec<u32>>,
    start: &[u32],
    merit: &[u32],
    effort: Effort,
    meter: &mut Meter,
) -> Cover {
    let mut started = vec![false; merit.len()];
    for &column in start {
        started[column as usize] = true;
    }
    // Ties go to the earlier column everywhere, so the favourites come first.
    let mut names: Vec<u32> = (0..merit.len() as u32).collect();
    names.sort_by_key(|&name| Reverse((started[name as usize], merit[name as usize])));
    let all: Lists = rows.iter().map(|row| row.iter().copied()).collect();
    let by_name = all.transposed(merit.len());
    let columns: Lists = names
        .iter()
        .map(|&name| by_name[name as usize].iter().copied())
        .collect();
    meter.spend(4 * all.entries() + 20 * names.len());
    let table = Table::from_columns(columns, rows.len(), names);

    let needed = table.needed_rows(meter);
    let mut keep = needed.iter();
    rows.retain(|_| keep.next() == Some(&true));
    let table = table.keeping(|row| needed[row], |_| true);

    let (columns, parts) = table.reduce(meter);
    let mut cover = Cover {
        lower_bound: columns.len(),
        columns,
    };
    let mut entries_left: u64 = parts.iter().map(|part| part.rows.entries() as u64).sum();
    for mut part in parts {
        if meter.is_spent() {
            break;
        }
        // When the budget is short, each part gets its share.
        let entries = part.rows.entries() as u64;
        let spare = (meter.deadline(u64::MAX) - meter.progress.work) / entries_left;
        let steps = |effort: u64| entries * effort.min(spare);
        entries_left -= entries;

        let start = (0..part.names.len()).filter(|&column| started[part.names[column] as usize]);
        let mut search = local::Search::new(&part, start, meter);
        let mut floor = 1;
        if effort.proof > 0 {
            floor = part.raise_prices(search.best().len(), prices::THOROUGH, meter);
        }
        search.run(&part, floor, meter.deadline(steps(effort.search)), meter);
        let mut best: Vec<u32> = search
            .best()
            .iter()
            .map(|&column| part.names[column])
            .collect();

        // Ruling out one size after another costs little more than the last alone, and leaves a
        // better bound if the steps run out.
        let mut brancher = Brancher::new(meter.progress.work + steps(effort.proof), meter);
        while floor < best.len() {
            let outcome = brancher.branch(&part, floor, floor + 1);
            best = outcome.cover.unwrap_or(best);
            if outcome.lower_bound == floor {
                break;
            }
            floor = outcome.lower_bound;
        }
        cover.lower_bound += floor;
        cover.columns.extend(best);
    }
    cover
}

/// For each column, given as its sorted rows, whether it covers something and no other covers all
/// that it does. Of equal ones the first counts.
pub(super) fn undominated(columns: &[&[u32]], rows: usize, meter: &mut Meter) -> Vec<bool> {
    let lists: Lists = columns.iter().map(|rows| rows.iter().copied()).collect();
    meter.spend(2 * lists.entries());
    let needed = Table::from_columns(lists, rows, Vec::new()).needed_columns(meter);
    let useful = |(needed, rows): (bool, &&[u32])| needed && !rows.is_empty();
    needed.into_iter().zip(columns).map(useful).collect()
}
