//! What a driver does to the panel while it runs.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use ddic_protocol::{Action, DataType, Packet, Speed, Step, dcs};

use crate::driver::names::Pin;
use crate::fault::quoted_name;
use crate::init_file::{Continuation, DefectKind, InitFile};
use crate::link::Family;

/// After this many bytes of pixels, a loop that only draws is left.
const MAX_PIXEL_BYTES: usize = 64;
const PIXEL_COMMANDS: [u8; 2] = [dcs::WRITE_MEMORY, dcs::WRITE_MEMORY_CONTINUE];

/// How a packet's type is decided.
#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    ByLength(Family),
    Exactly(u8),
}

pub struct Write {
    pub speed: Speed,
    pub typing: Typing,
    /// None for a command that is left out, with all its data.
    pub bytes: Option<Vec<u8>>,
    pub line: usize,
    /// The offset and the line of data that later statements add.
    pub continuations: Vec<(usize, usize)>,
}

pub enum Event {
    Write(Write),
    Step(Step),
    /// A pin is set, to a level whose meaning the board decides.
    Pin {
        pin: Pin,
        level: bool,
        is_logical: bool,
        line: usize,
    },
    /// The host starts its video.
    Video,
}

#[derive(Clone, Copy)]
pub enum Remark {
    Note,
    Unread,
    Defect(DefectKind),
}

/// How much has been sent: commands, those of them that do not draw, data bytes and pixel bytes.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    commands: usize,
    settings: usize,
    data: usize,
    pixels: usize,
}

/// A moment to which the traffic can be taken back.
pub struct Mark {
    progress: Progress,
    events: usize,
    remarks: usize,
    open: Option<(usize, Option<Vec<u8>>)>,
}

#[derive(Default)]
pub struct Traffic {
    pub events: Vec<Event>,
    /// The lines on which a function returned an error, and whether the driver gave up for one.
    pub failures: Vec<usize>,
    pub has_failed: bool,
    /// The undefined names, and the assumed choices, that the commands needed.
    pub undefined: BTreeSet<String>,
    pub assumed: BTreeSet<String>,
    /// How many calls with numbers were taken to be of no concern to the panel.
    pub passed_over: usize,
    /// The D/C pin's level, and whether that is a logical one.
    pub data_command: Option<(bool, bool)>,
    command_level: Option<bool>,
    /// The reset pin's level before power-on.
    first_level: Option<bool>,
    /// The write that takes further data.
    open: Option<usize>,
    progress: Progress,
    /// By line and message, each with its place in time.
    remarks: BTreeMap<(usize, String), (Remark, usize)>,
    /// The remarks that what came later has proved wrong.
    pub withdrawn: HashSet<(usize, String)>,
    noted: HashSet<String>,
}

impl Traffic {
    pub fn remark(&mut self, kind: Remark, line: usize, message: impl Into<String>) {
        let place = self.remarks.len();
        self.remarks
            .entry((line.max(1), message.into()))
            .or_insert((kind, place));
    }

    /// A note that is given only on the first line that deserves it.
    pub fn note_once(&mut self, line: usize, message: String) {
        if self.noted.insert(message.clone()) {
            self.remark(Remark::Note, line, message);
        }
    }

    pub fn give_up(&mut self, function: &str) {
        if let Some(&line) = self.failures.first() {
            self.has_failed = true;
            let message = format!(
                "{} gives up here, so the rest of it is left out",
                quoted_name(function)
            );
            self.remark(Remark::Unread, line, message);
        }
    }

    pub fn push(&mut self, action: Action, line: usize) {
        self.events.push(Event::Step(Step::new(action, line)));
    }

    pub fn start(&mut self, write: Write) {
        let draws =
            |it: &u8| PIXEL_COMMANDS.contains(it) || [dcs::SET_COLUMNS, dcs::SET_ROWS].contains(it);
        self.progress.commands += 1;
        self.progress.settings +=
            usize::from(!write.bytes.iter().flatten().next().is_some_and(draws));
        self.open = Some(self.events.len());
        self.events.push(Event::Write(write));
    }

    pub fn open(&mut self) -> Option<&mut Write> {
        match self.events.get_mut(self.open?)? {
            Event::Write(write) => Some(write),
            _ => None,
        }
    }

