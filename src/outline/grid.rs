//! Outlines from a grid of cells.

use bevy_math::{IVec2, ivec2};

use super::Outline;
use super::boundary::Boundary;

impl Outline {
    /// The cells of a grid for which `is_filled(x, y)` holds, merged.
    ///
    /// Cell (x, y) is the unit square from (x, y) to (x + 1, y + 1); scale or flip the result with
    /// [`map_points`](Self::map_points). There are no seams and no points but corners. Cells that
    /// meet at a corner share that point, so no path leads between them.
    ///
    /// ```
    /// use bevy_triangulation::Outline;
    ///
    /// let map = [b"####", b"#..#", b"####"];
    /// let walls = Outline::from_grid(4, 3, |x, y| map[y as usize][x as usize] == b'#');
    /// assert_eq!(walls.point_count(), 8);
    /// assert_eq!(walls.map_points(|p| p * 16.0).triangulate()?.area(), 10.0 * 256.0);
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    #[doc(alias = "tilemap", alias = "marching_squares")]
    pub fn from_grid(columns: u32, rows: u32, mut is_filled: impl FnMut(u32, u32) -> bool) -> Self {
        let mut boundary = Boundary::default();
        let mut row_before = vec![false; columns as usize + 1];
        // One empty column and row past the end close the last cells.
        for y in 0..=rows {
            let mut left = false;
            for (x, below) in (0..=columns).zip(&mut row_before) {
                let here = x < columns && y < rows && is_filled(x, y);
                let corner = ivec2(x as i32, y as i32);
                let mut side = |from, to| match here {
                    true => boundary.add(from, to),
                    false => boundary.add(to, from),
                };
                if here != *below {
                    side(corner, corner + IVec2::X);
                }
                if here != left {
                    side(corner + IVec2::Y, corner);
                }
                (left, *below) = (here, here);
            }
        }
        boundary.into_outline(|corner| corner.as_vec2())
    }
}
