use ddic_link::packet::Packets;
use ddic_protocol::{DataType, Profile, dcs};

use crate::prelude::*;

/// Where a packet goes.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Class {
    Ignored,
    Command,
    MemoryWrite,
    Video,
    Sync,
    /// Colour mode, shut-down and turn-on.
    Switch,
    GenericRead,
    DcsRead,
    ReturnSize,
    /// From a port that addresses each parameter: the number of the next.
    Seek,
}

/// Up to four bytes of one packet, as the queue holds them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Entry {
    pub bytes: Bits<32>,
    /// A bit for each valid byte, from byte 0 up.
    pub keep: Bits<4>,
    pub class: Class,
    /// The data type's top two bits, which tell a class's members apart.
    pub variant: Bits<2>,
    pub first: Bit,
    /// It came over DSI in LP.
    pub low_power: Bit,
}

/// The opcodes whose parameters are pixels.
pub fn memory_opcodes(profile: &Profile) -> Vec<Const<Bits<8>>> {
    [dcs::WRITE_MEMORY, dcs::WRITE_MEMORY_CONTINUE]
        .into_iter()
        .filter(|&opcode| profile.memory.is_some() && profile.command(opcode).is_some())
        .map(constant)
        .collect()
}

fn class_of(data_type: DataType) -> Class {
    match data_type {
        DataType::VSYNC_START | DataType::VSYNC_END | DataType::HSYNC_START => Class::Sync,
        DataType::RGB565 | DataType::RGB666 | DataType::RGB666_LOOSE | DataType::RGB888 => {
            Class::Video
        }
        DataType::COLOUR_MODE_OFF
        | DataType::COLOUR_MODE_ON
        | DataType::SHUT_DOWN
        | DataType::TURN_ON => Class::Switch,
        DataType::GENERIC_READ_0 | DataType::GENERIC_READ_1 | DataType::GENERIC_READ_2 => {
            Class::GenericRead
        }
        DataType::DCS_READ => Class::DcsRead,
        DataType::MAX_RETURN_SIZE => Class::ReturnSize,
        _ if data_type.is_write() => Class::Command,
        _ => Class::Ignored,
    }
}

/// Chooses what enters the queue: pixels at once, anything else once its verdict is good.
///
/// Core clock. Latency: one clock. A command keeps 256 entries: even on one lane, that is its
/// opcode and all that the longest register holds. More could fill the queue before the verdict.
#[derive(LogicBlock, Default)]
pub struct PacketFilter {
    pub clock: Signal<In, Clock>,
    pub sink: Signal<In, Packets>,
    /// May lag by what is in the queue, which only changes when a write is released.
    pub standard_page: Signal<In, Bit>,
    pub entry: Signal<Out, Entry>,
    pub write: Signal<Out, Bit>,
    pub streaming: Signal<Out, Bit>,
    pub accept: Signal<Out, Bit>,
    pub reject: Signal<Out, Bit>,
    held: DFF<Entry>,
    writing: DFF<Bit>,
    streams: DFF<Bit>,
    accepting: DFF<Bit>,
    rejecting: DFF<Bit>,
    entries: DFF<Bits<9>>,
    to_memory: DFF<Bit>,
    packet_class: Signal<Local, Class>,
    short_keep: Signal<Local, Bits<4>>,
    bytes: Signal<Local, Bits<32>>,
    data_type: Signal<Local, Bits<6>>,
    first: Signal<Local, Bit>,
    has_entry: Signal<Local, Bit>,
    is_memory: Signal<Local, Bit>,
    is_video: Signal<Local, Bit>,
    /// The data types that are not ignored, and the class of each.
    data_types: Vec<Const<Bits<6>>>,
    classes: Vec<Const<Class>>,
    /// Those of them that are short and have data, and the bytes of each.
    short_types: Vec<Const<Bits<6>>>,
    short_keeps: Vec<Const<Bits<4>>>,
    memory_opcodes: Vec<Const<Bits<8>>>,
}

