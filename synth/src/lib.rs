//! Board tops, and the flow from Verilog to a bitstream.
//!
//! This does what `ddic build --board ulx3s --panel st7102 --lanes 2` does.
//!
//! ```no_run
//! use ddic_protocol::Profile;
//! use ddic_synth::Request;
//! use ddic_tools::{Outputs, Silent};
//!
//! let mut request = Request::new("ulx3s", &Profile::built_in("st7102").unwrap());
//! request.lanes = Some(2);
//!
//! let outputs = Outputs::new("out")?;
//! let report = ddic_synth::build(&request, &outputs, &Silent)?;
//! outputs.commit()?;
//! assert!(report.meets_timing());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod debug_port;
mod design;
mod ecp5;
mod error;
mod family;
mod fit;
mod flash;
mod flow;
mod ice40;
mod module;
mod phy;
mod phy_block;
mod plan;
mod primitive;
mod raspberry_pi;
mod report;
mod request;
mod routed;
mod seeds;
mod shell;
mod spi_display;
mod training;
mod work;

use std::collections::HashSet;

use ddic_tools::{Outputs, Progress, ToolError};

pub use error::BuildError;
pub use flash::Flasher;
pub use phy_block::{PhyRequest, phy_files};
pub use report::{BuildReport, ClockReport};
pub use request::{Request, VideoOutput};

/// Builds a bitstream. It stages that, its [`sources`], nextpnr's log and `build.json` in
/// `outputs`, for the caller to commit. The sources are staged even if a tool fails.
///
/// A request that cannot work is refused before any tool is looked for. A design that misses
/// timing is still built: ask [`BuildReport::meets_timing`]. `progress` gets each of the
/// report's notes once, as soon as it is known.
pub fn build(
    request: &Request,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<BuildReport, BuildError> {
    let mut told = HashSet::new();
    let mut tell = |notes: &[String]| {
        for note in notes.iter().filter(|&note| told.insert(note.clone())) {
            progress.notice(&format!("note: {note}"));
        }
    };
    let report = design::with_debug_port_if_it_fits(request, |family| {
        tell(&family.notes);
        flow::build(family, &request.board, outputs, progress)
    })?;
    tell(&report.notes);
    let json = serde_json::to_string_pretty(&report).map_err(ToolError::message)?;
    outputs.write("build.json", json + "\n")?;
    Ok(report)
}

/// Stages the Verilog, the constraints and the scripts of a [`build`], with a Raspberry Pi's overlay
/// if it takes video, and returns their names.
///
/// It runs no tool. `progress` gets the notes that are known without one.
pub fn sources(
    request: &Request,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<Vec<&'static str>, BuildError> {
    let family = design::plan(request)?;
    for note in &family.notes {
        progress.notice(&format!("note: {note}"));
    }
    let files = flow::stage_sources(&*family, outputs)?;
    Ok(files.into_iter().map(|(name, _)| name).collect())
}

/// The Verilog that [`build`] would synthesise, whose top module is `ddic_board`. It needs no tool.
pub fn verilog(request: &Request) -> Result<String, BuildError> {
    flow::verilog(&*design::plan(request)?)
}
