use std::cell::Cell;

thread_local! {
    pub(super) static OPERATIONS: Cell<u64> = const { Cell::new(0) };
}
