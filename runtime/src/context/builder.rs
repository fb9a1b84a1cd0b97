//! A context with an instance and device of its own.

use std::ffi::{CStr, CString, c_char};

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use vblank_vk::{Entry, Instance, khr, vk};

use super::requirements::{lists, missing};
use super::{Adapter, Adoption, Context, DeviceRequirements, Features, InstanceRequirements};
use crate::chain::Chain;
use crate::error::During;
use crate::surface::Target;
use crate::{Error, Result};

/// Makes a [`Context`]: loads Vulkan, chooses a device, and enables what presenting can use.
#[derive(Clone, Debug)]
#[must_use]
pub struct ContextBuilder {
    entry: Option<Entry>,
    name: CString,
    api_version: u32,
    adapter: Option<usize>,
    low_power: bool,
    features: Features,
    instance_extensions: Vec<&'static CStr>,
    device_extensions: Vec<&'static CStr>,
    device_chain: Chain,
}

/// A device that can present, with the families to render and to present on.
struct Candidate {
    adapter: Adapter,
    requirements: DeviceRequirements,
    families: [u32; 2],
}

impl Default for ContextBuilder {
    fn default() -> Self {
        Self {
            entry: None,
            name: CString::default(),
            api_version: vk::API_VERSION_1_1,
            adapter: None,
            low_power: false,
            features: Features::all(),
            instance_extensions: Vec::new(),
            device_extensions: Vec::new(),
            device_chain: Chain::default(),
        }
    }
}

impl ContextBuilder {
    /// Uses this way into Vulkan instead of the system's loader.
    pub fn entry(self, entry: Entry) -> Self {
        Self { entry: Some(entry), ..self }
    }

    /// The name that the driver knows the application by.
    pub fn application_name(self, name: &CStr) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    /// The version of Vulkan that the device must have, packed. The default and least is 1.1.
    pub fn api_version(self, version: u32) -> Self {
        Self { api_version: version.max(vk::API_VERSION_1_1), ..self }
    }

    /// Insists on the device at this place in [`ContextBuilder::adapter_names`].
    pub fn adapter(self, index: usize) -> Self {
        Self { adapter: Some(index), ..self }
    }

    /// Prefers an integrated GPU to a discrete one.
    pub fn low_power(self, low_power: bool) -> Self {
        Self { low_power, ..self }
    }

