//! Pacing on NVK under KWin, by the compositor's own account. NVK has no GPU behind it here.

mod protocol;

use std::fs::{self, File};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};
use vblank_testbed::{Bed, Display, Driver, Session, cargo};

use self::protocol::Commit;
use super::median;
use crate::program;
use crate::table::Table;

const FRAMES: usize = 720;
/// The pacer learns the compositor's lead in these first frames.
const WARM_UP: usize = 120;

/// The demo's flags, and how many refreshes they give each frame.
const RUNS: [(&str, f64); 5] = [
    ("--pacing low-latency", 1.0),
    ("--pacing low-latency --target-fps 30", 2.0),
    ("--pacing smooth", 1.0),
    ("--pace", 1.0),
    ("--pacing off", 1.0),
];

pub fn run() -> Result<()> {
    let vblank = program::build(cargo().arg("build"))?;
    let session = Bed::new(Driver::Nvk).display(Display::Kwin).validation(false).start()?;
    let mut table = Table::new([
        "vblank demo",
        "commit to display, ms",
        "in refreshes",
        "refreshes missed",
        "frames in cadence",
        "our times differ by, ms",
        "CPU",
    ]);
    for (flags, interval) in RUNS {
        table.row(
            [vec![flags.into()], measure(&session, &vblank, flags)?.cells(interval)?].concat(),
        );
    }
    print!("{table}");
    Ok(())
}

struct Run {
    commits: Vec<Commit>,
    /// The frame log's number and display time, in seconds, of each frame that has one.
    reported: Vec<(usize, f64)>,
    /// The share of one core that the whole demo used.
    cpu: f64,
}

fn measure(session: &Session, vblank: &Path, flags: &str) -> Result<Run> {
    let [frame_log, protocol_log] =
        ["frames.csv", "wayland.log"].map(|it| session.folder().join(it));
    let mut demo = session.command(vblank);
    demo.args(["demo", "--color", "203040", "--size", "320x200", "--frames", &FRAMES.to_string()]);
    demo.args(flags.split(' ')).arg("--frame-log").arg(&frame_log);
    demo.env("WAYLAND_DEBUG", "client").env("TZ", "UTC").stderr(File::create(&protocol_log)?);

    let (start, wall_clock) = (monotonic(), SystemTime::now().duration_since(UNIX_EPOCH)?);
    let cpu_before = cpu_of_children();
    let status = demo.output()?.status;
    let cpu = (cpu_of_children() - cpu_before) / (monotonic() - start);
    let log = fs::read_to_string(protocol_log)?;
    ensure!(status.success(), "the demo failed: {}", log.lines().next_back().unwrap_or_default());

    let displayed = |row: &str| {
        let mut cells = row.split(',');
        Some((cells.next()?.parse().ok()?, cells.nth(4)?.parse::<f64>().ok()? / 1e3))
    };
    Ok(Run {
        commits: protocol::commits(&log, start, wall_clock.as_secs_f64()),
        reported: fs::read_to_string(frame_log)?.lines().filter_map(displayed).collect(),
        cpu,
    })
}

impl Run {
    fn cells(&self, interval: f64) -> Result<Vec<String>> {
        ensure!(
            self.commits.len() == FRAMES,
            "the log has {} of {FRAMES} commits",
            self.commits.len()
        );
        let settled = &self.commits[WARM_UP..];
        let (_, refresh) =
            settled.iter().find_map(|it| it.presented).context("KWin showed nothing")?;
        let latency = median(settled.iter().filter_map(|it| Some(it.presented?.0 - it.committed)));
        let shown: Vec<_> = settled.iter().filter_map(|it| Some(it.presented?.0)).collect();
        let stays: Vec<_> =
            shown.windows(2).map(|it| ((it[1] - it[0]) / refresh).round()).collect();
        let missed: f64 = stays.iter().map(|stay| (stay - interval).max(0.0)).sum();
        let in_cadence = stays.iter().filter(|&&stay| stay == interval).count();
        let difference = |&(frame, ours): &(usize, f64)| {
            Some((self.commits.get(frame - 1)?.presented?.0 - ours).abs())
        };
        let largest = self.reported.iter().filter_map(difference).reduce(f64::max);
        Ok(vec![
            format!("{:.1}", latency * 1e3),
            format!("{:.2}", latency / refresh),
            format!("{:.1}%", 100.0 * missed / stays.iter().sum::<f64>()),
            format!("{:.1}%", 100.0 * in_cadence as f64 / stays.len() as f64),
            format!("{:.3}", largest.context("the demo reported no display time")? * 1e3),
            format!("{:.1}%", 100.0 * self.cpu),
        ])
    }
}

fn monotonic() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The CPU time, in seconds, of the child processes that have ended.
fn cpu_of_children() -> f64 {
    // SAFETY: zeroes are a valid `rusage`, and the pointer is to one.
    let usage = unsafe {
        let mut usage = std::mem::zeroed::<libc::rusage>();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|it| it.tv_sec as f64 + it.tv_usec as f64 / 1e6)
        .sum()
}
