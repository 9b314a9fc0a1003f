use ddic_hdl::{Inputs, Outputs};

use super::waves::Waves;
use crate::{Device, Picoseconds};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Core,
    Pixel,
    Byte(usize),
}

/// Turns rising edges into evaluations of a device.
///
/// Nothing in the chip uses a falling edge, so a clock falls with the next other edge, which
/// saves an evaluation. Only for a waveform does each fall at its proper time.
pub struct Clocked {
    device: Box<dyn Device>,
    pub inputs: Inputs,
    pub outputs: Outputs,
    pub waves: Option<Waves>,
    high: Option<Clock>,
    falls: Vec<(Picoseconds, Clock)>,
}

impl Clocked {
    pub fn new(device: Box<dyn Device>) -> Self {
        Self {
            device,
            inputs: Inputs::default(),
            outputs: Outputs::default(),
            waves: None,
            high: None,
            falls: Vec::new(),
        }
    }

    #[inline]
    pub fn rise(&mut self, clock: Clock, time: Picoseconds, period: Picoseconds) {
        if self.waves.is_some() {
            self.fall_until(time, Some(clock));
            self.falls.push((time + period / 2, clock));
            self.falls.sort_by_key(|&(time, _)| std::cmp::Reverse(time));
        } else if let Some(high) = self.high.replace(clock) {
            *self.pin(high) = 0;
            if high == clock {
                self.evaluate(time);
            }
        }
        *self.pin(clock) = 1;
        self.evaluate(time);
    }

    /// Runs the last of so many skipped core clocks, and has the debug port's time count the rest.
    pub fn tell_skipped(&mut self, mut clocks: u64, time: Picoseconds) {
        while let Some(rest) = clocks.checked_sub(1) {
            self.inputs.debug_skipped = rest.min(u32::MAX.into()) as u32;
            self.rise(Clock::Core, time, 0);
            clocks = rest - u64::from(std::mem::take(&mut self.inputs.debug_skipped));
        }
    }

    /// Shows a change of the other inputs at its own time, if anyone is looking.
    pub fn show_inputs(&mut self, time: Picoseconds) {
        if self.waves.is_some() {
            // The falls come first, but no flip-flop sees the inputs until the next rise.
            self.fall_until(time, None);
            self.evaluate(time);
        }
    }

    #[inline]
    pub fn evaluate(&mut self, time: Picoseconds) {
        self.device.evaluate(&self.inputs, &mut self.outputs);
        if let Some(waves) = &mut self.waves {
            waves.record(time, &self.inputs, &self.outputs);
        }
    }

    fn fall_until(&mut self, time: Picoseconds, about_to_rise: Option<Clock>) {
        while let Some((at, clock)) = self.falls.pop_if(|(at, _)| *at <= time) {
            *self.pin(clock) = 0;
            self.evaluate(at);
        }
        if let Some(early) = self
            .falls
            .iter()
            .position(|&(_, clock)| Some(clock) == about_to_rise)
        {
            let (_, clock) = self.falls.remove(early);
            *self.pin(clock) = 0;
            self.evaluate(time);
        }
    }

    fn pin(&mut self, clock: Clock) -> &mut u32 {
        match clock {
            Clock::Core => &mut self.inputs.core_clk,
            Clock::Pixel => &mut self.inputs.pixel_clk,
            Clock::Byte(0) => &mut self.inputs.byte_clk,
            Clock::Byte(_) => &mut self.inputs.b_byte_clk,
        }
    }
}
