use ddic_cells::Delay;
use ddic_protocol::DataType;

use super::header::Header;
use super::slicer::Slicer;
use crate::config::LinkConfig;
use crate::prelude::*;

/// What a verdict needs to know of a header.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct HeaderClass {
    pub flawed: Bit,
    pub broken: Bit,
    /// Neither broken nor of unknown type.
    pub readable: Bit,
    /// Readable, and for a virtual channel that is passed on.
    pub ours: Bit,
    pub long: Bit,
    pub eotp: Bit,
    /// It is an EoTp in every bit, which noise is not.
    pub exact_eotp: Bit,
}

/// Looks up what kind of header the framer chose, while the slicer works on its beat.
///
/// Core clock. Both outputs are right when the slicer gives that beat.
#[derive(LogicBlock, Default)]
pub struct Classifier {
    pub clock: Signal<In, Clock>,
    /// On one or two lanes it must hold until the next.
    pub framed: Signal<In, Header>,
    pub header: Signal<Out, Header>,
    pub kind: Signal<Out, HeaderClass>,
    late_header: Delay<Header>,
    to_look_up: Delay<Header>,
    looked_up: DFF<HeaderClass>,
    sorted: DFF<HeaderClass>,
    known_types: Const<Bits<64>>,
    long_types: Const<Bits<64>>,
    all_channels: Const<Bit>,
    eotp: Const<Bits<6>>,
}

impl Classifier {
    pub fn new(config: &LinkConfig) -> Self {
        // On few lanes a header holds for long enough to need fewer registers.
        let wait = Slicer::latency(config.lanes) + 1 - 4 / usize::from(config.lanes);
        Self {
            late_header: Delay::new(wait),
            to_look_up: Delay::new(wait.saturating_sub(2)),
            known_types: table(|code| config.knows(DataType(code))),
            long_types: table(|code| DataType(code).is_long()),
            all_channels: Const::new(config.all_channels),
            eotp: constant(DataType::END_OF_TRANSMISSION.0),
            ..Default::default()
        }
    }
}

impl Logic for Classifier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, late_header, to_look_up, looked_up, sorted);
        self.header.next = self.late_header.later.val();
        self.kind.next = self.sorted.q.val();

        self.late_header.now.next = self.framed.val();
        self.to_look_up.now.next = self.framed.val();
        self.looked_up.d.next.flawed = self.to_look_up.later.val().flawed;
        self.looked_up.d.next.broken = self.to_look_up.later.val().broken;
        self.looked_up.d.next.readable = self
            .known_types
            .val()
            .get_bit(self.to_look_up.later.val().data_type.index());
        self.looked_up.d.next.ours =
            self.all_channels.val() || (self.to_look_up.later.val().channel == 0);
        self.looked_up.d.next.long = self
            .long_types
            .val()
            .get_bit(self.to_look_up.later.val().data_type.index());
        self.looked_up.d.next.eotp = self.to_look_up.later.val().data_type == self.eotp.val();
        self.looked_up.d.next.exact_eotp = self.to_look_up.later.val().word == 0x0f0f;
        self.sorted.d.next = self.looked_up.q.val();
        self.sorted.d.next.exact_eotp = self.looked_up.q.val().exact_eotp
            && self.looked_up.q.val().eotp
            && !self.looked_up.q.val().flawed;
        self.sorted.d.next.readable =
            self.looked_up.q.val().readable && !self.looked_up.q.val().broken;
        self.sorted.d.next.long = self.looked_up.q.val().readable
            && !self.looked_up.q.val().broken
            && self.looked_up.q.val().long;
        self.sorted.d.next.ours = self.looked_up.q.val().readable
            && !self.looked_up.q.val().broken
            && self.looked_up.q.val().ours;
    }
}
