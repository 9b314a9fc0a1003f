//! `examples/testbench.v`, run by the commands that it opens with.

use std::process::Command;

use crate::support::Desk;

const TESTBENCH: &str = include_str!("../../../examples/testbench.v");

#[test]
fn the_verilog_testbench_passes_in_icarus() {
    if Command::new("iverilog").arg("-V").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "CI must have Icarus");
        return eprintln!("skipped: iverilog is not installed");
    }
    let desk = Desk::new();
    desk.write("testbench.v", TESTBENCH);
    let mut printed = String::new();
    for line in TESTBENCH
        .lines()
        .filter_map(|line| line.strip_prefix("//   $ "))
    {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = Command::new(match program {
            "ddic" => env!("CARGO_BIN_EXE_ddic"),
            other => other,
        });
        command
            .args(arguments.split(' '))
            .current_dir(desk.path(""));
        printed = ddic_tools::run(&mut command).unwrap_or_else(|error| panic!("{error}"));
    }
    assert!(
        printed.starts_with("PASS: power mode 9c, and 32 pixels"),
        "{printed}"
    );
}
