//! Pseudo-random choices that are the same on every machine.

/// Knuth's linear congruential generator, of which only the high bits are used.
pub(super) struct Random(pub u64);

impl Random {
    /// A generator for one job of a round, so that jobs can run in any order.
    pub(super) fn for_job(round: u64, job: usize) -> Self {
        let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self(mix(mix(mix(round).wrapping_add(job as u64 + 1))))
    }

    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1);
        self.0 >> 32
    }

    /// An index below `count`.
    pub(super) fn below(&mut self, count: usize) -> usize {
        ((self.bits() * count as u64) >> 32) as usize
    }

    /// A number between 0 and 1, and neither.
    pub(super) fn unit(&mut self) -> f64 {
        (self.bits() as f64 + 0.5) / (1_u64 << 32) as f64
    }

    pub(super) fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
