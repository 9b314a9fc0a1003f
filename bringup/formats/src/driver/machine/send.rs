//! Turns a driver's values into packets, waits and the levels of pins.

use std::time::Duration;

use ddic_protocol::{Action, Speed};

use super::traffic::{Event, Typing, Write};
use super::{Basis, Id, Machine, Remark, Value};
use crate::driver::names::Pin;
use crate::fault::quoted;
use crate::init_file::DefectKind;
use crate::link::Family;

/// A row whose count left some of it out. The driver may go on to send that in further packets.
pub(super) struct PartlySent {
    row: Id,
    sent: usize,
    /// The line and the message that report it.
    remark: (usize, String),
}

impl<'a> Machine<'a> {
    /// The number, or else a report that `what` is left out.
    fn required(
        &mut self,
        value: Value<'a>,
        line: usize,
        what: impl FnOnce() -> String,
        lack: &str,
    ) -> Option<i64> {
        let why = match (value.known(), value.basis) {
            (Some(number), basis) => {
                self.note_assumption(basis, line);
                return Some(number);
            }
            (_, Basis::Reported) => return None,
            (_, Basis::Undefined(name)) => {
                self.traffic.undefined.insert(name.into());
                format!("this file does not define {}", quoted(name))
            }
            (_, Basis::Unknown(name) | Basis::Result(name)) => {
                format!("{lack}, which comes from {}", quoted(name))
            }
            _ => lack.into(),
        };
        self.traffic.remark(
            Remark::Unread,
            line,
            format!("{} is left out: {why}", what()),
        );
        None
    }

    pub fn note_assumption(&mut self, basis: Basis, line: usize) {
        if let Basis::Assumed(name) = basis
            && let Some(value) = self.assumptions.get(name)
        {
            let message = format!(
                "the program chooses `{name}`; {value} is assumed, and `-D {name}=VALUE` gives another"
            );
            self.traffic.note_once(line, message);
            self.traffic.assumed.insert(name.into());
        }
    }

    /// None if one of them is unknown.
    fn required_bytes(
        &mut self,
        opcode: Option<i64>,
        values: &[Value<'a>],
        line: usize,
    ) -> Option<Vec<u8>> {
        let command = || opcode.map_or("this command".into(), |it| format!("command {it:02X}h"));
        let byte = |&value: &Value<'a>| {
            Some(self.required(
                value,
                line,
                command,
                "the file does not give one of its bytes",
            )? as u8)
        };
        values.iter().map(byte).collect()
    }

