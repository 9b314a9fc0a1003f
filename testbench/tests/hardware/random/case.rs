//! One run of traffic, and the script that replays it.

use std::path::Path;

use ddic_bringup::read::{self, Input};
use ddic_protocol::{Action, Speed, Step};
use ddic_sim::Reply;

use super::setup::Setup;

#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    pub setup: Setup,
    pub steps: Vec<Step>,
}

impl Case {
    /// A `.dsi` script, whose first line is a comment with the setup.
    pub fn script(&self) -> String {
        let setup = serde_json::to_string(&self.setup).unwrap();
        let lines: String = self.steps.iter().map(line).collect();
        format!("# {setup}\n{lines}")
    }

    pub fn open(path: &Path) -> Self {
        let Input::Script(steps) = read::open(path).unwrap() else {
            panic!("{} is not a script", path.display())
        };
        let text = read::text(path).unwrap();
        let first_line = text.lines().next().unwrap_or_default();
        let setup = serde_json::from_str(first_line.trim_start_matches('#'))
            .unwrap_or_else(|cause| panic!("{}:1: not a setup: {cause}", path.display()));
        Self { setup, steps }
    }
}

pub fn line(step: &Step) -> String {
    let port = step.port.map_or("", |port| ["left ", "right "][port]);
    let raw = |speed, bytes| {
        let speed = if speed == Speed::Lp { "lp" } else { "hs" };
        format!("{port}raw {speed} {}\n", Reply::Packet(bytes))
    };
    match &step.action {
        Action::Reset => "reset\n".to_owned(),
        Action::Wait(time) => format!("wait {}us\n", time.as_micros()),
        Action::Turnaround => format!("{port}bta\n"),
        Action::Raw(speed, bytes) => raw(*speed, bytes.clone()),
        Action::Send(speed, packet) => raw(*speed, packet.to_bytes()),
    }
}
