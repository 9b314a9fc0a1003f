//! Packets as bytes, with ECC and the checksum worked out a bit at a time.

use ddic_protocol::{LinkError, Profile};

/// The header bits that P0 to P5 cover, from the JD9852 datasheet's section on ECC.
const PARITY: [&[u8]; 6] = [
    &[0, 1, 2, 4, 5, 7, 10, 11, 13, 16, 20, 21, 22, 23],
    &[0, 1, 3, 4, 6, 8, 10, 12, 14, 17, 20, 21, 22, 23],
    &[0, 2, 3, 5, 6, 9, 11, 12, 15, 18, 20, 21, 22],
    &[1, 2, 3, 7, 8, 9, 13, 14, 15, 19, 20, 21, 23],
    &[4, 5, 6, 7, 8, 9, 16, 17, 18, 19, 20, 22, 23],
    &[10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 21, 22, 23],
];

/// The short data types that a host may send.
pub const SHORT_TYPES: [u8; 19] = [
    0x01, 0x11, 0x21, 0x31, 0x08, 0x02, 0x12, 0x22, 0x32, 0x03, 0x13, 0x23, 0x04, 0x14, 0x24, 0x05,
    0x15, 0x06, 0x37,
];
/// The long ones.
pub const LONG_TYPES: [u8; 8] = [0x09, 0x19, 0x29, 0x39, 0x0e, 0x1e, 0x2e, 0x3e];
/// The short types that only some chips take: compression mode, and execute queue.
pub const RARE_SHORT_TYPES: [u8; 2] = [0x07, 0x16];
/// The long ones: the picture parameter set, and compressed, YCbCr and deeper RGB pixels.
pub const RARE_LONG_TYPES: [u8; 8] = [0x0a, 0x0b, 0x0c, 0x1c, 0x2c, 0x3d, 0x0d, 0x1d];
/// The packet that may end a burst.
pub const EOTP: [u8; 4] = [0x08, 0x0f, 0x0f, 0x01];

fn ecc(header: &[u8]) -> u8 {
    let bit = |number: &u8| header[usize::from(number / 8)] >> (number % 8) & 1;
    let parity = |covered: &[u8]| covered.iter().map(bit).sum::<u8>() % 2;
    (0..).zip(PARITY).map(|(p, bits)| parity(bits) << p).sum()
}

pub(super) fn checksum(payload: &[u8]) -> [u8; 2] {
    let shift = |register: u16, bit: bool| match (register & 1 == 1) == bit {
        true => register >> 1,
        false => register >> 1 ^ 0x8408,
    };
    bits(payload).fold(0xffff, shift).to_le_bytes()
}

/// In the order that they are sent.
pub fn bits(bytes: &[u8]) -> impl Iterator<Item = bool> {
    (0..8 * bytes.len()).map(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1)
}

/// The whole bytes in bits that are in the order that they are sent.
pub fn bytes(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| (0..8).map(|bit| u8::from(bits[bit]) << bit).sum();
    bits.chunks_exact(8).map(byte).collect()
}

/// The bytes with these bits inverted.
pub fn flipped(bytes: &[u8], bits: &[usize]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bits.iter().for_each(|bit| bytes[bit / 8] ^= 1 << (bit % 8));
    bytes
}

/// A short packet, padded with zeros.
pub fn short(identifier: u8, data: &[u8]) -> Vec<u8> {
    let mut header = [&[identifier], data].concat();
    header.resize(3, 0);
    header.push(ecc(&header));
    header
}

/// A long packet.
pub fn long(identifier: u8, payload: &[u8]) -> Vec<u8> {
    let header = short(identifier, &(payload.len() as u16).to_le_bytes());
    [&header, payload, &checksum(payload)].concat()
}

/// A host's packet, long or short as its type has it.
pub fn encode(identifier: u8, data: &[u8]) -> Vec<u8> {
    match is_long(identifier & 0x3f) {
        true => long(identifier, data),
        false => short(identifier, data),
    }
}

fn is_long(kind: u8) -> bool {
    LONG_TYPES.contains(&kind) || RARE_LONG_TYPES.contains(&kind)
}

/// What a receiver takes that another would call an error.
#[derive(Debug, Clone, Copy, Default)]
pub struct Takes {
    /// A checksum of 0000h.
    pub zero_checksum: bool,
    /// The rare data types.
    pub rare_types: bool,
    /// Every virtual channel.
    pub all_channels: bool,
}

