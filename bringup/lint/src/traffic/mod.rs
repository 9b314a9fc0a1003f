//! What a host sent, in one form for steps and for captures, worked out with no simulation.
//!
//! Only the findings read this. The picture, replies and counts come from the Verilog.

mod bus;
mod fault;
mod pins;
mod video;

use ddic_protocol::time::{NS, Picoseconds, US};
use ddic_protocol::{Action, DataType, LinkError, Profile, Speed, Step, dcs};

pub use bus::BusWires;
pub use fault::{Fault, Sign};
pub use pins::of_capture;
pub use video::{Frame, Row};

use ddic_protocol::wire::{Framed, Framer, Types, long_packet};

/// Bounds the memory that a long input takes.
pub const MAX_EVENTS: usize = 50_000;
/// No register is longer, so this much of a payload tells all that a rule needs.
const KEPT_BYTES: usize = 256;
/// The one long packet that is neither decoded nor pixels.
const PICTURE_PARAMETER_SET: DataType = DataType(0x0a);
/// An LP bit is two states, each 50 ns or more.
const LP_BYTE: Picoseconds = 16 * 50 * NS;

/// Something that the chip was sent.
#[derive(Debug, Clone)]
pub struct Event {
    pub at: Origin,
    pub kind: Kind,
}

/// Where and when an event comes from.
#[derive(Debug, Clone, Copy, Default)]
pub struct Origin {
    /// When it was complete.
    pub time: Picoseconds,
    /// The input's line, or 0.
    pub line: usize,
    /// The index of its step. A capture has none.
    pub step: Option<usize>,
}

#[derive(Debug, Clone)]
pub enum Kind {
    /// RESX rose, after being low for this long, if that is known.
    Reset(Option<Picoseconds>),
    Turnaround,
    /// Any packet but video, filler and an EoTp.
    Packet(Sent),
    /// A frame of video, at its first pixels. Those like it that follow are left out.
    Frame(Box<Frame>),
    /// Frames on the RGB input, with no command among them.
    RgbVideo,
    Fault(Fault),
    /// The first of so many payloads that were taken with a checksum of 0000h.
    Unchecked(u32),
    /// The picture that ddic's host sends after the input.
    Picture,
}

/// A packet that arrived whole.
#[derive(Debug, Clone)]
pub struct Sent {
    pub speed: Speed,
    pub data_type: DataType,
    /// The start of the payload, as a chip takes it.
    pub bytes: Vec<u8>,
    /// The whole payload, with the pixels of any 3Ch packets that are folded into it.
    pub length: usize,
    /// A second byte was written, but this type carries only one.
    pub dropped_byte: bool,
}

impl Sent {
    /// The opcode and the parameters, if this is a write.
    pub fn command(&self) -> Option<(u8, &[u8])> {
        let (&opcode, parameters) = self.bytes.split_first()?;
        self.data_type.is_write().then_some((opcode, parameters))
    }

    pub fn is_read(&self) -> bool {
        is_read(self.data_type)
    }

    /// Whether it is a memory write too long to be any register.
    pub fn holds_pixels(&self) -> bool {
        self.length > KEPT_BYTES / 2 && self.is_memory_write()
    }

    pub fn is_memory_write(&self) -> bool {
        matches!(
            self.command(),
            Some((dcs::WRITE_MEMORY | dcs::WRITE_MEMORY_CONTINUE, _))
        )
    }
}

impl Event {
    pub fn packet(&self) -> Option<&Sent> {
        match &self.kind {
            Kind::Packet(packet) => Some(packet),
            _ => None,
        }
    }

    pub fn command(&self) -> Option<(u8, &[u8])> {
        self.packet()?.command()
    }
}

pub fn is_read(data_type: DataType) -> bool {
    use DataType as T;
    matches!(
        data_type,
        T::DCS_READ | T::GENERIC_READ_0 | T::GENERIC_READ_1 | T::GENERIC_READ_2
    )
}

/// Whether DSI defines the type, but no chip here acts on it.
pub fn is_undecoded(data_type: DataType) -> bool {
    DataType::PASSED_ON.contains(&data_type)
}

/// The events of one port.
pub fn of_steps(steps: &[Step], port: usize, profile: &Profile) -> Vec<Event> {
    let (mut log, mut time) = (Log::new(profile), 0);
    let addressed = |(_, step): &(usize, &Step)| step.port.is_none_or(|only| only == port);
    for (index, step) in steps.iter().enumerate().filter(addressed) {
        if log.is_full() {
            break;
        }
        let on_wire = |speed, bytes: usize| match speed {
            Speed::Lp => (1 + bytes as u64) * LP_BYTE,
            Speed::Hs => US,
        };
        time += match &step.action {
            Action::Wait(wait) => wait.as_nanos() as u64 * NS,
            Action::Send(speed, packet) => on_wire(*speed, 4 + packet.payload().len()),
            Action::Raw(speed, bytes) => on_wire(*speed, bytes.len()),
            Action::Reset | Action::Turnaround => US,
        };
        let at = Origin {
            time,
            line: step.line,
            step: Some(index),
        };
        log.action(at, &step.action);
    }
    log.finish()
}

/// Collects events, and folds video and long memory writes so that they take little room.
#[derive(Clone)]
pub struct Log {
    events: Vec<Event>,
    video: video::Folder,
    types: Types,
    accepts_zero_checksum: bool,
    /// The events that count the faults of a capture, and the payloads that were not checked.
    tallies: Vec<usize>,
    /// A bit for each type of undecoded pixels that has an event already.
    streams: u64,
}

