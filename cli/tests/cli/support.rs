use std::path::{Path, PathBuf};
use std::process::Command;

use image::{Rgb, RgbImage};
use serde_json::Value;

/// A folder to run in, whose name has the space that trips careless quoting.
pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(
            tempfile::Builder::new()
                .prefix("ddic test ")
                .tempdir()
                .unwrap(),
        )
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with(arguments, |_| {})
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ddic"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0);
        command
    }

    pub fn run_with(&self, arguments: &str, adjust: impl FnOnce(&mut Command)) -> Ran {
        let mut command = self.command(arguments);
        adjust(&mut command);
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Simulates, checks the exit status, and returns the report.
    #[track_caller]
    pub fn sim(&self, arguments: &str, status: i32) -> Value {
        let ran = self.run(&format!("sim {arguments}"));
        assert_eq!(
            ran.status, status,
            "{arguments}\n{}{}",
            ran.stdout, ran.stderr
        );
        serde_json::from_str(&self.read("out/report.json")).unwrap()
    }

    /// Checks with no tool in reach, and returns what was printed. Only an error gives status 1.
    #[track_caller]
    pub fn check(&self, arguments: &str) -> Value {
        let ran = self.run_with(&format!("check --json {arguments}"), |command| {
            command.env("PATH", "").env("VERILATOR", "/nonexistent");
        });
        assert!(ran.status < 2, "{arguments}: {}", ran.stderr);
        let report = serde_json::from_str(&ran.stdout).unwrap();
        let has_error = findings(&report).iter().any(|it| it.starts_with("error"));
        assert_eq!(ran.status, i32::from(has_error), "{arguments}");
        report
    }

    pub fn frame(&self) -> RgbImage {
        open(&self.path("out/frame.png"))
    }

    /// Saves random pixels as `noise.png`.
    pub fn noise(&self, width: u32, height: u32) -> RgbImage {
        let mut random = fastrand::Rng::with_seed(width.into());
        let picture = RgbImage::from_fn(width, height, |_, _| Rgb([(); 3].map(|()| random.u8(..))));
        picture.save(self.path("noise.png")).unwrap();
        picture
    }
}

pub fn open(path: &Path) -> RgbImage {
    image::open(path).unwrap().into_rgb8()
}

/// The picture as 18-bit glass shows it.
pub fn six_bit(mut picture: RgbImage) -> RgbImage {
    picture
        .iter_mut()
        .for_each(|level| *level = *level & 0xfc | *level >> 6);
    picture
}

/// Each finding as `severity rule`, and `:line` if it has one.
pub fn findings(report: &Value) -> Vec<String> {
    let brief = |finding: &Value| {
        let line = finding["line"]
            .as_u64()
            .map_or(String::new(), |line| format!(":{line}"));
        format!(
            "{} {}{line}",
            finding["severity"].as_str().unwrap(),
            finding["rule"].as_str().unwrap()
        )
    };
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(brief)
        .collect()
}
