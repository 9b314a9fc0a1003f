//! One chip with its clocks, its straps and its glass.

mod backlight;
mod bus_pins;
mod clock;
mod clocking;
mod drive_pins;
mod dsi_pins;
mod glass;
mod outcome;
mod pin_record;
mod rest;
mod time;
pub mod trace;
mod view;
mod waves;
mod wiring;

use std::path::Path;

use backlight::DimmingPace;
pub use backlight::{Backlight, Pwm};
use clocking::Clocked;
use ddic_hdl::{Config, Outputs};
use ddic_protocol::BusPins;
use ddic_protocol::Reply;
use ddic_tools::ToolError;
use dsi_pins::PortPins;
use glass::Glass;
pub use outcome::Outcome;
pub use pin_record::PinChange;
pub use time::Skipping;
use waves::Waves;
pub use wiring::Wiring;

use crate::model::Signals;
use crate::{Device, Model, Picoseconds, SECOND};

/// Clocks a chip, takes its pins from a host or a capture, and watches its outputs.
///
/// Time only moves forward. While the chip is quiet its clocks are skipped, not simulated, and so
/// are the edges of a busy chip that would change nothing.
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
    skipping: Skipping,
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
        let (core_period, gram_period) = (
            SECOND / u64::from(config.core_hz),
            SECOND / config.pixel_hz(),
        );
        let mut bench = Self {
            config: config.clone(),
            chip: Clocked::new(device),
            wiring,
            pin_record: None,
            ports: vec![PortPins::IDLE; config.profile.link.ports.into()],
            bus: BusPins::IDLE,
            glass: Glass::new(config),
            dimming_pace: DimmingPace::new(config),
            replies: Vec::new(),
            recorder: trace::Recorder::new(&config.profile),
            now: 0,
            skipping: Skipping::All,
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
        inputs.stbyb = config.extra_pins.into();
        inputs.lane_select = u32::from(wiring.lanes.clamp(1, 4) - 1);
        inputs.lane_swap = u32::from(wiring.lane_swap & 3);
        inputs.pn_swap = wiring.pn_swap.into();
        (0..bench.ports.len()).for_each(|port| bench.apply_lp(port));
        bench.rest_bus();
        bench.chip.evaluate(0);
        bench
    }

    /// Records every port from now on, as FST. [`Self::finish_waves`] completes the file.
    ///
    /// With a model from [`Model::load_for_waves`], it records the signals inside the chip too.
    pub fn record_waves(&mut self, path: &Path) -> Result<(), ToolError> {
        let signals = self.chip.signals.as_ref().map_or(&[][..], Signals::list);
        self.chip.waves = Some(Waves::create(path, &self.config, signals)?);
        self.chip.never_rest();
        self.chip.evaluate(self.now);
        Ok(())
    }

    /// A saved view for GTKWave of the waveform being recorded, whose file will have this name.
    pub fn waves_view(&self, file_name: &str) -> Option<String> {
        let groups = &self.chip.waves.as_ref()?.view;
        Some(format!("[dumpfile] \"{file_name}\"\n{groups}"))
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

    fn pins_changed(&mut self) {
        self.active_at = self.now;
        self.chip.show_inputs(self.now);
    }
}
