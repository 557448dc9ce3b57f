//! A level's triangles as glTF or OBJ, for modelling tools.

use std::path::Path;

use base64::Engine;
use bevy_math::Vec2;
use serde_json::{Value, json};

use super::{FileError, Level, LevelPolygon, disk};
use crate::cutter::Triangulator;
use crate::triangulation::Triangulation;

/// How far each polygon lies over the one before, as a share of the level's size.
const LAYER_SHARE: f32 = 1e-5;

/// One polygon that has an area.
struct Part<'a> {
    polygon: &'a LevelPolygon,
    mesh: Triangulation,
    height: f32,
}

impl Part<'_> {
    fn positions(&self) -> impl Iterator<Item = [f32; 3]> + Clone {
        let lay = |&Vec2 { x, y }| [x, self.height, 0.0 - y];
        self.mesh.vertices().iter().map(lay)
    }
}

impl Level {
    /// Writes each polygon as a named mesh, in the format that the extension names: `.gltf` or
    /// `.obj`. The level lies on the XZ plane and faces up, with its y along negative z.
    ///
    /// # Errors
    /// If the extension is another, a polygon cannot be cut, no polygon has an area, or the file
    /// cannot be written. An old file at `path` is then left whole.
    #[doc(alias = "gltf", alias = "obj")]
    pub fn export_mesh(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        disk::write(path.as_ref(), &self.mesh_text_for(path.as_ref())?)
    }

    /// What [`export_mesh`](Self::export_mesh) writes to a file of this name.
    pub(crate) fn mesh_text_for(&self, path: &Path) -> Result<String, FileError> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let text = match extension.to_str() {
            Some("gltf") => self.parts().map(|parts| gltf(&parts)),
            Some("obj") => self.parts().map(|parts| obj(&parts)),
            _ => Err(FileError::unsupported("end the name with .gltf or .obj")),
        };
        text.map_err(|error| error.in_file(path))
    }

    fn parts(&self) -> Result<Vec<Part<'_>>, FileError> {
        let bounds = self.bounds().unwrap_or_default();
        let gap = (bounds.max * LAYER_SHARE - bounds.min * LAYER_SHARE).max_element();
        let mut parts = Vec::new();
        for (index, polygon) in self.polygons.iter().enumerate() {
            let outline = polygon.placed_outline();
            let mesh = match polygon.algorithm {
                Some(algorithm) => algorithm.triangulate(&outline).map_err(|e| e.to_string()),
                None => {
                    let (mut cutter, mut mesh) =
                        (Triangulator::new(polygon.options), Triangulation::default());
                    let cut = cutter.triangulate_into(&outline, &mut mesh);
                    cut.map(|()| mesh).map_err(|e| e.to_string())
                }
            };
            let mesh = mesh.map_err(|cause| {
                FileError::invalid(format!("polygon {index} {:?}: {cause}", polygon.name))
            })?;
            if !mesh.triangles().is_empty() {
                let height = gap * parts.len() as f32;
                parts.push(Part {
                    polygon,
                    mesh,
                    height,
                });
            }
        }
        match parts.is_empty() {
            true => Err(FileError::invalid("the level has no polygon with an area")),
            false => Ok(parts),
        }
    }
}

fn obj(parts: &[Part]) -> String {
    let mut text = String::from("vn 0 1 0\n");
    let mut first = 1;
    for part in parts {
        // A space, a `#` or a `\` would end the name, or join the next line to it.
        let is_syntax = |c: char| !(c.is_alphanumeric() || "-.".contains(c));
        text += &match part.polygon.name.replace(is_syntax, "_") {
            name if name.is_empty() => "o polygon\n".to_owned(),
            name => format!("o {name}\n"),
        };
        text.extend(part.positions().map(|[x, y, z]| format!("v {x} {y} {z}\n")));
        for triangle in part.mesh.triangles() {
            let [a, b, c] = triangle.map(|vertex| first + vertex as usize);
            text += &format!("f {a}//1 {b}//1 {c}//1\n");
        }
        first += part.mesh.vertices().len();
    }
    text
}

