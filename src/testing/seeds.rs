//! Which seeds a property test tries.

use fastrand::Rng;

/// Runs `test` with a generator for each of the first `usual` seeds, or for those that the
/// environment variable `TRIANGULATION_SEEDS` gives as `FIRST..END`. A failure names its seed.
pub(crate) fn for_each_seed(usual: u64, mut test: impl FnMut(&mut Rng)) {
    let seeds = std::env::var("TRIANGULATION_SEEDS").map_or(0..usual, |text| {
        let ends = text.split_once("..");
        ends.and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?))
            .unwrap_or_else(|| panic!("TRIANGULATION_SEEDS should be like 0..1000, not {text}"))
    });
    for seed in seeds {
        let _reporter = Reporter(seed);
        test(&mut Rng::with_seed(seed));
    }
}

struct Reporter(u64);

impl Drop for Reporter {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("To repeat: TRIANGULATION_SEEDS={}..{}", self.0, self.0 + 1);
        }
    }
}
