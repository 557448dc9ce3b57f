//! An entity whose mesh is what it sees.

use std::f32::consts::TAU;

use bevy::ecs::change_detection::Tick;
use bevy::ecs::{lifecycle::HookContext, query::QueryData, world::DeferredWorld};
use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;

use super::levels::{SightLevels, world_from};
use super::view_mesh::view_mesh;
use crate::dual::DualTree;
use crate::plugin::live::Layout;
use crate::plugin::slot::{self, MeshSlot, MeshStyle};
use crate::plugin::{MeshPlane, TriangulatedPolygon};
use crate::visibility::{SightError, View, VisibilityPolygon};

/// Gives its entity a mesh of all that it sees of a level: a light, a vision cone or a hole in the
/// fog. Add a material to draw it. For a character with a mesh of its own, put this on a child.
///
/// The mesh follows the entity's [`Transform`] and the level's edits in the same frame. It lies
/// parallel to the level, through the entity, so lift that a little to draw above the floor. It is
/// a [`Mesh2d`] or a [`Mesh3d`] as the level's is.
///
/// The entity also gets a [`VisibilityPolygon`], in the level's own coordinates. Off the floor that
/// is empty, and there is no mesh.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn give_torch(commands: &mut Commands, guard: Entity, level: Entity, material: impl Bundle) {
///     commands.entity(guard).with_child((
///         Viewer::new(level).with_range(200.0).with_cone(Vec2::X, 70_f32.to_radians()),
///         material,
///         Transform::from_xyz(0.0, 0.0, 0.1),
///     ));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[component(on_remove = remove_derived)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
#[doc(alias("vision cone", "fov", "light", "torch"))]
pub struct Viewer {
    /// The entity that has a [`DualTree`] or joins floors. Its walls stop sight, and so does each
    /// [`NavObstacle`](crate::plugin::NavObstacle) that is set to.
    #[entities]
    pub level: Entity,
    /// How far it sees, in the level's units.
    pub range: Option<f32>,
    /// The middle of the cone, in the entity's own [`MeshPlane`]. The default, +Y, is up in 2D and
    /// [`Transform::forward`] in 3D.
    pub facing: Vec2,
    /// The full width of the cone, in radians. The default is all around.
    pub angle: f32,
    /// A texture is centred on the eye, and reaches this far to each side in the level's units. By
    /// default it reaches as far as the range, or else the farthest point seen.
    pub texture_radius: Option<f32>,
}

impl Viewer {
    /// Looks all around in `level`, as far as the walls.
    pub const fn new(level: Entity) -> Self {
        Self {
            level,
            range: None,
            facing: Vec2::Y,
            angle: TAU,
            texture_radius: None,
        }
    }

    /// Sets [`range`](Self::range).
    #[must_use]
    pub fn with_range(self, range: impl Into<Option<f32>>) -> Self {
        let range = range.into();
        Self { range, ..self }
    }

    /// Sets [`facing`](Self::facing) and [`angle`](Self::angle).
    #[must_use]
    pub fn with_cone(self, facing: Vec2, angle: f32) -> Self {
        Self {
            facing,
            angle,
            ..self
        }
    }

    /// Sets [`texture_radius`](Self::texture_radius).
    #[must_use]
    pub fn with_texture_radius(self, radius: impl Into<Option<f32>>) -> Self {
        let texture_radius = radius.into();
        Self {
            texture_radius,
            ..self
        }
    }
}

/// All that a view depends on.
#[derive(Clone, Copy, PartialEq)]
struct Stance {
    viewer: Viewer,
    level_from_viewer: Affine3A,
    plane: MeshPlane,
    /// Compared, since a disabled viewer would miss `is_changed`.
    last_edit: Option<Tick>,
    sight_revision: Option<u64>,
}

impl Stance {
    fn view(&self) -> View {
        let Self {
            viewer,
            level_from_viewer,
            plane,
            ..
        } = *self;
        let facing = plane.to_2d(level_from_viewer.transform_vector3(plane.to_3d(viewer.facing)));
        let view = View::new(plane.to_2d(level_from_viewer.translation.into()));
        view.with_range(viewer.range)
            .with_cone(facing, viewer.angle)
    }
}

