//! Board tops, and the flow from Verilog to a bitstream.

mod adapter;
mod debug_port;
mod dvi;
mod ecp5;
mod error;
mod fit;
mod flash;
mod ice40;
mod plan;
mod primitive;
mod report;
mod request;
mod routed;
mod sdram;
mod seeds;
mod supplies;
mod work;

use ddic_constraints::Family;
use ddic_tools::{Outputs, Progress, ToolError};

pub use error::BuildError;
pub use flash::Flasher;
pub use report::{BuildReport, ClockReport};
pub use request::{Request, VideoOutput};

/// Builds a bitstream. It stages that, the Verilog, the constraints, nextpnr's log and
/// `build.json` in `outputs`, for the caller to commit.
///
/// A request that cannot work is refused before any tool is looked for. A design that misses
/// timing is still built: ask [`BuildReport::meets_timing`].
pub fn build(
    request: &Request,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<BuildReport, BuildError> {
    let attempt = |plan: plan::CommonPlan| match plan.board.fpga.part.family() {
        Family::Ice40 => ice40::build(&ice40::Plan::new(plan)?, outputs, progress),
        _ => ecp5::build(&ecp5::Plan::new(plan)?, outputs, progress),
    };
    let report = debug_port::if_there_is_room(request, attempt)?;
    let json = serde_json::to_string_pretty(&report).map_err(ToolError::message)?;
    outputs.write("build.json", json + "\n")?;
    Ok(report)
}

/// The Verilog that [`build`] would synthesise, whose top module is `ddic_board`. It needs no tool.
pub fn verilog(request: &Request) -> Result<String, BuildError> {
    let plan = plan::CommonPlan::new(request)?;
    match plan.board.fpga.part.family() {
        Family::Ice40 => ice40::verilog(&ice40::Plan::new(plan)?),
        _ => ecp5::verilog(&ecp5::Plan::new(plan)?),
    }
}
