use ddic_link::pixel::{Chunk, Packing};
use ddic_protocol::{Bus, DataType, PixelFormat, Profile, dcs};

use super::packet_filter::{Class, Entry};
use crate::host_ports::HostPorts;
use crate::prelude::*;

/// One byte of a command.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct CommandByte {
    pub valid: Bit,
    /// The byte is the opcode.
    pub first: Bit,
    /// The byte is the number of the parameter that comes next.
    pub seeks: Bit,
    pub value: Bits<8>,
}

/// The start of a packet. `class` is `Ignored` between packets.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PacketStart {
    pub class: Class,
    pub variant: Bits<2>,
    pub word: Bits<16>,
}

/// Empties the queue in order: commands a byte a clock, pixels an entry a clock.
///
/// Core clock. Commands and pixels never overtake each other, since each waits until the
/// other's pipeline is empty. With a vendor store, or commands that a state refuses, a command
/// also waits for the one before.
#[derive(LogicBlock, Default)]
pub struct Dispatcher {
    pub clock: Signal<In, Clock>,
    pub front: Signal<In, Entry>,
    pub front_valid: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    pub command: Signal<Out, CommandByte>,
    pub commands_busy: Signal<In, Bit>,
    /// In a vendor page, the opcodes of memory writes are registers like any other.
    pub standard_page: Signal<In, Bit>,
    pub pixel_format: Signal<In, Bits<3>>,
    pub packet_start: Signal<Out, PacketStart>,
    pub chunk: Signal<Out, Chunk>,
    pub advance: Signal<In, Bit>,
    pub pixels_busy: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    head: DFF<Entry>,
    loaded: DFF<Bit>,
    byte_out: DFF<CommandByte>,
    start_out: DFF<PacketStart>,
    chunk_out: DFF<Chunk>,
    pixels_moving: DFF<Bit>,
    commands_moving: DFF<Bit>,
    memory_packing: DFF<Packing>,
    bytes: Signal<Local, Bits<32>>,
    keep: Signal<Local, Bits<4>>,
    is_for_memory: Signal<Local, Bit>,
    is_memory: Signal<Local, Bit>,
    /// The head's first byte is the opcode of a memory write.
    opens_memory: Signal<Local, Bit>,
    is_command: Signal<Local, Bit>,
    is_seek: Signal<Local, Bit>,
    one_byte: Signal<Local, Bit>,
    two_bytes: Signal<Local, Bit>,
    too_soon: Signal<Local, Bit>,
    go: Signal<Local, Bit>,
    taken: Signal<Local, Bits<4>>,
    /// The bytes that an entry can hold, which spares the queue the others.
    used_bytes: Const<Bits<32>>,
    used_keep: Const<Bits<4>>,
    has_memory: Const<Bit>,
    can_seek: Const<Bit>,
    spaces_commands: Const<Bit>,
    pixels_need_hs: Const<Bit>,
    write_memory: Const<Bits<8>>,
    rgb565_code: Const<Bits<3>>,
    rgb666_code: Const<Bits<3>>,
    rgb444_code: Const<Bits<3>>,
    memory_565: Const<Packing>,
    video_packings: Vec<Const<Packing>>,
    frame_start: Const<Bits<2>>,
}

impl Dispatcher {
    pub fn new(profile: &Profile, lanes: u8, host_ports: &HostPorts) -> Self {
        let red_low = profile
            .memory
            .as_ref()
            .is_some_and(|memory| memory.rgb565_red_low);
        // A short packet brings two even on one lane.
        let bytes = if lanes == 1 { 2 } else { 4 };
        Self {
            used_bytes: match host_ports.has_wide_words() {
                true => constant(u32::MAX),
                false => constant((1_u64 << (8 * bytes)) - 1),
            },
            has_memory: Const::new(profile.memory.is_some()),
            can_seek: Const::new(host_ports.has(Bus::Spi16)),
            spaces_commands: Const::new(
                profile.vendor.is_some()
                    || profile
                        .commands
                        .values()
                        .any(|it| !it.ignored_in.is_empty()),
            ),
            pixels_need_hs: Const::new(profile.memory.iter().any(|memory| memory.pixels_need_hs)),
            used_keep: constant((1_u8 << bytes) - 1),
            write_memory: constant(dcs::WRITE_MEMORY),
            rgb565_code: constant(PixelFormat::Rgb565.code()),
            rgb666_code: constant(PixelFormat::Rgb666.code()),
            rgb444_code: constant(PixelFormat::Rgb444.code()),
            memory_565: Const::new(if red_low {
                Packing::RedLow565
            } else {
                Packing::RedHigh565
            }),
            // In the order of their data types, 0Eh to 3Eh.
            video_packings: [
                Packing::RedLow565,
                Packing::Packed666,
                Packing::Loose666,
                Packing::Rgb888,
            ]
            .map(Const::new)
            .into(),
            frame_start: constant(DataType::VSYNC_START.0 >> 4),
            ..Default::default()
        }
    }
}

