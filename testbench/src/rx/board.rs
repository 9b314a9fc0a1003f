//! The receiver with its clocks, and with the user's logic on `aclk`.

use ddic_hdl::{Inputs, Outputs};
use ddic_protocol::LinkError;
use ddic_rx::RxConfig;

use super::frames::{self, Frame};
use super::ports::{RxModel, Wires, port_words};
use super::user::User;

/// The bench's clocks after the last change of a pin, in which one of the receiver's timers may run.
const RESTLESS_CLOCKS: u32 = 1200;

port_words!(Pins {
    aclk core_clk phy_clk byte_clk rst clk_lp_p clk_lp_n lp_p lp_n hs_data contention
    lp_drive lp_out_p lp_out_n errors
});

/// A receiver in a user's design.
pub struct Board {
    pub(super) config: RxConfig,
    model: &'static RxModel,
    wires: Wires,
    pins: Pins,
    /// The logic on `aclk`.
    pub user: User,
    /// The edges of `aclk` for each of `core_clk`.
    pub aclk_ratio: f64,
    aclk_phase: f64,
    is_unknown: bool,
    error_counts: [u32; 32],
    last: Inputs,
    still_clocks: u32,
}

impl Board {
    /// The seed chooses the stalls, and the state of a model with no initial values.
    pub fn new(model: &'static RxModel, seed: u32) -> Self {
        Self {
            config: model.config.clone(),
            model,
            wires: model.power_up(seed),
            pins: Pins::of(model),
            user: User::new(model, seed),
            aclk_ratio: 1.13,
            aclk_phase: 0.0,
            is_unknown: model.starts_unknown,
            error_counts: [0; 32],
            last: Inputs::default(),
            still_clocks: 0,
        }
    }

    /// Sets an input, which the next edge sees.
    pub fn set(&mut self, port: &str, value: u32) {
        self.wires.inputs[self.model.word_of(port)] = value;
    }

    /// The level of an output.
    pub fn get(&self, port: &str) -> u32 {
        self.wires.outputs[self.model.word_of(port)]
    }

    /// One period of a clock, for a test that has no bench.
    pub fn pulse(&mut self, clock: &str) {
        for level in [0, 1] {
            self.set(clock, level);
            self.wires.settle();
        }
        if clock == "core_clk" {
            self.after_core_edge();
        }
    }

    /// The frames since this was last called.
    pub fn take_frames(&mut self) -> Vec<Frame> {
        frames::of(&std::mem::take(&mut self.user.beats), &self.config)
    }

    /// The pulses on `errors` since this was last called, by name.
    pub fn take_errors(&mut self) -> Vec<(&'static str, u32)> {
        let counts = std::mem::take(&mut self.error_counts);
        let counted = LinkError::ALL
            .iter()
            .map(|&error| (error.name(), counts[error as usize]));
        counted.filter(|&(_, count)| count > 0).collect()
    }

    fn after_core_edge(&mut self) {
        let mut errors = self.wires.outputs[self.pins.errors];
        while errors != 0 {
            self.error_counts[errors.trailing_zeros() as usize] += 1;
            errors &= errors - 1;
        }
        self.aclk_phase += self.aclk_ratio;
        while self.aclk_phase >= 1.0 {
            self.aclk_phase -= 1.0;
            let in_reset = self.wires.inputs[self.pins.rst] != 0;
            self.is_unknown &= !in_reset;
            if !self.is_unknown {
                self.user.clock(&mut self.wires, in_reset);
            }
        }
    }

    /// With a `phy_clk`, that is the bench's clock, and `core_clk` is half as fast.
    pub(super) fn follow_bench(&mut self, bench: &Inputs, seen: &mut Outputs) {
        let (pins, inputs) = (self.pins, &mut self.wires.inputs);
        let rises = bench.core_clk > self.last.core_clk;
        let core_was = inputs[pins.core_clk];
        inputs[pins.core_clk] = match self.config.phy_hz {
            Some(_) => core_was ^ u32::from(rises),
            None => bench.core_clk,
        };
        let core_rises = inputs[pins.core_clk] > core_was;
        for (word, level) in [
            // Its fall needs no evaluation of its own.
            (pins.aclk, 0),
            (pins.phy_clk, bench.core_clk),
            (pins.byte_clk, bench.byte_clk),
            (pins.rst, bench.resx ^ 1),
            (pins.clk_lp_p, bench.clk_lp_p),
            (pins.clk_lp_n, bench.clk_lp_n),
            (pins.lp_p, bench.lp_p),
            (pins.lp_n, bench.lp_n),
            (pins.hs_data, bench.hs_data),
            (pins.contention, bench.contention),
        ] {
            inputs[word] = level;
        }
        self.wires.settle();
        if core_rises {
            self.after_core_edge();
        }

        let is_at_rest =
            bench.lp_p & bench.lp_n & bench.resx & 1 == 1 && self.wires.outputs[pins.lp_drive] == 0;
        self.still_clocks = match is_at_rest && !self.user.is_busy() {
            true => self.still_clocks.saturating_add(rises.into()),
            false => 0,
        };
        self.last.core_clk = bench.core_clk;
        let outputs = &self.wires.outputs;
        seen.busy = u32::from(self.still_clocks < RESTLESS_CLOCKS);
        (seen.lp_drive, seen.errors) = (outputs[pins.lp_drive], outputs[pins.errors]);
        (seen.lp_out_p, seen.lp_out_n) = (outputs[pins.lp_out_p], outputs[pins.lp_out_n]);
    }
}
