//! What came of a fault, judged by what the wires carried.

use std::collections::BTreeMap;
use std::fmt;

use ddic_protocol::LinkError;
use ddic_sim::Reply;
use ddic_testbench::reference::link::{Reading, Receiver};
use ddic_testbench::reference::wire::{self, Received};

use super::inject::{KINDS, Kind};
use super::saboteur::Saboteur;

pub const RESET: &str = "Reset at any moment";

pub fn mask(errors: &[LinkError]) -> u32 {
    errors.iter().fold(0, |sum, error| sum | error.mask())
}

pub fn names(errors: u32) -> Vec<&'static str> {
    let raised = LinkError::ALL.iter().filter(|own| errors & own.mask() != 0);
    raised.map(|error| error.name()).collect()
}

/// The column of the campaign's table in which an outcome counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// An error that DSI gives this fault, or none where it gives none.
    Right,
    /// Other errors, since on the wires this fault looks like those.
    LikeAnother,
    /// The wires carried a sound packet or a trigger that the host did not mean.
    ValidByChance,
    /// The wires showed a clean burst that lacked only its EoTp.
    EotpLost,
    /// Packets were lost with no error, since the wires showed a clean, shorter transmission.
    Unseen,
}

/// The reading of the wires that the receiver followed.
pub struct Outcome {
    pub reading: Reading,
    pub class: Class,
    /// This reading, or another that fits as well, has a read request in it.
    pub may_await_reply: bool,
}

impl Outcome {
    /// The link's errors must be just those of one reading, and `fits` must accept its packets.
    pub fn identify(
        (kind, meant): (&Kind, &[u8]),
        (receiver, saboteur): (&Receiver, &Saboteur),
        errors: u32,
        fits: impl Fn(&Reading) -> bool,
    ) -> Result<Self, String> {
        let of_later_stages = mask(&[
            LinkError::Protocol,
            LinkError::Overflow,
            LinkError::Underflow,
        ]);
        let mut meant = wire::decode(meant, receiver.takes);
        meant.retain(Received::is_sound);
        let readings = receiver.readings(&saboteur.take_record(receiver.core_hz));
        let followed = readings
            .iter()
            .filter(|it| it.errors == errors & !of_later_stages && fits(it));
        let may_await_reply = followed
            .clone()
            .any(|it| it.accepted.iter().any(Received::is_read));
        let classed = followed.map(|reading| (class_of(reading, kind, &meant), reading));
        let Some((class, reading)) = classed.min_by_key(|(class, _)| *class) else {
            let allowed = Vec::from_iter(
                readings
                    .iter()
                    .map(|it| (names(it.errors), it.accepted.len())),
            );
            return Err(format!(
                "raised {:?}, but the wires allow only these errors and packets: {allowed:?}",
                names(errors)
            ));
        };
        if class > kind.worst || class != Class::ValidByChance && errors & of_later_stages != 0 {
            return Err(format!("raised {:?}, and is {class:?}", names(errors)));
        }
        let reading = reading.clone();
        Ok(Self {
            reading,
            class,
            may_await_reply,
        })
    }
}

fn class_of(reading: &Reading, kind: &Kind, meant: &[Received]) -> Class {
    let mut rest = meant.iter();
    let is_meant = |own: &Received| rest.any(|it| (it.kind, &it.data) == (own.kind, &own.data));
    if reading.resets || !reading.accepted.iter().all(is_meant) {
        return Class::ValidByChance;
    }
    match (reading.errors, &meant[reading.accepted.len()..]) {
        (0, []) if kind.own.is_empty() || kind.worst == Class::Right => Class::Right,
        (0, [last]) if last.is_eotp => Class::EotpLost,
        (0, _) => Class::Unseen,
        (errors, _) if errors & mask(kind.own) != 0 => Class::Right,
        _ => Class::LikeAnother,
    }
}

/// The errors in the replies to one turnaround or more. Each must have had a report or an acknowledge.
pub fn reported(replies: &[Reply]) -> Result<u16, String> {
    let bits = |reply: &Reply| match reply {
        Reply::Acknowledge => Some(0),
        Reply::Packet(said) if *said == wire::short(said[0] & 0xc0 | 0x02, &said[1..3]) => {
            Some(u16::from_le_bytes([said[1], said[2]]))
        }
        _ => None,
    };
    let all = replies
        .iter()
        .map(bits)
        .reduce(|sum, more| Some(sum? | more?));
    all.flatten()
        .ok_or_else(|| format!("a turnaround got {replies:02x?}"))
}

/// For each kind of fault, how many fell in each [`Class`].
#[derive(Default)]
pub struct Counts(BTreeMap<&'static str, [u64; 5]>);

impl Counts {
    pub fn note(&mut self, kind: &'static str, class: Class) {
        self.0.entry(kind).or_default()[class as usize] += 1;
    }

    pub fn add(&mut self, other: &Self) {
        for (kind, classes) in &other.0 {
            let sums = self.0.entry(kind).or_default();
            sums.iter_mut()
                .zip(classes)
                .for_each(|(sum, count)| *sum += count);
        }
    }

    /// A row of the table, for all kinds together.
    pub fn sum_row(&self, name: &str) -> String {
        row(
            name,
            std::array::from_fn(|class| self.0.values().map(|it| it[class]).sum()),
        )
    }
}

fn row(name: &str, classes: [u64; 5]) -> String {
    let with_commas = |count: u64| {
        let digits = count.to_string();
        let groups = digits
            .as_bytes()
            .rchunks(3)
            .rev()
            .map(String::from_utf8_lossy);
        Vec::from_iter(groups).join(",")
    };
    let columns = classes.map(with_commas).join(" | ");
    format!(
        "| {name} | {} | {columns} |",
        with_commas(classes.iter().sum())
    )
}

/// The manual's table, with a row for each kind.
impl fmt::Display for Counts {
    fn fmt(&self, text: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            text,
            "| Fault | Injected | Its own error | Another's | Valid by chance | Only the EoTp lost | Unseen |"
        )?;
        writeln!(text, "|---|---|---|---|---|---|---|")?;
        for name in KINDS.iter().map(|kind| kind.name).chain([RESET]) {
            writeln!(
                text,
                "{}",
                row(name, self.0.get(name).copied().unwrap_or_default())
            )?;
        }
        write!(text, "{}", self.sum_row("**All**"))
    }
}
