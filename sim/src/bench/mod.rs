//! One chip with its clocks, its straps and its glass.

mod backlight;
mod bus_pins;
mod clocking;
mod drive_pins;
mod glass;
mod outcome;
mod pin_record;
pub(crate) mod replies;
pub mod trace;
mod waves;
mod wiring;

use std::path::Path;

use backlight::DimmingPace;
pub use backlight::{Backlight, Pwm};
use clocking::{Clock, Clocked};
use ddic_hdl::{Config, Outputs};
use ddic_protocol::{BusPins, LpLevels};
use ddic_tools::ToolError;
use glass::Glass;
pub use outcome::{ErrorCount, Outcome};
pub use pin_record::PinChange;
pub use replies::Reply;
use waves::Waves;
pub use wiring::Wiring;

use crate::{Device, Model, NS, Picoseconds, SECOND, US};

/// With its pins still and `busy` low for this long, the chip has nothing left to do.
const QUIET: Picoseconds = US;

/// One DSI port's wires.
struct PortPins {
    host: LpLevels,
    /// What the chip drives on lane 0, positive wire in bit 1.
    drive: Option<u8>,
    /// The states of the chip's present turn.
    turn: Vec<u8>,
    last_word: Picoseconds,
}

/// Clocks a chip, takes its pins from a host or a capture, and watches its outputs.
///
/// Time only moves forward. While the chip is quiet its clocks are skipped, not simulated.
pub struct Bench {
    config: Config,
    chip: Clocked,
    wiring: Wiring,
    pin_record: Option<Vec<(Picoseconds, PinChange)>>,
    ports: Vec<PortPins>,
    bus: BusPins,
    glass: Glass,
    dimming_pace: DimmingPace,
    replies: Vec<Reply>,
    recorder: trace::Recorder,
    now: Picoseconds,
    active_at: Picoseconds,
    core_period: Picoseconds,
    next_core: Picoseconds,
    gram_period: Picoseconds,
    video_period: Picoseconds,
    next_pixel: Picoseconds,
    /// Skipped time that GRAM's scan has not yet been run through.
    scan_lag: Picoseconds,
    video_mode: bool,
    drawn_in_the_dark: bool,
    line: Option<usize>,
    errors_seen: u32,
    first_lines: [Option<usize>; 32],
}

impl Bench {
    /// A chip of this model, just powered, with every lane at LP-11.
    pub fn new(model: &Model, wiring: Wiring) -> Self {
        Self::with_device(model.config(), model.power_up(), wiring)
    }

    /// The same around any device that was built from `config`.
    pub fn with_device(config: &Config, device: Box<dyn Device>, wiring: Wiring) -> Self {
        let port = |_| PortPins {
            host: LpLevels::STOP,
            drive: None,
            turn: Vec::new(),
            last_word: 0,
        };
        let (core_period, gram_period) = (
            SECOND / u64::from(config.core_hz),
            SECOND / config.pixel_hz(),
        );
        let mut bench = Self {
            config: config.clone(),
            chip: Clocked::new(device),
            wiring,
            pin_record: None,
            ports: (0..config.profile.link.ports).map(port).collect(),
            bus: BusPins::IDLE,
            glass: Glass::new(config),
            dimming_pace: DimmingPace::new(config),
            replies: Vec::new(),
            recorder: trace::Recorder::default(),
            now: 0,
            active_at: 0,
            core_period,
            next_core: core_period,
            gram_period,
            video_period: gram_period,
            next_pixel: gram_period,
            scan_lag: 0,
            video_mode: false,
            drawn_in_the_dark: false,
            line: None,
            errors_seen: 0,
            first_lines: [None; 32],
        };
        let inputs = &mut bench.chip.inputs;
        inputs.resx = 1;
        inputs.lane_select = u32::from(wiring.lanes.clamp(1, 4) - 1);
        inputs.lane_swap = u32::from(wiring.lane_swap & 3);
        inputs.pn_swap = wiring.pn_swap.into();
        (0..bench.ports.len()).for_each(|port| bench.apply_lp(port));
        bench.rest_bus();
        bench.chip.evaluate(0);
        bench
    }

    /// Records every port from now on, as FST. [`Self::finish_waves`] completes the file.
    pub fn record_waves(&mut self, path: &Path) -> Result<(), ToolError> {
        self.chip.waves = Some(Waves::create(path, &self.config)?);
        self.chip.evaluate(self.now);
        Ok(())
    }

    /// Completes the waveform, if one is being recorded.
    pub fn finish_waves(&mut self) -> Result<(), ToolError> {
        self.chip.waves.take().map_or(Ok(()), Waves::finish)
    }

    /// The hardware on the bench.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The present time.
    pub fn now(&self) -> Picoseconds {
        self.now
    }

