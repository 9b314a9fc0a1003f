//! From checked packets to the chip's state, and to a stream of pixel bytes.

mod bus_arbiter;
mod controls;
mod decoder;
mod dispatch;
mod field_register;
mod fields;
mod framed_mode;
mod lock;
mod mode_switches;
mod modes;
mod packet_filter;
mod page_table;
mod pager;
mod register;
mod registers;
mod reset;
mod vendor_store;

pub use controls::Routing;
use ddic_cells::CommitQueue;
use ddic_link::packet::Packets;
use ddic_link::pixel::Chunk;
use ddic_protocol::Profile;
pub use decoder::{CommandWrite, Effect};
pub use dispatch::PacketStart;
pub use field_register::FieldRegister;
pub use fields::{AddressMode, Areas, Settings, Window};
pub use modes::Modes;
pub use packet_filter::{Class, Entry, memory_opcodes};
pub use register::{Parameters, Register};
pub use registers::stored_commands;

use crate::geometry::Geometry;
use crate::host_ports::HostPorts;
use crate::prelude::*;

/// What a read asks of the registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RegisterRead {
    pub active: Bit,
    pub register: Bits<8>,
    pub vendor_opcode: Bits<8>,
    pub vendor_index: Bits<8>,
}

/// A look at any register that has no effect on the chip, through a second read port.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RegisterPeek {
    /// A standard register, by its place among them.
    pub place: Bits<8>,
    /// A vendor register is wanted, whenever no command or read needs the store.
    pub vendor: Bit,
    pub page: Bits<8>,
    pub opcode: Bits<8>,
    pub index: Bits<8>,
}

/// What they hold for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RegisterData {
    /// 0 for the home page, whatever its number.
    pub page: Bits<8>,
    /// The byte that selected it.
    pub page_number: Bits<8>,
    pub hides_standard: Bit,
    pub unlocked: Bit,
    pub vendor_length: Bits<8>,
    pub vendor_value: Bits<8>,
    pub checksum: Bits<8>,
}

/// What decides the command layer.
pub struct CommandConfig<'a> {
    pub profile: &'a Profile,
    pub geometry: Geometry,
    pub rate: Hertz,
    pub lanes: u8,
    pub has_dsi: bool,
    pub host_ports: HostPorts,
    pub pages_by_low_bits: bool,
    /// Video goes to GRAM, whatever the chip's mode.
    pub video_via_gram: bool,
}

/// Queues packets, and executes every command.
///
/// Core clock. The queue is the only place where the link's pace is absorbed; if it fills, that is
/// an `overflow`.
#[derive(LogicBlock, Default)]
pub struct CommandLayer {
    pub clock: Signal<In, Clock>,
    pub resx: Signal<In, Bit>,
    pub reset_trigger: Signal<In, Bit>,
    pub lane_straps: Signal<In, Bits<2>>,
    pub sink: Signal<In, Packets>,
    /// Another port's entry, which is taken if the queue is `vacant`.
    pub bus_entry: Signal<In, Entry>,
    pub bus_offered: Signal<In, Bit>,
    pub vacant: Signal<Out, Bit>,
    pub standard_page: Signal<Out, Bit>,
    pub chunk: Signal<Out, Chunk>,
    pub advance: Signal<In, Bit>,
    pub pixels_busy: Signal<In, Bit>,
    /// A frame of video has begun, and is not yet all in GRAM or on the glass.
    pub mid_frame: Signal<In, Bit>,
    pub packet_start: Signal<Out, PacketStart>,
    pub write: Signal<Out, CommandWrite>,
    pub modes: Signal<Out, Modes>,
    pub routing: Signal<Out, Routing>,
    pub window: Signal<Out, Window>,
    pub address_mode: Signal<Out, AddressMode>,
    pub settings: Signal<Out, Settings>,
    pub areas: Signal<Out, Areas>,
    pub standby: Signal<Out, Bit>,
    pub held_in_reset: Signal<Out, Bit>,
    pub register_read: Signal<In, RegisterRead>,
    pub parameters: Signal<Out, Parameters>,
    pub register_data: Signal<Out, RegisterData>,
    /// Its vendor register is in `register_data` once `store_busy` has been low for eight clocks.
    pub register_peek: Signal<In, RegisterPeek>,
    pub peeked_parameters: Signal<Out, Parameters>,
    pub store_busy: Signal<Out, Bit>,
    /// A command is half applied.
    pub changing: Signal<Out, Bit>,
    pub queue_busy: Signal<Out, Bit>,
    pub reset_busy: Signal<Out, Bit>,
    pub resx_pulsed: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    filter: Vec<packet_filter::PacketFilter>,
    no_write: Const<bus_arbiter::QueueWrite>,
    bus_arbiter: Vec<bus_arbiter::BusArbiter>,
    queue_write: Signal<Local, bus_arbiter::QueueWrite>,
    queue: CommitQueue<packet_filter::Entry>,
    dispatcher: dispatch::Dispatcher,
    reset: reset::ResetControl,
    decoder: decoder::CommandDecoder,
    lock: lock::Lock,
    open_to_write: Vec<lock::OpenRegisters>,
    open_to_read: Vec<lock::OpenRegisters>,
    writable: Signal<Local, Bit>,
    switches: mode_switches::ModeSwitches,
    registers: registers::Registers,
    controls: controls::Controls,
    vendor: Vec<vendor_store::VendorStore>,
    store_in_use: DFF<Bit>,
    found: Signal<Local, RegisterData>,
    raised: Signal<Local, Faults>,
    all_faults: Signal<Local, FaultBits>,
    no_faults: Const<Faults>,
}

