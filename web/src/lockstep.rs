//! The `lockstep` example, printing to the browser's console.

#[path = "../../examples/lockstep/fingerprints.rs"]
mod fingerprints;

fn main() {
    let report = fingerprints::report().unwrap_or_else(|error| format!("error: {error}"));
    web_sys::console::log_1(&report.into());
}