    /// The chip's output pins.
    pub fn outputs(&self) -> &Outputs {
        &self.chip.outputs
    }

    /// All that the chip has said.
    pub fn replies(&self) -> &[Reply] {
        &self.replies
    }

    /// The line of the input to blame for errors from now on.
    pub fn set_line(&mut self, line: Option<usize>) {
        self.line = line;
    }

    /// Locks the pixel clock of video mode to a host whose lines last this long or more.
    pub fn expect_video_lines(&mut self, line: Picoseconds) {
        let needed = line * 99 / 100 / u64::from(self.config.video_line_clocks());
        self.video_period = needed.max(2);
    }

    /// The same for lines as short as a link of this rate could make them.
    pub fn expect_any_video(&mut self, lanes: u8, lane_mbps: u32) {
        let (sync_and_framing, pixels) = (10, 2 * u64::from(self.config.port_size().width));
        self.expect_video_lines(
            (sync_and_framing + pixels) * 8 * US
                / u64::from(lane_mbps.max(1) * u32::from(lanes.max(1))),
        );
    }

    /// Sets what the host drives on one port's LP wires.
    pub fn set_lp(&mut self, port: usize, levels: LpLevels) {
        self.note_pins(port, PinChange::Lp(levels));
        self.ports[port].host = levels;
        if port == 0 {
            self.recorder.tap.lp(levels, self.now);
        }
        self.apply_lp(port);
        self.pins_changed();
    }

    /// Sets the reset pin, which is active low.
    pub fn set_resx(&mut self, high: bool) {
        self.note_pins(0, PinChange::Resx(high));
        self.chip.inputs.resx = high.into();
        self.pins_changed();
    }

    /// Sets the first port's contention detector.
    pub fn set_contention(&mut self, detected: bool) {
        self.chip.inputs.contention = detected.into();
        self.pins_changed();
    }

    /// One edge of a port's byte clock, with the eight bits of each lane that led up to it.
    #[inline]
    pub fn hs_word(&mut self, port: usize, word: u32) {
        if self.is_quiet() {
            return;
        }
        self.note_pins(port, PinChange::Word(word));
        let pin = if port == 0 {
            self.recorder.tap.hs(word);
            &mut self.chip.inputs.hs_data
        } else {
            &mut self.chip.inputs.b_hs_data
        };
        *pin = self.wiring.hs_at_pads(word);
        let period = self.now - std::mem::replace(&mut self.ports[port].last_word, self.now);
        self.chip
            .rise(Clock::Byte(port), self.now, period.min(100 * NS));
    }

    /// What the chip drives on a port's lane 0, with the positive wire in bit 1.
    pub fn chip_drive(&self, port: usize) -> Option<u8> {
        self.ports[port].drive
    }

    /// Whether time is being skipped.
    pub fn is_quiet(&self) -> bool {
        self.now > self.active_at + QUIET
    }

    /// Lets time pass, up to `time`.
    #[inline]
    pub fn run_until(&mut self, time: Picoseconds) {
        while self.next_core.min(self.next_pixel) <= time {
            if self.is_quiet() {
                let until = self.dimming_pace.due.max(self.now).min(time);
                self.scan_lag += until - self.now;
                self.now = until;
                self.resume_clocks();
                if until < time {
                    self.active_at = until;
                }
            } else if self.next_core <= self.next_pixel {
                self.core_edge();
            } else {
                self.pixel_edge();
            }
        }
        self.now = self.now.max(time);
    }

    /// Lets time pass with nothing skipped, and calls `watch` after each edge.
    pub fn watch_until(&mut self, time: Picoseconds, mut watch: impl FnMut(&Self)) {
        while self.next_core.min(self.next_pixel) <= time {
            self.active_at = self.now;
            self.run_until(self.next_core.min(self.next_pixel));
            watch(self);
        }
    }

    /// Lets the chip settle, then runs the pixel clock alone and returns the outputs after each edge.
    ///
    /// The host must be at rest, since the core clock is skipped.
    pub fn sample_scan(&mut self, clocks: usize) -> Vec<Outputs> {
        self.settle();
        let sample = |_| {
            self.pixel_edge();
            self.chip.outputs
        };
        let samples = (0..clocks).map(sample).collect();
        self.resume_clocks();
        samples
    }

    /// Brings GRAM's scan to where it would be had no time been skipped, for a host about to ask.
    pub(crate) fn catch_up_scan(&mut self) {
        let clocks = std::mem::take(&mut self.scan_lag) / self.gram_period % self.frame_clocks();
        if self.scans_gram() {
            let now = self.now;
            // The time was counted when it was skipped, so these clocks take none.
            for _ in 0..clocks {
                self.chip.rise(Clock::Pixel, now, 0);
                self.glass.sample(&self.chip.outputs);
            }
        }
    }

