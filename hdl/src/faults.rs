//! One pulse for each kind of fault, and a counter for each.

use crate::prelude::*;

/// The pulses, each at the bit that `LinkError` numbers it with.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Faults {
    pub sot: Bit,
    pub sot_sync: Bit,
    pub eot_sync: Bit,
    pub escape_entry: Bit,
    pub lp_sync: Bit,
    pub timeout: Bit,
    pub false_control: Bit,
    pub contention: Bit,
    pub ecc_single: Bit,
    pub ecc_multi: Bit,
    pub checksum: Bit,
    pub data_type: Bit,
    pub virtual_channel: Bit,
    pub length: Bit,
    pub reserved: Bit,
    pub protocol: Bit,
    pub overflow: Bit,
    pub underflow: Bit,
    pub unchecked: Bit,
}

const KINDS: usize = Faults::BITS;

/// [`Faults`] as bits, which blocks can OR together.
pub type FaultBits = Bits<KINDS>;

/// Counts each kind of fault up to 65,535, or less in a small debug build. RESX does not clear them.
///
/// Core clock. `count` follows `select` one clock later.
#[derive(LogicBlock, Default)]
pub struct Counters {
    pub clock: Signal<In, Clock>,
    pub faults: Signal<In, FaultBits>,
    pub clear: Signal<In, Bit>,
    pub select: Signal<In, Bits<5>>,
    pub count: Signal<Out, Bits<16>>,
    counts: [DFF<Bits<16>>; KINDS],
    chosen: DFF<Bits<16>>,
    most: Const<Bits<16>>,
}

impl Counters {
    pub fn new(config: &Config) -> Self {
        let bits = config.debug.map_or(16, |port| port.count_bits);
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
            if self.clear.val() {
                self.counts[kind].d.next = 0.into();
            } else if self.faults.val().get_bit(kind)
                && (self.counts[kind].q.val() != self.most.val())
            {
                self.counts[kind].d.next = (self.counts[kind].q.val() + 1) & self.most.val();
            }
            if self.select.val().index() == kind {
                self.chosen.d.next = self.counts[kind].q.val();
            }
        }
    }
}
