//! Reads a capture's transmissions off its pins, in one pass.

use ddic_protocol::{InputError, PinSample, Speed, escape};
use ddic_sim::{NS, Picoseconds, US};

use super::burst::Burst;
use super::framer::Framer;
use super::phy::{ClockLane, HS_REQUEST, LOW, PhyTimes, STOP};
use super::{Event, Kind, Log, Origin};
use crate::read::Capture;

/// Bounds the memory that a long capture takes.
pub const MAX_EVENTS: usize = 50_000;
/// Half of the shortest pulse that an LP receiver must see.
const GLITCH: Picoseconds = 10 * NS;

/// What a capture shows besides its events.
#[derive(Debug, Clone, Default)]
pub struct Wires {
    pub times: PhyTimes,
    /// The most lanes that took part in a burst, and that burst's line.
    pub hs_lanes: Option<(u8, usize)>,
    pub bursts: u64,
    /// The bursts that had their sync words, and yet no sound header first.
    pub garbled_bursts: u64,
    /// The line at which the events became too many, and reading stopped.
    pub stopped_at: Option<usize>,
}

impl Wires {
    pub fn read(capture: &Capture) -> Result<(Self, Vec<Event>), InputError> {
        let mut reader = Reader {
            unit_interval: capture.lane_mbps().map(|mbps| US / u64::from(mbps)),
            ..Reader::default()
        };
        let mut before = None;
        for sample in ddic_sim::host_only(capture.samples()?) {
            let (sample, line) = sample?;
            reader.at = Origin {
                time: sample.time_ps,
                line,
                step: None,
            };
            reader.follow(&before.unwrap_or(sample), &sample);
            before = Some(sample);
            if reader.log.events.len() >= MAX_EVENTS {
                reader.wires.stopped_at = Some(line);
                break;
            }
        }
        Ok((reader.wires, reader.log.finish()))
    }
}

/// How far lane 0 has come since it was last at LP-11.
#[derive(Default)]
enum Phase {
    /// Whatever it is, nothing is read until LP-11.
    #[default]
    Other,
    Stop,
    HsRequest,
    Burst(Box<Burst>),
    LpRequest,
    Escape(Escape),
}

struct Escape {
    start: Picoseconds,
    byte: u8,
    bits: u64,
    framer: Framer,
}

#[derive(Default)]
struct Reader {
    wires: Wires,
    log: Log,
    at: Origin,
    unit_interval: Option<Picoseconds>,
    phase: Phase,
    /// Lane 0's state, and since when.
    state: (u8, Picoseconds),
    after_burst: bool,
    clock: ClockLane,
    resx_fell: Option<Picoseconds>,
}

fn lane_0(sample: &PinSample) -> u8 {
    (sample.lp.data_p & 1) << 1 | sample.lp.data_n & 1
}

impl Reader {
    fn follow(&mut self, before: &PinSample, now: &PinSample) {
        let Origin { time, line, .. } = self.at;
        match (before.resx, now.resx) {
            (true, false) => self.resx_fell = Some(time),
            (false, true) => {
                let low = self.resx_fell.map(|fell| time - fell);
                self.log.push(self.at, Kind::Reset(low));
            }
            _ => {}
        }
        if before.clock_hs != now.clock_hs
            && let (Phase::Burst(burst), Some(interval)) = (&mut self.phase, self.unit_interval)
        {
            burst.take_bits(before, interval, self.at, &mut self.wires);
            burst.frame(self.at, &mut self.wires, &mut self.log);
        }
        let state = lane_0(now);
        if state != self.state.0 {
            // A capture may start just before lane 0 leaves LP-11.
            if time - self.state.1 >= GLITCH || matches!(self.phase, Phase::Other) {
                self.end_state();
            }
            self.state = (state, time);
            self.begin_state();
        }
        let clock = u8::from(now.lp.clock_p) << 1 | u8::from(now.lp.clock_n);
        self.clock.follow(clock, time, line, &mut self.wires.times);
    }

    /// The changes that must be timed from their very edge.
    fn begin_state(&mut self) {
        let Origin { time, line, .. } = self.at;
        match (&self.phase, self.state.0) {
            (Phase::HsRequest, LOW) => {
                self.phase = Phase::Burst(Box::new(Burst::new(time)));
            }
            (Phase::Burst(burst), STOP) => {
                if let Some(end) = burst.packet_end {
                    self.wires.times.trail.note(time - end, line);
                }
                self.clock.burst_ended(time);
                (self.phase, self.after_burst) = (Phase::Stop, true);
            }
            (Phase::Escape(escape), STOP) if escape.bits > 8 => {
                let mean = (time - escape.start) / (2 * escape.bits + 1);
                self.wires.times.mean_lp_state.note(mean, line);
            }
            _ => {}
        }
    }

    /// Takes a state that has lasted, and so was no glitch.
    fn end_state(&mut self) {
        let (Origin { time, line, .. }, (state, since)) = (self.at, self.state);
        let times = &mut self.wires.times;
        if state == STOP {
            if std::mem::take(&mut self.after_burst) {
                times.exit.note(time - since, line);
            }
            self.phase = Phase::Stop;
        } else if !matches!(self.phase, Phase::Burst(_) | Phase::Other) {
            times.lp_state.note(time - since, line);
        }
        match (&mut self.phase, state) {
            (Phase::Stop, HS_REQUEST) => {
                self.clock.burst_requested(since, line, times);
                self.phase = Phase::HsRequest;
            }
            (Phase::Stop, 0b10) => self.phase = Phase::LpRequest,
            (Phase::LpRequest, 0b10) => {
                self.log.push(self.at, Kind::Turnaround);
                self.phase = Phase::Other;
            }
            (Phase::LpRequest, 0b01) => {
                self.phase = Phase::Escape(Escape {
                    start: since,
                    byte: 0,
                    bits: 0,
                    framer: Framer::new(Speed::Lp),
                });
            }
            (Phase::Escape(_), 0b01 | 0b10) => self.take_lp_bit(state >> 1),
            _ => {}
        }
    }

    fn take_lp_bit(&mut self, bit: u8) {
        let Phase::Escape(entry) = &mut self.phase else {
            return;
        };
        (entry.byte, entry.bits) = (entry.byte >> 1 | bit << 7, entry.bits + 1);
        if entry.bits == 8 && entry.byte != escape::DATA {
            if entry.byte == escape::RESET {
                self.log.push(self.at, Kind::Reset(None));
            }
            self.phase = Phase::Other;
        } else if entry.bits > 8 && entry.bits % 8 == 0 {
            let framed = entry.framer.push(entry.byte, self.at.time);
            self.log.framed(self.at, Speed::Lp, framed);
        }
    }
}
