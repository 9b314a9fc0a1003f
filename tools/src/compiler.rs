//! The C++ compiler that builds Verilator's models.

use crate::{ToolError, run};

pub(crate) const TARGET: &str = env!("DDIC_TARGET");

/// The compiler that `CXX` names, else the system's, and what it says to `--version`.
pub fn cxx_compiler() -> Result<(cc::Tool, String), ToolError> {
    let missing = |cause: &dyn std::fmt::Display| {
        ToolError::message(format!(
            "simulation needs a C++ compiler; install one, or name it in CXX ({cause})"
        ))
    };
    let tool = cc::Build::new()
        .cpp(true)
        .target(TARGET)
        .host(TARGET)
        .opt_level(0)
        .debug(false)
        .cargo_metadata(false)
        .cargo_warnings(false)
        .try_get_compiler()
        .map_err(|cause| missing(&cause))?;
    let version = run(tool.to_command().arg("--version")).map_err(|cause| missing(&cause))?;
    Ok((tool, version))
}
