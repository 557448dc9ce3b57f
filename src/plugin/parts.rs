//! What is derived from an outline: how it is built, and how it reaches the entity.

use std::mem;
use std::time::Duration;

use bevy::ecs::{query::QueryData, system::SystemParam};
use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::mesh::{bare_mesh, build_mesh, rebuild_mesh};
use super::slot::{self, MeshSlot, MeshStyle};
use super::{
    PolygonError, PolygonRejected, PolygonTriangulated, RefinedTriangulation, TriangulatedPolygon,
    solid, tangents,
};
use crate::cutter::Triangulator;
use crate::dual::DualTree;
use crate::triangulation::Triangulation;

/// How long a build took, or why it failed.
pub(super) type Outcome = Result<Duration, PolygonError>;

/// The results, held apart from the world so that any thread can build them.
#[derive(Default)]
pub(super) struct Parts {
    triangulation: Triangulation,
    dual: DualTree,
    refined: Option<RefinedTriangulation>,
    mesh: Option<Mesh>,
    style: MeshStyle,
}

impl Parts {
    /// On an error, the parts are left as they were.
    pub fn build(
        &mut self,
        polygon: &TriangulatedPolygon,
        triangulator: &mut Triangulator,
        with_mesh: bool,
    ) -> Outcome {
        let start = Instant::now();
        polygon.check()?;
        if let Some(algorithm) = polygon.algorithm {
            self.triangulation = algorithm.triangulate(&polygon.outline)?;
            if polygon.options.delaunay {
                self.triangulation.make_delaunay();
            }
        } else {
            triangulator.options = polygon.options;
            triangulator.triangulate_into(&polygon.outline, &mut self.triangulation)?;
        }
        self.dual.rebuild(&self.triangulation);
        let refine = |refinement| RefinedTriangulation::new(&self.triangulation, refinement);
        self.refined = polygon.refinement.as_ref().map(refine).transpose()?;
        if with_mesh {
            let shown = self.refined.as_deref().unwrap_or(&self.triangulation);
            self.style = MeshStyle::of(polygon);
            self.mesh = rebuild_mesh(self.mesh.take(), shown, polygon.plane, polygon.uv);
            if let Some(mesh) = &mut self.mesh {
                polygon.vertex_data.write(mesh, &polygon.outline, shown)?;
                finish(mesh, shown, self.style);
            }
        }
        Ok(start.elapsed())
    }
}

/// Gives the flat mesh of `triangulation` the rest of its style.
fn finish(mesh: &mut Mesh, triangulation: &Triangulation, style: MeshStyle) {
    if let Some(height) = style.extrusion {
        solid::extrude(mesh, triangulation, height, style);
    }
    if style.tangents {
        tangents::add(mesh);
    }
}

/// A polygon's entity, with the places where its parts go.
#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Target {
    pub entity: Entity,
    pub polygon: &'static TriangulatedPolygon,
    name: Option<&'static Name>,
    triangulation: Option<&'static mut Triangulation>,
    dual: Option<&'static mut DualTree>,
    refined: Option<&'static mut RefinedTriangulation>,
    slot: Option<&'static mut MeshSlot>,
    mesh_2d: Option<&'static Mesh2d>,
    mesh_3d: Option<&'static Mesh3d>,
    error: Option<&'static PolygonError>,
}

impl TargetItem<'_, '_> {
    /// Whether the entity has the mesh component for `style` alone, and it shows this mesh.
    fn shows(&self, mesh: &Handle<Mesh>, style: MeshStyle) -> bool {
        match (style.is_3d(), self.mesh_2d, self.mesh_3d) {
            (false, Some(Mesh2d(shown)), None) | (true, None, Some(Mesh3d(shown))) => shown == mesh,
            _ => false,
        }
    }
}

/// Moves parts between entities and builders.
#[derive(SystemParam)]
pub(super) struct Publisher<'w, 's> {
    pub commands: Commands<'w, 's>,
    /// Applied after `commands`, so that an observer finds the other polygons up to date too.
    events: Commands<'w, 's>,
    meshes: Option<ResMut<'w, Assets<Mesh>>>,
}

impl Publisher<'_, '_> {
    pub fn makes_meshes(&self) -> bool {
        self.meshes.is_some()
    }

    /// Takes an entity's parts so that their buffers can be used again, and marks nothing as
    /// changed. [`publish`](Self::publish) or [`give_back`](Self::give_back) must follow.
    pub fn borrow(&mut self, target: &mut TargetItem) -> Parts {
        let mut parts = Parts::default();
        self.swap(target, &mut parts);
        parts
    }

    pub fn give_back(&mut self, target: &mut TargetItem, mut parts: Parts) {
        self.swap(target, &mut parts);
    }