/// What the present view was made from: nothing, if there was no level.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
pub(super) struct LastLook {
    stance: Option<Stance>,
    refused: bool,
}

#[derive(QueryData)]
pub(super) struct Subject {
    entity: Entity,
    viewer: &'static Viewer,
    last: Option<&'static LastLook>,
    slot: Option<&'static MeshSlot>,
    has_mesh: (Has<Mesh2d>, Has<Mesh3d>),
}

pub(super) fn update_viewers(
    mut commands: Commands,
    viewers: Query<Subject, Without<TriangulatedPolygon>>,
    duals: Query<Ref<DualTree>>,
    (layout, sight_levels): (Res<Layout>, Res<SightLevels>),
    transforms: TransformHelper,
    mut meshes: Option<ResMut<Assets<Mesh>>>,
) {
    let world_from = |entity| world_from(entity, &transforms).affine();
    for subject in &viewers {
        let SubjectItem {
            entity,
            viewer,
            last,
            ..
        } = subject;
        let (dual, sight_level) = (duals.get(viewer.level).ok(), sight_levels.get(viewer.level));
        let stance = (dual.is_some() || sight_level.is_some()).then(|| Stance {
            last_edit: dual.as_ref().map(Ref::last_changed),
            sight_revision: sight_level.map(|level| level.revision),
            viewer: *viewer,
            level_from_viewer: world_from(viewer.level).inverse() * world_from(entity),
            plane: (layout.plane(viewer.level, layout.revision)).unwrap_or_default(),
        });
        if last.is_some_and(|last| last.stance == stance) {
            continue;
        }

        let look = stance.and_then(|stance| match sight_level {
            Some(level) => Some(level.sight.as_ref()?.view(stance.view())),
            None => Some(VisibilityPolygon::new(&*dual?, stance.view())),
        });
        let (polygon, refused) = match look {
            Some(Ok(polygon)) => (polygon, false),
            None | Some(Err(SightError::Outside { .. })) => (default(), false),
            Some(Err(error)) => {
                if last.is_none_or(|last| !last.refused) {
                    warn!("the viewer {entity} sees nothing: {error}");
                }
                (default(), true)
            }
        };
        if let Some(meshes) = &mut meshes {
            let mesh = stance.and_then(
                |Stance {
                     level_from_viewer,
                     plane,
                     ..
                 }| {
                    let radius = viewer.texture_radius.or(viewer.range);
                    Some((
                        view_mesh(&polygon, plane, level_from_viewer.matrix3, radius)?,
                        plane,
                    ))
                },
            );
            show(&subject, mesh, meshes, &mut commands);
        }
        commands
            .entity(entity)
            .try_insert((polygon, LastLook { stance, refused }));
    }
}

fn show(
    subject: &SubjectItem,
    mesh: Option<(Mesh, MeshPlane)>,
    meshes: &mut Assets<Mesh>,
    commands: &mut Commands,
) {
    let slot = match (mesh, subject.slot) {
        (None, _) if subject.has_mesh == (false, false) => return,
        (None, _) => None,
        (Some((mesh, plane)), Some(slot))
            if slot.style.plane == plane && meshes.contains(&slot.handle) =>
        {
            if let Some(mut held) = meshes.get_mut(&slot.handle) {
                *held = mesh;
            }
            return;
        }
        (Some((mesh, plane)), _) => Some(MeshSlot {
            handle: meshes.add(mesh),
            style: MeshStyle { plane, ..default() },
        }),
    };
    let show = |mut entity: EntityWorldMut| slot::show(&mut entity, slot);
    commands.entity(subject.entity).queue_silenced(show);
}

fn remove_derived(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let remove = |mut entity: EntityWorldMut| {
        // It may have a new viewer by now.
        if entity.contains::<LastLook>() && !entity.contains::<Viewer>() {
            entity.remove::<(LastLook, VisibilityPolygon)>();
            if !entity.is_despawned() && entity.contains::<MeshSlot>() {
                slot::show(&mut entity, None);
            }
        }
    };
    world.commands().entity(entity).queue_silenced(remove);
}
