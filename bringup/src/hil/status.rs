//! All that a board can say of its link and its chip.

use std::collections::BTreeMap;
use std::time::Duration;

use ddic_protocol::debug::{Region, Setting};
use ddic_protocol::{DataType, LinkError, PixelFormat};

use super::report::{Chip, ClockLane, DataLane, Status, Video};
use super::{Board, Result, explain};

/// Video whose last VSYNC is older than this has stopped.
const VIDEO_STOPS: Duration = Duration::from_millis(500);

/// Longer than a frame of any host's.
const LISTENING: Duration = Duration::from_millis(100);
const VIDEO_FORMATS: [PixelFormat; 4] = [
    PixelFormat::Rgb888,
    PixelFormat::Rgb666,
    PixelFormat::Rgb666Loose,
    PixelFormat::Rgb565,
];

/// The counts of good packets and of faults, which wrap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    pub packets: u32,
    pub faults: u32,
}

impl Board {
    /// Looks at the board. With a `vendor_page`, that page's registers are read too.
    pub fn status(&mut self, vendor_page: Option<u8>) -> Result<Status> {
        let measures = self.identity.measures;
        let chip = self.chip()?;
        let mut link = self.fields(Region::Link, 5)?;
        let (lp_p, lp_n, clock_lp) = (link.lanes(), link.lanes(), [link.flag(), link.flag()]);
        let (in_hs, clock_in_hs, ulps) = (link.lanes(), link.flag(), [link.flag(), link.flag()]);
        let (entered, synced) = (link.lanes(), link.lanes());
        let (running, ran_in_last_burst) = (link.flag(), link.flag());
        link.next_word();
        let (now, packets, _faults) = (link.take(32), link.take(32), link.take(12));
        let arrivals = [(); 4].map(|()| link.take(3) + 8 * (3 - link.take(2)));
        let (core_clocks, beats) = (link.take(16), link.take(8));

        let built = usize::from(self.identity.lanes);
        let in_use = usize::from(chip.lanes).min(built);
        let saw_sot = |lane: usize| lane < in_use && synced[lane] && (entered[lane] || in_hs[lane]);
        let earliest = arrivals[..in_use].iter().min();
        let earliest = earliest.filter(|_| measures && (0..in_use).all(saw_sot));
        let lane = |lane: usize| DataLane {
            state: state([lp_p[lane], lp_n[lane]], in_hs[lane], lane == 0 && ulps[0]),
            in_use: lane < in_use,
            entered_hs: entered[lane] || in_hs[lane],
            saw_sot: saw_sot(lane),
            skew_ui: earliest
                .filter(|_| lane < in_use)
                .map(|it| arrivals[lane] - it),
        };
        // A beat is four byte clocks.
        let lane_mbps = (core_clocks > 0).then(|| {
            f64::from(32 * beats) * f64::from(self.identity.core_hz) / f64::from(core_clocks) / 1e6
        });

        let mut status = Status {
            format: 1,
            panel: self.identity.panel.clone(),
            width: self.size().width,
            height: self.size().height,
            uptime_s: measures.then(|| self.duration(now).as_secs_f64()),
            clock: ClockLane {
                state: state(clock_lp, clock_in_hs, ulps[1]),
                running,
                ran_in_last_burst,
                mhz: lane_mbps.map(|mbps| rounded(mbps / 2.0)),
                lane_mbps: lane_mbps.map(rounded),
            },
            lanes: (0..built).map(lane).collect(),
            packets: measures.then_some(packets),
            link_errors: self.link_errors()?,
            highest_count: (1 << self.identity.count_bits) - 1,
            video: if measures { self.video()? } else { None },
            chip,
            registers: self.registers()?,
            vendor_registers: vendor_page
                .map_or(Ok(BTreeMap::new()), |it| self.vendor_registers(it))?,
            frame_crc: self.last_crc()?.map(|crc| format!("{crc:08x}")),
            tuning: measures.then(|| self.tuning()).transpose()?,
            trace: (self.identity.trace_entries > 0)
                .then(|| self.trace_level())
                .transpose()?,
            explanations: Vec::new(),
        };
        status.explanations = explain::of(&status);
        Ok(status)
    }

    /// Zeroes the error counters.
    pub fn clear_counters(&mut self) -> Result<()> {
        self.set(Setting::ClearCounters, 0)
    }

    pub(super) fn tally(&mut self) -> Result<Tally> {
        let words = self.read(Region::Link, 2, 2)?;
        Ok(Tally {
            packets: words[0],
            faults: words[1] & 0xfff,
        })
    }

