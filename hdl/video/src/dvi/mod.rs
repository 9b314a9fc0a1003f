//! DVI: a raster that never stops, around whatever the core shows.

mod axis;
mod genlock;
mod jitter_buffer;
mod letterbox;
mod phase_stepper;
mod raster;
mod serializer;
mod tmds;

use ddic_cells::Delay;
use ddic_cells::prelude::*;

use axis::Axis;
use genlock::Genlock;
use jitter_buffer::JitterBuffer;
use letterbox::Letterbox;
use phase_stepper::PhaseStepper;
pub use raster::{PanelTiming, Raster};
pub use serializer::Serializer;
use tmds::TmdsEncoder;

/// Roughly the core's clocks from the start of a line to its outputs.
/// The jitter buffer takes up the rest.
const CORE_LATENCY: u64 = 12;

/// Turns the core's video into TMDS symbols. Pixel clock.
///
/// From GRAM, the core follows this raster through `frame_gate`. In video mode this raster
/// follows the host: it takes the host's totals once, and then steers the pixel clock's phase.
#[derive(LogicBlock, Default)]
pub struct Dvi {
    pub clock: Signal<In, Clock>,
    pub vsync: Signal<In, Bit>,
    pub de: Signal<In, Bit>,
    pub rgb: Signal<In, Rgb>,
    /// From any clock.
    pub video_mode: Signal<In, Bit>,
    pub frame_gate: Signal<Out, Bit>,
    /// A pulse: move the pixel clock by one step of its PLL.
    pub step: Signal<Out, Bit>,
    /// Steady around `step`: the move is to an earlier phase.
    pub step_earlier: Signal<Out, Bit>,
    /// Blue, green and red, which are DVI's channels 0 to 2.
    pub symbols: [Signal<Out, Bits<10>>; 3],
    follows_host: BitSynchronizer,
    /// The axes need a few clocks to take in their totals.
    started: Delay<Bit>,
    columns: Axis,
    rows: Axis,
    genlock: Genlock,
    letterbox: Letterbox,
    phase_stepper: PhaseStepper,
    jitter_buffer: JitterBuffer,
    late_active: Delay<Bit>,
    late_syncs: Delay<Bits<2>>,
    encoders: [TmdsEncoder; 3],

    until_gate: DFF<Bits<26>>,
    gate: DFF<Bit>,
    syncs: Signal<Local, Bits<2>>,
    shown: Signal<Local, Rgb>,
    gate_delay: Const<Bits<26>>,
    sync_levels: Const<Bits<2>>,
    left: Const<Position>,
    right: Const<Position>,
    width: Const<Position>,
    measured_lines: Const<Position>,
}

impl Dvi {
    /// `steps_a_pixel` of the PLL's phase steps make one pixel clock.
    pub fn new(raster: &Raster, core: &PanelTiming, steps_a_pixel: u32) -> Self {
        let (panel, totals) = (core.size, raster.totals());
        let left = (raster.size.width - panel.width) / 2;
        let leads = core.blanking;
        let head_start = u64::from(leads.vertical.lead() * totals.width + leads.horizontal.lead())
            + CORE_LATENCY
            + core.effects_latency
            + u64::from(jitter_buffer::LAG);

        Self {
            started: Delay::new(12),
            columns: Axis::new(raster.blanking.horizontal),
            rows: Axis::new(raster.blanking.vertical),
            letterbox: Letterbox::new(raster, core),
            encoders: [(); 3].map(|()| TmdsEncoder::new()),
            phase_stepper: PhaseStepper::new(totals.width, steps_a_pixel),
            jitter_buffer: JitterBuffer::new(),
            late_active: Delay::new(JitterBuffer::LATENCY),
            late_syncs: Delay::new(JitterBuffer::LATENCY),
            gate_delay: constant(raster.frame_clocks().saturating_sub(head_start).max(1)),
            sync_levels: constant(if raster.low_syncs { 0b11_u8 } else { 0 }),
            left: constant(left),
            right: constant(left + panel.width),
            width: constant(raster.size.width),
            measured_lines: constant(Genlock::measured_lines(panel)),
            genlock: Genlock::new(raster, panel),
            ..Default::default()
        }
    }
}

