//! A context with an instance and device of its own.

use std::ffi::{CStr, CString, c_char};
use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use vblank_vk::{Entry, Instance, khr, vk};

use super::queues::{self, Layout, Place};
use super::requirements::missing;
use super::{Adoption, DeviceRequirements, InstanceRequirements, trial};
use crate::chain::Chain;
use crate::clock::{Clock, Timebase};
use crate::context::{Queues, lists, owned_device, owned_instance};
use crate::error::During;
use crate::surface::Target;
use crate::{Adapter, Context, Error, Features, Queue, Result};

/// No family has to give more queues than there are roles.
const PRIORITIES: [f32; 4] = [1.0; 4];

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
    queues: queues::Wanted,
    instance_extensions: Vec<&'static CStr>,
    device_extensions: Vec<&'static CStr>,
    device_chain: Chain,
    timebase: Timebase,
}

/// A device that says it can present.
struct Candidate {
    adapter: Adapter,
    requirements: DeviceRequirements,
    queues: Layout,
}

impl Context {
    /// Starts making a context with an instance and device of its own.
    pub fn builder() -> ContextBuilder {
        ContextBuilder::default()
    }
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
            queues: queues::Wanted::default(),
            instance_extensions: Vec::new(),
            device_extensions: Vec::new(),
            device_chain: Chain::default(),
            timebase: Timebase::default(),
        }
    }
}

impl ContextBuilder {
    /// Uses this `vkGetInstanceProcAddr` instead of the system's loader.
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

    /// Uses the device at this index in [`ContextBuilder::adapter_names`], and no other.
    ///
    /// By default the best device is used that can really create a swapchain for the window. Where
    /// there is a choice, that takes one trial swapchain, to which nothing is presented.
    pub fn adapter(self, index: usize) -> Self {
        Self { adapter: Some(index), ..self }
    }

    /// Prefers an integrated GPU to a discrete one.
    pub fn low_power(self, low_power: bool) -> Self {
        Self { low_power, ..self }
    }

    /// The clock for pacing and for timeouts. The default is the system's.
    pub fn clock(self, clock: Arc<dyn Clock>) -> Self {
        Self { timebase: Timebase::new(clock), ..self }
    }

    /// The optional features to use if the device has them. The default is all.
    pub fn features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// Asks for a [compute queue](Context::compute_queue): from a family without graphics if there is
    /// one, else any spare one, else one that another role has too.
    pub fn compute_queue(self, compute: bool) -> Self {
        Self { queues: queues::Wanted { compute, ..self.queues }, ..self }
    }

    /// Asks for a [transfer queue](Context::transfer_queue): from a family with nothing else if there
    /// is one, else any spare one, else one that another role has too.
    pub fn transfer_queue(self, transfer: bool) -> Self {
        Self { queues: queues::Wanted { transfer, ..self.queues }, ..self }
    }

    /// Presents on a queue apart from the render queue, if the device has one that can. A present
    /// that blocks in the driver then holds up no submission.
    pub fn separate_present_queue(self, present: bool) -> Self {
        Self { queues: queues::Wanted { present, ..self.queues }, ..self }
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
    /// [`Load`](Error::Load), [`NoDriver`](Error::NoDriver), [`VersionTooOld`](Error::VersionTooOld),
    /// [`OutOfMemory`](Error::OutOfMemory) or [`Vulkan`](Error::Vulkan).
    pub fn adapter_names(&self) -> Result<Vec<String>> {
        let entry = self.load()?;
        // SAFETY: the command has no requirements.
        let listed = unsafe { entry.enumerate_instance_extension_properties(None) }
            .during("vkEnumerateInstanceExtensionProperties")?;
        let portability =
            Some(khr::portability_enumeration::NAME).filter(|name| lists(&listed, name));
        let instance = self.create_instance(&entry, portability.as_slice())?;
        Ok(Adapter::list(&instance)?.into_iter().map(|adapter| adapter.name).collect())
    }

    /// Makes a context that can present to this window, and to others like it.
    ///
    /// # Errors
    /// - [`Load`](Error::Load), [`NoDriver`](Error::NoDriver) or
    ///   [`VersionTooOld`](Error::VersionTooOld) if Vulkan 1.1 is not installed.
    /// - [`Window`](Error::Window), [`UnsupportedWindow`](Error::UnsupportedWindow),
    ///   [`MissingExtension`](Error::MissingExtension) or [`WindowInUse`](Error::WindowInUse) if no
    ///   surface can be created for the window.
    /// - [`NoDevice`](Error::NoDevice) if no device can present to it.
    /// - [`OutOfMemory`](Error::OutOfMemory), [`DeviceLost`](Error::DeviceLost) or
    ///   [`Vulkan`](Error::Vulkan) from creating the instance or the device.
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
    /// Those of [`build`](Self::build).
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
        // The instance is new, so nothing else has it.
        Ok(unsafe { owned_instance(entry.create_instance(&info, None)?) })
    }

