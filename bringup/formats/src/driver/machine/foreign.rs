//! Functions that no stand-in explains, and that are known only by their names.

use std::ops::Range;

use super::call::NAMING_WORK;
use super::traffic::Typing;
use super::{Basis, Call, Datum, Machine, Remark, Value};
use crate::c::syntax::{Expr, Form, Token, Type};
use crate::driver::names::{self, Pin, Role};
use crate::fault::quoted;
use crate::link::Family;

impl<'a> Machine<'a> {
    /// Runs a function of the file. One that only spins, or drives the pins itself, shows no
    /// traffic, and is then taken by its name.
    pub(super) fn call_own(&mut self, index: usize, call: &Call<'a, '_>) -> Value<'a> {
        let outline = self.outline;
        let is_wait = outline
            .alias(call.name)
            .is_some_and(|it| it.starts_with("ddic_wait"));
        if is_wait
            && !outline.waiters.contains(call.name)
            && !outline.is_sender(call.name)
            && call.last().known().is_some()
        {
            return self.call_alias(call).unwrap_or(Value::ZERO);
        }
        let role = outline
            .is_sender(call.name)
            .then(|| Role::named(call.name))
            .flatten();
        let Some((role, is_wide)) = role.filter(|_| !outline.explained.contains(call.name)) else {
            return self.run(index, &call.arguments);
        };
        self.work += NAMING_WORK;
        let mark = self.traffic.mark();
        let result = self.run(index, &call.arguments);
        if !self.traffic.has_sent_since(&mark, role == Role::Command)
            && let Some(bytes) = self.bytes_given(call, is_wide)
        {
            self.traffic.undo_since(mark);
            self.send_by_name(call.name, role, &bytes);
            return Value::ZERO;
        }
        result
    }

    /// A function of another file is taken to succeed, and to fill in what it is given to fill.
    pub(super) fn call_foreign(&mut self, call: &Call<'a, '_>) -> Value<'a> {
        if self.outline.ecosystem.reads_names && self.answer_by_name(call).is_some() {
            return Value::ZERO;
        }
        let numbers = call
            .arguments
            .iter()
            .filter(|it| it.known().is_some() && it.origin.is_some())
            .count();
        let has_table = call
            .arguments
            .iter()
            .any(|&it| matches!(it.datum, Datum::Pointer(_)) && self.length(it) > 0);
        self.traffic.passed_over += usize::from(numbers > 0);
        if names::looks_like_traffic(call.name)
            || names::looks_like_wait(call.name)
            || ((numbers > 0 || has_table) && names::may_send(call.name))
            || (numbers > 3 && !names::is_unrelated(call.name))
        {
            let message = format!(
                "{} is not defined in this file, so what it does is left out",
                quoted(call.name)
            );
            self.traffic.remark(Remark::Unread, self.line, message);
        }
        for (argument, value) in call.expressions.iter().zip(&call.arguments) {
            if let (Form::Prefix("&", _), Datum::Pointer(id)) = (&argument.form, value.datum) {
                let object = &self.objects[id];
                match (&object.kind, object.value) {
                    (Type::Integer { .. }, old) => {
                        let old = old.map_or(0, Value::assumed);
                        self.objects[id].value = Some(
                            Value::from(Datum::Guess(old))
                                .resting_on(Basis::Unknown(argument.last_name())),
                        );
                    }
                    (Type::Pointer(_), _)
                    | (
                        _,
                        Some(Value {
                            datum: Datum::Integer(0),
                            ..
                        }),
                    ) => {
                        self.objects[id].value = Some(self.opaque());
                    }
                    _ => {}
                }
            }
        }
        Value::UNKNOWN.resting_on(Basis::Result(call.name))
    }

    fn answer_by_name(&mut self, call: &Call<'a, '_>) -> Option<()> {
        let is_pin = names::fits("*gpio*", call.name) && Pin::named(call.name).is_some();
        if let Some((role, is_wide)) = Role::named(call.name).filter(|_| !is_pin) {
            let bytes = self.bytes_given(call, is_wide)?;
            self.send_by_name(call.name, role, &bytes);
            return Some(());
        }
        let pin = Pin::named(call.name).filter(|_| {
            names::fits(
                "*lcd*|*tft*|*panel*|*disp*|*oled*|*pin*|*gpio*|res*|rst*|dc*",
                call.name,
            )
        })?;
        let level = match call.arguments[..] {
            [] => names::level(call.name)?.into(),
            [level] if matches!(level.known(), Some(0 | 1)) => level,
            _ => return None,
        };
        self.set_pin(pin, level, false);
        Some(())
    }

    /// On small processors a pin is set like a variable, as in `LCD_RST = 0`.
    pub(super) fn assign_to_pin(&mut self, target: &Expr<'a>, level: Value<'a>) {
        if let Form::Name(name) = target.form
            && !name.contains(char::is_lowercase)
            && matches!(level.known(), Some(0 | 1))
            && let Some(pin) = Pin::named(name)
        {
            self.set_pin(pin, level, false);
        }
    }

    /// The bytes in a call's arguments after its handles, if their shape leaves no doubt.
    fn bytes_given(&mut self, call: &Call<'a, '_>, is_wide: bool) -> Option<Vec<Value<'a>>> {
        let is_handle = |it: &&Value| match it.datum {
            Datum::Pointer(id) => {
                self.objects[id].index.is_none() && self.objects[id].value.is_none()
            }
            _ => {
                it.is_guess()
                    && !matches!(it.basis, Basis::Undefined(name) if !name.contains(char::is_lowercase))
            }
        };
        let handles = call
            .arguments
            .iter()
            .take(call.arguments.len().saturating_sub(1))
            .take_while(is_handle)
            .count();
        let is_number = |it: &Value| matches!(it.datum, Datum::Integer(_) | Datum::Guess(_));
        Some(match call.arguments[handles..] {
            [word] if is_wide && is_number(&word) => vec![
                self.operate(">>", word, 8.into()),
                self.operate("&", word, 0xff.into()),
            ],
            [bytes, count] if bytes.is_bytes() && is_number(&count) => {
                self.payload(None, bytes, count)
            }
            [first, bytes, count] | [first, count, bytes]
                if bytes.is_bytes() && is_number(&count) =>
            {
                self.payload(Some(first), bytes, count)
            }
            [first, none, count]
                if none.known() == Some(0)
                    && count.known() == Some(0)
                    && call.expressions[handles + 1..]
                        .iter()
                        .any(|it| matches!(it.last_name(), "NULL" | "nullptr")) =>
            {
                vec![first]
            }
            // Of more numbers, one may be a count or a channel.
            ref numbers @ ([_] | [_, _]) if numbers.iter().all(is_number) && !is_wide => {
                numbers.to_vec()
            }
            _ => return None,
        })
    }

    fn send_by_name(&mut self, name: &str, role: Role, bytes: &[Value<'a>]) {
        let family = if names::fits("*generic*|*_gen_*", name) {
            Family::Generic
        } else {
            Family::Dcs
        };
        // The bus knows no commands. If the driver drives D/C itself, that decides.
        let role = match names::fits("*spi*", name).then(|| self.traffic.is_command_level()) {
            Some(Some(false)) => Role::Data,
            _ => role,
        };
        let what = match role {
            Role::Command => {
                self.send(false, Typing::ByLength(family), bytes);
                "a command"
            }
            Role::Data => {
                self.append(bytes);
                "data"
            }
        };
        self.traffic.note_once(
            self.line,
            format!("by its name, {} is taken to send {what}", quoted(name)),
        );
    }

    /// Reports what did not parse, if it looks like traffic or would have run.
    pub fn pass_over(&mut self, range: &Range<usize>, would_run: bool) {
        let tokens = &self.unit.tokens[range.clone()];
        self.work += NAMING_WORK * (1 + tokens.iter().filter(|it| it.text == "(").count());
        self.work += tokens.len();
        let is_byte = |it: &&Token| {
            it.is_number() && (it.text.len() == 2 || it.text[1..].starts_with(['x', 'X']))
        };
        let calls = |pair: &[Token]| {
            pair[1].text == "("
                && (self.outline.is_sender(pair[0].text)
                    || names::looks_like_traffic(pair[0].text)
                    || names::looks_like_wait(pair[0].text))
        };
        let kind = match tokens.windows(2).any(calls) || tokens.iter().filter(is_byte).count() > 1 {
            true => Remark::Unread,
            false if would_run => Remark::Note,
            false => return,
        };
        let start: Vec<_> = tokens.iter().take(20).map(|token| token.text).collect();
        let message = format!(
            "{} is not understood as C, and is left out",
            quoted(&start.join(" "))
        );
        self.traffic.remark(
            kind,
            tokens.first().map_or(self.line, |it| it.line),
            message,
        );
    }
}
