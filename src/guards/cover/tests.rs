use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::branch::Brancher;
use super::table::{Lists, Table};
use crate::guards::meter::Meter;

const COLUMNS: u32 = 16;

/// Short rows, which the reductions do little for, in one group of columns or two.
fn random_rows(rng: &mut Rng) -> BTreeSet<Vec<u32>> {
    let (groups, length) = (rng.u32(1..=2), rng.usize(2..6));
    let row = |_| {
        let group = rng.u32(..groups);
        let mut row = rng.choose_multiple((0..COLUMNS).filter(|c| c % groups == group), length);
        row.sort_unstable();
        row
    };
    (0..40).map(row).collect()
}

fn optimum(rows: &BTreeSet<Vec<u32>>) -> usize {
    let masks: Vec<u32> = rows
        .iter()
        .map(|row| row.iter().map(|c| 1 << c).sum())
        .collect();
    let covers = (0..1_u32 << COLUMNS).filter(|set| masks.iter().all(|mask| mask & set != 0));
    covers.map(u32::count_ones).min().unwrap() as usize
}

fn covers(rows: &BTreeSet<Vec<u32>>, columns: &[u32]) -> bool {
    rows.iter()
        .all(|row| row.iter().any(|column| columns.contains(column)))
}

#[test]
fn the_optimum_lies_between_the_bound_and_the_cover_and_enough_effort_meets_it() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let rows = random_rows(&mut rng);
        let optimum = optimum(&rows);
        for (search, proof) in [(0, 0), (30, 0), (30, 30), (0, 10_000)] {
            let effort = super::Effort { search, proof };
            let mut listener = |_| ControlFlow::Continue(());
            let mut meter = Meter::new(u64::MAX, &mut listener);
            let cover = super::solve(
                &mut rows.clone(),
                &[],
                &[0; COLUMNS as usize],
                effort,
                &mut meter,
            );
            assert!(covers(&rows, &cover.columns));
            assert!((cover.lower_bound..=cover.columns.len()).contains(&optimum));
            assert!(proof < 10_000 || cover.lower_bound == cover.columns.len());
        }
    }
}

#[test]
fn branching_finds_the_optimum_alone_and_proves_no_more_when_cut_short() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let rows = random_rows(&mut rng);
        let optimum = optimum(&rows);
        let lists: Lists = rows.iter().cloned().collect();
        let columns = lists.transposed(COLUMNS as usize);
        let table = Table::from_columns(columns, rows.len(), (0..COLUMNS).collect());
        for deadline in [rng.u64(..20_000), u64::MAX] {
            let mut listener = |_| ControlFlow::Continue(());
            let mut meter = Meter::new(u64::MAX, &mut listener);
            let outcome = Brancher::new(deadline, &mut meter).branch(&table, 1, 17);
            assert!(outcome.lower_bound <= optimum);
            assert!(outcome.cover.iter().all(|cover| covers(&rows, cover)));
            if deadline == u64::MAX {
                assert_eq!(
                    (outcome.cover.unwrap().len(), outcome.lower_bound),
                    (optimum, optimum)
                );
            }
        }
    }
}
