//! What a record of a port's wires carried, by D-PHY and the limits in `docs/reference/verilog.md`.
//!
//! A receiver samples LP-11 on a clock of its own, so a burst may end on any of a few bytes. One
//! record can therefore have several readings. Each is exact, and the receiver must follow one.

mod burst;
mod lane;

use ddic_protocol::LinkError;
use lane::Request;

use super::wire::{self, Received, Takes};

const DATA: u8 = 0x87;
const RESET_TRIGGER: u8 = 0x46;
const ULPS: u8 = 0x78;
const ACKNOWLEDGE_TRIGGER: u8 = 0x84;

/// The LP wires of the data lanes, from one change to the next.
#[derive(Debug, Clone, Copy)]
pub struct Levels {
    /// When they changed.
    pub nanoseconds: f64,
    /// How many of the record's words had come by then.
    pub words: usize,
    /// A bit for each lane's positive wire.
    pub p: u32,
    /// The same for the negative ones.
    pub n: u32,
}

/// What a receiver's pins were given, from one LP-11 to a later one, but for its own turns.
#[derive(Debug, Clone, Default)]
pub struct Record {
    /// Each change of the LP wires.
    pub levels: Vec<Levels>,
    /// For each edge of the byte clock, eight bits of each lane.
    pub words: Vec<u32>,
}

/// What a receiver may make of a record.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reading {
    /// The link's errors, as a mask.
    pub errors: u32,
    /// The packets that pass their checks.
    pub accepted: Vec<Received>,
    /// So many of the last of them came after a damaged sync word, so their commands do not run.
    pub doubtful: usize,
    /// The reset trigger came.
    pub resets: bool,
}

impl Reading {
    /// The packets that are acted on.
    pub fn trusted(&self) -> &[Received] {
        &self.accepted[..self.accepted.len() - self.doubtful]
    }

    fn raise(&mut self, error: LinkError) {
        self.errors |= error.mask();
    }

    fn take(&mut self, packet: Received) {
        packet.faults.iter().for_each(|&fault| self.raise(fault));
        if packet.kind.is_some() && packet.is_sound() {
            self.accepted.push(packet);
        }
    }

    fn take_escape(&mut self, bits: &[bool], takes: Takes) {
        match wire::bytes(bits).split_first() {
            Some((&DATA, bytes)) => {
                let packets = wire::decode(bytes, takes);
                packets.into_iter().for_each(|packet| self.take(packet));
                if !bits.len().is_multiple_of(8) {
                    self.raise(LinkError::LpSync);
                }
            }
            Some((&RESET_TRIGGER, _)) => self.resets = true,
            Some((&(ULPS | ACKNOWLEDGE_TRIGGER), _)) => {}
            _ => self.raise(LinkError::EscapeEntry),
        }
    }
}

/// The receiver that reads, and the rate of its link.
#[derive(Debug, Clone, Copy)]
pub struct Receiver {
    /// The lanes that it is set to, unless it takes those that enter HS.
    pub lanes: Option<usize>,
    /// The rate of each lane.
    pub mbps: u32,
    /// The packets that it takes.
    pub takes: Takes,
    /// Its core clock, which sets how much noise it takes for part of a trail.
    pub core_hz: u32,
}

impl Receiver {
    /// Every reading that the record allows. It must hold one burst at most, and that last.
    pub fn readings(&self, record: &Record) -> Vec<Reading> {
        let (mut reading, mut first_lane) = (Reading::default(), None);
        for request in lane::requests(record, 0) {
            assert!(first_lane.is_none(), "a request after a burst");
            match request {
                Request::Escape(bits) => reading.take_escape(&bits, self.takes),
                Request::HighSpeed(span) => first_lane = Some(span),
                Request::Turnaround => {}
                Request::False => reading.raise(LinkError::FalseControl),
            }
        }
        let burst_on = |lane| match lane::requests(record, lane).pop() {
            Some(Request::HighSpeed(span)) => Some(span),
            _ => None,
        };
        let mut spans = vec![first_lane];
        spans.extend((1..self.lanes.unwrap_or(4)).map(burst_on));
        match spans.iter().rposition(Option::is_some) {
            None => return vec![reading],
            Some(last) if self.lanes.is_none() => spans.truncate(last + 1),
            Some(_) => {}
        }
        self.bursts(&record.words, &spans, &reading)
    }
}
