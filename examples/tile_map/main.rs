//! A Tiled map gives walls and paths. Click to send the walker.
//!
//!     cargo run --example tile_map --features demo
//!
//! Edit `assets/levels/crypt.tmx` or its tileset in Tiled while this runs, and the path follows.

#[cfg(feature = "demo")]
mod game;

fn main() {
    #[cfg(feature = "demo")]
    game::run();
    #[cfg(not(feature = "demo"))]
    eprintln!("this example needs `--features demo`");
}
