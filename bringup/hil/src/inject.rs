//! Playing a sequence into a board's packet layer, as a host would.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use ddic_protocol::Reply;
use ddic_protocol::debug::{Job, PERSIST, Region, Setting, Verb, is_video};
use ddic_protocol::{Action, DataType, InputError, Packet, Speed, Step, dcs};
use ddic_tools::Progress;

use super::connection::Request;
use super::fields::Fields;
use super::{Board, Result};
use ddic_lint::traffic::is_read;
use ddic_lint::{Options, setup};

/// How long a job may wait for a gap in the host's traffic.
const TIMEOUT: Duration = Duration::from_secs(1);
/// A long packet's header and checksum, an EoTp, and the trail.
const MOST_FRAMING: usize = 6 + 4 + 2;
/// Nine bytes hold whole pixels in most formats, and eighteen in all.
const WHOLE_PIXELS: usize = 18;

#[derive(Clone, Copy)]
struct Injector {
    length: usize,
    received: usize,
    busy: bool,
    cut_short: bool,
    jobs: u32,
}

impl Injector {
    fn new(word: u32) -> Self {
        let mut it = Fields::new([word]);
        Self {
            length: it.take(13) as usize,
            received: it.take(13) as usize,
            busy: it.flag(),
            cut_short: it.flag(),
            jobs: it.take(2),
        }
    }
}

/// One job of the injector's, or a wait.
pub enum Injection {
    Wait(Duration),
    Job {
        job: Job,
        bytes: Vec<u8>,
        /// Part of it and then all of it do the same as all of it once.
        repeatable: bool,
    },
}

impl Board {
    /// Injects the sequence of the options' input, and returns what the chip said to each `bta`.
    ///
    /// Nothing is sent unless all of it can be.
    pub fn send(&mut self, options: &Options, progress: &dyn Progress) -> Result<Vec<Reply>> {
        let (path, steps, notes) = setup::read_steps(options)?;
        for note in notes {
            let remark = about(path, note.line, format!("note: {}", note.message));
            progress.notice(&remark.to_string());
        }
        let injections = self.plan(&steps, path)?;
        let asks = |step: &&Step| match &step.action {
            Action::Send(_, packet) => is_read(packet.data_type()),
            action => *action == Action::Turnaround,
        };
        if let Some(step) = steps.iter().find(asks)
            && self.host_is_sending()?
        {
            let cause = "a read or a turnaround needs the link to itself, and a host is sending; `ddic hil status` shows the registers";
            return Err(about(path, step.line, cause).into());
        }
        progress.stage("Sending");
        self.run(&injections, progress)
    }

    pub(super) fn plan(&self, steps: &[Step], file: &Path) -> Result<Vec<Injection>> {
        let room = usize::from(self.identity.injected_bytes);
        self.require(room > MOST_FRAMING + 3, "injecting packets")?;
        let mut injections = Vec::new();
        for step in steps {
            let refusal = |cause: String| about(file, step.line, cause);
            if step.port.is_some_and(|port| port > 0) {
                return Err(refusal(format!("{} has only one port", self.identity.panel)).into());
            }
            for injection in injections_of(&step.action, room) {
                if let Injection::Job { bytes, .. } = &injection
                    && bytes.len() > room
                {
                    let length = bytes.len();
                    let cause = format!(
                        "this takes {length} bytes on the wire, and the board injects at most {room}"
                    );
                    return Err(refusal(cause).into());
                }
                injections.push(injection);
            }
        }
        Ok(injections)
    }

    pub(super) fn run(
        &mut self,
        injections: &[Injection],
        progress: &dyn Progress,
    ) -> Result<Vec<Reply>> {
        let mut replies = Vec::new();
        let mut state = self.idle_injector()?;
        for (done, injection) in (1..).zip(injections) {
            match injection {
                Injection::Wait(time) => drop(self.poll(*time, |_| Ok(None::<()>))?),
                Injection::Job {
                    job,
                    bytes,
                    repeatable,
                } => {
                    let which = *job as u8 | if *repeatable { PERSIST } else { 0 };
                    self.load(state, bytes, which)?;
                    state = self.idle_injector()?;
                    if state.cut_short {
                        return Err(self.error("the host started to transmit during the injection, and this packet cannot be sent again; stop the host's traffic"));
                    }
                    if *job == Job::Turnaround {
                        let words = self.read(Region::Heard, 0, state.received)?;
                        let received: Vec<_> = words.iter().map(|&word| word as u8).collect();
                        if received.len() >= self.identity.injected_bytes.into() {
                            progress.notice("a reply was too long for the board to keep");
                        }
                        replies.extend(Reply::of_bytes(&received));
                    }
                }
            }
            progress.advance(done, injections.len() as u64);
        }
        Ok(replies)
    }

