//! The types that hold commands.

/// Vulkan 1.2 has no commands that need no instance.
#[derive(Clone)]
pub struct EntryFnV1_2;

/// Vulkan 1.3 has no commands that need no instance.
#[derive(Clone)]
pub struct EntryFnV1_3;

/// Vulkan 1.2 has no instance commands.
#[derive(Clone)]
pub struct InstanceFnV1_2;

/// Gives a struct of function pointers its `load`.
macro_rules! core_table {
    ($pointers:ident) => {
        impl $pointers {
            /// Asks `find` for each command. One that it lacks ends the program when it is called.
            pub fn load<F: FnMut(&CStr) -> *const c_void>(mut find: F) -> Self {
                support::load(&mut find)
            }
        }
    };
}

/// Defines `Entry`, `Instance` or `Device`, with a table for each core version that is selected.
macro_rules! core_tables {
    (Entry: $($tables:tt)*) => {
        core_tables!("The Vulkan loader, and the commands that need no instance.", Entry, origin: support::Origin, $($tables)*);
    };
    (Instance: $($tables:tt)*) => {
        core_tables!("A `vk::Instance` with its core commands.", Instance, handle: vk::Instance, $($tables)*);
    };
    (Device: $($tables:tt)*) => {
        core_tables!("A `vk::Device` with its core commands.", Device, handle: vk::Device, $($tables)*);
    };
    ($doc:literal, $name:ident, $owner:ident: $ty:ty, $($table:ident $pointers:ident),* $(,)?) => {
        #[doc = $doc]
        #[derive(Clone)]
        pub struct $name {
            pub(crate) $owner: $ty,
            $(pub(crate) $table: $pointers,)*
        }

        impl $name {
            #[inline]
            pub(crate) fn with_tables($owner: $ty, find: support::Find<'_>) -> Self {
                Self { $owner, $($table: support::load(find),)* }
            }

            $(
                /// The raw function pointers of one core version.
                #[inline]
                pub fn $table(&self) -> &$pointers {
                    &self.$table
                }
            )*
        }
    };
}

macro_rules! extension_table {
    ($name:ident, $pointers:ident, $handle:ident) => {
        /// The extension's commands at this level.
        #[derive(Clone)]
        pub struct $name {
            fp: $pointers,
            handle: vk::$name,
        }

        impl $name {
            /// The raw function pointers.
            #[inline]
            pub fn fp(&self) -> &$pointers {
                &self.fp
            }

            /// What the commands were loaded for.
            #[inline]
            pub fn $handle(&self) -> vk::$name {
                self.handle
            }
        }

        core_table!($pointers);
    };
}

macro_rules! instance_table {
    ($($_provider:tt)*) => {
        extension_table!(Instance, InstanceFn, instance);

        impl Instance {
            /// Loads the commands. One that is missing ends the program when it is called.
            #[inline]
            pub fn new(entry: &crate::Entry, instance: &crate::Instance) -> Self {
                let handle = instance.handle;
                Self { fp: support::load(&mut entry.static_fn().finder(handle)), handle }
            }
        }
    };
}

macro_rules! device_table {
    ($($_provider:tt)*) => {
        extension_table!(Device, DeviceFn, device);

        impl Device {
            /// Loads the commands. One that is missing ends the program when it is called.
            #[inline]
            pub fn new(instance: &crate::Instance, device: &crate::Device) -> Self {
                let handle = device.handle;
                Self { fp: support::load(&mut instance.fp_v1_0.finder(handle)), handle }
            }
        }
    };
}
