//! Prints a fingerprint of each kind of geometry. Machines that print the same can play in lockstep.
//!
//!     cargo run --example lockstep --features files

mod fingerprints;

fn main() -> bevy::prelude::Result {
    print!("{}", fingerprints::report()?);
    Ok(())
}
