//! The settings of a DSI host.

use std::ops::RangeInclusive;

use crate::time::{NS, Picoseconds, US};
use crate::{Blanking, MAX_LANES, Mode, PixelFormat};

/// The rates of one lane that D-PHY 1.2 allows, in Mb/s.
#[doc(hidden)]
pub const RATES: RangeInclusive<u32> = 80..=2500;

/// A Raspberry Pi 4 divides 3 GHz by a whole number, and rounds any other lane rate up.
#[doc(hidden)]
pub const PI_4_KHZ: u32 = 3_000_000;

/// How a host uses the link. Whatever is not set here is at D-PHY's minimum.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The data lanes of each port, from 1 to 4.
    pub lanes: u8,
    /// The rate of each, in Mb/s.
    pub lane_mbps: u32,
    /// TLPX, in nanoseconds.
    pub lp_ns: u16,
    /// Whether the HS clock keeps running between bursts.
    pub continuous_clock: bool,
    /// Whether the host ends its bursts with an EoTp.
    pub eotp: bool,
    /// By how many unit intervals each lane is late.
    pub skew_ui: [u8; MAX_LANES],
    /// By how long the second port is late or, with `second_port_leads`, early.
    pub port_skew: Picoseconds,
    /// Turns `port_skew` round.
    pub second_port_leads: bool,
    /// Whether the HS comparators show noise wherever D-PHY lets them.
    pub noise: bool,
    /// Seeds the noise, and each burst's bit offset.
    pub seed: u64,
}

impl Link {
    /// A well-behaved link: a clock that stops, EoTp, no skew and no noise.
    pub fn new(lanes: u8, lane_mbps: u32) -> Self {
        Self {
            lanes,
            lane_mbps,
            lp_ns: 50,
            continuous_clock: false,
            eotp: true,
            skew_ui: [0; MAX_LANES],
            port_skew: 0,
            second_port_leads: false,
            noise: false,
            seed: 0,
        }
    }

    /// The time of one bit.
    pub fn unit_interval(&self) -> Picoseconds {
        US / u64::from(self.lane_mbps)
    }

    /// The time of one LP state.
    #[doc(hidden)]
    pub fn lp_state(&self) -> Picoseconds {
        u64::from(self.lp_ns) * NS
    }
}

/// How video is timed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Video {
    /// Burst, sync events or sync pulses.
    pub mode: Mode,
    /// The pixels' format.
    pub format: PixelFormat,
    /// The porches, for the whole width of the panel.
    pub blanking: Blanking,
    /// The pixel clock, for the whole width. If the link is too slow for it, lines take longer.
    pub pixel_hz: u64,
}

impl Video {
    /// Video with these settings.
    pub fn new(mode: Mode, format: PixelFormat, blanking: Blanking, pixel_hz: u64) -> Self {
        Self {
            mode,
            format,
            blanking,
            pixel_hz,
        }
    }
}
