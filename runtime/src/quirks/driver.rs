//! Which driver a physical device has.

use vblank_vk::vk::{self, DriverId};

/// Drivers that share their window-system code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Family {
    Mesa,
    MoltenVk,
    Nvidia,
    #[default]
    Other,
}

/// A major and a minor version.
pub type Version = (u32, u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Driver {
    pub family: Family,
    /// Only Mesa's is read, as no row needs another's.
    pub version: Version,
}

const MESA: [DriverId; 11] = [
    DriverId::MESA_RADV,
    DriverId::INTEL_OPEN_SOURCE_MESA,
    DriverId::MESA_LLVMPIPE,
    DriverId::MESA_TURNIP,
    DriverId::MESA_V3DV,
    DriverId::MESA_PANVK,
    DriverId::MESA_VENUS,
    DriverId::MESA_DOZEN,
    DriverId::MESA_NVK,
    DriverId::IMAGINATION_OPEN_SOURCE_MESA,
    DriverId::MESA_HONEYKRISP,
];

impl Driver {
    /// From `driverID`, `driverInfo` and `driverVersion`.
    pub fn identify(id: DriverId, info: &str, packed_version: u32) -> Self {
        // The text comes first, since older lavapipes give 1 as their `driverVersion`.
        let mesa_version = parse_mesa_version(info);
        let family = match id {
            DriverId::MOLTENVK => Family::MoltenVk,
            DriverId::NVIDIA_PROPRIETARY => Family::Nvidia,
            _ if MESA.contains(&id) || mesa_version.is_some() => Family::Mesa,
            _ => Family::Other,
        };
        let packed = (vk::api_version_major(packed_version), vk::api_version_minor(packed_version));
        Self { family, version: mesa_version.unwrap_or(packed) }
    }
}

fn parse_mesa_version(info: &str) -> Option<Version> {
    let (major, rest) = info.strip_prefix("Mesa ")?.split_once('.')?;
    Some((major.parse().ok()?, rest.split_once('.')?.0.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mesa_is_known_by_its_text_or_its_id() {
        let packed = vk::make_api_version(0, 24, 2, 8);
        let identify = |id, info| {
            let driver = Driver::identify(id, info, packed);
            (driver.family, driver.version)
        };
        let backport = "Mesa 25.0.7-2~bpo12+1 (LLVM 15.0.6)";
        assert_eq!(identify(DriverId::MESA_LLVMPIPE, backport), (Family::Mesa, (25, 0)));
        assert_eq!(identify(DriverId::from_raw(999), "Mesa 27.1.0-devel"), (Family::Mesa, (27, 1)));
        assert_eq!(identify(DriverId::MESA_RADV, "Mesa git"), (Family::Mesa, (24, 2)));
        assert_eq!(identify(DriverId::MOLTENVK, "1.4.0").0, Family::MoltenVk);
        assert_eq!(identify(DriverId::GOOGLE_SWIFTSHADER, "").0, Family::Other);
    }
}
