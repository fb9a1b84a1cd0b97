@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let corner = vec2f(f32(index) - 1, select(-1.0, 1.0, index == 1));
    return vec4f(corner / 2, 0, 1);
}

@fragment
fn fragment() -> @location(0) vec4f {
    return vec4f(1, 1, 0, 1);
}
