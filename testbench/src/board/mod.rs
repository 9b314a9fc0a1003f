//! A board's top, simulated from its pins, bit by bit.
//!
//! The host's traffic is written to files first, and a Verilog bench plays them against the
//! board and the models in `models/`. What the bench writes down is decoded here.

mod frames;
mod tmds;
mod traffic;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use ddic_protocol::debug;
use ddic_sim::Reply;
use ddic_tools::{Silent, Tool, ToolError, cached, run};
use tempfile::TempDir;

pub use frames::{Frame, Timing};
pub use traffic::Traffic;

/// The models that every bench may use.
const SHARED: [(&str, &str); 6] = [
    ("delay_line.v", include_str!("../../models/delay_line.v")),
    ("dsi_host.v", include_str!("../../models/dsi_host.v")),
    ("rgb_glass.v", include_str!("../../models/rgb_glass.v")),
    ("dvi_monitor.v", include_str!("../../models/dvi_monitor.v")),
    (
        "serial_adapter.v",
        include_str!("../../models/serial_adapter.v"),
    ),
    ("sdram.v", include_str!("../../models/sdram.v")),
];
const VERILATE: &str = "--binary --timing --no-sched-zero-delay --timescale 1ps/1fs --top-module bench -O3 \
    --x-assign fast --x-initial fast -Wno-fatal -Wno-lint -Wno-style --output-split 0 \
    -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O1 -MAKEFLAGS PYTHON3=python3 -CFLAGS -std=c++20 -o ../bench";

/// A compiled bench.
pub struct Simulator(PathBuf);

impl Simulator {
    /// Compiles these files, by name and text, unless the cache has them. One has the module `bench`.
    ///
    /// # Panics
    /// If they do not compile.
    pub fn new(sources: &[(&str, &str)], defines: &[&str]) -> Self {
        let compile = || {
            let verilator = Tool::Verilator.locate(&Silent)?;
            let sources = [&SHARED, sources].concat();
            let texts = sources.iter().map(|(_, text)| *text);
            let key = texts
                .chain(defines.iter().copied())
                .chain([VERILATE, verilator.version()]);
            cached(
                "benches",
                &key.map(str::as_bytes).collect::<Vec<_>>(),
                |folder| {
                    let mut command = verilator.command();
                    command
                        .current_dir(folder)
                        .args(VERILATE.split_whitespace());
                    command.args(defines.iter().map(|define| format!("-D{define}")));
                    for (name, text) in &sources {
                        fs::write(folder.join(name), text)
                            .map_err(|cause| ToolError::io(folder, cause))?;
                        command.arg(name);
                    }
                    run(&mut command)?;
                    fs::remove_dir_all(folder.join("obj_dir"))
                        .map_err(|cause| ToolError::io(folder, cause))
                },
            )
        };
        Self(
            compile()
                .unwrap_or_else(|error| panic!("{error}"))
                .join("bench"),
        )
    }

    /// The bench as a program, for one that takes no DSI traffic.
    pub fn command(&self) -> Command {
        Command::new(&self.0)
    }

    /// Runs a bench that plays this file of its own, and no DSI traffic.
    ///
    /// # Panics
    /// If a model finds a rule broken.
    pub fn play_file(&self, name: &str, text: &str) -> Recording {
        let folder = TempDir::new().expect("a temporary folder");
        fs::write(folder.path().join(name), text).expect("the folder is writable");
        run(self.command().current_dir(&folder)).unwrap_or_else(|error| panic!("{error}"));
        Recording(folder)
    }

    /// Plays the traffic to its end.
    ///
    /// # Panics
    /// If a model finds a rule broken.
    pub fn play(&self, traffic: &mut Traffic) -> Recording {
        self.play_with(traffic, &[])
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// The same with these `+name=value` arguments. The error is what a model complained of.
    pub fn play_with(
        &self,
        traffic: &mut Traffic,
        arguments: &[&str],
    ) -> Result<Recording, String> {
        let folder = TempDir::new().expect("a temporary folder");
        let unit_interval = traffic.write(folder.path());
        let mut command = self.command();
        command
            .current_dir(&folder)
            .arg(format!("+unit_interval={unit_interval}"))
            .args(arguments);
        let output = command.output().expect("the bench starts");
        match output.status.success() {
            true => Ok(Recording(folder)),
            false => {
                Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
            }
        }
    }
}

/// What came out of the board's pins.
pub struct Recording(TempDir);

impl Recording {
    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn words(&self, name: &str) -> Vec<u32> {
        let bytes = self.read(name);
        bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(u32::from_le_bytes)
            .collect()
    }

    /// What the board said on lane 0, as a report has it.
    pub fn replies(&self) -> Vec<String> {
        let turn = |digits: &[u8]| {
            let mut states: Vec<u8> = digits.iter().map(|digit| digit - b'0').collect();
            states.dedup();
            Reply::decode(&states)
        };
        let text = self.read("replies.txt");
        text.split(|&byte| byte == b'\n')
            .flat_map(turn)
            .map(|reply| reply.to_string())
            .collect()
    }

    /// The debug port's whole answers, less their tags.
    pub fn answers(&self) -> Vec<Vec<u8>> {
        let heard = crate::hex(&String::from_utf8_lossy(&self.read("heard.txt")));
        let frames = heard
            .split(|&byte| byte == debug::FLAG)
            .filter_map(debug::contents);
        frames.map(|contents| contents[1..].to_vec()).collect()
    }

    /// A line for each time that the fault light came on.
    pub fn faults(&self) -> String {
        self.text("faults.txt")
    }

    /// A file that the bench wrote.
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into_owned()
    }

    /// The whole frames on the parallel pins.
    pub fn rgb_frames(&self) -> Vec<Frame> {
        frames::of(
            self.words("rgb.bin")
                .into_iter()
                .map(frames::Sample::from_parallel),
        )
    }

    /// The red, green and blue of every pixel on the parallel pins, for a board with no syncs.
    pub fn rgb_pixels(&self) -> Vec<u8> {
        let samples = self
            .words("rgb.bin")
            .into_iter()
            .map(frames::Sample::from_parallel);
        samples.filter_map(|sample| sample.rgb).flatten().collect()
    }

    /// The whole frames on the DVI pins, with active-low syncs or active-high ones.
    ///
    /// # Panics
    /// If a symbol is not the one that DVI prescribes.
    pub fn dvi_frames(&self, low_syncs: bool) -> Vec<Frame> {
        frames::of(tmds::decode(
            self.words("tmds.bin").as_chunks().0,
            low_syncs,
        ))
    }
}
