use crate::prelude::*;

/// Holds back a new value of the mode register until the edge of a frame of video.
///
/// Core clock. Latency: one clock. Video starts with the next VSYNC, and ends once its frame is
/// whole. Asleep, nothing waits.
#[derive(LogicBlock, Default)]
pub struct FramedMode {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub awake: Signal<In, Bit>,
    pub written: Signal<In, Bits<8>>,
    /// `written` is a mode that takes video.
    pub is_for_video: Signal<In, Bit>,
    /// A pulse: a VSYNC packet.
    pub starts_frame: Signal<In, Bit>,
    pub mid_frame: Signal<In, Bit>,
    pub in_force: Signal<Out, Bits<8>>,
    kept: DFF<Bits<8>>,
    /// `written` takes its reset value a clock after `reset`.
    was_reset: DFF<Bit>,
}

impl Logic for FramedMode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept, was_reset);
        self.in_force.next = self.kept.q.val();
        self.was_reset.d.next = self.reset.val();
        if self.was_reset.q.val()
            || !self.awake.val()
            || self.starts_frame.val()
            || !(self.is_for_video.val() || self.mid_frame.val())
        {
            self.kept.d.next = self.written.val();
        }
    }
}
