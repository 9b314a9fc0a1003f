//! Reads the input, and chooses the chip for it.

use std::path::Path;

use ddic_protocol::{Action, DataType, InputError, Profile, Step};

use super::Options;
use super::bus::{BusHints, OtherBus};
use super::panel::{Clues, load_profile};
use crate::Error;
use crate::traffic::{self, BusWires, Event, Kind};
use ddic_formats::{self as read, BusCapture, Capture, InitFile, Input, Note};
use ddic_protocol::wire::Wires;

/// Compression mode, picture parameter set, and compressed pixels.
const COMPRESSION_TYPES: [DataType; 3] = [DataType(0x07), DataType(0x0a), DataType(0x0b)];

pub struct Source {
    pub input: Option<Input>,
    pub profile: Profile,
    pub clues: Clues,
    pub steps: Vec<Step>,
    pub steps_before_video: Option<usize>,
    /// For each port.
    pub events: Vec<Vec<Event>>,
    pub wires: Option<Wires>,
    pub bus: Option<OtherBus>,
    pub withheld: Option<usize>,
}

impl Source {
    pub fn read(options: &Options) -> Result<Self, Error> {
        options.choice.parsed_bus().map_err(Error::Options)?;
        let input = options.input.as_deref().map(|path| open(path, options));
        Self::new(options, input.transpose()?)
    }

    pub fn new(options: &Options, mut input: Option<Input>) -> Result<Self, Error> {
        let path = options.input.as_deref();
        let hints = BusHints::new(options, input.as_ref())?;
        let usual = if input.is_some() { "generic" } else { "jd9852" };
        let mut profile = match &options.panel {
            Some(panel) => load_profile(panel)?,
            None => hints.default_chip(usual),
        };
        let mut other = hints.port_of(&profile)?;
        let (mut steps, mut withheld, mut names) = (Vec::new(), None, &[][..]);
        let (mut wires, mut recorded) = (None, None);
        let mut steps_before_video = None;
        if let Some(Input::Script(script)) = &mut input {
            steps = std::mem::take(script);
        }
        match &input {
            Some(Input::Script(_)) => {}
            Some(Input::Init(init)) => {
                withheld = init
                    .steps
                    .iter()
                    .find(|it| compresses(it))
                    .map(|it| it.line);
                steps = as_sent(init, &init.steps);
                let before_video = init.steps_before_video.and_then(|it| init.steps.get(..it));
                steps_before_video = before_video.map(|steps| as_sent(init, steps).len());
                names = &init.names;
            }
            Some(Input::Capture(capture)) => {
                (wires, recorded) = Some(traffic::of_capture(capture, &profile)?).unzip()
            }
            _ => recorded = listen(input.as_ref(), &mut other, &profile)?,
        }
        let mut first_port = recorded.unwrap_or_else(|| traffic::of_steps(&steps, 0, &profile));
        let clues = Clues::find(names, path, &first_port);
        let size = options
            .size
            .or(input.as_ref().and_then(init).and_then(|it| it.size));
        let chip = clues.chip(size).filter(|chip| hints.suit(chip));
        if let Some(chip) = chip.filter(|_| options.panel.is_none()) {
            (other, profile) = (hints.port_of(chip)?, chip.clone());
            // Only a chip's profile tells its reads from its writes.
            first_port = listen(input.as_ref(), &mut other, &profile)?.unwrap_or(first_port);
            // It may also reject what the default chip took.
            let is_disputed = |event: &Event| match &event.kind {
                Kind::Packet(packet) => traffic::is_undecoded(packet.data_type),
                kind => matches!(kind, Kind::Unchecked(_)),
            };
            if first_port.iter().any(is_disputed) {
                first_port = match &input {
                    Some(Input::Capture(capture)) => traffic::of_capture(capture, &profile)?.1,
                    _ => traffic::of_steps(&steps, 0, &profile),
                };
            }
        }
        if let Some(other) = &mut other {
            other.adapt(&mut steps);
        }

        let beyond = |step: &Step| step.port >= Some(profile.link.ports.into());
        let stray = steps.iter().find(|step| beyond(step)).map(|step| step.line);
        let mut source = Self {
            input,
            profile: profile.clone(),
            clues,
            steps,
            steps_before_video,
            events: vec![first_port],
            wires,
            bus: other,
            withheld,
        };
        match path.zip(stray) {
            // One port stands in for the two of a panel's own file.
            Some(_) if source.init().is_some() => source.steps.retain(|step| !beyond(step)),
            Some((file, line)) => {
                let cause = format!("{} has only one port", profile.name);
                return Err(InputError::at(file, line, cause).into());
            }
            None if profile.link.ports == 1 && source.bus.is_none() => return Ok(source),
            None => {}
        }
        source.start_with(Vec::new());
        Ok(source)
    }

