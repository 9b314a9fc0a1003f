use std::collections::BTreeMap;

use serde::Serialize;

/// The figures of one build, as `build.json` holds them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BuildReport {
    /// The version of the file's format.
    pub format: u32,
    /// The bitstream's name in the output folder.
    pub bitstream: String,
    /// Four-input LUTs placed, with those that serve as carry logic or RAM. On an iCE40, logic cells.
    pub luts: u32,
    /// Flip-flops placed, outside the I/O cells.
    pub flip_flops: u32,
    /// Block RAMs placed.
    pub block_rams: u32,
    /// The highest lane rate that both the achieved clocks and the pads' rating allow, or 0 with no DSI.
    pub max_lane_mbps: u32,
    /// Every clock that drives logic, by name.
    pub clocks: BTreeMap<String, ClockReport>,
    /// Paths that are too short for their register's hold time.
    pub hold_violations: u32,
    /// The limits of this build that its user should know.
    pub notes: Vec<String>,
}

/// One clock's timing.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ClockReport {
    /// The frequency that it runs at.
    pub required_mhz: f64,
    /// The highest frequency that its routed paths allow.
    pub achieved_mhz: f64,
}

impl BuildReport {
    /// Whether every clock is fast enough, and no path too short.
    pub fn meets_timing(&self) -> bool {
        self.hold_violations == 0 && self.clocks.values().all(ClockReport::is_met)
    }
}

impl ClockReport {
    /// Whether the routed paths allow the frequency that the clock runs at.
    pub fn is_met(&self) -> bool {
        self.achieved_mhz >= self.required_mhz
    }
}

#[cfg(test)]
impl BuildReport {
    /// A design whose one clock needs 100 MHz.
    pub(crate) fn reaching(achieved_mhz: f64) -> Self {
        let clock = ClockReport {
            required_mhz: 100.0,
            achieved_mhz,
        };
        Self {
            format: 1,
            bitstream: String::new(),
            luts: 0,
            flip_flops: 0,
            block_rams: 0,
            max_lane_mbps: 0,
            clocks: [("core_clk".to_owned(), clock)].into(),
            hold_violations: 0,
            notes: Vec::new(),
        }
    }
}
