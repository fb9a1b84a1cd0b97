//! `ecosystem CASE FILE` uses one crate that depends on ash, checks the result, and writes its bytes.

mod allocators;
mod gpu;
mod gui;
mod window;
mod with_wgpu;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let [_, case, file] = &Vec::from_iter(std::env::args())[..] else {
        bail!("usage: ecosystem CASE FILE")
    };
    let bytes = match case.as_str() {
        "gpu-allocator" => allocators::gpu_allocator(),
        "vk-mem" => allocators::vk_mem(),
        "ash-window" => window::describe_surface(),
        "egui-ash-renderer" => gui::render(),
        "wgpu-render" => with_wgpu::render(),
        "wgpu-compute" => with_wgpu::compute(),
        _ => bail!("there is no case `{case}`"),
    }?;
    Ok(std::fs::write(file, bytes)?)
}
