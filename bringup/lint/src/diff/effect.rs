//! Reduces an input to the writes that have an effect, without the way in which it spells them.

use std::collections::{HashMap, HashSet};

use ddic_protocol::profile::Page;
use ddic_protocol::time::{MS, NS, Picoseconds};
use ddic_protocol::{Action, DataType, Speed, Step, dcs};

use crate::register_map::RegisterMap;
use crate::sequence::{Chip, History, Moment, Role, Setting};
use crate::setup::Setup;
use crate::traffic::Kind;
use crate::wording::{on_line, spelled};

const NOP: u8 = 0x00;
/// The commands whose place among the other writes matters.
const POWER: [u8; 5] = [
    dcs::SOFT_RESET,
    dcs::SLEEP_IN,
    dcs::SLEEP_OUT,
    dcs::DISPLAY_OFF,
    dcs::DISPLAY_ON,
];
/// Commands that set one switch: that of the state after a reset, and then the other.
const SWITCHES: [[u8; 2]; 4] = [
    [dcs::INVERSION_OFF, dcs::INVERSION_ON],
    [dcs::TEAR_OFF, dcs::TEAR_ON],
    [dcs::IDLE_OFF, dcs::IDLE_ON],
    [dcs::NORMAL_MODE, dcs::PARTIAL_MODE],
];

/// What a write changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    Reset,
    Power(u8),
    /// Both commands of a switch have the first one's opcode.
    Standard(u8),
    Vendor {
        page: u8,
        opcode: u8,
    },
    /// A packet that is no command, by its type.
    Packet(u8),
    /// Bytes that the chip rejects.
    Fault,
}

#[derive(Debug, Clone)]
pub struct Write {
    pub target: Target,
    /// The opcode and the parameters, with no padding.
    pub bytes: Vec<u8>,
    /// Such as `MADCTL (36h)` or `register 22h of page 01h`.
    pub name: String,
    pub line: usize,
    pub data_type: Option<DataType>,
    pub speed: Option<Speed>,
    /// Whether video had started, if the input tells.
    pub in_video: Option<bool>,
    /// It sets what a reset sets anyway.
    pub is_default: bool,
    /// The milliseconds until the next write that counts, and the line of the wait, or 0.
    pub pause: (u64, usize),
    time: Picoseconds,
    step: Option<usize>,
}

pub struct Effect<'a> {
    pub setup: &'a Setup,
    pub writes: Vec<Write>,
    /// The writes that the chip does not take, each with the reason.
    pub ignored: Vec<(Write, String)>,
    /// The vendor registers that hold several values in turn, as an index or a bank select does.
    pub selectors: HashSet<Target>,
    pub last_page: Setting<Page>,
    pub has_pixels: bool,
}

impl Target {
    pub fn is_power(self) -> bool {
        matches!(self, Self::Reset | Self::Power(_))
    }

    pub fn is_vendor(self) -> bool {
        matches!(self, Self::Vendor { .. })
    }
}

impl Write {
    /// A shorter write leaves the later parameters as they were.
    fn replaces(&self, earlier: &Self) -> bool {
        self.bytes.len() >= earlier.bytes.len() || self.bytes.first() != earlier.bytes.first()
    }

    /// The parameters, as a datasheet spells them.
    pub fn value(&self) -> String {
        match &self.bytes[..] {
            _ if matches!(self.target, Target::Packet(_)) => spelled(&self.bytes),
            [] | [_] => "sent".into(),
            [_, parameters @ ..] => spelled(parameters),
        }
    }
}

