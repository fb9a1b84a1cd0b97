// glslangValidator -V triangle.vert -o triangle.vert.spv
#version 450

layout(location = 0) out vec3 color;

void main() {
    float angle = radians(120.0 * gl_VertexIndex);
    gl_Position = vec4(0.8 * sin(angle), 0.2 - 0.8 * cos(angle), 0.0, 1.0);
    color = mat3(1.0)[gl_VertexIndex];
}
