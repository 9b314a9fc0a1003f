//! Turns the changes of a host's pins into packets, triggers and turnarounds.

use super::burst::Burst;
use super::framer::{Framed, Framer, Types};
use super::lp::{LOW, LpLane, Phase, STOP, Symbol, lane_0};
use super::phy::{ClockLane, Wires};
use crate::time::{Picoseconds, US};
use crate::{LinkError, LpLevels, MAX_LANES, PinSample, Speed, escape};

/// A time, and the input's line that gives it.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub time: Picoseconds,
    pub line: usize,
}

/// What a change of the pins has completed.
pub enum WireEvent<'a> {
    /// RESX rose, after being low for this long, if that is known.
    Reset(Option<Picoseconds>),
    /// Lane 0 left LP-11.
    Start,
    ResetTrigger,
    Turnaround,
    Framed(Speed, Framed<'a>),
    /// A burst's sync word was damaged or missing.
    Fault(LinkError),
    /// The bytes at the end of a transmission that make no packet.
    Rest(Speed, &'a [u8]),
    /// Lane 0 is back at LP-11.
    Stop,
}

/// Follows a host's pins, which must have no glitches.
///
/// A capture gives it every pin at once, through [`Self::observe`]. A simulation gives it the LP
/// wires and deserialised words apart, through [`Self::lp`] and [`Self::hs`].
pub struct Decoder {
    pub wires: Wires,
    unit_interval: Picoseconds,
    last: Option<PinSample>,
    resx_fell: Option<Picoseconds>,
    lane: LpLane,
    /// When lane 0 took its state, and when it last entered escape mode.
    state_start: Picoseconds,
    escape_start: Picoseconds,
    /// The lanes, from lane 0 up, with both wires low.
    low_lanes: usize,
    clock: ClockLane,
    burst: Burst,
    /// When lane 0 had its last byte of the burst's latest packet.
    packet_end: Option<Picoseconds>,
    /// The burst has had its first header.
    had_header: bool,
    after_burst: bool,
    framer: Framer,
}

impl Decoder {
    pub fn new(lane_mbps: Option<u32>, types: Types) -> Self {
        Self {
            wires: Wires::default(),
            unit_interval: lane_mbps.map_or(0, |mbps| US / u64::from(mbps)),
            last: None,
            resx_fell: None,
            lane: LpLane::default(),
            state_start: 0,
            escape_start: 0,
            low_lanes: 0,
            clock: ClockLane::default(),
            burst: Burst::new(0, 0),
            packet_end: None,
            had_header: false,
            after_burst: false,
            framer: Framer::new(Speed::Lp, types),
        }
    }

    /// The framer of the latest transmission that carried data.
    pub fn framer(&self) -> &Framer {
        &self.framer
    }

    /// Takes every pin, just after some of them changed.
    pub fn observe(&mut self, pins: PinSample, now: Place, mut emit: impl FnMut(WireEvent)) {
        let before = self.last.replace(pins).unwrap_or(pins);
        match (before.resx, pins.resx) {
            (true, false) => self.resx_fell = Some(now.time),
            (false, true) => emit(WireEvent::Reset(self.resx_fell.map(|fell| now.time - fell))),
            _ => {}
        }
        if before.clock_hs != pins.clock_hs {
            // Data that changes at the very time of a clock edge is taken as it was before.
            let bits = std::array::from_fn(|lane| before.data_hs >> lane & 1);
            self.hs(bits, 1, now, &mut emit);
        }
        self.lp(pins.lp, now, emit);
    }

    /// Takes from one to eight bits of each lane, the earliest lowest.
    #[inline]
    pub fn hs(
        &mut self,
        bits: [u8; MAX_LANES],
        count: u8,
        now: Place,
        mut emit: impl FnMut(WireEvent),
    ) {
        if self.lane.phase != Phase::Burst {
            return;
        }
        if let Some(opening) = self.burst.take_bits(bits, count, self.low_lanes, now.time) {
            self.framer.restart(Speed::Hs);
            self.had_header = false;
            if opening.calibrates {
                self.framer.skip();
            } else if opening.is_damaged {
                emit(WireEvent::Fault(LinkError::Sot));
            }
            (self.wires).note_burst(self.burst.lanes() as u8, opening, now.line);
        }
        self.frame_burst(false, now.line, &mut emit);
    }

    /// A flat byte that would end a packet waits for those that show whether it is trail.
    #[inline]
    fn frame_burst(&mut self, has_ended: bool, line: usize, emit: &mut impl FnMut(WireEvent)) {
        while let Some(like_trail) = match self.framer.needs_one_more() {
            true => self.burst.is_like_trail(has_ended),
            false => Some(false),
        } && let Some((byte, time)) = self.burst.next_byte()
        {
            let Some(framed) = self.framer.take(byte, time, like_trail) else {
                continue;
            };
            let is_sound =
                matches!(&framed, Framed::Packet(it) if it.fault != Some(LinkError::EccSingle));
            let is_first = !std::mem::replace(&mut self.had_header, true);
            self.wires.garbled_bursts += u64::from(is_first && !is_sound);
            if matches!(&framed, Framed::Packet(it) if !it.is_cut) {
                self.packet_end = Some(self.burst.lane_0_byte);
            }
            if let Framed::Packet(packet) = &framed {
                let longest = &mut self.wires.longest_packet;
                *longest = (time.saturating_sub(packet.start), line).max(*longest);
            }
            emit(WireEvent::Framed(Speed::Hs, framed));
        }
    }

    /// Takes the LP wires.
    pub fn lp(&mut self, levels: LpLevels, now: Place, mut emit: impl FnMut(WireEvent)) {
        self.low_lanes = (levels.data_p | levels.data_n).trailing_zeros() as usize;
        let state = lane_0(levels);
        if state != self.lane.state {
            if state == STOP && self.lane.phase == Phase::Burst {
                self.frame_burst(true, now.line, &mut emit);
                if self.burst.lacks_a_sync_word() {
                    self.framer.restart(Speed::Hs);
                    emit(WireEvent::Fault(LinkError::SotSync));
                }
            }
            if self.lane.has_stopped {
                self.measure(state, now);
            }
            self.state_start = now.time;
            if state == STOP {
                self.stop(&mut emit);
            } else if self.lane.state == STOP {
                emit(WireEvent::Start);
            }
        }
        match self.lane.follow(state) {
            Some(Symbol::BurstEntry) => {
                (self.burst, self.packet_end) = (Burst::new(now.time, self.unit_interval), None)
            }
            Some(Symbol::EscapeEntry) => self.escape_start = now.time,
            Some(Symbol::Turnaround) if self.lane.has_stopped => emit(WireEvent::Turnaround),
            Some(Symbol::Command(escape::RESET)) => emit(WireEvent::ResetTrigger),
            Some(Symbol::Command(escape::DATA)) => self.framer.restart(Speed::Lp),
            Some(Symbol::Data(byte)) => {
                if let Some(framed) = self.framer.push(byte, now.time) {
                    emit(WireEvent::Framed(Speed::Lp, framed));
                }
            }
            _ => {}
        }
        let clock = u8::from(levels.clock_p) << 1 | u8::from(levels.clock_n);
        (self.clock).follow(clock, now.time, now.line, &mut self.wires.times);
    }

    /// Notes the times that end as lane 0 goes to `next`.
    fn measure(&mut self, next: u8, Place { time, line }: Place) {
        let (times, lasted) = (&mut self.wires.times, time - self.state_start);
        if self.lane.state == STOP {
            if std::mem::take(&mut self.after_burst) {
                times.exit.note(lasted, line);
            }
        } else if !matches!(self.lane.phase, Phase::Burst | Phase::Other) {
            times.lp_state.note(lasted, line);
        }
        match (self.lane.phase, next) {
            (Phase::HsRequest, LOW) => self.clock.burst_requested(self.state_start, line, times),
            (Phase::Burst, STOP) => {
                if let Some(end) = self.packet_end {
                    // A deserialiser's last word may come after LP-11.
                    times.trail.note(time.saturating_sub(end), line);
                }
                self.clock.burst_ended(time);
                self.after_burst = true;
            }
            // Each mark has a space, but for the one that has just ended, which is not counted.
            (Phase::Escape, STOP) if self.lane.marks > 8 => {
                let mean = (time - self.escape_start) / (2 * self.lane.marks + 1);
                times.mean_lp_state.note(mean, line);
            }
            _ => {}
        }
    }

    fn stop(&mut self, emit: &mut impl FnMut(WireEvent)) {
        let (speed, rest) = (self.framer.speed(), self.framer.rest());
        if let Some(lost) = self.framer.unfinished() {
            emit(WireEvent::Framed(speed, lost));
        }
        if !rest.is_empty() {
            emit(WireEvent::Rest(speed, rest));
        }
        self.framer.restart(speed);
        emit(WireEvent::Stop);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::NS;

    /// At 2000 Mb/s.
    const UI: Picoseconds = 500;
    const ZERO_BITS: usize = 300;

    /// One burst on lane 0, with these bytes after its zeros. Returns how many events had bytes.
    fn burst(decoder: &mut Decoder, start: Picoseconds, bytes: &[u8]) -> usize {
        let mut with_bytes = 0;
        let mut count = |event: WireEvent| {
            with_bytes += usize::from(matches!(event, WireEvent::Framed(..) | WireEvent::Rest(..)))
        };
        let levels = |state: u8| LpLevels {
            data_p: 0xe | state >> 1,
            data_n: 0xe | state & 1,
            ..LpLevels::STOP
        };
        let mut now = Place {
            time: start,
            line: 0,
        };
        for state in [0b11, 0b01, 0b00] {
            now.time += 100 * NS;
            decoder.lp(levels(state), now, &mut count);
        }
        let bits = bytes
            .iter()
            .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
        for bit in std::iter::repeat_n(0, ZERO_BITS).chain(bits) {
            now.time += UI;
            decoder.hs([bit, 0, 0, 0], 1, now, &mut count);
        }
        decoder.lp(levels(0b11), now, &mut count);
        with_bytes
    }

    #[test]
    fn skew_calibration_is_timed_but_is_no_burst_of_packets() {
        let mut decoder = Decoder::new(Some(2000), Types::Known);
        let calibration = [&[0xff, 0xff][..], &[0xaa; 128], &[0; 16]].concat();
        assert_eq!(burst(&mut decoder, 0, &calibration), 0);
        assert_eq!(decoder.wires.times.zero.0, Some((150 * NS, 0)));
        assert_eq!(decoder.wires.bursts, 0);

        let sleep_out = [0xb8, 0x05, 0x11, 0x00, 0x36, 0xff, 0xff];
        assert_eq!(burst(&mut decoder, 10 * US, &sleep_out), 1);
        assert_eq!((decoder.wires.bursts, decoder.wires.garbled_bursts), (1, 0));
    }
}