impl<'a> Effect<'a> {
    pub fn new(setup: &'a Setup, map: &RegisterMap, port: usize) -> Self {
        let chip = Chip {
            profile: &setup.profile,
            map,
            lanes: None,
        };
        let history = History::new(&setup.events[port], chip);
        let is_video = |it: &Moment| matches!(it.event.kind, Kind::Frame(_) | Kind::RgbVideo);
        let first_frame = history.moments().position(|it| is_video(&it));
        let (mut writes, mut ignored) = (Vec::<Write>::new(), Vec::new());
        let mut has_pixels = false;
        for (index, moment) in history.moments().enumerate() {
            let step = moment.event.at.step;
            if step.is_some_and(|step| step < setup.added_steps) {
                continue;
            }
            has_pixels |= moment.has_pixels() && !matches!(moment.event.kind, Kind::Picture);
            let Some(mut write) = write_of(setup, map, moment) else {
                continue;
            };
            let by_file = (setup.steps_before_video.zip(step)).map(|(first, step)| step >= first);
            write.in_video = by_file.or(first_frame.map(|first| index > first));
            match (moment.role, write.target) {
                (Role::Locked, _) => ignored.push((write, "the registers are locked".into())),
                (Role::Lost, _) => ignored.push((write, "the chip does not receive it".into())),
                _ if moment.ignored_in().is_some() => {
                    ignored.push((write, "the chip ignores it in that state".into()))
                }
                (_, Target::Reset) => {
                    let why = format!("the reset{} undoes it", on_line(write.line));
                    ignored.extend(writes.drain(..).map(|it| (it, why.clone())));
                    writes.push(write);
                }
                // Later windows belong to the drawing.
                (_, Target::Standard(dcs::SET_COLUMNS | dcs::SET_ROWS)) if has_pixels => {}
                _ => writes.push(write),
            }
        }
        drop_repeated_power(&mut writes);
        drop_overwritten(&mut writes, map.paging.is_some());
        measure_pauses(
            &mut writes,
            &setup.steps,
            history.moments().map(|it| it.event.at.time),
        );
        Self {
            selectors: repeated(&writes),
            setup,
            writes,
            ignored,
            last_page: history.end.page,
            has_pixels,
        }
    }
}

/// None for what changes nothing that is compared: reads, pixels, filler and page selects.
fn write_of(setup: &Setup, map: &RegisterMap, moment: Moment) -> Option<Write> {
    let (at, packet) = (moment.event.at, moment.event.packet());
    let (target, bytes, name) = match &moment.event.kind {
        Kind::Reset(_) => (Target::Reset, Vec::new(), "the reset".into()),
        Kind::Fault(fault) => {
            let name = format!("a packet that the chip rejects ({})", fault.error.name());
            (Target::Fault, Vec::new(), name)
        }
        Kind::Packet(packet) if packet.data_type.is_write() => command(setup, map, moment)?,
        Kind::Packet(packet) if packet.is_read() => return None,
        Kind::Packet(packet) if packet.data_type == DataType::MAX_RETURN_SIZE => return None,
        Kind::Packet(packet) => {
            let code = packet.data_type.0;
            let name = format!("the packet of type {code:02X}h");
            (Target::Packet(code), packet.bytes.clone(), name)
        }
        _ => return None,
    };
    let is_default = match (target, &bytes[..]) {
        (Target::Standard(_), [opcode]) => SWITCHES.iter().any(|it| it[0] == *opcode),
        (
            Target::Standard(opcode @ (dcs::SET_ADDRESS_MODE | dcs::SET_PIXEL_FORMAT)),
            &[_, value],
        ) => {
            let reset = setup.profile.command(opcode)?.reset.first().copied();
            !map.guessed && value == reset.unwrap_or(0)
        }
        _ => false,
    };
    Some(Write {
        target,
        bytes,
        name,
        line: at.line,
        data_type: packet.map(|it| it.data_type),
        speed: packet.map(|it| it.speed),
        in_video: None,
        is_default,
        pause: (0, 0),
        time: at.time,
        step: at.step,
    })
}

