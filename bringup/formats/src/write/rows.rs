//! A sequence as the rows of a template, without what the format cannot hold.

use ddic_protocol::{Action, DataType, Speed, Step};
use serde::Serialize;

use super::Target;
use crate::init_file::InitFile;
use crate::link::Family;
use crate::mnemonics::COMMANDS;

/// The longest wait and payload of a format that counts them in a byte.
const BYTE: u64 = 255;
/// How long RESX is held low if the input does not say.
const USUAL_PULSE_US: u64 = 10_000;

#[derive(Default, Serialize)]
pub struct Rows {
    /// The wait before the first row.
    first_us: u64,
    pub has_reset: bool,
    pub rows: Vec<Row>,
    /// Whether the first write goes in HS.
    #[serde(skip)]
    pub starts_in_hs: Option<bool>,
}

/// A write or, with no bytes, a reset; then a wait.
#[derive(Default, Serialize)]
pub struct Row {
    pub bytes: Vec<String>,
    pub is_hs: bool,
    is_generic: bool,
    data_type: String,
    /// Of a standard command: its mnemonic, and Linux's name.
    names: Option<(&'static str, &'static str)>,
    pulse_us: u64,
    wait_us: u64,
}

pub fn of(steps: &[(Step, bool)], target: Target, log: &mut InitFile) -> Rows {
    let (mut all, mut noted) = (Rows::default(), Vec::new());
    for (step, is_standard) in steps {
        if let Some(cause) = all
            .add(step, *is_standard, target)
            .filter(|it| !noted.contains(it))
        {
            log.note(
                step.line,
                format!("this format cannot hold {cause}, here and in any later step"),
            );
            noted.push(cause);
        }
    }
    all
}

impl Rows {
    fn last_wait(&mut self) -> &mut u64 {
        self.rows
            .last_mut()
            .map_or(&mut self.first_us, |row| &mut row.wait_us)
    }

    /// Returns what is lost.
    fn add(&mut self, step: &Step, is_standard: bool, target: Target) -> Option<&'static str> {
        let first_write = self.starts_in_hs;
        let (speed, packet) = match &step.action {
            _ if step.port > Some(0) => {
                return Some("what goes to the second port; it is left out");
            }
            Action::Send(speed, packet) => (*speed, packet),
            Action::Wait(time) => {
                let wait = self.last_wait();
                *wait += time.as_nanos().div_ceil(1000) as u64;
                let is_long =
                    target == Target::Rockchip && *wait > BYTE * 1000 && first_write.is_some();
                let is_rounded =
                    !wait.is_multiple_of(1000) && (target != Target::Linux || *wait >= 20_000);
                let rounded =
                    is_rounded.then_some("a part of a millisecond; the wait is rounded up");
                return rounded
                    .or(is_long.then_some("a wait of over 255 ms; NOP commands carry the rest"));
            }
            Action::Reset if target != Target::Linux && first_write.is_some() => {
                return Some("a reset among the commands; it is left out");
            }
            Action::Reset => {
                // The wait before a reset is the time that the pin is low.
                let held = if first_write.is_none() && !self.has_reset {
                    std::mem::take(self.last_wait())
                } else {
                    0
                };
                let pulse_us = if held > 0 { held } else { USUAL_PULSE_US };
                let repeats =
                    std::mem::replace(&mut self.has_reset, true) && target != Target::Linux;
                if repeats {
                    self.rows.clear();
                }
                self.rows.push(Row {
                    pulse_us,
                    ..Row::default()
                });
                return repeats.then_some("a second reset; only the last is kept");
            }
            Action::Turnaround => return Some("a turnaround; it is left out"),
            Action::Raw(..) => return Some("a raw transmission; it is left out"),
        };
        let (written, mut bytes) = (packet.data_type(), packet.payload().to_vec());
        if !written.is_long() {
            bytes.resize(written.short_length(), 0);
        }
        let family = Family::of(DataType(packet.identifier())).filter(|_| !bytes.is_empty());
        let Some((family, sent)) = family.and_then(|it| Some((it, it.data_type(bytes.len())?)))
        else {
            return Some("a packet that is no write to channel 0; it is left out");
        };
        let (is_hs, is_generic) = (speed == Speed::Hs, family == Family::Generic);
        match (target, &bytes[..]) {
            (Target::Rockchip | Target::PanelMipiDbi, _) if bytes.len() as u64 > BYTE => {
                return Some("a command of over 255 bytes; it is left out");
            }
            (Target::PanelMipiDbi, [0, _]) => {
                return Some(
                    "command 00h with one parameter, which stands for a delay; it is left out",
                );
            }
            _ => {}
        }
        let text: Vec<_> = bytes.iter().map(|it| format!("{it:#04x}")).collect();
        let names = COMMANDS
            .iter()
            .find(|it| is_standard && it.0 == text[0])
            .map(|it| (it.1, it.2));
        let data_type = format!("{:02x}", sent.0);
        self.starts_in_hs.get_or_insert(is_hs);
        self.rows.push(Row {
            bytes: text,
            is_hs,
            is_generic,
            data_type,
            names,
            ..Row::default()
        });
        match target {
            Target::EspIdf | Target::PanelMipiDbi if is_generic => {
                Some("a generic write; it becomes a DCS write")
            }
            Target::EspIdf | Target::PanelMipiDbi if is_hs => {
                Some("a command in HS; the host's driver chooses its speed")
            }
            Target::Rockchip if first_write.is_some_and(|it| it != is_hs) => {
                Some("both LP and HS; every command goes at the speed of the first")
            }
            _ => (sent != written)
                .then_some("a long packet of one or two bytes; it becomes a short one"),
        }
    }
}