    /// Unknown data costs the whole command.
    pub fn append(&mut self, data: Option<Vec<u8>>, line: usize) {
        self.progress.data += 1;
        let Some(write) = self.open() else {
            return self.remark(
                Remark::Unread,
                line,
                "this data follows no command, and is left out",
            );
        };
        write.bytes = write.bytes.take().zip(data).map(|(mut bytes, data)| {
            if write.continuations.last().map_or(write.line, |it| it.1) != line {
                write.continuations.push((bytes.len(), line));
            }
            bytes.extend(data);
            bytes
        });
    }

    /// Where the board sets the polarity, the first write shows it, as that is a command.
    pub fn is_command_level(&mut self) -> Option<bool> {
        let (level, is_logical) = self.data_command?;
        Some(level == *self.command_level.get_or_insert(is_logical && level))
    }

    /// A vendor's register may share the opcode, but does not follow a window.
    pub fn takes_pixels(&self) -> bool {
        let mut writes = self
            .events
            .iter()
            .rev()
            .take(64)
            .filter_map(|event| match event {
                Event::Write(write) => Some(write.bytes.as_deref()),
                _ => None,
            });
        let writes_memory =
            matches!(writes.next(), Some(Some([it])) if PIXEL_COMMANDS.contains(it));
        let has_window = matches!(
            writes.next(),
            Some(None | Some([dcs::SET_COLUMNS | dcs::SET_ROWS, _, _, _, _]))
        );
        writes_memory && (has_window || self.progress.pixels > 0)
    }

    pub fn leave_out_pixels(&mut self, count: usize, line: usize) {
        self.progress.pixels = self.progress.pixels.saturating_add(count.clamp(1, 1 << 24));
        self.progress.data += 1;
        self.note_once(line, "the pixels that the driver draws are left out".into());
    }

    pub fn progress(&self) -> Progress {
        self.progress
    }

    pub fn only_draws_since(&self, then: Progress) -> bool {
        self.progress.pixels > then.pixels.max(MAX_PIXEL_BYTES)
            && self.progress.settings == then.settings
    }

    pub fn mark(&mut self) -> Mark {
        let bytes = self
            .open()
            .and_then(|it| it.bytes.as_ref().filter(|it| it.len() <= 1024).cloned());
        Mark {
            progress: self.progress,
            events: self.events.len(),
            remarks: self.remarks.len(),
            open: self.open.map(|it| (it, bytes)),
        }
    }

    pub fn has_sent_since(&self, mark: &Mark, needs_command: bool) -> bool {
        self.progress.commands > mark.progress.commands
            || (!needs_command && self.progress.data > mark.progress.data)
    }

    pub fn undo_since(&mut self, mark: Mark) {
        let has_data = self.progress.data > mark.progress.data;
        self.events.truncate(mark.events);
        if self.remarks.len() > mark.remarks {
            self.remarks.retain(|(_, message), (_, place)| {
                *place < mark.remarks || {
                    self.noted.remove(message);
                    false
                }
            });
        }
        self.progress = mark.progress;
        if let (Some((_, bytes)), Some(write), true) = (mark.open, self.open(), has_data) {
            write
                .continuations
                .retain(|it| it.0 < bytes.as_ref().map_or(0, Vec::len));
            write.bytes = bytes;
        }
    }

    /// Each packet's line and payload.
    pub fn packets(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.events.iter().filter_map(|event| match event {
            Event::Write(write) => Some((write.line, write.bytes.as_deref()?)),
            _ => None,
        })
    }

    /// A vendor's register may share the opcode, but has a value, or follows its neighbour.
    pub fn has_command(&self, opcode: u8) -> bool {
        let mut before = None;
        self.packets().any(|(_, payload)| {
            let in_a_row =
                std::mem::replace(&mut before, payload.first().copied()) == opcode.checked_sub(1);
            payload[..] == [opcode] || (payload[..] == [opcode, 0] && !in_a_row)
        })
    }

    /// Drops the steps so far, with a note if there were commands among them.
    pub fn restart(&mut self) {
        let first = self.packets().next().map(|(line, _)| line);
        self.first_level = self.levels(Pin::Reset).last().map(|it| it.0);
        (self.events, self.open) = (Vec::new(), None);
        self.remarks
            .retain(|_, (kind, _)| !matches!(kind, Remark::Note));
        self.remarks.values_mut().for_each(|it| it.1 = 0);
        self.noted.clear();
        if let Some(line) = first {
            self.remark(
                Remark::Note,
                line,
                "the commands that the probe sends are left out",
            );
        }
    }

