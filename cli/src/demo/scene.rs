//! The picture: tall bars that a tear breaks, a graph in which stutter stands out, and the figures.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use vblank::vk;

use super::color::Rgb;
use super::font;

pub const BACKGROUND: Rgb = Rgb(0x141821);
const BAR: Rgb = Rgb(0xf2f4f8);
const PANEL: Rgb = Rgb(0x232a3a);
const TEXT: Rgb = Rgb(0xc8d2e6);
const ACCENT: Rgb = Rgb(0x4cc2ff);
const LATE: Rgb = Rgb(0xff5d5d);
const GRAPH_FRAMES: usize = 120;
const WIDTHS_PER_SECOND: f64 = 0.5;
const BARS: i32 = 3;

/// Rectangles of one colour, within the image.
pub struct Layer {
    pub color: Rgb,
    pub rectangles: Vec<vk::Rect2D>,
}

pub struct Scene {
    start: Instant,
    last: Instant,
    intervals: VecDeque<Duration>,
}

impl Scene {
    pub fn new() -> Self {
        Self { start: Instant::now(), last: Instant::now(), intervals: VecDeque::new() }
    }

    pub fn tick(&mut self) {
        let previous = std::mem::replace(&mut self.last, Instant::now());
        if self.intervals.len() == GRAPH_FRAMES {
            self.intervals.pop_front();
        }
        self.intervals.push_back(self.last - previous);
    }

    /// The mean time between recent frames, in seconds.
    pub fn frame_time(&self) -> f64 {
        self.intervals.iter().sum::<Duration>().as_secs_f64() / self.intervals.len().max(1) as f64
    }

    /// The layers, back to front. The first of `lines` is the heading.
    pub fn layers(&self, size: vk::Extent2D, lines: &[String]) -> Vec<Layer> {
        let (width, height) = (size.width as i32, size.height as i32);
        let layer = |color, boxes: &mut dyn Iterator<Item = [i32; 4]>| Layer {
            color,
            rectangles: boxes.filter_map(|edges| clip(edges, size)).collect(),
        };
        let dot = (height / 200).min(width / 400).max(1);

        let phase = ((self.last - self.start).as_secs_f64() * WIDTHS_PER_SECOND).fract();
        let (left, thickness) = ((phase * f64::from(width)) as i32, (width / 24).max(1));
        let mut bars = (-BARS..BARS).map(|bar| [left + bar * width / BARS, 0, thickness, height]);

        let (margin, pitch, graph_height) = (4 * dot, font::LINE_HEIGHT * dot, 24 * dot);
        let columns = lines
            .iter()
            .map(|line| font::ADVANCE * line.len() as i32)
            .max()
            .unwrap_or(0)
            .max(GRAPH_FRAMES as i32);
        let base = 2 * margin + pitch * lines.len() as i32 + graph_height;
        let panel = [margin, margin, columns * dot + 2 * margin, base];
        let text = |(row, line): (i32, &String)| {
            let (left, top) = (2 * margin, 2 * margin + row * pitch);
            font::strokes(line)
                .map(|stroke| {
                    [left + stroke.x * dot, top + stroke.y * dot, stroke.length * dot, dot]
                })
                .collect::<Vec<_>>()
        };
        let mean = self.frame_time().max(f64::EPSILON);
        let graph = |is_late: bool| {
            let ratios =
                (0..).zip(self.intervals.iter().map(|interval| interval.as_secs_f64() / mean));
            ratios.filter(move |(_, ratio)| (*ratio > 1.5) == is_late).map(
                move |(frame, ratio): (i32, f64)| {
                    let tall = ((ratio / 3.0).min(1.0) * f64::from(graph_height)) as i32;
                    [2 * margin + frame * dot, base - tall, dot, tall]
                },
            )
        };
        vec![
            layer(BAR, &mut bars),
            layer(PANEL, &mut [panel].into_iter()),
            layer(ACCENT, &mut (0..).zip(lines).take(1).flat_map(text).chain(graph(false))),
            layer(TEXT, &mut (0..).zip(lines).skip(1).flat_map(text)),
            layer(LATE, &mut graph(true)),
        ]
    }
}

fn clip([x, y, width, height]: [i32; 4], size: vk::Extent2D) -> Option<vk::Rect2D> {
    let (right, bottom) =
        ((x + width).min(size.width as i32), (y + height).min(size.height as i32));
    let offset = vk::Offset2D { x: x.max(0), y: y.max(0) };
    let extent =
        || vk::Extent2D { width: (right - offset.x) as u32, height: (bottom - offset.y) as u32 };
    (right > offset.x && bottom > offset.y).then(|| vk::Rect2D { offset, extent: extent() })
}
