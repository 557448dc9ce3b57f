mod cases;
mod lone_rings;
mod properties;
mod stars;
mod twists;

use super::*;
use crate::testing::*;

fn cut(outline: &Outline) -> Triangulation {
    let mesh = outline.triangulate().unwrap();
    check(outline, &mesh);
    mesh
}

fn cut_strictly(outline: &Outline) -> Result<Triangulation, TriangulationError> {
    let mut mesh = Triangulation::default();
    Triangulator::new(TriangulationOptions::default().with_strict(true))
        .triangulate_into(outline, &mut mesh)?;
    check(outline, &mesh);
    Ok(mesh)
}
