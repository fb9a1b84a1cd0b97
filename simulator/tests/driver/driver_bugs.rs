//! The faults that copy what real drivers have got wrong.

use std::time::Duration;

use vblank_sim::{Fault, Mode, Rule};
use vblank_testbed::{Bed, Driver};
use vblank_vk::{Entry, VkResult, khr};

use crate::program::*;

const OUT_OF_DATE: Code = Code::ERROR_OUT_OF_DATE_KHR;
const FAILED: Code = Code::ERROR_INITIALIZATION_FAILED;
const SECOND: u64 = 1_000_000_000;

/// A new swapchain in place of all others, of the size and transform that the surface gives.
fn recreate(program: &mut Program) -> VkResult<Chain> {
    unsafe { program.device.device_wait_idle() }.unwrap();
    for handle in std::mem::take(&mut program.chains) {
        unsafe { program.swapchains.destroy_swapchain(handle, None) };
    }
    let (extent, info) = (program.capabilities()?.current_extent, program.info(Mode::Fifo));
    program.create(if extent.width == u32::MAX { info } else { info.image_extent(extent) })
}

/// Presents with a fence that must then never signal.
fn stuck_present(program: &mut Program, chain: &Chain) -> VkResult<Code> {
    let fences = [program.fence()];
    let mut fenced = vk::SwapchainPresentFenceInfoKHR::default().fences(&fences);
    let result =
        program.frame_with(chain, RED, vk::PresentInfoKHR::default().push_next(&mut fenced));
    unsafe { program.device.device_wait_idle() }.unwrap();
    assert_eq!(program.wait(fences[0], 60 * SECOND), Ok(Code::TIMEOUT));
    result
}

fn format_count(program: &Program) -> usize {
    unsafe {
        program.surfaces.get_physical_device_surface_formats(program.physical, program.surface)
    }
    .unwrap()
    .len()
}

type Symptom = fn(&mut Program, Chain);

const SYMPTOMS: &[(Fault, Symptom)] = &[
    (Fault::OutOfDateFenceStuck, |p, chain| assert_eq!(stuck_present(p, &chain), Err(OUT_OF_DATE))),
    (Fault::SurfaceLostFenceStuck, |p, chain| {
        assert_eq!(stuck_present(p, &chain), Ok(Code::SUCCESS));
        assert_eq!(recreate(p).err(), Some(Code::ERROR_SURFACE_LOST_KHR));
        p.new_surface(false);
    }),
    (Fault::PresentWaitStuck, |p, chain| {
        let mut id = vk::PresentIdKHR::default().present_ids(&[1]);
        p.frame_with(&chain, RED, vk::PresentInfoKHR::default().push_next(&mut id)).unwrap();
        let table = khr::present_wait::Device::new(&p.device).unwrap();
        let waits = [9, 2]
            .map(|seconds| unsafe { table.wait_for_present(chain.handle, 1, seconds * SECOND) });
        assert_eq!(waits, [Ok(Code::TIMEOUT), Ok(Code::SUCCESS)]);
    }),
    (Fault::AcquireStarved, |p, chain| {
        assert_eq!(p.acquire(&chain, SECOND), Err(Code::TIMEOUT));
        let next = recreate(p).unwrap();
        assert_eq!(p.acquire(&next, SECOND), Err(Code::TIMEOUT));
    }),
    (Fault::SpuriousTimeout, |p, chain| {
        let failed = (0..21).filter(|_| p.frame(&chain) == Err(Code::TIMEOUT));
        assert_eq!(Vec::from_iter(failed), [0, 10, 20]);
    }),
    (Fault::PresentBlocked, |p, chain| {
        let start = p.sim.now();
        p.frames(&chain, 3);
        assert_eq!((p.sim.now() - start).as_secs(), 1);
    }),
    (Fault::ResizeRace, |p, chain| {
        assert_eq!(p.frame(&chain), Err(OUT_OF_DATE));
        for _ in 0..5 {
            let before = p.capabilities().unwrap().current_extent;
            assert_eq!(recreate(p).err(), Some(FAILED));
            assert_ne!(p.capabilities().unwrap().current_extent, before);
        }
    }),
    (Fault::AcquireFailed, |p, chain| {
        assert_eq!([(); 3].map(|()| p.frame(&chain)), [Err(FAILED); 3])
    }),
    (Fault::GpuCannotPresent, |p, _| assert_eq!(recreate(p).err(), Some(FAILED))),
    (Fault::TransformUnsupported, |p, chain| {
        assert_eq!(p.frame(&chain), Err(OUT_OF_DATE));
        let offered = p.capabilities().unwrap();
        assert!(!offered.supported_transforms.contains(offered.current_transform));
    }),
    (Fault::SurfaceOversized, |p, _| {
        assert!(p.capabilities().unwrap().min_image_extent.width > 65536);
        p.sim.spend(Duration::from_millis(250));
    }),
    (Fault::NoFormats, |p, _| {
        assert!((1..30).contains(&(0..99).take_while(|_| format_count(p) == 0).count()))
    }),
];

fn after(fault: Fault) -> (Program, Chain) {
    let mut program = Program::start(settings());
    let chain = program.chain(Mode::Fifo);
    program.frames(&chain, 2);
    program.sim.inject(fault);
    (program, chain)
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_shows_its_symptom_and_can_be_survived() {
    let bugs = Fault::ALL.iter().copied().filter(|fault| fault.is_driver_bug());
    assert!(bugs.eq(SYMPTOMS.iter().map(|it| it.0)));
    for &(fault, symptom) in SYMPTOMS {
        println!("{fault}");
        let (mut program, chain) = after(fault);
        symptom(&mut program, chain);
        let chain = recreate(&mut program).unwrap();
        program.frames(&chain, 5);
        program.finish_clean();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn passing_an_odd_answer_on_is_misuse() {
    let (mut program, _) = after(Fault::SurfaceOversized);
    assert_eq!(recreate(&mut program).err(), Some(Code::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(program.finish(), [Rule::ImageExtent]);

    let (mut program, old) = after(Fault::TransformUnsupported);
    let transform = program.capabilities().unwrap().current_transform;
    program
        .create(program.info(Mode::Fifo).old_swapchain(old.handle).pre_transform(transform))
        .unwrap();
    assert_eq!(program.finish(), [Rule::SwapchainParameter]);
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn one_of_two_gpus_fails_for_good() {
    let both = std::env::join_paths([Driver::Lavapipe.manifest(), Driver::SwiftShader.manifest()])
        .unwrap();
    let bed = Bed::new(Driver::Lavapipe)
        .validation(false)
        .env("VK_ICD_FILENAMES", &both)
        .env("VK_DRIVER_FILES", both);
    bed.run(|_| {
        let settings = settings().fault(Fault::GpuCannotPresent, 0);
        let mut program = Program::on(settings.start(&unsafe { Entry::load() }.unwrap()).unwrap());
        assert_eq!([(); 4].map(|()| recreate(&mut program).err()), [Some(FAILED); 4]);
        program.finish_clean();
    });
}