    fn swap(&mut self, target: &mut TargetItem, parts: &mut Parts) {
        if let Some(held) = &mut target.triangulation {
            mem::swap(held.bypass_change_detection(), &mut parts.triangulation);
        }
        if let Some(held) = &mut target.dual {
            mem::swap(held.bypass_change_detection(), &mut parts.dual);
        }
        if let (Some(meshes), Some(slot)) = (&mut self.meshes, &target.slot)
            && let Some(held) = meshes.get_mut_untracked(&slot.handle)
        {
            mem::swap(held, parts.mesh.get_or_insert_with(bare_mesh));
        }
    }

    pub fn publish(&mut self, target: &mut TargetItem, parts: Parts, time: Duration) {
        let entity = target.entity;
        if let (Some(triangulation), Some(dual)) = (&mut target.triangulation, &mut target.dual) {
            (**triangulation, **dual) = (parts.triangulation, parts.dual);
        } else {
            self.insert(entity, (parts.triangulation, parts.dual));
        }
        match (parts.refined, &mut target.refined) {
            (Some(refined), Some(held)) => **held = refined,
            (Some(refined), None) => self.insert(entity, refined),
            (None, Some(_)) => {
                self.commands
                    .entity(entity)
                    .try_remove::<RefinedTriangulation>();
            }
            (None, None) => {}
        }
        self.show(target, parts.mesh, parts.style);
        if target.error.is_some() {
            self.commands.entity(entity).try_remove::<PolygonError>();
        }
        self.events.trigger(PolygonTriangulated { entity, time });
    }

    pub fn reject(&mut self, target: &mut TargetItem, error: PolygonError) {
        let entity = target.entity;
        // A drag can be rejected in every frame; only the first is logged.
        if target.error.is_none() {
            match target.name {
                Some(name) => warn!("the outline of {name} ({entity}) was rejected: {error}"),
                None => warn!("the outline of {entity} was rejected: {error}"),
            }
        }
        self.keep_last_good(target);
        self.insert(entity, error.clone());
        self.events.trigger(PolygonRejected { entity, error });
    }

    /// Sees that the triangles an entity has now are shown in its own mesh and its present style.
    /// Without this, a clone that is rejected or waiting would follow its source's edits.
    pub fn keep_last_good(&mut self, target: &mut TargetItem) {
        let style = MeshStyle::of(target.polygon);
        let is_current = |slot: &MeshSlot| slot.style == style && target.shows(&slot.handle, style);
        if self.makes_meshes()
            && !target.slot.as_deref().is_some_and(is_current)
            && let Some(triangulation) = &target.triangulation
        {
            let shown: &Triangulation = match &target.refined {
                Some(refined) => refined,
                None => triangulation,
            };
            let mut mesh = build_mesh(shown, style.plane, style.uv);
            if let Some(mesh) = &mut mesh {
                let handle = target
                    .mesh_2d
                    .map(|mesh| &mesh.0)
                    .or(target.mesh_3d.map(|mesh| &mesh.0));
                if let Some(old) = handle.and_then(|handle| self.meshes.as_ref()?.get(handle)) {
                    target.polygon.vertex_data.carry_over(old, mesh);
                }
                finish(mesh, shown, style);
            }
            self.show(target, mesh, style);
        }
    }

    fn show(&mut self, target: &mut TargetItem, mesh: Option<Mesh>, style: MeshStyle) {
        let Some(meshes) = &mut self.meshes else {
            return;
        };
        let slot = match (mesh, &mut target.slot) {
            (None, None) if target.mesh_2d.is_none() && target.mesh_3d.is_none() => return,
            (None, None) => None,
            (None, Some(slot)) => {
                // It may be the empty stand-in that `borrow` left.
                meshes.remove(&slot.handle);
                None
            }
            (Some(mesh), Some(slot)) if meshes.contains(&slot.handle) => {
                if let Some(mut held) = meshes.get_mut(&slot.handle) {
                    *held = mesh;
                }
                slot.style = style;
                let handle = slot.handle.clone();
                if target.shows(&handle, style) {
                    return;
                }
                Some(handle)
            }
            (Some(mesh), _) => Some(meshes.add(mesh)),
        };
        let slot = slot.map(|handle| MeshSlot { handle, style });
        self.change(target.entity, |entity| slot::show(entity, slot));
    }

    pub fn insert(&mut self, entity: Entity, bundle: impl Bundle) {
        self.change(entity, |entity| {
            entity.insert(bundle);
        });
    }

    /// An observer may despawn the entity, or remove its polygon, before this is applied.
    fn change(
        &mut self,
        entity: Entity,
        change: impl FnOnce(&mut EntityWorldMut) + Send + 'static,
    ) {
        let if_still_polygon = |mut entity: EntityWorldMut| {
            if entity.contains::<TriangulatedPolygon>() {
                change(&mut entity);
            }
        };
        self.commands
            .entity(entity)
            .queue_silenced(if_still_polygon);
    }
}
