//! Tests of grids, masks and simplification.

use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::{Outline, ring_edges};
use crate::navigation::NavMesh;
use crate::predicates::orient;
use crate::testing::{check, clearance, scribble, simple_ring};

fn any_cells(rng: &mut Rng, side: u32) -> (Vec<bool>, Outline) {
    let share = rng.f32();
    let cells: Vec<bool> = (0..side * side).map(|_| rng.f32() < share).collect();
    let outline = Outline::from_grid(side, side, |x, y| cells[(y * side + x) as usize]);
    (cells, outline)
}

#[test]
fn a_grid_gives_its_cells_with_only_corners_and_no_seams() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let side = rng.u32(..12);
        let (cells, outline) = any_cells(&mut rng, side);
        let mesh = outline.triangulate().unwrap();
        check(&outline, &mesh);
        assert_eq!(mesh.repaired(), None);
        for (index, &is_filled) in (0..).zip(&cells) {
            let centre = vec2((index % side) as f32, (index / side) as f32) + 0.5;
            assert_eq!(outline.contains(centre), is_filled);
        }
        for ring in &outline.rings {
            let edges: Vec<_> = ring_edges(ring).collect();
            for ((a, b), (_, c)) in ring_edges(&edges) {
                assert_ne!(orient(a, b, c), 0.0);
                let (middle, left) = (a.midpoint(b), (b - a).normalize().perp() / 4.0);
                let middle = middle + left.perp();
                assert!(outline.contains(middle + left) && !outline.contains(middle - left));
            }
        }
    }
}

#[test]
fn no_path_leads_between_cells_that_meet_at_a_corner() {
    let walls = Outline::from_grid(5, 5, |x, y| x == y);
    assert_eq!(walls.rings.iter().map(Vec::len).collect::<Vec<_>>(), [4; 5]);
    let floor = Outline::from_grid(5, 5, |_, _| true).difference(&walls);
    let mesh = NavMesh::new(&floor.unwrap().triangulate().unwrap());
    assert!(mesh.path(vec2(0.5, 3.5), vec2(3.5, 4.5)).is_ok());
    assert!(mesh.path(vec2(0.5, 3.5), vec2(3.5, 0.5)).is_err());
}

#[test]
fn simplifying_keeps_the_tolerance_and_every_ring_and_crosses_nothing() {
    let mut rng = Rng::with_seed(2);
    let (mut before, mut after) = (0, 0);
    for round in 0..600 {
        let outline = match round % 3 {
            0 => any_cells(&mut rng, 14).1,
            1 => Outline::new(simple_ring(&mut rng, 40, 30)),
            _ => Outline::union_of([&Outline::new(scribble(&mut rng, 12, 20))]).unwrap(),
        };
        let tolerance = rng.choice([0.0, 0.8, 1.5, 4.0, 100.0]).unwrap();
        let simple = outline.simplified(tolerance).unwrap();
        assert_eq!(
            simple.triangulate().unwrap().repaired(),
            None,
            "{outline:?}"
        );
        assert_eq!(simple.rings.len(), outline.rings.len());
        assert!(simple.rings.iter().all(|ring| ring.len() >= 3));
        let is_near = |point: Vec2| clearance(&simple, point.into()) <= f64::from(tolerance) + 1e-6;
        assert!(outline.points().all(is_near), "{outline:?}");
        for _ in 0..20 {
            let point = vec2(rng.f32(), rng.f32()) * 14.0;
            assert!(is_near(point) || simple.contains(point) == outline.contains(point));
        }
        before += outline.point_count();
        after += simple.point_count();
    }
    assert!(after * 10 < before * 9, "{after} of {before}");
}

#[test]
fn simplifying_repairs_first_and_refuses_a_bad_tolerance() {
    let bow = Outline::new([[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]].map(Vec2::from));
    let mesh = bow.simplified(0.5).unwrap().triangulate().unwrap();
    assert_eq!((mesh.area(), mesh.repaired()), (8.0, None));
    assert!(bow.simplified(-1.0).is_err() && bow.simplified(f32::NAN).is_err());
}

#[cfg(feature = "image")]
#[test]
fn an_image_is_traced_where_its_sprite_is_drawn() {
    use bevy::image::Image;

    use super::mask::Mask;

    let mut image = Image::default();
    let mut size = image.texture_descriptor.size;
    (size.width, size.height) = (4, 2);
    image.resize(size);
    let (black, white, clear) = ([0, 0, 0, 255], [255; 4], [0; 4]);
    image.data = Some([black, white, white, clear, clear, clear, clear, clear].concat());
    for (mask, left, right) in [
        (Mask::Alpha, -2.0, 1.0),
        (Mask::Dark, -2.0, -1.0),
        (Mask::Light, -1.0, 1.0),
    ] {
        let bounds = Outline::from_image(&image, mask, 0.0).unwrap().bounds();
        assert_eq!(bounds, Some(bevy_math::Rect::new(left, 0.0, right, 1.0)));
    }
    image.data = None;
    assert!(Outline::from_image(&image, Mask::Alpha, 0.0).is_err());
}
