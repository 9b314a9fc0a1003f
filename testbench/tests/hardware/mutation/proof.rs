//! Proves that a mutant changes nothing at the chip's ports.
//!
//! The chip runs beside its mutant from their initial values, with the same inputs and with the
//! clocks' edges in any order. Each RAM is cut out: both must give it the same, and get the same.

use std::fs;

use super::netlist::{CONTROL_BITS, Mutants};
use crate::yosys::{folder_with, result_of};

const TO_GATES: &str = "read_rtlil mutants.il; memory_map -rom-only; techmap -map ram_ports.v; \
    expose a:given; expose -input a:free; async2sync; dffunmap; techmap -map two_clocks.v; techmap; \
    setundef -zero -init; opt_clean -purge; check -assert; \
    rename -hide; rename -enumerate -pattern n%; write_blif -noalias result";

/// ABC merges what an induction shows to be equal, and then looks for an invariant for some seconds.
/// It needs a register to be left for that, and Yosys wants its own design back.
const PROVE: &str = "write_blif own.blif\nmiter chip.blif mutant.blif\n&get\n&scl\n&scorr -C 1000\n&put\n\
    write_aiger merged\naddflop\nstrash\npdr -T 10\nwrite_status result\nread_blif own.blif\n";

/// Whether this AIGER file has no register, no gate and one output of 0. ABC gives that no verdict.
fn is_zero(aiger: &[u8]) -> bool {
    let text = String::from_utf8_lossy(aiger);
    let words = Vec::from_iter(text.split_ascii_whitespace().take(7));
    matches!(words[..], ["aig", _, _, "0", "1", "0", "0"])
}

/// A netlist of mutants as gates, in BLIF.
pub struct Prover(String);

impl Prover {
    pub fn new(mutants: &Mutants) -> Self {
        Self(result_of(TO_GATES, &mutants.folder))
    }

    /// The gates with the input `mutant` tied to this number.
    fn with(&self, number: u32) -> String {
        let (mut gates, mut constants) = (self.0.clone(), String::new());
        for bit in 0..CONTROL_BITS {
            gates = gates.replacen(&format!(" mutant[{bit}]"), "", 1);
            let level = if number >> bit & 1 == 1 { "\n1" } else { "" };
            constants += &format!("\n.names mutant[{bit}]{level}");
        }
        gates.replace("\n.end", &format!("{constants}\n.end"))
    }

    /// False also if no proof is found in time.
    pub fn proves_equivalent(&self, number: u32) -> bool {
        // Yosys starts ABC only for some logic of its own.
        let folder = folder_with("module gate (input a, b, output y); assign y = a & b; endmodule");
        for (name, text) in [
            ("chip.blif", &self.with(0)[..]),
            ("mutant.blif", &self.with(number)),
            ("prove.abc", PROVE),
        ] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let status = result_of(
            "read_verilog design.v; techmap; abc -script prove.abc",
            &folder,
        );
        status.starts_with("snl_UNSAT") || is_zero(&fs::read(folder.path().join("merged")).unwrap())
    }
}
