//! Whether a device has enabled what a call uses.

use std::fmt::Display;

use vblank_vk::vk;

use super::findings::{Finding, Findings};
use super::table::Rule;
use crate::extension::{Extension, Feature};
use crate::wsi::Wsi;

/// Checks of one device.
pub struct Enabled<'a> {
    extensions: &'a [Extension],
    pub features: &'a [Feature],
    wsi: &'a Wsi,
    findings: &'a mut Findings,
}

impl<'a> Enabled<'a> {
    pub fn on(findings: &'a mut Findings, wsi: &'a Wsi, device: vk::Device) -> Self {
        let device = wsi.devices.get(&device);
        let (extensions, features) =
            device.map(|it| (&it.extensions[..], &it.features[..])).unwrap_or_default();
        Self { extensions, features, wsi, findings }
    }

    pub fn feature(&mut self, feature: Feature, what: impl Display) -> Finding<'_> {
        let detail = || format!("{what} requires the feature {feature} and its extension");
        self.findings.check(self.features.contains(&feature), Rule::NotEnabled, detail)
    }

    pub fn extension(&mut self, extension: Extension, what: impl Display) -> Finding<'_> {
        let detail = || format!("{what} requires {extension}");
        self.findings.check(self.extensions.contains(&extension), Rule::NotEnabled, detail)
    }

    pub fn flag(
        &mut self,
        handle: vk::SwapchainKHR,
        flag: vk::SwapchainCreateFlagsKHR,
        vuid: &'static str,
    ) {
        let has = self.wsi.swapchains.get(&handle).is_none_or(|it| it.request.flags.contains(flag));
        let detail = || format!("swapchain {handle:?} was not created with the flag {flag:?}");
        self.findings.check(has, Rule::NotEnabled, detail).vuid(vuid).on(handle);
    }
}
