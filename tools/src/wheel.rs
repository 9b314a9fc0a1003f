//! Installing a pinned wheel into a Python environment of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cache::if_cached;
use crate::error::AtPath;
use crate::{Located, Progress, ToolError, cached, process, run};

const KIND: &str = "tools";

/// A package at one version.
pub(crate) struct Wheel {
    pub package: &'static str,
    pub version: &'static str,
    pub contents: Contents,
}

/// How a wheel's programs are run.
pub(crate) enum Contents {
    /// Verilator's native binary, which needs no Python once it is installed.
    Verilator,
    /// WebAssembly programs, each behind a Python script `yowasp-<name>`.
    Yowasp(&'static [&'static str]),
}

impl Wheel {
    /// The wheel's `program`, installed now if no earlier run has done so.
    pub fn locate(&self, program: &str, progress: &dyn Progress) -> Result<Located, ToolError> {
        let key = self.key()?;
        let environment = cached(KIND, &key.each_ref().map(Vec::as_slice), |environment| {
            self.install(environment, progress)
        })?;
        self.located(program, &environment)
    }

    /// The wheel's `program`, if an earlier run has installed it.
    pub fn installed(&self, program: &str) -> Option<Result<Located, ToolError>> {
        let environment = if_cached(KIND, &self.key().ok()?.each_ref().map(Vec::as_slice))?;
        Some(self.located(program, &environment).and_then(
            |located| match located.program.is_file() {
                true => Ok(located),
                false => Err(lost(&environment, program)),
            },
        ))
    }

    /// What pip is asked for.
    pub fn requirement(&self) -> String {
        format!("{}=={}", self.package, self.version)
    }

    fn key(&self) -> Result<[Vec<u8>; 2], ToolError> {
        // Scripts stop working when the Python that made their environment is replaced.
        let interpreter = match self.contents {
            Contents::Verilator => PathBuf::new(),
            Contents::Yowasp(_) => python().and_then(|path| path.canonicalize().at(&path))?,
        };
        Ok([
            self.requirement().into_bytes(),
            interpreter.into_os_string().into_encoded_bytes(),
        ])
    }

    fn install(&self, environment: &Path, progress: &dyn Progress) -> Result<(), ToolError> {
        let requirement = &self.requirement();
        let python = python()?;
        progress.notice(&format!(
            "Installing {requirement} into {} (first use only)",
            environment.display()
        ));
        progress.stage(&format!("Installing {}", self.package));
        run(Command::new(python).args(["-Im", "venv"]).arg(environment)).map_err(no_venv)?;
        run(Command::new(environment.join("bin/python"))
            .args(["-Im", "pip", "install", "--quiet", "--no-input"])
            .args(["--disable-pip-version-check", "--only-binary=:all:"])
            .arg(requirement))
        .map_err(|cause| {
            ToolError::message(format!(
                "pip needs the network, and a wheel of {requirement} for this platform: {cause}"
            ))
        })?;

        // A first run shows that the program works here. It also makes YoWASP compile to machine
        // code while the entry is locked: its own cache is not safe for two writers.
        progress.stage(&format!("Preparing {}", self.package));
        let programs = match self.contents {
            Contents::Verilator => &["verilator"],
            Contents::Yowasp(programs) => programs,
        };
        programs.iter().try_for_each(|program| {
            let located = self.located(program, environment)?;
            let mut command = located.command();
            command.arg("--version");
            match *program {
                // It has no option that succeeds without a design.
                "icepack" => process::finish(&mut command).map(drop),
                _ => run(&mut command).map(drop),
            }
        })
    }

    fn located(&self, program: &str, environment: &Path) -> Result<Located, ToolError> {
        let (program, variable) = match self.contents {
            Contents::Verilator => {
                let root = package_folder(environment, self.package)?;
                (root.join("bin/verilator_bin"), ("VERILATOR_ROOT", root))
            }
            Contents::Yowasp(_) => (
                environment.join(format!("bin/yowasp-{program}")),
                ("YOWASP_CACHE_DIR", environment.join("compiled")),
            ),
        };
        Ok(Located {
            program,
            variable: Some(variable),
            version: format!("{} {}", self.package, self.version),
        })
    }
}

pub(crate) fn python() -> Result<PathBuf, ToolError> {
    which::which("python3").map_err(|_| ToolError::message("python3 is not on PATH"))
}

pub(crate) fn no_venv(cause: ToolError) -> ToolError {
    ToolError::message(format!(
        "Python's venv module does not work (Debian and Ubuntu package it as python3-venv): {cause}"
    ))
}

/// `lib/python3.N/site-packages/<package>`, found without starting Python.
fn package_folder(environment: &Path, package: &str) -> Result<PathBuf, ToolError> {
    let lib = environment.join("lib");
    fs::read_dir(&lib)
        .at(&lib)?
        .flatten()
        .map(|python| python.path().join("site-packages").join(package))
        .find(|folder| folder.is_dir())
        .ok_or_else(|| lost(environment, package))
}

fn lost(environment: &Path, part: &str) -> ToolError {
    ToolError::message(format!(
        "{} has lost its {part}: delete that folder to install it again",
        environment.display()
    ))
}
