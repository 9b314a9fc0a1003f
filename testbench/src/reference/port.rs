//! One DSI port: what each packet does.

use ddic_protocol::{LinkError, Profile, Size, Speed};

use super::commands::{Registers, Route};
use super::glass::View;
use super::memory::Memory;
use super::pixels::Widening;
use super::reply_state::ReplyState;
use super::video::Frame;
use super::wire::{self, Received};
use super::{Pixels, Undefined};

#[derive(Clone)]
pub struct Port<'a> {
    pub(super) profile: &'a Profile,
    size: Size,
    pub(super) host_lanes: u8,
    pub(super) registers: Registers<'a>,
    pub(super) memory: Memory,
    pub(super) reply_state: ReplyState,
    pub(super) faults: Vec<LinkError>,
    /// The video that is arriving, and how it was to be shown when it began.
    frame: Option<(Frame, View, Route)>,
    /// What video has left on the glass.
    held: Option<Pixels>,
    pub(super) queued: Queued,
}

/// What may still wait in the chip's queue, while later packets have their errors logged.
#[derive(Clone, Copy, Default)]
pub struct Queued {
    software_reset: bool,
    pub protocol_error: bool,
    /// Commands run at a byte a clock, so the lines behind a long one would leave bunched.
    long_command: bool,
}

/// A command of more bytes outlasts the gap between two bursts.
const SHORT_COMMAND: usize = 64;

impl<'a> Port<'a> {
    pub fn new(profile: &'a Profile, size: Size, host_lanes: u8) -> Self {
        let half_ram = profile.memory.as_ref().is_some_and(|own| own.half_ram);
        Self {
            profile,
            size,
            host_lanes,
            registers: Registers::new(profile, size),
            memory: Memory::new(size, profile.panel.channel_bits, half_ram),
            reply_state: ReplyState::default(),
            faults: Vec::new(),
            frame: None,
            held: None,
            queued: Queued::default(),
        }
    }

    pub fn reset(&mut self) {
        self.registers = Registers::new(self.profile, self.size);
        self.reply_state = ReplyState::default();
        self.memory.lose_pointer();
        self.held = None;
        self.follow_power();
    }

    /// A memory with no power holds nothing, which ddic shows as black.
    fn follow_power(&mut self) {
        if !self.registers.modes.awake && self.profile.memory.iter().any(|it| it.lost_in_sleep) {
            self.memory.blacken();
        }
    }

    pub fn has_the_host_s_lanes(&self) -> bool {
        self.registers.lanes(self.host_lanes) == self.host_lanes
    }

    /// The first port sets the mode and sleep for both.
    pub fn agrees_with(&self, first: &Self) -> bool {
        let shared = |port: &Self| {
            let modes = port.registers.modes;
            let whole_glass = (modes.awake, modes.shut_down, modes.eight_colours);
            (port.registers.route(), whole_glass, port.frame.is_some())
        };
        shared(self) == shared(first)
    }

    pub fn receive(&mut self, speed: Speed, bytes: &[u8]) -> Result<(), Undefined> {
        let check_lanes = |port: &Self| match speed == Speed::Lp || port.has_the_host_s_lanes() {
            true => Ok(()),
            false => Err(Undefined("a burst on the wrong number of lanes")),
        };
        check_lanes(self)?;
        let mut rest = bytes;
        for packet in wire::decode(bytes, wire::Takes::of(self.profile)) {
            if speed == Speed::Hs {
                self.check_for_trail(&packet, &mut rest)?;
            }
            self.check_for_races(&packet)?;
            self.check_for_false_pixels(&packet)?;
            self.take(speed, &packet)?;
            self.follow_power();
            check_lanes(self)?;
            self.follow_view()?;
        }
        Ok(())
    }

    /// HS has no mark for its end, so what the trail could imitate or fill in is not judged here.
    fn check_for_trail(&self, packet: &Received, rest: &mut &[u8]) -> Result<(), Undefined> {
        let is_flat = |byte: &u8| matches!(byte, 0x00 | 0xff);
        let start = &rest[..rest.len().min(self.host_lanes.into())];
        // The trail may have stood in for the ECC of a header that cannot be read.
        let from_ecc = rest.get(3..).unwrap_or_default().iter();
        let may_be_cut = packet.is_unreadable()
            && from_ecc.len() > self.host_lanes.into()
            && from_ecc.take(1 + usize::from(self.host_lanes)).all(is_flat);
        if packet.faults.contains(&LinkError::Length) || start.iter().all(is_flat) || may_be_cut {
            return Err(Undefined("a packet that cannot be told from the trail"));
        }
        *rest = &rest[packet.length..];
        match packet.is_eotp && !rest.is_empty() {
            true => Err(Undefined("a packet after the EoTp")),
            false => Ok(()),
        }
    }

    fn check_for_races(&self, packet: &Received) -> Result<(), Undefined> {
        if self.queued.software_reset && !packet.faults.is_empty() {
            return Err(Undefined("an error straight after a software reset"));
        }
        if self.queued.long_command && packet.kind == Some(0x01) {
            return Err(Undefined("a frame straight after a long command"));
        }
        match self.queued.protocol_error && packet.kind != Some(0x08) {
            true => Err(Undefined("a packet straight after one that ended a read")),
            false => Ok(()),
        }
    }

