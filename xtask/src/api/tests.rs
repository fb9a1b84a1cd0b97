use std::fs;
use std::process::Command;

use vblank_testbed::output_of;

use super::{folder, listing, listings, read};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_public_api_is_that_of_the_snapshots() {
    let listings = listings().unwrap_or_else(|error| panic!("{error:#}"));
    assert_eq!(listings.len(), fs::read_dir(folder().join("snapshots")).unwrap().count());
    for (path, listing) in listings {
        let snapshot = fs::read_to_string(&path).unwrap_or_default();
        let first = snapshot.lines().zip(listing.lines()).find(|(old, new)| old != new);
        assert!(
            snapshot == listing,
            "the API is not that of {path:?}; (was, is) = {first:?}\n\
             Run `cargo xtask api`, and read the diff: a line that goes or changes may break users."
        );
    }
}

const LIBRARY: &str = "
    mod inner {
        #[derive(Clone)]
        pub struct Open { pub size: u32 }
        pub struct Closed { secret: u8 }
        impl Closed {
            pub fn each<T: Copy>(&self, _: &[T], _: impl Fn(u8)) -> Option<Open> { None }
            fn helper() {}
        }
    }
    pub use inner::{Closed, Open};
    #[non_exhaustive]
    pub enum Mode { Fifo, Late(u16) }
    pub trait Lock { fn hold(&self) {} }
    impl Lock for String {}
";

fn listing_of(file: &str, source: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join(file);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, source).unwrap();
    let mut rustdoc = Command::new(folder().join("rustdoc.sh"));
    rustdoc.args([file, "--edition=2024", "--output-format=json"]).current_dir(&scratch);
    output_of(&mut rustdoc).unwrap();
    listing::of(&read(&scratch.path().join("doc/lib.json")).unwrap()).unwrap()
}

#[test]
fn each_planted_break_shows() {
    let before = listing_of("lib.rs", LIBRARY);
    let each = "    fn each<T: Copy>(self: &Self, &[T], impl Fn(u8)) -> Option<Open>\n";
    assert!(before.contains(each), "{before}");
    for (old, new) in [
        ("{Closed, Open}", "Closed"),
        ("#[derive(Clone)]", ""),
        ("size: u32", "size: u64"),
        ("size: u32", "size: u32, more: u8"),
        ("secret: u8", "secret: *const u8"),
        ("pub fn each", "pub unsafe fn each"),
        ("T: Copy", "T: Copy + Send"),
        ("&self, _", "&mut self, _"),
        ("#[non_exhaustive]", ""),
        ("Late(u16)", "Late(u8)"),
        ("hold(&self) {}", "hold(&self) where Self: Sized {}"),
        ("impl Lock for String {}", ""),
    ] {
        assert_ne!(listing_of("lib.rs", &LIBRARY.replace(old, new)), before, "{old} to {new}");
    }
}

#[test]
fn a_private_change_does_not_show() {
    let changed = LIBRARY.replace("inner", "moved").replace("helper", "aid").replace("secret", "s");
    assert_eq!(listing_of("lib.rs", &changed), listing_of("lib.rs", LIBRARY));
}

#[test]
fn a_digest_shows_a_break_in_generated_code() {
    let before = listing_of("generated/lib.rs", LIBRARY);
    assert!(!before.contains("size"), "{before}");
    assert_ne!(listing_of("generated/lib.rs", &LIBRARY.replace("size", "extent")), before);
}