fn gltf(parts: &[Part]) -> String {
    const FLOAT: u32 = 5126;
    const UNSIGNED_INT: u32 = 5125;
    const VERTEX_BUFFER: u32 = 34962;
    const INDEX_BUFFER: u32 = 34963;

    let mut bytes: Vec<u8> = Vec::new();
    let [
        mut views,
        mut accessors,
        mut materials,
        mut meshes,
        mut nodes,
    ]: [Vec<Value>; 5] = Default::default();
    let mut add = |data: Vec<u8>, target: u32, mut accessor: Value| {
        accessor["bufferView"] = views.len().into();
        views.push(json!({"buffer": 0, "byteOffset": bytes.len(), "byteLength": data.len(), "target": target}));
        bytes.extend(data);
        accessors.push(accessor);
        accessors.len() - 1
    };
    for (index, part) in parts.iter().enumerate() {
        let extreme = |pick: fn(f32, f32) -> f32| {
            (part.positions()).reduce(|a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])))
        };
        let count = part.mesh.vertices().len();
        let positions = add(
            part.positions()
                .flatten()
                .flat_map(f32::to_le_bytes)
                .collect(),
            VERTEX_BUFFER,
            json!({"componentType": FLOAT, "type": "VEC3", "count": count, "min": extreme(f32::min), "max": extreme(f32::max)}),
        );
        let corners = part.mesh.triangles().as_flattened();
        let indices = add(
            corners
                .iter()
                .flat_map(|corner| corner.to_le_bytes())
                .collect(),
            INDEX_BUFFER,
            json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": corners.len()}),
        );
        let LevelPolygon {
            name, role, class, ..
        } = part.polygon;
        let [red, green, blue, alpha] = part.polygon.shown_color().map(|c| f64::from(c) / 255.0);
        let color = [linear(red), linear(green), linear(blue), alpha];
        materials.push(json!({
            "pbrMetallicRoughness": {"baseColorFactor": color, "metallicFactor": 0},
            "alphaMode": if alpha < 1.0 { "BLEND" } else { "OPAQUE" },
        }));
        let primitive =
            json!({"attributes": {"POSITION": positions}, "indices": indices, "material": index});
        meshes.push(json!({"name": name, "primitives": [primitive]}));
        let extras = json!({"role": format!("{role:?}"), "class": class});
        nodes.push(json!({"name": name, "mesh": index, "extras": extras}));
    }
    let data = base64::engine::general_purpose::STANDARD.encode(&bytes);
    let uri = format!("data:application/octet-stream;base64,{data}");
    let file = json!({
        "asset": {"version": "2.0", "generator": "bevy_triangulation"},
        "scene": 0,
        "scenes": [{"nodes": Vec::from_iter(0..nodes.len())}],
        "nodes": nodes,
        "meshes": meshes,
        "materials": materials,
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": bytes.len(), "uri": uri}],
    });
    file.to_string()
}

/// From sRGB, since glTF's colour factors are linear.
fn linear(channel: f64) -> f64 {
    match channel <= 0.04045 {
        true => channel / 12.92,
        false => libm::pow((channel + 0.055) / 1.055, 2.4),
    }
}

#[cfg(test)]
mod tests {
    use bevy_math::Vec3;

    use super::*;
    use crate::compat::primitives::Rectangle;
    use crate::outline::Outline;

    /// Two polygons, of areas 8 and 6. The second is mirrored, and its name looks like OBJ.
    fn exported(name: &str) -> String {
        let mut level = Level::from(Outline::from(Rectangle::new(4.0, 2.0)));
        let mut second = LevelPolygon::new(Rectangle::new(1.0, 2.0).into());
        (second.name, second.transform.scale.x) = ("a\nv 1 2 3 \"".into(), -3.0);
        level.polygons.extend([LevelPolygon::default(), second]);
        let folder = tempfile::tempdir().unwrap();
        level.export_mesh(folder.path().join(name)).unwrap();
        std::fs::read_to_string(folder.path().join(name)).unwrap()
    }

    fn area_facing_up(points: &[Vec3], corners: &[usize]) -> f32 {
        let area = |t: &[usize]| {
            (points[t[1]] - points[t[0]])
                .cross(points[t[2]] - points[t[0]])
                .y
        };
        corners.chunks(3).map(area).sum::<f32>() / 2.0
    }

    #[test]
    fn obj_has_the_levels_area_facing_up() {
        let text = exported("level.OBJ");
        let after = |start: &'static str| text.lines().filter_map(move |l| l.strip_prefix(start));
        let numbers = after("v ").flat_map(|line| line.split(' ').map(|n| n.parse().unwrap()));
        let points = Vec::from_iter(Vec::from_iter(numbers).chunks(3).map(Vec3::from_slice));
        let corners = after("f ").flat_map(|line| line.split(' '));
        let corners = corners.map(|c| c.trim_end_matches("//1").parse::<usize>().unwrap() - 1);
        assert_eq!(area_facing_up(&points, &Vec::from_iter(corners)), 14.0);
        assert_eq!(Vec::from_iter(after("o ")), ["polygon", "a_v_1_2_3__"]);
    }

    #[test]
    fn gltf_has_each_polygons_area_facing_up() {
        let file: Value = serde_json::from_str(&exported("level.gltf")).unwrap();
        let (_, data) = file["buffers"][0]["uri"]
            .as_str()
            .unwrap()
            .split_once(',')
            .unwrap();
        let bytes = base64::engine::general_purpose::STANDARD
            .decode(data)
            .unwrap();
        let number = |value: &Value| value.as_u64().unwrap() as usize;
        let words = |accessor: &Value| {
            let view =
                &file["bufferViews"][number(&file["accessors"][number(accessor)]["bufferView"])];
            let data = &bytes[number(&view["byteOffset"])..][..number(&view["byteLength"])];
            data.as_chunks::<4>().0.iter().copied()
        };
        let areas = [0, 1].map(|mesh| {
            let primitive = &file["meshes"][mesh]["primitives"][0];
            let numbers = words(&primitive["attributes"]["POSITION"]).map(f32::from_le_bytes);
            let points = Vec::from_iter(Vec::from_iter(numbers).chunks(3).map(Vec3::from_slice));
            let corners = words(&primitive["indices"]).map(|w| u32::from_le_bytes(w) as usize);
            area_facing_up(&points, &Vec::from_iter(corners))
        });
        assert_eq!(areas, [8.0, 6.0]);
        assert_eq!(file["nodes"][1]["name"], "a\nv 1 2 3 \"");
    }

    #[test]
    fn another_extension_and_an_empty_level_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let why = |name| {
            Level::default()
                .export_mesh(folder.path().join(name))
                .unwrap_err()
        };
        assert!(why("a.fbx").to_string().ends_with(".gltf or .obj"));
        assert!(
            why("a.obj")
                .to_string()
                .ends_with("no polygon with an area")
        );
    }
}
