//! The files of `examples/` that open with their own commands, run by those commands.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use ddic_tools::{Silent, Tool};

use crate::support::Desk;

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../examples")
        .join(name)
}

fn succeed(command: &mut Command) -> String {
    ddic_tools::run(command).unwrap_or_else(|error| panic!("{error}"))
}

pub fn has_icarus() -> bool {
    let found = Command::new("iverilog").arg("-V").output().is_ok();
    assert!(
        found || std::env::var_os("CI").is_none(),
        "CI must have Icarus"
    );
    if !found {
        eprintln!("skipped: iverilog is not installed");
    }
    found
}

/// Copies the files to a desk and runs the first one's commands. Returns what the last printed.
fn follow(files: &[&str], path: Option<&OsString>) -> (Desk, String) {
    let (desk, mut printed) = (Desk::new(), String::new());
    for file in files.iter().map(|name| source(name)) {
        let name = file.file_name().unwrap().to_str().unwrap();
        std::fs::copy(&file, desk.path(name)).unwrap();
    }
    let text = std::fs::read_to_string(source(files[0])).unwrap();
    let lines = text
        .lines()
        .map(|line| line.trim_start_matches(['/', '#', ' ']));
    for line in lines.filter_map(|line| line.strip_prefix("$ ")) {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = Command::new(match program {
            "ddic" => env!("CARGO_BIN_EXE_ddic"),
            other => other,
        });
        command.envs(path.map(|path| ("PATH", path)));
        printed = succeed(
            command
                .args(arguments.split(' '))
                .current_dir(desk.path("")),
        );
    }
    (desk, printed)
}

/// A search path that starts with an environment which has `rx/requirements.txt` installed.
fn with_python_packages() -> Option<&'static OsString> {
    static PATH: OnceLock<OsString> = OnceLock::new();
    Some(PATH.get_or_init(|| {
        let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rx-examples");
        succeed(
            Command::new("python3")
                .args(["-m", "venv"])
                .arg(&environment),
        );
        let mut pip = Command::new(environment.join("bin/pip"));
        succeed(
            pip.args(["install", "-r"])
                .arg(source("rx/requirements.txt")),
        );
        let usual = std::env::var_os("PATH").unwrap();
        let folders = std::iter::once(environment.join("bin")).chain(std::env::split_paths(&usual));
        std::env::join_paths(folders).unwrap()
    }))
}

#[test]
fn the_verilog_testbench_passes_in_icarus() {
    if has_icarus() {
        let (_, printed) = follow(&["testbench.v"], None);
        assert!(
            printed.starts_with("PASS: power mode 9c, and 32 pixels"),
            "{printed}"
        );
    }
}

#[test]
fn the_receiver_s_testbench_passes_and_leaves_its_picture() {
    if has_icarus() {
        let (desk, printed) = follow(&["rx/testbench.v"], None);
        assert!(printed.starts_with("PASS: 2 frames of 32x8"), "{printed}");
        let picture = image::open(desk.path("frame.ppm")).unwrap().into_rgb8();
        assert_eq!(
            (picture.dimensions(), picture[(31, 7)].0),
            ((32, 8), [248, 224, 0])
        );
    }
}

#[test]
#[ignore = "installs Python packages; scripts/long runs it"]
fn fusesoc_simulates_the_receiver() {
    let (_, printed) = follow(
        &["rx/rx_demo.core", "rx/testbench.v"],
        with_python_packages(),
    );
    assert!(printed.contains("PASS: 2 frames of 32x8"), "{printed}");
}

#[test]
#[ignore = "installs Python packages; scripts/long runs it"]
fn cocotbext_axi_accepts_the_receiver_s_ports() {
    let (_, printed) = follow(&["rx/cocotb_bench.py"], with_python_packages());
    assert!(printed.contains("TESTS=3 PASS=3 FAIL=0"), "{printed}");
}

#[test]
#[ignore = "installs Python packages; scripts/long runs it"]
fn a_litex_soc_with_the_receiver_synthesises() {
    let (desk, _) = follow(&["rx/litex_soc.py"], with_python_packages());
    // LiteX's own script has absolute paths, which a WebAssembly Yosys may not see. The video FIFO
    // is the SoC's only block RAM, so it shows that the pixels lead somewhere.
    let script = "read_verilog ddic_phy.v ddic_rx.v soc/gateware/soc.v; synth_ecp5 -top soc; \
        select -assert-min 1 t:DP16KD; select -assert-count 2 t:IDDRX2F";
    let mut yosys = Tool::Yosys.locate(&Silent).unwrap().command();
    succeed(
        yosys
            .args(["-q", "-p", script])
            .current_dir(desk.path("out")),
    );
}
