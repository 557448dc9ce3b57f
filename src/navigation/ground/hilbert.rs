//! An order of points in which neighbours in the list are near each other.

use bevy_math::Vec2;

use super::r_tree::around;

/// So few are left in any order.
const FEW: usize = 8;

/// Sorts indices, held in the low halves of the keys, along a Hilbert curve through their places.
pub(super) fn sort_by_place(keys: &mut [u64], place: &impl Fn(usize) -> Vec2) {
    if keys.len() <= FEW {
        return;
    }
    let spread = around(keys.iter().map(|&key| place(key as u32 as usize)));
    let origin = spread.min.as_dvec2();
    let scale = f64::from(u16::MAX) / (spread.max.as_dvec2() - origin).max_element();
    if !scale.is_finite() {
        return;
    }
    for key in keys.iter_mut() {
        let index = *key as u32;
        let cell = (place(index as usize).as_dvec2() - origin) * scale;
        *key = u64::from(hilbert_index(cell.x as u32, cell.y as u32)) << 32 | u64::from(index);
    }
    keys.sort_unstable();
    // One distant place crowds all the others into a few cells.
    for crowd in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        sort_by_place(crowd, place);
    }
}

/// For each of the curve's four orientations and each cell of a 16 × 16 block: the cell's place
/// in the block, times four, plus the curve's orientation inside the cell.
const HILBERT_STEPS: [u16; 1024] = {
    let mut steps = [0; 1024];
    let mut entry = 0;
    while entry < 1024 {
        let (mut swapped, mut mirrored) = (entry >> 8 & 1, entry >> 9);
        let (mut place, mut bit) = (0, 4);
        while bit > 0 {
            bit -= 1;
            let (x, y) = (
                entry >> (4 + bit) & 1 ^ mirrored,
                entry >> bit & 1 ^ mirrored,
            );
            let (x, y) = if swapped == 1 { (y, x) } else { (x, y) };
            place = place << 2 | (3 * x) ^ y;
            if y == 0 {
                (swapped, mirrored) = (swapped ^ 1, mirrored ^ x);
            }
        }
        steps[entry] = (place << 2 | mirrored << 1 | swapped) as u16;
        entry += 1;
    }
    steps
};

fn hilbert_index(x: u32, y: u32) -> u32 {
    let (mut index, mut orientation) = (0, 0);
    for shift in [12, 8, 4, 0] {
        let entry = orientation << 8 | (x >> shift & 15) << 4 | y >> shift & 15;
        let step = u32::from(HILBERT_STEPS[entry as usize]);
        (index, orientation) = (index << 8 | step >> 2, step & 3);
    }
    index
}