    /// The optional features to use if the device has them. The default is all.
    pub fn features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// More instance extensions, which must be there.
    ///
    /// # Safety
    /// All that they depend on must be enabled too.
    pub unsafe fn instance_extensions(mut self, names: &[&'static CStr]) -> Self {
        self.instance_extensions.extend(names);
        self
    }

    /// More device extensions. A device that lacks one is passed over.
    ///
    /// # Safety
    /// All that they depend on must be enabled too.
    pub unsafe fn device_extensions(mut self, names: &[&'static CStr]) -> Self {
        self.device_extensions.extend(names);
        self
    }

    /// Chains a copy of a struct to the device's create info. This is how features are enabled, the
    /// core ones through `PhysicalDeviceFeatures2`.
    ///
    /// # Safety
    /// It must be valid there, and not be one that the runtime chains for its [`Features`].
    pub unsafe fn push_next<T>(mut self, next: T) -> Self
    where
        T: vk::Extends<vk::DeviceCreateInfo<'static>> + Copy + Send + Sync + 'static,
    {
        self.device_chain.push(next);
        self
    }

    /// The names of the machine's devices.
    ///
    /// # Errors
    /// If there is no Vulkan loader or no driver.
    pub fn adapter_names(&self) -> Result<Vec<String>> {
        let entry = self.load()?;
        // SAFETY: the command has no requirements.
        let listed = unsafe { entry.enumerate_instance_extension_properties(None) }
            .during("vkEnumerateInstanceExtensionProperties")?;
        let portability =
            Some(khr::portability_enumeration::NAME).filter(|name| lists(&listed, name));
        let instance = self.create_instance(&entry, portability.as_slice())?;
        let names = Adapter::list(&instance)
            .map(|adapters| adapters.into_iter().map(|adapter| adapter.name).collect());
        // SAFETY: nothing was made on it, and it is not used again.
        unsafe { instance.destroy_instance(None) };
        names
    }

    /// Makes a context that can present to this window, and to others like it.
    ///
    /// # Errors
    /// If there is no Vulkan loader, no driver, or no device that can present there.
    pub fn build(
        &self,
        window: &(impl HasWindowHandle + HasDisplayHandle + ?Sized),
    ) -> Result<Context> {
        // SAFETY: the window is borrowed for as long as the target lives.
        self.build_for(&unsafe {
            Target::from_raw(window.display_handle()?.as_raw(), window.window_handle()?.as_raw())
        }?)
    }

    /// Makes a context for [`Presenter::headless`](crate::Presenter::headless).
    ///
    /// # Errors
    /// If there is no Vulkan loader, no driver, or no device with headless surfaces.
    pub fn build_headless(&self) -> Result<Context> {
        self.build_for(&Target::headless())
    }

    fn load(&self) -> Result<Entry> {
        // SAFETY: the system's Vulkan loader is trusted, as the system's C library is.
        Ok(self.entry.clone().map_or_else(|| unsafe { Entry::load() }, Ok)?)
    }

    fn create_instance(&self, entry: &Entry, extensions: &[&'static CStr]) -> Result<Instance> {
        if entry.api_version() < vk::API_VERSION_1_1 {
            return Err(Error::VersionTooOld);
        }
        let application = vk::ApplicationInfo::default()
            .application_name(&self.name)
            .api_version(self.api_version);
        let names = pointers(extensions, &[]);
        let info = vk::InstanceCreateInfo::default()
            .flags(super::requirements::flags(extensions))
            .application_info(&application)
            .enabled_extension_names(&names);
        // SAFETY: our extensions come with their dependencies, and the application vouched for its own.
        Ok(unsafe { entry.create_instance(&info, None) }?)
    }

    fn build_for(&self, target: &Target) -> Result<Context> {
        let entry = self.load()?;
        let mut extensions =
            InstanceRequirements::query(&entry, target.display())?.extensions().to_vec();
        extensions.extend(&self.instance_extensions);
        let instance = self.create_instance(&entry, &extensions)?;
        let context = self
            .choose(&instance, target)
            .and_then(|candidate| self.create_device(&entry, &instance, candidate));
        // SAFETY: a failure leaves nothing made on the instance, and nothing that holds it.
        context.inspect_err(|_| unsafe { instance.destroy_instance(None) })
    }

    fn choose(&self, instance: &Instance, target: &Target) -> Result<Candidate> {
        let mut adapters = Adapter::list(instance)?;
        if let Some(index) = self.adapter {
            let absent = || {
                Error::NoDevice(format!(
                    "there is no device {index}, as there are {}",
                    adapters.len()
                ))
            };
            adapters = vec![adapters.get(index).cloned().ok_or_else(absent)?];
        }
        adapters.sort_by_key(|adapter| adapter.rank(self.low_power));
        let surfaces = khr::surface::Instance::new(instance)?;
        let surface = target.create_surface(instance)?;
        let mut reasons = Vec::new();
        let chosen = adapters.into_iter().find_map(|adapter| {
            let name = adapter.name.clone();
            self.examine(instance, &surfaces, surface, adapter)
                .map_err(|why| reasons.push(format!("{name:?} {why}")))
                .ok()
        });
        // SAFETY: it has no swapchain, and is not used again.
        unsafe { surfaces.destroy_surface(surface, None) };
        chosen.ok_or_else(|| Error::NoDevice(reasons.join("; ")))
    }

    fn examine(
        &self,
        instance: &Instance,
        surfaces: &khr::surface::Instance,
        surface: vk::SurfaceKHR,
        adapter: Adapter,
    ) -> Result<Candidate, String> {
        let explain = |error| match error {
            Error::MissingExtension(name) => format!("lacks {name}"),
            error => format!("failed: {error}"),
        };
        if adapter.api_version >> 12 < self.api_version >> 12 {
            return Err(format!(
                "lacks Vulkan {}.{}",
                vk::api_version_major(self.api_version),
                vk::api_version_minor(self.api_version)
            ));
        }
        // SAFETY: the physical device and the surface come from the instance, and each family exists.
        unsafe {
            let requirements = DeviceRequirements::query(instance, adapter.handle, self.features)
                .map_err(explain)?;
            let listed = instance
                .enumerate_device_extension_properties(adapter.handle, None)
                .unwrap_or_default();
            if let Some(name) = self.device_extensions.iter().find(|name| !lists(&listed, name)) {
                return Err(explain(missing(name)));
            }
            let families = instance.get_physical_device_queue_family_properties(adapter.handle);
            let renders = |&family: &u32| {
                families[family as usize].queue_flags.contains(vk::QueueFlags::GRAPHICS)
            };
            let presents = |&family: &u32| {
                surfaces.get_physical_device_surface_support(adapter.handle, family, surface)
                    == Ok(true)
            };
            let all = || 0..families.len() as u32;
            let both = all().filter(renders).find(presents);
            let render = both.or_else(|| all().find(renders)).ok_or("has no graphics queue")?;
            let present = both
                .or_else(|| all().find(presents))
                .ok_or("has no queue that can present to this surface")?;
            Ok(Candidate { adapter, requirements, families: [render, present] })
        }
    }

    fn create_device(
        &self,
        entry: &Entry,
        instance: &Instance,
        candidate: Candidate,
    ) -> Result<Context> {
        let Candidate { adapter, mut requirements, families: [render, present] } = candidate;
        let queues = [render, present].map(|family| {
            vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])
        });
        let names = pointers(requirements.extensions(), &self.device_extensions);
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues[..if render == present { 1 } else { 2 }])
            .enabled_extension_names(&names);
        let features = requirements.features();
        // SAFETY: the device listed our extensions and features, and the application vouched for
        // its own. The queues are the ones just asked for. Until the context owns the device, a
        // failure leaves it ours to destroy.
        unsafe {
            let create = |p_next| {
                instance.create_device(
                    adapter.handle,
                    &vk::DeviceCreateInfo { p_next, ..info },
                    None,
                )
            };
            let device = self.device_chain.before(requirements.chain(std::ptr::null()), create)?;
            Adoption::new(
                entry,
                instance,
                adapter.handle,
                &device,
                render,
                device.get_device_queue(render, 0),
            )
            .present_queue(present, device.get_device_queue(present, 0))
            .features(features)
            .finish(true)
            .inspect_err(|_| device.destroy_device(None))
        }
    }
}

/// The names of both lists, each once.
fn pointers(ours: &[&'static CStr], theirs: &[&'static CStr]) -> Vec<*const c_char> {
    let all = [ours, theirs].concat();
    all.iter()
        .enumerate()
        .filter(|(index, name)| !all[..*index].contains(name))
        .map(|(_, name)| name.as_ptr())
        .collect()
}
