//! Has Yosys draw mutations, and put them all into one netlist.

use ddic_hdl::Ddic;
use ddic_testbench::Chip;

use crate::yosys::{folder_with, result_of};

/// The constants of a profile are folded in first, since no test can catch a mutant of dead logic.
const PREPARE: &str = "read_verilog -sv design.v; hierarchy -top ddic; proc; flatten; \
    opt -full; wreduce; opt -full; memory -nomap -nordff; wreduce; opt -full -purge";

pub struct Mutants {
    /// Its input `mutant` turns one on, counting from 1.
    pub netlist: String,
    /// Each as Yosys's command for it.
    pub descriptions: Vec<String>,
}

/// `layers` are instances in the first port.
pub fn draw(chip: Chip, layers: &[&str], count: usize, seed: u64) -> Mutants {
    let folder = folder_with(&Ddic::verilog(&chip.config()).unwrap());
    let cells = Vec::from_iter(layers.iter().map(|name| format!("c:*ports$0.*{name}.*"))).join(" ");
    let script = format!(
        "{PREPARE}; mutate -list {count} -seed {seed} -ctrl mutant 8 1 -o list {cells}; \
         script list; opt_clean; write_verilog -noattr result"
    );
    let netlist = result_of(&script, &folder);
    let list = std::fs::read_to_string(folder.path().join("list")).unwrap();
    let descriptions = Vec::from_iter(list.lines().map(str::to_owned));
    assert_eq!(descriptions.len(), count);
    Mutants {
        netlist,
        descriptions,
    }
}
