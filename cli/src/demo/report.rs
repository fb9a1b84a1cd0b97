//! The demo's figures: on screen, as a closing sentence, and as JSON.

use clap::ValueEnum;
use serde_json::{Value, json};

use super::show::Show;

pub fn overlay(show: &Show<'_>) -> Vec<String> {
    let (Some(granted), statistics) = (&show.granted, show.presenter.statistics()) else {
        return Vec::new();
    };
    let seconds = show.scene.frame_time().max(1e-6);
    let instead = if granted.mode == show.mode {
        String::new()
    } else {
        format!("  {} is not offered", show.mode)
    };
    let display = match (statistics.refresh_duration, statistics.missed_refreshes) {
        (Some(refresh), Some(missed)) => {
            let (rate, source) = (refresh.as_secs_f64().recip(), show.presenter.timing_source());
            let dropped = statistics.frames_dropped.unwrap_or_default();
            format!("{rate:.1} Hz by {source}  missed {missed}  dropped {dropped}")
        }
        _ => "display timing is not reported".into(),
    };
    vec![
        format!("{}{instead}", granted.mode),
        format!(
            "{:.0} fps  {:.2} ms  frame {}",
            seconds.recip(),
            seconds * 1e3,
            statistics.frames_presented
        ),
        format!(
            "{}x{}  {} images  swapchain {}",
            granted.extent.width, granted.extent.height, granted.image_count, granted.generation
        ),
        format!("{:?}  {:?}", granted.format.format, granted.format.color_space),
        display,
        format!("pacing {}  exclusive {:?}", pacing(show), show.presenter.exclusive_state()),
        "keys: 1-7 mode  F full screen  E exclusive  P pacing  C colour".into(),
    ]
}

fn pacing(show: &Show<'_>) -> String {
    let choice = show.pacing.to_possible_value().filter(|_| !show.calls_pace);
    choice.map_or("pace".into(), |choice| choice.get_name().into())
}

pub fn sentence(show: &Show<'_>) -> String {
    let (statistics, driver) =
        (show.presenter.statistics(), &show.presenter.context().adapter().name);
    let how = show
        .granted
        .as_ref()
        .map(|granted| format!(" in {} mode with {} images", granted.mode, granted.image_count));
    format!(
        "Presented {} frames{} on {driver}. Swapchains created: {}.\n",
        statistics.frames_presented,
        how.unwrap_or_default(),
        statistics.swapchains_created
    )
}

pub fn json(show: &Show<'_>) -> Value {
    let (granted, statistics) = (show.granted.as_ref(), show.presenter.statistics());
    let latency = |percent| show.tally.latency(percent).map(|it| it.as_micros() as f64 / 1e3);
    json!({
        "driver": show.presenter.context().adapter().name,
        "requested_mode": show.mode.to_string(),
        "mode": granted.map(|granted| granted.mode.to_string()),
        "image_count": granted.map(|granted| granted.image_count),
        "size": granted.map(|granted| [granted.extent.width, granted.extent.height]),
        "format": granted.map(|granted| format!("{:?}", granted.format.format)),
        "color_space": granted.map(|granted| format!("{:?}", granted.format.color_space)),
        "device_group_mode": granted.map(|granted| format!("{:?}", granted.device_group_mode)),
        "fallbacks": granted.iter().flat_map(|granted| &granted.fallbacks).map(ToString::to_string).collect::<Vec<_>>(),
        "exclusive": format!("{:?}", show.presenter.exclusive_state()).to_lowercase(),
        "frames_presented": statistics.frames_presented,
        "swapchains_created": statistics.swapchains_created,
        "switches_in_place": statistics.switches_in_place,
        "refresh_hz": statistics.refresh_duration.map(|duration| duration.as_secs_f64().recip()),
        "missed_refreshes": statistics.missed_refreshes,
        "frames_dropped": statistics.frames_dropped,
        "pacing": pacing(show),
        "timing_source": show.presenter.timing_source().to_string(),
        "latency_ms": { "median": latency(50), "p99": latency(99) },
    })
}
