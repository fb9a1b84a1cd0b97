//! What to enable for presenting, said before the instance and the device are made.

use std::ffi::{CStr, c_void};

use raw_window_handle::RawDisplayHandle;
use vblank_vk::{Entry, Instance, ext, google, khr, vk};

use crate::context::{FeatureStructs, lists};
use crate::error::During;
use crate::{Error, Features, Result, surface};

const OPTIONAL_INSTANCE_EXTENSIONS: [&CStr; 4] = [
    ext::headless_surface::NAME,
    ext::swapchain_colorspace::NAME,
    google::surfaceless_query::NAME,
    khr::portability_enumeration::NAME,
];
/// A device that lists this must have it enabled. It is provisional, so the bindings leave it out.
const PORTABILITY_SUBSET: &CStr = c"VK_KHR_portability_subset";

/// Whether an instance can be created at all.
fn has_driver(entry: &Entry) -> bool {
    // SAFETY: the create info asks for nothing, and the instance is not used again.
    unsafe {
        entry
            .create_instance(&vk::InstanceCreateInfo::default(), None)
            .map(|instance| instance.destroy_instance(None))
            .is_ok()
    }
}

pub(super) fn missing(name: &CStr) -> Error {
    Error::MissingExtension(name.to_string_lossy().into_owned())
}

pub(super) fn flags(extensions: &[&CStr]) -> vk::InstanceCreateFlags {
    let is_portable = extensions.contains(&khr::portability_enumeration::NAME);
    if is_portable {
        vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR
    } else {
        vk::InstanceCreateFlags::empty()
    }
}

/// What an instance needs for presenting, besides Vulkan 1.1.
#[derive(Clone, Debug)]
pub struct InstanceRequirements {
    extensions: Vec<&'static CStr>,
}

impl InstanceRequirements {
    /// What presenting to windows of this display needs, or headless presenting if there is none,
    /// along with the optional extensions that the loader offers.
    ///
    /// # Errors
    /// - [`NoDriver`](Error::NoDriver).
    /// - [`MissingExtension`](Error::MissingExtension) if no driver has surfaces for this display.
    /// - [`UnsupportedWindow`](Error::UnsupportedWindow) if Vulkan has none.
    /// - [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan) from the query.
    pub fn query(entry: &Entry, display: Option<RawDisplayHandle>) -> Result<Self> {
        // SAFETY: the command has no requirements.
        let listed = unsafe { entry.enumerate_instance_extension_properties(None) }
            .during("vkEnumerateInstanceExtensionProperties")?;
        let offered = |name: &&CStr| lists(&listed, name);
        if !offered(&khr::surface::NAME) {
            // The loader lists a few extensions of its own even when it has no driver.
            return Err(if has_driver(entry) {
                missing(khr::surface::NAME)
            } else {
                Error::NoDriver
            });
        }
        let platform = surface::extensions_for(display)?;
        if !platform.iter().any(offered) {
            return Err(missing(platform[0]));
        }
        let mut extensions = vec![khr::surface::NAME];
        extensions.extend(platform.iter().copied().filter(offered));
        if offered(&khr::get_surface_capabilities2::NAME) {
            let queries = [
                khr::get_surface_capabilities2::NAME,
                khr::surface_maintenance1::NAME,
                ext::surface_maintenance1::NAME,
            ];
            extensions.extend(queries.into_iter().filter(offered));
        }
        extensions.extend(
            OPTIONAL_INSTANCE_EXTENSIONS
                .into_iter()
                .filter(|name| offered(name) && !platform.contains(name)),
        );
        Ok(Self { extensions })
    }

    /// The extensions to enable.
    pub fn extensions(&self) -> &[&'static CStr] {
        &self.extensions
    }

    /// The flags to create the instance with. They make MoltenVK's devices visible.
    pub fn flags(&self) -> vk::InstanceCreateFlags {
        flags(&self.extensions)
    }
}

/// What a device needs for presenting, and for the optional features that it has.
#[derive(Debug)]
pub struct DeviceRequirements {
    extensions: Vec<&'static CStr>,
    features: Features,
    structs: FeatureStructs,
}

impl DeviceRequirements {
    /// What presenting needs, with those of the `wanted` features that the device has.
    ///
    /// # Errors
    /// - [`VersionTooOld`](Error::VersionTooOld) unless the instance and the device have Vulkan 1.1.
    /// - [`MissingExtension`](Error::MissingExtension) if the device lacks `VK_KHR_swapchain`.
    /// - [`Load`](Error::Load), [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan)
    ///   from the queries.
    ///
    /// # Safety
    /// `physical_device` must come from `instance`.
    pub unsafe fn query(
        instance: &Instance,
        physical_device: vk::PhysicalDevice,
        wanted: Features,
    ) -> Result<Self> {
        // SAFETY: the caller vouches for the physical device.
        let (properties, listed) = unsafe {
            (
                instance.get_physical_device_properties(physical_device),
                instance.enumerate_device_extension_properties(physical_device, None),
            )
        };
        let listed = listed.during("vkEnumerateDeviceExtensionProperties")?;
        if properties.api_version.min(instance.api_version()) < vk::API_VERSION_1_1 {
            return Err(Error::VersionTooOld);
        }
        if !lists(&listed, khr::swapchain::NAME) {
            return Err(missing(khr::swapchain::NAME));
        }
        let has_extension = |name: &CStr| lists(&listed, name) || instance.has_extension(name);
        let (features, _) = wanted.backed_by(&has_extension);

        // An extension may be listed while its feature is off.
        let mut structs = FeatureStructs::enabling(features).cleared();
        let mut root = vk::PhysicalDeviceFeatures2 {
            p_next: structs.chain(std::ptr::null_mut()),
            ..Default::default()
        };
        // SAFETY: the chain holds only structs of listed extensions, and `structs` outlives the call.
        unsafe {
            vblank_vk::v1_1::Instance::new(instance)?
                .get_physical_device_features2(physical_device, &mut root)
        };
        let (features, mut extensions) = structs.supported(features).backed_by(&has_extension);
        extensions.insert(0, khr::swapchain::NAME);
        extensions.extend(Some(PORTABILITY_SUBSET).filter(|name| lists(&listed, name)));
        Ok(Self { extensions, features, structs: FeatureStructs::enabling(features) })
    }

    /// The extensions to enable.
    pub fn extensions(&self) -> &[&'static CStr] {
        &self.extensions
    }

    /// What the device will have. Pass it to [`Adoption::features`](super::Adoption::features).
    pub fn features(&self) -> Features {
        self.features
    }

    /// The `pNext` for `VkDeviceCreateInfo`: the feature structs to enable, followed by `tail`,
    /// which is your own chain or null. It is valid until these requirements are next used or
    /// dropped.
    pub fn chain(&mut self, tail: *const c_void) -> *const c_void {
        self.structs.chain(tail.cast_mut())
    }
}
