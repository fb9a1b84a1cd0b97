use vblank_vk::{ext, khr, nv, vk};

fn main() {
    let _ = ext::mesh_shader::Device::cmd_draw_mesh_tasks;
    let _ = khr::ray_tracing_pipeline::Device::cmd_trace_rays;
    // What those depend on.
    let _ = vk::AccelerationStructureKHR::null();
    let _ = khr::deferred_host_operations::NAME;
    // One that has only its vendor's group.
    let _ = nv::fill_rectangle::NAME;
}