    /// Goes by what the board says it has, since any request may have been obeyed with its answer lost.
    fn load(&mut self, before: Injector, bytes: &[u8], job: u8) -> Result<()> {
        let mut state = before;
        while state.jobs == before.jobs {
            let loaded = state.length;
            let rest = bytes
                .get(loaded..)
                .ok_or_else(|| self.error("another client is injecting"))?;
            let request = |size: usize| {
                let data = &rest[..rest.len().min(size)];
                Request {
                    verb: Verb::Load,
                    which: if data.len() == rest.len() {
                        job
                    } else {
                        Job::Keep as u8
                    },
                    argument: ((loaded + data.len()) << 16 | loaded) as u32,
                    data,
                    most_words: 1,
                }
            };
            state = Injector::new(self.connection.ask(request, |words| words.len() == 1)?[0]);
            if (state.jobs, state.length) == (before.jobs, loaded) {
                return Err(self.error("the board did not accept the bytes to inject"));
            }
        }
        Ok(())
    }

    fn idle_injector(&mut self) -> Result<Injector> {
        let look = |board: &mut Self| {
            let state = Injector::new(board.read(Region::Injector, 0, 1)?[0]);
            Ok((!state.busy).then_some(state))
        };
        if let Some(state) = self.poll(TIMEOUT, look)? {
            return Ok(state);
        }
        self.set(Setting::Cancel, 0)?;
        Err(self.error("the host's traffic left no gap long enough to inject into"))
    }
}

/// A compiled tree and a sigrok file have no lines, so all theirs are 0.
fn about(file: &Path, line: usize, text: impl Display) -> InputError {
    match line {
        0 => InputError::whole(file, text),
        _ => InputError::at(file, line, text),
    }
}

fn injections_of(action: &Action, room: usize) -> Vec<Injection> {
    let plain = |job| Injection::Job {
        job,
        bytes: Vec::new(),
        repeatable: false,
    };
    match action {
        Action::Wait(time) => vec![Injection::Wait(*time)],
        Action::Reset => vec![plain(Job::Reset)],
        Action::Turnaround => vec![plain(Job::Turnaround)],
        Action::Raw(speed, bytes) => vec![transmission(*speed, bytes.clone(), false)],
        Action::Send(speed, packet) => pieces(packet, room)
            .iter()
            .map(|it| sending(*speed, it))
            .collect(),
    }
}

fn sending(speed: Speed, packet: &Packet) -> Injection {
    let mut bytes = packet.to_bytes();
    if speed == Speed::Hs {
        bytes.extend(
            Packet::new(DataType::END_OF_TRANSMISSION.0, [0x0f, 0x0f])
                .expect("it is short")
                .to_bytes(),
        );
    }
    let moves_on =
        packet.payload().starts_with(&[dcs::WRITE_MEMORY_CONTINUE]) || is_video(packet.data_type());
    transmission(speed, bytes, !moves_on)
}

fn transmission(speed: Speed, mut bytes: Vec<u8>, repeatable: bool) -> Injection {
    if speed == Speed::Lp {
        return Injection::Job {
            job: Job::Lp,
            bytes,
            repeatable,
        };
    }
    // The trail is the opposite of the last bit, which is a sync word's if there is no other.
    let trail = if bytes.last().is_none_or(|last| last & 0x80 != 0) {
        0
    } else {
        0xff
    };
    bytes.extend([trail; 2]);
    Injection::Job {
        job: Job::Hs,
        bytes,
        repeatable,
    }
}

/// Pixels that are too many for the injector go in several packets, which the chip takes as one.
fn pieces(packet: &Packet, room: usize) -> Vec<Packet> {
    let most = (room - MOST_FRAMING - 1) / WHOLE_PIXELS * WHOLE_PIXELS;
    let (data_type, payload) = (packet.data_type(), packet.payload());
    let piece = |bytes: Vec<u8>| Packet::new(packet.identifier(), bytes).expect("it is shorter");
    match payload.split_first() {
        _ if payload.len() <= most || most == 0 => vec![packet.clone()],
        Some((&first @ (dcs::WRITE_MEMORY | dcs::WRITE_MEMORY_CONTINUE), pixels))
            if data_type.is_write() =>
        {
            let write = |(opcode, it): (u8, &[u8])| piece([&[opcode], it].concat());
            continued(first)
                .zip(pixels.chunks(most))
                .map(write)
                .collect()
        }
        _ if is_video(data_type) => payload.chunks(most).map(|it| piece(it.to_vec())).collect(),
        _ => vec![packet.clone()],
    }
}

/// The opcodes of a memory write that takes several packets.
pub fn continued(first: u8) -> impl Iterator<Item = u8> {
    std::iter::once(first).chain(std::iter::repeat(dcs::WRITE_MEMORY_CONTINUE))
}
