//! Measures D-PHY's times on a capture's LP wires.

use crate::time::Picoseconds;

use super::burst::Opening;
use super::lp::{HS_REQUEST, LOW, STOP};

/// What the wires show of the link itself.
#[derive(Debug, Clone, Default)]
pub struct Wires {
    pub times: PhyTimes,
    /// The most lanes that took part in a burst, and that burst's line.
    pub hs_lanes: Option<(u8, usize)>,
    /// Those for skew calibration are not counted.
    pub bursts: u64,
    /// The bursts that had their sync words, and yet no sound header first.
    pub garbled_bursts: u64,
    /// The longest that one HS packet took, and the line where it ended.
    pub longest_packet: (Picoseconds, usize),
    /// The line at which the caller had had enough, and reading stopped.
    pub stopped_at: Option<usize>,
}

impl Wires {
    pub(super) fn note_burst(&mut self, lanes: u8, opening: Opening, line: usize) {
        self.times.zero.note(opening.zero, line);
        self.bursts += u64::from(!opening.calibrates);
        if self.hs_lanes.is_none_or(|(most, _)| lanes > most) {
            self.hs_lanes = Some((lanes, line));
        }
    }
}

/// The shortest that something lasted, and the input's line where it ended.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shortest(pub Option<(Picoseconds, usize)>);

impl Shortest {
    pub fn note(&mut self, time: Picoseconds, line: usize) {
        if self.0.is_none_or(|(shortest, _)| time < shortest) {
            self.0 = Some((time, line));
        }
    }
}

/// The times of lane 0 and of the clock lane.
#[derive(Debug, Clone, Copy, Default)]
pub struct PhyTimes {
    /// One LP state.
    pub lp_state: Shortest,
    /// The mean LP state of a transmission, which a slow analyser still measures well.
    pub mean_lp_state: Shortest,
    /// From LP-00 to the sync word.
    pub zero: Shortest,
    /// From a burst's last packet to LP-11.
    pub trail: Shortest,
    /// LP-11 after a burst.
    pub exit: Shortest,
    /// From the clock lane's LP-00 to a burst's request.
    pub clock_lead: Shortest,
    /// From a burst's LP-11 to the clock lane's.
    pub clock_tail: Shortest,
}

/// Follows the clock lane's starts and stops.
#[derive(Default)]
pub struct ClockLane {
    state: u8,
    started: Option<Picoseconds>,
    burst_end: Option<Picoseconds>,
}

impl ClockLane {
    pub fn follow(&mut self, state: u8, time: Picoseconds, line: usize, times: &mut PhyTimes) {
        match (std::mem::replace(&mut self.state, state), state) {
            (HS_REQUEST, LOW) => self.started = Some(time),
            (before, STOP) if before != STOP => {
                self.started = None;
                if let Some(end) = self.burst_end.take() {
                    times.clock_tail.note(time - end, line);
                }
            }
            _ => {}
        }
    }

    pub fn burst_requested(&mut self, time: Picoseconds, line: usize, times: &mut PhyTimes) {
        if let Some(start) = self.started.take() {
            times.clock_lead.note(time - start, line);
        }
    }

    pub fn burst_ended(&mut self, time: Picoseconds) {
        self.burst_end = (self.state != STOP).then_some(time);
    }
}
