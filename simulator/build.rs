//! Publishes this folder as `DEP_VBLANK_SIM_SOURCE`, from which a dependent builds the driver library.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
    println!("cargo::metadata=source={folder}");
}