    /// Whether packets or faults keep coming.
    pub(super) fn hears_host(&mut self) -> Result<bool> {
        let before = self.tally()?;
        let stirs = |board: &mut Self| Ok((board.tally()? != before).then_some(()));
        Ok(self.poll(LISTENING, stirs)?.is_some())
    }

    pub(super) fn link_errors(&mut self) -> Result<BTreeMap<&'static str, u32>> {
        let counts = self.read(Region::Counters, 0, LinkError::UNCHECKED_COUNTER)?;
        let named = LinkError::ALL
            .iter()
            .map(|&it| (it.name(), counts[it as usize]));
        Ok(named.filter(|&(_, count)| count > 0).collect())
    }

    pub(super) fn chip(&mut self) -> Result<Chip> {
        let mut it = self.fields(Region::Chip, 1)?;
        Ok(Chip {
            awake: it.flag(),
            display_on: it.flag(),
            shut_down: it.flag(),
            standby: it.flag(),
            in_reset: it.flag(),
            partial: it.flag(),
            scrolling: it.flag(),
            inverted: it.flag(),
            all_pixels_off: it.flag(),
            all_pixels_on: it.flag(),
            idle: it.flag(),
            tearing: it.flag(),
            takes_video: it.flag(),
            takes_memory_writes: it.flag(),
            lanes: it.take(2) as u8 + 1,
            page: it.take(8) as u8,
            unlocked: it.flag(),
            test_card: it.flag(),
        })
    }

    fn video(&mut self) -> Result<Option<Video>> {
        let mut it = self.fields(Region::Video, 6)?;
        let (began, period) = (it.take(32), self.duration(it.take(32)).as_secs_f64());
        let [lines, active, lead, sync, line_bytes, lead_clocks] = [(); 6].map(|()| it.take(16));
        let data_type = Some(DataType(it.take(6) as u8));
        let format = VIDEO_FORMATS.iter().find(|it| it.video_type() == data_type);
        if period == 0.0 || lines == 0 {
            return Ok(None);
        }
        let age = self.now()?.wrapping_sub(began);
        Ok(Some(Video {
            running: self.duration(age) < VIDEO_STOPS,
            frame_hz: rounded(period.recip()),
            line_us: rounded(1e6 * period / f64::from(lines)),
            width: format.map_or(0, |it| 8 * line_bytes / it.video_bits()),
            height: active,
            pixel_format: format.map(PixelFormat::to_string),
            lines,
            vsync_lines: (sync > 0).then_some(sync),
            lines_before_active: lead,
            lines_after_active: lines.saturating_sub(lead + active),
            sync_to_pixels_us: rounded(
                1e6 * f64::from(lead_clocks) / f64::from(self.identity.core_hz),
            ),
        }))
    }

    fn registers(&mut self) -> Result<BTreeMap<String, String>> {
        let words = self.read(Region::Registers, 0, 2 * self.identity.registers.len())?;
        let registers = self.identity.registers.iter().zip(words.as_chunks().0);
        let named = registers.map(|(&(opcode, length), &[low, high])| {
            let bytes = (u64::from(high) << 32 | u64::from(low)).to_be_bytes();
            (
                hex(&[opcode]),
                hex(&bytes[2..][..usize::from(length).min(6)]),
            )
        });
        Ok(named.collect())
    }

    fn vendor_registers(&mut self, page: u8) -> Result<BTreeMap<String, String>> {
        self.require(self.identity.measures, "showing registers")?;
        self.set(Setting::VendorPage, page.into())?;
        let mut found: BTreeMap<u8, Vec<u8>> = BTreeMap::new();
        let mut unfinished = vec![0, u8::MAX];
        for index in 0..=u8::MAX {
            let (Some(&first), Some(&last)) = (unfinished.first(), unfinished.last()) else {
                break;
            };
            let start = u16::from_le_bytes([first, index]);
            let words = self.read(Region::Vendor, start, usize::from(last - first) + 1)?;
            unfinished.clear();
            for (opcode, word) in (first..=last).zip(words) {
                let [value, length, ..] = word.to_le_bytes();
                if index < length {
                    found.entry(opcode).or_default().push(value);
                    unfinished.extend((index < length - 1).then_some(opcode));
                }
            }
        }
        Ok(found
            .iter()
            .map(|(&opcode, bytes)| (hex(&[opcode]), hex(bytes)))
            .collect())
    }
}

fn state([p, n]: [bool; 2], in_hs: bool, in_ulps: bool) -> String {
    match (in_hs, in_ulps) {
        (true, _) => "HS".to_owned(),
        (_, true) => "ULPS".to_owned(),
        _ => format!("LP-{}{}", u8::from(p), u8::from(n)),
    }
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn hex(bytes: &[u8]) -> String {
    let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    pairs.join(" ")
}
