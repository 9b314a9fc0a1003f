//! Has Yosys draw mutations, and put them all into one netlist.

use std::fs;

use ddic_hdl::Ddic;
use ddic_testbench::Chip;
use serde_json::Value;
use tempfile::TempDir;

use crate::yosys::{folder_with, result_of};

/// The constants of a profile are folded in first, since no test can catch a mutant of dead logic.
const PREPARE: &str = "read_verilog -sv design.v; hierarchy -top ddic; proc; flatten; \
    opt -full; wreduce; opt -full; memory -nomap -nordff; wreduce; opt -full -purge";

/// The width of the input `mutant`.
pub const CONTROL_BITS: u32 = 8;

pub struct Mutants {
    pub chip: Chip,
    /// Its input `mutant` turns one on, counting from 1.
    pub netlist: String,
    /// What each one changes.
    pub places: Vec<String>,
    /// It holds the netlist as `mutants.il`.
    pub folder: TempDir,
}

fn option<'a>(command: &'a str, flag: &str) -> Option<&'a str> {
    command.split(' ').skip_while(|word| *word != flag).nth(1)
}

/// The block, the source line that the cell came from, and what is done to which bit of it.
fn place(command: &str, verilog: &str) -> String {
    let [cell, mode, port, bit] =
        ["-cell", "-mode", "-port", "-portbit"].map(|flag| option(command, flag).unwrap());
    let blocks = cell
        .split(['.', '\\'])
        .filter_map(|part| part.strip_prefix("u_"));
    let block = Vec::from_iter(
        blocks.skip_while(|name| !matches!(*name, "bursts" | "framing" | "commands")),
    )
    .join(".");
    let line = || {
        let (_, rest) = cell.split_once("design.v:")?;
        let number: usize = rest.split(['$', '.']).next()?.parse().ok()?;
        verilog.lines().nth(number.checked_sub(1)?)
    };
    let kind = match cell.contains("$procdff") {
        true => "register",
        false => cell
            .rsplit('$')
            .nth(1)
            .filter(|kind| !kind.contains(':'))
            .unwrap_or("cell"),
    };
    let subject = line()
        .map(str::trim)
        .or(option(command, "-wire").and_then(|it| it.rsplit('.').next()));
    let subject = subject.map_or(String::new(), |text| format!(", at `{text:.90}`"));
    format!("{block}, {mode} on {port}[{bit}] of a {kind}{subject}")
}

/// Yosys also draws mutations that tie a constant to the value that it has.
fn changes_nothing(command: &str, design: &Value) -> bool {
    let after = |flag| option(command, flag).unwrap();
    let cell = &design["modules"]["ddic"]["cells"][after("-cell")];
    let bit = &cell["connections"][after("-port")][after("-portbit").parse::<usize>().unwrap()];
    assert!(!bit.is_null(), "{command}");
    after("-mode")
        .strip_prefix("const")
        .is_some_and(|level| bit == level)
}

/// `layers` are instances in the first port.
pub fn draw(chip: Chip, layers: &[&str], count: usize, seed: u64) -> Mutants {
    let verilog = Ddic::verilog(&chip.config()).unwrap();
    let folder = folder_with(&verilog);
    let cells = Vec::from_iter(
        layers
            .iter()
            .map(|name| format!("c:*u_ports_0.*u_{name}.*")),
    )
    .join(" ");
    let script = format!(
        "{PREPARE}; mutate -list {} -seed {seed} -o list {cells}; \
         write_rtlil prepared; write_json result",
        count + count / 4 + 4
    );
    let design: Value = serde_json::from_str(&result_of(&script, &folder)).unwrap();
    let list = fs::read_to_string(folder.path().join("list")).unwrap();
    let real = list.lines().filter(|line| !changes_nothing(line, &design));
    let numbered = |(number, line): (usize, &str)| {
        line.replacen(
            "mutate",
            &format!("mutate -ctrl mutant {CONTROL_BITS} {number}"),
            1,
        )
    };
    let descriptions = Vec::from_iter((1..=count).zip(real).map(numbered));
    assert!(descriptions.len() == count && count < 1 << CONTROL_BITS);
    fs::write(folder.path().join("list"), descriptions.join("\n") + "\n").unwrap();
    let script = "read_rtlil prepared; script list; opt_clean; write_rtlil mutants.il; write_verilog -noattr result";
    let netlist = result_of(script, &folder);
    Mutants {
        chip,
        netlist,
        places: descriptions
            .iter()
            .map(|command| place(command, &verilog))
            .collect(),
        folder,
    }
}
