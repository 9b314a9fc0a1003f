//! What a chip should do, written from the datasheets and `docs/reference/differences.md`.
//! It only judges.
//!
//! It reads the same profiles as the hardware, and shares no logic with it or with the host model.
//! It has no clock. Where the datasheets leave a result open, it is `None` or [`Undefined`].

mod commands;
mod glass;
pub mod link;
mod memory;
pub mod pixels;
mod port;
mod reads;
mod reply_state;
mod vendor;
mod video;
pub mod wire;

use std::collections::BTreeMap;
use std::ops::Range;

use ddic_hdl::Config;
use ddic_protocol::{Action, LinkError, Step};
use image::RgbImage;
use port::Port;
pub use reads::Answer;

/// Why nothing can be expected of a chip from here on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Undefined(pub &'static str);

type Rgb = [u8; 3];
/// Rows of pixels. One that the datasheets leave open is `None`.
type Pixels = Vec<Option<Rgb>>;

/// One chip, from power-up.
#[derive(Clone)]
pub struct Reference<'a> {
    ports: Vec<Port<'a>>,
}

impl<'a> Reference<'a> {
    /// A chip that is strapped for the lanes that its host has.
    pub fn new(config: &'a Config, lanes: u8) -> Self {
        let port = Port::new(&config.profile, config.port_size(), lanes);
        Self {
            ports: vec![port; config.profile.link.ports.into()],
        }
    }

    /// Follows one step, and returns what the chip says. A wait lasts until the chip is at rest.
    pub fn perform(&mut self, step: &Step) -> Result<Vec<Answer>, Undefined> {
        let mut answers = Vec::new();
        let addressed: Range<usize> = step.port.map_or(0..self.ports.len(), |n| n..n + 1);
        for port in &mut self.ports[addressed] {
            if !matches!(step.action, Action::Raw(..) | Action::Send(..)) {
                port.queued = Default::default();
            }
            match &step.action {
                Action::Reset => port.reset(),
                Action::Wait(_) => port.rest()?,
                Action::Raw(speed, bytes) => port.receive(*speed, bytes)?,
                Action::Send(speed, packet) => {
                    port.receive(*speed, &wire::encode(packet.identifier(), packet.payload()))?
                }
                Action::Turnaround => answers.extend(port.turn_round()?),
            }
        }
        match self
            .ports
            .iter()
            .all(|port| port.agrees_with(&self.ports[0]))
        {
            true => Ok(answers),
            false => Err(Undefined("the two ports are in different modes")),
        }
    }

    /// Follows the steps and returns them, unless one has no defined result.
    pub fn if_defined(&mut self, steps: Vec<Step>) -> Vec<Step> {
        let mut trial = self.clone();
        if !steps.iter().all(|step| trial.perform(step).is_ok()) {
            return Vec::new();
        }
        *self = trial;
        steps
    }

    /// The faults since power-up, on all ports.
    pub fn errors(&self) -> BTreeMap<LinkError, u32> {
        let mut counts = BTreeMap::new();
        for error in self.ports.iter().flat_map(|port| &port.faults) {
            *counts.entry(*error).or_default() += 1;
        }
        counts
    }

    /// Whether the chip listens on as many lanes as its host has.
    pub fn has_the_host_s_lanes(&self) -> bool {
        self.ports.iter().all(Port::has_the_host_s_lanes)
    }

    /// After a wait: how many pixels of `frame` are rightly not black, or the first that is wrong.
    pub fn judge(&self, frame: &RgbImage) -> Result<usize, String> {
        let columns = frame.width() as usize / self.ports.len();
        let mut judged = 0;
        if self
            .ports
            .iter()
            .any(|port| port.waits_for_a_frame(&self.ports[0]))
        {
            return Ok(judged);
        }
        for (number, port) in self.ports.iter().enumerate() {
            let Some(picture) = port.picture(&self.ports[0]) else {
                continue;
            };
            for (index, expected) in picture.into_iter().enumerate() {
                let (x, y) = (number * columns + index % columns, index / columns);
                let shown = frame[(x as u32, y as u32)].0;
                match expected {
                    Some(expected) if expected != shown => {
                        return Err(format!("({x}, {y}) is {shown:02x?}, not {expected:02x?}"));
                    }
                    Some(expected) => judged += usize::from(expected != [0; 3]),
                    None => {}
                }
            }
        }
        Ok(judged)
    }
}
