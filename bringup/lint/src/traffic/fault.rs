//! What the bytes of a link error say about its cause.

use std::mem::discriminant;

use ddic_protocol::wire::{Received, is_flat, long_packet};
use ddic_protocol::{DataType, LinkError, Speed, checksum, dcs};

const HEADER: usize = 4;
const CHECKSUM: usize = 2;

/// Bytes that no receiver takes as they stand.
#[derive(Debug, Clone)]
pub struct Fault {
    pub error: LinkError,
    pub sign: Sign,
    /// The packet brought pixels, which a chip shows before it knows of the fault.
    pub shows_pixels: bool,
    /// A capture's later faults of the same kind are only counted, since there may be millions.
    pub count: u32,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Sign {
    None,
    /// A header that cannot be read.
    Header(Vec<u8>),
    Checksum {
        sent: u16,
        right: u16,
    },
    /// The checksum is of the right polynomial, but took each byte's high bit first.
    HighBitFirst,
    /// A burst had nothing but flat bytes.
    NoHeader,
    /// The transmission ended after these bytes of a header.
    CutHeader(Vec<u8>),
    /// A payload of `sent` bytes and its right checksum came, but the header promised more.
    WordCount {
        stated: u16,
        sent: usize,
    },
    /// The transmission ended inside a payload of this length, or inside its checksum.
    CutPayload(u16),
    /// The packet has its whole length, but this flat checksum goes on as the trail.
    FlatChecksum(u16),
}

impl Fault {
    pub fn new(error: LinkError) -> Self {
        Self {
            error,
            sign: Sign::None,
            shows_pixels: false,
            count: 1,
        }
    }

    /// For bytes that make no packet.
    pub fn of_bytes(error: LinkError, speed: Speed, wire: &[u8]) -> Self {
        let sent = match speed {
            Speed::Hs => without_trail(wire),
            Speed::Lp => wire,
        };
        let sign = match (error, long_packet(wire)) {
            (LinkError::Length, Some((_, stated, _))) if wire.len() > HEADER => {
                cut_payload(stated, &wire[HEADER..], sent.len().saturating_sub(HEADER))
            }
            (LinkError::Length, Some((_, stated, _))) if sent.len() == HEADER => {
                Sign::CutPayload(stated)
            }
            (LinkError::Length, _) if sent.is_empty() => Sign::NoHeader,
            (LinkError::Length, _) => Sign::CutHeader(sent.to_vec()),
            (LinkError::EccMulti | LinkError::DataType, _) if !wire.is_empty() => {
                Sign::Header(wire.to_vec())
            }
            _ => Sign::None,
        };
        Self {
            sign,
            shows_pixels: error == LinkError::Length && has_pixels(wire),
            ..Self::new(error)
        }
    }

    /// The fault that makes a chip drop this packet, if it has one.
    pub fn of_packet(packet: &Received, accepts_zero: bool) -> Option<Self> {
        let sent = u16::from_le_bytes(*packet.wire.last_chunk()?);
        if packet.is_cut {
            let mut fault = Self::of_bytes(LinkError::Length, Speed::Hs, packet.wire);
            if matches!(fault.sign, Sign::CutPayload(_)) && matches!(sent, 0 | u16::MAX) {
                fault.sign = Sign::FlatChecksum(sent);
            }
            return Some(fault);
        }
        let is_wrong = packet.fault == Some(LinkError::Checksum);
        (is_wrong || (packet.is_unchecked && !accepts_zero)).then(|| Self {
            sign: wrong_checksum(sent, packet.payload),
            shows_pixels: has_pixels(packet.wire),
            ..Self::new(LinkError::Checksum)
        })
    }

    /// Whether a packet that was meant for the chip may not have reached it.
    pub fn loses_packets(&self) -> bool {
        !matches!(self.error, LinkError::EccSingle | LinkError::VirtualChannel)
    }

    /// Whether one finding tells of both.
    pub fn is_like(&self, other: &Self) -> bool {
        self.error == other.error && discriminant(&self.sign) == discriminant(&other.sign)
    }
}

/// Whether these bytes start a line of video or a memory write, and have some of its pixels.
pub fn has_pixels(wire: &[u8]) -> bool {
    long_packet(wire).is_some_and(|(identifier, _, payload)| match DataType::of(identifier) {
        DataType::RGB565 | DataType::RGB666 | DataType::RGB666_LOOSE | DataType::RGB888 => true,
        other => {
            let opcode = payload
                .first()
                .filter(|_| other.is_write() && payload.len() > 2);
            matches!(
                opcode,
                Some(&(dcs::WRITE_MEMORY | dcs::WRITE_MEMORY_CONTINUE))
            )
        }
    })
}

fn wrong_checksum(sent: u16, payload: &[u8]) -> Sign {
    let mirrored = Vec::from_iter(payload.iter().map(|byte| byte.reverse_bits()));
    let right = checksum(payload);
    match checksum(&mirrored).reverse_bits() == sent {
        true => Sign::HighBitFirst,
        false => Sign::Checksum { sent, right },
    }
}

fn without_trail(wire: &[u8]) -> &[u8] {
    let last = wire.iter().rposition(|&byte| !is_flat(byte));
    &wire[..last.map_or(0, |last| last + 1)]
}

/// `trail` is where the flat bytes at the end of `body` start. A checksum may be among them.
fn cut_payload(stated: u16, body: &[u8], trail: usize) -> Sign {
    let ends_in_its_checksum = |&length: &usize| {
        let sum = body.get(length..length + CHECKSUM);
        sum.is_some_and(|sum| sum == checksum(&body[..length]).to_le_bytes())
    };
    let mut lengths = trail.saturating_sub(CHECKSUM).max(1)..=trail;
    match lengths.find(ends_in_its_checksum) {
        Some(sent) if sent < stated.into() => Sign::WordCount { stated, sent },
        _ => Sign::CutPayload(stated),
    }
}
