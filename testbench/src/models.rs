//! Loads the models that tests run: the product's own or, for two scripts, instrumented ones.

use std::env;

use ddic_hdl::{Config, Ddic};
use ddic_sim::{Instrument, Model};
use ddic_tools::Silent;

/// The folder into which every model writes its line coverage, if set.
pub const COVERAGE: &str = "DDIC_COVERAGE";
/// `CHIP NUMBER FILE`: that mutant in that file stands in for the shared model of that chip.
pub const MUTANT: &str = "DDIC_MUTANT";

/// The model of this hardware.
pub fn load(config: &Config) -> Model {
    if let Some(mutant) = mutant_of(config) {
        return mutant;
    }
    match env::var_os(COVERAGE) {
        Some(_) => instrumented(
            config,
            &Ddic::verilog(config).expect("it can be built"),
            "--coverage-line",
            include_str!("../hooks/coverage.cpp"),
        ),
        None => Model::load(config, &Silent).unwrap_or_else(|error| panic!("{error}")),
    }
}

/// Whether some model is a mutant.
pub fn has_mutant() -> bool {
    env::var_os(MUTANT).is_some()
}

fn mutant_of(config: &Config) -> Option<Model> {
    let setting = env::var(MUTANT).ok()?;
    let [chip, number, file] = setting.splitn(3, ' ').collect::<Vec<_>>()[..] else {
        panic!("{MUTANT} is not CHIP NUMBER FILE")
    };
    (crate::Chip::named(chip).config() == *config).then(|| {
        let netlist = std::fs::read_to_string(file).expect("the mutants' file");
        mutants(config, &netlist).with_knob(number.parse().expect("a mutant's number"))
    })
}

/// A netlist with an input `mutant`, which [`Model::with_knob`] sets.
pub fn mutants(config: &Config, netlist: &str) -> Model {
    let hooks = include_str!("../hooks/mutant.cpp");
    instrumented(config, netlist, "-Wno-fatal -Wno-lint", hooks)
}

/// The hardware with no initial values. [`Model::with_knob`] seeds those that its registers get.
pub fn with_random_registers(config: &Config) -> Model {
    let verilog = Ddic::verilog(config).expect("it can be built");
    let is_kept = |line: &&str| !line.trim_start().starts_with("q = ");
    let without = Vec::from_iter(verilog.lines().filter(is_kept)).join("\n");
    let hooks = include_str!("../hooks/random_registers.cpp");
    instrumented(config, &without, "--x-initial unique", hooks)
}

fn instrumented(config: &Config, verilog: &str, flags: &str, hooks: &str) -> Model {
    let instrument = Instrument {
        verilog,
        flags,
        hooks,
    };
    Model::instrumented(config, &instrument, &Silent).unwrap_or_else(|error| panic!("{error}"))
}
