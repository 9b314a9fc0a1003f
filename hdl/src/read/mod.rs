//! The answers to reads, for DSI and for the other host ports alike.

mod answer;
mod continuation;
mod error_status;
mod read_table;
mod status;

use ddic_link::packet::Packets;
use ddic_link::reply::{ExecutedPacket, ReadAnswer, ReadRequest, TearEvents};
use ddic_protocol::Profile;
use ddic_protocol::profile::Field;
use read_table::ReadSource;

use crate::command::{
    AddressMode, Class, CommandWrite, Effect, Modes, PacketStart, Parameters, RegisterData,
    RegisterRead, Routing, Settings,
};
use crate::prelude::*;
use crate::scan::ScanStatus;

/// A read from a port other than DSI, which takes the answer's bytes with no packet round them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BusRead {
    pub active: Bit,
    pub opcode: Bits<8>,
    /// A status follows the chip's state while this is high.
    pub samples: Bit,
    /// A pulse: the answer starts, at `first_index`.
    pub begins: Bit,
    pub first_index: Bits<8>,
    pub wants_data: Bit,
    /// A pulse: a byte has gone.
    pub taken: Bit,
}

/// What an [`BusRead`] finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BusAnswer {
    pub data: Bits<8>,
    pub from_memory: Bit,
    pub from_vendor: Bit,
    /// A vendor register has no more bytes.
    pub exhausted: Bit,
    /// A pulse: a pixel is asked of GRAM.
    pub peeks: Bit,
    pub writes_pending: Bit,
}

/// Finds the bytes of a read, and tells the link what else its replies depend on.
///
/// Core clock. Latency: five clocks to a standard register, and 13 to a vendor register.
#[derive(LogicBlock, Default)]
pub struct ReadLayer {
    pub clock: Signal<In, Clock>,
    pub packets: Signal<In, Packets>,
    pub link_faults: Signal<In, FaultBits>,
    pub packet_start: Signal<In, PacketStart>,
    pub write: Signal<In, CommandWrite>,
    pub modes: Signal<In, Modes>,
    pub routing: Signal<In, Routing>,
    /// The backlight's duty, after dimming and CABC.
    pub duty: Signal<In, Bits<8>>,
    pub address_mode: Signal<In, AddressMode>,
    pub settings: Signal<In, Settings>,
    pub scan: Signal<In, ScanStatus>,
    pub corner: Signal<In, Rgb>,
    pub register_read: Signal<Out, RegisterRead>,
    pub parameters: Signal<In, Parameters>,
    pub register_data: Signal<In, RegisterData>,
    pub rewind: Signal<Out, Bit>,
    pub peek: Signal<Out, Bit>,
    pub peeked: Signal<In, Rgb>,
    pub executed: Signal<Out, ExecutedPacket>,
    pub tearing: Signal<Out, TearEvents>,
    pub dsi_read: Signal<In, ReadRequest>,
    pub dsi_answer: Signal<Out, ReadAnswer>,
    pub bus_read: Signal<In, BusRead>,
    pub bus_answer: Signal<Out, BusAnswer>,
    errors: error_status::ErrorStatus,
    reads: read_table::ReadTable,
    status: status::StatusWords,
    answer: answer::Answer,
    continuation: Vec<continuation::Continuation>,
    first_index: Signal<Local, Bits<8>>,
    /// DSI has too few lanes for a read, which then finds no register.
    refused: Signal<Local, Bit>,
    visible: Signal<Local, RegisterData>,
    needs_all_lanes: Const<Bit>,
    last_lane: Const<Bits<2>>,
    opcode: Signal<Local, Bits<8>>,
    data_sent: Signal<Local, Bit>,
    source: Signal<Local, ReadSource>,
}

impl ReadLayer {
    /// `duty_register` reads as `duty`.
    pub fn new(profile: &Profile, duty_register: Option<Field>) -> Self {
        Self {
            continuation: several(profile.link.continues_generic_reads, |_| Default::default()),
            needs_all_lanes: Const::new(profile.link.reads_need_all_lanes),
            last_lane: constant(profile.link.max_lanes - 1),
            errors: error_status::ErrorStatus::new(&profile.errors),
            reads: read_table::ReadTable::new(profile, duty_register),
            status: status::StatusWords::new(profile),
            answer: answer::Answer::new(profile),
            ..Default::default()
        }
    }
}

