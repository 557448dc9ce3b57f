//! Races cutting and refinement against `spade` loading and refining the same outline.
//!
//!     refinement DEGREES FILE...
//!
//! Each file is a JSON list of rings that needs no repair. The peer works in `f64`, and
//! leaves holes and the outside alone.

use std::collections::{BTreeMap, HashSet};
use std::error::Error;
use std::hint::black_box;
use std::path::Path;

use bevy_triangulation::{Outline, Refinement, Triangulation};
use harness::{mean, race, read_outline};
use spade::handles::{FixedFaceHandle, InnerTag};
use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation as _,
};

type Corners = [[f64; 2]; 3];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [degrees, files @ ..] = &arguments[..] else {
        return Err("usage: refinement DEGREES FILE...".into());
    };
    let degrees: f32 = degrees.parse()?;
    let refinement = Refinement::default().with_min_angle_degrees(degrees);

    println!(
        "| Outline | Points | Our ms | Faster by | Triangles | To spade's | Thin | spade's thin |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let (mut speeds, mut sizes) = (Vec::new(), Vec::new());
    for file in files.iter().map(Path::new) {
        let outline = read_outline(file)?;
        let peer = Peer::new(&outline, degrees);
        let ours = || -> Result<Triangulation, Box<dyn Error>> {
            let mut mesh = outline.triangulate()?;
            mesh.refine(&refinement)?;
            Ok(mesh)
        };
        let mesh = ours()?;
        let corners = |t| mesh.corners(t).map(|corner| corner.as_dvec2().to_array());
        let own: Vec<Corners> = (0..mesh.triangles().len()).map(corners).collect();
        let theirs = peer.triangles();
        let times = race(&mut [&mut || drop(black_box(ours())), &mut || {
            drop(black_box(peer.refine()))
        }]);

        let (speed, size) = (times[1] / times[0], own.len() as f64 / theirs.len() as f64);
        println!(
            "| {} | {} | {:.3} | {speed:.1} | {} | {size:.2} | {} | {} |",
            file.file_stem().unwrap_or_default().display(),
            outline.point_count(),
            times[0] * 1e3,
            own.len(),
            count_thin(&own, degrees),
            count_thin(&theirs, degrees),
        );
        speeds.push(speed);
        sizes.push(size);
    }
    let (speed, size) = (mean(&speeds), mean(&sizes));
    println!("| Geometric mean | | | {speed:.1} | | {size:.2} | | |");
    Ok(())
}

fn count_thin(triangles: &[Corners], degrees: f32) -> usize {
    let is_thin = |corners: &&Corners| {
        (0..3).any(|i| {
            let [u, v] =
                [1, 2].map(|k| [0, 1].map(|axis| corners[(i + k) % 3][axis] - corners[i][axis]));
            let angle = (u[0] * v[1] - u[1] * v[0]).atan2(u[0] * v[0] + u[1] * v[1]);
            angle.to_degrees() < f64::from(degrees) - 1e-6
        })
    };
    triangles.iter().filter(is_thin).count()
}

/// The peer's input, made before the clock starts.
struct Peer {
    points: Vec<Point2<f64>>,
    edges: Vec<[usize; 2]>,
    parameters: RefinementParameters<f64>,
}

type PeerMesh = ConstrainedDelaunayTriangulation<Point2<f64>>;

impl Peer {
    fn new(outline: &Outline, degrees: f32) -> Self {
        let (mut points, mut edges) = (Vec::new(), Vec::new());
        let mut index_at = BTreeMap::new();
        for ring in &outline.rings {
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let ends = [from, to].map(|end| {
                    let place = end.to_array().map(f32::to_bits);
                    *index_at.entry(place).or_insert_with(|| {
                        points.push(end.as_dvec2().to_array().into());
                        points.len() - 1
                    })
                });
                edges.extend((from != to).then_some(ends));
            }
        }
        let parameters = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(degrees.into()))
            .with_max_additional_vertices(Refinement::default().max_added_points)
            .exclude_outer_faces(true);
        Self {
            points,
            edges,
            parameters,
        }
    }

    /// The mesh, and its faces that are outside the region.
    fn refine(&self) -> (PeerMesh, Vec<FixedFaceHandle<InnerTag>>) {
        let loaded = PeerMesh::bulk_load_cdt(self.points.clone(), self.edges.clone());
        let mut mesh = loaded.expect("the points are finite");
        let outside = mesh.refine(self.parameters.clone()).excluded_faces;
        (mesh, outside)
    }

    fn triangles(&self) -> Vec<Corners> {
        let (mesh, outside) = self.refine();
        let outside: HashSet<_> = outside.into_iter().collect();
        let inside = (mesh.inner_faces()).filter(|face| !outside.contains(&face.fix()));
        inside
            .map(|face| face.positions().map(Into::into))
            .collect()
    }
}
