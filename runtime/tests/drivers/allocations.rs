//! A steady frame takes nothing from the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use vblank::{Acquired, Context, Pacing, Presenter, TimingSource, vk};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clear, clearable};
use crate::desk::Desk;

struct Counting;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
    /// What this thread's Rust code has taken and not given back.
    pub static LIVE_BYTES: Cell<i64> = const { Cell::new(0) };
}

// SAFETY: it is the system's allocator, with a counter that does not itself allocate.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as i64);
        // SAFETY: the caller's promise is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as i64);
        // SAFETY: the caller's promise is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations_in(
    context: &Context,
    presenter: &mut Presenter,
    size: [u32; 2],
    frames: u32,
) -> u64 {
    let before = ALLOCATIONS.get();
    for _ in 0..frames {
        presenter.resize(size);
        presenter.pace().unwrap();
        let Acquired::Frame(mut frame) = presenter.acquire().unwrap() else { panic!("no frame") };
        frame.add_damage(vk::Rect2D {
            offset: vk::Offset2D { x: -5, y: 2 },
            extent: vk::Extent2D { width: 100_000, height: 9 },
        });
        clear(context, frame, [1, 2, 3]).unwrap();
        presenter.take_shown().for_each(drop);
    }
    ALLOCATIONS.get() - before
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_steady_frame_does_not_allocate() {
    for driver in [Driver::Lavapipe, Driver::SwiftShader, Driver::Mock] {
        Bed::new(driver).display(Display::X11).run(|_| {
            let desk = Desk::open();
            let mut presenter = desk.presenter(clearable().timing(true));
            let (context, size) = (presenter.context().clone(), desk.size());
            allocations_in(&context, &mut presenter, size, 10);
            assert_eq!(allocations_in(&context, &mut presenter, size, 300), 0);
            // Planning does allocate, which shows that the counter counts.
            presenter.set_config(clearable());
            assert!(allocations_in(&context, &mut presenter, size, 1) > 0);
        });
    }
}

/// The frames last for more than a second, and so include a calibration.
fn assert_paced_frames_do_not_allocate(source: TimingSource) {
    let desk = Desk::open();
    let mut presenter = desk.presenter(clearable().pacing(Pacing::LowLatency).max_frame_rate(50.0));
    let context = presenter.context().clone();
    let mut allocations_in = |frames| {
        let before = ALLOCATIONS.get();
        for _ in 0..frames {
            presenter.wait_for_frame().unwrap();
            let Acquired::Frame(frame) = presenter.acquire().unwrap() else { panic!("no frame") };
            clear(&context, frame, [1, 2, 3]).unwrap();
            presenter.take_measures().for_each(drop);
        }
        ALLOCATIONS.get() - before
    };
    allocations_in(20);
    assert_eq!(allocations_in(70), 0);
    assert_eq!(presenter.timing_source(), source);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_paced_frame_does_not_allocate() {
    let bed = Bed::new(Driver::Lavapipe).display(Display::X11);
    bed.run(|_| assert_paced_frames_do_not_allocate(TimingSource::None));
}

#[test]
#[ignore = "needs the desktop stack: cargo xtask desktop"]
fn desktop_a_frame_with_present_timing_does_not_allocate() {
    let bed = Bed::new(Driver::Nvk).display(Display::Kwin);
    bed.run(|_| assert_paced_frames_do_not_allocate(TimingSource::PresentTiming));
}
