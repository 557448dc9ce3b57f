//! How hard each round of the search tries.
//!
//! While smaller covers and their blind spots keep turning up, many quick rounds gain more than a
//! few long ones. Once they stop, the effort goes into proving that there is nothing left to find.

use super::cover::Effort;

const QUICK_SEARCH: u64 = 40;
const FIRST_PROOF: u64 = 200;

#[derive(Default)]
pub(super) struct Pace {
    stuck: bool,
    /// How many long rounds have been in vain.
    failures: u32,
    /// The reading of the meter from which a quick round brings the lower bound up to date.
    next_bound: u64,
}

impl Pace {
    pub(super) fn next_effort(&mut self, work: u64) -> Effort {
        if self.stuck {
            // A proof starts over each time, so steep growth wastes the least.
            let proof = FIRST_PROOF.saturating_mul(4_u64.saturating_pow(self.failures));
            let search = QUICK_SEARCH.max(proof / 8);
            return Effort { search, proof };
        }
        let mut proof = 0;
        if work >= self.next_bound {
            (proof, self.next_bound) = (FIRST_PROOF, work.saturating_mul(2));
        }
        Effort {
            search: QUICK_SEARCH,
            proof,
        }
    }

    /// Notes whether a round found a cover below the best answer, and learned from it.
    pub(super) fn record(&mut self, advanced: bool) {
        self.failures = self
            .failures
            .saturating_add(u32::from(self.stuck && !advanced));
        self.stuck = !advanced;
    }
}