impl Takes {
    /// What this chip takes.
    pub fn of(profile: &Profile) -> Self {
        Self {
            zero_checksum: profile.link.accept_zero_checksum,
            rare_types: profile.link.all_data_types,
            all_channels: false,
        }
    }
}

/// What a receiver makes of one packet.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Received {
    /// Its data type, if its header was read and it is for this chip.
    pub kind: Option<u8>,
    /// Its header says that it is an EoTp, on whichever channel.
    pub is_eotp: bool,
    /// The payload, or a short packet's two bytes.
    pub data: Vec<u8>,
    /// The bytes of the transmission that it took.
    pub length: usize,
    /// What was wrong with it.
    pub faults: Vec<LinkError>,
}

impl Received {
    /// Whether it is a DCS read or a generic one, for this chip.
    pub fn is_read(&self) -> bool {
        matches!(self.kind, Some(0x04 | 0x14 | 0x24 | 0x06))
    }

    /// Whether its header is beyond correction, or of an unknown type.
    pub fn is_unreadable(&self) -> bool {
        let loses_rest = |fault| matches!(fault, &LinkError::EccMulti | &LinkError::DataType);
        self.faults.iter().any(loses_rest)
    }

    /// Whether it may be acted on.
    pub fn is_sound(&self) -> bool {
        self.faults
            .iter()
            .all(|&fault| fault == LinkError::EccSingle)
    }
}

/// The packets of one transmission, up to the first after which the next cannot be found.
pub fn decode(mut bytes: &[u8], takes: Takes) -> Vec<Received> {
    let mut packets = Vec::new();
    while !bytes.is_empty() {
        let mut packet = Received::default();
        let rest = match take(bytes, &mut packet, takes) {
            Ok(rest) => rest,
            Err(fault) => {
                // A packet that is cut short has no other fault.
                packet.faults.retain(|_| fault != LinkError::Length);
                packet.faults.push(fault);
                &[]
            }
        };
        (packet.length, bytes) = (bytes.len() - rest.len(), rest);
        packets.push(packet);
    }
    packets
}

fn take<'a>(bytes: &'a [u8], packet: &mut Received, takes: Takes) -> Result<&'a [u8], LinkError> {
    let (header, rest) = bytes.split_at_checked(4).ok_or(LinkError::Length)?;
    let is_valid = |header: &Vec<u8>| ecc(header) == header[3] & 0x3f;
    let mut header = header.to_vec();
    if !is_valid(&header) {
        let mut neighbours = (0..30).map(|bit| flipped(&header, &[bit]));
        header = neighbours.find(is_valid).ok_or(LinkError::EccMulti)?;
        packet.faults.push(LinkError::EccSingle);
    }
    let (channel, kind) = (header[0] >> 6, header[0] & 0x3f);
    let is_usual = SHORT_TYPES.contains(&kind) || LONG_TYPES.contains(&kind);
    let is_rare = RARE_SHORT_TYPES.contains(&kind) || RARE_LONG_TYPES.contains(&kind);
    if !(is_usual || is_rare && takes.rare_types) {
        return Err(LinkError::DataType);
    }
    let is_ours = channel == 0 || takes.all_channels;
    packet.is_eotp = kind == 0x08;
    match is_ours {
        true => packet.kind = Some(kind),
        false => packet.faults.push(LinkError::VirtualChannel),
    }
    if !is_long(kind) {
        packet.data = header[1..3].to_vec();
        return Ok(rest);
    }
    let length = usize::from(u16::from_le_bytes([header[1], header[2]]));
    packet.data = rest[..length.min(rest.len())].to_vec();
    let sum = rest.get(length..length + 2).ok_or(LinkError::Length)?;
    if is_ours && sum != checksum(&packet.data) && !(takes.zero_checksum && sum == [0, 0]) {
        packet.faults.push(LinkError::Checksum);
    }
    Ok(&rest[length + 2..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hex;

    #[test]
    fn the_datasheets_packets_are_written_and_read() {
        assert_eq!(encode(0x15, &[0x35, 0x01]), hex("15 35 01 1e"));
        let write = hex("39 05 00 36 2a 00 12 01 ef bd 2a");
        assert_eq!(encode(0x39, &write[4..9]), write);
        let faults = |bits: &[usize]| {
            decode(&flipped(&write, bits), Takes::default())
                .remove(0)
                .faults
        };
        assert_eq!(faults(&[]), []);
        assert_eq!(faults(&[9]), [LinkError::EccSingle]);
        assert_eq!(faults(&[9, 27]), [LinkError::EccMulti]);
        assert_eq!(faults(&[40]), [LinkError::Checksum]);
    }
}
