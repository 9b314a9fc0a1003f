use crate::prelude::*;

/// Measures the HS clock against the core's, over one unbroken run of up to 255 beats.
///
/// Core clock. The result is that of the last run, so it outlasts a clock that stops.
#[derive(LogicBlock, Default)]
pub struct ByteRate {
    pub clock: Signal<In, Clock>,
    /// The clock lane is in HS.
    pub enable: Signal<In, Bit>,
    /// A pulse for every four byte clocks.
    pub beat: Signal<In, Bit>,
    /// The core clocks, and above them the beats that those took.
    pub measured: Signal<Out, Bits<24>>,
    started: DFF<Bit>,
    clocks: DFF<Bits<16>>,
    clocks_at_beat: DFF<Bits<16>>,
    beats: DFF<Bits<8>>,
    result: DFF<Bits<24>>,
}

impl Logic for ByteRate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, started, clocks, clocks_at_beat, beats, result);
        self.measured.next = self.result.q.val();
        self.clocks.d.next = self.clocks.q.val() + 1;
        if !self.started.q.val() {
            self.started.d.next = self.enable.val() && self.beat.val();
            self.clocks.d.next = 1.into();
            self.beats.d.next = 0.into();
        } else if !self.enable.val() || self.beats.q.val().all() || self.clocks.q.val().get_bit(15)
        {
            self.started.d.next = false;
            if self.beats.q.val().any() {
                self.result.d.next = (bit_cast::<24, 8>(self.beats.q.val()) << 16)
                    | bit_cast::<24, 16>(self.clocks_at_beat.q.val());
            }
        } else if self.beat.val() {
            self.beats.d.next = self.beats.q.val() + 1;
            self.clocks_at_beat.d.next = self.clocks.q.val();
        }
    }
}
