//! Any sequence, written as a script.

use std::path::Path;
use std::time::Duration;

use ddic_protocol::{Action, InputError, Speed, Step};

use crate::hex::hex;
use crate::read::{InitFile, Input, Note};
use crate::{Error, Options, setup};

/// A file's sequence as a script.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// One step a line, with no comments.
    pub script: String,
    /// What the reader chose, changed or left out.
    pub notes: Vec<Note>,
}

/// Reads the input of `options`, and writes its sequence as a script that reads back the same.
pub fn convert(options: &Options) -> Result<Conversion, Error> {
    let (_, steps, notes) = sequence(options)?;
    let script = steps.iter().map(|step| line(step) + "\n").collect();
    Ok(Conversion { script, notes })
}

/// The input's path, its steps, and the reader's notes.
pub fn sequence(options: &Options) -> Result<(&Path, Vec<Step>, Vec<Note>), Error> {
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
        Input::BusCapture(capture) => (setup::steps_of(&capture, options)?, Vec::new()),
    };
    if steps.is_empty() {
        return Err(InputError::whole(path, "the sequence has no steps").into());
    }
    Ok((path, steps, notes))
}

/// One step as a script has it.
pub fn line(step: &Step) -> String {
    let port = match step.port {
        None => "",
        Some(0) => "left ",
        Some(_) => "right ",
    };
    match &step.action {
        Action::Reset => "reset".to_owned(),
        Action::Wait(time) => format!("wait {}", exact(*time)),
        Action::Send(speed, packet) => {
            let bytes = [&[packet.identifier()], packet.payload()].concat();
            format!("{port}{} {}", keyword(*speed), hex(&bytes))
        }
        Action::Raw(speed, bytes) => format!("{port}raw {} {}", keyword(*speed), hex(bytes)),
        Action::Turnaround => format!("{port}bta"),
    }
}

fn keyword(speed: Speed) -> &'static str {
    match speed {
        Speed::Lp => "lp",
        Speed::Hs => "hs",
    }
}

/// In the largest unit that loses nothing.
fn exact(time: Duration) -> String {
    match time.as_nanos() {
        ns if ns.is_multiple_of(1_000_000) => format!("{}ms", ns / 1_000_000),
        ns if ns.is_multiple_of(1_000) => format!("{}us", ns / 1_000),
        ns => format!("{ns}ns"),
    }
}
