//! wgpu draws a yellow triangle on blue, and vblank paces and presents it.

mod frame;
mod gpu;

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use vblank::raw_window_handle::HasDisplayHandle;
use vblank::{Acquired, Config, Pacing, Presenter};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

use self::gpu::Gpu;

struct Renderer {
    // First, so that it is dropped before the device.
    presenter: Presenter,
    /// One for each format that a swapchain has had.
    pipelines: HashMap<wgpu::TextureFormat, wgpu::RenderPipeline>,
    gpu: Gpu,
    window: Arc<Window>,
}

impl Renderer {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self> {
        let attributes = Window::default_attributes().with_title("vblank and wgpu");
        let window = Arc::new(event_loop.create_window(attributes)?);
        let gpu = Gpu::open(window.display_handle()?)?;
        let size = window.inner_size().into();
        let config = Config::default().pacing(Pacing::LowLatency);
        let presenter = Presenter::new(&gpu.context, Arc::clone(&window), size, config)?;
        Ok(Self { presenter, pipelines: HashMap::new(), gpu, window })
    }

    fn draw(&mut self) -> Result<()> {
        self.window.request_redraw();
        // A game would read its input after this.
        self.presenter.wait_for_frame()?;
        let Acquired::Frame(frame) = self.presenter.acquire()? else { return Ok(()) };
        let triangle = |encoder: &mut wgpu::CommandEncoder, view: &wgpu::TextureView| {
            let format = view.texture().format();
            let pipeline =
                self.pipelines.entry(format).or_insert_with(|| pipeline(&self.gpu.device, format));
            let ops = wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLUE),
                store: wgpu::StoreOp::Store,
            };
            let target = wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops,
            };
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(target)],
                ..Default::default()
            });
            pass.set_pipeline(pipeline);
            pass.draw(0..3, 0..1);
        };
        // SAFETY: the presenter is on this context and in FIFO, and the view is not kept.
        unsafe { frame::present(&self.gpu, frame, triangle) }.map(drop)
    }
}

fn pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("triangle.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

struct App {
    renderer: Option<Renderer>,
    outcome: Result<()>,
}

impl App {
    fn stop(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        (self.renderer, self.outcome) = (None, outcome);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match Renderer::new(event_loop) {
            Ok(renderer) => self.renderer = Some(renderer),
            Err(error) => self.stop(event_loop, Err(error)),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(renderer) = &mut self.renderer else { return };
        match event {
            WindowEvent::Resized(size) => renderer.presenter.resize(size.into()),
            WindowEvent::RedrawRequested => {
                if let Err(error) = renderer.draw() {
                    self.stop(event_loop, Err(error));
                }
            }
            WindowEvent::CloseRequested => self.stop(event_loop, Ok(())),
            _ => {}
        }
    }
}

fn main() -> Result<()> {
    let mut app = App { renderer: None, outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}
