use ddic_cells::{ConfigError, Hertz};
use ddic_link::{LinkConfig, ReplyConfig};
use ddic_protocol::Size;
use ddic_protocol::profile::{Link, TearTrigger};

/// The most pixels in a line, and the most lines in a window.
const MAX_SIDE: u32 = 4096;

/// Where red, green and blue lie in a pixel's 24 bits, from the top down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComponentOrder {
    /// Red, green, blue.
    Rgb,
    /// Red, blue, green, as AMD's video cores expect.
    Rbg,
}

/// Everything that decides the hardware of `ddic_rx`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RxConfig {
    /// The data lanes to build. A host may use fewer.
    pub lanes: u8,
    /// 1, 2 or 4.
    pub pixels_per_beat: u8,
    /// The order of each pixel's components.
    pub order: ComponentOrder,
    /// The pixels that the video FIFO holds: a power of two, from 128 to 65,536.
    pub fifo_pixels: u32,
    /// The window of memory writes, until the host sets one.
    pub window: Size,
    /// The frequency of `core_clk`, from which every timer is worked out.
    pub core_hz: u32,
    /// The frequency of a port `phy_clk`, which then times the LP states in place of `core_clk`.
    pub phy_hz: Option<u32>,
    /// Byte clocks by which `hs_data` lags a deserialiser with no pipeline.
    pub deserializer_latency: u8,
    /// A hard PHY's PPI takes the place of the pins.
    pub ppi: bool,
    /// Adds the streams of packets and of replies.
    pub packets: bool,
    /// Adds the AXI4-Lite registers and the interrupt.
    pub registers: bool,
}

impl RxConfig {
    /// A receiver for up to this many lanes, with one pixel a beat and no options.
    pub fn new(lanes: u8) -> Self {
        Self {
            lanes,
            pixels_per_beat: 1,
            order: ComponentOrder::Rgb,
            fifo_pixels: if lanes > 2 { 4096 } else { 1024 },
            window: Size {
                width: MAX_SIDE,
                height: MAX_SIDE,
            },
            core_hz: 150_000_000,
            phy_hz: None,
            deserializer_latency: 0,
            ppi: false,
            packets: false,
            registers: false,
        }
    }

    /// Says why this receiver cannot be built, if it cannot.
    pub fn check(&self) -> Result<(), ConfigError> {
        self.link().check()?;
        let (pixels, fifo, window) = (self.pixels_per_beat, self.fifo_pixels, self.window);
        let fits = |side: u32| (1..=MAX_SIDE).contains(&side);
        let cause = if ![1, 2, 4].contains(&pixels) {
            format!("a beat holds 1, 2 or 4 pixels, not {pixels}")
        } else if !fifo.is_power_of_two() || !(128..=65_536).contains(&fifo) {
            format!("the FIFO's depth must be a power of two from 128 to 65536 pixels, not {fifo}")
        } else if !fits(window.width) || !fits(window.height) {
            format!("a window has 1 to {MAX_SIDE} pixels each way, not {window}")
        } else if self.ppi && self.phy_hz.is_some() {
            "a hard PHY times the LP states itself, so PPI takes no PHY clock".to_owned()
        } else if self.ppi && self.deserializer_latency != 0 {
            "a hard PHY finds the sync word itself, so PPI takes no input latency".to_owned()
        } else {
            return Ok(());
        };
        Err(ConfigError(cause))
    }

    pub(crate) fn core(&self) -> Hertz {
        Hertz(self.core_hz)
    }

    /// The most pixels that the lanes bring in one byte clock.
    pub(crate) fn pixels_per_byte_clock(&self) -> u8 {
        if self.lanes > 2 { 2 } else { 1 }
    }

    /// The pixels in one entry of the video FIFO, which must keep up with both of its sides.
    pub(crate) fn pixels_per_entry(&self) -> u8 {
        self.pixels_per_beat.max(self.pixels_per_byte_clock())
    }

    pub(crate) fn link(&self) -> LinkConfig {
        LinkConfig {
            lanes: self.lanes,
            detects_lanes: true,
            ppi: self.ppi,
            all_data_types: true,
            all_channels: self.packets,
            core: self.core(),
            phy: self.phy_hz.map(Hertz),
            deserializer_latency: self.deserializer_latency,
            tunable_settle: false,
            swaps: None,
            lp_ns: Link::usual_lp_ns(),
            timeout_ms: Link::usual_timeout_ms(),
            payload_restarts_timeout: true,
            accept_zero_checksum: true,
            require_eotp: false,
            injection: false,
            replies: ReplyConfig {
                answers_reads: self.packets,
                reported: u16::MAX,
                last_packet_only: false,
                data_before_report: true,
                tear_trigger: TearTrigger::Never,
                tear_timeout_ns: 0,
            },
        }
    }
}
