//! A [`Viewer`] on each guard, drawn as a tinted light.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::color::palettes::tailwind;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, BlendComponent, BlendFactor, BlendOperation, BlendState, RenderPipelineDescriptor,
    SpecializedMeshPipelineError,
};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dKey, Material2dPlugin};
use bevy_triangulation::prelude::*;

use crate::plans::Plan;

const SHADER: Handle<Shader> = uuid_handle!("6f0c1f0e-52b4-4f0b-9d53-0c8e5a7d31a4");

const TINTS: [Srgba; 7] = [
    tailwind::AMBER_400,
    tailwind::SKY_400,
    tailwind::ROSE_500,
    tailwind::TEAL_400,
    tailwind::VIOLET_500,
    tailwind::ORANGE_500,
    tailwind::BLUE_500,
];

/// With more lights than this, each is dimmed, or the floor would be white.
const FULL_STRENGTH: f32 = 20.0;

pub fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "light.wgsl", Shader::from_wgsl);
    app.add_plugins(Material2dPlugin::<Light>::default());
}

#[derive(Asset, AsBindGroup, Clone, TypePath)]
pub struct Light {
    #[uniform(0)]
    tint: LinearRgba,
}

impl Material2d for Light {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }

    /// Lights add up, in any order, and approach white without clipping.
    fn specialize(
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        _: Material2dKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let color = BlendComponent {
            src_factor: BlendFactor::OneMinusDst,
            dst_factor: BlendFactor::One,
            operation: BlendOperation::Add,
        };
        let targets = descriptor
            .fragment
            .iter_mut()
            .flat_map(|stage| &mut stage.targets);
        for target in targets.flatten() {
            target.blend = Some(BlendState {
                color,
                alpha: BlendComponent::OVER,
            });
        }
        Ok(())
    }
}

pub fn follow_guards(
    mut commands: Commands,
    plan: Res<Plan>,
    floor: Single<(Entity, &Guards), Changed<Guards>>,
    mut materials: ResMut<Assets<Light>>,
    mut lights: Local<Vec<(Entity, Handle<Light>)>>,
) {
    let (level, guards) = *floor;
    let count = guards.positions().len();
    while lights.len() < count {
        let material = materials.add(Light {
            tint: LinearRgba::BLACK,
        });
        lights.push((
            commands.spawn(MeshMaterial2d(material.clone())).id(),
            material,
        ));
    }
    for (spare, _) in lights.drain(count..) {
        commands.entity(spare).despawn();
    }

    let viewer = Viewer::new(level).with_texture_radius(0.3 * plan.size());
    let strength = (FULL_STRENGTH / count as f32).min(1.0);
    for (index, (view, (light, material))) in guards.views().iter().zip(&*lights).enumerate() {
        let viewer = viewer
            .with_range(view.range)
            .with_cone(view.facing, view.angle);
        commands
            .entity(*light)
            .insert((viewer, Transform::from_translation(view.eye.extend(1.0))));
        if let Some(mut material) = materials.get_mut(material) {
            material.tint = LinearRgba::from(TINTS[index % TINTS.len()]) * strength;
        }
    }
}
