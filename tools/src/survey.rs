//! What this machine has, for `ddic doctor`. Nothing here installs anything or leaves a file.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::compiler::TARGET;
use crate::tool::{Own, variable};
use crate::{Located, Tool, ToolError, cxx_compiler, process, run, wheel};

/// A program that a command would run.
#[derive(Debug)]
pub struct Found {
    /// Where it is.
    pub program: PathBuf,
    /// Its name and version, if it gives them.
    pub version: Option<String>,
    /// How it was found.
    pub route: Route,
}

/// How a program was found.
#[derive(Debug)]
pub enum Route {
    /// This environment variable names it.
    Variable(String),
    /// It is on `PATH`.
    Path,
    /// An earlier run installed it.
    Cache,
}

/// What [`Tool::locate`] would do.
#[derive(Debug)]
pub struct Prospect {
    /// The program's usual name.
    pub name: &'static str,
    /// The variable that may name another.
    pub variable: &'static str,
    /// The pinned wheel, as pip is asked for it.
    pub wheel: String,
    /// Why a program on `PATH` is not used.
    pub passed_over: Option<String>,
    /// None if the wheel would be installed first.
    pub found: Result<Option<Found>, ToolError>,
}

/// Looks where [`Tool::locate`] does, in the same order.
pub fn tool(tool: Tool) -> Prospect {
    let spec = tool.spec();
    let by = |route, located: Located| Found {
        program: located.program,
        version: (spec.oldest.is_some() || matches!(route, Route::Cache))
            .then_some(located.version),
        route,
    };
    let mut passed_over = None;
    let found = tool.own().and_then(|own| match own {
        Own::Named(located) => Ok(Some(by(Route::Variable(spec.variable.into()), located))),
        Own::OnPath(located) => Ok(Some(by(Route::Path, located))),
        Own::Absent(why) => {
            passed_over = why;
            let installed = spec.wheel.installed(spec.program).transpose()?;
            Ok(installed.map(|located| by(Route::Cache, located)))
        }
    });
    Prospect {
        name: spec.program,
        variable: spec.variable,
        wheel: spec.wheel.requirement(),
        passed_over,
        found,
    }
}

/// The C++ compiler, if it takes C++20 and has its library's headers.
pub fn compiler() -> Result<Found, ToolError> {
    const TRIAL: &str = "-std=c++20 -fsyntax-only -include cstdint -x c++ /dev/null";
    let (tool, version) = cxx_compiler()?;
    run(tool.to_command().args(TRIAL.split(' ')))
        .map_err(|cause| ToolError::message(format!("it cannot compile C++20: {cause}")))?;
    // The names that `cc` reads, in its order.
    let names = [
        format!("CXX_{TARGET}"),
        format!("CXX_{}", TARGET.replace(['-', '.'], "_")),
        "HOST_CXX".to_owned(),
        "CXX".to_owned(),
    ];
    let named_by = names.into_iter().find(|name| variable(name).is_some());
    Ok(Found {
        program: which::which(tool.path()).unwrap_or_else(|_| tool.path().to_owned()),
        version: first_line(&version),
        route: named_by.map_or(Route::Path, Route::Variable),
    })
}

/// Python, if it can make an environment with pip in it.
pub fn python() -> Result<Found, ToolError> {
    // Debian has `venv` in its base package, and only `ensurepip` in python3-venv.
    const TRIAL: &str = "import ensurepip, sys, venv; print('Python', sys.version.split()[0])";
    let program = wheel::python()?;
    let version = run(Command::new(&program).args(["-IBc", TRIAL])).map_err(wheel::no_venv)?;
    Ok(Found {
        program,
        version: first_line(&version),
        route: Route::Path,
    })
}

/// The program that writes a bitstream to a board.
pub fn programmer() -> Result<Found, ToolError> {
    const VARIABLE: &str = "OPENFPGALOADER";
    let (program, route) = match variable(VARIABLE) {
        Some(value) => (
            which::which(&value).map_err(|_| {
                format!("{VARIABLE} is set to {value:?}, but there is no such program")
            }),
            Route::Variable(VARIABLE.to_owned()),
        ),
        None => (
            which::which("openFPGALoader").map_err(|_| "openFPGALoader is not on PATH".to_owned()),
            Route::Path,
        ),
    };
    let program = program.map_err(ToolError::message)?;
    // Releases differ on `--Version` and `--version`, but not on this.
    let said = process::capture(Command::new(&program).arg("-V"))?;
    Ok(Found {
        program,
        version: first_line(&process::both_streams(&said)),
        route,
    })
}

/// The cache's folder, if it can be written to or made.
pub fn cache() -> Result<PathBuf, ToolError> {
    let root = crate::cache::root()?;
    let is_there = |folder: &&Path| folder.symlink_metadata().is_ok();
    let nearest = root.ancestors().find(is_there).unwrap_or(&root);
    match tempfile::tempfile_in(nearest) {
        Ok(_) => Ok(root),
        Err(cause) => Err(crate::cache::unwritable(&root, &cause.kind())),
    }
}

fn first_line(text: &str) -> Option<String> {
    let line = text.lines().map(str::trim).find(|line| !line.is_empty());
    line.map(str::to_owned)
}
