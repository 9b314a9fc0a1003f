//! The AXI4-Lite registers, what they measure, and the interrupt.

mod axi_lite;
pub mod map;
mod rates;
mod timing;

use axi_lite::{AxiLiteSlave, Response};
pub use axi_lite::{FromMaster, ToMaster};
use ddic_cells::{Delay, LevelCrossing};
use ddic_link::Counters;
use ddic_link::packet::Packets;
use ddic_link::pixel::Pixels;
use map::{FRAME_EVENT, IDENTITY, Readings, Register, SIZE_EVENT};
use rates::{FrameRateMeter, LaneRateMeter};
use timing::{FrameMeter, LineMeter};

use crate::config::RxConfig;
use crate::prelude::*;
use crate::sorter::{Sorted, Traits};
use crate::video::Span;

/// Keeps the registers, and serves them to an AXI4-Lite master.
///
/// Core clock, and the AXI clock from `axi_clock` on.
#[derive(LogicBlock, Default)]
pub struct RegisterLayer {
    pub clock: Signal<In, Clock>,
    pub sink: Signal<In, Sorted>,
    pub pixels: Signal<In, Pixels>,
    pub columns: Signal<In, Span>,
    pub rows: Signal<In, Span>,
    /// The lanes in use, less one.
    pub last_lane: Signal<In, Bits<2>>,
    pub faults: Signal<In, FaultBits>,
    pub axi_clock: Signal<In, Clock>,
    pub from_master: Signal<In, FromMaster>,
    pub to_master: Signal<Out, ToMaster>,
    pub irq: Signal<Out, Bit>,
    slave: AxiLiteSlave,
    /// The request's serial, once its register has been written and looked up.
    settled: Delay<Bit>,
    seen_serial: DFF<Bit>,
    looked_up: DFF<Bits<32>>,
    response: DFF<Response>,
    frame_meter: FrameMeter,
    line_meter: LineMeter,
    frame_rate: FrameRateMeter,
    lane_rate: LaneRateMeter,
    counters: Counters,
    clears: DFF<Bit>,
    frame_start: DFF<Bit>,
    frames: DFF<Bits<32>>,
    lanes: DFF<Bits<3>>,
    pixel_type: DFF<Bits<6>>,
    events: DFF<Bits<32>>,
    enabled: DFF<Bits<32>>,
    interrupt: LevelCrossing,
    beat: Signal<Local, Packets>,
    packet: Signal<Local, Traits>,
    index: Signal<Local, Bits<6>>,
    strobes: Signal<Local, Bits<4>>,
    written_bits: Signal<Local, Bits<32>>,
    written_ones: Signal<Local, Bits<32>>,
    uncleared: Signal<Local, Bits<32>>,
    happening: Signal<Local, Bits<32>>,
    readings: Signal<Local, Readings>,
    all_readings: Signal<Local, Bits<{ Readings::BITS }>>,
    indices: Vec<Const<Bits<6>>>,
    byte_masks: Vec<Const<Bits<32>>>,
    clear_index: Const<Bits<6>>,
    status_index: Const<Bits<6>>,
    enable_index: Const<Bits<6>>,
    frame_event: Const<Bits<32>>,
    size_event: Const<Bits<32>>,
    event_bits: Const<Bits<32>>,
    identity: Const<Bits<32>>,
    build: Const<Bits<32>>,
}

impl RegisterLayer {
    pub fn new(config: &RxConfig) -> Self {
        let (frame_event, size_event) = (1_u32 << FRAME_EVENT, 1_u32 << SIZE_EVENT);
        let build =
            u32::from(config.lanes | config.pixels_per_beat << 4) | u32::from(config.packets) << 8;
        Self {
            settled: Delay::new(3),
            line_meter: LineMeter::new(config.core()),
            frame_rate: FrameRateMeter::new(config.core()),
            lane_rate: LaneRateMeter::new(config.core()),
            counters: Counters::new(16),
            interrupt: LevelCrossing::new(true),
            indices: several(Readings::BITS / 32, |index| constant(index as u64)),
            byte_masks: several(4_u8, |byte| constant(0xff_u32 << (8 * byte))),
            clear_index: Register::index("clear"),
            status_index: Register::index("irq_status"),
            enable_index: Register::index("irq_enable"),
            frame_event: constant(frame_event),
            size_event: constant(size_event),
            event_bits: constant(frame_event | size_event | ((1 << Faults::BITS) - 1)),
            identity: constant(IDENTITY),
            build: constant(build),
            ..Default::default()
        }
    }
}

