use ddic_link::burst::PpiHs;
use ddic_link::packet::Packets;
use ddic_link::phy::{DphyIn, DphyOut, PpiIn, SwapStraps};
use ddic_link::pixel::{Pixels, Rgb444, Unpacker};
use ddic_link::reply::ReadRequest;
use ddic_link::{LinkTaps, Receiver};

use crate::bus::{BusUnpacker, FromBus, ToBus};
use crate::command::{AddressMode, Areas, CommandLayer, CommandWrite, Modes, Routing, Settings};
use crate::config::Config;
use crate::debug::{DebugControls, Taps};
use crate::memory::{
    Fetch, GramAnswer, GramFetch, GramRequest, GramWord, HostLine, MemoryLayer, NextRow,
};
use crate::prelude::*;
use crate::read::ReadLayer;
use crate::scan::ScanStatus;

/// Joins all that one DSI port owns: its receiver, its registers and its share of the picture.
///
/// Core clock, but for the pads and for the signals from `pixel_clock` to `row_ahead`.
#[derive(LogicBlock, Default)]
pub struct DsiPort {
    pub clock: Signal<In, Clock>,
    pub byte_clock: Signal<In, Clock>,
    pub phy_clock: Signal<In, Clock>,
    pub resx: Signal<In, Bit>,
    /// RESX has been low for long enough to be a reset.
    pub resx_pulsed: Signal<Out, Bit>,
    pub lane_straps: Signal<In, Bits<2>>,
    pub swap_straps: Signal<In, SwapStraps>,
    pub pads: Signal<In, DphyIn>,
    pub drivers: Signal<Out, DphyOut>,
    pub ultra_low_power: Signal<Out, Bits<2>>,
    pub packets: Signal<Out, Packets>,
    pub pixel_seen: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    pub busy: Signal<Out, Bit>,
    pub modes: Signal<Out, Modes>,
    pub routing: Signal<Out, Routing>,
    pub address_mode: Signal<Out, AddressMode>,
    pub settings: Signal<Out, Settings>,
    pub areas: Signal<Out, Areas>,
    pub changing: Signal<Out, Bit>,
    pub write: Signal<Out, CommandWrite>,
    pub standby: Signal<Out, Bit>,
    pub scan: Signal<In, ScanStatus>,
    pub duty: Signal<In, Bits<8>>,
    pub pixel_clock: Signal<In, Clock>,
    pub line: Signal<Out, HostLine>,
    pub no_line: Signal<Out, Bit>,
    pub line_done: Signal<In, Bit>,
    pub fetch: Signal<In, Fetch>,
    pub from_line: Signal<In, Bit>,
    pub fetched: Signal<Out, Rgb>,
    pub row_ahead: Signal<In, NextRow>,
    /// These four serve a GRAM outside the core.
    pub gram_request: Signal<Out, GramRequest>,
    pub gram_answer: Signal<In, GramAnswer>,
    pub gram_scan: Signal<Out, GramFetch>,
    pub gram_scanned: Signal<In, GramWord>,
    /// The other host ports.
    pub from_bus: Signal<In, FromBus>,
    pub to_bus: Signal<Out, ToBus>,
    pub controls: Signal<In, DebugControls>,
    pub taps: Signal<Out, Taps>,

    link: Vec<Receiver>,
    commands: CommandLayer,
    reads: ReadLayer,
    unpacker: Unpacker,
    bus_unpacker: Vec<BusUnpacker>,
    memory: MemoryLayer,
    pixels: Signal<Local, Pixels>,
    link_faults: Signal<Local, FaultBits>,
    link_busy: Signal<Local, Bit>,
    link_taps: Signal<Local, LinkTaps>,
    detects_lanes: Const<Bit>,
    no_packets: Const<Packets>,
    no_taps: Const<LinkTaps>,
    no_read: Const<ReadRequest>,
    no_drivers: Const<DphyOut>,
    no_ppi: Const<PpiIn>,
    no_ppi_hs: Const<PpiHs>,
}

