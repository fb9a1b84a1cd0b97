use std::fs;
use std::process::Command;

use vblank_testbed::output_of;

use super::listing::Listing;
use super::{folder, library, program};

const LIBRARY: &str = "
    mod inner {
        #[derive(Clone)]
        pub struct Open { pub size: u32 }
        pub struct Closed { secret: u8 }
        impl Closed {
            pub fn each<T: Copy>(&self, items: &[T]) -> Option<Open> { None }
            fn helper() {}
        }
    }
    pub use inner::{Closed, Open};
    #[non_exhaustive]
    pub enum Mode { Fifo, Late(u16) }
    pub struct Id { raw: u8 }
    pub enum Side { Left, Right }
    pub trait Lock { fn hold(&self) {} }
    impl Lock for String { fn hold(&self) {} }
";

fn listing_of(source: &str) -> Listing {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("lib.rs"), source).unwrap();
    let mut rustdoc = Command::new(folder().join("rustdoc.sh"));
    rustdoc.args(["lib.rs", "--edition=2024", "--output-format=json"]).current_dir(&scratch);
    output_of(&mut rustdoc).unwrap();
    let mut listing = Listing::default();
    library::list_items(&scratch.path().join("doc/lib.json"), &mut listing).unwrap();
    listing
}

#[test]
fn each_planted_break_is_reported_by_name() {
    let released = Listing::parse(&listing_of(LIBRARY).to_string());
    for (old, new, reported) in [
        ("{Closed, Open}", "Closed", "lib::Open is gone"),
        ("#[derive(Clone)]", "", "- impl Clone for Open"),
        ("size: u32", "size: u64", "- size: u32\n  + size: u64"),
        ("size: u32", "size: u32, pub more: u8", "- Open has exactly 1 fields"),
        ("size: u32", "size: u32, private: u8", "- Open has exactly 1 fields"),
        ("secret: u8", "secret: *const u8", "- impl Send for Closed"),
        ("pub fn each", "pub unsafe fn each", "+ unsafe fn each"),
        ("T: Copy", "T: Copy + Send", "- fn each<T: Copy>(&self, &[T]) -> Option<Open>"),
        ("&self, items", "&mut self, items", "- fn each"),
        ("Late(u16)", "Late(u8)", "- Late(u16)"),
        ("Right", "Right, Middle", "- Side has exactly 2 variants"),
        ("pub enum Side", "#[non_exhaustive] pub enum Side", "- Side has exactly 2 variants"),
        ("Lock { fn hold(&self) {}", "Lock { fn hold(&self);", "- Lock requires only []"),
        ("for String", "for u8", "- impl Lock for String"),
    ] {
        let report = released.breaks_in(&listing_of(&LIBRARY.replace(old, new)), "lib");
        assert!(report.contains(reported), "`{old}` to `{new}` gave:{report}");
    }
}

#[test]
fn additions_and_private_changes_are_no_break() {
    let changes = [
        ("mod inner", "pub mod moved"),
        ("use inner", "use moved"),
        ("secret: u8", "hidden: u16, pub shown: u8"),
        ("Id { raw: u8 }", "Id(u8, u8);"),
        ("items", "renamed"),
        ("pub fn each", "pub const fn each"),
        ("fn helper", "pub fn helper"),
        ("derive(Clone)", "derive(Clone, Debug)"),
        ("Late(u16)", "Late(u16), Early"),
        ("trait Lock {", "trait Lock { fn release(&self) {}"),
    ];
    let grown = changes.iter().fold(LIBRARY.to_owned(), |text, (old, new)| text.replace(old, new));
    assert_eq!(listing_of(LIBRARY).breaks_in(&listing_of(&grown), "lib"), "");
}

#[test]
fn an_option_or_value_that_goes_is_reported() {
    let help = "\n==== demo\n  -j, --json  Print\n      --way <WAY>  How [possible values: a, b]\n";
    let breaks = |old, new| {
        let [released, today] = [help, &help.replace(old, new)].map(|help| {
            let mut listing = Listing::default();
            program::list_options(help, &mut listing);
            listing
        });
        released.breaks_in(&today, "cli")
    };
    assert_eq!(breaks("a, b", "a, b, c") + &breaks("Print", "Write"), "");
    assert!(breaks("a, b", "a").contains("- --way b"));
    assert!(breaks("--json", "--json <FILE>").contains("- --json\n"));
    assert!(breaks("demo", "show").contains("command demo is gone"));
}
