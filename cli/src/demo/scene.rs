//! The picture: tall bars that a tear breaks, graphs in which stutter stands out, and the figures.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use vblank::{Timestamp, vk};

use super::color::Rgb;
use super::font;
use super::graph::{Column, Graph};
use super::tally::RECENT_FRAMES;

pub const BACKGROUND: Rgb = Rgb(0x141821);
const BAR: Rgb = Rgb(0xf2f4f8);
const PANEL: Rgb = Rgb(0x232a3a);
const TEXT: Rgb = Rgb(0xc8d2e6);
const ACCENT: Rgb = Rgb(0x4cc2ff);
const LATE: Rgb = Rgb(0xff5d5d);
const WIDTHS_PER_SECOND: f64 = 0.5;
const BARS: i32 = 3;

/// Rectangles of one colour, within the image.
pub struct Layer {
    pub color: Rgb,
    pub rectangles: Vec<vk::Rect2D>,
}

pub struct Scene {
    /// When the frame is expected on screen, which is the time that it depicts.
    time: Timestamp,
    last: Instant,
    intervals: VecDeque<Duration>,
}

impl Scene {
    pub fn new() -> Self {
        Self { time: Timestamp::now(), last: Instant::now(), intervals: VecDeque::new() }
    }

    pub fn tick(&mut self, time: Timestamp) {
        self.time = time;
        let previous = std::mem::replace(&mut self.last, Instant::now());
        if self.intervals.len() == RECENT_FRAMES {
            self.intervals.pop_front();
        }
        self.intervals.push_back(self.last - previous);
    }

    /// The mean time between recent frames, in seconds.
    pub fn frame_time(&self) -> f64 {
        self.intervals.iter().sum::<Duration>().as_secs_f64() / self.intervals.len().max(1) as f64
    }

    pub fn frame_times(&self) -> Graph {
        Graph::of_intervals(self.intervals.iter().copied(), self.frame_time())
    }

    /// The layers, back to front. The first of `lines` is the heading.
    pub fn layers(&self, size: vk::Extent2D, lines: &[String], graphs: &[Graph]) -> Vec<Layer> {
        let (width, height) = (size.width as i32, size.height as i32);
        let layer = |color, boxes: &mut dyn Iterator<Item = [i32; 4]>| Layer {
            color,
            rectangles: boxes.filter_map(|edges| clip(edges, size)).collect(),
        };
        let dot = (height / 200).min(width / 400).max(1);

        let phase = (self.time.as_nanos() as f64 / 1e9 * WIDTHS_PER_SECOND).fract();
        let (left, thickness) = ((phase * f64::from(width)) as i32, (width / 24).max(1));
        let mut bars = (-BARS..BARS).map(|bar| [left + bar * width / BARS, 0, thickness, height]);

        // From here on, lengths are in the font's dots.
        let (margin, pitch, graph_height, graph_pitch) =
            (4, font::LINE_HEIGHT, 24, 25 * font::ADVANCE);
        let scaled = |edges: [i32; 4]| edges.map(|edge| edge * dot);
        let longest = lines.iter().map(|line| font::ADVANCE * line.len() as i32).max().unwrap_or(0);
        let graph_top = |index: i32| {
            2 * margin + pitch * lines.len() as i32 + 2 + index / 2 * (pitch + graph_height + 4)
        };
        let graph_left = |index: i32| 2 * margin + index % 2 * graph_pitch;
        let panel = [
            margin,
            margin,
            longest.max(graph_pitch * graphs.len().min(2) as i32) + 2 * margin,
            graph_top(graphs.len() as i32 - 1) + pitch + graph_height,
        ];
        let text = |left: i32, top: i32, line: &str| {
            font::strokes(line)
                .map(|it| scaled([left + it.x, top + it.y, it.length, 1]))
                .collect::<Vec<_>>()
        };
        let line = |(row, line): (i32, &String)| text(2 * margin, 2 * margin + row * pitch, line);
        let captions = (0..)
            .zip(graphs)
            .flat_map(|(index, graph)| text(graph_left(index), graph_top(index), &graph.caption));
        let columns = |is_late: bool| {
            (0..).zip(graphs).flat_map(move |(index, graph)| {
                let base = graph_top(index) + pitch + graph_height;
                let column = move |(frame, column): (i32, &Column)| {
                    let tall = ((column.height * f64::from(graph_height)) as i32).max(1);
                    scaled([graph_left(index) + frame, base - tall, 1, tall])
                };
                (0..).zip(&graph.columns).filter(move |(_, it)| it.is_late == is_late).map(column)
            })
        };
        vec![
            layer(BAR, &mut bars),
            layer(PANEL, &mut [scaled(panel)].into_iter()),
            layer(ACCENT, &mut (0..).zip(lines).take(1).flat_map(line).chain(columns(false))),
            layer(TEXT, &mut (0..).zip(lines).skip(1).flat_map(line).chain(captions)),
            layer(LATE, &mut columns(true)),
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
