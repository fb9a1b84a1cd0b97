//! The names of drivers and displays, and putting one in another's place.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Error, Result};

use crate::{Display, Driver};

/// A variable that moves tests to other drivers and displays, such as
/// `lavapipe=lavapipe-26,weston=weston-16`.
pub const SUBSTITUTE: &str = "VBLANK_TESTBED_SUBSTITUTE";

macro_rules! names {
    ($kind:ident { $($variant:ident = $name:literal,)* }) => {
        impl $kind {
            /// What [`FromStr`] takes.
            pub const NAMES: &[&str] = &[$($name),*];
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),* })
            }
        }

        impl FromStr for $kind {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => anyhow::bail!("`{name}` is none of {}", Self::NAMES.join(", ")),
                }
            }
        }
    };
}

names!(Driver {
    Lavapipe = "lavapipe",
    SwiftShader = "swiftshader",
    Mock = "mock",
    Lavapipe25 = "lavapipe-25",
    Lavapipe26 = "lavapipe-26",
    Nvk = "nvk",
});

names!(Display {
    None = "none",
    X11 = "xvfb",
    X11Managed = "openbox",
    Wayland = "weston",
    Weston16 = "weston-16",
    WestonHdr = "weston-hdr",
    Kwin = "kwin",
});

/// What [`SUBSTITUTE`] puts in the place of `asked`.
pub(crate) fn substitute<T: fmt::Display + FromStr<Err = Error>>(asked: T) -> Result<T> {
    let pairs = std::env::var(SUBSTITUTE).unwrap_or_default();
    substitute_by(&pairs, asked).with_context(|| format!("{SUBSTITUTE} is wrong"))
}

fn substitute_by<T: fmt::Display + FromStr<Err = Error>>(pairs: &str, asked: T) -> Result<T> {
    for pair in pairs.split_terminator(',') {
        let (old, new) = pair.split_once('=').with_context(|| format!("`{pair}` has no `=`"))?;
        let is_known = Driver::NAMES.contains(&old) || Display::NAMES.contains(&old);
        anyhow::ensure!(is_known, "`{old}` is neither a driver nor a display");
        if old == asked.to_string() {
            return new.parse();
        }
    }
    Ok(asked)
}

#[test]
fn only_what_is_named_is_replaced_and_a_slip_is_an_error() {
    let pairs = "lavapipe=nvk,weston=kwin";
    assert_eq!(substitute_by(pairs, Driver::Lavapipe).unwrap(), Driver::Nvk);
    assert_eq!(substitute_by(pairs, Display::Wayland).unwrap(), Display::Kwin);
    assert_eq!(substitute_by(pairs, Driver::Lavapipe25).unwrap(), Driver::Lavapipe25);
    for slip in ["lavapipe", "lavapipe=kwin", "llvmpipe=nvk"] {
        assert!(substitute_by(slip, Driver::Lavapipe).is_err(), "{slip}");
    }
}
