//! The project's own commands. See `cargo xtask --help`.

mod api;
mod bench;
mod campaign;
mod clients;
mod cost;
mod cross;
mod demo;
mod desktop;
mod ecosystem;
mod install;
mod long;
mod memcheck;
mod packages;
mod program;
mod regen;
mod rust_version;
mod table;
mod test;
mod update;
mod wine;

use std::process::ExitCode;

use clap::Parser;

/// Builds, tests and measures vblank.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Generate the bindings, build on them, present frames and report
    Demo(demo::Args),
    /// Install the test bed and run the tests
    Test(test::Args),
    /// Run the driver tests, or any program, on today's Mesa, KWin and Weston
    Desktop(desktop::Args),
    /// Run wgpu and other crates that depend on ash, on ash and on the generated replacement
    Ecosystem(ecosystem::Args),
    /// Check that the libraries compile for Windows, Android and macOS
    Cross(cross::Args),
    /// Check that the published libraries use nothing newer than their rust-version
    RustVersion,
    /// Build for Windows, and check pixels and exclusive full screen under Wine
    Wine,
    /// Bring generated/ and the root manifest's features up to date with vk.xml
    Regen(regen::Args),
    /// Put another vk.xml in place, regenerate, and print what changed
    Update(update::Args),
    /// Compile each registry in VBLANK_REGISTRY_CORPUS, as the preset and as the whole API
    Releases,
    /// Compile each feature of vblank-vk alone, and each extension alone on Vulkan 1.0
    Subsets,
    /// Compare the replacement for ash, and the native setters, with ash itself
    Ash,
    /// Present 100,000 frames through 1,000 rebuilds on each software driver
    Soak,
    /// Run 100,000 seeded schedules of faults on the simulator
    Faults,
    /// Check other people's programs, and hold each misuse against the validation layer
    Clients(clients::Args),
    /// Check that no released item, feature or command-line option is gone or changed
    Api(api::Args),
    /// Package the crates, then install and use them from the packages and from a git URL
    InstallCheck,
    /// Run the tests of chains and wrappers under valgrind
    Memcheck,
    /// Measure vblank beside its peers
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Demo(args) => demo::run(&args),
        Task::Test(args) => test::run(&args),
        Task::Desktop(args) => desktop::run(&args),
        Task::Ecosystem(args) => ecosystem::run(&args),
        Task::Cross(args) => cross::run(&args),
        Task::RustVersion => rust_version::run(),
        Task::Wine => wine::run(),
        Task::Regen(args) => regen::run(&args),
        Task::Update(args) => update::run(&args),
        Task::Releases => campaign::releases::run(),
        Task::Subsets => campaign::subsets::run(),
        Task::Ash => long::ash(),
        Task::Soak => long::soak(),
        Task::Faults => long::faults(),
        Task::Clients(args) => clients::run(&args),
        Task::Api(args) => api::run(&args),
        Task::InstallCheck => install::run(),
        Task::Memcheck => memcheck::run(),
        Task::Bench(args) => bench::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let message = format!("{error:#}");
            // The generator's messages come with the word.
            eprintln!("error: {}", message.strip_prefix("error: ").unwrap_or(&message));
            ExitCode::FAILURE
        }
    }
}
