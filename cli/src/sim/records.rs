//! The files that a run leaves: its trace, its timeline and its frames.

use std::fs::{self, File};
use std::io::{BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use vblank_sim::harness::{Timeline, TraceWriter};
use vblank_sim::{Event, Profile, Screen};

/// A file that is opened early, so that a wrong path does not cost a whole run. What it held stays
/// until it is written.
pub struct OutputFile {
    path: PathBuf,
    file: File,
}

impl OutputFile {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::options().write(true).create(true).truncate(false).open(path);
        Ok(Self { path: path.into(), file: file.with_context(|| unwritable(path))? })
    }

    pub fn write(mut self, content: &str) -> Result<()> {
        self.file.write_all(content.as_bytes()).with_context(|| unwritable(&self.path))?;
        self.cut();
        Ok(())
    }

    /// Drops the rest of the old content. A pipe or a device has none.
    fn cut(&mut self) {
        drop(self.file.stream_position().and_then(|end| self.file.set_len(end)));
    }
}

/// Those of the files that were asked for.
#[derive(Default)]
pub struct Records {
    trace: Option<(TraceWriter<BufWriter<File>>, OutputFile)>,
    timeline: Option<(Timeline, OutputFile)>,
    frames: Option<PathBuf>,
    /// The first failure to save a frame.
    failure: Option<anyhow::Error>,
}

impl Records {
    pub fn trace(&mut self, path: &Path, profile: &Profile) -> Result<()> {
        let output = OutputFile::open(path)?;
        let writer = BufWriter::new(output.file.try_clone()?);
        self.trace = Some((TraceWriter::new(profile, writer), output));
        Ok(())
    }

    pub fn timeline(&mut self, path: &Path, profile: &Profile) -> Result<()> {
        self.timeline = Some((Timeline::new(profile), OutputFile::open(path)?));
        Ok(())
    }

    pub fn frames(&mut self, folder: &Path) -> Result<()> {
        self.frames = Some(folder.into());
        fs::create_dir_all(folder).with_context(|| unwritable(folder))
    }

    pub fn add(&mut self, event: &Event) {
        self.trace.iter_mut().for_each(|(trace, _)| trace.add(event));
        self.timeline.iter_mut().for_each(|(timeline, _)| timeline.add(event));
    }

    pub fn add_frame(&mut self, process: u32, frame: u64, screen: &Screen) {
        let Some(folder) = self.frames.as_ref().filter(|_| self.failure.is_none()) else { return };
        let path = folder.join(match process {
            0 => format!("frame-{frame:06}.png"),
            _ => format!("process-{process}-frame-{frame:06}.png"),
        });
        self.failure = save_png(screen, &path).with_context(|| unwritable(&path)).err();
    }

    /// Completes each file, even if another fails.
    pub fn finish(self) -> Result<()> {
        let trace = self.trace.map_or(Ok(()), |(trace, mut output)| {
            trace.finish().with_context(|| unwritable(&output.path)).map(|_| output.cut())
        });
        let timeline = self.timeline.map_or(Ok(()), |(it, output)| output.write(&it.svg()));
        trace.and(timeline).and(self.failure.map_or(Ok(()), Err))
    }
}

/// Leaves out alpha, which a monitor does not show.
fn save_png(screen: &Screen, path: &Path) -> Result<()> {
    let (width, height) = (screen.extent().width, screen.extent().height);
    let mut pixels = Vec::with_capacity(width as usize * height as usize * 3);
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        pixels.extend_from_slice(&screen.pixel(x, y).unwrap_or_default()[..3]);
    }
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}

pub fn unwritable(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
