//! The program's own part of the stack.

use std::backtrace::Backtrace;

const MOST_FRAMES: usize = 24;
/// The libraries between the program and a driver.
const IN_BETWEEN: [&str; 2] = ["libvulkan.so", "libVkLayer_"];
/// Where the start-up code of a program or thread begins.
const START_UP: [&str; 3] = ["__rust_begin_short_backtrace", "__libc_start", "start_thread"];

struct Frame<'a> {
    address: usize,
    function: &'a str,
    source: Option<&'a str>,
}

/// One line for each frame, innermost first, such as `draw_frame at main.c:120`.
pub fn capture() -> Vec<String> {
    // The standard library finds symbols and lines, but gives them only as text.
    let text = format!("{:#}", Backtrace::force_capture());
    let frames = parse(&text);
    let own = frames.iter().rposition(|frame| frame.function.contains("vblank_sim::"));
    let is_in_between = |frame: &&Frame<'_>| {
        library_of(frame.address)
            .is_some_and(|(name, _)| IN_BETWEEN.iter().any(|it| name.starts_with(it)))
    };
    (frames[own.map_or(0, |last| last + 1)..].iter())
        .skip_while(is_in_between)
        .take_while(|frame| {
            frame.address != 0 && !START_UP.iter().any(|it| frame.function.contains(it))
        })
        .take(MOST_FRAMES)
        .map(describe)
        .collect()
}

fn parse(text: &str) -> Vec<Frame<'_>> {
    let mut frames: Vec<Frame<'_>> = Vec::new();
    for line in text.lines().map(str::trim) {
        if let Some(source) = line.strip_prefix("at ") {
            frames.last_mut().into_iter().for_each(|frame| frame.source = Some(source));
        } else if let Some((place, symbol)) = line.split_once(" - ") {
            let address =
                place.rsplit_once("0x").and_then(|it| usize::from_str_radix(it.1, 16).ok());
            let unhashed = symbol.rsplit_once("::h").filter(|(_, hash)| hash.len() == 16);
            let function = unhashed.map_or(symbol, |(function, _)| function);
            frames.push(Frame { address: address.unwrap_or(usize::MAX), function, source: None });
        }
    }
    frames
}

fn describe(frame: &Frame<'_>) -> String {
    match (frame.source, library_of(frame.address)) {
        (Some(source), _) => format!("{} at {source}", frame.function),
        (None, Some((library, offset))) if frame.function == "<unknown>" => {
            format!("{library}+{offset:#x}")
        }
        (None, Some((library, _))) => format!("{} in {library}", frame.function),
        (None, None) => frame.function.to_owned(),
    }
}

/// The name of the file that holds this code, and the address within it.
#[cfg(unix)]
fn library_of(address: usize) -> Option<(String, usize)> {
    // SAFETY: any address may be asked about, and the name that comes back is a string.
    let (path, base) = unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(address as _, &mut info) == 0 || info.dli_fname.is_null() {
            return None;
        }
        (std::ffi::CStr::from_ptr(info.dli_fname).to_string_lossy(), info.dli_fbase as usize)
    };
    Some((path.rsplit('/').next()?.to_owned(), address - base))
}

#[cfg(not(unix))]
fn library_of(_: usize) -> Option<(String, usize)> {
    None
}