impl DsiPort {
    pub fn new(config: &Config) -> Self {
        Self {
            link: several(config.has_dsi(), |_| Receiver::new(&config.link())),
            commands: CommandLayer::new(&config.commands()),
            reads: ReadLayer::new(
                &config.profile,
                config.output().backlight.and_then(|pin| pin.duty_register),
            ),
            unpacker: Unpacker::new(config.lanes, Rgb444::Taken),
            bus_unpacker: several(config.built_ports().has_wide_words(), |_| {
                BusUnpacker::default()
            }),
            detects_lanes: Const::new(config.profile.link.detects_lanes),
            memory: MemoryLayer::new(&config.memory()),
            ..Default::default()
        }
    }
}

impl Logic for DsiPort {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, commands, reads, unpacker, memory);
        self.resx_pulsed.next = self.commands.resx_pulsed.val();
        for only in 0..self.link.len() {
            self.packets.next = self.link[only].packets.val();
            self.link_faults.next = self.link[only].faults.val();
            self.link_busy.next = self.link[only].busy.val();
            self.link_taps.next = self.link[only].taps.val();
            self.commands.reset_trigger.next = self.link[only].reset_trigger.val();
            self.reads.dsi_read.next = self.link[only].read.val();
        }
        for _missing in self.link.len()..1 {
            self.packets.next = self.no_packets.val();
            self.link_faults.next = 0.into();
            self.link_busy.next = false;
            self.link_taps.next = self.no_taps.val();
            self.commands.reset_trigger.next = false;
            self.reads.dsi_read.next = self.no_read.val();
            self.drivers.next = self.no_drivers.val();
            self.ultra_low_power.next = 0.into();
        }
        self.modes.next = self.commands.modes.val();
        self.routing.next = self.commands.routing.val();
        self.routing.next.video_through =
            self.commands.routing.val().video_through && !self.controls.val().test_card;
        if self.detects_lanes.val() {
            self.routing.next.lane_select = self.link_taps.val().last_lane;
        }
        self.address_mode.next = self.commands.address_mode.val();
        self.settings.next = self.commands.settings.val();
        self.areas.next = self.commands.areas.val();
        self.changing.next = self.commands.changing.val();
        self.write.next = self.commands.write.val();
        self.standby.next = self.commands.standby.val();
        self.faults.next =
            self.link_faults.val() | self.commands.faults.val() | self.memory.faults.val();
        self.busy.next = self.link_busy.val()
            || self.commands.queue_busy.val()
            || self.commands.reset_busy.val()
            || self.memory.busy.val();

        for only in 0..self.link.len() {
            self.link[only].clock.next = self.clock.val();
            self.link[only].phy_clock.next = self.phy_clock.val();
            self.link[only].byte_clock.next = self.byte_clock.val();
            self.link[only].pads.next = self.pads.val();
            self.link[only].from_ppi.next = self.no_ppi.val();
            self.link[only].ppi_hs.next = self.no_ppi_hs.val();
            self.link[only].straps.next = self.swap_straps.val();
            self.link[only].lane_select.next = self.commands.routing.val().lane_select;
            self.link[only].settle.next = self.controls.val().settle;
            self.link[only].injection.next = self.controls.val().injection;
            self.link[only].enabled.next = !self.from_bus.val().without_dsi;
            self.link[only].powered_down.next = self.commands.held_in_reset.val();
            self.link[only].reset.next = self.commands.write.val().any_reset;
            self.link[only].hard_reset.next = self.commands.write.val().hard_reset;
            self.link[only].sink_busy.next = self.commands.queue_busy.val()
                || (self.gram_answer.val().busy && !self.memory.wiping.val());
            self.link[only].executed.next = self.reads.executed.val();
            self.link[only].tearing.next = self.reads.tearing.val();
            self.link[only].answer.next = self.reads.dsi_answer.val();
            self.drivers.next = self.link[only].drivers.val();
            self.ultra_low_power.next = self.link[only].ultra_low_power.val();
        }

        self.commands.resx.next = self.resx.val();
        self.commands.register_peek.next = self.controls.val().register_peek;
        self.commands.lane_straps.next = self.lane_straps.val();
        self.commands.sink.next = self.packets.val();
        self.commands.advance.next = self.memory.advance.val();
        self.commands.pixels_busy.next = self.unpacker.busy.val();
        self.commands.mid_frame.next = self.memory.mid_frame.val();
        self.commands.register_read.next = self.reads.register_read.val();

        self.reads.packets.next = self.packets.val();
        self.reads.link_faults.next = self.link_faults.val();
        self.reads.packet_start.next = self.commands.packet_start.val();
        self.reads.write.next = self.commands.write.val();
        self.reads.modes.next = self.modes.val();
        self.reads.routing.next = self.routing.val();
        self.reads.duty.next = self.duty.val();
        self.reads.address_mode.next = self.address_mode.val();
        self.reads.settings.next = self.settings.val();
        self.reads.scan.next = self.scan.val();
        self.reads.corner.next = self.memory.corner.val();
        self.reads.parameters.next = self.commands.parameters.val();
        self.reads.register_data.next = self.commands.register_data.val();
        self.reads.peeked.next = self.memory.peeked.val();

        self.commands.bus_entry.next = self.from_bus.val().entry;
        self.commands.bus_offered.next = self.from_bus.val().offered;
        self.reads.bus_read.next = self.from_bus.val().bus_read;
        self.to_bus.next.vacant = self.commands.vacant.val();
        self.to_bus.next.write = self.commands.write.val();
        self.to_bus.next.standard_page = self.commands.standard_page.val();
        self.to_bus.next.bus_answer = self.reads.bus_answer.val();

        self.unpacker.advance.next = self.memory.advance.val();
        self.unpacker.widening.next = self.routing.val().widening;
        self.unpacker.sink.next = self.commands.chunk.val();
        self.pixels.next = self.unpacker.source.val();
        for only in 0..self.bus_unpacker.len() {
            self.bus_unpacker[only].clock.next = self.clock.val();
            self.bus_unpacker[only].advance.next = self.memory.advance.val();
            self.bus_unpacker[only].widening.next = self.routing.val().widening;
            self.bus_unpacker[only].layout.next = self.from_bus.val().layout;
            self.bus_unpacker[only].sink.next = self.commands.chunk.val();
            if self.bus_unpacker[only].in_use.val() {
                self.pixels.next = self.bus_unpacker[only].source.val();
            }
        }
        self.pixel_seen.next = self.pixels.val().has_first;

        self.memory.reset.next = self.commands.write.val().any_reset;
        self.memory.awake.next = self.modes.val().awake;
        self.memory.routing.next = self.routing.val();
        self.memory.window.next = self.commands.window.val();
        self.memory.address_mode.next = self.address_mode.val();
        self.memory.sink.next = self.pixels.val();
        self.memory.rewind.next = self.reads.rewind.val();
        self.memory.peek.next = self.reads.peek.val();
        self.memory.pixel_clock.next = self.pixel_clock.val();
        self.memory.line_done.next = self.line_done.val();
        self.memory.fetch.next = self.fetch.val();
        self.memory.from_line.next = self.from_line.val();
        self.memory.row_ahead.next = self.row_ahead.val();
        self.memory.answer.next = self.gram_answer.val();
        self.memory.scanned.next = self.gram_scanned.val();
        self.gram_request.next = self.memory.request.val();
        self.gram_scan.next = self.memory.scan.val();
        self.line.next = self.memory.line.val();
        self.no_line.next = self.memory.no_line.val();
        self.fetched.next = self.memory.fetched.val();

        self.taps.next.link = self.link_taps.val();
        self.taps.next.packets = self.packets.val();
        self.taps.next.modes = self.modes.val();
        self.taps.next.routing = self.routing.val();
        self.taps.next.standby = self.standby.val();
        self.taps.next.in_reset = self.write.val().hard_reset;
        self.taps.next.register_data = self.commands.register_data.val();
        self.taps.next.peeked_parameters = self.commands.peeked_parameters.val();
        self.taps.next.store_busy = self.commands.store_busy.val();
    }
}
