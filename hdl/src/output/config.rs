use ddic_protocol::Profile;
use ddic_protocol::profile::{Backlight, Bist, Drive, Pins};

use crate::geometry::Geometry;
use crate::prelude::*;

/// Which output stages are built, and what decides them.
pub struct OutputConfig<'a> {
    pub profile: &'a Profile,
    pub geometry: Geometry,
    /// The core clock.
    pub rate: Hertz,
    pub effects: bool,
    pub backlight: Option<&'a Backlight>,
    pub cabc: bool,
    /// The length of each step of dimming, unless a pin times them.
    pub dimming_step_ns: Option<u64>,
    pub bist: Option<&'a Bist>,
    pub drive: Option<&'a Drive>,
    /// Those that are built.
    pub pins: Pins,
    /// MH turns the order in which the sources are sent.
    pub shifts_either_way: bool,
    pub pixel_hz: u64,
}
