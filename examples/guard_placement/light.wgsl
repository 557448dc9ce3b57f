#import bevy_sprite::mesh2d_vertex_output::VertexOutput

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> tint: vec4<f32>;

@fragment
fn fragment(mesh: VertexOutput) -> @location(0) vec4<f32> {
    // A viewer's mesh has its eye in the middle of the texture.
    let away = 2.0 * distance(mesh.uv, vec2(0.5));
    let glow = 0.025 + 0.95 / (1.0 + 6.0 * away + 34.0 * away * away);
    let lamp = 1.0 - smoothstep(0.008, 0.022, away);
    return vec4(mix(tint.rgb * glow, vec3(1.0), lamp), 1.0);
}