    pub(super) fn send(&mut self, is_fast: bool, typing: Typing, payload: &[Value<'a>]) {
        let opcode = payload.first().and_then(|it| it.known());
        // A command that the stand-in names belongs to the call, wherever its value is written.
        let line = self.line_of(if payload.first().is_some_and(|it| it.origin.is_some()) {
            payload
        } else {
            &[]
        });
        let mut bytes = self.required_bytes(opcode, payload, line);
        if let Some(opcode @ 0x100..) = opcode {
            self.traffic.remark(
                Remark::Unread,
                line,
                format!("command {opcode:X}h is left out: a command is one byte"),
            );
            bytes = None;
        }
        let speed = if is_fast { Speed::Hs } else { Speed::Lp };
        self.traffic.start(Write {
            speed,
            typing,
            bytes,
            line,
            continuations: Vec::new(),
        });
    }

    /// Adds data to the last command.
    pub(super) fn append(&mut self, values: &[Value<'a>]) {
        let line = self.line_of(values);
        if self.traffic.takes_pixels() {
            return self.traffic.leave_out_pixels(values.len(), self.line);
        }
        let opcode = self
            .traffic
            .open()
            .and_then(|it| it.bytes.as_ref()?.first().copied());
        let bytes = self.required_bytes(opcode.map(i64::from), values, line);
        self.traffic.append(bytes, line);
    }

    /// Sends bytes as data, or on SPI as the D/C pin says.
    pub(super) fn stream(&mut self, pointer: Value<'a>, count: Value<'a>, follows_pin: bool) {
        let is_command = if follows_pin {
            self.traffic.is_command_level()
        } else {
            Some(false)
        };
        if is_command == Some(false) && self.traffic.takes_pixels() {
            return self
                .traffic
                .leave_out_pixels(count.assumed() as usize, self.line);
        }
        let bytes = self.payload(None, pointer, count);
        match is_command {
            Some(true) => bytes
                .iter()
                .for_each(|&it| self.send(false, Typing::ByLength(Family::Dcs), &[it])),
            Some(false) => self.append(&bytes),
            None => self.traffic.remark(
                Remark::Unread,
                self.line,
                "this SPI write is left out: no D/C pin tells commands from data",
            ),
        }
    }

    /// The bytes that a pointer and a count give, after `first`.
    pub(super) fn payload(
        &mut self,
        first: Option<Value<'a>>,
        pointer: Value<'a>,
        count: Value<'a>,
    ) -> Vec<Value<'a>> {
        let mut payload: Vec<_> = first.into_iter().collect();
        let Some(length) = count
            .known()
            .and_then(|it| u16::try_from(it).ok())
            .map(usize::from)
        else {
            payload.push(Value::UNKNOWN.resting_on(count.basis.max(pointer.basis)));
            return payload;
        };
        let mut bytes = self.bytes(pointer, length);
        self.continue_row(pointer, length);
        let start = pointer
            .target()
            .filter(|&id| self.objects[id].index == Some(0));
        // A variable may be a buffer, of which only a part is meant.
        let row = start
            .and_then(|id| self.objects[id].parent)
            .filter(|&id| self.objects[id].line == 0 && count.origin.is_some());
        let listed = row.map_or(0, |id| self.objects[id].listed);
        let unsent = self.elements(pointer, listed).split_off(length.min(listed));
        let outcome = match length {
            _ if bytes.len() < length => Some((
                Remark::Defect(DefectKind::CountPastData),
                bytes.len(),
                "; the driver reads past them, and zeros stand for what it finds",
            )),
            // `{0x00}` is how C before C23 spells no parameters.
            _ if (length, listed) == (0, 1) && unsent[0].assumed() == 0 => None,
            _ if unsent.iter().any(|it| it.assumed() != 0) => {
                Some((Remark::Defect(DefectKind::CountShortOfData), listed, ""))
            }
            _ if length < listed => Some((Remark::Note, listed, "; the rest are not sent")),
            _ if listed > 0 && length > listed => {
                Some((Remark::Note, listed, "; zeros make up the rest"))
            }
            _ => None,
        };
        bytes.resize(length, Value::ZERO);
        payload.append(&mut bytes);
        if let Some((kind, listed, outcome)) = outcome {
            let line = self.line_of(if count.origin.is_some() {
                std::slice::from_ref(&count)
            } else {
                &payload
            });
            let message = format!("the count is {length}, but the row lists {listed}{outcome}");
            self.partly_sent = row.filter(|_| length < listed).map(|row| PartlySent {
                row,
                sent: length,
                remark: (line, message.clone()),
            });
            self.traffic.remark(kind, line, message);
        }
        payload
    }

    /// Takes the report of a short count back once further packets have brought the rest of its row.
    fn continue_row(&mut self, pointer: Value<'a>, length: usize) {
        let place =
            (pointer.target()).and_then(|id| self.objects[id].parent.zip(self.objects[id].index));
        let Some(mut part) = self
            .partly_sent
            .take_if(|it| place == Some((it.row, it.sent)))
        else {
            return;
        };
        part.sent += length;
        match part.sent < self.objects[part.row].listed {
            true => self.partly_sent = Some(part),
            false => drop(self.traffic.withdrawn.insert(part.remark)),
        }
    }

    pub(super) fn wait(&mut self, count: Value<'a>, unit: Duration) {
        let line = self.line_of(&[count]);
        match self
            .required(
                count,
                line,
                || "this wait".into(),
                "the file does not give its length",
            )
            .map(u32::try_from)
        {
            Some(Ok(0)) | None => {}
            Some(Ok(count)) => self.traffic.push(Action::Wait(unit * count), line),
            Some(Err(_)) => self.traffic.remark(
                Remark::Unread,
                line,
                "this wait is left out: its length is out of range",
            ),
        }
    }

    /// A logical level is 1 where the pin is active, and the board says which voltage that is.
    pub(super) fn set_pin(&mut self, pin: Pin, level: Value<'a>, is_logical: bool) {
        let line = self.line_of(&[level]);
        if let (Pin::Reset, Basis::Undefined(_), None) = (pin, level.basis, level.known()) {
            self.required(level, line, || "this change of the reset pin".into(), "");
        } else if pin == Pin::DataCommand {
            self.traffic.data_command = Some((level.assumed() != 0, is_logical));
        } else {
            self.traffic.events.push(Event::Pin {
                pin,
                level: level.assumed() != 0,
                is_logical,
                line,
            });
        }
    }
}
