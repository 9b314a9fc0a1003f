//! From the bits of the HS lanes to packets.

use std::ops::RangeInclusive;

use ddic_protocol::LinkError::*;

use super::lane::Span;
use super::{Reading, Receiver};
use crate::reference::wire;

const SYNC: u8 = 0xb8;
/// THS-SETTLE's least and most, each in nanoseconds and UI.
const EARLIEST_SETTLE: (f64, usize) = (85.0, 6);
const LATEST_SETTLE: (f64, usize) = (145.0, 10);
/// A receiver may take this long to act on LP-11, in nanoseconds and UI.
const LATEST_STOP: (f64, usize) = (60.0, 32);
/// The most bytes of a lane that a receiver holds back when the byte clock stops.
const PIPELINE: usize = 7;

/// One lane of a record. Its bits count from the first word's first.
#[derive(Clone, Copy)]
struct Lane<'a> {
    words: &'a [u32],
    number: usize,
}

impl Lane<'_> {
    fn bit(self, at: usize) -> bool {
        self.word(at / 8).is_some_and(|it| it >> (at % 8) & 1 == 1)
    }

    fn word(self, at: usize) -> Option<u8> {
        Some(self.words.get(at)?.to_le_bytes()[self.number])
    }

    fn byte(self, at: usize) -> u8 {
        (0..8).map(|bit| u8::from(self.bit(at + bit)) << bit).sum()
    }

    /// One wrong bit is allowed, if zeros lead up to it from the start of a word.
    fn has_sync_at(self, at: usize) -> bool {
        (self.byte(at) ^ SYNC).count_ones() <= 1
            && !((at - 1) / 8 * 8..at).any(|lead| self.bit(lead))
    }

    /// Skew calibration is known by a word of ones, and then by two that end in 0101 or 1010.
    /// The receiver has listened from the word `first`.
    fn looks_like_calibration(self, sync: usize, first: usize) -> bool {
        let last = sync.div_ceil(8);
        let alternates = |at| self.word(at).is_some_and(|it| matches!(it >> 4, 0x5 | 0xa));
        self.byte(sync) != SYNC
            && (first..=last + 1).any(|at| self.word(at) == Some(0xff))
            && (last + 2..=last + 3).all(alternates)
    }
}

fn is_flat(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, 0x00 | 0xff))
}

impl Receiver {
    fn bits_in(&self, (nanoseconds, ui): (f64, usize)) -> usize {
        (nanoseconds * f64::from(self.mbps) / 1000.0).ceil() as usize + ui
    }

    /// Where the lane may find a sync word. `None` stands for finding none.
    fn syncs(&self, lane: Lane, span: &Span) -> Vec<Option<usize>> {
        // The span's first word may have begun before it.
        let settled = 8 * span.words.start + 8 + self.bits_in(EARLIEST_SETTLE);
        let end = 8 * span.words.end + self.bits_in(LATEST_STOP);
        let listening = 8 * span.words.start + self.bits_in(LATEST_SETTLE) + 16;
        let next_sync = |from| (from..end).find(|&at| lane.has_sync_at(at));
        if span.is_driven {
            let first_one = (settled..end).find(|&at| lane.bit(at));
            let Some(one) = first_one else {
                return vec![None];
            };
            return match (one - 4..=one).find(|&at| lane.has_sync_at(at)) {
                // It gives up at the first ones after a word of HS-0, but may not have heard one yet.
                None if one < listening + 8 => vec![None, next_sync(one)],
                sync => vec![sync],
            };
        }
        // With no HS-0 to wait in, it matters when the receiver starts to listen to the noise.
        let mut found = Vec::from_iter((settled - 16..=listening).map(next_sync));
        found.dedup();
        found.push(None);
        found
    }

