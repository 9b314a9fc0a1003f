//! Lines the lanes of one HS burst up on their sync words, and merges their bytes.

use std::collections::VecDeque;

use super::framer::is_flat;
use crate::MAX_LANES;
use crate::time::{NS, Picoseconds};

const SYNC_WORD: u8 = 0xb8;
/// Skew calibration starts with sixteen ones. With the zeros before them, the first five pass for a
/// sync word with one wrong bit.
const CALIBRATION_START: [u8; 2] = [0xf8, 0xff];
/// The comparators may show noise until THS-PREPARE is over, which is after this and 6 UI.
const PREPARE: Picoseconds = 85 * NS;
/// Far more bytes than one lane may lead another by.
const MAX_SKEW: usize = 16;

/// How a burst begins.
pub struct Opening {
    /// From LP-00 to the sync word.
    pub zero: Picoseconds,
    /// It is for skew calibration, and holds no packets.
    pub calibrates: bool,
    /// Lane 0's sync word had a wrong bit.
    pub is_damaged: bool,
}

pub struct Burst {
    start: Picoseconds,
    unit_interval: Picoseconds,
    lanes: [Lane; MAX_LANES],
    /// The lanes that take part. None do until lane 0 has had its sync word.
    in_use: usize,
    next_lane: usize,
    /// From LP-00 to the sync word, until the byte after it has come.
    zero: Option<Picoseconds>,
    is_clocked: bool,
    /// When the last byte that was taken from lane 0 came.
    pub lane_0_byte: Picoseconds,
}

struct Lane {
    /// The last 24 bits, newest highest.
    history: u32,
    /// The sync word, as it came.
    sync_word: u8,
    /// After the sync word, how many bits of a byte have come.
    bits: Option<u8>,
    bytes: VecDeque<(u8, Picoseconds)>,
}

impl Burst {
    /// A burst whose LP-00 begins now. The unit interval is 0 if it is not known.
    pub fn new(start: Picoseconds, unit_interval: Picoseconds) -> Self {
        // With no unit interval to time the noise out, the zeros ahead of a sync word must be seen.
        let history = if unit_interval == 0 { 0xff_ffff } else { 0 };
        Self {
            start,
            unit_interval,
            lanes: std::array::from_fn(|_| Lane {
                history,
                sync_word: 0,
                bits: None,
                bytes: VecDeque::new(),
            }),
            in_use: 0,
            next_lane: 0,
            zero: None,
            is_clocked: false,
            lane_0_byte: start,
        }
    }

    pub fn lanes(&self) -> usize {
        self.in_use
    }

    /// Takes `count` bits of each lane. If they complete lane 0's sync word, the lanes that are low
    /// take part. There is a result when lane 0's first byte is complete.
    #[inline]
    pub fn take_bits(
        &mut self,
        bits: [u8; MAX_LANES],
        count: u8,
        low_lanes: usize,
        time: Picoseconds,
    ) -> Option<Opening> {
        self.is_clocked = true;
        let (elapsed, sync_word) = (time - self.start, 8 * self.unit_interval);
        let settled = elapsed >= PREPARE + 6 * self.unit_interval + sync_word;
        let watched = if self.in_use == 0 {
            MAX_LANES
        } else {
            self.in_use
        };
        for (lane, bits) in self.lanes[..watched].iter_mut().zip(bits) {
            lane.take_bits(bits, count, settled, time);
        }
        let lane = &self.lanes[0];
        if self.in_use == 0 && lane.bits.is_some() {
            self.in_use = low_lanes.clamp(1, MAX_LANES);
            self.zero = Some(elapsed - sync_word);
        }
        let (zero, &(first, _)) = self.zero.zip(lane.bytes.front())?;
        self.zero = None;
        let calibrates = [lane.sync_word, first] == CALIBRATION_START;
        let borrowed_zeros = if calibrates { 3 } else { 0 };
        Some(Opening {
            zero: zero + borrowed_zeros * self.unit_interval,
            calibrates,
            is_damaged: !calibrates && lane.sync_word != SYNC_WORD,
        })
    }

    /// Whether bits have come, but on some lane no sync word.
    pub fn lacks_a_sync_word(&self) -> bool {
        let lanes = &self.lanes[..self.in_use.max(1)];
        self.is_clocked && lanes.iter().any(|lane| lane.bits.is_none())
    }

    /// Whether the byte whose turn has come is flat, like the next of each lane, and is repeated on
    /// its own. Until the burst `has_ended`, that may not be known yet.
    pub fn is_like_trail(&self, has_ended: bool) -> Option<bool> {
        let &(byte, _) = self.lanes[self.next_lane].bytes.front()?;
        let mut is_like = is_flat(byte);
        for (index, lane) in self.lanes[..self.in_use].iter().enumerate() {
            let is_own = index == self.next_lane;
            match lane.bytes.get(is_own.into()) {
                Some(&(next, _)) => is_like &= if is_own { next == byte } else { is_flat(next) },
                None if is_like && !has_ended => return None,
                None => {}
            }
        }
        Some(is_like)
    }

    /// The byte whose turn has come, and when it came.
    #[inline]
    pub fn next_byte(&mut self) -> Option<(u8, Picoseconds)> {
        let (byte, time) = self.lanes[self.next_lane].bytes.pop_front()?;
        if self.next_lane == 0 {
            self.lane_0_byte = time;
        }
        self.next_lane += 1;
        if self.next_lane == self.in_use {
            self.next_lane = 0;
        }
        Some((byte, time))
    }
}

impl Lane {
    #[inline]
    fn take_bits(&mut self, bits: u8, count: u8, settled: bool, time: Picoseconds) {
        self.history = self.history >> count | u32::from(bits) << (24 - count);
        // The two bytes that ended so many bits ago.
        let bytes = |ago: u8| ((self.history >> (8 - ago)) as u16).to_le_bytes();
        if let Some(waiting) = self.bits {
            let ago = (waiting + count) % 8;
            self.bits = Some(ago);
            if waiting + count >= 8 && self.bytes.len() < MAX_SKEW {
                self.bytes.push_back((bytes(ago)[1], time));
            }
        } else if settled {
            self.bits = (0..count).rev().find(|&ago| {
                let [zeros, byte] = bytes(ago);
                zeros == 0 && (byte ^ SYNC_WORD).count_ones() <= 1
            });
            self.sync_word = self.bits.map_or(0, |ago| bytes(ago)[1]);
        }
    }
}
