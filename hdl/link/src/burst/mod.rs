//! From deserialised HS lanes to a stream of bytes on the core clock.

mod aligner;
mod deskew;
mod lane_detector;
mod merge;
mod ppi_lane;
mod skew_buffer;
mod sync_search;

pub use aligner::Aligner;
use ddic_cells::StreamCrossing;
pub use deskew::LaneStarts;
use deskew::{BurstWord, Deskew};
use lane_detector::LaneDetector;
use merge::Merge;
pub use ppi_lane::PpiHs;

use crate::config::LinkConfig;
use crate::prelude::*;

/// Up to four bytes of a transmission, the earliest lowest, or its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Bytes {
    pub bytes: Bits<32>,
    /// There is a byte for each lane in use.
    pub valid: Bit,
    /// The lanes in use, less one. This and the next two fields hold for a whole transmission.
    pub last_lane: Bits<2>,
    pub high_speed: Bit,
    /// The burst's sync word had one wrong bit. With `closes`: its words ended before its LP-11.
    pub damaged: Bit,
    /// The transmission is over. Such a beat has no bytes.
    pub closes: Bit,
}

/// A transmission that comes a byte at a time, as LP data does. It never overlaps a burst.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SerialByte {
    pub value: Bits<8>,
    pub valid: Bit,
    /// The packet layer is to treat it as a burst on one lane.
    pub high_speed: Bit,
    pub closes: Bit,
}

/// The bits that a lane's number can have. Masking with them lets synthesis drop the rest.
pub fn lane_bits(lanes: u8) -> Const<Bits<2>> {
    constant(lanes.next_power_of_two() - 1)
}

/// Turns HS lanes and LP bytes into one stream of bytes on the core clock.
///
/// Byte clock up to the FIFO, and core clock behind it. The core clock must be no slower than the
/// byte clock.
#[derive(LogicBlock, Default)]
pub struct BurstLayer {
    pub byte_clock: Signal<In, Clock>,
    pub hs_data: Signal<In, Bits<32>>,
    /// Ignored unless `LinkConfig::ppi` is set.
    pub ppi: Signal<In, PpiHs>,
    pub clock: Signal<In, Clock>,
    pub hs_enable: Signal<In, Bits<4>>,
    /// These two are ignored unless `LinkConfig::detects_lanes` is set.
    pub lp_clock: Signal<In, Clock>,
    pub entering_hs: Signal<In, Bits<4>>,
    /// The lanes in use, less one.
    pub lanes: Signal<Out, Bits<2>>,
    /// The lanes in use, less one. More than were built means all that were.
    pub lane_select: Signal<In, Bits<2>>,
    pub serial: Signal<In, SerialByte>,
    /// On the byte clock.
    pub starts: Signal<Out, LaneStarts>,
    pub source: Signal<Out, Bytes>,
    pub busy: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    deskew: Deskew,
    fifo: StreamCrossing<BurstWord>,
    merge: Merge,
    /// For a PHY with a clock of its own.
    in_burst: Vec<BitSynchronizer>,
    detector: Vec<LaneDetector>,
    /// On a slow link the detector has gone on to the next burst before a short one has crossed.
    /// These two bits settle before the first word that needs them arrives.
    burst_lanes: Vec<Synchronizer<Bits<2>>>,
    last_lane: DFF<Bits<2>>,
    lanes_in_use: DFF<Bits<4>>,
    selected: Signal<Local, Bits<2>>,
    last_built: Const<Bits<2>>,
    lane_bits: Const<Bits<2>>,
    all_lanes: Const<Bits<4>>,
}

impl BurstLayer {
    /// The clocks from `serial` to `source`.
    pub const SERIAL_LATENCY: usize = 1;

    pub fn new(config: &LinkConfig) -> Self {
        Self {
            deskew: Deskew::new(config),
            detector: several(config.detects_lanes, |_| LaneDetector::new(config)),
            burst_lanes: several(config.detects_lanes, |_| Synchronizer::default()),
            fifo: StreamCrossing::new(),
            merge: Merge::new(config),
            in_burst: several(config.phy.is_some(), |_| BitSynchronizer::default()),
            last_built: constant(config.lanes - 1),
            lane_bits: lane_bits(config.lanes),
            all_lanes: constant(0xf_u8),
            ..Default::default()
        }
    }
}

impl Logic for BurstLayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, merge, last_lane, lanes_in_use);
        self.selected.next = self.lane_select.val();
        if self.lane_select.val() >= self.last_built.val() {
            self.selected.next = self.last_built.val();
        }
        self.last_lane.d.next = self.selected.val() & self.lane_bits.val();
        self.selected.next = !self.selected.val();
        self.lanes_in_use.d.next = self.all_lanes.val() >> self.selected.val();

        self.deskew.clock.next = self.byte_clock.val();
        self.deskew.hs_data.next = self.hs_data.val();
        self.deskew.hs_enable.next = self.hs_enable.val();
        self.deskew.lanes_in_use.next = self.lanes_in_use.q.val();
        self.deskew.ppi.next = self.ppi.val();
        for only in 0..self.detector.len() {
            self.detector[only].lp_clock.next = self.lp_clock.val();
            self.detector[only].clock.next = self.clock.val();
            self.detector[only].entering_hs.next = self.entering_hs.val();
            self.deskew.lanes_in_use.next = self.detector[only].in_use.val();
            self.last_lane.d.next = self.detector[only].last_lane.val() & self.lane_bits.val();
        }
        self.lanes.next = self.last_lane.q.val();
        self.deskew.epoch.next = self.merge.epoch.val();
        self.deskew.full.next = self.fifo.full.val();
        self.fifo.write_clock.next = self.byte_clock.val();
        self.fifo.write.next = self.deskew.write.val();
        self.fifo.write_data.next = self.deskew.word.val();

        self.fifo.read_clock.next = self.clock.val();
        self.merge.word.next = self.fifo.read_data.val();
        self.merge.far_epoch.next = self.deskew.heard_epoch.val();
        self.merge.arrived.next = self.fifo.arrived.val();
        self.merge.last_lane.next = self.last_lane.q.val();
        for only in 0..self.burst_lanes.len() {
            self.burst_lanes[only].clock.next = self.clock.val();
            self.burst_lanes[only].sig_in.next = self.deskew.last_lane.val();
            self.merge.last_lane.next = self.burst_lanes[only].sig_out.val();
        }
        self.merge.in_burst.next = self.hs_enable.val().get_bit(0);
        for only in 0..self.in_burst.len() {
            self.in_burst[only].clock.next = self.clock.val();
            self.in_burst[only].sig_in.next = self.hs_enable.val().get_bit(0);
            self.merge.in_burst.next = self.in_burst[only].sig_out.val();
        }
        self.merge.serial.next = self.serial.val();
        self.starts.next = self.deskew.starts.val();
        self.source.next = self.merge.source.val();
        self.busy.next = self.merge.busy.val();
        self.faults.next = self.merge.faults.val();
    }
}
