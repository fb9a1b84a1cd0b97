struct Vertex {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
    let corner = vec2f(f32(index) - 1, select(-1.0, 1.0, index == 1));
    let color = vec3f(vec3(index) == vec3u(0, 1, 2));
    return Vertex(vec4f(corner * 0.9, 0, 1), vec4f(color, 1));
}

@fragment
fn fragment(vertex: Vertex) -> @location(0) vec4f {
    return vertex.color;
}

@group(0) @binding(0) var<storage, read_write> squares: array<u32>;

@compute @workgroup_size(64)
fn square(@builtin(global_invocation_id) id: vec3u) {
    squares[id.x] = id.x * id.x;
}
