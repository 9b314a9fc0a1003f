//! What a board's debug port and `ddic hil` say to each other.
//!
//! `docs/reference/debug-port.md` has the framing.
//!
//! This module may change in any release. [`VERSION`] changes with the wire format.

mod identity;

pub use identity::{Identity, MAGIC};

use crate::DataType;

/// The version of the wire format.
pub const VERSION: u8 = 1;

/// Stands before and after every frame.
pub const FLAG: u8 = 0x7e;
/// Comes before a byte that would be a flag or an escape, which is then XORed with [`ESCAPED`].
pub const ESCAPE: u8 = 0x7d;
/// See [`ESCAPE`].
pub const ESCAPED: u8 = 0x20;

/// The low nibble of a request's second byte. The high one is a [`Region`], [`Setting`] or [`Job`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    /// The argument's halves are the first and the last word to read.
    Read,
    /// The argument is the value.
    Set,
    /// The argument's halves are the injector's length before and after the request's data.
    Load,
}

/// What can be read, in words of 32 bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// The [`Identity`].
    Identity,
    /// The injector's state, which is also the answer to every other verb.
    Injector,
    /// What the chip said in an injected turnaround, a byte a word.
    Heard,
    /// The lanes, the time and the count of packets.
    Link,
    /// An error counter a word.
    Counters,
    /// The timing of the host's video.
    Video,
    /// The chip's modes.
    Chip,
    /// Two words for each of [`Identity::registers`].
    Registers,
    /// By byte and then opcode: a vendor register's byte, and its length.
    Vendor,
    /// The trace's pointers and losses.
    Trace,
    /// Two words an entry: when a packet started, and its header.
    Starts,
    /// A word an entry: where its payload ends, its verdict, and when it ended.
    Ends,
    /// Two words a beat: payload, and a bit for each of its bytes. One word on one lane.
    Payload,
    /// The last frame's CRC, and how the taking of a picture stands.
    Glass,
    /// A word for each run of pixels: their colour, and their number less one.
    Runs,
    /// The input delay and the settle time.
    Tuning,
}

/// What can be set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// Empties the injector, and ends a job that is waiting.
    Cancel,
    /// Zeroes the error counters.
    ClearCounters,
    /// The page that [`Region::Vendor`] shows.
    VendorPage,
    /// Bit 0 keeps video and filler in the trace, and bit 1 long memory writes.
    Filter,
    /// The halves are the first entry and the first beat of the trace that are still wanted.
    Free,
    /// Zeroes the trace's count of lost packets.
    ForgetLosses,

    /// Takes the next frame from the pixel in bits 0 to 24. The bits above are a ticket.
    Shoot,
    /// Bit 0 shows the test card.
    Card,
    /// The input delay, in steps.
    Delay,
    /// With bit 7, another input delay that lasts for [`TRIAL_NS`].
    Trial,
    /// The settle time, in core clocks.
    Settle,
}

/// What the injector does once a load is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// Waits for more.
    Keep,
    /// Sends the bytes as LP data.
    Lp,
    /// Sends them as a burst.
    Hs,
    /// Pulses RESX.
    Reset,
    /// Takes the chip's answer to a turnaround.
    Turnaround,
}

/// Added to a [`Job`] that sends: if the host cuts in, it starts again by itself.
pub const PERSIST: u8 = 8;

/// How long a trial delay lasts, so that a client that dies leaves none behind.
pub const TRIAL_NS: u64 = 500_000_000;

/// The longest memory write, opcode included, that the trace always keeps. A vendor register may
/// share its opcode.
pub const LONGEST_REGISTER: u16 = 64;

/// The data type, which no host sends, of the trace's entry for a reset.
pub const RESET_ENTRY: u8 = 0x30;
/// The same for a turnaround.
pub const TURNAROUND_ENTRY: u8 = 0x20;

/// The bits of a pointer into the trace.
pub const POINTER_BITS: usize = 14;

/// Whether the trace takes this for video: a sync, pixels, or a packet that only frames or fills.
pub fn is_video(data_type: DataType) -> bool {
    let framing = [
        DataType::END_OF_TRANSMISSION,
        DataType::NULL,
        DataType::BLANKING,
    ];
    let same_nibble = |other: DataType| data_type.0 & 0xf == other.0 & 0xf;
    framing.contains(&data_type)
        || same_nibble(DataType::VSYNC_START)
        || same_nibble(DataType::RGB888)
}

/// A frame as it goes on the wire.
pub fn frame(contents: &[u8]) -> Vec<u8> {
    let mut wire = vec![FLAG];
    for &byte in contents
        .iter()
        .chain(&crate::checksum(contents).to_le_bytes())
    {
        match byte {
            FLAG | ESCAPE => wire.extend([ESCAPE, byte ^ ESCAPED]),
            _ => wire.push(byte),
        }
    }
    wire.push(FLAG);
    wire
}

/// The contents of what stood between two flags, if their checksum is right.
pub fn contents(between_flags: &[u8]) -> Option<Vec<u8>> {
    let mut wire = between_flags.iter();
    let mut bytes = Vec::with_capacity(between_flags.len());
    while let Some(&byte) = wire.next() {
        bytes.push(match byte {
            ESCAPE => wire.next()? ^ ESCAPED,
            _ => byte,
        });
    }
    let (contents, sum) = bytes.split_last_chunk()?;
    (crate::checksum(contents) == u16::from_le_bytes(*sum)).then(|| contents.to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 6F91h is the catalogue's check value of CRC-16/MCRF4XX.
    #[test]
    fn a_frame_has_flags_and_a_checksum() {
        assert_eq!(frame(b"123456789"), b"\x7e123456789\x91\x6f\x7e");
    }

    #[test]
    fn flags_in_the_contents_survive_and_damage_does_not() {
        let wire = frame(&[FLAG, 1, ESCAPE]);
        assert_eq!(wire[..6], [0x7e, 0x7d, 0x5e, 1, 0x7d, 0x5d]);
        let inner = &wire[1..wire.len() - 1];
        assert_eq!(contents(inner).unwrap(), [FLAG, 1, ESCAPE]);
        for lost in 0..inner.len() {
            assert_eq!(
                contents(&[&inner[..lost], &inner[lost + 1..]].concat()),
                None
            );
        }
    }
}