impl Log {
    /// For a chip with this profile.
    pub fn new(profile: &Profile) -> Self {
        Self {
            events: Vec::new(),
            video: video::Folder::default(),
            types: Types::taken(profile.link.all_data_types),
            accepts_zero_checksum: profile.link.accept_zero_checksum,
            tallies: Vec::new(),
            streams: 0,
        }
    }

    /// Takes what a DSI host has done by the time of `at`.
    pub fn action(&mut self, at: Origin, action: &Action) {
        match action {
            Action::Wait(_) => {}
            Action::Reset => self.push(at, Kind::Reset(None)),
            Action::Turnaround => self.push(at, Kind::Turnaround),
            Action::Send(speed, packet) => {
                self.packet(at, at.time, *speed, packet.identifier(), packet.payload())
            }
            Action::Raw(speed, bytes) => {
                let mut framer = Framer::new(*speed, self.types);
                for &byte in bytes {
                    if let Some(framed) = framer.push(byte, at.time) {
                        self.framed(at, *speed, &framed);
                    }
                }
                if let Some(lost) = framer.unfinished() {
                    self.framed(at, *speed, &lost);
                    self.unfinished(at, *speed, framer.rest());
                }
            }
        }
        self.video.rest();
    }

    fn push(&mut self, at: Origin, kind: Kind) {
        self.events.push(Event { at, kind });
    }

    pub fn is_full(&self) -> bool {
        self.events.len() >= MAX_EVENTS
    }

    fn framed(&mut self, at: Origin, speed: Speed, framed: &Framed) {
        let packet = match framed {
            Framed::Packet(packet) => packet,
            &Framed::Lost(error, wire) => {
                return self.fault(at, Fault::of_bytes(error, speed, wire));
            }
        };
        let data_type = DataType::of(packet.identifier);
        let is_ours = packet.identifier == data_type.0;
        if packet.fault == Some(LinkError::EccSingle) && !packet.is_cut {
            self.fault(at, Fault::new(LinkError::EccSingle));
        }
        match Fault::of_packet(packet, self.accepts_zero_checksum) {
            Some(fault) if is_ours || packet.is_cut => {
                let is_dropped = data_type.is_write() && !fault.shows_pixels;
                self.fault(at, fault);
                if is_dropped || !is_ours {
                    return;
                }
            }
            None if is_ours && packet.is_unchecked => self.tally(at, Kind::Unchecked(1)),
            _ => {}
        }
        let payload = match data_type.is_long() {
            true => packet.payload,
            false => &packet.payload[..data_type.short_length()],
        };
        self.packet(at, packet.start, speed, packet.identifier, payload);
    }

    /// Takes the start of a packet. The chip has written the pixels that came of a memory write.
    fn unfinished(&mut self, at: Origin, speed: Speed, wire: &[u8]) {
        if let Some((identifier, _, payload)) = long_packet(wire)
            && DataType(identifier).is_write()
            && fault::has_pixels(wire)
        {
            self.packet(at, at.time, speed, identifier, payload);
        }
    }

    fn fault(&mut self, at: Origin, fault: Fault) {
        match at.step {
            Some(_) => self.push(at, Kind::Fault(fault)),
            None => self.tally(at, Kind::Fault(fault)),
        }
    }

    /// Counts it in the first event of its kind.
    fn tally(&mut self, at: Origin, kind: Kind) {
        for &index in &self.tallies {
            let count = match (&mut self.events[index].kind, &kind) {
                (Kind::Fault(first), Kind::Fault(fault)) if first.is_like(fault) => {
                    first.shows_pixels |= fault.shows_pixels;
                    &mut first.count
                }
                (Kind::Unchecked(count), Kind::Unchecked(_)) => count,
                _ => continue,
            };
            *count = count.saturating_add(1);
            return;
        }
        self.tallies.push(self.events.len());
        self.push(at, kind);
    }

    fn packet(
        &mut self,
        at: Origin,
        start: Picoseconds,
        speed: Speed,
        identifier: u8,
        payload: &[u8],
    ) {
        let data_type = DataType::of(identifier);
        if !self.types.contains(data_type) {
            return self.fault(at, Fault::new(LinkError::DataType));
        } else if identifier != data_type.0 {
            return self.fault(at, Fault::new(LinkError::VirtualChannel));
        }
        let span = (start, at);
        if data_type == DataType::END_OF_TRANSMISSION
            || (self.video).take(&mut self.events, (speed, data_type), payload.len(), span)
        {
            return;
        }
        if is_undecoded(data_type) && data_type.is_long() && data_type != PICTURE_PARAMETER_SET {
            let earlier = self.streams;
            self.streams |= 1 << data_type.0;
            if self.streams == earlier {
                return;
            }
        }
        let length = match data_type.is_long() {
            true => payload.len(),
            false => data_type.short_length(),
        };
        let mut bytes = payload[..payload.len().min(KEPT_BYTES)].to_vec();
        bytes.resize(length.min(KEPT_BYTES), 0);
        let packet = Sent {
            speed,
            data_type,
            bytes,
            length,
            dropped_byte: payload.len() > length,
        };
        if let Some(Kind::Packet(first)) = self.events.last_mut().map(|event| &mut event.kind)
            && first.holds_pixels()
            && packet.holds_pixels()
            && packet.speed == first.speed
            && packet.bytes[0] == dcs::WRITE_MEMORY_CONTINUE
        {
            first.length += length - 1;
        } else {
            self.push(at, Kind::Packet(packet));
        }
    }

    pub fn finish(mut self) -> Vec<Event> {
        self.video.finish(&mut self.events);
        self.events
    }
}