    /// Each level that a pin is set to, whether that is a logical one, and its line.
    fn levels(&self, wanted: Pin) -> impl Iterator<Item = (bool, bool, usize)> {
        self.events.iter().filter_map(move |event| match *event {
            Event::Pin {
                pin,
                level,
                is_logical,
                line,
            } if pin == wanted => Some((level, is_logical, line)),
            _ => None,
        })
    }

    /// With no pin that is named as one, the reset is a spare pin that is pulsed.
    fn reset_pin(&self) -> Option<Pin> {
        let pins: BTreeSet<_> = self
            .events
            .iter()
            .filter_map(|it| {
                if let Event::Pin { pin, .. } = it {
                    Some(*pin)
                } else {
                    None
                }
            })
            .collect();
        let changes = |pin| {
            Vec::from_iter(self.levels(pin))
                .chunk_by(|a, b| a.0 == b.0)
                .count()
        };
        let pulsed = pins
            .iter()
            .take(16)
            .rev()
            .copied()
            .filter(|&pin| changes(pin) > 1)
            .max_by_key(|&pin| changes(pin));
        pins.get(&Pin::Reset).copied().or(pulsed)
    }

    /// The line that leaves the reset pin asserted, if nothing suggests another polarity.
    fn held_reset(&self, power_off: &Self) -> Option<usize> {
        let (_, is_logical, line) = self.levels(Pin::Reset).last()?;
        let mut levels = self
            .levels(Pin::Reset)
            .chain(power_off.levels(Pin::Reset))
            .map(|it| it.0)
            .chain(self.first_level);
        (levels.all(|level| level == is_logical) && (!is_logical || self.first_level.is_some()))
            .then_some(line)
    }

    /// Power-on leaves the reset pin released, so each change to its last level is a reset.
    /// `power_off` is given only for power-on.
    pub fn move_into(mut self, power_off: Option<&Self>, init: &mut InitFile) {
        let mut reset_pin = self.reset_pin().filter(|_| power_off.is_some());
        if let Some(line) = power_off.and_then(|it| self.held_reset(it)) {
            init.defect(
                DefectKind::ResetHeld,
                line,
                "the reset pin is asserted here, and never released",
            );
            reset_pin = None;
        }
        let levels: Vec<_> = reset_pin
            .into_iter()
            .flat_map(|it| self.levels(it))
            .map(|it| it.0)
            .collect();
        // A reset pin that is only released here was held since it was requested.
        let mut held = levels.iter().all(|level| Some(level) == levels.last());
        for event in std::mem::take(&mut self.events) {
            match event {
                Event::Pin {
                    pin, level, line, ..
                } if Some(pin) == reset_pin => {
                    let is_released = levels.last() == Some(&level);
                    if std::mem::replace(&mut held, !is_released) && is_released {
                        init.push(Action::Reset, line);
                    }
                }
                Event::Pin { .. } => {}
                Event::Step(step) => init.steps.push(step),
                Event::Video => drop(init.steps_before_video.get_or_insert(init.steps.len())),
                Event::Write(write) => write.move_into(init),
            }
        }
        self.remarks.retain(|key, _| !self.withdrawn.contains(key));
        for ((line, message), (kind, _)) in self.remarks {
            match kind {
                Remark::Note => init.note(line, message),
                Remark::Unread => init.skip(line, message),
                Remark::Defect(kind) => init.defect(kind, line, message),
            }
        }
    }
}

impl Write {
    fn move_into(self, init: &mut InitFile) {
        let (Some(mut bytes), line) = (self.bytes, self.line) else {
            return;
        };
        let identifier = match self.typing {
            Typing::ByLength(family) => family.data_type(bytes.len()).map(|it| it.0),
            Typing::Exactly(identifier) => Some(identifier),
        };
        let Some(identifier) = identifier else {
            return init.note(line, "the driver skips a DCS write of no bytes");
        };
        if !DataType::of(identifier).is_long() && bytes.len() > 2 {
            init.note(
                line,
                format!(
                    "type {identifier:02x} is a short packet, so only 2 of these {} bytes are sent",
                    bytes.len()
                ),
            );
            bytes.truncate(2);
        }
        match Packet::new(identifier, bytes) {
            Ok(packet) => init.push(Action::Send(self.speed, packet), line),
            Err(cause) => init.skip(line, cause.to_string()),
        }
        let continuation = |(offset, at)| Continuation {
            command_line: line,
            offset,
            line: at,
        };
        init.continuations
            .extend(self.continuations.into_iter().map(continuation));
    }
}
