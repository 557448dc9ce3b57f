//! Polygons to try, each within a field of 100 by 70.

use bevy::math::{Vec2, vec2};

pub const FIELD: Vec2 = vec2(100.0, 70.0);

pub struct Preset {
    pub name: &'static str,
    pub points: fn() -> Vec<Vec2>,
}

pub const PRESETS: [Preset; 6] = [
    Preset {
        name: "Gallery",
        points: gallery,
    },
    Preset {
        name: "Comb",
        points: comb,
    },
    Preset {
        name: "Spiral",
        points: spiral,
    },
    Preset {
        name: "Convex",
        points: convex,
    },
    Preset {
        name: "Mountain",
        points: mountain,
    },
    Preset {
        name: "Monotone",
        points: monotone,
    },
];

fn zip<const N: usize>(xs: [u8; N], ys: [u8; N]) -> Vec<Vec2> {
    (0..N).map(|i| vec2(xs[i].into(), ys[i].into())).collect()
}

fn gallery() -> Vec<Vec2> {
    zip(
        [
            4, 30, 24, 46, 58, 94, 80, 97, 78, 68, 62, 52, 50, 38, 30, 6, 20, 2,
        ],
        [
            6, 2, 22, 4, 18, 4, 30, 52, 67, 36, 62, 66, 34, 40, 66, 60, 42, 30,
        ],
    )
}

fn comb() -> Vec<Vec2> {
    let prong = |x: f32| [vec2(x + 8.0, 20.0), vec2(x, 66.0), vec2(x - 8.0, 20.0)];
    let prongs = [86.0, 62.0, 38.0, 14.0].into_iter().flat_map(prong);
    zip([6, 94], [4, 4]).into_iter().chain(prongs).collect()
}

fn spiral() -> Vec<Vec2> {
    let wall = |inset: f32| {
        (0..14).map(move |i| {
            let radius = 36.0 - 1.9 * i as f32 - inset;
            vec2(45.0, 33.0) + vec2(1.35, 1.0) * radius * Vec2::from_angle(0.85 * i as f32)
        })
    };
    let mut points: Vec<Vec2> = wall(0.0).chain(wall(7.0).rev()).collect();
    // Start away from the ends, where every algorithm would find an ear at once.
    points.rotate_left(8);
    points
}

fn convex() -> Vec<Vec2> {
    let corner = |i| Vec2::from_angle(std::f32::consts::TAU * i as f32 / 11.0);
    (0..11)
        .map(|i| FIELD / 2.0 + vec2(44.0, 32.0) * corner(i))
        .collect()
}

fn mountain() -> Vec<Vec2> {
    zip(
        [2, 98, 90, 82, 74, 66, 56, 48, 42, 34, 26, 18, 10],
        [4, 4, 34, 24, 56, 40, 32, 36, 66, 44, 28, 22, 38],
    )
}

fn monotone() -> Vec<Vec2> {
    zip(
        [2, 12, 24, 36, 46, 66, 78, 98, 88, 72, 58, 52, 40, 30, 16],
        [34, 8, 20, 24, 4, 26, 6, 36, 62, 46, 44, 66, 48, 64, 52],
    )
}
