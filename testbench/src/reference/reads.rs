//! Reads, error reports and acknowledges.

use ddic_protocol::LinkError;
use ddic_protocol::profile::{Opcode, Read, Status, TearTrigger};
use ddic_sim::Reply;

use super::Undefined;
use super::port::Port;
use super::wire::{self, Received};

/// One thing that the chip should say.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    /// The acknowledge trigger.
    Acknowledge,
    /// The error report, with these bits.
    Report(u16),
    /// The answer to a read.
    Data {
        /// Whether the read was a DCS one, not a generic one.
        dcs: bool,
        /// A byte that the datasheets leave open is `None`.
        bytes: Vec<Option<u8>>,
    },
}

impl Answer {
    /// Whether the reply is this, with its ECC and checksum.
    pub fn is_met_by(&self, reply: &Reply) -> bool {
        match (self, reply) {
            (Self::Acknowledge, Reply::Acknowledge) => true,
            (Self::Report(bits), Reply::Packet(said)) => {
                *said == wire::short(0x02, &bits.to_le_bytes())
            }
            (Self::Data { dcs, bytes }, Reply::Packet(said)) => {
                let said_data = said.iter().skip(if bytes.len() > 2 { 4 } else { 1 });
                let data = bytes.iter().zip(said_data);
                let data = Vec::from_iter(data.map(|(known, said)| known.unwrap_or(*said)));
                *said
                    == match (bytes.len(), dcs) {
                        (1, true) => wire::short(0x21, &data),
                        (2, true) => wire::short(0x22, &data),
                        (_, true) => wire::long(0x1c, &data),
                        (1, false) => wire::short(0x11, &data),
                        (2, false) => wire::short(0x12, &data),
                        (_, false) => wire::long(0x1a, &data),
                    }
                    && data.len() == bytes.len()
            }
            _ => false,
        }
    }
}

