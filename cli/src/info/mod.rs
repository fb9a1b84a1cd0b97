//! `vblank info`.

mod json;
mod text;

use anyhow::{Result, bail};
use vblank::{
    Adapter, Config, Context, ContextBuilder, Features, Statistics, Support, SurfacelessSupport,
};
use winit::event::WindowEvent;

use crate::output;
use crate::window::{self, Flow, Place, SurfaceKind, WindowHandler};

const SIZE: [u32; 2] = [640, 480];

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  vblank info\n  vblank info --surface headless --json\n\nThe exit status is 1 if no device can present."
)]
pub struct Args {
    /// The kind of surface to ask about [default: the session's own, else headless]
    #[arg(long)]
    surface: Option<SurfaceKind>,
    /// Print one JSON object, on one line
    #[arg(long)]
    json: bool,
}

/// A device, with what it offers or why it cannot present.
struct Device {
    name: String,
    offer: Result<Offer, String>,
}

struct Offer {
    adapter: Adapter,
    features: Features,
    support: Support,
    surfaceless: Option<SurfacelessSupport>,
    statistics: Statistics,
}

struct Survey {
    builder: ContextBuilder,
    names: Vec<String>,
    devices: Vec<Device>,
}

pub fn run(args: &Args) -> Result<()> {
    let builder = Context::builder().application_name(c"vblank");
    let mut survey = Survey { names: builder.adapter_names()?, builder, devices: Vec::new() };
    match (args.surface != Some(SurfaceKind::Headless)).then(|| window::connect(args.surface)) {
        Some(Ok(event_loop)) => window::host(event_loop, SIZE, false, &mut survey)?,
        Some(Err(error)) if args.surface.is_some() => return Err(error),
        absent => {
            if let Some(Err(error)) = absent {
                let error = output::printable(&error.to_string());
                eprintln!("note: {error}. Asking about a headless surface instead.");
            }
            survey.start(Place::headless(SIZE))?;
        }
    }
    let devices = &survey.devices;
    output::print(&if args.json {
        format!("{}\n", json::report(devices))
    } else {
        output::printable(&text::report(devices))
    })?;
    if devices.iter().all(|device| device.offer.is_err()) {
        bail!("no device can present here");
    }
    Ok(())
}

impl WindowHandler for Survey {
    fn start(&mut self, place: Place) -> Result<Flow> {
        let offer = |index| -> Result<Offer> {
            let presenter =
                place.presenter(&self.builder.clone().adapter(index), Config::default())?;
            let context = presenter.context();
            Ok(Offer {
                adapter: context.adapter().clone(),
                features: *context.features(),
                support: presenter.support()?,
                surfaceless: context.surfaceless_support()?,
                statistics: presenter.statistics(),
            })
        };
        let device = |(index, name): (usize, &String)| Device {
            name: name.clone(),
            offer: offer(index).map_err(|error| error.to_string()),
        };
        self.devices = self.names.iter().enumerate().map(device).collect();
        Ok(Flow::Stop)
    }

    fn handle(&mut self, _: WindowEvent) -> Result<Flow> {
        Ok(Flow::Stop)
    }

    fn stop(&mut self) {}
}

impl Offer {
    fn api_version(&self) -> String {
        let version = self.adapter.api_version;
        let [major, minor, patch] = [
            vblank::vk::api_version_major,
            vblank::vk::api_version_minor,
            vblank::vk::api_version_patch,
        ]
        .map(|part| part(version));
        format!("{major}.{minor}.{patch}")
    }

    fn refresh_hz(&self) -> Option<f64> {
        self.statistics.refresh_duration.map(|duration| duration.as_secs_f64().recip())
    }

    fn feature_list(&self) -> [(&'static str, bool); 12] {
        let features = self.features;
        [
            ("maintenance1", features.maintenance1),
            ("full_screen_exclusive", features.full_screen_exclusive),
            ("shared_image", features.shared_image),
            ("fifo_latest_ready", features.fifo_latest_ready),
            ("present_wait", features.present_wait),
            ("present_wait2", features.present_wait2),
            ("present_timing", features.present_timing),
            ("present_at_absolute_time", features.present_at_absolute_time),
            ("present_at_relative_time", features.present_at_relative_time),
            ("display_timing", features.display_timing),
            ("hdr_metadata", features.hdr_metadata),
            ("incremental_present", features.incremental_present),
        ]
    }
}
