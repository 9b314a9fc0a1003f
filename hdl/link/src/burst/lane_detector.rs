use ddic_cells::{LevelCrossing, Timer};

use crate::config::LinkConfig;
use crate::prelude::*;

/// Longer than the lanes' entries into HS lie apart, and shorter than the 145 ns before a sync word.
const ENTRY_NS: u64 = 60;

/// Finds the lanes that a burst uses: those up to the highest that enters HS with lane 0.
///
/// PHY clock, and core clock for `last_lane`. A lane counts as soon as it enters. One that does not is
/// dropped only after [`ENTRY_NS`], so skew cannot take a lane from the end of the last burst.
#[derive(LogicBlock, Default)]
pub struct LaneDetector {
    pub lp_clock: Signal<In, Clock>,
    pub entering_hs: Signal<In, Bits<4>>,
    pub in_use: Signal<Out, Bits<4>>,
    pub clock: Signal<In, Clock>,
    pub last_lane: Signal<Out, Bits<2>>,
    entry: Timer,
    entry_was_over: DFF<Bit>,
    /// For lanes 1 to 3.
    used: DFF<Bits<3>>,
    crossings: [LevelCrossing; 3],
    entered: Signal<Local, Bits<3>>,
}

impl LaneDetector {
    pub fn new(config: &LinkConfig) -> Self {
        Self {
            entry: Timer::new(config.lp_clock(), ENTRY_NS),
            crossings: std::array::from_fn(|_| LevelCrossing::new(config.phy.is_some())),
            ..Default::default()
        }
    }
}

impl Logic for LaneDetector {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, lp_clock, entry, entry_was_over, used);
        self.entry.run.next = self.entering_hs.val().get_bit(0);
        self.entry_was_over.d.next = self.entry.expired.val();
        self.entered.next = self.entering_hs.val().get_bits::<3>(1);
        self.entered.next =
            self.entered.val() | (self.entered.val() >> 1) | (self.entered.val() >> 2);
        if self.entry.expired.val() && !self.entry_was_over.q.val() {
            self.used.d.next = self.entered.val();
        } else {
            self.used.d.next = self.used.q.val() | self.entered.val();
        }
        self.in_use.next = (bit_cast::<4, 3>(self.used.q.val()) << 1) | 1;

        self.last_lane.next = 0.into();
        for upper in 0..3 {
            self.crossings[upper].clock.next = self.lp_clock.val();
            self.crossings[upper].far_clock.next = self.clock.val();
            self.crossings[upper].level.next = self.used.q.val().get_bit(upper);
        }
        if self.crossings[2].far_level.val() {
            self.last_lane.next = 3.into();
        } else if self.crossings[1].far_level.val() {
            self.last_lane.next = 2.into();
        } else if self.crossings[0].far_level.val() {
            self.last_lane.next = 1.into();
        }
    }
}
