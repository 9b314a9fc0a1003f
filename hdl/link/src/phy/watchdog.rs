use ddic_cells::Timer;

use super::LineState;
use crate::prelude::*;

/// Frees lane 0 from a burst that brings no packet, or a turnaround that the host never ends.
///
/// PHY clock.
#[derive(LogicBlock, Default)]
pub struct Watchdog {
    pub clock: Signal<In, Clock>,
    pub line: Signal<In, LineState>,
    pub in_burst: Signal<In, Bit>,
    pub packet_seen: Signal<In, Bit>,
    pub driving: Signal<In, Bit>,
    pub watching: Signal<Out, Bit>,
    /// One pulse for each time-out.
    pub timed_out: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    handed_back: DFF<Bit>,
    timer: Timer,
    raised: DFF<Faults>,
    no_faults: Const<Faults>,
}

impl Watchdog {
    pub fn new(rate: Hertz, timeout_ms: u16) -> Self {
        Self {
            timer: Timer::new(rate, u64::from(timeout_ms) * 1_000_000),
            ..Default::default()
        }
    }
}

impl Logic for Watchdog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, handed_back, raised);
        clock!(self, clock, timer);
        self.timed_out.next = self.timer.expired.val();
        self.watching.next = self.in_burst.val() || self.handed_back.q.val();
        self.timer.run.next = self.watching.val()
            && !self.packet_seen.val()
            && !self.driving.val()
            && !self.timed_out.val();
        self.handed_back.d.next = self.driving.val()
            || (self.handed_back.q.val()
                && (self.line.val() != LineState::Lp11)
                && !self.timed_out.val());
        self.faults.next = self.raised.q.val().into();
        self.raised.d.next = self.no_faults.val();
        self.raised.d.next.timeout = self.timed_out.val();
    }
}