    /// Puts steps ahead of the input's, and works the events out afresh.
    pub fn start_with(&mut self, steps: Vec<Step>) {
        self.steps.splice(..0, steps);
        if let Some(Input::BusCapture(_)) = self.input {
            self.events[0].splice(..0, traffic::of_steps(&self.steps, 0, &self.profile));
        } else if self.wires.is_none() {
            let ports = 0..self.profile.link.ports.into();
            self.events = ports
                .map(|port| traffic::of_steps(&self.steps, port, &self.profile))
                .collect();
        }
    }

    pub fn init(&self) -> Option<&InitFile> {
        self.input.as_ref().and_then(init)
    }

    pub fn capture(&self) -> Option<&Capture> {
        self.input.as_ref().and_then(capture)
    }
}

/// Without `--bus`, a capture is of the bus that the chip of `--panel` usually has.
fn open(path: &Path, options: &Options) -> Result<Input, Error> {
    let mut choice = options.choice.clone();
    if let (None, Some(panel)) = (&choice.bus, &options.panel) {
        choice.bus = Some(load_profile(panel)?.usual_bus().to_string());
    }
    Ok(read::open_with(path, &choice)?)
}

/// The events of the input, if it is a capture of another bus.
fn listen(
    input: Option<&Input>,
    other: &mut Option<OtherBus>,
    profile: &Profile,
) -> Result<Option<Vec<Event>>, InputError> {
    let (Some(Input::BusCapture(capture)), Some(other)) = (input, other) else {
        return Ok(None);
    };
    let (wires, events) = BusWires::read(capture, profile, other.port)?;
    other.wires = Some(wires);
    Ok(Some(events))
}

/// The input's path, its steps, and the reader's notes.
pub fn read_steps(options: &Options) -> Result<(&Path, Vec<Step>, Vec<Note>), Error> {
    let (path, input) = options.required_input()?;
    let (steps, notes) = match input {
        Input::Script(steps) => (steps, Vec::new()),
        Input::Init(InitFile {
            steps,
            notes,
            unread,
            ..
        }) => (steps, [unread, notes].concat()),
        Input::Capture(capture) => {
            let steps = capture.steps()?.collect::<Result<_, _>>()?;
            (steps, capture.notes().to_vec())
        }
        Input::BusCapture(capture) => (steps_of(&capture, options)?, Vec::new()),
        _ => Default::default(),
    };
    if steps.is_empty() {
        return Err(InputError::whole(path, "the sequence has no steps").into());
    }
    Ok((path, steps, notes))
}

/// The capture that is the input of `options`, as the chip that it unlocks would take it.
fn steps_of(capture: &BusCapture, options: &Options) -> Result<Vec<Step>, Error> {
    let Source { profile, bus, .. } = Source::read(options)?;
    let steps = bus.map(|other| capture.steps(&profile, other.port));
    Ok(steps.transpose()?.unwrap_or_default())
}

pub fn is_recording(input: &Input) -> bool {
    matches!(input, Input::Capture(_) | Input::BusCapture(_))
}

pub fn init(input: &Input) -> Option<&InitFile> {
    match input {
        Input::Init(init) => Some(init),
        _ => None,
    }
}

pub fn capture(input: &Input) -> Option<&Capture> {
    match input {
        Input::Capture(capture) => Some(capture),
        _ => None,
    }
}

/// A file's steps without those of compression, and with the turnarounds that its host adds.
fn as_sent(init: &InitFile, steps: &[Step]) -> Vec<Step> {
    let mut sent = Vec::new();
    for step in steps.iter().filter(|it| !compresses(it)) {
        sent.push(step.clone());
        let is_write = matches!(&step.action, Action::Send(_, it) if it.data_type().is_write());
        if is_write && init.asks_for_acknowledges {
            sent.push(Step::new(Action::Turnaround, step.line));
        }
    }
    sent
}

fn compresses(step: &Step) -> bool {
    matches!(&step.action, Action::Send(_, packet) if COMPRESSION_TYPES.contains(&packet.data_type()))
}
