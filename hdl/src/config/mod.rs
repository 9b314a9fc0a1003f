//! The configuration of a whole chip. `parts` works out the little of it that each stage needs.

mod check;
mod parts;

use std::time::Duration;

use ddic_protocol::host::RATES;
use ddic_protocol::profile::HostPort;
use ddic_protocol::{Bus, Profile, Size};

use crate::debug::DebugPort;
use crate::output::OutputLayer;
use crate::scan::video_line_clocks;

/// Everything that decides the generated hardware.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Config {
    /// The chip to behave as.
    pub profile: Profile,
    /// The panel.
    pub size: Size,
    /// The data lanes to build. The `lane_select` straps choose among them.
    pub lanes: u8,
    /// The frequency of `core_clk`, from which every timer is worked out.
    pub core_hz: u32,
    /// Byte clocks by which `hs_data` lags a deserialiser with no pipeline.
    pub deserializer_latency: u8,
    /// GRAM is left out, for a board's top to supply through the ports named `gram_`.
    pub external_gram: bool,
    /// A scan of GRAM starts only on a clock with the port `frame_gate` high.
    pub gated_frames: bool,
    /// Video is written to GRAM, so that the output never follows the host's timing.
    pub video_via_gram: bool,
    /// A two-port chip's halves leave at once, the right one on the ports named `right_`.
    /// That halves `pixel_clk`.
    pub side_by_side: bool,
    /// The frequency of a port `phy_clk`, which then times the LP states in place of `core_clk`.
    ///
    /// For a slow FPGA: `core_clk` may be from 20 MHz to half of this.
    pub phy_hz: Option<u32>,
    /// The bits kept of each row or column that a command gives, up to all 16.
    ///
    /// A larger value sets the top bit, so it still lies outside the panel.
    pub coordinate_bits: u8,
    /// The partial and scroll areas are latched on `core_clk`, which saves two copies of them.
    ///
    /// `core_clk` must then never pause, and must be at least four times as fast as `pixel_clk`.
    pub areas_on_core_clock: bool,
    /// Vendor pages are told apart by the low four bits of their numbers, which saves a table of them.
    ///
    /// A register is then forgotten if its opcode is written in another page with the same low bits.
    pub pages_by_low_bits: bool,
    /// The profile's outputs for bare glass and their straps are built, as the ports named `glass_`.
    pub drive: bool,
    /// The profile's self-test is built, with the ports named `bist_`.
    pub bist: bool,
    /// The profile's `[pins]` are built. Those for bare glass need `drive` too, which then also
    /// gets the port `glass_shift_left` if the chip follows the order of refresh.
    pub extra_pins: bool,
    /// The port `ledpwm`, with brightness and dimming. `core_clk` must then never pause.
    pub backlight: bool,
    /// With `backlight`: CABC lowers it, if the chip has that. Only `effects` make up for the loss.
    pub cabc: bool,
    /// Gamma, enhancement and CABC's gain act on the picture, as far as the chip has them.
    pub effects: bool,
    /// With `backlight`: dimming is timed by the port `dimming_pace`, so that a bench can skip time.
    pub external_dimming_pace: bool,
    /// The host ports to build beside [any DSI](Self::has_dsi), which the port `bus_im` then chooses among.
    ///
    /// `Bus::Rgb` brings the first serial port that goes with it, and such a port brings it.
    pub buses: Vec<Bus>,
    /// A UART for `ddic hil`, on the ports named `debug_`.
    pub debug: Option<DebugPort>,
}

impl Config {
    /// The chip at its default size, with all its lanes, at its usual rate, on its usual bus.
    pub fn new(profile: &Profile) -> Self {
        Self {
            profile: profile.clone(),
            size: profile.panel.size,
            lanes: profile.link.max_lanes,
            core_hz: Self::core_hz_for(profile.link.max_mbps_on(1)),
            deserializer_latency: 0,
            external_gram: false,
            gated_frames: false,
            video_via_gram: false,
            side_by_side: false,
            phy_hz: None,
            coordinate_bits: 16,
            areas_on_core_clock: false,
            pages_by_low_bits: false,
            drive: false,
            bist: false,
            extra_pins: false,
            backlight: false,
            cabc: false,
            effects: false,
            external_dimming_pace: false,
            buses: Vec::from_iter(Some(profile.usual_bus()).filter(|&bus| bus != Bus::Dsi)),
            debug: None,
        }
    }