    fn frame_clocks(&self) -> u64 {
        self.config.frame_clocks()
    }

    fn scans_gram(&self) -> bool {
        self.chip.inputs.bist_enable != 0 || (self.outputs().sleep_out != 0 && !self.video_mode)
    }

    fn pixel_period(&self) -> Picoseconds {
        if self.video_mode {
            self.video_period
        } else {
            self.gram_period
        }
    }

    /// Runs the pixel clock while the core clock, which has nothing to do, is skipped.
    fn scan_alone(&mut self, clocks: u64, done: impl Fn(&Self) -> bool) {
        for _ in 0..clocks {
            if done(self) {
                break;
            }
            self.pixel_edge();
        }
        self.resume_clocks();
    }

    /// Moves each clock that has fallen behind to its next edge.
    fn resume_clocks(&mut self) {
        let after = |next: Picoseconds, period: Picoseconds| {
            next + (self.now + 1).saturating_sub(next).div_ceil(period) * period
        };
        let was_due = self.next_core;
        (self.next_core, self.next_pixel) = (
            after(self.next_core, self.core_period),
            after(self.next_pixel, self.pixel_period()),
        );
        if self.config.debug.is_some() {
            self.chip
                .tell_skipped((self.next_core - was_due) / self.core_period, self.now);
            if self.outputs().busy != 0 {
                self.active_at = self.now;
            }
        }
    }

    #[inline]
    fn pixel_edge(&mut self) {
        self.now = self.next_pixel;
        self.next_pixel += self.pixel_period();
        self.chip.rise(Clock::Pixel, self.now, self.pixel_period());
        self.glass.sample(&self.chip.outputs);
    }

    #[inline]
    fn core_edge(&mut self) {
        self.now = self.next_core;
        self.next_core += self.core_period;
        self.chip.rise(Clock::Core, self.now, self.core_period);
        let pins = self.chip.outputs;
        self.recorder
            .sample(&pins, self.chip.inputs.resx, self.now, self.line);
        if pins.busy != 0 {
            self.active_at = self.now;
        }
        self.pace_dimming();
        if pins.display_enable == 0 {
            self.glass.darken();
        }
        if pins.sleep_out == 0 {
            self.scan_lag = 0;
        }
        if pins.pixel_seen != 0 {
            self.drawn_in_the_dark = pins.display_enable == 0;
        }
        if (pins.video_mode != 0) != self.video_mode {
            self.video_mode = !self.video_mode;
            self.next_pixel = self.next_pixel.min(self.now + self.pixel_period());
            self.glass.restart();
        }
        if pins.errors & !self.errors_seen != 0 {
            for bit in (0..32).filter(|bit| (pins.errors & !self.errors_seen) >> bit & 1 == 1) {
                self.first_lines[bit] = self.line;
            }
            self.errors_seen |= pins.errors;
        }
        let drives = [
            (pins.lp_drive, pins.lp_out_p, pins.lp_out_n),
            (pins.b_lp_drive, pins.b_lp_out_p, pins.b_lp_out_n),
        ];
        for (port, (enables, p, n)) in drives.into_iter().enumerate().take(self.ports.len()) {
            if enables != 0 || self.ports[port].drive.is_some() {
                self.follow_drive(port, self.wiring.drive_at_host(enables, p, n));
            }
        }
    }

    fn follow_drive(&mut self, port: usize, drive: Option<u8>) {
        let pins = &mut self.ports[port];
        if std::mem::replace(&mut pins.drive, drive) == drive {
            return;
        }
        match drive {
            Some(state) => pins.turn.push(state),
            None => {
                let said = Reply::decode(&std::mem::take(&mut pins.turn));
                self.recorder.note_replies(&said, self.now, self.line);
                self.replies.extend(said);
            }
        }
        self.apply_lp(port);
    }

    /// The chip's comparators see its own drive, while there is any.
    fn apply_lp(&mut self, port: usize) {
        let PortPins {
            host: mut levels,
            drive,
            ..
        } = self.ports[port];
        if let Some(state) = drive {
            levels.data_p = levels.data_p & !1 | state >> 1;
            levels.data_n = levels.data_n & !1 | state & 1;
        }
        let pads = self.wiring.lp_at_pads(levels);
        let pads = (
            pads.clock_p.into(),
            pads.clock_n.into(),
            pads.data_p.into(),
            pads.data_n.into(),
        );
        let pins = &mut self.chip.inputs;
        if port == 0 {
            (pins.clk_lp_p, pins.clk_lp_n, pins.lp_p, pins.lp_n) = pads;
        } else {
            (pins.b_clk_lp_p, pins.b_clk_lp_n, pins.b_lp_p, pins.b_lp_n) = pads;
        }
    }

    fn pins_changed(&mut self) {
        self.active_at = self.now;
        self.chip.show_inputs(self.now);
    }
}