impl Logic for ReadLayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, errors, reads, status, answer);
        self.errors.reset.next = self.write.val().any_reset;
        self.errors.faults.next = self.link_faults.val();
        self.errors.packets.next = self.packets.val();
        self.data_sent.next = self.dsi_read.val().data_sent || self.bus_read.val().taken;
        self.errors.count_read.next =
            self.data_sent.val() && (self.reads.row.val().source == ReadSource::ErrorCount);
        self.errors.gathered_read.next =
            self.data_sent.val() && (self.reads.row.val().source == ReadSource::ErrorBits);

        self.executed.next.valid = self.packet_start.val().class != Class::Ignored;
        self.executed.next.is_read = (self.packet_start.val().class == Class::DcsRead)
            || (self.packet_start.val().class == Class::GenericRead);
        self.executed.next.sets_return_size = self.packet_start.val().class == Class::ReturnSize;
        self.executed.next.generic = self.packet_start.val().class == Class::GenericRead;
        self.executed.next.channel = 0.into();
        self.executed.next.word = self.packet_start.val().word;
        self.tearing.next.arms = self.write.val().effect == Effect::TearOn;
        // With no scan of its own the chip has no event to wait for.
        self.tearing.next.running =
            self.modes.val().tearing && self.modes.val().awake && !self.routing.val().video_through;
        self.tearing.next.toggle = self.scan.val().tear_toggle;

        self.source.next = self.reads.row.val().source;
        self.first_index.next = 0.into();
        for only in 0..self.continuation.len() {
            self.continuation[only].clock.next = self.clock.val();
            self.continuation[only].reset.next = self.write.val().any_reset;
            self.continuation[only].packet_start.next = self.packet_start.val();
            self.continuation[only].sent.next = self.dsi_read.val().data_sent
                && (self.source.val() != ReadSource::Memory)
                && (self.source.val() != ReadSource::MemoryContinue)
                && (self.source.val() != ReadSource::DescriptorContinue);
            self.continuation[only].index.next = self.answer.index.val();
            self.continuation[only].length.next = self.answer.length.val();
            self.first_index.next = self.continuation[only].first_index.val();
        }
        self.refused.next = self.needs_all_lanes.val()
            && (self.routing.val().lane_select != self.last_lane.val())
            && !self.bus_read.val().active;
        self.visible.next = self.register_data.val();
        self.visible.next.unlocked = self.register_data.val().unlocked && !self.refused.val();
        self.reads.refused.next = self.refused.val();

        if self.bus_read.val().active {
            self.opcode.next = self.bus_read.val().opcode;
            self.answer.first_index.next = self.bus_read.val().first_index;
        } else {
            self.opcode.next = self.dsi_read.val().opcode;
            self.answer.first_index.next = self.first_index.val();
        }
        self.reads.enable.next = self.dsi_read.val().our_turn || self.bus_read.val().active;
        self.reads.opcode.next = self.opcode.val();
        self.reads.index.next = self.answer.index.val();
        self.reads.register_data.next = self.register_data.val();
        self.register_read.next.active = (self.dsi_read.val().our_turn
            && !self.dsi_read.val().writes_pending)
            || self.bus_read.val().active;
        self.register_read.next.register = self.reads.row.val().register;
        self.register_read.next.vendor_opcode = self.opcode.val();
        self.register_read.next.vendor_index = self.answer.index.val();

        self.status.sample.next = (self.dsi_read.val().our_turn && !self.dsi_read.val().sending)
            || self.bus_read.val().samples;
        self.status.source.next = self.reads.row.val().source;
        self.status.modes.next = self.modes.val();
        self.status.address_mode.next = self.address_mode.val();
        self.status.settings.next = self.settings.val();
        self.status.register_data.next = self.register_data.val();
        self.status.parameters.next = self.parameters.val();
        self.status.readable.next.error_count = self.errors.count.val();
        self.status.readable.next.error_flag = self.errors.flag.val();
        self.status.readable.next.error_bits = self.errors.gathered.val();
        self.status.readable.next.payload_count = self.errors.payload_count.val();
        self.status.readable.next.scan_line = self.scan.val().line;
        self.status.readable.next.duty = self.duty.val();
        self.status.corner.next = self.corner.val();
        self.status.written.next =
            self.write.val().standard || self.write.val().opens || self.write.val().any_reset;

        self.answer.reset.next = self.write.val().any_reset;
        self.answer.row.next = self.reads.row.val();
        self.answer.patch.next = self.reads.patch.val();
        self.answer.word.next = self.status.word.val();
        self.answer.register_data.next = self.visible.val();
        self.answer.begins.next = self.dsi_read.val().begins || self.bus_read.val().begins;
        self.answer.wants_data.next =
            self.dsi_read.val().wants_data || self.bus_read.val().wants_data;
        self.answer.data_taken.next = self.dsi_read.val().data_taken || self.bus_read.val().taken;
        self.answer.peeked.next = self.peeked.val();
        self.rewind.next = self.answer.rewind.val();
        self.peek.next = self.answer.peek.val();

        self.bus_answer.next.data = self.answer.data.val();
        self.bus_answer.next.from_memory = (self.source.val() == ReadSource::Memory)
            || (self.source.val() == ReadSource::MemoryContinue);
        self.bus_answer.next.from_vendor =
            (self.source.val() == ReadSource::Vendor) || self.reads.row.val().until_written;
        self.bus_answer.next.exhausted = (self.source.val() == ReadSource::Vendor)
            && (self.answer.index.val() >= self.register_data.val().vendor_length);
        self.bus_answer.next.peeks = self.answer.peek.val();
        self.bus_answer.next.writes_pending = self.dsi_read.val().writes_pending;

        self.dsi_answer.next.missing = false;
        self.dsi_answer.next.length =
            self.answer.length.val() - bit_cast::<16, 8>(self.first_index.val());
        self.dsi_answer.next.data = self.answer.data.val();
    }
}