    /// A core clock that outruns the byte clock at this lane rate.
    ///
    /// It is never below 100 MHz, which samples the shortest LP pulse twice.
    pub fn core_hz_for(lane_mbps: u32) -> u32 {
        // Each 50 MHz carries 400 Mb/s, and is given 375.
        50_000_000 * lane_mbps.min(*RATES.end()).div_ceil(375).max(2)
    }

    /// The frequency of `pixel_clk` that scans GRAM at the profile's refresh rate.
    pub fn pixel_hz(&self) -> u64 {
        self.frame_clocks() * u64::from(self.profile.panel.refresh_hz)
    }

    /// The pixel clocks in one scan of GRAM.
    pub fn frame_clocks(&self) -> u64 {
        let (size, blanking) = self.geometry().raster();
        blanking.frame_clocks(size)
    }

    /// The pixel clocks in one scan of GRAM in idle mode, which may have a longer front porch.
    #[doc(hidden)]
    pub fn idle_frame_clocks(&self) -> u64 {
        let (size, blanking) = self.geometry().raster();
        let line = size.width + blanking.horizontal.total();
        self.frame_clocks() + u64::from(self.idle_extra_lines()) * u64::from(line)
    }

    /// Whether the DSI receiver is built. A chip whose usual bus is another has it only on request.
    pub fn has_dsi(&self) -> bool {
        let is_asked = self.buses.is_empty()
            || self.buses.contains(&Bus::Dsi)
            || self.host_ports().any(|row| row.keeps_dsi());
        self.profile.has_dsi() && (is_asked || self.profile.usual_bus() == Bus::Dsi)
    }

    /// The values of the IM straps whose ports are built, DSI alone aside.
    pub fn host_ports(&self) -> impl Iterator<Item = HostPort> {
        let is_built = |row: &HostPort| {
            let mut asked = self
                .buses
                .iter()
                .flat_map(|&bus| self.profile.host_port(bus));
            row.port != Bus::Dsi
                && asked.any(|first| (first.port, first.video) == (row.port, row.video))
        };
        self.profile.bus.straps.iter().copied().filter(is_built)
    }

    /// The least `coordinate_bits` whose top bit lies beyond every column and line.
    pub fn fewest_coordinate_bits(&self) -> u8 {
        let memory = self.memory_size();
        let lines = memory.height + self.profile.panel.blanking.vertical.total();
        let beyond = (lines.max(memory.width) + 1).next_power_of_two();
        (beyond.ilog2() as u8 + 1).clamp(9, 16)
    }

    /// The columns and rows of GRAM, which a module's glass may not cover.
    pub fn memory_size(&self) -> Size {
        self.profile.memory_size(self.size)
    }

    /// The part of the panel that one DSI port feeds.
    pub fn port_size(&self) -> Size {
        self.geometry().port_size()
    }

    /// The fewest pixel clocks in which a video line can be sent on.
    pub fn video_line_clocks(&self) -> u32 {
        video_line_clocks(&self.geometry())
    }

    /// Asks for gamma, enhancement and CABC, and so for the backlight, as far as the chip has them.
    pub fn add_effects(&mut self) {
        self.effects = true;
        self.backlight |= self.profile.backlight.is_some();
        self.cabc = true;
    }

    /// Asks for the backlight, if the chip has one, in the form that a bench measures quickly.
    pub fn add_simulated_backlight(&mut self) {
        self.backlight = self.profile.backlight.is_some();
        (self.cabc, self.external_dimming_pace) = (true, true);
    }

    /// How long each of dimming's 256 steps lasts.
    pub fn dimming_step(&self) -> Duration {
        let pin = self.profile.backlight.as_ref();
        Duration::from_millis(pin.map_or(0, |pin| pin.dimming_ms.into())) / 256
    }

    /// The pixel clocks by which `effects` delay the video output.
    pub fn effects_latency(&self) -> u64 {
        OutputLayer::latency(&self.output()) as u64
    }
}
