use ddic_cells::Delay;

use super::raster::RasterPosition;
use super::{DisplayState, ScanConfig};
use crate::command::Areas;
use crate::memory::Fetch;
use crate::prelude::*;

/// Says which stored pixel each place on the panel shows: flips, scrolling and partial mode.
///
/// Pixel clock. Latency: [`Mapper::LATENCY`]. The areas count rows in the order of refresh.
#[derive(LogicBlock, Default)]
pub struct Mapper {
    pub clock: Signal<In, Clock>,
    pub picture: Signal<In, DisplayState>,
    pub areas: Signal<In, Areas>,
    pub position: Signal<In, RasterPosition>,
    /// With `x` counted within the port's half.
    pub fetch: Signal<Out, Fetch>,
    pub right_half: Signal<Out, Bit>,
    pub from_line: Signal<Out, Bit>,
    /// The place is on the panel and within any partial area.
    pub lit: Signal<Out, Bit>,
    /// With no latency: `position` counts GRAM's rows from the bottom of the panel.
    pub from_bottom: Signal<Out, Bit>,
    late: Delay<RasterPosition>,
    scroll_end: DFF<Position>,
    scroll_offset: DFF<Position>,
    refreshed: DFF<Position>,
    moved: DFF<Position>,
    scrolls: DFF<Bit>,
    in_partial: DFF<Bit>,
    still_in_partial: DFF<Bit>,
    wrapped: DFF<Position>,
    column: DFF<Position>,
    was: DFF<RasterPosition>,
    wanted: DFF<Fetch>,
    right: DFF<Bit>,
    hosted: DFF<Bit>,
    shown: DFF<Bit>,
    row: Signal<Local, Position>,
    in_area: Signal<Local, Bit>,
    from_first: Signal<Local, Bit>,
    up_to_last: Signal<Local, Bit>,
    left_x: Signal<Local, Position>,
    right_x: Signal<Local, Position>,
    last_x: Const<Position>,
    /// GRAM's last row.
    last_y: Const<Position>,
    /// The place in GRAM that the panel's first pixel shows, as it is and after a flip.
    first_x: Const<Position>,
    first_y: Const<Position>,
    flipped_x: Const<Position>,
    flipped_y: Const<Position>,
    bottom_row: Const<Position>,
    follows_refresh_order: Const<Bit>,
    port_width: Const<Position>,
    halves_in_turn: Const<Bit>,
    row_bits: Const<Position>,
    /// Reaches the sum of two coordinates.
    sum_bits: Const<Position>,
}

impl Mapper {
    pub const LATENCY: usize = 4;

    pub fn new(config: &ScanConfig) -> Self {
        let geometry = &config.geometry;
        let (memory, offset) = (geometry.memory, geometry.offset);
        let last_x = geometry.raster().0.width - 1;
        let spare_columns = memory.width - geometry.size.width;
        Self {
            late: Delay::new(2),
            last_x: constant(last_x),
            last_y: constant(memory.height - 1),
            first_x: constant(offset.column),
            first_y: constant(offset.row),
            flipped_x: constant(last_x + spare_columns - u32::from(offset.column)),
            flipped_y: constant(memory.height - 1 - u32::from(offset.row)),
            bottom_row: constant(geometry.size.height - 1),
            follows_refresh_order: Const::new(config.follows_refresh_order),
            port_width: constant(geometry.port_size().width),
            halves_in_turn: Const::new(geometry.two_ports() && !geometry.side_by_side),
            row_bits: bits_up_to(memory.height - 1),
            sum_bits: bits_up_to(2 * u32::from(geometry.coordinate_mask())),
            ..Default::default()
        }
    }
}

impl Logic for Mapper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            late,
            scroll_end,
            scroll_offset,
            refreshed,
            moved,
            scrolls,
            in_partial,
            still_in_partial,
            wrapped,
            column,
            was,
            wanted,
            right,
            hosted,
            shown
        );
        self.fetch.next = self.wanted.q.val();
        self.right_half.next = self.right.q.val();
        self.from_line.next = self.hosted.q.val();
        self.lit.next = self.shown.q.val();
        self.late.now.next = self.position.val();
        self.scroll_end.d.next = self.areas.val().scroll_top + self.areas.val().scroll_rows;
        self.scroll_offset.d.next = self.areas.val().scroll_start - self.areas.val().scroll_top;

        self.from_bottom.next = self.follows_refresh_order.val()
            && self.picture.val().refresh_upwards
            && !self.position.val().hosted;
        self.row.next = self.position.val().row;
        if self.from_bottom.val() {
            self.row.next = self.bottom_row.val() - self.position.val().row;
        }
        // Video has no memory to read upside down, so the panel is told to scan upwards.
        self.refreshed.d.next = (self.row.val() + self.first_y.val()) & self.row_bits.val();
        if self.picture.val().refresh_upwards
            != (self.picture.val().flip_y && !self.position.val().hosted)
        {
            self.refreshed.d.next = (self.flipped_y.val() - self.row.val()) & self.row_bits.val();
        }

        self.in_area.next = self.picture.val().scrolling
            && (self.refreshed.q.val() >= self.areas.val().scroll_top)
            && (self.refreshed.q.val() < self.scroll_end.q.val());
        self.scrolls.d.next = self.in_area.val();
        self.moved.d.next = self.refreshed.q.val();
        if self.in_area.val() {
            self.moved.d.next =
                (self.refreshed.q.val() + self.scroll_offset.q.val()) & self.sum_bits.val();
        }
        self.from_first.next = self.refreshed.q.val() >= self.areas.val().partial_first;
        self.up_to_last.next = self.refreshed.q.val() <= self.areas.val().partial_last;
        self.in_partial.d.next = self.from_first.val() && self.up_to_last.val();
        if self.areas.val().partial_last < self.areas.val().partial_first {
            self.in_partial.d.next = self.from_first.val() || self.up_to_last.val();
        }

        self.wrapped.d.next = self.moved.q.val();
        if self.scrolls.q.val() && (self.moved.q.val() >= self.scroll_end.q.val()) {
            self.wrapped.d.next =
                (self.moved.q.val() - self.areas.val().scroll_rows) & self.sum_bits.val();
        }
        self.still_in_partial.d.next = self.in_partial.q.val() || !self.picture.val().partial;
        // A line of video is as wide as the panel, wherever that lies in GRAM.
        self.left_x.next = self.first_x.val();
        self.right_x.next = self.flipped_x.val();
        if self.late.later.val().hosted {
            self.left_x.next = 0.into();
            self.right_x.next = self.last_x.val();
        }
        self.column.d.next = self.left_x.val() + self.late.later.val().column;
        if self.picture.val().flip_x {
            self.column.d.next = self.right_x.val() - self.late.later.val().column;
        }
        self.was.d.next = self.late.later.val();

        self.shown.d.next = self.was.q.val().active && self.still_in_partial.q.val();
        self.hosted.d.next = self.was.q.val().hosted;
        self.wanted.d.next.wanted =
            self.was.q.val().active && (self.wrapped.q.val() <= self.last_y.val());
        self.wanted.d.next.y = self.wrapped.q.val();
        if self.picture.val().refresh_upwards {
            self.wanted.d.next.y = self.last_y.val() - self.wrapped.q.val();
        }
        self.right.d.next = false;
        self.wanted.d.next.x = self.column.q.val();
        if self.halves_in_turn.val() && (self.column.q.val() >= self.port_width.val()) {
            self.right.d.next = true;
            self.wanted.d.next.x = self.column.q.val() - self.port_width.val();
        }
    }
}
