//! What `bsn!` needs for the components that name an entity, and so have no `Default`.
//!
//! Bevy's derive would start each number at zero, which makes a viewer blind and an agent stand
//! still. These templates start from the component's `new`.

use bevy::ecs::template::{EntityTemplate, FromTemplate, Template, TemplateContext};
use bevy::prelude::*;

use super::{NavAgent, Viewer};
use crate::navigation::TravelCosts;

/// Declares `$template`, with the fields of `$component`. Those in the first list go through a
/// template of their own, and those in the second start as in `$start`.
macro_rules! template {
    (
        $template:ident for $component:ident = $start:expr;
        { $($resolved:ident: $resolver:ty),* } { $($plain:ident: $kind:ty),* }
    ) => {
        pub struct $template {
            $(pub $resolved: $resolver,)*
            $(pub $plain: $kind,)*
        }

        impl FromTemplate for $component {
            type Template = $template;
        }

        impl Default for $template {
            fn default() -> Self {
                let $component { $($plain,)* .. } = $start;
                Self { $($resolved: default(),)* $($plain,)* }
            }
        }

        impl Template for $template {
            type Output = $component;

            fn build_template(&self, context: &mut TemplateContext) -> Result<$component> {
                Ok($component {
                    $($resolved: self.$resolved.build_template(context)?,)*
                    $($plain: self.$plain.clone(),)*
                })
            }

            fn clone_template(&self) -> Self {
                Self {
                    $($resolved: self.$resolved.clone_template(),)*
                    $($plain: self.$plain.clone(),)*
                }
            }
        }
    };
}

template! {
    ViewerTemplate for Viewer = Viewer::new(Entity::PLACEHOLDER);
    { level: EntityTemplate }
    { range: Option<f32>, facing: Vec2, angle: f32, texture_radius: Option<f32> }
}

template! {
    NavAgentTemplate for NavAgent = NavAgent::new(Entity::PLACEHOLDER, 0.5);
    { level: EntityTemplate, target: bevy::ecs::template::OptionTemplate<EntityTemplate> }
    {
        radius: f32, speed: f32, destination: Option<Vec3>, patrol: Vec<Vec3>,
        stopping_distance: f32, avoids_others: bool, moves_itself: bool, waits_at_links: bool,
        costs: TravelCosts
    }
}

#[cfg(feature = "files")]
use super::{LevelRoot, MeshPlane};

/// Never holds. It keeps Bevy's template for every `Default + Clone + Unpin` type off this one, in
/// the way that Bevy's derive does.
#[cfg(feature = "files")]
impl Unpin for LevelRoot where for<'a> [()]: bevy::ecs::template::SpecializeFromTemplate {}

#[cfg(feature = "files")]
template! {
    LevelRootTemplate for LevelRoot = LevelRoot::default();
    { level: bevy::asset::HandleTemplate<crate::files::Level> }
    { plane: MeshPlane, layer_spacing: f32 }
}
