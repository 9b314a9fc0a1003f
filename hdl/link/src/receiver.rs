use crate::arbiter::{Arbiter, Injection};
use crate::burst::{BurstLayer, LaneStarts, PpiHs, SerialByte};
use crate::config::LinkConfig;
use crate::packet::{PacketLayer, Packets};
use crate::phy::{
    Crossbar, DphyIn, DphyOut, FromPhy, PinPhy, PpiIn, PpiOut, PpiPhy, Settle, SwapStraps,
};
use crate::prelude::*;
use crate::reply::{ExecutedPacket, ReadAnswer, ReadRequest, ReplyLayer, TearEvents};

/// What a monitor can see of the link. It is on the core clock, except where a field says otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LinkTaps {
    /// The pads in the order of the logical lanes, on their own clocks.
    pub lanes: DphyIn,
    pub drivers: DphyOut,
    /// On the byte clock.
    pub starts: LaneStarts,
    /// The lanes in use, less one.
    pub last_lane: Bits<2>,
    pub ultra_low_power: Bits<2>,
    /// The host is sending nothing, and has not asked to.
    pub at_rest: Bit,
    pub good_packet: Bit,
    /// A pulse: a fault that the wires can cause.
    pub link_fault: Bit,
    /// A pulse: the packet that ends now, if one does, was injected and then aborted.
    pub aborted: Bit,
    /// The bus is turned round, and `offer` is the reply's next byte while `offered` is high.
    pub our_turn: Bit,
    pub offer: Bits<8>,
    pub offered: Bit,
}

/// Receives one DSI port, from the pads to checked packets, and answers every turnaround.
///
/// Core clock, but for the pads. Latency: ten clocks from an LP byte, or eight on one lane.
///
/// The logic behind it takes `packets`, and tells `executed` of each packet as it acts on it. To
/// serve a read, it follows `read` and supplies `answer`.
#[derive(LogicBlock, Default)]
pub struct Receiver {
    pub clock: Signal<In, Clock>,
    /// Times the LP states. It is `clock`, unless `LinkConfig::phy` is set. With PPI it is TxClkEsc.
    pub phy_clock: Signal<In, Clock>,
    pub byte_clock: Signal<In, Clock>,
    pub pads: Signal<In, DphyIn>,
    pub drivers: Signal<Out, DphyOut>,
    /// With `LinkConfig::ppi`, these take the place of `drivers`, and of all the pads but `hs_data`.
    pub ppi_hs: Signal<In, PpiHs>,
    pub from_ppi: Signal<In, PpiIn>,
    pub to_ppi: Signal<Out, PpiOut>,

    pub straps: Signal<In, SwapStraps>,
    /// The lanes in use, less one.
    pub lane_select: Signal<In, Bits<2>>,
    pub settle: Signal<In, Settle>,
    /// While this is low, nothing comes out. If it is tied low, synthesis drops the whole block.
    pub enabled: Signal<In, Bit>,
    /// Lets go of the lanes, and ends any transmission.
    pub powered_down: Signal<In, Bit>,
    /// Forgets a read that is waiting, and the maximum return size.
    pub reset: Signal<In, Bit>,
    /// Forgets the errors that have not been reported.
    pub hard_reset: Signal<In, Bit>,

    pub packets: Signal<Out, Packets>,
    pub faults: Signal<Out, FaultBits>,
    /// A pulse: the host has sent the reset trigger.
    pub reset_trigger: Signal<Out, Bit>,
    /// The clock lane in bit 1, and lane 0 in bit 0.
    pub ultra_low_power: Signal<Out, Bits<2>>,
    pub busy: Signal<Out, Bit>,

    pub executed: Signal<In, ExecutedPacket>,
    /// Some packets have not been executed yet, so a reply must wait.
    pub sink_busy: Signal<In, Bit>,
    pub tearing: Signal<In, TearEvents>,
    pub read: Signal<Out, ReadRequest>,
    pub answer: Signal<In, ReadAnswer>,

    /// Ignored unless `LinkConfig::injection` is set.
    pub injection: Signal<In, Injection>,
    pub taps: Signal<Out, LinkTaps>,

    crossbar: Crossbar,
    phy: PinPhy,
    /// Takes the place of `phy`, if there is one.
    ppi: Vec<PpiPhy>,
    events: Signal<Local, FromPhy>,
    no_ppi: Const<PpiOut>,
    arbiter: Vec<Arbiter>,
    bursts: BurstLayer,
    framing: PacketLayer,
    replies: ReplyLayer,
    serial: Signal<Local, SerialByte>,
    our_turn: Signal<Local, Bit>,
    taken: Signal<Local, Bit>,
    packet_faults: Signal<Local, FaultBits>,
    aborted: Signal<Local, Bit>,
    link_faults: Signal<Local, FaultBits>,
    no_packets: Const<Packets>,
    payload_restarts_timeout: Const<Bit>,
}