impl Port<'_> {
    pub(super) fn hear(&mut self, packet: &Received) {
        let is_header_cut = packet.kind.is_none() && packet.faults == [LinkError::Length];
        if packet.kind != Some(0x08) && !is_header_cut {
            self.reply_state.of_last_packet = 0;
        }
        if self.acts_on(packet) {
            self.reply_state.just_turned = false;
            let goes_on = |(request, _): &mut ([u8; 2], usize)| match packet.kind {
                Some(0x04 | 0x14 | 0x24) => packet.data == *request,
                kind => kind == Some(0x37),
            };
            self.reply_state
                .session
                .unfinished
                .take_if(|it| !goes_on(it));
            if self.reply_state.read.take().is_some() {
                self.queued.protocol_error = true;
                self.note(LinkError::Protocol);
            }
        }
        packet.faults.iter().for_each(|&fault| self.note(fault));
        let reply_state = &mut self.reply_state;
        match (packet.kind, &packet.data[..]) {
            (Some(kind), &[opcode, second]) if packet.is_read() => {
                reply_state.read = Some((kind, [opcode, second]));
            }
            (Some(0x37), &[low, high]) => {
                reply_state.session.return_size = Some(u16::from_le_bytes([low, high]).into());
            }
            (Some(0x39), payload) => reply_state.session.payload_count = Some(payload.len() as u16),
            _ => {}
        }
    }

    /// Other packets leave a read waiting. Pixels do not wait for their checksum.
    fn acts_on(&self, packet: &Received) -> bool {
        let (Some(kind), Some(&first)) = (packet.kind, packet.data.first()) else {
            return false;
        };
        match kind {
            0x08 | 0x09 | 0x19 | 0x31 | 0x03 => false,
            // A chip that takes the rare types skips them, as it does a null packet.
            _ if wire::RARE_SHORT_TYPES.contains(&kind) => false,
            _ if wire::RARE_LONG_TYPES.contains(&kind) => false,
            0x0e | 0x1e | 0x2e | 0x3e => true,
            _ if matches!(first, 0x2c | 0x3c) && self.registers.listed(first).is_some() => true,
            _ => packet.is_sound(),
        }
    }

    fn note(&mut self, fault: LinkError) {
        use LinkError::{Checksum, EccMulti, EccSingle};
        self.faults.push(fault);
        let (reply_state, bit) = (&mut self.reply_state, 1 << fault as u16);
        let bit = bit & self.profile.errors.reported;
        reply_state.unreported |= bit;
        reply_state.of_last_packet |= bit;
        reply_state.session.error_bits |= bit;
        reply_state.session.any_error |= bit != 0;
        reply_state.session.bad_packets +=
            u32::from(matches!(fault, EccSingle | EccMulti | Checksum));
    }

    pub fn turn_round(&mut self) -> Result<Vec<Answer>, Undefined> {
        let has_trigger = self.profile.tearing.trigger != TearTrigger::Never;
        if std::mem::replace(&mut self.reply_state.just_turned, true)
            && has_trigger
            && self.registers.modes.tearing
        {
            return Err(Undefined("a wait for the tearing effect, which takes time"));
        }
        let rules = &self.profile.errors;
        let all = std::mem::take(&mut self.reply_state.unreported);
        let last = std::mem::take(&mut self.reply_state.of_last_packet);
        let report = if rules.last_packet_only { last } else { all };
        let is_sound = last & !(1 << LinkError::EccSingle as u16) == 0;
        let mut answers = Vec::new();
        let read = self.reply_state.read.take();
        if let Some((kind, request)) = read
            && (report == 0 || rules.data_before_report && is_sound)
        {
            let size = self.reply_state.session.return_size.unwrap_or(1);
            let link = &self.profile.link;
            let had = self
                .reply_state
                .session
                .unfinished
                .take()
                .map_or(0, |(_, had)| had);
            let lacks_lanes = self.registers.lanes(self.host_lanes) < link.max_lanes;
            let mut bytes = match kind {
                _ if size == 0 => return Err(Undefined("a return size of 0")),
                _ if link.reads_need_all_lanes && lacks_lanes => known(&[0]),
                _ => self.read(request[0], had + size)?.split_off(had),
            };
            let status = self
                .profile
                .reads
                .get(&Opcode(request[0]))
                .and_then(|it| it.status);
            // 3Eh and A8h go on from pointers of their own, and a memory read has no end.
            let has_pointer = matches!(
                status,
                Some(Status::DescriptorContinue | Status::Memory | Status::MemoryContinue)
            );
            if link.continues_generic_reads && kind != 0x06 && bytes.len() > size && !has_pointer {
                self.reply_state.session.unfinished = Some((request, had + size));
            }
            bytes.truncate(size);
            let dcs = kind == 0x06;
            answers.push(Answer::Data { dcs, bytes });
        }
        if report != 0 {
            answers.push(Answer::Report(report));
        } else if answers.is_empty() {
            answers.push(Answer::Acknowledge);
        }
        Ok(answers)
    }

    fn read(&mut self, opcode: u8, size: usize) -> Result<Vec<Option<u8>>, Undefined> {
        let (profile, registers) = (self.profile, &self.registers);
        let is_visible = |read: &&Read| match read.until_written {
            true => registers.page() == 0,
            false => registers.shows_standard_commands() || read.status == Some(Status::PageBit),
        };
        let listed = profile.reads.get(&Opcode(opcode)).filter(is_visible);
        let is_readable = registers.listed(opcode).is_some_and(|own| own.readable);
        let duty = profile.backlight.as_ref().and_then(|pin| pin.duty_register);
        if duty.is_some_and(|it| (it.page, it.opcode) == (registers.page(), opcode)) {
            // Dimming and CABC take time.
            return Ok(vec![None]);
        }
        let read = match (listed, &registers.vendor) {
            (Some(read), _) if !read.until_written => read,
            _ if is_readable => return Ok(known(registers.parameters(opcode))),
            (_, Some(vendor)) => {
                let factory = listed.map_or(&[0][..], |read| &read.value);
                return Ok(known(&vendor.read(opcode, factory)?));
            }
            (_, None) => return Ok(known(&[0])),
        };
        let mut source = match (read.register, read.status) {
            (Some(register), _) => known(registers.parameters(register)),
            (_, Some(status @ (Status::Descriptor | Status::DescriptorContinue))) => {
                return Ok(self.descriptor(status == Status::Descriptor, size));
            }
            (_, Some(status)) => self.status(status, size),
            _ => Vec::new(),
        };
        let length = source.len().max(read.mask.len()).max(read.value.len());
        source.resize(length, Some(0));
        let shown = |(at, byte): (usize, Option<u8>)| {
            Some(byte? & read.mask.get(at).unwrap_or(&0xff) | read.value.get(at).unwrap_or(&0))
        };
        Ok(source.into_iter().enumerate().map(shown).collect())
    }

    fn descriptor(&mut self, starts: bool, size: usize) -> Vec<Option<u8>> {
        let mut reads = self.profile.reads.values();
        let whole = reads.find(|read| read.status == Some(Status::Descriptor));
        let place = &mut self.reply_state.session.descriptor_place;
        *place = if starts { 0 } else { *place };
        let rest = &whole.expect("it goes on from one").value[*place..];
        *place += rest.len().min(size);
        known(if rest.is_empty() { &[0xff] } else { rest })
    }

    /// The bit tables of the JD9852's section 9.2, highest bit first.
    fn status(&mut self, status: Status, size: usize) -> Vec<Option<u8>> {
        let (registers, session) = (&self.registers, &mut self.reply_state.session);
        let m = registers.modes;
        let curve = registers.byte(0x26).trailing_zeros() as u8 % 8;
        let each_line = registers.byte(0x35) & 1 == 1;
        let error = u8::from(session.any_error);
        known(&match status {
            Status::Display => vec![
                high(&[m.awake]) | registers.byte(0x36) >> 1,
                registers.byte(0x36) << 7
                    | (registers.byte(0x3a) & 7) << 4
                    | high(&[m.idle, m.partial, m.awake, m.normal]) >> 4,
                high(&[
                    m.scrolling,
                    false,
                    m.inverted,
                    m.all_on,
                    m.all_off,
                    m.on,
                    m.tearing,
                ]),
                curve << 6 | high(&[each_line]) >> 2 | error,
            ],
            Status::PowerMode => vec![high(&[m.awake, m.idle, m.partial, m.awake, m.normal, m.on])],
            Status::ImageMode => {
                vec![high(&[m.scrolling, false, m.inverted, m.all_on, m.all_off]) | curve]
            }
            Status::SignalMode => vec![high(&[m.tearing, each_line]) | error],
            Status::SelfDiagnosis => vec![registers.diagnosis],
            Status::Brightness => match m.awake && registers.byte(0x53) & 0x20 != 0 {
                true => vec![registers.byte(0x51)],
                false => vec![0],
            },
            Status::ErrorCount => {
                session.any_error = false;
                match std::mem::take(&mut session.bad_packets) {
                    0x80.. if self.profile.errors.count_has_overflow_bit => vec![0xff],
                    count => vec![count.min(0xff) as u8],
                }
            }
            Status::ErrorBits => std::mem::take(&mut session.error_bits).to_be_bytes().into(),
            Status::PayloadCount => match session.payload_count {
                Some(count) => count.to_be_bytes().into(),
                None => return vec![None; 2],
            },
            Status::PageBit => vec![
                1_u8.checked_shl(registers.page_number().into())
                    .unwrap_or(0),
            ],
            Status::Memory | Status::MemoryContinue => {
                let starts = status == Status::Memory;
                return self.memory.read(registers.window(), starts, size);
            }
            Status::ScanLine => return vec![None; 2],
            // The first pixel and the checksums, which depend on the past or are unpublished.
            _ => return vec![None],
        })
    }
}

fn known(bytes: &[u8]) -> Vec<Option<u8>> {
    bytes.iter().copied().map(Some).collect()
}

/// A byte with these flags from bit 7 down.
fn high(flags: &[bool]) -> u8 {
    (0..)
        .zip(flags)
        .map(|(n, &on)| u8::from(on) << (7 - n))
        .sum()
}
