//! Shares a line's time among a layout's turns.

use ddic_cells::ConfigError;
use ddic_protocol::profile::{Drive, GlassKind, Layout};

use crate::geometry::Geometry;
use crate::prelude::*;
use crate::scan::video_line_clocks;

/// One layout, as the counters need it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LineTiming {
    /// Its place in the profile's list.
    pub layout: Bits<3>,
    pub multiplexed: Bit,
    /// The last of a row's turns, as one set bit.
    pub last_turn: Bits<3>,
    pub last_word: Position,
    /// A turn's clocks, less one.
    pub last_tick: Position,
    /// The clocks from a latch to the end of its pulse.
    pub pulse_end: Position,
    /// Behind a multiplexer: the clocks from a row being ready to the one before its last phase.
    pub last_phase_delay: Position,
    /// No source reaches into the word before its own, so the words can go in either order.
    pub reversible: Bit,
    /// The low bits of the bottom gate line's number, and its clock as one set bit.
    pub bottom_gate: Bits<3>,
    pub bottom_clock: Bits<8>,
}

/// The clocks that fill the source driver, three sources at a time.
pub fn words(geometry: &Geometry, layout: &Layout) -> u32 {
    layout.sources(geometry.size.width).div_ceil(3)
}

fn gate_lines(geometry: &Geometry, layout: &Layout) -> u32 {
    geometry.size.height * (1 + u32::from(layout.kind == GlassKind::DualGate))
}

/// A share of the shortest line that the scan can make.
fn turn_clocks(geometry: &Geometry, layout: &Layout) -> u32 {
    let own_line = geometry.size.width + geometry.blanking.horizontal.total();
    own_line.min(video_line_clocks(geometry)) / layout.turns()
}

/// `latency` is the clocks from the sequencer to the pins of the sources.
pub fn all(geometry: &Geometry, drive: &Drive, latency: u32) -> Vec<LineTiming> {
    let plan = |(index, layout): (u64, &Layout)| {
        let (clocks, bottom) = (
            turn_clocks(geometry, layout),
            gate_lines(geometry, layout) - 1,
        );
        let last_latch = (layout.turns() - 1) * clocks + words(geometry, layout) + latency;
        LineTiming {
            last_phase_delay: bits((last_latch + u32::from(drive.guard)).into()),
            reversible: layout.feeds.iter().flatten().all(|&offset| offset >= 0),
            layout: bits(index),
            multiplexed: layout.kind == GlassKind::Multiplexed,
            last_turn: bits(1 << (layout.turns() - 1)),
            last_word: bits((words(geometry, layout) - 1).into()),
            last_tick: bits((clocks - 1).into()),
            pulse_end: bits((clocks - u32::from(drive.guard)).into()),
            bottom_gate: bits((bottom % 8).into()),
            bottom_clock: bits(1 << (bottom % u32::from(drive.gate_clocks))),
        }
    };
    (0..).zip(&drive.layouts).map(plan).collect()
}

/// Says why the chip of this name cannot drive one of its layouts, if it cannot.
pub fn check(name: &str, geometry: &Geometry, drive: &Drive) -> Result<(), ConfigError> {
    for (index, layout) in drive.layouts.iter().enumerate() {
        let (clocks, guard) = (turn_clocks(geometry, layout), u32::from(drive.guard));
        let (need, fix) = if clocks <= words(geometry, layout) {
            let need = words(geometry, layout) + 1;
            (need, "lengthen `panel.blanking.horizontal`")
        } else if clocks <= 2 * guard {
            (2 * guard + 1, "shorten `drive.guard`")
        } else {
            continue;
        };
        return Err(ConfigError(format!(
            "at {}, a turn of {name}'s layout {index} lasts {clocks} pixel clocks but needs {need}: {fix}",
            geometry.size
        )));
    }
    Ok(())
}

/// Lines for the Verilog's header, which say what the straps choose.
pub fn summary(geometry: &Geometry, drive: &Drive) -> Vec<String> {
    let layouts = drive.layouts.iter().enumerate().map(|(index, layout)| {
        format!(
            "glass_layout {index}: {}, {} sources, {} gate lines on {} clock(s), a latch every {} pixel clocks of a line.",
            layout.kind,
            layout.sources(geometry.size.width),
            gate_lines(geometry, layout),
            drive.gate_clocks,
            turn_clocks(geometry, layout)
        )
    });
    let inversions = drive.inversions.iter().enumerate();
    let inversions: Vec<_> = inversions
        .map(|(index, it)| format!("{index}: {it}"))
        .collect();
    let inversions = format!("glass_inversion {}.", inversions.join("; "));
    layouts.chain([inversions]).collect()
}
