//! The workspace's published crates, and crates outside it that depend on them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;
use vblank_testbed::{cargo, output_of};

pub struct Package {
    pub name: String,
    pub version: String,
    pub features: BTreeMap<String, Vec<String>>,
    /// All that `cargo metadata` says of it.
    pub metadata: Value,
}

impl Package {
    /// A feature, and all of this package's features that it turns on.
    pub fn enabled_by<'a>(&'a self, feature: &'a str) -> BTreeSet<&'a str> {
        let (mut enabled, mut pending) = (BTreeSet::new(), vec![feature]);
        while let Some(name) = pending.pop() {
            if let Some(implied) = self.features.get(name)
                && enabled.insert(name)
            {
                pending.extend(implied.iter().map(String::as_str));
            }
        }
        enabled
    }

    pub fn is_library(&self) -> bool {
        let mut targets = self.metadata["targets"].as_array().into_iter().flatten();
        targets.any(|target| target["kind"][0] == "lib")
    }
}

pub fn published() -> Result<Vec<Package>> {
    let text = output_of(cargo().args(["metadata", "--no-deps", "--format-version=1"]))?;
    let workspace: Value = serde_json::from_str(&text)?;
    let members = workspace["packages"].as_array().context("Cargo lists no packages")?;
    let read = |member: &Value| {
        Ok(Package {
            name: serde_json::from_value(member["name"].clone())?,
            version: serde_json::from_value(member["version"].clone())?,
            features: serde_json::from_value(member["features"].clone())?,
            metadata: member.clone(),
        })
    };
    members.iter().filter(|member| member["publish"].is_null()).map(read).collect()
}

/// Writes a program called `dependent`, and returns a Cargo that works in its folder.
pub fn dependent(folder: &Path, dependencies: &str, main: &str) -> Result<std::process::Command> {
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), main)?;
    let package = "[workspace]\n[package]\nname = \"dependent\"\nedition = \"2024\"";
    fs::write(folder.join("Cargo.toml"), format!("{package}\n[dependencies]\n{dependencies}\n"))?;
    let mut cargo = cargo();
    cargo.current_dir(folder);
    Ok(cargo)
}
