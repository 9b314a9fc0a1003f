//! Verilog to a bitstream, through Yosys, nextpnr and ecppack.

use ddic_tools::{Outputs, Progress, Tool};

use super::adapter_top::AdapterTop;
use super::lpf;
use super::plan::Plan;
use super::routed;
use super::top::Top;
use crate::work::{BITSTREAM, DELAYS, LOG, SCRIPT, TIMING, TOP, VERILOG, WorkFolder, yosys_script};
use crate::{BuildError, BuildReport, fit, seeds};

const CONSTRAINTS: &str = "ddic.lpf";
const LAYOUT: &str = "layout.config";

/// The core and the board's top.
pub fn verilog(plan: &Plan) -> Result<String, BuildError> {
    let modules = match plan.adapter.as_ref().zip(plan.output.dvi) {
        Some((adapter, raster)) => {
            ddic_hdl::emit(TOP, &mut AdapterTop::new(plan, adapter, &raster)?)?
        }
        None => ddic_hdl::emit(TOP, &mut Top::new(plan)?)?,
    };
    Ok(plan.header() + &modules)
}

/// Builds `plan`, and stages the bitstream, its sources and nextpnr's log.
pub fn build(
    plan: &Plan,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<BuildReport, BuildError> {
    let verilog = verilog(plan)?;
    // A tool that is missing is found out before any of them has run for a minute.
    let yosys = Tool::Yosys.locate(progress)?;
    let nextpnr = Tool::NextpnrEcp5.locate(progress)?;
    let ecppack = Tool::Ecppack.locate(progress)?;

    let folder = WorkFolder::new()?;
    folder.write(VERILOG, &verilog)?;
    folder.write(CONSTRAINTS, &lpf::text(plan))?;
    folder.write(SCRIPT, &yosys_script("synth_ecp5", &plan.clocks()))?;

    progress.stage("Synthesising");
    let cells = folder.synthesise(&yosys)?;
    let block_rams = cells.get("DP16KD").copied().unwrap_or(0);
    fit::check_netlist(&plan.board, &plan.config, block_rams)?;

    let fpga = &plan.board.fpga;
    let speed = fpga.speed.to_string();
    let device = format!("--{}", fpga.part.device());
    let arguments = [
        &[device.as_str()][..],
        &["--package", &fpga.package, "--speed", &speed],
        &["--lpf", CONSTRAINTS, "--textcfg", LAYOUT],
        // A block RAM's read takes over half of a core clock, and the usual placer leaves its
        // register too far away when there are many.
        &["--placer", "static"],
    ];
    let report = seeds::until_met(progress, |seed| {
        folder.place_and_route(&nextpnr, &arguments.concat(), seed)?;
        let (log, sdf) = (folder.text(LOG)?, folder.text(DELAYS)?);
        Ok(routed::report(&folder.parse(TIMING)?, plan, &log, &sdf)?)
    })?;

    progress.stage("Packing the bitstream");
    folder.run(&ecppack, &["--compress", LAYOUT, BITSTREAM])?;
    folder.stage(CONSTRAINTS, outputs)?;
    Ok(report)
}
