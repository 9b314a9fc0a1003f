use crate::command::{Class, PacketStart};
use crate::prelude::*;

/// Remembers where the return size cut a generic read short, for the same request to go on from.
///
/// Core clock. Any other packet but a new return size forgets the place.
#[derive(LogicBlock, Default)]
pub struct Continuation {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub packet_start: Signal<In, PacketStart>,
    /// A pulse: an answer that has no pointer of its own has gone, up to `index` of its `length`.
    pub sent: Signal<In, Bit>,
    pub index: Signal<In, Bits<8>>,
    pub length: Signal<In, Bits<16>>,
    pub first_index: Signal<Out, Bits<8>>,
    place: DFF<Bits<8>>,
    generic: DFF<Bit>,
    request: DFF<Bits<16>>,
}

impl Logic for Continuation {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, generic, request);
        self.first_index.next = self.place.q.val();
        if self.sent.val() {
            self.place.d.next = 0.into();
            if self.generic.q.val() && (bit_cast::<16, 8>(self.index.val()) < self.length.val()) {
                self.place.d.next = self.index.val();
            }
        }
        if (self.packet_start.val().class != Class::Ignored)
            && (self.packet_start.val().class != Class::ReturnSize)
        {
            self.generic.d.next = self.packet_start.val().class == Class::GenericRead;
            self.request.d.next = self.packet_start.val().word;
            if (self.packet_start.val().class != Class::GenericRead)
                || (self.packet_start.val().word != self.request.q.val())
            {
                self.place.d.next = 0.into();
            }
        }
        if self.reset.val() {
            self.place.d.next = 0.into();
        }
    }
}