impl Logic for Dispatcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            head,
            loaded,
            byte_out,
            start_out,
            chunk_out,
            pixels_moving,
            commands_moving,
            memory_packing
        );
        self.command.next = self.byte_out.q.val();
        self.packet_start.next = self.start_out.q.val();
        self.chunk.next = self.chunk_out.q.val();
        self.busy.next =
            self.loaded.q.val() || self.pixels_moving.q.val() || self.commands_moving.q.val();

        self.memory_packing.d.next = Packing::Rgb888;
        if self.pixel_format.val() == self.rgb565_code.val() {
            self.memory_packing.d.next = self.memory_565.val();
        } else if self.pixel_format.val() == self.rgb666_code.val() {
            self.memory_packing.d.next = Packing::Loose666;
        } else if self.pixel_format.val() == self.rgb444_code.val() {
            self.memory_packing.d.next = Packing::Rgb444;
        }

        self.bytes.next = self.head.q.val().bytes & self.used_bytes.val();
        self.keep.next = self.head.q.val().keep & self.used_keep.val();
        self.is_for_memory.next =
            self.has_memory.val() && (self.head.q.val().class == Class::MemoryWrite);
        self.is_memory.next = self.is_for_memory.val() && self.standard_page.val();
        self.opens_memory.next = self.is_memory.val() && self.head.q.val().first;
        self.is_seek.next = self.can_seek.val() && (self.head.q.val().class == Class::Seek);
        self.is_command.next = (self.head.q.val().class == Class::Command)
            || self.is_seek.val()
            || (self.is_for_memory.val() && !self.standard_page.val());
        self.one_byte.next = self.is_command.val() || self.opens_memory.val();
        // Four bytes of RGB444 could finish three pixels, one more than a beat holds.
        self.two_bytes.next =
            self.is_memory.val() && (self.memory_packing.q.val() == Packing::Rgb444);
        self.too_soon.next = self.head.q.val().first && self.commands_moving.q.val();
        if self.head.q.val().class == Class::Command {
            self.go.next = self.loaded.q.val()
                && !self.pixels_moving.q.val()
                && !(self.spaces_commands.val() && self.too_soon.val());
        } else {
            self.go.next = self.loaded.q.val() && self.advance.val() && !self.too_soon.val();
        }
        self.commands_moving.d.next = self.commands_busy.val()
            || self.byte_out.q.val().valid
            || (self.go.val() && self.is_command.val());
        self.pixels_moving.d.next = self.pixels_busy.val()
            || self.chunk_out.q.val().valid
            || (self.go.val() && !self.is_command.val());

        self.read.next = !self.loaded.q.val()
            || (self.go.val()
                && !(self.one_byte.val() && self.keep.val().get_bit(1))
                && !(self.two_bytes.val() && self.keep.val().get_bit(2)));
        if self.read.val() {
            self.head.d.next = self.front.val();
            self.loaded.d.next = self.front_valid.val();
        } else if self.go.val() && self.one_byte.val() {
            self.head.d.next.bytes = self.bytes.val() >> 8;
            self.head.d.next.keep = self.keep.val() >> 1;
            self.head.d.next.first = false;
        } else if self.go.val() && self.two_bytes.val() {
            self.head.d.next.bytes = self.bytes.val() >> 16;
            self.head.d.next.keep = self.keep.val() >> 2;
        }

        self.byte_out.d.next.valid = self.go.val() && self.is_command.val();
        self.byte_out.d.next.first = self.head.q.val().first;
        self.byte_out.d.next.seeks = self.is_seek.val();
        self.byte_out.d.next.value = self.bytes.val().get_bits::<8>(0);

        self.start_out.d.next.class = Class::Ignored;
        if self.go.val() && self.head.q.val().first {
            self.start_out.d.next.class = self.head.q.val().class;
            if self.is_command.val() {
                self.start_out.d.next.class = Class::Command;
            }
        }
        self.start_out.d.next.variant = self.head.q.val().variant;
        self.start_out.d.next.word = self.bytes.val().get_bits::<16>(0);

        self.taken.next = self.keep.val();
        if self.opens_memory.val()
            || (self.pixels_need_hs.val() && self.is_memory.val() && self.head.q.val().low_power)
        {
            self.taken.next = 0.into();
        } else if self.two_bytes.val() {
            self.taken.next = self.keep.val() & 3;
        }
        if self.advance.val() {
            self.chunk_out.d.next.valid = self.go.val()
                && (self.is_memory.val()
                    || (self.head.q.val().class == Class::Video)
                    || (self.head.q.val().class == Class::Sync));
            self.chunk_out.d.next.bytes = self.bytes.val();
            self.chunk_out.d.next.keep = self.taken.val();
            self.chunk_out.d.next.video = !self.is_memory.val();
            self.chunk_out.d.next.restart = (self.head.q.val().class == Class::Sync)
                || (self.opens_memory.val()
                    && (self.bytes.val().get_bits::<8>(0) == self.write_memory.val()));
            self.chunk_out.d.next.frame_start = self.head.q.val().variant == self.frame_start.val();
            self.chunk_out.d.next.packing = self.memory_packing.q.val();
            for variant in 0..4 {
                if !self.is_memory.val() && (self.head.q.val().variant.index() == variant) {
                    self.chunk_out.d.next.packing = self.video_packings[variant].val();
                }
            }
        }
    }
}
