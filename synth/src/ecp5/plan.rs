//! The clocks of an ECP5 build.

use std::collections::BTreeMap;
use std::ops::Deref;

use ddic_constraints::Board;
use ddic_hdl::{Config, DebugPort};

use super::deserializer::Deserializer;
use super::dividers::Dividers;
use super::memory_plan::place_gram;
use super::video_plan::VideoPlan;
use crate::adapter::SPI_CLOCK;
use crate::plan::{BYTE_CLOCK, CORE_CLOCK, CommonPlan, PIXEL_CLOCK};
use crate::{BuildError, ClockReport, debug_port, fit};

pub const NIBBLE_CLOCK: &str = "nibble_clk";
pub const SERIAL_CLOCK: &str = "serial_clk";
/// The steps that match the clock's way to the pads: what nextpnr makes of `ECLK_CENTERED`.
const CENTRED_DELAY: u8 = 11;
/// The block RAMs of a debug port at its full size.
const DEBUG_BLOCKS: u64 = 18;
const MEMORY_CLOCK: &str = "memory_clk";

/// Everything that decides one ECP5 bitstream.
#[derive(Debug)]
pub struct Plan {
    common: CommonPlan,
    pub core_pll: Dividers,
    pub output: VideoPlan,
    /// If GRAM is in SDRAM.
    pub memory_pll: Option<Dividers>,
    pub notes: Vec<String>,
}

impl Deref for Plan {
    type Target = CommonPlan;

    fn deref(&self) -> &CommonPlan {
        &self.common
    }
}

impl Plan {
    pub fn new(mut common: CommonPlan) -> Result<Self, BuildError> {
        let CommonPlan {
            board,
            config,
            lane_mbps,
            ..
        } = &mut common;
        let core_pll = pll(board, "core", Config::core_hz_for(*lane_mbps).into())?;
        config.core_hz = core_pll.output_hz() as u32;
        config.deserializer_latency = Deserializer::LATENCY;
        let mut notes = Vec::new();
        let output = VideoPlan::new(&mut common, &mut notes)?;
        let memory_pll = place_gram(&mut common, output.pixel_hz(), &mut notes)?;
        let port = common.debug.map(|port| sized(port, &common));
        notes.extend(debug_port::fit(&mut common.config, port));
        Ok(Self {
            core_pll,
            output,
            memory_pll,
            notes,
            common,
        })
    }

    /// Each clock that drives logic, and its frequency in MHz.
    pub fn clocks(&self) -> Vec<(&'static str, f64)> {
        let mhz = |pll: Dividers| pll.output_hz() as f64 / 1e6;
        let mut clocks = vec![
            (CORE_CLOCK, mhz(self.core_pll)),
            (PIXEL_CLOCK, self.output.pixel_hz() / 1e6),
        ];
        match &self.adapter {
            Some(adapter) => clocks.push((SPI_CLOCK, adapter.clock_mhz)),
            None => clocks.extend([
                (NIBBLE_CLOCK, f64::from(self.lane_mbps) / 4.0),
                (BYTE_CLOCK, f64::from(self.lane_mbps) / 8.0),
            ]),
        }
        clocks.extend(
            self.output
                .dvi
                .map(|_| (SERIAL_CLOCK, mhz(self.output.pll))),
        );
        clocks.extend(self.memory_pll.map(|pll| (MEMORY_CLOCK, mhz(pll))));
        clocks
    }

    /// The highest lane rate that the pads and these clocks allow.
    pub fn max_lane_mbps(&self, clocks: &BTreeMap<String, ClockReport>) -> u32 {
        match self.adapter {
            Some(_) => 0,
            None => self.common.max_lane_mbps(clocks, (NIBBLE_CLOCK, 4.0)),
        }
    }
}

/// Beside a large GRAM, the port's memories are cut to a quarter or a half.
fn sized(mut port: DebugPort, plan: &CommonPlan) -> DebugPort {
    port.input_delay = plan.input_delay.unwrap_or(CENTRED_DELAY);
    if !fit::leaves_spare_blocks(&plan.board, &plan.config, DEBUG_BLOCKS) {
        (port.trace_entries, port.trace_beats) = (256, 1024);
        (port.injected_bytes, port.picture_runs) = (2048, 512);
    }
    port
}

pub fn pll(board: &Board, purpose: &str, hz: u64) -> Result<Dividers, BuildError> {
    Dividers::at_least(board.oscillator.hz.into(), hz).ok_or_else(|| {
        BuildError::Refused(format!(
            "the PLL on {} cannot make a {purpose} clock of {:.1} MHz: its limit is {} MHz",
            board.name,
            hz as f64 / 1e6,
            Dividers::MAX_OUTPUT_HZ / 1_000_000
        ))
    })
}
