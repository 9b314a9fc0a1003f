use ddic_cells::prelude::*;
use ddic_protocol::Size;

use super::Raster;
use super::jitter_buffer::{Arrival, LAG};

/// A line must outlast its wait in the jitter buffer.
const SHORTEST_LINE: u32 = 2 * LAG as u32 + 8;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    /// The mode's own totals.
    Free,
    Hunting,
    Measuring,
    Aligning,
    Locked,
}

/// Takes the raster's totals from the host's video, and reports the lag for the clock to follow.
///
/// Pixel clock. The line's length is the mean of the first lines of a frame, and the frame's is
/// counted from one top line to the next. Neither changes again unless a line is missed or the
/// host's frame changes. When video stops, the raster goes on as it was.
#[derive(LogicBlock, Default)]
pub struct Genlock {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub arrival: Signal<In, Arrival>,
    pub window_begins: Signal<In, Bit>,
    pub on_top_row: Signal<In, Bit>,
    /// A frame with fewer rows than this leaves the total as it is.
    pub least_last_row: Signal<In, Position>,
    pub last_column: Signal<Out, Position>,
    pub last_row: Signal<Out, Position>,
    /// A pulse: go to the start of the panel's row [`Genlock::measured_lines`].
    pub align: Signal<Out, Bit>,
    /// A pulse: this row is the panel's first.
    pub return_to_top: Signal<Out, Bit>,
    /// How long the last line waited. [`LAG`] while not locked.
    pub lag: Signal<Out, Bits<9>>,
    state: DFF<State>,
    /// The clocks since the top line, and half a line more to round the mean.
    span: DFF<Bits<18>>,
    /// The rows since the top line.
    rows: DFF<Position>,
    columns_less_one: DFF<Position>,
    rows_less_one: DFF<Position>,
    waited: DFF<Bits<9>>,
    mean: Signal<Local, Bits<18>>,
    line_length: Signal<Local, Position>,
    usual_last_column: Const<Position>,
    usual_last_row: Const<Position>,
    least_columns: Const<Position>,
    last_measured: Const<Position>,
    measured_shift: Const<Bits<3>>,
    first_span: Const<Bits<18>>,
    usual_lag: Const<Bits<9>>,
}

impl Genlock {
    pub fn new(raster: &Raster, panel: Size) -> Self {
        let (totals, lines) = (raster.totals(), Self::measured_lines(panel));
        let least_columns = raster.size.width + u32::from(raster.blanking.horizontal.sync) + 2;
        Self {
            usual_last_column: constant(totals.width - 1),
            usual_last_row: constant(totals.height - 1),
            least_columns: constant(least_columns.max(SHORTEST_LINE)),
            last_measured: constant(lines - 1),
            measured_shift: constant(lines.ilog2()),
            first_span: constant(1 + lines / 2),
            usual_lag: constant(LAG),
            ..Default::default()
        }
    }

    /// How many lines the mean is taken over: a power of two.
    pub fn measured_lines(panel: Size) -> u32 {
        1 << (panel.height - 1).clamp(1, 16).ilog2()
    }
}

impl Logic for Genlock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            state,
            span,
            rows,
            columns_less_one,
            rows_less_one,
            waited
        );
        self.last_column.next = self.columns_less_one.q.val();
        self.last_row.next = self.rows_less_one.q.val();
        self.lag.next = self.waited.q.val();
        self.align.next = false;
        self.return_to_top.next = false;
        self.span.d.next = self.span.q.val() + 1;
        self.mean.next = self.span.q.val() >> self.measured_shift.val();
        self.line_length.next = self.mean.val().get_bits::<13>(0);

        match self.state.q.val() {
            State::Free => {
                self.columns_less_one.d.next = self.usual_last_column.val();
                self.rows_less_one.d.next = self.usual_last_row.val();
                self.waited.d.next = self.usual_lag.val();
                self.state.d.next = State::Hunting;
            }
            State::Hunting => {
                self.waited.d.next = self.usual_lag.val();
                self.span.d.next = self.first_span.val();
                self.rows.d.next = 0.into();
                if self.arrival.val().begins && self.arrival.val().top {
                    self.state.d.next = State::Measuring;
                }
            }
            State::Measuring => {
                if self.mean.val().get_bit(13)
                    || (self.arrival.val().begins && self.arrival.val().top)
                {
                    self.state.d.next = State::Hunting;
                } else if self.arrival.val().begins
                    && (self.rows.q.val() != self.last_measured.val())
                {
                    self.rows.d.next = self.rows.q.val() + 1;
                } else if self.arrival.val().begins
                    && (self.line_length.val() < self.least_columns.val())
                {
                    self.state.d.next = State::Hunting;
                } else if self.arrival.val().begins {
                    self.columns_less_one.d.next = self.line_length.val() - 1;
                    self.state.d.next = State::Aligning;
                }
            }
            State::Aligning => {
                if self.arrival.val().age == self.usual_lag.val() {
                    self.align.next = true;
                    self.state.d.next = State::Locked;
                }
            }
            State::Locked => {
                if self.window_begins.val() && !self.rows.q.val().all() {
                    self.rows.d.next = self.rows.q.val() + 1;
                }
                if self.window_begins.val() && self.arrival.val().waiting {
                    self.waited.d.next = self.arrival.val().age;
                    if self.arrival.val().top {
                        self.rows.d.next = 0.into();
                        self.return_to_top.next = !self.on_top_row.val();
                        if (self.rows.q.val() >= self.least_last_row.val())
                            && !self.rows.q.val().all()
                        {
                            self.rows_less_one.d.next = self.rows.q.val();
                        }
                    }
                }
                if self.arrival.val().missed {
                    self.state.d.next = State::Hunting;
                }
            }
            _ => self.state.d.next = State::Free,
        }
        if !self.enable.val() {
            self.state.d.next = State::Free;
        }
    }
}
