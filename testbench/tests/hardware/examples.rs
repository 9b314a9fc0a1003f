//! The Rust files of `examples/`. The command line's tests run `testbench.v`.

use std::fs;
use std::process::Command;

use crate::tools::{folder, has_icarus, succeed};

#[expect(dead_code, reason = "its `main` only prints")]
#[path = "../../../examples/link_layer.rs"]
mod link_layer;
#[path = "../../../examples/simulator.rs"]
mod simulator;

#[test]
fn a_design_around_the_link_layer_passes_its_bench() {
    if !has_icarus() {
        return;
    }
    let folder = folder();
    let folder = folder.path();
    let bench = include_str!("../../../examples/link_layer_bench.v");
    fs::write(folder.join("bench.v"), bench).unwrap();
    fs::write(folder.join("tap.v"), link_layer::verilog().unwrap()).unwrap();
    let compile = ["-g2005", "-o", "bench", "bench.v", "tap.v"];
    succeed(Command::new("iverilog").args(compile), folder);
    let printed = succeed(Command::new("vvp").arg("bench"), folder);
    assert!(printed.starts_with("PASS"), "{printed}");
}
