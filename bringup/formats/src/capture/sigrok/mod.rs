//! sigrok's and PulseView's session files: a zip of `metadata` and numbered chunks of samples.

mod archive;

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use archive::{Archive, Entry, Unpacker, damaged};

use super::Recording;
use super::channels::{Channel, Wanted};
use super::pins::{self, Moment, Pins};
use crate::decimal;
use crate::fault::Fault;

/// Idle pins pack a thousand to one, so no ratio tells a bomb from a capture. The size must.
const MAX_UNPACKED_GIB: u64 = 16;
const MAX_METADATA_BYTES: u64 = 1 << 20;
const MAX_SAMPLE_BYTES: usize = 64;
const BUFFER_BYTES: usize = 64 << 10;

pub fn recognises(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub struct Session {
    archive: Archive,
    chunks: std::vec::IntoIter<(u64, Entry)>,
    chunk: Option<Unpacker>,
    hz: u64,
    sample_bytes: usize,
    /// Each bit of a sample that drives pins.
    wires: Vec<(usize, Pins)>,
    /// The unread bytes are `buffer[start..]`.
    buffer: Vec<u8>,
    start: usize,
    index: u64,
}

impl Session {
    pub fn new(path: &Path, wanted: &Wanted) -> Result<Self, Fault> {
        let archive = Archive::open(path)?;
        let device = metadata(&archive)?;
        let lacks = |what| Fault::whole(format!("the session's metadata lacks {what}"));
        let prefix = device.get("capturefile").ok_or(lacks("logic channels"))?;
        let hz = device.get("samplerate").and_then(|it| hertz(it));
        let hz = hz.ok_or(lacks("a sample rate from 1 Hz to 1 THz"))?;
        let sample_bytes = device.get("unitsize").and_then(|it| it.parse().ok());
        let sample_bytes = sample_bytes.filter(|it| (1..=MAX_SAMPLE_BYTES).contains(it));
        let sample_bytes = sample_bytes.ok_or(lacks("a sample size from 1 to 64 bytes"))?;

        let mut chunks = archive.find(|name| match name.strip_prefix(prefix)? {
            "" => Some(1),
            suffix => suffix.strip_prefix('-')?.parse::<u64>().ok(),
        })?;
        chunks.sort_by_key(|&(number, _)| number);
        let bytes = chunks
            .iter()
            .fold(0, |sum: u64, (_, it)| sum.saturating_add(it.size));
        if bytes > MAX_UNPACKED_GIB << 30 {
            let cause =
                format!("the samples unpack to more than {MAX_UNPACKED_GIB} GiB, the limit");
            return Err(Fault::whole(cause));
        } else if let Some((wanted, _)) = (1..).zip(&chunks).find(|(wanted, it)| it.0 != *wanted) {
            return Err(damaged(format!("chunk {wanted} of the samples is missing")));
        }

        let probe = |bit: usize| {
            Some((
                bit,
                Channel::named(device.get(&format!("probe{}", bit + 1))?),
            ))
        };
        let (bits, channels): (Vec<_>, Vec<_>) = (0..8 * sample_bytes).filter_map(probe).unzip();
        let wires = bits.into_iter().zip(wanted.connect(&channels)?);
        Ok(Self {
            archive,
            chunks: chunks.into_iter(),
            chunk: None,
            hz,
            sample_bytes,
            wires: wires.filter(|&(_, pins)| pins != 0).collect(),
            buffer: Vec::new(),
            start: 0,
            index: 0,
        })
    }

    /// False if no whole sample is left. One may lie across two chunks.
    fn refill(&mut self) -> Result<bool, Fault> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        while self.buffer.len() < self.sample_bytes {
            if let Some(chunk) = &mut self.chunk {
                let kept = self.buffer.len();
                self.buffer.resize(BUFFER_BYTES, 0);
                let count = chunk.read(&mut self.buffer[kept..]).map_err(damaged)?;
                self.buffer.truncate(kept + count);
                self.chunk.take_if(|_| count == 0);
            } else if let Some((_, entry)) = self.chunks.next() {
                self.chunk = Some(self.archive.unpack(entry)?);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Recording for Session {
    fn present(&self) -> Pins {
        self.wires.iter().fold(0, |all, (_, pins)| all | pins)
    }

    fn next_moment(&mut self) -> Result<Option<Moment>, Fault> {
        if self.buffer.len() - self.start < self.sample_bytes && !self.refill()? {
            return Ok(None);
        }
        let unread = &self.buffer[self.start..];
        let high = self
            .wires
            .iter()
            .filter(|(bit, _)| unread[bit / 8] >> (bit % 8) & 1 == 1);
        let levels = high.fold(pins::IDLE & !self.present(), |levels, (_, pins)| {
            levels | pins
        });
        let time_ps = (u128::from(self.index) * 1_000_000_000_000 / u128::from(self.hz)).try_into();
        let time_ps =
            time_ps.map_err(|_| Fault::whole("the capture is beyond the limit of 213 days"))?;
        let samples = 1 + common_prefix(unread, &unread[self.sample_bytes..]) / self.sample_bytes;
        self.start += samples * self.sample_bytes;
        self.index += samples as u64;
        Ok(Some(Moment {
            time_ps,
            levels,
            line: 0,
        }))
    }
}

/// Nearly all of a capture is runs of one sample, which are passed a block at a time.
fn common_prefix(one: &[u8], other: &[u8]) -> usize {
    const BLOCK: usize = 256;
    let blocks = one.chunks_exact(BLOCK).zip(other.chunks_exact(BLOCK));
    let same = BLOCK * blocks.take_while(|(one, other)| one == other).count();
    let bytes = one[same..].iter().zip(&other[same..]);
    same + bytes.take_while(|(one, other)| one == other).count()
}

/// The keys and values of the first device.
fn metadata(archive: &Archive) -> Result<HashMap<String, String>, Fault> {
    let found = archive.find(|name| (name == "metadata").then_some(()))?;
    let Some(&((), entry)) = found.first() else {
        return Err(Fault::whole(
            "this zip file is not a sigrok session; from Saleae Logic, export the data as CSV",
        ));
    };
    if entry.size > MAX_METADATA_BYTES {
        return Err(Fault::whole(
            "the session's metadata is larger than 1 MiB, the limit",
        ));
    }
    let mut bytes = Vec::new();
    archive
        .unpack(entry)?
        .read_to_end(&mut bytes)
        .map_err(damaged)?;
    let text = String::from_utf8_lossy(&bytes);
    let device = text
        .lines()
        .skip_while(|it| !it.starts_with("[device"))
        .skip(1);
    let pairs = device
        .take_while(|it| !it.starts_with('['))
        .filter_map(|it| it.split_once('='));
    Ok(pairs
        .map(|(key, value)| (key.trim().into(), value.trim().into()))
        .collect())
}

pub fn hertz(text: &str) -> Option<u64> {
    let units = [
        ("hz", 1),
        ("khz", 1000),
        ("mhz", 1_000_000),
        ("ghz", 1_000_000_000),
    ];
    let hz = decimal::with_unit(text, &units).or(text.parse().ok());
    hz.filter(|hz| (1..=1_000_000_000_000).contains(hz))
}
