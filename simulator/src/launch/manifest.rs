//! Finding the driver that a program would have used.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use vblank_vk::vk;

use crate::Error;
use crate::driver::NextDriver;

/// A driver's JSON manifest.
pub struct Manifest {
    pub library: PathBuf,
    pub api_version: String,
}

#[derive(Deserialize)]
struct File {
    #[serde(rename = "ICD")]
    driver: Description,
}

#[derive(Deserialize)]
struct Description {
    library_path: PathBuf,
    api_version: String,
}

impl Manifest {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let verb = "read the driver manifest";
        let text = std::fs::read(path).map_err(Error::at(verb, path))?;
        let file: File = serde_json::from_slice(&text).map_err(Error::at(verb, path))?;
        let Description { library_path: mut library, api_version } = file.driver;
        // A bare name is for the system to find. Any other path starts from the manifest.
        if library.components().count() > 1 {
            library =
                std::path::absolute(path).map_err(Error::at(verb, path))?.with_file_name(library);
        }
        Ok(Self { library, api_version })
    }

    /// Opens the manifest of a driver that loads and has a device.
    ///
    /// # Safety
    /// It must name a real Vulkan driver.
    pub unsafe fn working(path: &Path) -> Result<Self, Error> {
        let manifest = Self::open(path)?;
        // SAFETY: the caller's promise is the same.
        match unsafe { count_devices(NextDriver::open(&manifest.library)?) } {
            Some(1..) => Ok(manifest),
            _ => Err(Error::new(format!("the driver of {} has no device", path.display()))),
        }
    }

    /// The first working driver of those that the loader would try.
    pub fn of_system() -> Result<Self, Error> {
        let mut message = "found no Vulkan driver to render with; install one (such as Mesa's \
                           lavapipe, in mesa-vulkan-drivers) or name its manifest"
            .to_owned();
        for path in candidates().into_iter().filter(|path| passes_filters(path)) {
            // SAFETY: the loader would load these into any Vulkan program.
            match unsafe { Self::working(&path) } {
                Ok(manifest) => return Ok(manifest),
                Err(error) => message += &format!("\n    {error}"),
            }
        }
        Err(Error::new(message))
    }
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// The loader's filters on a manifest's file name. Selecting wins over disabling.
fn passes_filters(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let filter = |setting| {
        variable(setting).map(|globs| matches_any(&globs.to_string_lossy().to_lowercase(), &name))
    };
    filter("VK_LOADER_DRIVERS_SELECT")
        .unwrap_or_else(|| filter("VK_LOADER_DRIVERS_DISABLE") != Some(true))
}

/// The loader's globs have a `*` only at either end.
fn matches_any(globs: &str, name: &str) -> bool {
    globs.split(',').any(|glob| {
        match (glob.starts_with('*'), glob.trim_matches('*'), glob.ends_with('*')) {
            (true, part, true) => name.contains(part),
            (true, end, false) => name.ends_with(end),
            (false, start, true) => name.starts_with(start),
            (false, whole, false) => name == whole,
        }
    })
}

#[test]
fn globs_match_as_the_loaders_do() {
    let matches = |globs| matches_any(globs, "lvp_icd.json");
    assert!(["*", "*icd*", "lvp*", "*.json", "intel*,lvp_icd.json"].into_iter().all(matches));
    assert!(!["lvp", "icd*", "*lvp", "intel*"].into_iter().any(matches));
}

fn candidates() -> Vec<PathBuf> {
    let split = |list: OsString| env::split_paths(&list).collect::<Vec<_>>();
    if let Some(chosen) = variable("VK_DRIVER_FILES").or_else(|| variable("VK_ICD_FILENAMES")) {
        return split(chosen).into_iter().flat_map(manifests_at).collect();
    }
    let in_home = |folder| variable("HOME").map(|home| Path::new(&home).join(folder).into());
    let bases = [
        variable("XDG_CONFIG_HOME").or_else(|| in_home(".config")),
        variable("XDG_CONFIG_DIRS").or(Some("/etc/xdg".into())),
        Some("/etc".into()),
        variable("XDG_DATA_HOME").or_else(|| in_home(".local/share")),
        variable("XDG_DATA_DIRS").or(Some("/usr/local/share:/usr/share".into())),
    ];
    let folders = bases.into_iter().flatten().flat_map(split).map(|base| base.join("vulkan/icd.d"));
    let added = variable("VK_ADD_DRIVER_FILES").into_iter().flat_map(split);
    let mut all: Vec<_> =
        added.chain(folders.filter(|it| it.is_dir())).flat_map(manifests_at).collect();
    // Loaders and programs prefer a GPU to a software driver.
    all.sort_by_key(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.contains("lvp") || name.contains("swiftshader")
    });
    all
}

fn manifests_at(path: PathBuf) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path] };
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "json"));
    files.sort();
    files
}

/// # Safety
/// `driver` must be a real driver.
unsafe fn count_devices(driver: NextDriver) -> Option<u32> {
    let (mut instance, mut count) = (vk::Instance::null(), 0);
    // SAFETY: these calls are valid, and the instance is ours.
    unsafe {
        (driver.global().ok()?.create_instance)(
            &Default::default(),
            std::ptr::null(),
            &mut instance,
        )
        .result()
        .ok()?;
        let table = driver.of_instance(instance).ok()?;
        let listed = (table.enumerate_physical_devices)(instance, &mut count, std::ptr::null_mut());
        (table.destroy_instance)(instance, std::ptr::null());
        listed.result_with_success(count).ok()
    }
}