    /// In a vendor page, a long write to the opcode of a memory write runs before its checksum.
    fn check_for_false_pixels(&self, packet: &Received) -> Result<(), Undefined> {
        let may_be_long = packet.data.len() > 256 || packet.faults.contains(&LinkError::Length);
        match (packet.kind, packet.data.first()) {
            (Some(0x29 | 0x39), Some(0x2c | 0x3c))
                if may_be_long
                    && !packet.is_sound()
                    && !self.registers.shows_standard_commands() =>
            {
                Err(Undefined(
                    "a damaged register write that is taken for pixels",
                ))
            }
            _ => Ok(()),
        }
    }

    fn take(&mut self, speed: Speed, packet: &Received) -> Result<(), Undefined> {
        self.hear(packet);
        let (Some(kind), data) = (packet.kind, &packet.data[..]) else {
            return Ok(());
        };
        let modes = &mut self.registers.modes;
        match kind {
            0x01 => return self.start_frame(),
            0x11 | 0x21 => self.end_line(),
            0x0e | 0x1e | 0x2e | 0x3e => match &mut self.frame {
                Some((frame, ..)) => return frame.add(kind, data),
                None => return Err(Undefined("pixels with no VSYNC")),
            },
            0x02 | 0x12 => modes.eight_colours = kind == 0x12,
            0x22 | 0x32 => modes.shut_down = kind == 0x22,
            0x05 | 0x13 => return self.command(speed, &data[..1], true),
            0x15 | 0x23 | 0x29 | 0x39 => return self.command(speed, data, packet.is_sound()),
            _ => {}
        }
        Ok(())
    }

    fn command(&mut self, speed: Speed, command: &[u8], is_sound: bool) -> Result<(), Undefined> {
        let Some(&opcode) = command.first() else {
            return Ok(());
        };
        self.queued.long_command |= speed == Speed::Hs && command.len() > SHORT_COMMAND;
        match self.registers.listed(opcode).map(|_| opcode) {
            // Pixels do not wait for their checksum.
            Some(0x2c | 0x3c) => {
                self.registers.saw_video = false;
                let window = self.registers.window();
                let needs_hs = self.profile.memory.iter().any(|it| it.pixels_need_hs);
                let is_refused = needs_hs && speed == Speed::Lp;
                match self.registers.route() {
                    Route::Command if is_refused && opcode == 0x3c => {}
                    Route::Command if is_refused => self.memory.write(window, true, &[]),
                    Route::Command => self.memory.write(window, opcode == 0x2c, &command[1..]),
                    _ => self.memory.lose_pointer(),
                }
            }
            _ if !is_sound || self.registers.ignores(opcode) => {}
            Some(0x01) => {
                self.queued.software_reset = true;
                self.registers.software_reset();
                self.reply_state.software_reset();
                self.memory.lose_pointer();
            }
            listed => {
                if matches!(listed, Some(0x2a | 0x2b | 0x36 | 0x3a)) {
                    self.memory.lose_pointer();
                }
                self.registers.write(command)?;
            }
        }
        Ok(())
    }

    fn start_frame(&mut self) -> Result<(), Undefined> {
        self.rest()?;
        self.registers.saw_video = true;
        self.registers.until_vsync = None;
        self.memory.lose_pointer();
        let registers = &self.registers;
        self.frame = Some((Frame::default(), registers.view(), registers.route()));
        Ok(())
    }

    fn end_line(&mut self) {
        self.memory.drop_spare_bytes();
        let fill = match self.profile.panel.widening {
            Some(field) => Widening(self.registers.field(field)),
            None => Widening::OWN_TOP_BITS,
        };
        if let Some((frame, ..)) = &mut self.frame {
            frame.end_line(fill, self.profile.panel.channel_bits);
        }
    }

    fn follow_view(&mut self) -> Result<(), Undefined> {
        let now = (self.registers.view(), self.registers.route());
        if !now.0.is_lit() || now.1 != Route::Video {
            self.held = None;
        }
        match &self.frame {
            Some((_, view, route)) if (*view, *route) != now => {
                Err(Undefined("a change while a frame is on its way"))
            }
            _ => Ok(()),
        }
    }

    /// The video that has arrived reaches the glass or the memory.
    pub fn rest(&mut self) -> Result<(), Undefined> {
        self.follow_view()?;
        let Some((frame, view, route)) = self.frame.take() else {
            return Ok(());
        };
        let frame = frame.whole(self.size)?;
        match route {
            Route::VideoToMemory => self.memory.replace(Some(&frame)),
            Route::Video if view.is_lit() && !view.modes.scrolling => {
                self.held = Some(view.show(&frame.into_iter().map(Some).collect(), self.size));
            }
            _ => self.held = None,
        }
        self.follow_power();
        Ok(())
    }

    /// In video mode, a half that is turned off alone keeps its picture until the next frame.
    pub fn waits_for_a_frame(&self, first: &Self) -> bool {
        self.registers.route() == Route::Video
            && self.registers.modes.on
            && !first.registers.modes.on
    }

    /// This port's part of the glass, if it is known.
    pub fn picture(&self, first: &Self) -> Option<Pixels> {
        let view = self.registers.view();
        let dark = || vec![Some([0; 3]); (self.size.width * self.size.height) as usize];
        match self.registers.route() {
            _ if !first.registers.view().is_on() && view.is_on() => None,
            _ if !view.modes.awake || !first.registers.view().is_on() => Some(dark()),
            Route::Video => first.held.as_ref().and(self.held.clone()),
            _ => Some(view.show(&self.memory.picture(), self.size)),
        }
    }
}
