use super::{DisplayState, VIDEO_LINE_TAIL};
use crate::geometry::Geometry;
use crate::memory::HostLine;
use crate::prelude::*;

/// Where the scan is.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct RasterPosition {
    pub hsync: Bit,
    pub vsync: Bit,
    pub active: Bit,
    /// The line is the host's, not GRAM's.
    pub hosted: Bit,
    pub column: Position,
    pub row: Position,
}

/// Counts out lines and frames: by itself from GRAM, or one line for each of the host's.
///
/// Pixel clock. Each line starts with one clock at rest, in which the next is chosen.
#[derive(LogicBlock, Default)]
pub struct Raster {
    pub clock: Signal<In, Clock>,
    pub picture: Signal<In, DisplayState>,
    pub line: Signal<In, HostLine>,
    pub has_line: Signal<In, Bit>,
    pub line_done: Signal<Out, Bit>,
    /// A scan of GRAM starts only while this is high.
    pub frame_gate: Signal<In, Bit>,
    pub position: Signal<Out, RasterPosition>,
    /// The next line of GRAM's scan, active for one clock at the start of the line before it.
    pub next_position: Signal<Out, RasterPosition>,
    pub on_active_line: Signal<Out, Bit>,
    /// 0 is the first line of VSYNC.
    pub scan_line: Signal<Out, Position>,
    /// From the end of a frame's last active line to the start of the next's first.
    pub vertical_blank: Signal<Out, Bit>,
    /// From VSYNC to the first active line: settings may change.
    pub frame_opening: Signal<Out, Bit>,
    running: DFF<Bit>,
    hosted: DFF<Bit>,
    mid_frame: DFF<Bit>,
    x: DFF<Position>,
    y: DFF<Position>,
    active_line: DFF<Bit>,
    rows_done: DFF<Position>,
    vsync: DFF<Bit>,
    opening: DFF<Bit>,
    finished: DFF<Bit>,
    out: DFF<RasterPosition>,
    next_row: DFF<Position>,
    line_began: DFF<Bit>,
    ahead: DFF<RasterPosition>,
    locked: Signal<Local, Bit>,
    new_frame: Signal<Local, Bit>,
    last_clock: Signal<Local, Bit>,
    last_sync_x: Const<Position>,
    first_active_x: Const<Position>,
    past_active_x: Const<Position>,
    last_free_x: Const<Position>,
    last_hosted_x: Const<Position>,
    last_sync_y: Const<Position>,
    last_lead_y: Const<Position>,
    last_y: Const<Position>,
    last_idle_y: Const<Position>,
    slows_in_idle: Const<Bit>,
    height: Const<Position>,
    x_bits: Const<Position>,
    row_bits: Const<Position>,
}

impl Raster {
    pub fn new(geometry: &Geometry, idle_extra_lines: u32) -> Self {
        let (size, blanking) = geometry.raster();
        let past_active = blanking.horizontal.lead() + size.width;
        Self {
            last_sync_x: constant(blanking.horizontal.sync - 1),
            first_active_x: constant(blanking.horizontal.lead()),
            past_active_x: constant(past_active),
            last_free_x: constant(blanking.horizontal.total() + size.width - 2),
            last_hosted_x: constant(past_active + VIDEO_LINE_TAIL - 3),
            last_sync_y: constant(blanking.vertical.sync - 1),
            last_lead_y: constant(blanking.vertical.lead() - 1),
            last_y: constant(blanking.vertical.total() + size.height - 1),
            last_idle_y: constant(blanking.vertical.total() + size.height - 1 + idle_extra_lines),
            slows_in_idle: Const::new(idle_extra_lines > 0),
            height: constant(size.height),
            x_bits: bits_up_to(blanking.horizontal.total() + size.width + VIDEO_LINE_TAIL),
            row_bits: bits_up_to(size.height),
            ..Default::default()
        }
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            running,
            hosted,
            mid_frame,
            x,
            y,
            active_line,
            rows_done,
            vsync,
            opening,
            finished,
            out,
            next_row,
            line_began,
            ahead
        );
        self.position.next = self.out.q.val();
        self.next_position.next = self.ahead.q.val();
        self.on_active_line.next = self.active_line.q.val();
        self.scan_line.next = self.y.q.val();
        self.line_done.next = self.finished.q.val();
        self.frame_opening.next = self.opening.q.val();
        self.vertical_blank.next =
            self.opening.q.val() || (self.rows_done.q.val() == self.height.val());

