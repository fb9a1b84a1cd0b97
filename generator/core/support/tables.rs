//! The types that hold the commands of a version or extension, and their gated constructors.

macro_rules! table {
    ($doc:expr, $name:ident, $pointers:ident $(, $field:ident: $handle:ty)?) => {
        #[doc = $doc]
        #[derive(Clone)]
        pub struct $name {
            $($field: $handle,)?
            fp: $pointers,
        }

        impl $name {
            #[inline]
            pub(crate) fn from_fp($($field: $handle,)? fp: $pointers) -> Self {
                Self { $($field,)? fp }
            }

            /// The raw function pointers.
            #[inline]
            pub fn fp(&self) -> &$pointers {
                &self.fp
            }

            $(
                /// What the commands were loaded for.
                #[inline]
                pub fn $field(&self) -> $handle {
                    self.$field
                }
            )?
        }

        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(concat!(module_path!(), "::", stringify!($name)))
            }
        }
    };
}

macro_rules! entry_table {
    ($provider:literal, $version:expr) => {
        table!(concat!("The commands of `", $provider, "` that need no instance."), Entry, EntryFn);

        impl Entry {
            /// Loads the commands.
            ///
            /// # Errors
            /// If the Vulkan loader is older than this version.
            #[inline]
            pub fn new(entry: &support::Entry) -> Result<Self, LoadError> {
                let provider = support::Provider::new($provider, $version);
                entry.commands(provider).map(Self::from_fp)
            }
        }
    };
}

macro_rules! instance_table {
    ($provider:literal, $version:expr) => {
        table!(concat!("The instance commands of `", $provider, "`."), Instance, InstanceFn, handle: vk::Instance);

        impl Instance {
            /// Loads the commands.
            ///
            /// # Errors
            /// Unless the instance has this version or extension enabled.
            #[inline]
            pub fn new(instance: &support::Instance) -> Result<Self, LoadError> {
                let provider = support::Provider::new($provider, $version);
                instance.commands(provider).map(|fp| Self::from_fp(instance.handle(), fp))
            }
        }
    };
}

macro_rules! physical_device_table {
    ($provider:literal, $version:expr) => {
        table!(concat!("The physical-device commands of `", $provider, "`."), Instance, InstanceFn, handle: vk::Instance);

        impl Instance {
            /// Loads the commands, for use on physical devices that have this extension.
            ///
            /// # Errors
            /// Unless `physical_device` lists the extension.
            ///
            /// # Safety
            /// `physical_device` must come from `instance`.
            #[inline]
            pub unsafe fn new(instance: &support::Instance, physical_device: vk::PhysicalDevice) -> Result<Self, LoadError> {
                let provider = support::Provider::new($provider, $version);
                // SAFETY: the caller's promise is the same.
                let commands = unsafe { instance.physical_device_commands(physical_device, provider) };
                commands.map(|fp| Self::from_fp(instance.handle(), fp))
            }
        }
    };
}

macro_rules! device_table {
    ($provider:literal, $version:expr) => {
        table!(concat!("The device commands of `", $provider, "`."), Device, DeviceFn, handle: vk::Device);

        impl Device {
            /// Loads the commands.
            ///
            /// # Errors
            /// Unless the device has this version or extension enabled.
            #[inline]
            pub fn new(device: &support::Device) -> Result<Self, LoadError> {
                let provider = support::Provider::new($provider, $version);
                device.commands(provider).map(|fp| Self::from_fp(device.handle(), fp))
            }
        }
    };
}
