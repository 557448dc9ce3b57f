//! Exact sums and products as Shewchuk's floating-point expansions.
//!
//! A product of up to four `f32` values neither overflows nor underflows in `f64`, so these are
//! exact for all finite input.

use bevy_math::Vec2;

use crate::outline::ring_edges;

/// A number as a sum of at most `N` parts whose bits do not overlap, smallest first. Adding one
/// `f64` adds one part at most.
#[derive(Clone, Copy)]
pub(super) struct Expansion<const N: usize> {
    parts: [f64; N],
    len: usize,
}

impl<const N: usize> Expansion<N> {
    pub(super) const ZERO: Self = Self {
        parts: [0.0; N],
        len: 0,
    };

    /// Twice the signed area of a ring.
    pub(super) fn area(ring: &[Vec2]) -> Self {
        let mut area = Self::ZERO;
        for (a, b) in ring_edges(ring) {
            area.add(f64::from(a.x) * f64::from(b.y));
            area.add(-f64::from(a.y) * f64::from(b.x));
        }
        area
    }

    pub(super) fn parts(&self) -> &[f64] {
        &self.parts[..self.len]
    }

    pub(super) fn add(&mut self, mut carry: f64) {
        if carry == 0.0 {
            return;
        }
        let mut kept = 0;
        for index in 0..self.len {
            let part = self.parts[index];
            let sum = carry + part;
            let taken = sum - carry;
            let lost = (carry - (sum - taken)) + (part - taken);
            self.parts[kept] = lost;
            kept += usize::from(lost != 0.0);
            carry = sum;
        }
        self.parts[kept] = carry;
        self.len = kept + usize::from(carry != 0.0);
    }

    /// Adds the product of two sums, which takes two parts for each pair of terms.
    pub(super) fn add_product(&mut self, first: &[f64], second: &[f64]) {
        for &a in first {
            for &b in second {
                let product = a * b;
                self.add(a.mul_add(b, -product));
                self.add(product);
            }
        }
    }

    /// The value to within a few `f64` steps, with the exact sign.
    pub(super) fn estimate(&self) -> f64 {
        self.parts().iter().fold(0.0, |sum, part| sum + part)
    }
}

/// Whether the ring's signed area is above zero.
pub(super) fn is_counter_clockwise(ring: &[Vec2]) -> bool {
    /// More than the bits between the smallest product of two `f32` and the largest sum of them.
    const MOST_PARTS: usize = 600;

    let (mut area, mut size) = (0.0, 0.0);
    let mut from = ring.last().copied().unwrap_or_default().as_dvec2();
    for to in ring.iter().map(|point| point.as_dvec2()) {
        // The products are exact, so each term is rounded only once.
        let term = from.perp_dot(to);
        (area, size, from) = (area + term, size + term.abs(), to);
    }
    if area.abs() <= size * f64::EPSILON * ring.len() as f64 {
        area = Expansion::<MOST_PARTS>::area(ring).estimate();
    }
    area > 0.0
}
