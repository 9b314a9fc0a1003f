//! The built-in self-test: twelve patterns that need no host.

mod gradient;
mod patterns;

use ddic_cells::Delay;
use ddic_protocol::profile::BistPattern;
use patterns::PatternGenerator;

use crate::geometry::Geometry;
use crate::memory::HostLine;
use crate::prelude::*;
use crate::scan::{DisplayState, Raster, Syncs};

/// Puts a raster of its own in place of the scan's while `enable` is high, awake or asleep.
///
/// Pixel clock, but for `enabled`. While it is low, the scan passes through with no latency.
/// `enable` and `hold` may come from any clock. The pattern changes only between frames, and starts
/// from the first.
#[derive(LogicBlock, Default)]
pub struct SelfTest {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    /// 1 to 12 keeps that pattern up. With any other value they take turns.
    pub hold: Signal<In, Bits<4>>,
    pub enabled: Signal<Out, Bit>,
    pub pixel_clock: Signal<In, Clock>,
    pub leftwards: Signal<In, Bit>,
    pub upwards: Signal<In, Bit>,
    pub scan_syncs: Signal<In, Syncs>,
    pub scan_rgb: Signal<In, Rgb>,
    pub syncs: Signal<Out, Syncs>,
    pub rgb: Signal<Out, Rgb>,
    near_enable: BitSynchronizer,
    far_enable: BitSynchronizer,
    /// Two stages of synchroniser, and a third that shows when the bits have all arrived.
    far_hold: [BitSynchronizer; 4],
    last_hold: DFF<Bits<4>>,
    held: DFF<Bits<4>>,
    raster: Raster,
    in_vsync: DFF<Bit>,
    frames: DFF<Bits<11>>,
    in_turn: DFF<Bits<4>>,
    pattern: DFF<Bits<4>>,
    mirrored: DFF<Bit>,
    scan_up: DFF<Bit>,
    patterns: PatternGenerator,
    late: Delay<Syncs>,
    arrived: Signal<Local, Bits<4>>,
    picture: Signal<Local, DisplayState>,
    dark: Const<DisplayState>,
    no_line: Const<HostLine>,
    frames_each: Const<Bits<11>>,
    last_pattern: Const<Bits<4>>,
}

impl SelfTest {
    pub fn new(geometry: &Geometry, frames_each: u16) -> Self {
        Self {
            raster: Raster::new(geometry, 0),
            patterns: PatternGenerator::new(geometry.size),
            late: Delay::new(PatternGenerator::LATENCY),
            frames_each: constant(frames_each),
            last_pattern: constant(BistPattern::Outline as u8),
            ..Default::default()
        }
    }
}

impl Logic for SelfTest {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, near_enable);
        self.near_enable.sig_in.next = self.enable.val();
        self.enabled.next = self.near_enable.sig_out.val();

        clock!(self, pixel_clock, far_enable, raster, patterns, late);
        dff_setup!(
            self,
            pixel_clock,
            last_hold,
            held,
            in_vsync,
            frames,
            in_turn,
            pattern,
            mirrored,
            scan_up
        );
        self.far_enable.sig_in.next = self.enable.val();
        self.arrived.next = 0.into();
        for line in 0..4 {
            self.far_hold[line].clock.next = self.pixel_clock.val();
            self.far_hold[line].sig_in.next = self.hold.val().get_bit(line);
            self.arrived.next = self
                .arrived
                .val()
                .replace_bit(line, self.far_hold[line].sig_out.val());
        }
        self.last_hold.d.next = self.arrived.val();
        if self.last_hold.q.val() == self.arrived.val() {
            self.held.d.next = self.last_hold.q.val() - 1;
        }

        self.picture.next = self.dark.val();
        self.picture.next.awake = self.far_enable.sig_out.val();
        self.raster.picture.next = self.picture.val();
        self.raster.line.next = self.no_line.val();
        self.raster.has_line.next = false;
        self.raster.frame_gate.next = true;

        self.in_vsync.d.next = self.raster.position.val().vsync;
        if !self.far_enable.sig_out.val() {
            self.frames.d.next = 0.into();
            self.in_turn.d.next = 0.into();
        } else if self.raster.position.val().vsync && !self.in_vsync.q.val() {
            self.frames.d.next = self.frames.q.val() + 1;
            if self.frames.q.val() == self.frames_each.val() {
                self.frames.d.next = 1.into();
                self.in_turn.d.next = self.in_turn.q.val() + 1;
                if self.in_turn.q.val() == self.last_pattern.val() {
                    self.in_turn.d.next = 0.into();
                }
            }
        }
        if self.in_vsync.q.val() {
            self.mirrored.d.next = self.leftwards.val();
            self.scan_up.d.next = self.upwards.val();
            self.pattern.d.next = self.in_turn.q.val();
            if self.held.q.val() <= self.last_pattern.val() {
                self.pattern.d.next = self.held.q.val();
            }
        }

        self.patterns.position.next = self.raster.position.val();
        self.patterns.pattern.next = self.pattern.q.val();
        self.patterns.mirrored.next = self.mirrored.q.val();
        self.late.now.next.hsync = self.raster.position.val().hsync;
        self.late.now.next.vsync = self.raster.position.val().vsync;
        self.late.now.next.de = self.raster.position.val().active;
        self.late.now.next.scan_up = self.scan_up.q.val();
        self.syncs.next = self.scan_syncs.val();
        self.rgb.next = self.scan_rgb.val();
        if self.far_enable.sig_out.val() {
            self.syncs.next = self.late.later.val();
            self.rgb.next = self.patterns.rgb.val();
        }
    }
}
