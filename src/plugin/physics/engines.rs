//! What differs between the physics engines.

use bevy::prelude::*;

use super::shapes;
use crate::outline::Outline;

pub(super) trait Engine: 'static {
    type Collider: Component;
    /// A resource that the engine's plugin adds.
    type Marker: Resource;

    /// `None` if there is nothing to collide with.
    fn solid(convex_pieces: Vec<Vec<Vec2>>) -> Option<Self::Collider>;
    fn walls(loops: Vec<Vec<Vec2>>) -> Option<Self::Collider>;
    /// The shape before the entity's scale, unless it is of a kind that has none.
    fn outline(collider: &Self::Collider) -> Option<Outline>;
    /// Wakes the bodies that rest on a collider which is about to change, if the engine would not.
    fn wake_around(_: Entity, _: &mut Commands) {}
}

/// Both engines keep their shapes in parry, but each in a version of its own.
macro_rules! parry_shapes {
    ($name:ident, $engine:ident) => {
        mod $name {
            use $engine::parry::math::{Pose, Vector};
            use $engine::parry::shape::{
                Polyline, Segment, Shape, SharedShape, Triangle, TypedShape,
            };

            use super::{Outline, Vec2, shapes};

            fn theirs(point: Vec2) -> Vector {
                Vector::new(point.x, point.y)
            }

            fn ours(point: Vector) -> Vec2 {
                Vec2::new(point.x, point.y)
            }

            pub fn compound(pieces: Vec<Vec<Vec2>>) -> Option<SharedShape> {
                // The usual constructor drops shallow corners, which would open gaps in a curve.
                let convex = |piece: Vec<Vec2>| {
                    let points = piece.into_iter().map(theirs).collect();
                    Some((
                        Pose::IDENTITY,
                        SharedShape::convex_polyline_unmodified(points)?,
                    ))
                };
                let pieces = Vec::from_iter(pieces.into_iter().filter_map(convex));
                (!pieces.is_empty()).then(|| SharedShape::compound(pieces))
            }

            pub fn polyline(loops: Vec<Vec<Vec2>>) -> Option<Polyline> {
                let mut segments = Vec::new();
                for ring in &loops {
                    let (first, count) = (segments.len() as u32, ring.len() as u32);
                    segments.extend((0..count).map(|i| [first + i, first + (i + 1) % count]));
                }
                let points = loops.into_iter().flatten().map(theirs).collect();
                (!segments.is_empty()).then(|| Polyline::new(points, Some(segments)))
            }

            pub fn outline(shape: &dyn Shape) -> Option<Outline> {
                let along = |segments: &mut dyn Iterator<Item = Segment>| {
                    let ends = segments.map(|segment| [segment.a, segment.b].map(ours));
                    Some(shapes::along_segments(&Vec::from_iter(ends)))
                };
                let corners = |triangle: Triangle| Vec::from(triangle.vertices().map(ours));
                let rings = match shape.as_typed_shape() {
                    TypedShape::Segment(&segment) => return along(&mut [segment].into_iter()),
                    TypedShape::Polyline(line) => return along(&mut line.segments()),
                    TypedShape::HeightField(field) => return along(&mut field.segments()),
                    TypedShape::Triangle(&triangle) => vec![corners(triangle)],
                    TypedShape::TriMesh(mesh) => mesh.triangles().map(corners).collect(),
                    TypedShape::ConvexPolygon(polygon) => {
                        vec![polygon.points().iter().copied().map(ours).collect()]
                    }
                    TypedShape::Compound(compound) => {
                        let mut rings = Vec::new();
                        for (pose, part) in compound.shapes() {
                            let place = |point| ours(pose.transform_point(theirs(point)));
                            rings.extend(outline(&*part.0)?.map_points(place).rings);
                        }
                        rings
                    }
                    _ => {
                        let convex = shape.as_support_map()?;
                        let furthest = |towards| ours(convex.local_support_point(theirs(towards)));
                        vec![shapes::convex_ring(&furthest)]
                    }
                };
                Some(shapes::union_of_convex(rings))
            }
        }
    };
}

#[cfg(feature = "avian2d")]
parry_shapes!(avian_shapes, avian2d);

#[cfg(feature = "avian2d")]
pub(super) struct Avian;

#[cfg(feature = "avian2d")]
impl Engine for Avian {
    type Collider = avian2d::prelude::Collider;
    type Marker = avian2d::prelude::PhysicsLengthUnit;

    fn solid(convex_pieces: Vec<Vec<Vec2>>) -> Option<Self::Collider> {
        avian_shapes::compound(convex_pieces).map(Into::into)
    }

    fn walls(loops: Vec<Vec<Vec2>>) -> Option<Self::Collider> {
        Some(avian2d::parry::shape::SharedShape::new(avian_shapes::polyline(loops)?).into())
    }

    fn outline(collider: &Self::Collider) -> Option<Outline> {
        avian_shapes::outline(&*collider.shape().0)
    }

    fn wake_around(collider: Entity, commands: &mut Commands) {
        use avian2d::prelude::{ContactGraph, Sleeping, WakeBody};

        commands.queue(move |world: &mut World| {
            if let Some(mut graph) = world.get_resource_mut::<ContactGraph>() {
                crate::compat::forget_contacts(&mut graph, collider);
            }
            let graph = world.get_resource::<ContactGraph>();
            let contacts = graph
                .into_iter()
                .flat_map(|graph| graph.contact_edges_with(collider));
            let bodies = contacts.flat_map(|contact| [contact.body1, contact.body2]);
            for body in Vec::from_iter(bodies.flatten().chain([collider])) {
                if world.get::<Sleeping>(body).is_some() {
                    world.commands().queue_silenced(WakeBody(body));
                }
            }
        });
    }
}

#[cfg(feature = "rapier2d")]
parry_shapes!(rapier_shapes, bevy_rapier2d);

#[cfg(feature = "rapier2d")]
pub(super) struct Rapier;

#[cfg(feature = "rapier2d")]
impl Engine for Rapier {
    type Collider = bevy_rapier2d::geometry::Collider;
    type Marker = bevy_rapier2d::plugin::TimestepMode;

    fn solid(convex_pieces: Vec<Vec<Vec2>>) -> Option<Self::Collider> {
        rapier_shapes::compound(convex_pieces).map(Into::into)
    }

    // Not parry's one-sided polyline: a mirrored entity would turn it inside out.
    fn walls(loops: Vec<Vec<Vec2>>) -> Option<Self::Collider> {
        Some(bevy_rapier2d::parry::shape::SharedShape::new(rapier_shapes::polyline(loops)?).into())
    }

    fn outline(collider: &Self::Collider) -> Option<Outline> {
        let mut unscaled = collider.clone();
        unscaled.set_scale(Vec2::ONE, 0);
        rapier_shapes::outline(&*unscaled.raw.0)
    }
}
