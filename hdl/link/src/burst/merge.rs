use ddic_cells::Timer;

use super::deskew::BurstWord;
use super::{Bytes, SerialByte};
use crate::config::LinkConfig;
use crate::prelude::*;

/// Twelve byte clocks at 80 Mb/s, and less than the first byte of LP data takes to come.
const FLUSH_NS: u64 = 1_200;

/// Makes one stream of HS words and LP bytes, and closes every transmission.
///
/// Core clock. Latency: one clock. If the byte clock stops before a burst's end has
/// crossed, a timer closes it and starts a new epoch. What is left of the old one is
/// dropped when the clock returns.
#[derive(LogicBlock, Default)]
pub struct Merge {
    pub clock: Signal<In, Clock>,
    pub word: Signal<In, BurstWord>,
    pub arrived: Signal<In, Bit>,
    pub last_lane: Signal<In, Bits<2>>,
    pub in_burst: Signal<In, Bit>,
    pub serial: Signal<In, SerialByte>,
    /// The epoch that the byte clock's side has got to, on that clock.
    pub far_epoch: Signal<In, Bit>,
    pub epoch: Signal<Out, Bit>,
    pub source: Signal<Out, Bytes>,
    pub busy: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    streaming: DFF<Bit>,
    was_in_burst: DFF<Bit>,
    awaiting_sync: DFF<Bit>,
    /// A word has come since lane 0 left HS, as TCLK-POST promises.
    clock_ran_on: DFF<Bit>,
    /// A hard PHY may stop its byte clock before it shows LP-11.
    has_own_phy: Const<Bit>,
    flush: Timer,
    present_epoch: DFF<Bit>,
    heard_epoch: BitSynchronizer,
    beat: DFF<Bytes>,
    raised: DFF<Faults>,
    no_faults: Const<Faults>,
    is_fresh: Signal<Local, Bit>,
    synced: Signal<Local, Bit>,
    opens: Signal<Local, Bit>,
    fails: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
}

impl Merge {
    pub fn new(config: &LinkConfig) -> Self {
        Self {
            flush: Timer::new(config.core, FLUSH_NS),
            has_own_phy: Const::new(!config.ppi),
            ..Default::default()
        }
    }
}

impl Logic for Merge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            streaming,
            was_in_burst,
            awaiting_sync,
            clock_ran_on,
            present_epoch,
            beat,
            raised
        );
        clock!(self, clock, flush, heard_epoch);
        self.source.next = self.beat.q.val();
        self.faults.next = self.raised.q.val().into();
        self.raised.d.next = self.no_faults.val();
        self.busy.next = self.streaming.q.val() || self.awaiting_sync.q.val();
        self.flush.run.next = self.busy.val() && !self.in_burst.val();

        // Not a toggle, which a second burst with no clock would undo.
        self.heard_epoch.sig_in.next = self.far_epoch.val();
        if self.flush.expired.val() {
            self.present_epoch.d.next = !self.heard_epoch.sig_out.val();
        }
        self.epoch.next = self.present_epoch.q.val();
        self.is_fresh.next = self.arrived.val() && (self.word.val().epoch == self.epoch.val());
        self.synced.next = self.is_fresh.val() && self.word.val().first;
        self.opens.next = self.synced.val() && !self.word.val().calibrates;
        self.fails.next = self.is_fresh.val() && self.word.val().failed;
        self.ends.next = self.flush.expired.val() || (self.arrived.val() && self.word.val().closes);

        self.beat.d.next.bytes = self.word.val().bytes;
        if self.serial.val().valid && !self.streaming.q.val() {
            self.beat.d.next.bytes =
                ((self.word.val().bytes >> 8) << 8) | bit_cast::<32, 8>(self.serial.val().value);
        }
        if self.streaming.q.val() {
            self.streaming.d.next = !self.ends.val();
            self.beat.d.next.valid = self.arrived.val() && !self.ends.val();
            self.beat.d.next.closes = self.ends.val();
            if self.ends.val() {
                self.beat.d.next.damaged = self.has_own_phy.val() && !self.clock_ran_on.q.val();
            }
        } else if self.opens.val() {
            self.streaming.d.next = true;
            self.beat.d.next.valid = true;
            self.beat.d.next.last_lane = self.last_lane.val();
            self.beat.d.next.high_speed = true;
            self.beat.d.next.damaged = self.word.val().damaged;
            self.beat.d.next.closes = false;
        } else {
            self.beat.d.next.valid = self.serial.val().valid && !self.serial.val().closes;
            self.beat.d.next.last_lane = 0.into();
            self.beat.d.next.high_speed = self.serial.val().high_speed;
            self.beat.d.next.damaged = false;
            self.beat.d.next.closes = self.serial.val().closes;
        }

        self.clock_ran_on.d.next =
            !self.in_burst.val() && (self.clock_ran_on.q.val() || self.arrived.val());
        self.was_in_burst.d.next = self.in_burst.val();
        if self.in_burst.val() && !self.was_in_burst.q.val() {
            self.awaiting_sync.d.next = true;
        } else if self.flush.expired.val() || self.synced.val() || self.fails.val() {
            self.awaiting_sync.d.next = false;
        }
        self.raised.d.next.sot = self.opens.val() && self.word.val().damaged;
        self.raised.d.next.sot_sync =
            self.fails.val() || (self.flush.expired.val() && self.awaiting_sync.q.val());
        self.raised.d.next.overflow = self.arrived.val() && self.word.val().overflowed;
    }
}
