//! A request, planned for its board's family.

use ddic_constraints::Family;
use ddic_tools::{Outputs, Progress};

use crate::plan::CommonPlan;
use crate::{BuildError, BuildReport, Request, ecp5, ice40};

/// Everything that decides one bitstream.
#[allow(clippy::large_enum_variant, reason = "a build has only one")]
pub enum Design {
    Ecp5(ecp5::Plan),
    Ice40(ice40::Plan),
}

impl Design {
    /// Refuses whatever is known not to work before any tool runs.
    pub fn new(request: &Request) -> Result<Self, BuildError> {
        let plan = CommonPlan::new(request)?;
        match plan.board.fpga.part.family() {
            Family::Ice40 => ice40::Plan::new(plan).map(Self::Ice40),
            _ => ecp5::Plan::new(plan).map(Self::Ecp5),
        }
    }

    pub fn has_debug_port(&self) -> bool {
        match self {
            Self::Ecp5(plan) => plan.config.debug.is_some(),
            Self::Ice40(plan) => plan.config.debug.is_some(),
        }
    }

    /// Those of the report's notes that are known already.
    pub fn notes(&self) -> Vec<String> {
        match self {
            Self::Ecp5(plan) => plan.notes.clone(),
            Self::Ice40(plan) => plan.notes(),
        }
    }

    pub fn verilog(&self) -> Result<String, BuildError> {
        match self {
            Self::Ecp5(plan) => ecp5::verilog(plan),
            Self::Ice40(plan) => ice40::verilog(plan),
        }
    }

    /// Runs the tools. Its only refusal is of a netlist that is too large for the part.
    pub fn build(
        &self,
        outputs: &Outputs,
        progress: &dyn Progress,
    ) -> Result<BuildReport, BuildError> {
        match self {
            Self::Ecp5(plan) => ecp5::build(plan, outputs, progress),
            Self::Ice40(plan) => ice40::build(plan, outputs, progress),
        }
    }
}