impl PacketFilter {
    pub fn new(profile: &Profile) -> Self {
        let taken =
            (DataType::FROM_HOST.iter().copied()).filter(|&it| class_of(it) != Class::Ignored);
        let short = taken.clone().filter(|it| it.short_length() > 0);
        Self {
            data_types: taken.clone().map(|it| constant(it.0)).collect(),
            classes: taken.map(class_of).map(Const::new).collect(),
            short_types: short.clone().map(|it| constant(it.0)).collect(),
            short_keeps: short
                .map(|it| constant((1_u8 << it.short_length()) - 1))
                .collect(),
            memory_opcodes: memory_opcodes(profile),
            ..Default::default()
        }
    }
}

impl Logic for PacketFilter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, held, writing, streams, accepting, rejecting, entries, to_memory
        );
        self.entry.next = self.held.q.val();
        self.write.next = self.writing.q.val();
        self.streaming.next = self.streams.q.val();
        self.accept.next = self.accepting.q.val();
        self.reject.next = self.rejecting.q.val();

        self.data_type.next = self.sink.val().data_type;
        self.packet_class.next = Class::Ignored;
        for index in 0..self.data_types.len() {
            if self.data_type.val() == self.data_types[index].val() {
                self.packet_class.next = self.classes[index].val();
            }
        }
        self.short_keep.next = 0.into();
        for index in 0..self.short_types.len() {
            if self.data_type.val() == self.short_types[index].val() {
                self.short_keep.next = self.short_keeps[index].val();
            }
        }
        if self.sink.val().long {
            self.bytes.next = self.sink.val().payload;
            self.held.d.next.keep = self.sink.val().keep;
            self.has_entry.next = self.sink.val().keep != 0;
        } else {
            self.bytes.next = bit_cast::<32, 16>(self.sink.val().word);
            self.held.d.next.keep = self.short_keep.val();
            self.has_entry.next = self.sink.val().starts;
        }
        self.first.next = self.sink.val().starts || (self.entries.q.val() == 0);
        if self.sink.val().starts {
            self.entries.d.next = bit_cast::<9, 1>(self.has_entry.val().into());
        } else if self.has_entry.val() && !self.entries.q.val().get_bit(8) {
            self.entries.d.next = self.entries.q.val() + 1;
        }

        self.is_memory.next = self.to_memory.q.val() && !self.first.val();
        for index in 0..self.memory_opcodes.len() {
            if self.first.val()
                && (self.packet_class.val() == Class::Command)
                && (self.bytes.val().get_bits::<8>(0) == self.memory_opcodes[index].val())
            {
                self.is_memory.next = true;
            }
        }
        self.to_memory.d.next = self.is_memory.val();
        self.is_video.next = self.packet_class.val() == Class::Video;

        self.held.d.next.bytes = self.bytes.val();
        self.held.d.next.class = self.packet_class.val();
        if self.is_memory.val() {
            self.held.d.next.class = Class::MemoryWrite;
        }
        self.held.d.next.variant = self.data_type.val().get_bits::<2>(4);
        self.held.d.next.first = self.first.val();
        self.held.d.next.low_power = !self.sink.val().high_speed;
        // In a vendor page the same opcodes are registers, unless they are too long to be.
        if self.first.val() {
            self.streams.d.next = self.is_video.val()
                || (self.sink.val().long
                    && self.is_memory.val()
                    && (self.standard_page.val() || (self.sink.val().word > 0x100)));
        }
        self.writing.d.next = self.has_entry.val()
            && (self.packet_class.val() != Class::Ignored)
            && (!self.sink.val().damaged
                || self.is_video.val()
                || (self.packet_class.val() == Class::Sync))
            && (self.sink.val().starts
                || !self.entries.q.val().get_bit(8)
                || self.is_video.val()
                || self.to_memory.q.val());
        self.accepting.d.next = self.sink.val().ends && self.sink.val().good;
        self.rejecting.d.next = self.sink.val().ends && !self.sink.val().good;
    }
}
