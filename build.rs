//! With the feature `generate`, makes the bindings at build time. Without it, does nothing.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "generate")]
    if let Err(error) = generate::run() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

#[cfg(feature = "generate")]
mod generate {
    use std::env;
    use std::error::Error;
    use std::path::PathBuf;

    use vblank_gen::{Generator, Registry, Selection};

    const REGISTRY: &str = "VBLANK_REGISTRY";
    const EXTENSIONS: &str = "VBLANK_EXTENSIONS";

    pub fn run() -> Result<(), Box<dyn Error>> {
        println!("cargo::rerun-if-env-changed={REGISTRY}");
        println!("cargo::rerun-if-env-changed={EXTENSIONS}");
        let registry = registry()?;
        let list = env::var_os(EXTENSIONS).unwrap_or_default();
        let list = list.to_string_lossy();
        let extensions =
            list.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty());
        let selection = Selection::presentation().extensions(extensions);
        let bindings = Generator::new(&registry, selection).cargo_features(true).build()?;

        // A build script cannot create features, but it can set the `cfg`s that they would.
        let enabled = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
        for feature in bindings.features() {
            println!("cargo::rustc-check-cfg=cfg(feature, values(\"{feature}\"))");
        }
        for feature in bindings.implied_features(enabled.split(',')) {
            println!("cargo::rustc-cfg=feature=\"{feature}\"");
        }
        Ok(())
    }

    fn registry() -> Result<Registry, Box<dyn Error>> {
        let bundled = Registry::open("vk.xml")?;
        let Some(path) = env::var_os(REGISTRY).filter(|path| !path.is_empty()).map(PathBuf::from)
        else {
            return Ok(bundled);
        };
        if path.is_relative() {
            return Err(format!(
                "error: {REGISTRY} is the relative path {path:?}, which would be looked up inside vblank-vk.\n\
                 Give an absolute path, or let Cargo make one, in .cargo/config.toml:\n\n\
                 [env]\n{REGISTRY} = {{ value = {path:?}, relative = true }}\n"
            )
            .into());
        }
        let registry = Registry::open(&path)?;
        let (given, least) = (registry.release(), bundled.release());
        if given < least {
            return Err(format!(
                "error: {REGISTRY} is release {given}, which is older than the bundled {least}.\n\
                 Other crates rely on all that vblank-vk has, so `generate` only adds. For bindings to an \
                 older release, make a crate of your own with `vblank-gen generate --crate NAME`."
            )
            .into());
        }
        Ok(registry)
    }
}
