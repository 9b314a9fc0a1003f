//! Cuts one transmission's bytes into packets.

use crate::time::Picoseconds;
use crate::{DataType, LinkError, Packet, Speed, checksum, ecc};

const HEADER: usize = 4;
const CHECKSUM: usize = 2;
const LONGEST_PACKET: usize = HEADER + Packet::MAX_PAYLOAD + CHECKSUM;
/// No trail has so many bytes that are not flat.
const MOST_NOISE: usize = 256;
/// The rest of a header's last byte is reserved.
pub const ECC_BITS: u8 = 0x3f;

/// The data types that count as packets. Any other loses the rest of its transmission.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Types {
    /// Those that every chip knows.
    Known,
    /// All that DSI defines for a host.
    Defined,
    Any,
}

impl Types {
    /// Those that a chip takes, by its profile's `all_data_types`.
    pub fn taken(all_data_types: bool) -> Self {
        match all_data_types {
            true => Self::Defined,
            false => Self::Known,
        }
    }

    pub fn contains(self, data_type: DataType) -> bool {
        self == Self::Any
            || DataType::FROM_HOST.contains(&data_type)
            || (self == Self::Defined && DataType::PASSED_ON.contains(&data_type))
    }
}

/// What a byte has completed.
pub enum Framed<'a> {
    Packet(Received<'a>),
    /// Bytes after which no packet can be found: a bad header, or the start of a packet.
    Lost(LinkError, &'a [u8]),
}

/// A packet that arrived whole.
pub struct Received<'a> {
    pub start: Picoseconds,
    /// As corrected.
    pub identifier: u8,
    /// Of a short packet, both its data bytes.
    pub payload: &'a [u8],
    /// As it was sent.
    pub wire: &'a [u8],
    /// A corrected header, or a wrong checksum.
    pub fault: Option<LinkError>,
    /// Its checksum is 0000h, for "not calculated". Whether that passes is the profile's choice.
    pub is_unchecked: bool,
    /// It is not sound, and the HS trail may have stood in for its last bytes.
    pub is_cut: bool,
}

/// Whether the byte could be part of an HS trail.
pub fn is_flat(byte: u8) -> bool {
    matches!(byte, 0x00 | 0xff)
}

pub struct Framer {
    speed: Speed,
    types: Types,
    /// The packet under way, or all since a lost header.
    wire: Vec<u8>,
    /// The first three bytes of `wire`, corrected.
    header: [u8; 3],
    corrected: bool,
    /// The length of the packet under way, as far as is known.
    expected: usize,
    start: Picoseconds,
    is_lost: bool,
    had_packet: bool,
    after_eotp: bool,
    /// Once the trail has begun, how many of its bytes were not flat.
    noise: Option<usize>,
}

impl Framer {
    pub fn new(speed: Speed, types: Types) -> Self {
        Self {
            speed,
            types,
            wire: Vec::new(),
            header: [0; 3],
            corrected: false,
            expected: HEADER,
            start: 0,
            is_lost: false,
            had_packet: false,
            after_eotp: false,
            noise: None,
        }
    }

    /// Starts on another transmission.
    pub fn restart(&mut self, speed: Speed) {
        let mut wire = std::mem::take(&mut self.wire);
        wire.clear();
        *self = Self {
            wire,
            ..Self::new(speed, self.types)
        };
    }

    /// Takes no notice of the rest of this transmission.
    pub(super) fn skip(&mut self) {
        (self.is_lost, self.noise) = (true, Some(0));
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    /// The bytes since the last whole packet, up to the length of the longest.
    pub fn rest(&self) -> &[u8] {
        if self.is_whole() { &[] } else { &self.wire }
    }

    pub fn is_inside_a_packet(&self) -> bool {
        !self.is_lost && !self.rest().is_empty()
    }

    /// The packet that is lost if the transmission ends here.
    pub fn unfinished(&self) -> Option<Framed<'_>> {
        let fault = self.unless_after_eotp(LinkError::Length);
        (self.is_inside_a_packet()).then_some(Framed::Lost(fault, &self.wire))
    }

    /// Whether the next byte is the last of a header or of a packet.
    #[inline]
    pub(super) fn needs_one_more(&self) -> bool {
        !self.is_lost && self.wire.len() + 1 == self.expected
    }

