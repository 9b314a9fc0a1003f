//! Lets time pass: which clock has the next edge, and which edges may be skipped.

use ddic_hdl::Outputs;

use super::Bench;
use super::clock::Clock;
use crate::{Picoseconds, US};

/// With its pins still and `busy` low for this long, the chip has nothing left to do.
pub const QUIET: Picoseconds = US;

/// Which edges a bench leaves out. Only tests of the skipping itself want less than all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Skipping {
    /// Every edge of every clock is evaluated.
    Nothing,
    /// All edges while the chip is quiet, and the core clock's while the bench only scans.
    QuietTime,
    /// Those, and the edges of a busy chip that would change nothing.
    All,
}

impl Bench {
    /// For a new bench.
    #[doc(hidden)]
    pub fn set_skipping(&mut self, skipping: Skipping) {
        self.skipping = skipping;
        if skipping != Skipping::All {
            self.chip.never_rest();
        }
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

    /// Whether time is being skipped.
    pub fn is_quiet(&self) -> bool {
        self.now > self.active_at + QUIET
    }

    #[inline]
    pub(crate) fn skips_time(&self) -> bool {
        self.is_quiet() && self.skipping != Skipping::Nothing
    }

    /// Lets time pass, up to `time`.
    #[inline]
    pub fn run_until(&mut self, time: Picoseconds) {
        while self.next_core.min(self.next_pixel) <= time {
            if self.skips_time() {
                let until = self.dimming_pace.due.max(self.now).min(time);
                self.scan_lag += until - self.now;
                self.now = until;
                self.resume_clocks();
                if until < time {
                    self.active_at = until;
                }
            } else if self.next_core <= self.next_pixel {
                self.core_edge();
                if self.chip.may_rest() {
                    self.rest_until(time);
                }
            } else {
                self.pixel_edge();
            }
        }
        self.now = self.now.max(time);
    }

    /// Just after a core edge: leaves out those that would only repeat it, up to the next event.
    fn rest_until(&mut self, time: Picoseconds) {
        let pins = self.outputs();
        // The bench counts each clock of a pulse, and each clock towards quiet.
        if pins.busy == 0 || pins.packet_start | pins.packet_end | pins.errors != 0 {
            return;
        }
        let until = time.min(self.next_pixel).min(self.dimming_pace.due - 1);
        let Some(spare) = until.checked_sub(self.next_core) else {
            return;
        };
        let edges = self.chip.skip_core_edges(spare / self.core_period + 1);
        self.next_core += edges * self.core_period;
        self.now += edges * self.core_period;
        self.active_at = self.now;
    }

    /// Lets time pass with nothing skipped, and calls `watch` after each edge.
    pub fn watch_until(&mut self, time: Picoseconds, mut watch: impl FnMut(&Self)) {
        while self.next_core.min(self.next_pixel) <= time {
            self.active_at = self.now;
            self.chip.wake();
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
    #[doc(hidden)]
    pub fn catch_up_scan(&mut self) {
        let clocks = std::mem::take(&mut self.scan_lag) / self.gram_period % self.scan_period();
        if self.scans_gram() {
            let now = self.now;
            // The time was counted when it was skipped, so these clocks take none.
            for _ in 0..clocks {
                self.chip.rise(Clock::Pixel, now, 0);
                self.glass.sample(&self.chip.outputs);
            }
        }
    }

    /// The pixel clocks after which the scan is back where it was, in idle mode or out of it.
    fn scan_period(&self) -> u64 {
        let (usual, idle) = (self.config.frame_clocks(), self.config.idle_frame_clocks());
        let mut multiples = (1..=usual).map(|frames| frames * idle);
        multiples
            .find(|clocks| clocks.is_multiple_of(usual))
            .expect("the last is one")
    }

    pub(super) fn scans_gram(&self) -> bool {
        self.chip.inputs.bist_enable != 0 || (self.outputs().sleep_out != 0 && !self.video_mode)
    }

    pub(super) fn pixel_period(&self) -> Picoseconds {
        if self.video_mode {
            self.video_period
        } else {
            self.gram_period
        }
    }

    /// Runs the pixel clock while the core clock, which has nothing to do, is skipped.
    pub(super) fn scan_alone(&mut self, clocks: u64, done: impl Fn(&Self) -> bool) {
        for _ in 0..clocks {
            if done(self) {
                break;
            }
            match self.skipping {
                Skipping::Nothing => self.run_until(self.next_pixel),
                _ => self.pixel_edge(),
            }
        }
        self.resume_clocks();
    }

    /// Moves each clock that has fallen behind to its next edge.
    pub(super) fn resume_clocks(&mut self) {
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
        self.follow_drives(&pins);
    }
}
