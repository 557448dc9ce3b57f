//! Lower bounds by Lagrangian relaxation.
//!
//! Put any price of zero or more on each row. A column costs 1 less the prices of its rows. Then no
//! cover is smaller than the sum of the prices plus the sum of the negative costs. Subgradient steps
//! look for the prices that make this largest.

use super::table::Table;
use crate::guards::meter::Meter;

/// Rounds of improvement for prices that start from nothing.
pub(super) const THOROUGH: usize = 300;

/// Rounds of improvement for prices that come from a similar table.
pub(super) const QUICK: usize = 64;

/// The smallest whole number that `bound` proves, with room for its rounding errors.
pub(super) fn whole(bound: f64) -> usize {
    (bound - 1e-4).ceil() as usize
}

impl Table {
    /// Fills in each column's cost at these prices, and returns the bound that they give.
    pub(super) fn costs_at(&self, prices: &[f64], costs: &mut Vec<f64>) -> f64 {
        let earned = |rows: &[u32]| rows.iter().map(|&row| prices[row as usize]).sum::<f64>();
        costs.clear();
        costs.extend(self.columns.iter().map(|rows| 1.0 - earned(rows)));
        prices.iter().sum::<f64>() + costs.iter().map(|cost| cost.min(0.0)).sum::<f64>()
    }

    /// Improves the prices and returns their bound. It stops early if that reaches `goal`.
    pub(super) fn raise_prices(&mut self, goal: usize, rounds: usize, meter: &mut Meter) -> usize {
        if self.prices.iter().all(|&price| price == 0.0) {
            // At these prices no cost is negative.
            let longest = |row: &[u32]| row.iter().map(|&c| self.columns[c as usize].len()).max();
            self.prices = self
                .rows
                .iter()
                .map(|row| 1.0 / longest(row).unwrap_or(1) as f64)
                .collect();
        }
        let mut prices = self.prices.clone();
        let mut costs = Vec::new();
        let mut direction = vec![0.0; prices.len()];
        let (mut best, mut stride, mut idle) = (0.0, 0.3, 0);
        for round in 0..rounds {
            let bound = self.costs_at(&prices, &mut costs);
            meter.spend(self.size() / 2);
            idle += 1;
            if bound > best {
                (best, idle) = (bound, 0);
                self.prices.copy_from_slice(&prices);
                stride = f64::min(stride * 1.1, 2.0);
            } else if idle % 8 == 0 {
                stride *= 0.6;
            }
            if whole(best) >= goal || meter.is_spent() {
                break;
            }
            // The direction is a running mean of how far each row is from being covered once, as
            // in Barahona and Anbil's volume algorithm: the latest alone zigzags.
            let weight = f64::max(1.0 / (round + 1) as f64, 0.1);
            for lack in &mut direction {
                *lack += weight * (1.0 - *lack);
            }
            for (rows, _) in self
                .columns
                .iter()
                .zip(&costs)
                .filter(|(_, cost)| **cost < 0.0)
            {
                for &row in rows {
                    direction[row as usize] -= weight;
                }
            }
            let moves = direction.iter().zip(&self.prices);
            let free = moves
                .clone()
                .filter(|&(&lack, &price)| lack > 0.0 || price > 0.0);
            let length: f64 = free.map(|(lack, _)| lack * lack).sum();
            let step = stride * (goal as f64 - best) / length.max(1e-3);
            for (price, (lack, from)) in prices.iter_mut().zip(moves) {
                *price = (from + step * lack).clamp(0.0, 1.0);
            }
        }
        whole(best).max(1)
    }
}
