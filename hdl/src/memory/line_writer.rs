use ddic_cells::Timer;
use ddic_link::pixel::Pixels;

use super::config::MemoryConfig;
use super::{HostLine, PixelAccess};
use crate::prelude::*;

/// Longer than any front porch: after this, video has stopped.
const STOPPED_NS: u64 = 200_000;

/// Places video pixels in their line, and announces each line at the sync that follows it.
///
/// Core clock. Waiting for the sync gives the output the host's own line rhythm. A whole
/// line that no sync follows is announced by a timer; a part of one never is.
#[derive(LogicBlock, Default)]
pub struct LineWriter {
    pub clock: Signal<In, Clock>,
    pub enabled: Signal<In, Bit>,
    /// Lines are announced, and so need room in the line buffer.
    pub through: Signal<In, Bit>,
    pub sink: Signal<In, Pixels>,
    /// With `y` the row in the frame.
    pub first: Signal<Out, PixelAccess>,
    pub second: Signal<Out, PixelAccess>,
    pub line: Signal<Out, HostLine>,
    pub announce: Signal<Out, Bit>,
    pub full: Signal<In, Bit>,
    /// Blank lines are dropped while this is high, to leave room for lines with pixels.
    pub crowded: Signal<In, Bit>,
    /// A frame has begun, and its last line has not ended.
    pub mid_frame: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    locked: DFF<Bit>,
    in_line: DFF<Bit>,
    in_frame: DFF<Bit>,
    x: DFF<Position>,
    y: DFF<Position>,
    line_full: DFF<Bit>,
    has_pixels: DFF<Bit>,
    lost: DFF<Bit>,
    frame_unannounced: DFF<Bit>,
    /// This frame has been counted as too large.
    was_cropped: DFF<Bit>,
    stopped: Timer,
    accesses: [DFF<PixelAccess>; 2],
    raised: DFF<Faults>,
    no_faults: Const<Faults>,
    syncs: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    takes: Signal<Local, Bit>,
    takes_two: Signal<Local, Bit>,
    refused: Signal<Local, Bit>,
    is_due: Signal<Local, Bit>,
    is_false_start: Signal<Local, Bit>,
    is_whole: Signal<Local, Bit>,
    crops: Signal<Local, Bit>,
    takes_any_size: Const<Bit>,
    is_paired: Const<Bit>,
    no_access: Const<PixelAccess>,
    last_x: Const<Position>,
    last_y: Const<Position>,
    last_but_one_x: Const<Position>,
    x_bits: Const<Position>,
    y_bits: Const<Position>,
}

impl LineWriter {
    pub fn new(config: &MemoryConfig) -> Self {
        let size = config.geometry.port_size();
        Self {
            stopped: Timer::new(config.rate, STOPPED_NS),
            takes_any_size: Const::new(config.takes_any_size),
            is_paired: Const::new(config.geometry.two_ports()),
            last_x: constant(size.width - 1),
            last_y: constant(size.height - 1),
            last_but_one_x: constant(size.width.saturating_sub(2)),
            x_bits: bits_up_to(size.width),
            y_bits: bits_up_to(size.height),
            ..Default::default()
        }
    }
}