    /// The readings of one burst, each of which goes on from `before`.
    pub(super) fn bursts(
        &self,
        words: &[u32],
        spans: &[Option<Span>],
        before: &Reading,
    ) -> Vec<Reading> {
        let mut failed = before.clone();
        failed.raise(SotSync);
        let longest = spans
            .iter()
            .flatten()
            .map(|span| span.nanoseconds)
            .fold(0.0, f64::max);
        // It may be over before the receiver listens.
        let mut readings = Vec::from_iter((longest < LATEST_SETTLE.0).then(|| before.clone()));
        if longest < EARLIEST_SETTLE.0 {
            return readings;
        }
        let Some(spans) = Option::<Vec<Span>>::from_iter(spans.iter().cloned()) else {
            readings.push(failed);
            return readings;
        };
        let lane = |number| Lane { words, number };
        let mut choices = vec![Vec::new()];
        for (number, span) in spans.iter().enumerate() {
            let own = self.syncs(lane(number), span);
            let with = |sync| {
                choices
                    .iter()
                    .map(move |earlier| [&earlier[..], &[sync]].concat())
            };
            choices = own.into_iter().flat_map(with).collect();
        }
        for choice in choices {
            let Some(syncs) = Option::<Vec<usize>>::from_iter(choice) else {
                readings.push(failed.clone());
                continue;
            };
            // Ones in the noise before the sync word count only if it was listening by then.
            if lane(0).looks_like_calibration(syncs[0], spans[0].words.start) {
                readings.push(before.clone());
                if lane(0).looks_like_calibration(syncs[0], (syncs[0] - 1) / 8) {
                    continue;
                }
            }
            let is_damaged = (0..)
                .zip(&syncs)
                .any(|(number, &at)| lane(number).byte(at) != SYNC);
            let lengths = self.lengths(words.len(), &spans, &syncs);
            let byte = |index: usize| {
                let (beat, number) = (index / spans.len(), index % spans.len());
                lane(number).byte(syncs[number] + 8 + 8 * beat)
            };
            let bytes = Vec::from_iter((0..lengths.end() * spans.len()).map(byte));
            // The clock must run on after LP-11.
            let breaks_off = words.len() == spans[0].words.end
                || spans
                    .iter()
                    .any(|span| span.words.end + PIPELINE < spans[0].words.end);
            for beats in lengths {
                let mut reading = before.clone();
                self.take_burst(
                    &bytes[..beats * spans.len()],
                    spans.len(),
                    breaks_off,
                    &mut reading,
                );
                if is_damaged {
                    reading.raise(Sot);
                    reading.doubtful = reading.accepted.len() - before.accepted.len();
                }
                readings.push(if beats == 0 { failed.clone() } else { reading });
            }
        }
        readings.dedup();
        readings
    }

    /// How many bytes of each lane the receiver may get. The first lane to leave HS ends the burst.
    fn lengths(&self, words: usize, spans: &[Span], syncs: &[usize]) -> RangeInclusive<usize> {
        let shortest = |end: &dyn Fn(&Span) -> usize| {
            let bytes = |(span, sync)| end(span).saturating_sub(sync + 8) / 8;
            spans.iter().zip(syncs).map(bytes).min().unwrap_or(0)
        };
        let clocked = shortest(&|_| 8 * words);
        let least = shortest(&|span| 8 * span.words.end);
        let most = shortest(&|span| 8 * span.words.end + self.bits_in(LATEST_STOP) + 16);
        least.min(clocked.saturating_sub(PIPELINE))..=most.min(clocked)
    }

    /// Whether a flawless EoTp is among these packets, if each unreadable header is a short one's.
    fn has_eotp(&self, mut bytes: &[u8]) -> bool {
        while let Some(packet) = wire::decode(bytes, self.takes).first() {
            if packet.is_eotp
                && packet.data == wire::EOTP[1..3]
                && !packet.faults.contains(&EccSingle)
            {
                return true;
            }
            let is_unreadable = matches!(packet.faults.last(), Some(EccMulti | DataType));
            bytes = &bytes[if is_unreadable { 4 } else { packet.length }..];
        }
        false
    }

    /// Only the trail marks where the packets end: a byte of 00h or FFh on every lane.
    fn take_burst(&self, bytes: &[u8], lanes: usize, breaks_off: bool, reading: &mut Reading) {
        let (mut end, mut past_eotp) = (0, false);
        let unfinished = |past_eotp| if past_eotp { EotSync } else { Length };
        for packet in wire::decode(bytes, self.takes) {
            if packet.faults == [Length] {
                return reading.raise(unfinished(past_eotp));
            }
            let has = |faults: &[_]| packet.faults.iter().any(|own| faults.contains(own));
            let (is_unreadable, is_flawed) =
                (has(&[EccMulti, DataType]), has(&[EccSingle, EccMulti]));
            let length = if is_unreadable { 4 } else { packet.length };
            let own = &bytes[end..end + length];
            end += length;
            let next = &bytes[end..bytes.len().min(end + lanes)];
            let is_last_beat = next.len() < lanes;
            // A trail inverts the last bit, so a last byte that its lane repeats was trail already.
            let last = own[length - 1];
            let is_cut =
                is_flat(next) && is_flat(&[last]) && (is_last_beat || next[lanes - 1] == last);
            let is_suspect = is_flawed
                || match length {
                    4 => last == 0xff,
                    _ => own[length - 2..] != wire::checksum(&packet.data),
                };
            let is_out_of_step = past_eotp && (is_flawed || is_unreadable);
            past_eotp = packet.is_eotp;
            if is_out_of_step {
                reading.raise(EotSync);
            } else if is_cut && is_suspect {
                reading.raise(Length);
            } else {
                reading.take(packet);
            }
            if is_last_beat && breaks_off {
                return reading.raise(unfinished(past_eotp));
            }
            if is_out_of_step || is_unreadable || is_cut && is_suspect {
                return;
            }
            if is_flat(next) {
                let later = bytes.chunks(lanes).skip(end.div_ceil(lanes) + 1);
                let too_noisy = if self.core_hz > 200_000_000 { 64 } else { 32 };
                if later.filter(|beat| !is_flat(beat)).count() >= too_noisy
                    || self.has_eotp(&bytes[end..])
                {
                    reading.raise(EccMulti);
                }
                return;
            }
        }
    }
}
