//! A count of the steps that overlays take, so that tests can bound work without a clock.

#[cfg(any(test, debug_assertions))]
thread_local! {
    static STEPS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

pub(super) fn count(_steps: usize) {
    #[cfg(any(test, debug_assertions))]
    STEPS.set(STEPS.get().wrapping_add(_steps));
}

#[cfg(any(test, debug_assertions))]
impl crate::outline::Outline {
    /// The steps that this thread's overlays have taken since the last call. Only for the fuzzer
    /// and the tests: no part of the API.
    #[doc(hidden)]
    pub fn take_overlay_steps() -> usize {
        STEPS.take()
    }
}
