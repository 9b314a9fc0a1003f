use ddic_cells::{ConfigError, Hertz};
use ddic_protocol::DataType;
use ddic_protocol::profile::TearTrigger;
use ddic_protocol::wire::Types;

/// Everything that decides the link's hardware.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LinkConfig {
    /// The data lanes to build, from 1 to 4.
    pub lanes: u8,
    /// The lanes in use are those that enter HS, whatever `lane_select` says.
    pub detects_lanes: bool,
    /// A hard PHY's PPI takes the place of the pads.
    pub ppi: bool,
    /// Every type that DSI defines is passed on, and not only those that a panel takes.
    pub all_data_types: bool,
    /// Packets for every virtual channel are passed on, and not only channel 0's.
    pub all_channels: bool,
    /// The core clock, which must never be slower than the byte clock.
    pub core: Hertz,
    /// A faster clock that times the LP states, for an FPGA whose core clock cannot.
    pub phy: Option<Hertz>,
    /// Byte clocks by which the HS data lags a deserialiser with no pipeline.
    pub deserializer_latency: u8,
    /// The settle time can be set to any value while the link runs.
    pub tunable_settle: bool,
    /// How straps reorder the lanes and their polarity, if the board has such straps.
    pub swaps: Option<PadSwaps>,
    /// TLPX: how long each LP state lasts in a reply.
    pub lp_ns: u16,
    /// How long a burst may bring no packet, or a turnaround stay open.
    pub timeout_ms: u16,
    /// Each byte of a payload restarts that time.
    pub payload_restarts_timeout: bool,
    /// A checksum of 0000h means that the host did not calculate one.
    pub accept_zero_checksum: bool,
    /// An HS burst that ends with no EoTp is a protocol error.
    pub require_eotp: bool,
    /// A second source, such as a debug port, can inject traffic.
    pub injection: bool,
    pub replies: ReplyConfig,
}

/// The meaning of the straps `lane_swap` and `pn_swap`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PadSwaps {
    /// For each value of `lane_swap`, the lane that each pad carries.
    pub lanes: [[u8; 4]; 4],
    /// The level of `pn_swap` that leaves the pairs as they are.
    pub straight_pn_swap: bool,
}

/// How a turnaround is answered.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ReplyConfig {
    /// Without this, a read gets an acknowledge or the error report.
    pub answers_reads: bool,
    /// The bits of the error report that can be set.
    pub reported: u16,
    /// The report covers the last packet, not all packets since the last report.
    pub last_packet_only: bool,
    /// A read is answered even when errors are waiting to be reported, ahead of the report.
    pub data_before_report: bool,
    /// Whether, and how often, a turnaround with nothing to say waits for the tearing effect.
    pub tear_trigger: TearTrigger,
    /// How long it waits at most.
    pub tear_timeout_ns: u64,
}

impl LinkConfig {
    /// The clock that times the LP states.
    pub fn lp_clock(&self) -> Hertz {
        self.phy.unwrap_or(self.core)
    }

    /// Whether a packet of this type is passed on. Any other is a `data_type` error.
    pub fn knows(&self, data_type: DataType) -> bool {
        Types::taken(self.all_data_types).contains(data_type)
    }

    /// Says why this link cannot be built, if it cannot.
    pub fn check(&self) -> Result<(), ConfigError> {
        let (Hertz(core_hz), Hertz(lp_hz)) = (self.core, self.lp_clock());
        let cause = if !(1..=4).contains(&self.lanes) {
            format!("DSI has 1 to 4 data lanes, not {}", self.lanes)
        } else if !(50_000_000..=400_000_000).contains(&lp_hz) {
            let clock = if self.phy.is_some() { "PHY" } else { "core" };
            format!("the {clock} clock must be 50 to 400 MHz to time the LP states, not {lp_hz} Hz")
        } else if self.phy.is_some() && !(20_000_000..=lp_hz / 2).contains(&core_hz) {
            format!(
                "the core clock must be from 20 MHz to half of the PHY's {lp_hz} Hz, not {core_hz} Hz"
            )
        } else if self.deserializer_latency > 7 {
            format!(
                "the deserialiser may lag by 7 byte clocks at most, not {}",
                self.deserializer_latency
            )
        } else {
            return Ok(());
        };
        Err(ConfigError(cause))
    }
}

/// A configuration that includes a link, such as a whole panel's.
pub trait HasLink: 'static {
    /// The link's part of it, or the reason why the hardware cannot be built.
    fn checked_link(&self) -> Result<LinkConfig, ConfigError>;
}

impl HasLink for LinkConfig {
    fn checked_link(&self) -> Result<LinkConfig, ConfigError> {
        self.check().map(|()| *self)
    }
}
