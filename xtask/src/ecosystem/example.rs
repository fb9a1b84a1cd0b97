//! Watches `examples/wgpu` while its window is resized.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use vblank_testbed::{Bed, Display, Driver, Running, Screen};

use super::PATIENCE;

const BACKGROUND: [u8; 3] = [0, 0, 255];
const TRIANGLE: [u8; 3] = [255, 255, 0];
const SIZES: [[usize; 2]; 5] = [[400, 300], [128, 512], [900, 200], [129, 64], [640, 480]];

pub fn check(program: &Path) -> Result<()> {
    // One has present fences and the other has none, so swapchains are retired in both ways.
    for driver in [Driver::Lavapipe, Driver::SwiftShader] {
        let session = Bed::new(driver).display(Display::X11Managed).start()?;
        let screen = session.screen();
        let mut example = Running::start(&mut session.command(program))?;
        await_picture(screen, &mut example, [800, 600])?;
        let window = screen.xdotool(&["search", "--name", "^vblank and wgpu$"]);
        for size in SIZES {
            let [width, height] = size.map(|side| side.to_string());
            screen.xdotool(&["windowsize", &window, &width, &height]);
            await_picture(screen, &mut example, size)?;
        }
        screen.xdotool(&["key", "alt+F4"]);
        let status = example.wait(PATIENCE)?.context("it does not end")?;
        ensure!(status.success(), "it ended with {status} on {driver}");
        session.check_validation_silent()?;
    }
    Ok(())
}

/// The window must be filled, and the triangle must cover an eighth of it.
fn await_picture(
    screen: &Screen,
    example: &mut Running,
    [width, height]: [usize; 2],
) -> Result<()> {
    let (start, area) = (Instant::now(), width * height);
    loop {
        let picture = screen.capture();
        let (background, triangle) = (picture.count(BACKGROUND), picture.count(TRIANGLE));
        if background + triangle == area && triangle.abs_diff(area / 8) <= width + height {
            return Ok(());
        }
        ensure!(
            example.wait(Default::default())?.is_none() && start.elapsed() < PATIENCE,
            "at {width}x{height}, {background} pixels were blue and {triangle} yellow"
        );
    }
}
