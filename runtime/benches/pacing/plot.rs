//! Latency against misses, as SVG: a panel for each workload, and a point for each loop.

use std::fmt::Write;

use crate::figures::Figures;
use crate::run::Loop;

const PANEL: [f64; 2] = [400.0, 240.0];
/// The plotting area within a panel: left, top, width and height.
const AREA: [f64; 4] = [60.0, 34.0, 320.0, 160.0];
const MOST_LATENCY: f64 = 4.0;
/// The axis of misses is a square root, so that 1% and 50% can both be read.
const MISS_TICKS: [f64; 5] = [0.0, 1.0, 5.0, 20.0, 50.0];
const MOST_MISSED: f64 = 60.0;
const LINE: f64 = 13.0;

pub struct Panel<'a> {
    pub title: String,
    pub points: Vec<(Loop, &'a Figures)>,
}

fn x(latency: f64) -> f64 {
    AREA[0] + AREA[2] * latency.min(MOST_LATENCY) / MOST_LATENCY
}

fn y(percent: f64) -> f64 {
    AREA[1] + AREA[3] * (1.0 - (percent.min(MOST_MISSED) / MOST_MISSED).sqrt())
}

fn color(kind: Loop) -> &'static str {
    match kind {
        Loop::LOW_LATENCY => "#0a62d0",
        Loop::SMOOTH => "#0b8043",
        Loop::Oracle => "#b06000",
        _ => "#5f6368",
    }
}

pub fn draw(panels: &[Panel<'_>]) -> Result<String, std::fmt::Error> {
    let (width, height) = (2.0 * PANEL[0], panels.len().div_ceil(2) as f64 * PANEL[1]);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='11' fill='#202124'>\n\
         <rect width='{width}' height='{height}' fill='white'/>\n"
    );
    for (index, panel) in panels.iter().enumerate() {
        let (left, top) = ((index % 2) as f64 * PANEL[0], (index / 2) as f64 * PANEL[1]);
        writeln!(svg, "<g transform='translate({left} {top})'>")?;
        text(&mut svg, [AREA[0], 22.0], "font-size='13' font-weight='bold'", &panel.title)?;
        axes(&mut svg)?;
        points(&mut svg, panel)?;
        writeln!(svg, "</g>")?;
    }
    Ok(svg + "</svg>\n")
}

fn text(svg: &mut String, [x, y]: [f64; 2], style: &str, words: &str) -> std::fmt::Result {
    writeln!(svg, "<text x='{x:.1}' y='{y:.1}' {style}>{words}</text>")
}

fn line(svg: &mut String, [x1, y1, x2, y2]: [f64; 4], color: &str) -> std::fmt::Result {
    writeln!(svg, "<line x1='{x1:.1}' y1='{y1:.1}' x2='{x2:.1}' y2='{y2:.1}' stroke='{color}'/>")
}

fn axes(svg: &mut String) -> std::fmt::Result {
    const CENTRED: &str = "text-anchor='middle'";
    for tick in MISS_TICKS {
        line(svg, [x(0.0), y(tick), x(MOST_LATENCY), y(tick)], "#e3e5e8")?;
        text(svg, [x(0.0) - 6.0, y(tick) + 4.0], "text-anchor='end'", &format!("{tick}%"))?;
    }
    for tick in 0..=MOST_LATENCY as u8 {
        text(svg, [x(tick.into()), y(0.0) + 18.0], CENTRED, &tick.to_string())?;
    }
    text(svg, [x(MOST_LATENCY / 2.0), y(0.0) + 33.0], CENTRED, "median latency, in refreshes")?;
    let middle = AREA[1] + AREA[3] / 2.0;
    text(svg, [-middle, 20.0], &format!("{CENTRED} transform='rotate(-90)'"), "refreshes missed")
}

/// From right to left, each label rises on a stalk until it is clear of what is there.
fn points(svg: &mut String, panel: &Panel<'_>) -> std::fmt::Result {
    let place = |(kind, it): &(Loop, &Figures)| (*kind, [x(it.latency), y(it.missed * 100.0)]);
    let mut points: Vec<_> = panel.points.iter().map(place).collect();
    points.sort_by(|a, b| b.1[0].total_cmp(&a.1[0]));
    // Each label with its stalk and point: left, right, top and bottom.
    let mut taken: Vec<[f64; 4]> = Vec::new();
    for (kind, [x, y]) in points {
        let (right, mut base) = (x + 6.0 + 6.5 * kind.name().len() as f64, y - 9.0);
        while taken
            .iter()
            .any(|it| it[0] < right && x < it[1] && it[2] < base && base - LINE < it[3])
        {
            base -= 2.0;
        }
        taken.push([x - 4.0, right, base - LINE, y + 4.0]);
        line(svg, [x, y, x, base - 8.0], color(kind))?;
        writeln!(svg, "<circle cx='{x:.1}' cy='{y:.1}' r='4' fill='{}'/>", color(kind))?;
        text(svg, [x + 3.0, base], &format!("fill='{}'", color(kind)), kind.name())?;
    }
    Ok(())
}