impl Logic for RegisterLayer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            seen_serial,
            looked_up,
            response,
            clears,
            frame_start,
            frames,
            lanes,
            pixel_type,
            events,
            enabled
        );
        clock!(
            self,
            clock,
            settled,
            frame_meter,
            line_meter,
            frame_rate,
            lane_rate,
            counters,
            interrupt
        );
        self.slave.clock.next = self.axi_clock.val();
        self.slave.far_clock.next = self.clock.val();
        self.slave.from_master.next = self.from_master.val();
        self.slave.response.next = self.response.q.val();
        self.to_master.next = self.slave.to_master.val();

        self.beat.next = self.sink.val().beat;
        self.packet.next = self.sink.val().packet;
        self.frame_start.d.next = self.pixels.val().frame_start;
        self.frame_meter.sink.next = self.sink.val();
        self.frame_meter.pixels.next = self.pixels.val();
        self.line_meter.sink.next = self.sink.val();
        self.frame_rate.frame_start.next = self.frame_start.q.val();
        self.lane_rate.sink.next = self.beat.val();
        if self.beat.val().starts && self.beat.val().high_speed {
            self.lanes.d.next = bit_cast::<3, 2>(self.last_lane.val()) + 1;
        }
        if self.packet.val().video || self.packet.val().memory_write {
            self.pixel_type.d.next = self.beat.val().data_type;
        }
        if self.clears.q.val() {
            self.frames.d.next = 0.into();
        } else if self.frame_start.q.val() {
            self.frames.d.next = self.frames.q.val() + 1;
        }

        self.index.next = self.slave.request.val().index;
        self.strobes.next = self.slave.request.val().strobes;
        self.seen_serial.d.next = self.slave.request.val().serial;
        self.written_bits.next = 0.into();
        for byte in 0..4 {
            if self.strobes.val().get_bit(byte)
                && (self.slave.request.val().serial != self.seen_serial.q.val())
            {
                self.written_bits.next = self.written_bits.val() | self.byte_masks[byte].val();
            }
        }
        self.written_ones.next = self.written_bits.val() & self.slave.request.val().data;
        self.clears.d.next =
            (self.index.val() == self.clear_index.val()) && self.written_ones.val().get_bit(0);
        if self.index.val() == self.enable_index.val() {
            self.enabled.d.next = ((self.enabled.q.val() & !self.written_bits.val())
                | self.written_ones.val())
                & self.event_bits.val();
        }
        self.happening.next = bit_cast::<32, 19>(self.faults.val());
        if self.frame_start.q.val() {
            self.happening.next = self.happening.val() | self.frame_event.val();
        }
        if self.frame_meter.resized.val() {
            self.happening.next = self.happening.val() | self.size_event.val();
        }
        self.uncleared.next = self.events.q.val();
        if self.index.val() == self.status_index.val() {
            self.uncleared.next = self.events.q.val() & !self.written_ones.val();
        }
        self.events.d.next = (self.uncleared.val() | self.happening.val()) & self.event_bits.val();
        self.interrupt.level.next = (self.events.q.val() & self.enabled.q.val()).any();
        self.interrupt.far_clock.next = self.axi_clock.val();
        self.irq.next = self.interrupt.far_level.val();

        self.readings.next.id = self.identity.val();
        self.readings.next.build = self.build.val();
        self.readings.next.clear = 0.into();
        self.readings.next.irq_status = self.events.q.val();
        self.readings.next.irq_enable = self.enabled.q.val();
        self.readings.next.frames = self.frames.q.val();
        self.readings.next.frame_rate = self.frame_rate.rate.val();
        self.readings.next.lanes = bit_cast::<32, 3>(self.lanes.q.val());
        self.readings.next.lane_rate = self.lane_rate.rate.val();
        self.readings.next.data_type = bit_cast::<32, 6>(self.pixel_type.q.val());
        self.readings.next.width = bit_cast::<32, 16>(self.frame_meter.shape.val().width);
        self.readings.next.height = bit_cast::<32, 16>(self.frame_meter.shape.val().height);
        self.readings.next.vsync = bit_cast::<32, 16>(self.frame_meter.shape.val().sync);
        self.readings.next.vback = bit_cast::<32, 16>(self.frame_meter.shape.val().back);
        self.readings.next.vfront = bit_cast::<32, 16>(self.frame_meter.shape.val().front);
        self.readings.next.hsync_ns = bit_cast::<32, 25>(self.line_meter.times.val().sync);
        self.readings.next.hback_ns = bit_cast::<32, 25>(self.line_meter.times.val().back);
        self.readings.next.hfront_ns = bit_cast::<32, 25>(self.line_meter.times.val().front);
        self.readings.next.line_ns = bit_cast::<32, 25>(self.line_meter.times.val().whole);
        self.readings.next.columns = bit_cast::<32, 12>(self.columns.val().first)
            | (bit_cast::<32, 12>(self.columns.val().last) << 16);
        self.readings.next.rows = bit_cast::<32, 12>(self.rows.val().first)
            | (bit_cast::<32, 12>(self.rows.val().last) << 16);

        self.all_readings.next = self.readings.val().into();
        self.looked_up.d.next = 0.into();
        for register in 0..self.indices.len() {
            if self.index.val() == self.indices[register].val() {
                self.looked_up.d.next = self.all_readings.val().get_bits::<32>(32 * register);
            }
        }
        self.counters.faults.next = self.faults.val();
        self.counters.twice.next = 0.into();
        self.counters.clear.next = self.clears.q.val();
        self.counters.select.next = self.index.val().get_bits::<5>(0);
        if self.index.val().get_bit(5) {
            self.looked_up.d.next = bit_cast::<32, 16>(self.counters.count.val());
        }
        self.settled.now.next = self.slave.request.val().serial;
        if self.settled.later.val() != self.response.q.val().serial {
            self.response.d.next.serial = self.settled.later.val();
            self.response.d.next.data = self.looked_up.q.val();
        }
    }
}
