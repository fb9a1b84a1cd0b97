//! Lists of extensions, which have the simulator's own among the next driver's.

use crate::driver::prelude::*;
use crate::extension::is_hidden;

fn name_of(extension: &vk::ExtensionProperties) -> String {
    let name = extension.extension_name.iter().take_while(|&&letter| letter != 0);
    name.map(|&letter| char::from(letter as u8)).collect()
}

/// The extensions of the next driver, with ours in place of all that it has for presenting.
pub fn merged(
    mut next: Vec<vk::ExtensionProperties>,
    ours: &[Extension],
) -> Vec<vk::ExtensionProperties> {
    next.retain(|extension| {
        let name = name_of(extension);
        !is_hidden(&name) && ours.iter().all(|own| own.name() != name)
    });
    for extension in ours {
        let mut listed =
            vk::ExtensionProperties { spec_version: extension.version(), ..Default::default() };
        for (place, letter) in listed.extension_name.iter_mut().zip(extension.name().bytes()) {
            *place = letter as c_char;
        }
        next.push(listed);
    }
    next
}

/// Parts the extensions that a program enables into ours and those of the next driver.
///
/// # Safety
/// Each name must be a string.
pub unsafe fn parted(
    names: &[*const c_char],
    offered: &[Extension],
) -> VkResult<(Vec<Extension>, Vec<*const c_char>)> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for &pointer in names {
        let name = CStr::from_ptr(pointer).to_string_lossy();
        match offered.iter().find(|extension| extension.name() == name) {
            Some(&extension) => ours.push(extension),
            None if is_hidden(&name) => {
                return Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT);
            }
            None => theirs.push(pointer),
        }
    }
    Ok((ours, theirs))
}

/// The extension with which the next driver calibrates its own clocks, if it can.
///
/// # Safety
/// `physical` must be of this instance.
pub unsafe fn next_calibration(
    instance: &Instance,
    physical: vk::PhysicalDevice,
) -> Option<&'static CStr> {
    let all =
        listed(|count, out| (instance.next.enumerate_extensions)(physical, null(), count, out))
            .ok()?;
    let is_listed =
        |wanted: &&CStr| all.iter().any(|it| name_of(it).as_bytes() == wanted.to_bytes());
    [c"VK_KHR_calibrated_timestamps", c"VK_EXT_calibrated_timestamps"].into_iter().find(is_listed)
}
