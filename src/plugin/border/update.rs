//! The system that rebuilds borders, many at once.

use bevy::ecs::{entity::Entities, system::NonSendMarker};
use bevy::prelude::*;

use super::PolygonBorder;
use super::canvas::{self, Drawn, Stamp};
use super::mesh::BorderMesher;
use crate::error::TriangulationError;
use crate::plugin::paint::Paint;
use crate::plugin::slot::MeshStyle;
use crate::plugin::workers::share_out;
use crate::plugin::{PolygonColor, TriangulatedPolygon};
use crate::triangulation::Triangulation;

type Border = (
    Entity,
    Ref<'static, PolygonBorder>,
    Option<&'static PolygonColor>,
    Option<&'static ChildOf>,
    Has<TriangulatedPolygon>,
    Option<&'static mut Drawn>,
);

struct Job<'w> {
    entity: Entity,
    border: &'w PolygonBorder,
    region: &'w Triangulation,
    color: Option<Color>,
    stamp: Stamp,
    drawn: Option<Mut<'w, Drawn>>,
    outcome: Result<Option<Mesh>, TriangulationError>,
}

pub(super) fn update_borders(
    mut commands: Commands,
    mut borders: Query<Border>,
    polygons: Query<(&TriangulatedPolygon, Ref<Triangulation>)>,
    entities: &Entities,
    mut meshes: ResMut<Assets<Mesh>>,
    mut meshers: Local<Vec<BorderMesher>>,
    // Run on the main thread, which would otherwise only wait, and so is one more worker.
    _: NonSendMarker,
) {
    let mut jobs = Vec::new();
    for (entity, border, own_color, child_of, is_polygon, drawn) in &mut borders {
        let parent = child_of.map(ChildOf::parent).filter(|_| !is_polygon);
        let owner = parent.unwrap_or(entity);
        let Ok((polygon, region)) = polygons.get(owner) else {
            if drawn.is_some() {
                commands.entity(entity).try_remove::<Drawn>();
            }
            continue;
        };
        let color = border.color.or(own_color.map(|color| color.0));
        let color = color.or(is_polygon.then_some(Color::BLACK));
        let style = MeshStyle::of(polygon);
        let stamp = Stamp {
            polygon: owner,
            ticks: [region.last_changed(), border.last_changed()],
            style,
            paint: color.map(|color| Paint::new(color, border.fade, style)),
        };
        let drawn = drawn.filter(|drawn| entities.contains_spawned(drawn.canvas));
        if drawn.as_ref().is_none_or(|drawn| drawn.stamp != stamp) {
            jobs.push(Job {
                entity,
                border: border.into_inner(),
                region: region.into_inner(),
                color,
                stamp,
                drawn,
                outcome: Ok(None),
            });
        }
    }

    let points = jobs.iter().map(|job| job.region.vertices().len()).sum();
    share_out(&mut jobs, points, &mut meshers, |job, mesher| {
        job.outcome = mesher.build(job.region, job.border, job.color, job.stamp.style);
    });
    for job in jobs {
        publish(job, &mut commands, &mut meshes);
    }
}

fn publish(mut job: Job, commands: &mut Commands, meshes: &mut Assets<Mesh>) {
    let (entity, stamp, is_rejected) = (job.entity, job.stamp, job.outcome.is_err());
    let mesh = job.outcome.unwrap_or_else(|error| {
        if job.drawn.as_ref().is_none_or(|drawn| !drawn.is_rejected) {
            warn!("the border of {entity} is not drawn: {error}");
        }
        None
    });
    let handle = match (mesh, job.drawn.as_deref_mut()) {
        (
            Some(mesh),
            Some(Drawn {
                mesh: Some(handle),
                stamp: old,
                ..
            }),
        ) if meshes.contains(&*handle) => {
            if let Some(mut held) = meshes.get_mut(&*handle) {
                *held = mesh;
            }
            // The usual edit changes the asset and no component.
            if (Stamp {
                ticks: stamp.ticks,
                ..*old
            }) == stamp
            {
                *old = stamp;
                return;
            }
            Some(handle.clone())
        }
        (mesh, _) => mesh.map(|mesh| meshes.add(mesh)),
    };
    let draw = move |entity: EntityWorldMut| canvas::draw(entity, stamp, handle, is_rejected);
    commands.entity(entity).queue_silenced(draw);
}
