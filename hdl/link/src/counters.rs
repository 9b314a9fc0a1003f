use crate::prelude::*;

const KINDS: usize = Faults::BITS;

/// Counts each kind of fault up to 65,535, or less in a small debug build. RESX does not clear them.
///
/// Core clock. `count` follows `select` one clock later.
#[derive(LogicBlock, Default)]
#[reset(Cold)]
pub struct Counters {
    pub clock: Signal<In, Clock>,
    pub faults: Signal<In, FaultBits>,
    /// Those of `faults` that two ports have raised at once.
    pub twice: Signal<In, FaultBits>,
    pub clear: Signal<In, Bit>,
    pub select: Signal<In, Bits<5>>,
    pub count: Signal<Out, Bits<16>>,
    counts: [DFF<Bits<16>>; KINDS],
    chosen: DFF<Bits<16>>,
    step: Signal<Local, Bits<16>>,
    most: Const<Bits<16>>,
}

impl Counters {
    pub fn new(bits: u8) -> Self {
        Self {
            most: constant(u16::MAX >> (16 - bits)),
            ..Default::default()
        }
    }
}

impl Logic for Counters {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, chosen);
        self.count.next = self.chosen.q.val();
        self.chosen.d.next = 0.into();
        for kind in 0..KINDS {
            self.counts[kind].clock.next = self.clock.val();
            self.counts[kind].d.next = self.counts[kind].q.val();
            self.step.next = 1.into();
            if self.twice.val().get_bit(kind)
                && ((self.counts[kind].q.val() | 1) != self.most.val())
            {
                self.step.next = 2.into();
            }
            if self.clear.val() {
                self.counts[kind].d.next = 0.into();
            } else if self.faults.val().get_bit(kind)
                && (self.counts[kind].q.val() != self.most.val())
            {
                self.counts[kind].d.next =
                    (self.counts[kind].q.val() + self.step.val()) & self.most.val();
            }
            if self.select.val().index() == kind {
                self.chosen.d.next = self.counts[kind].q.val();
            }
        }
    }
}
