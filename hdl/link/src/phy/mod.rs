//! D-PHY's low-power side: line states, termination, HS settle, escape mode and turnaround.

mod bridge;
mod clock_lane;
mod crossbar;
mod data_lane;
mod escape;
mod interface;
mod lp_filter;
mod ppi;
mod transmitter;
mod watchdog;

pub use bridge::FromPhy;
use bridge::PhyCrossing;
use clock_lane::ClockLane;
pub use crossbar::{Crossbar, SwapStraps};
use data_lane::DataLane;
pub use data_lane::{Settle, filter_ns, settle_clocks};
use escape::EscapeDecoder;
pub use interface::{DphyIn, DphyOut};
pub use ppi::{PpiIn, PpiOut, PpiPhy};
use transmitter::LpTransmitter;
use watchdog::Watchdog;

use crate::config::LinkConfig;
use crate::prelude::*;

/// The levels of a lane's two wires, positive first.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum LineState {
    Lp00,
    Lp01,
    Lp10,
    Lp11,
}

/// Follows the LP states of one port's lanes, and transmits on lane 0.
///
/// They need no HS clock. They run on `lp_clock`, as do `drivers` and `hs_enable`. Unless
/// `LinkConfig::phy` is set, that is the core clock, which the other signals are on.
#[derive(LogicBlock, Default)]
pub struct PinPhy {
    pub clock: Signal<In, Clock>,
    pub lp_clock: Signal<In, Clock>,
    pub pads: Signal<In, DphyIn>,
    pub drivers: Signal<Out, DphyOut>,
    pub powered_down: Signal<In, Bit>,
    /// A constant, unless the two clocks are one.
    pub settle: Signal<In, Settle>,
    pub hs_enable: Signal<Out, Bits<4>>,
    pub packet_seen: Signal<In, Bit>,
    pub offer: Signal<In, Bits<8>>,
    pub offered: Signal<In, Bit>,
    pub core_events: Signal<Out, FromPhy>,
    bridge: PhyCrossing,
    events: Signal<Local, FromPhy>,
    clock_lane: ClockLane,
    lanes: Vec<DataLane>,
    escape: EscapeDecoder,
    transmitter: LpTransmitter,
    watchdog: Watchdog,
    data_p: Signal<Local, Bits<4>>,
    data_n: Signal<Local, Bits<4>>,
    terminated: Signal<Local, Bits<4>>,
    enabled: Signal<Local, Bits<4>>,
}

impl PinPhy {
    pub fn new(config: &LinkConfig) -> Self {
        let rate = config.lp_clock();
        Self {
            bridge: PhyCrossing::new(config.phy.is_some()),
            clock_lane: ClockLane::new(rate),
            lanes: several(config.lanes, |_| DataLane::new(config)),
            escape: EscapeDecoder::new(),
            transmitter: LpTransmitter::new(rate, config.lp_ns),
            watchdog: Watchdog::new(rate, config.timeout_ms),
            ..Default::default()
        }
    }
}

impl Logic for PinPhy {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, lp_clock, clock_lane, escape, transmitter, watchdog);
        self.bridge.phy_clock.next = self.lp_clock.val();
        self.bridge.core_clock.next = self.clock.val();
        self.bridge.core_controls.next.packet_seen = self.packet_seen.val();
        self.bridge.core_controls.next.powered_down = self.powered_down.val();
        self.bridge.core_controls.next.offered = self.offered.val();

        self.clock_lane.p.next = self.pads.val().clock_p;
        self.clock_lane.n.next = self.pads.val().clock_n;
        self.data_p.next = self.pads.val().data_p;
        self.data_n.next = self.pads.val().data_n;
        self.terminated.next = 0.into();
        self.enabled.next = 0.into();
        for lane in 0..self.lanes.len() {
            self.lanes[lane].clock.next = self.lp_clock.val();
            self.lanes[lane].settle.next = self.settle.val();
            self.lanes[lane].p.next = self.data_p.val().get_bit(lane);
            self.lanes[lane].n.next = self.data_n.val().get_bit(lane);
            self.lanes[lane].ignore.next = self.transmitter.driving.val()
                || self.watchdog.timed_out.val()
                || self.bridge.phy_controls.val().powered_down;
            self.terminated.next = self
                .terminated
                .val()
                .replace_bit(lane, self.lanes[lane].terminate.val());
            self.enabled.next = self
                .enabled
                .val()
                .replace_bit(lane, self.lanes[lane].hs_enable.val());
        }
        self.hs_enable.next = self.enabled.val();

        self.escape.line.next = self.lanes[0].line.val();
        self.escape.active.next = self.lanes[0].in_escape.val();
        self.events.next.lp_data = self.escape.data.val();
        self.events.next.lp_valid = self.escape.valid.val();
        self.events.next.lp_end = self.escape.ended.val();
        self.events.next.reset_trigger = self.escape.reset_trigger.val();
        self.events.next.lane_ulps = self.escape.ultra_low_power.val();
        self.events.next.clock_ulps = self.clock_lane.ultra_low_power.val();

        self.transmitter.turned.next = self.lanes[0].turned.val();
        self.transmitter.contention.next = self.pads.val().contention;
        self.transmitter.powered_down.next = self.bridge.phy_controls.val().powered_down;
        self.transmitter.offer.next = self.offer.val();
        self.transmitter.offered.next = self.bridge.phy_controls.val().offered;
        self.events.next.taken = self.transmitter.taken.val();
        self.events.next.our_turn = self.transmitter.driving.val();
        self.drivers.next.clock_term = self.clock_lane.terminate.val();
        self.drivers.next.data_term = self.terminated.val();
        self.drivers.next.enable = bit_cast::<4, 1>(self.transmitter.driving.val().into());
        self.drivers.next.p = self.transmitter.p.val();
        self.drivers.next.n = self.transmitter.n.val();

        self.watchdog.line.next = self.lanes[0].line.val();
        self.watchdog.in_burst.next = self.lanes[0].hs_enable.val();
        self.watchdog.packet_seen.next = self.bridge.phy_controls.val().packet_seen;
        self.watchdog.driving.next = self.transmitter.driving.val();
        self.events.next.at_rest = !self.transmitter.driving.val()
            && (self.lanes[0].at_rest.val() || self.escape.ultra_low_power.val());
        self.events.next.busy = self.watchdog.watching.val();
        self.events.next.faults = self.lanes[0].faults.val()
            | self.escape.faults.val()
            | self.transmitter.faults.val()
            | self.watchdog.faults.val();

        self.bridge.phy_events.next = self.events.val();
        self.core_events.next = self.bridge.core_events.val();
    }
}