    #[inline]
    pub fn push(&mut self, byte: u8, time: Picoseconds) -> Option<Framed<'_>> {
        self.take(byte, time, false)
    }

    /// `like_trail` says that the trail follows the byte, and repeats it on its lane.
    #[inline]
    pub(super) fn take(
        &mut self,
        byte: u8,
        time: Picoseconds,
        like_trail: bool,
    ) -> Option<Framed<'_>> {
        if self.is_whole() {
            self.wire.clear();
            self.expected = HEADER;
            self.had_packet = self.speed == Speed::Hs;
            self.after_eotp =
                self.had_packet && DataType::of(self.header[0]) == DataType::END_OF_TRANSMISSION;
        }
        if self.wire.is_empty() {
            self.start = time;
            if self.had_packet && is_flat(byte) {
                self.noise.get_or_insert(0);
            }
        }
        if let Some(noise) = &mut self.noise {
            // Then it was a header whose first byte was ruined.
            *noise += usize::from(!self.is_lost && !is_flat(byte));
            let is_ruined = !self.is_lost && *noise > MOST_NOISE;
            self.is_lost |= is_ruined;
            return is_ruined.then_some(Framed::Lost(LinkError::EccMulti, &[]));
        } else if self.wire.len() == LONGEST_PACKET {
            return None;
        }
        self.wire.push(byte);
        if self.wire.len() == HEADER
            && let Err(fault) = self.take_header(like_trail)
        {
            self.is_lost = true;
            return Some(Framed::Lost(self.unless_after_eotp(fault), &self.wire));
        }
        (self.is_whole()).then(|| Framed::Packet(self.received(like_trail)))
    }

    /// What follows an EoTp and makes no packet is a trail that is out of step.
    fn unless_after_eotp(&self, fault: LinkError) -> LinkError {
        match self.after_eotp {
            true => LinkError::EotSync,
            false => fault,
        }
    }

    fn is_whole(&self) -> bool {
        !self.is_lost && self.wire.len() == self.expected
    }

    fn take_header(&mut self, like_trail: bool) -> Result<(), LinkError> {
        self.corrected = syndrome(&self.wire) != 0;
        // No host sends FFh as an ECC.
        if like_trail && (self.corrected || self.wire[3] == 0xff) {
            return Err(LinkError::Length);
        }
        let [identifier, low, high] = corrected(&self.wire).ok_or(LinkError::EccMulti)?;
        self.header = [identifier, low, high];
        let data_type = DataType::of(identifier);
        if !self.types.contains(data_type) {
            return Err(LinkError::DataType);
        } else if data_type.is_long() {
            self.expected = HEADER + usize::from(u16::from_le_bytes([low, high])) + CHECKSUM;
        }
        Ok(())
    }

    fn received(&self, like_trail: bool) -> Received<'_> {
        let (payload, wrong_sum) = match self.wire[HEADER..].split_last_chunk() {
            None => (&self.header[1..], None),
            Some((payload, &sum)) => {
                let sum = u16::from_le_bytes(sum);
                (payload, (sum != checksum(payload)).then_some(sum))
            }
        };
        Received {
            start: self.start,
            identifier: self.header[0],
            payload,
            wire: &self.wire,
            fault: match wrong_sum {
                None | Some(0) => self.corrected.then_some(LinkError::EccSingle),
                Some(_) => Some(LinkError::Checksum),
            },
            is_unchecked: wrong_sum == Some(0),
            is_cut: like_trail && (wrong_sum.is_some() || self.corrected),
        }
    }
}

fn header_bits(wire: &[u8]) -> u32 {
    u32::from_le_bytes([wire[0], wire[1], wire[2], 0])
}

fn syndrome(wire: &[u8]) -> u8 {
    ecc::of(header_bits(wire)) ^ wire[3] & ECC_BITS
}

/// The first three bytes of a header, unless it has more wrong bits than one.
fn corrected(wire: &[u8]) -> Option<[u8; 3]> {
    let (mut bits, syndrome) = (header_bits(wire), syndrome(wire));
    if syndrome.count_ones() > 1 {
        bits ^= 1 << (0..24).find(|bit| ecc::of(1 << bit) == syndrome)?;
    }
    let [identifier, low, high, _] = bits.to_le_bytes();
    Some([identifier, low, high])
}

/// The identifier and word count of a long packet, and as much of its payload as `wire` has.
pub fn long_packet(wire: &[u8]) -> Option<(u8, u16, &[u8])> {
    let (header, rest) = wire.split_at_checked(HEADER)?;
    let [identifier, low, high] = corrected(header)?;
    let count = u16::from_le_bytes([low, high]);
    let payload = &rest[..rest.len().min(count.into())];
    (DataType::of(identifier).is_long()).then_some((identifier, count, payload))
}

/// A payload as a script has it: a short packet's is without the zeros that only pad it.
pub fn unpadded(data_type: DataType, mut payload: &[u8]) -> &[u8] {
    while !data_type.is_long()
        && payload.len() > data_type.short_length()
        && let [rest @ .., 0] = payload
    {
        payload = rest;
    }
    payload
}
