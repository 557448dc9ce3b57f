//! Sines and arctangents that give the same bits on every platform.
//!
//! The standard library asks the platform, and the web's answers differ from a desktop's. Games in
//! lockstep need the same geometry on both.

use bevy_math::DVec2;

/// The unit vector at an angle from the x axis.
pub(crate) fn direction(radians: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(radians);
    DVec2::new(cos, sin)
}