impl Receiver {
    /// `config` must have passed its check.
    pub fn new(config: &LinkConfig) -> Self {
        Self {
            crossbar: Crossbar::new(config.swaps),
            phy: PinPhy::new(config),
            ppi: several(config.ppi, |_| PpiPhy::new(config.lanes)),
            arbiter: several(config.injection, |_| Arbiter::new(config.lanes)),
            bursts: BurstLayer::new(config),
            framing: PacketLayer::new(config),
            replies: ReplyLayer::new(config.core, config.replies),
            payload_restarts_timeout: Const::new(config.payload_restarts_timeout),
            ..Default::default()
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, phy, bursts, framing, replies);
        self.crossbar.straps.next = self.straps.val();
        self.crossbar.pads.next = self.pads.val();
        self.crossbar.lane_drivers.next = self.phy.drivers.val();
        self.drivers.next = self.crossbar.pad_drivers.val();

        self.events.next = self.phy.core_events.val();
        self.bursts.hs_enable.next = self.phy.hs_enable.val();
        self.bursts.lp_clock.next = self.phy_clock.val();
        self.bursts.entering_hs.next = self.phy.drivers.val().data_term;
        self.to_ppi.next = self.no_ppi.val();
        for only in 0..self.ppi.len() {
            self.ppi[only].clock.next = self.clock.val();
            self.ppi[only].escape_clock.next = self.phy_clock.val();
            self.ppi[only].from_phy.next = self.from_ppi.val();
            self.ppi[only].hs.next = self.ppi_hs.val();
            self.ppi[only].offer.next = self.replies.offer.val();
            self.ppi[only].offered.next = self.replies.offered.val();
            self.to_ppi.next = self.ppi[only].to_phy.val();
            self.events.next = self.ppi[only].events.val();
            self.bursts.hs_enable.next = self.ppi[only].hs_enable.val();
            self.bursts.lp_clock.next = self.clock.val();
            self.bursts.entering_hs.next = self.ppi[only].left_stop.val();
        }

        // The packet layer has no reset, but the end of a transmission returns it to its start.
        self.serial.next.closes = self.events.val().lp_end || self.powered_down.val();
        self.serial.next.value = self.events.val().lp_data;
        self.serial.next.valid = self.events.val().lp_valid;
        self.serial.next.high_speed = false;
        self.our_turn.next = self.events.val().our_turn && self.enabled.val();
        self.taken.next = self.events.val().taken;
        self.packet_faults.next = self.framing.faults.val();
        self.aborted.next = false;
        for only in 0..self.arbiter.len() {
            self.arbiter[only].clock.next = self.clock.val();
            self.arbiter[only].injection.next = self.injection.val();
            self.arbiter[only].host_byte.next = self.serial.val();
            self.arbiter[only].host_turnaround.next = self.our_turn.val();
            self.arbiter[only].host_taken.next = self.taken.val();
            self.arbiter[only].packet_faults.next = self.packet_faults.val();
            self.serial.next = self.arbiter[only].source.val();
            self.our_turn.next = self.arbiter[only].turnaround.val();
            self.taken.next = self.arbiter[only].taken.val();
            self.packet_faults.next = self.arbiter[only].faults.val();
            self.aborted.next = self.arbiter[only].aborted.val();
        }

        self.bursts.byte_clock.next = self.byte_clock.val();
        self.bursts.hs_data.next = self.crossbar.lanes.val().hs_data;
        self.bursts.ppi.next = self.ppi_hs.val();
        self.bursts.lane_select.next = self.lane_select.val();
        self.bursts.serial.next = self.serial.val();
        self.framing.sink.next = self.bursts.source.val();
        if self.enabled.val() {
            self.packets.next = self.framing.source.val();
            self.link_faults.next =
                self.events.val().faults | self.bursts.faults.val() | self.packet_faults.val();
        } else {
            self.packets.next = self.no_packets.val();
            self.link_faults.next = 0.into();
        }
        self.faults.next = self.link_faults.val() | self.replies.faults.val();
        self.busy.next = self.events.val().busy || self.bursts.busy.val();

        self.replies.reset.next = self.reset.val();
        self.replies.hard_reset.next = self.hard_reset.val();
        self.replies.packets.next = self.packets.val();
        self.replies.all_faults.next = self.faults.val();
        self.replies.executed.next = self.executed.val();
        self.replies.writes_pending.next =
            self.sink_busy.val() || (self.bursts.busy.val() && self.enabled.val());
        self.replies.tearing.next = self.tearing.val();
        self.replies.answer.next = self.answer.val();
        self.replies.our_turn.next = self.our_turn.val();
        self.replies.taken.next = self.taken.val();
        self.read.next = self.replies.read.val();

        self.phy.lp_clock.next = self.phy_clock.val();
        self.phy.pads.next = self.crossbar.lanes.val();
        self.phy.powered_down.next = self.powered_down.val() || !self.enabled.val();
        self.phy.settle.next = self.settle.val();
        self.phy.packet_seen.next = self.packets.val().starts
            || (self.payload_restarts_timeout.val() && self.packets.val().keep.any());
        self.phy.offer.next = self.replies.offer.val();
        self.phy.offered.next = self.replies.offered.val();
        self.reset_trigger.next = self.events.val().reset_trigger && self.enabled.val();
        self.ultra_low_power.next = bit_cast::<2, 1>(self.events.val().lane_ulps.into())
            | (bit_cast::<2, 1>(self.events.val().clock_ulps.into()) << 1);

        self.taps.next.lanes = self.crossbar.lanes.val();
        self.taps.next.drivers = self.phy.drivers.val();
        self.taps.next.starts = self.bursts.starts.val();
        self.taps.next.last_lane = self.bursts.lanes.val();
        self.taps.next.ultra_low_power = self.ultra_low_power.val();
        self.taps.next.at_rest = self.events.val().at_rest && !self.bursts.busy.val();
        self.taps.next.good_packet = self.packets.val().good;
        self.taps.next.link_fault =
            self.bursts.faults.val().any() || self.packet_faults.val().get_bits::<16>(0).any();
        self.taps.next.aborted = self.aborted.val();
        self.taps.next.our_turn = self.our_turn.val();
        self.taps.next.offer = self.replies.offer.val();
        self.taps.next.offered = self.replies.offered.val();
    }
}