fn command(setup: &Setup, map: &RegisterMap, moment: Moment) -> Option<(Target, Vec<u8>, String)> {
    let (profile, packet) = (&setup.profile, moment.event.packet()?);
    let (page, opcode) = moment.register()?;
    if map.selected_by(&packet.bytes).is_some() || moment.has_pixels() {
        return None;
    }
    // An event keeps only the start of a long payload.
    let mut bytes = match moment.event.at.step.map(|step| &setup.steps[step].action) {
        Some(Action::Send(_, whole)) if packet.length > packet.bytes.len() => {
            whole.payload().to_vec()
        }
        _ => packet.bytes.clone(),
    };
    let is_standard = match moment.role {
        Role::Lost => !moment.before.hides_standard(),
        role => role == Role::Standard,
    };
    let Some(command) = profile.command(opcode).filter(|_| is_standard) else {
        let name = moment.before.register_name(profile, opcode);
        return Some((Target::Vendor { page, opcode }, bytes, name));
    };
    if command.mask.is_empty() && bytes[1..] == [0] {
        bytes.pop();
    }
    let switch = SWITCHES.iter().find(|it| it.contains(&opcode));
    let target = match opcode {
        dcs::WRITE_MEMORY | dcs::WRITE_MEMORY_CONTINUE => return None,
        // Some chips take the low byte of the next register's address as the parameter of a NOP.
        NOP if packet.length > 1 && (map.guessed || bytes.len() > 1) => {
            let target = Target::Vendor { page, opcode };
            return Some((target, packet.bytes.clone(), "register 00h".into()));
        }
        NOP => return None,
        _ if POWER.contains(&opcode) => Target::Power(opcode),
        _ => Target::Standard(switch.map_or(opcode, |it| it[0])),
    };
    Some((target, bytes, format!("{} ({opcode:02X}h)", command.name)))
}

/// A second sleep-out does nothing to a chip that is awake.
fn drop_repeated_power(writes: &mut Vec<Write>) {
    let mut last = HashMap::new();
    writes.retain(|write| match write.target {
        Target::Power(dcs::SOFT_RESET) => {
            last.clear();
            true
        }
        // The two opcodes of a pair differ in their lowest bit.
        Target::Power(opcode) => last.insert(opcode >> 1, opcode) != Some(opcode),
        _ => true,
    });
}

/// Drops each write that a later one replaces before it can matter.
///
/// A vendor register may select what the writes after it mean, or be a port that takes a table,
/// so its earlier value stays unless the sequence rules both out.
fn drop_overwritten(writes: &mut Vec<Write>, knows_pages: bool) {
    let mut counts = HashMap::<Target, usize>::new();
    for write in writes.iter() {
        *counts.entry(write.target).or_default() += 1;
    }
    let (mut latest, mut is_dead) = (HashMap::new(), vec![false; writes.len()]);
    // The last write that an earlier value of another register may have mattered to.
    let mut barrier = None;
    for (index, write) in writes.iter().enumerate() {
        if let Some(earlier) = latest.insert(write.target, index)
            && write.replaces(&writes[earlier])
        {
            let is_at_once = write.time.saturating_sub(writes[earlier].time) < MS;
            is_dead[earlier] = match write.target {
                Target::Vendor { .. } => {
                    counts[&write.target] == 2 && is_at_once && barrier == Some(earlier)
                }
                Target::Standard(_) => true,
                _ => false,
            };
        }
        let may_be_selected =
            write.target.is_vendor() && (!knows_pages || counts[&write.target] > 1);
        if may_be_selected || write.target.is_power() {
            barrier = Some(index);
        }
    }
    let mut is_dead = is_dead.into_iter();
    writes.retain(|_| is_dead.next() == Some(false));
}

fn repeated(writes: &[Write]) -> HashSet<Target> {
    let mut first = HashMap::new();
    let vendor = writes.iter().filter(|it| it.target.is_vendor());
    vendor
        .filter(|it| *first.entry(it.target).or_insert(&it.bytes) != &it.bytes)
        .map(|it| it.target)
        .collect()
}

/// Steps have their waits added up. A capture is timed, up to the event after the last write.
fn measure_pauses(writes: &mut [Write], steps: &[Step], times: impl Iterator<Item = Picoseconds>) {
    let last = writes.last().map_or(0, |it| it.time);
    let end = times.filter(|&time| time > last).min().unwrap_or(last);
    for index in 0..writes.len() {
        let (write, next) = (&writes[index], writes.get(index + 1));
        writes[index].pause = match write.step {
            Some(step) => {
                let until = next.and_then(|it| it.step).unwrap_or(steps.len());
                let waits = steps[step..until].iter().filter_map(|it| match it.action {
                    Action::Wait(wait) => Some((wait.as_nanos() as u64 * NS, it.line)),
                    _ => None,
                });
                let total: Picoseconds = waits.clone().map(|it| it.0).sum();
                (total / MS, waits.max().map_or(0, |it| it.1))
            }
            None => {
                let until = next.map_or(end, |it| it.time);
                (until.saturating_sub(write.time) / MS, write.line)
            }
        };
    }
}