        self.locked.next = self.picture.val().video || self.has_line.val();
        self.new_frame.next = !self.mid_frame.q.val()
            || self.hosted.q.val()
            || ((self.y.q.val() == self.last_y.val())
                && !(self.slows_in_idle.val() && self.picture.val().eight_colours))
            || (self.slows_in_idle.val() && (self.y.q.val() == self.last_idle_y.val()));
        if self.locked.val() {
            self.new_frame.next = self.line.val().starts_frame;
        }
        self.last_clock.next = self.x.q.val() == self.last_free_x.val();
        if self.hosted.q.val() {
            self.last_clock.next = self.x.q.val() == self.last_hosted_x.val();
        }
        self.finished.d.next = self.running.q.val() && self.hosted.q.val() && self.last_clock.val();

        self.x.d.next = (self.x.q.val() + 1) & self.x_bits.val();
        if self.running.q.val() {
            if self.last_clock.val() {
                self.running.d.next = false;
                if self.active_line.q.val() {
                    self.rows_done.d.next = (self.rows_done.q.val() + 1) & self.row_bits.val();
                }
            }
            // A host may leave no blank line, so its VSYNC can last into an active one.
            if self.active_line.q.val() && (self.x.q.val() == self.last_sync_x.val()) {
                self.vsync.d.next = false;
                self.opening.d.next = false;
            }
        } else if !self.finished.q.val()
            && (self.has_line.val()
                || (!self.locked.val() && (self.frame_gate.val() || !self.new_frame.val())))
        {
            self.running.d.next = true;
            self.hosted.d.next = self.locked.val();
            self.mid_frame.d.next = true;
            self.x.d.next = 0.into();
            if !self.y.q.val().all() {
                self.y.d.next = self.y.q.val() + 1;
            }
            if self.y.q.val() == self.last_sync_y.val() {
                self.vsync.d.next = false;
            }
            self.active_line.d.next = !self.new_frame.val()
                && (self.y.q.val() >= self.last_lead_y.val())
                && (self.rows_done.q.val() != self.height.val());
            if self.locked.val() {
                self.active_line.d.next = self.line.val().active;
            }
            if self.new_frame.val() {
                self.y.d.next = 0.into();
                self.rows_done.d.next = 0.into();
                self.vsync.d.next = true;
                self.opening.d.next = true;
            }
        }
        // GRAM's scan gives way at once, and starts again from the top.
        if !self.hosted.q.val() && self.running.q.val() && self.locked.val() {
            self.running.d.next = false;
            self.mid_frame.d.next = false;
            self.vsync.d.next = false;
        }
        if !self.picture.val().awake && !self.locked.val() {
            self.running.d.next =
                self.running.q.val() && self.hosted.q.val() && !self.last_clock.val();
            self.mid_frame.d.next = false;
            self.vsync.d.next = false;
            self.y.d.next = 0.into();
        }

        self.out.d.next.hsync = self.picture.val().awake
            && self.running.q.val()
            && (self.x.q.val() <= self.last_sync_x.val());
        self.out.d.next.vsync = self.picture.val().awake && self.vsync.q.val();
        self.out.d.next.active = self.picture.val().awake
            && self.running.q.val()
            && self.active_line.q.val()
            && (self.x.q.val() >= self.first_active_x.val())
            && (self.x.q.val() < self.past_active_x.val());
        self.out.d.next.hosted = self.hosted.q.val();
        self.out.d.next.column = self.x.q.val() - self.first_active_x.val();
        self.out.d.next.row = self.rows_done.q.val();

        self.next_row.d.next = self.rows_done.q.val();
        if self.active_line.q.val() {
            self.next_row.d.next = self.rows_done.q.val() + 1;
        }
        self.line_began.d.next =
            self.running.q.val() && !self.hosted.q.val() && (self.x.q.val() == 0);
        self.ahead.d.next.row = self.next_row.q.val();
        self.ahead.d.next.active = self.line_began.q.val()
            && (self.y.q.val() >= self.last_lead_y.val())
            && (self.next_row.q.val() != self.height.val());
    }
}
