//! One lane's LP states, as D-PHY's requests.

use std::ops::Range;

use super::{Levels, Record};

const STOP: u8 = 0b11;
/// A state of 20 ns must count, and a spike of one sample, which is 10 ns at most, must not.
const SHORTEST_NS: f64 = 15.0;

/// One lane's time in HS.
#[derive(Debug, Clone)]
pub struct Span {
    /// The record's words from LP-00 to LP-11.
    pub words: Range<usize>,
    pub nanoseconds: f64,
    /// The LP wires lay at 00 throughout, as they do under an HS driver.
    pub is_driven: bool,
}

/// All from one LP-11 to the next.
pub enum Request {
    /// The bits of the entry command, and of what follows it.
    Escape(Vec<bool>),
    HighSpeed(Span),
    Turnaround,
    False,
}

/// Each state that counts, with the positive wire in bit 1, and its start.
fn states(record: &Record, lane: usize) -> Vec<(u8, Levels)> {
    let state = |at: &Levels| ((at.p >> lane & 1) << 1 | at.n >> lane & 1) as u8;
    let mut changes = Vec::from_iter(record.levels.iter().map(|at| (state(at), *at)));
    changes.dedup_by_key(|(state, _)| *state);
    let ends = changes.iter().skip(1).map(|(_, at)| at.nanoseconds);
    let timed = changes.iter().zip(ends.chain([f64::INFINITY]));
    let lasting = timed.filter(|((_, at), end)| end - at.nanoseconds > SHORTEST_NS);
    let mut states = Vec::from_iter(lasting.map(|(change, _)| *change));
    states.dedup_by_key(|(state, _)| *state);
    states
}

pub fn requests(record: &Record, lane: usize) -> Vec<Request> {
    let states = states(record, lane);
    let request = |part: &[(u8, Levels)]| {
        let (_, end) = part.last()?;
        let levels = Vec::from_iter(part.iter().map(|(state, _)| *state));
        Some(match &levels[..] {
            [STOP] | [0b00, ..] => return None,
            [0b01, 0b00, rest @ ..] => Request::HighSpeed(Span {
                words: part[1].1.words..end.words,
                nanoseconds: end.nanoseconds - part[1].1.nanoseconds,
                is_driven: rest == [STOP],
            }),
            [0b10, 0b00, 0b10, 0b00, ..] => Request::Turnaround,
            [0b10, 0b00, 0b01, 0b00, rest @ ..] => {
                // A mark is a bit once a space follows it.
                let marks = rest.windows(2).filter(|pair| pair[1] == 0b00);
                Request::Escape(marks.map(|pair| pair[0] == 0b10).collect())
            }
            _ => Request::False,
        })
    };
    let parts = states.split_inclusive(|(state, _)| *state == STOP);
    parts.filter_map(request).collect()
}