impl Logic for Dvi {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, until_gate, gate);
        clock!(
            self,
            clock,
            follows_host,
            started,
            columns,
            rows,
            genlock,
            letterbox,
            phase_stepper,
            jitter_buffer,
            late_active,
            late_syncs
        );
        self.follows_host.sig_in.next = self.video_mode.val();

        self.started.now.next = true;
        self.columns.step.next = self.started.later.val();
        self.columns.last.next = self.genlock.last_column.val();
        self.columns.jump.next = self.genlock.align.val();
        self.columns.jump_to.next = self.left.val();
        self.columns.length.next = self.width.val();
        self.columns.panel_start.next = self.left.val();
        self.columns.panel_end.next = self.right.val();

        self.letterbox.enable.next = self.follows_host.sig_out.val();
        self.letterbox.arrival.next = self.jitter_buffer.arrival.val();
        self.letterbox.last_row.next = self.genlock.last_row.val();
        self.genlock.least_last_row.next = self.letterbox.least_last_row.val();
        self.rows.length.next = self.letterbox.length.val();
        self.rows.panel_start.next = self.letterbox.top.val();
        self.rows.panel_end.next = self.letterbox.bottom.val();
        // VSYNC changes with the leading edge of HSYNC.
        self.rows.step.next = self.columns.sync_due.val() && self.started.later.val();
        self.rows.last.next = self.genlock.last_row.val();
        self.rows.jump.next = self.genlock.align.val() || self.genlock.return_to_top.val();
        self.rows.jump_to.next = self.letterbox.top.val();
        if self.genlock.align.val() {
            self.rows.jump_to.next = self.letterbox.top.val() + self.measured_lines.val();
        }

        self.jitter_buffer.vsync.next = self.vsync.val();
        self.jitter_buffer.de.next = self.de.val();
        self.jitter_buffer.rgb.next = self.rgb.val();
        self.jitter_buffer.window_begins.next = self.columns.panel_begins.val();
        self.jitter_buffer.in_window.next = self.columns.on_panel.val() && self.rows.on_panel.val();
        self.genlock.enable.next = self.follows_host.sig_out.val();
        self.genlock.arrival.next = self.jitter_buffer.arrival.val();
        self.genlock.window_begins.next = self.columns.panel_begins.val();
        self.genlock.on_top_row.next = self.rows.panel_begins.val();
        self.phase_stepper.lag.next = self.genlock.lag.val();
        self.step.next = self.phase_stepper.step.val();
        self.step_earlier.next = self.phase_stepper.earlier.val();

        if self.columns.panel_begins.val() && self.rows.panel_begins.val() {
            self.until_gate.d.next = self.gate_delay.val();
        } else if self.until_gate.q.val().any() {
            self.until_gate.d.next = self.until_gate.q.val() - 1;
        }
        self.gate.d.next = self.until_gate.q.val() == 1;
        self.frame_gate.next = self.gate.q.val();

        self.syncs.next = bit_cast::<2, 1>(self.columns.sync.val().into());
        self.syncs.next = self.syncs.val().replace_bit(1, self.rows.sync.val());
        self.late_syncs.now.next = self.syncs.val() ^ self.sync_levels.val();
        self.late_active.now.next = self.columns.active.val() && self.rows.active.val();
        self.shown.next = self.jitter_buffer.shown.val();
        for channel in 0..3 {
            self.encoders[channel].clock.next = self.clock.val();
            self.encoders[channel].active.next = self.late_active.later.val();
            self.encoders[channel].data.next = self.shown.val().get_bits::<8>(16 - 8 * channel);
            self.encoders[channel].control.next = 0.into();
            self.symbols[channel].next = self.encoders[channel].symbol.val();
        }
        self.encoders[0].control.next = self.late_syncs.later.val();
    }
}
