//! The functions that are built in: a little of the C library, and those through which a
//! stand-in tells what happens. `docs/reference/extending.md` lists the latter.

use std::time::Duration;

use ddic_protocol::Action;

use super::traffic::{Event, Typing};
use super::{Basis, Call, Datum, Machine, Remark, Value};
use crate::c::syntax::{Expr, Form, Type};
use crate::driver::names::Pin;
use crate::init_file::DefectKind;
use crate::link::Family;

/// The pin that an expression such as `&config->reset.pin` names.
fn pin_named(expression: &Expr) -> Option<Pin> {
    let whole = match &expression.form {
        Form::Member(whole, _) | Form::Prefix(_, whole) => pin_named(whole),
        _ => None,
    };
    Pin::named(expression.last_name()).or(whole)
}

impl<'a> Machine<'a> {
    pub(super) fn primitive(&mut self, name: &str, call: &Call<'a, '_>) -> Option<Value<'a>> {
        let [first, second, third, fourth, fifth] =
            [0, 1, 2, 3, 4].map(|index| call.argument(index));
        let typing = match first.assumed() {
            -1 => Typing::ByLength(Family::Dcs),
            -2 => Typing::ByLength(Family::Generic),
            identifier => Typing::Exactly(identifier as u8),
        };
        let line = call.last().origin.map_or(self.line, |it| it.line);
        match name {
            "ddic_send" | "ddic_send_command" => {
                let payload = match name {
                    "ddic_send" => self.payload(None, third, fourth),
                    _ => self.payload(Some(third), fourth, fifth),
                };
                self.send(second.assumed() != 0, typing, &payload);
            }
            "ddic_command" => self.send(false, Typing::ByLength(Family::Dcs), &[call.last()]),
            "ddic_data" => self.append(&[call.last()]),
            "ddic_data_bytes" | "ddic_spi" => self.stream(first, second, name == "ddic_spi"),
            "ddic_turnaround" => self.traffic.push(Action::Turnaround, self.line),
            "ddic_video_starts" => self.traffic.events.push(Event::Video),
            "ddic_wait_ms" => self.wait(call.last(), Duration::from_millis(1)),
            "ddic_wait_us" => self.wait(call.last(), Duration::from_micros(1)),
            "ddic_wait_ns" => self.wait(call.last(), Duration::from_nanos(1)),
            "ddic_reset_pin" => self.set_pin(Pin::Reset, call.last(), false),
            "ddic_spare_pin" => self.set_pin(Pin::Spare(first.assumed()), second, false),
            "ddic_pin" | "ddic_logical_pin" | "ddic_pin_high" | "ddic_pin_low" => {
                self.set_named_pin(name, call)
            }
            "ddic_pin_named" => {
                return Some(
                    self.opaque()
                        .resting_on(Pin::named(first.text()).map_or(Basis::Plain, Basis::Pin)),
                );
            }
            "ddic_read" => return Some(self.leave_out_read(&call.arguments)),
            "ddic_sent" => return Some(self.traffic.has_command(first.assumed() as u8).into()),
            "ddic_restart" => self.traffic.restart(),
            "ddic_note" => self.traffic.remark(Remark::Note, line, first.text()),
            "ddic_unread" => self.traffic.remark(Remark::Unread, line, first.text()),
            "ddic_rows_left" => self.traffic.remark(
                Remark::Defect(DefectKind::CountShortOfData),
                line,
                "the count leaves out the end of its table",
            ),
            "ddic_set" => drop(self.settings.insert(first.text(), (second, line))),
            "ddic_name" => {
                let name = first
                    .text()
                    .trim_start_matches(second.text())
                    .trim_end_matches(second.text());
                let line = first.origin.map_or(self.line, |it| it.line);
                self.names
                    .extend((!name.is_empty()).then(|| (name.chars().take(128).collect(), line)));
            }
            "ddic_nothing" => {}
            "ddic_object" => return Some(self.opaque()),
            "ddic_unknown" => return Some(Value::UNKNOWN.resting_on(Basis::Result(call.name))),
            "ddic_reported" => return Some(Value::UNKNOWN.resting_on(Basis::Reported)),
            "ddic_allocate" => {
                let array = self.allocate(Type::Array(Type::Unknown.into(), None), true);
                return Some(self.load(array));
            }
            "container_of" => {
                return Some(Datum::Pointer(self.objects[first.target()?].parent?).into());
            }
            "memcpy" | "memmove" | "memset" => {
                return Some(self.copy(first, second, third, name == "memset"));
            }
            _ => return self.inspect(name, call),
        }
        Some(Value::ZERO)
    }

    /// Any argument before the level may tell the pin.
    fn set_named_pin(&mut self, primitive: &str, call: &Call<'a, '_>) {
        let (level, pins) = match primitive {
            "ddic_pin_high" | "ddic_pin_low" => {
                ((primitive == "ddic_pin_high").into(), call.arguments.len())
            }
            _ => (call.last(), call.arguments.len().saturating_sub(1)),
        };
        let pin = call
            .arguments
            .iter()
            .zip(call.expressions)
            .take(pins)
            .find_map(|(value, expression)| match value.basis {
                Basis::Pin(pin) => Some(pin),
                Basis::Unknown(name) | Basis::Undefined(name) => {
                    pin_named(expression).or(Pin::named(name))
                }
                _ => pin_named(expression),
            });
        if let Some(pin) = pin {
            self.set_pin(pin, level, primitive == "ddic_logical_pin");
        }
    }

    fn copy(
        &mut self,
        to: Value<'a>,
        from: Value<'a>,
        count: Value<'a>,
        repeats: bool,
    ) -> Value<'a> {
        let Some(first) = to.target() else {
            return to;
        };
        let object = &self.objects[first];
        if object.index.is_none()
            || !matches!(object.kind, Type::Integer { bytes: 1, .. } | Type::Unknown)
        {
            // A whole structure, or an array of wider things.
            match (repeats, object.parent.filter(|_| object.index == Some(0))) {
                (true, Some(array)) => {
                    self.objects[array].zeroed = true;
                    self.objects[array].elements.clear();
                }
                (true, None) => self.objects[first].zeroed = true,
                (false, Some(_)) if self.length(from) > 0 => {
                    let size = self.size_of(&self.objects[first].kind.clone()).max(1);
                    let length = self.length(from).min((count.assumed() / size) as usize);
                    for (distance, element) in (0..).zip(self.elements(from, length)) {
                        let id = self.offset(first, distance);
                        self.store(id, element);
                    }
                }
                (false, _) => self.objects[first].value = from.target().map(|_| from),
            }
            return to;
        }
        let Some(count) = count
            .known()
            .and_then(|it| u16::try_from(it).ok())
            .map(usize::from)
        else {
            self.objects[first].value = Some(Value::UNKNOWN.resting_on(count.basis));
            return to;
        };
        let bytes = if repeats {
            vec![from; count]
        } else {
            self.bytes(from, count)
        };
        self.work += count;
        for (distance, byte) in (0..).zip(bytes) {
            let id = self.offset(first, distance);
            self.store(id, byte);
        }
        to
    }

    /// Makes guesses of the bytes that a read puts into these buffers.
    fn leave_out_read(&mut self, arguments: &[Value<'a>]) -> Value<'a> {
        const LONGEST_READ: i64 = 32;
        let read = Value::UNKNOWN.resting_on(Basis::Unknown("what the panel answers"));
        for first in arguments
            .iter()
            .skip(1)
            .filter_map(|buffer| buffer.target())
        {
            let is_handle = !self.objects[first].members.is_empty();
            for distance in (0..LONGEST_READ).filter(|_| !is_handle) {
                let id = self.offset(first, distance);
                self.objects[id].value = Some(read);
            }
        }
        self.traffic.remark(
            Remark::Note,
            self.line,
            "reads are left out, and ddic assumes that each returns what the driver expects",
        );
        Value::UNKNOWN.resting_on(Basis::Result("a read"))
    }
}
