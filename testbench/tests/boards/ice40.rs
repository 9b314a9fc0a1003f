//! An iCE40 board's Verilog, or the iCEBreaker's synthesised netlist, on their bench.

use ddic_protocol::Profile;
use ddic_synth::Request;
use ddic_testbench::board::Simulator;

use crate::netlist::{synthesise, yosys_file};

fn request() -> Request {
    Request::new("icebreaker", &Profile::built_in("jd9852").unwrap())
}

pub fn source() -> Simulator {
    simulator(&ddic_synth::verilog(&request()).unwrap(), &[])
}

pub fn netlist() -> Simulator {
    simulator(&synthesise(&request()), &[])
}

/// Yosys's models of the cells, less its empty PLLs, and with an SPRAM that starts full of ones.
fn cells() -> String {
    let text = yosys_file("ice40/cells_sim.v");
    let words = "reg [15:0] mem [0:16383];";
    let filled = format!("{words} initial for (int n = 0; n < 16384; n++) mem[n] = 16'hffff;");
    let changes = [
        ("module SB_PLL40_2F_PAD", "module unused"),
        ("module SB_PLL40_2F_CORE", "module unused_too"),
        (words, &filled),
        // Verilator cannot test an input for being open.
        (" || CLOCK_ENABLE === 1'bz", ""),
    ];
    changes.into_iter().fold(text, |text, (old, new)| {
        assert!(text.contains(old), "cells_sim.v has no {old:?}");
        text.replace(old, new)
    })
}

pub fn simulator(board: &str, defines: &[&str]) -> Simulator {
    // A differential input's pin is `inout` in the model, though it is never driven.
    let waiver = "`verilator_config\nlint_off -rule ASSIGNIN\n";
    let sources = [
        ("waiver.vlt", waiver),
        ("pll.v", include_str!("../../models/ice40_pll.v")),
        ("bench.v", include_str!("../../models/icebreaker_bench.v")),
        ("ddic_board.v", board),
        ("cells_sim.v", &cells()),
    ];
    Simulator::new(
        &sources,
        &[&["NO_ICE40_DEFAULT_ASSIGNMENTS"], defines].concat(),
    )
}