impl CommandLayer {
    pub fn new(config: &CommandConfig) -> Self {
        let CommandConfig {
            profile,
            geometry,
            rate,
            lanes,
            has_dsi,
            host_ports,
            video_via_gram,
            pages_by_low_bits,
        } = config;
        Self {
            filter: several(*has_dsi, |_| packet_filter::PacketFilter::new(profile)),
            bus_arbiter: several(host_ports.any(), |_| bus_arbiter::BusArbiter::default()),
            queue: CommitQueue::new(512 * u16::from(*lanes).next_power_of_two()),
            dispatcher: dispatch::Dispatcher::new(profile, *lanes, host_ports),
            reset: reset::ResetControl::new(profile, *rate),
            decoder: decoder::CommandDecoder::new(profile),
            lock: lock::Lock::new(profile),
            open_to_write: Vec::from_iter(lock::OpenRegisters::new(profile)),
            open_to_read: Vec::from_iter(lock::OpenRegisters::new(profile)),
            switches: mode_switches::ModeSwitches::new(profile),
            registers: registers::Registers::new(profile, geometry),
            controls: controls::Controls::new(profile, *video_via_gram),
            vendor: profile
                .vendor
                .iter()
                .filter(|vendor| vendor.registers > 0)
                .map(|vendor| {
                    vendor_store::VendorStore::new(profile, *rate, vendor, *pages_by_low_bits)
                })
                .collect(),
            ..Default::default()
        }
    }
}