    fn build_for(&self, target: &Target) -> Result<Context> {
        let entry = self.load()?;
        let mut extensions =
            InstanceRequirements::query(&entry, target.display())?.extensions().to_vec();
        extensions.extend(&self.instance_extensions);
        let instance = self.create_instance(&entry, &extensions)?;
        let (preferred, last) = self.candidates(&instance, target)?;
        // On machines with two GPUs, one may claim a surface and then fail every creation.
        for candidate in preferred {
            let context = self.create_device(&entry, &instance, candidate)?;
            match trial::create_swapchain(&context, target) {
                Ok(()) => return Ok(context),
                Err(error) => log::warn!("passing over {:?}: {error}", context.adapter().name),
            }
        }
        self.create_device(&entry, &instance, last)
    }

    /// The devices that say they can present, best first, with the last one apart.
    fn candidates(
        &self,
        instance: &Instance,
        target: &Target,
    ) -> Result<(Vec<Candidate>, Candidate)> {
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
        let surfaces = khr::surface::Instance::new(instance)?;
        let surface = target.create_surface(instance)?;
        let (mut candidates, mut reasons) = (Vec::<Candidate>::new(), Vec::new());
        for adapter in adapters {
            let (name, rank) = (adapter.name.clone(), adapter.rank(self.low_power));
            let place =
                candidates.partition_point(|other| other.adapter.rank(self.low_power) <= rank);
            match self.examine(instance, &surfaces, surface, adapter) {
                Ok(candidate) => candidates.insert(place, candidate),
                Err(why) => reasons.push(format!("{name:?} {why}")),
            }
        }
        // SAFETY: it has no swapchain, and is not used again.
        unsafe { surfaces.destroy_surface(surface, None) };
        let last = candidates.pop().ok_or_else(|| Error::NoDevice(reasons.join("; ")))?;
        Ok((candidates, last))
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
        // An application that enables present timing itself chains the feature struct too.
        let mut wanted = self.features;
        if self.device_extensions.contains(&vblank_vk::ext::present_timing::NAME) {
            wanted.present_timing = false;
            (wanted.present_at_absolute_time, wanted.present_at_relative_time) = (false, false);
        }
        // SAFETY: the physical device and the surface come from the instance, and each family exists.
        unsafe {
            let requirements =
                DeviceRequirements::query(instance, adapter.handle, wanted).map_err(explain)?;
            let listed = instance
                .enumerate_device_extension_properties(adapter.handle, None)
                .unwrap_or_default();
            if let Some(name) = self.device_extensions.iter().find(|name| !lists(&listed, name)) {
                return Err(explain(missing(name)));
            }
            let families = instance.get_physical_device_queue_family_properties(adapter.handle);
            let describe = |(index, family): (u32, vk::QueueFamilyProperties)| queues::Family {
                flags: family.queue_flags,
                queues: family.queue_count,
                can_present: surfaces.get_physical_device_surface_support(
                    adapter.handle,
                    index,
                    surface,
                ) == Ok(true),
            };
            let families: Vec<_> = (0..).zip(families).map(describe).collect();
            Ok(Candidate { adapter, requirements, queues: queues::choose(&families, self.queues)? })
        }
    }

    fn create_device(
        &self,
        entry: &Entry,
        instance: &Instance,
        candidate: Candidate,
    ) -> Result<Context> {
        let Candidate { adapter, mut requirements, queues: layout } = candidate;
        let mut queues = Vec::new();
        for (family, &count) in (0..).zip(&layout.counts).filter(|(_, count)| **count > 0) {
            let info = vk::DeviceQueueCreateInfo::default().queue_family_index(family);
            queues.push(info.queue_priorities(&PRIORITIES[..count as usize]));
        }
        let names = pointers(requirements.extensions(), &self.device_extensions);
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&names);
        let features = requirements.features();
        // SAFETY: the device listed our extensions and features, and the application vouched for
        // its own. The queues are the ones just asked for. The device is new, so nothing else
        // has it.
        unsafe {
            let create = |p_next| {
                instance.create_device(
                    adapter.handle,
                    &vk::DeviceCreateInfo { p_next, ..info },
                    None,
                )
            };
            let device = self.device_chain.before(requirements.chain(std::ptr::null()), create)?;
            let (instance, device) = owned_device(instance, device);
            let queue = |Place { family, index }| Queue {
                handle: device.get_device_queue(family, index),
                family,
            };
            let render = queue(layout.render);
            let mut adoption = Adoption::new(
                entry,
                &instance,
                adapter.handle,
                &device,
                render.family,
                render.handle,
            );
            adoption.queues = Queues {
                render,
                present: queue(layout.present),
                compute: layout.compute.map(queue),
                transfer: layout.transfer.map(queue),
                is_complete: true,
            };
            adoption.timebase = self.timebase.clone();
            adoption.features(features).adopt()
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
