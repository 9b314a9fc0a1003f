use ddic_protocol::Profile;
use ddic_protocol::profile::Status;

use super::read_table::{Patch, ReadCommand, ReadSource, is_read};
use crate::command::{Parameters, RegisterData};
use crate::prelude::*;

/// Gives the length and the successive bytes of a read's answer.
///
/// Core clock. An unknown or locked register answers with one zero, and a descriptor that has been
/// read to its end with the exit code.
#[derive(LogicBlock, Default)]
pub struct Answer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub row: Signal<In, ReadCommand>,
    pub patch: Signal<In, Patch>,
    pub word: Signal<In, Parameters>,
    pub register_data: Signal<In, RegisterData>,
    /// A pulse: the answer starts to go out.
    pub begins: Signal<In, Bit>,
    pub first_index: Signal<In, Bits<8>>,
    pub wants_data: Signal<In, Bit>,
    pub data_taken: Signal<In, Bit>,
    pub index: Signal<Out, Bits<8>>,
    pub length: Signal<Out, Bits<16>>,
    pub data: Signal<Out, Bits<8>>,
    pub rewind: Signal<Out, Bit>,
    pub peek: Signal<Out, Bit>,
    pub peeked: Signal<In, Rgb>,
    position: DFF<Bits<8>>,
    descriptor_position: DFF<Bits<8>>,
    whole_length: DFF<Bits<16>>,
    source_byte: DFF<Bits<8>>,
    /// The channels of a pixel that are still to go, the next lowest.
    pixel: DFF<Rgb>,
    channels_left: DFF<Bits<2>>,
    rewinding: DFF<Bit>,
    peeking: DFF<Bit>,
    from_memory: Signal<Local, Bit>,
    from_descriptor: Signal<Local, Bit>,
    continues: Signal<Local, Bit>,
    stored_bits: Const<Bits<8>>,
    can_continue: Const<Bit>,
}

impl Answer {
    pub fn new(profile: &Profile) -> Self {
        Self {
            stored_bits: constant(0xff_u8 << (8 - profile.panel.channel_bits)),
            can_continue: Const::new(is_read(profile, &[Status::DescriptorContinue])),
            ..Default::default()
        }
    }
}

impl Logic for Answer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            position,
            descriptor_position,
            whole_length,
            source_byte,
            pixel,
            channels_left,
            rewinding,
            peeking
        );
        self.index.next = self.position.q.val();
        self.length.next = self.whole_length.q.val();
        self.data.next =
            (self.source_byte.q.val() & !self.patch.val().hidden) | self.patch.val().set;
        self.rewind.next = self.rewinding.q.val();
        self.peek.next = self.peeking.q.val();
        self.from_memory.next = (self.row.val().source == ReadSource::Memory)
            || (self.row.val().source == ReadSource::MemoryContinue);
        self.continues.next =
            self.can_continue.val() && (self.row.val().source == ReadSource::DescriptorContinue);
        self.from_descriptor.next =
            (self.row.val().source == ReadSource::Descriptor) || self.continues.val();

        self.whole_length.d.next = bit_cast::<16, 8>(self.row.val().length);
        self.source_byte.d.next = 0.into();
        for at in 0..6 {
            if self.position.q.val().index() == at {
                self.source_byte.d.next = self.word.val().get_bits::<8>(40 - 8 * at);
            }
        }
        if self.from_memory.val() {
            self.whole_length.d.next = 0xffff.into();
            self.source_byte.d.next = self.pixel.q.val().get_bits::<8>(0) & self.stored_bits.val();
        } else if self.row.val().source == ReadSource::Vendor {
            self.whole_length.d.next = 1.into();
            if self.register_data.val().unlocked && (self.register_data.val().vendor_length != 0) {
                self.whole_length.d.next =
                    bit_cast::<16, 8>(self.register_data.val().vendor_length);
            }
            if self.register_data.val().unlocked
                && (self.position.q.val() < self.register_data.val().vendor_length)
            {
                self.source_byte.d.next = self.register_data.val().vendor_value;
            }
        } else if self.continues.val() {
            self.whole_length.d.next = bit_cast::<16, 8>(self.row.val().length)
                - bit_cast::<16, 8>(self.descriptor_position.q.val());
            if self.descriptor_position.q.val() >= self.row.val().length {
                self.whole_length.d.next = 1.into();
                self.source_byte.d.next = 0xff.into();
            }
        }

        self.pixel.d.next = self.pixel.q.val() | self.peeked.val();
        self.peeking.d.next =
            self.wants_data.val() && self.from_memory.val() && (self.channels_left.q.val() == 0);
        if self.wants_data.val() && self.from_memory.val() && (self.channels_left.q.val() == 0) {
            self.channels_left.d.next = 3.into();
        }
        if self.data_taken.val() {
            self.position.d.next = self.position.q.val() + 1;
            if self.from_descriptor.val() && (self.position.q.val() < self.row.val().length) {
                self.descriptor_position.d.next = self.position.q.val() + 1;
            }
            if self.from_memory.val() {
                self.pixel.d.next = self.pixel.q.val() >> 8;
                self.channels_left.d.next = self.channels_left.q.val() - 1;
            }
        }

        self.rewinding.d.next = self.begins.val() && (self.row.val().source == ReadSource::Memory);
        if self.begins.val() {
            self.position.d.next = self.first_index.val();
            if self.continues.val() {
                self.position.d.next = self.descriptor_position.q.val();
            }
        }
        if self.reset.val() || self.rewinding.q.val() {
            self.pixel.d.next = 0.into();
            self.channels_left.d.next = 0.into();
        }
        if self.reset.val() {
            self.descriptor_position.d.next = 0.into();
        }
    }
}