impl Logic for CommandLayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self, clock, queue, dispatcher, reset, decoder, lock, switches, registers, controls
        );
        clock!(self, clock, store_in_use);
        self.standard_page.next = self.decoder.standard_page.val();
        self.queue_write.next = self.no_write.val();
        for only in 0..self.filter.len() {
            self.filter[only].clock.next = self.clock.val();
            self.filter[only].sink.next = self.sink.val();
            self.filter[only].standard_page.next = self.decoder.standard_page.val();
            self.queue_write.next.entry = self.filter[only].entry.val();
            self.queue_write.next.write = self.filter[only].write.val();
            self.queue_write.next.streaming = self.filter[only].streaming.val();
            self.queue_write.next.accept = self.filter[only].accept.val();
            self.queue_write.next.reject = self.filter[only].reject.val();
        }
        self.vacant.next = false;
        for only in 0..self.bus_arbiter.len() {
            self.bus_arbiter[only].clock.next = self.clock.val();
            self.bus_arbiter[only].dsi.next = self.queue_write.val();
            self.bus_arbiter[only].entry.next = self.bus_entry.val();
            self.bus_arbiter[only].offered.next = self.bus_offered.val();
            self.vacant.next = self.bus_arbiter[only].vacant.val();
            self.queue_write.next = self.bus_arbiter[only].source.val();
        }
        self.queue.clear.next = self.reset.reset.val();
        self.queue.write_data.next = self.queue_write.val().entry;
        self.queue.write.next = self.queue_write.val().write;
        self.queue.streaming.next = self.queue_write.val().streaming;
        self.queue.accept.next = self.queue_write.val().accept;
        self.queue.reject.next = self.queue_write.val().reject;
        self.queue.read.next = self.dispatcher.read.val();

        self.window.next = self.registers.fields.val().window;
        self.address_mode.next = self.registers.fields.val().address_mode;
        self.settings.next = self.registers.fields.val().settings;
        self.areas.next = self.registers.fields.val().areas;

        self.dispatcher.front.next = self.queue.front.val();
        self.dispatcher.front_valid.next = self.queue.front_valid.val();
        self.dispatcher.commands_busy.next = self.decoder.busy.val();
        self.dispatcher.standard_page.next = self.decoder.standard_page.val();
        self.dispatcher.pixel_format.next = self.settings.val().pixel_format;
        self.dispatcher.advance.next = self.advance.val();
        self.dispatcher.pixels_busy.next = self.pixels_busy.val();
        self.chunk.next = self.dispatcher.chunk.val();
        self.packet_start.next = self.dispatcher.packet_start.val();
        self.queue_busy.next = self.queue.busy.val() || self.dispatcher.busy.val();

        self.reset.resx.next = self.resx.val();
        self.reset.trigger.next = self.reset_trigger.val();
        self.reset.enter_standby.next = self.controls.enter_standby.val();
        self.standby.next = self.reset.standby.val();
        self.held_in_reset.next = self.reset.held.val();
        self.resx_pulsed.next = self.reset.pulsed.val();
        self.reset_busy.next = self.reset.busy.val();

        self.decoder.reset.next = self.reset.reset.val();
        self.decoder.sink.next = self.dispatcher.command.val();
        self.write.next = self.decoder.write.val();
        self.writable.next = self.lock.unlocked.val();
        for only in 0..self.open_to_write.len() {
            self.open_to_write[only].page.next = self.decoder.page.val();
            self.open_to_write[only].opcode.next = self.write.val().opcode;
            self.writable.next = self.writable.val() || self.open_to_write[only].is_open.val();
        }
        self.decoder.unlocked.next = self.writable.val();
        self.changing.next = self.decoder.busy.val();
        self.lock.write.next = self.write.val();
        self.switches.write.next = self.write.val();
        self.switches.packet_start.next = self.packet_start.val();
        self.modes.next = self.switches.modes.val();
        self.decoder.modes.next = self.modes.val();
        self.controls.mid_frame.next = self.mid_frame.val();
        self.controls.write.next = self.write.val();
        self.controls.packet_start.next = self.packet_start.val();
        self.controls.lane_straps.next = self.lane_straps.val();
        self.controls.awake.next = self.modes.val().awake;
        self.routing.next = self.controls.routing.val();
        self.registers.write.next = self.write.val();
        self.registers.select.next = self.register_read.val().register;
        self.parameters.next = self.registers.selected.val();
        self.registers.place.next = self.register_peek.val().place;
        self.peeked_parameters.next = self.registers.at_place.val();
        self.store_in_use.d.next = self.register_read.val().active || self.queue_busy.val();
        self.store_busy.next = self.store_in_use.q.val();

        self.found.next.page = self.decoder.page.val();
        self.found.next.page_number = self.decoder.page_number.val();
        self.found.next.hides_standard = !self.decoder.standard_page.val();
        self.found.next.unlocked = self.lock.unlocked.val();
        for only in 0..self.open_to_read.len() {
            self.open_to_read[only].page.next = self.decoder.page.val();
            self.open_to_read[only].opcode.next = self.register_read.val().vendor_opcode;
            if self.open_to_read[only].is_open.val() && self.register_read.val().active {
                self.found.next.unlocked = true;
            }
        }
        self.found.next.checksum = self.registers.checksum.val();
        self.found.next.vendor_length = 0.into();
        self.found.next.vendor_value = 0.into();
        self.raised.next = self.no_faults.val();
        self.raised.next.overflow = self.queue.overflow.val();
        self.all_faults.next = self.raised.val().into();
        for store in 0..self.vendor.len() {
            self.vendor[store].clock.next = self.clock.val();
            self.vendor[store].write.next = self.write.val();
            self.vendor[store].page.next = self.decoder.page.val();
            self.vendor[store].reading.next = self.register_read.val().active;
            self.vendor[store].read_opcode.next = self.register_read.val().vendor_opcode;
            self.vendor[store].read_index.next = self.register_read.val().vendor_index;
            if self.register_peek.val().vendor && !self.store_busy.val() {
                self.vendor[store].reading.next = true;
                self.vendor[store].page.next = self.register_peek.val().page;
                self.vendor[store].read_opcode.next = self.register_peek.val().opcode;
                self.vendor[store].read_index.next = self.register_peek.val().index;
            }
            self.found.next.vendor_length = self.vendor[store].length.val();
            self.found.next.vendor_value = self.vendor[store].value.val();
            self.all_faults.next = self.all_faults.val() | self.vendor[store].faults.val();
        }
        self.register_data.next = self.found.val();
        self.faults.next = self.all_faults.val();
    }
}
