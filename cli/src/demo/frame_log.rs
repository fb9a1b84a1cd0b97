//! `--frame-log`: one line of CSV for each frame.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use vblank::{FrameMeasures, Timestamp};

const HEADER: &str = "frame,start_ms,presented_ms,rendered_ms,predicted_ms,displayed_ms,\
    display_latency_ms,until_displayed_ms,displayed_time_ms,animation_error_ms,\
    missed_refreshes,dropped,version";
const VERSION: u32 = 1;

pub struct FrameLog {
    path: PathBuf,
    file: BufWriter<File>,
}

impl FrameLog {
    pub fn create(path: &Path) -> Result<Self> {
        let file = File::create(path).with_context(|| failure(path))?;
        let mut log = Self { path: path.into(), file: BufWriter::new(file) };
        log.write_line(HEADER).map(|()| log)
    }

    pub fn add(&mut self, frame: &FrameMeasures) -> Result<()> {
        let time = |time: Option<Timestamp>| time.map(|time| time.as_nanos() as f64 / 1e9);
        let span = |span: Option<Duration>| span.map(|span| span.as_secs_f64());
        let seconds = [
            time(Some(frame.start)),
            time(Some(frame.presented)),
            time(frame.rendered),
            time(frame.predicted),
            time(frame.displayed),
            span(frame.display_latency()),
            span(frame.until_displayed()),
            span(frame.displayed_time),
            frame.animation_error,
        ];
        let cells =
            seconds.map(|value| value.map(|it| format!("{:.3}", it * 1e3)).unwrap_or_default());
        let (id, missed, dropped) =
            (frame.frame, frame.missed_refreshes, u8::from(frame.is_dropped));
        self.write_line(&format!("{id},{},{missed},{dropped},{VERSION}", cells.join(",")))
    }

    /// Each line is flushed whole, so a run that is killed leaves a valid file.
    fn write_line(&mut self, line: &str) -> Result<()> {
        writeln!(self.file, "{line}")
            .and_then(|()| self.file.flush())
            .with_context(|| failure(&self.path))
    }
}

fn failure(path: &Path) -> String {
    format!("cannot write the frame log {}", path.display())
}