impl Logic for LineWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            locked,
            in_line,
            in_frame,
            x,
            y,
            line_full,
            has_pixels,
            lost,
            frame_unannounced,
            was_cropped,
            raised
        );
        clock!(self, clock, stopped);
        self.first.next = self.accesses[0].q.val();
        self.second.next = self.accesses[1].q.val();
        self.faults.next = self.raised.q.val().into();
        self.raised.d.next = self.no_faults.val();
        self.mid_frame.next = self.locked.q.val() && self.in_frame.q.val();
        self.is_whole.next =
            self.line_full.q.val() || (self.takes_any_size.val() && self.has_pixels.q.val());
        self.busy.next = self.in_line.q.val() && self.is_whole.val();
        self.stopped.run.next =
            self.busy.val() && !(self.takes_any_size.val() && self.sink.val().has_first);

        self.syncs.next = self.sink.val().video && self.sink.val().restart;
        self.takes.next = self.sink.val().video
            && self.sink.val().has_first
            && self.in_line.q.val()
            && self.in_frame.q.val()
            && !self.line_full.q.val();
        self.takes_two.next =
            self.takes.val() && self.sink.val().has_second && (self.x.q.val() != self.last_x.val());
        self.refused.next = self.lost.q.val() || (self.through.val() && self.full.val());
        self.crops.next = self.takes_any_size.val()
            && self.sink.val().video
            && self.in_line.q.val()
            && ((self.sink.val().has_first && !self.takes.val())
                || (self.sink.val().has_second && !self.takes_two.val()));
        self.was_cropped.d.next = self.crops.val()
            || (self.was_cropped.q.val() && !(self.syncs.val() && self.sink.val().frame_start));
        self.raised.d.next.overflow =
            (self.takes.val() && self.refused.val() && !self.lost.q.val())
                || (self.crops.val() && !self.was_cropped.q.val());
        for index in 0..2 {
            self.accesses[index].clock.next = self.clock.val();
            self.accesses[index].d.next = self.no_access.val();
        }
        self.accesses[0].d.next.writes = self.takes.val() && !self.refused.val();
        self.accesses[0].d.next.x = self.x.q.val();
        self.accesses[0].d.next.y = self.y.q.val();
        self.accesses[0].d.next.rgb = self.sink.val().first;
        self.accesses[1].d.next.writes = self.takes_two.val() && !self.refused.val();
        self.accesses[1].d.next.x = self.x.q.val() + 1;
        self.accesses[1].d.next.y = self.y.q.val();
        self.accesses[1].d.next.rgb = self.sink.val().second;
        if self.takes.val() {
            self.has_pixels.d.next = true;
            self.lost.d.next = self.refused.val();
            self.x.d.next = (self.x.q.val() + 1) & self.x_bits.val();
            self.line_full.d.next = self.x.q.val() == self.last_x.val();
            if self.takes_two.val() {
                self.x.d.next = (self.x.q.val() + 2) & self.x_bits.val();
                self.line_full.d.next = self.x.q.val() == self.last_but_one_x.val();
            }
        }

        self.ends.next = self.in_line.q.val()
            && (self.syncs.val() || (self.stopped.expired.val() && self.is_whole.val()));
        self.line.next.starts_frame = self.frame_unannounced.q.val();
        self.line.next.active = self.has_pixels.q.val();
        self.line.next.pixels = self.x.q.val();
        self.is_due.next = self.ends.val()
            && self.through.val()
            && !self.lost.q.val()
            && (self.has_pixels.q.val() || !self.crowded.val());
        self.raised.d.next.underflow =
            self.is_due.val() && self.has_pixels.q.val() && !self.is_whole.val();
        // The other port would take a frame that died in its first line for the one that follows.
        self.is_false_start.next = self.is_paired.val()
            && self.sink.val().frame_start
            && self.frame_unannounced.q.val()
            && !self.line_full.q.val();
        self.announce.next = self.is_due.val() && !self.is_false_start.val();
        if self.announce.val() {
            self.frame_unannounced.d.next = false;
        }
        if self.ends.val() {
            self.in_line.d.next = false;
            if self.has_pixels.q.val() {
                self.y.d.next = (self.y.q.val() + 1) & self.y_bits.val();
                self.in_frame.d.next = self.y.q.val() != self.last_y.val();
            }
        }
        if self.syncs.val() {
            self.in_line.d.next = self.locked.q.val() || self.sink.val().frame_start;
            self.x.d.next = 0.into();
            self.line_full.d.next = false;
            self.has_pixels.d.next = false;
            self.lost.d.next = false;
            if self.sink.val().frame_start {
                self.locked.d.next = true;
                self.in_frame.d.next = true;
                self.y.d.next = 0.into();
                self.frame_unannounced.d.next = true;
            }
        }
        if !self.enabled.val() {
            self.locked.d.next = false;
            self.in_line.d.next = false;
        }
    }
}
