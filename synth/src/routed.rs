//! Reading nextpnr's account of a routed design.

use std::collections::{BTreeMap, HashMap};

use ddic_tools::ToolError;
use serde::Deserialize;

use crate::ClockReport;

/// What `--report` writes.
#[derive(Deserialize)]
pub struct Routed {
    utilization: HashMap<String, Usage>,
    fmax: HashMap<String, Fmax>,
    /// The longest path for each pair of clocks.
    critical_paths: Vec<CriticalPath>,
}

#[derive(Deserialize)]
struct Usage {
    used: u32,
}

#[derive(Deserialize)]
struct Fmax {
    achieved: f64,
    constraint: f64,
}

#[derive(Deserialize)]
struct CriticalPath {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    /// In nanoseconds.
    delay: f64,
}

impl Routed {
    /// The timing of each of `required`, which must be all the clocks that there are.
    ///
    /// `limits` are the frequencies that paths which nextpnr does not judge allow some of them.
    pub fn clocks(
        &self,
        required: &[(&str, f64)],
        limits: &[(&str, f64)],
    ) -> Result<BTreeMap<String, ClockReport>, ToolError> {
        let mut timed: HashMap<_, _> = self
            .fmax
            .iter()
            .map(|(net, fmax)| (clock_name(net), fmax))
            .collect();
        let mut clocks = BTreeMap::new();
        for &(name, required_mhz) in required {
            let fmax = timed.remove(name).ok_or_else(|| untimed(name))?;
            // nextpnr only warns of a constraint that it cannot apply. It rounds the period.
            if (fmax.constraint / required_mhz - 1.0).abs() > 0.001 {
                return Err(unconstrained(name));
            }
            let achieved_mhz = limits
                .iter()
                .filter(|(clock, _)| *clock == name)
                .fold(fmax.achieved, |least, (_, mhz)| least.min(*mhz));
            let report = ClockReport {
                required_mhz,
                // Rounded down, so that a near miss stays one.
                achieved_mhz: (achieved_mhz * 100.0).floor() / 100.0,
            };
            clocks.insert(name.to_owned(), report);
        }
        match timed.keys().next() {
            Some(name) => Err(unconstrained(name)),
            None => Ok(clocks),
        }
    }

    /// The longest path from one clock's rising edge to another's, if there is any.
    pub fn longest_ns(&self, from: &str, to: &str) -> Option<f64> {
        self.critical_paths
            .iter()
            .find(|path| (clock_name(&path.from), clock_name(&path.to)) == (from, to))
            .map(|path| path.path.iter().map(|segment| segment.delay).sum())
    }

    /// How many cells of this kind are placed.
    pub fn used(&self, kind: &str) -> Result<u32, ToolError> {
        let usage = self.utilization.get(kind);
        usage
            .map(|usage| usage.used)
            .ok_or_else(|| ToolError::message(format!("nextpnr's report does not count {kind}")))
    }
}

fn unconstrained(clock: &str) -> ToolError {
    ToolError::message(format!("the clock {clock} has no constraint"))
}

/// The error for a part of the design that should have been timed.
pub fn untimed(what: &str) -> ToolError {
    ToolError::message(format!("nextpnr's report has no timing for {what}"))
}

/// The net behind such a name as `posedge $glbnet$core_clk`, or on an iCE40 `core_clk_$glb_clk`.
fn clock_name(event: &str) -> &str {
    event
        .trim_start_matches("posedge ")
        .trim_start_matches("$glbnet$")
        .trim_end_matches("_$glb_clk")
        .trim_end_matches("$TRELLIS_IO_IN")
}

/// How many paths nextpnr's log calls too short.
pub fn hold_violations(log: &str) -> u32 {
    log.lines()
        .filter_map(|line| line.split_once(" Hold/min time violations"))
        .find_map(|(start, _)| start.rsplit(' ').next()?.parse().ok())
        .unwrap_or(0)
}
