//! With the feature `generate`, makes the bindings at build time.
//!
//! Each feature for an extension outside the presentation preset turns `generate` on.

use std::env;
use std::ffi::OsString;

const REGISTRY: &str = "VBLANK_REGISTRY";
const EXTENSIONS: &str = "VBLANK_EXTENSIONS";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "generate")]
    if let Err(error) = generate::run() {
        eprintln!("{error}");
        std::process::exit(1);
    }
    #[cfg(not(feature = "generate"))]
    for name in [REGISTRY, EXTENSIONS].into_iter().filter(|name| setting(name).is_some()) {
        println!("cargo::warning={name} has no effect without vblank-vk's feature `generate`");
    }
}

fn setting(name: &str) -> Option<OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty())
}

#[cfg(feature = "generate")]
mod generate {
    use std::env;
    use std::path::{Path, PathBuf};

    use vblank_gen_core::diagnostic::Diagnostic;
    use vblank_gen_core::error::Error;
    use vblank_gen_core::registry::Registry;
    use vblank_gen_core::{build_script, source};

    use super::{EXTENSIONS, REGISTRY, setting};

    pub fn run() -> Result<(), Error> {
        let registry = registry()?;
        for path in registry.sources.paths() {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let list = setting(EXTENSIONS).unwrap_or_default().to_string_lossy().replace(',', " ");
        let extensions = list.split_whitespace().map(str::to_owned).collect();
        let features = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
        let features: Vec<_> = features.split(',').collect();

        let bindings = build_script::generate(&registry, &features, extensions)?;
        bindings.write(&Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("vulkan"))?;
        for note in &bindings.notes {
            println!("cargo::warning={note}");
        }
        for feature in &bindings.features {
            println!("cargo::rustc-check-cfg=cfg(feature, values(\"{feature}\"))");
        }
        for feature in &bindings.enabled {
            println!("cargo::rustc-cfg=feature=\"{feature}\"");
        }
        // The process is about to end, and freeing the registry piece by piece takes time.
        std::mem::forget(registry);
        Ok(())
    }

    fn registry() -> Result<Registry, Error> {
        let bundled = Registry::open("vk.xml".as_ref(), source::western)?;
        let Some(path) = setting(REGISTRY).map(PathBuf::from) else { return Ok(bundled) };
        if path.is_relative() {
            return Err(Diagnostic::new(format!(
                "{REGISTRY} is the relative path {path:?}, which would be looked up inside vblank-vk"
            ))
            .help(format!(
                "give an absolute path, or let Cargo make one, in .cargo/config.toml:\n\n\
                 [env]\n{REGISTRY} = {{ value = {path:?}, relative = true }}\n"
            ))
            .into());
        }
        let registry = Registry::open(&path, source::western)?;
        let (given, least) = (registry.api.release, bundled.api.release);
        if given < least {
            return Err(Diagnostic::new(format!(
                "{REGISTRY} is release {given}, which is older than the bundled {least}"
            ))
            .help(
                "other crates rely on all that vblank-vk has, so `generate` only adds; for an older \
                 release, make a crate of your own with `vblank-gen generate --crate NAME`",
            )
            .into());
        }
        Ok(registry)
    }
}
