//! Loads the models that tests run: the product's own or, for two scripts, instrumented ones.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::sync::{Mutex, OnceLock};
use std::{env, fs};

use ddic_cells::verilog::NO_INITIAL_VALUES;
use ddic_hdl::{Config, Ddic};
use ddic_protocol::{Porches, Size};
use ddic_sim::{Instrument, Model};
use ddic_tools::Silent;

use crate::Chip;

/// The folder into which every model writes its line coverage, if set.
pub const COVERAGE: &str = "DDIC_COVERAGE";
/// `CHIP NUMBER FOLDER`: that mutant in the folder's `CHIP.v` stands in for the shared model of that
/// chip. With the number 0, every netlist there stands in for its chip, with no mutant on.
pub const MUTANT: &str = "DDIC_MUTANT";
/// A process prints this when it loads a mutant, and then the chip's name.
pub const MUTANT_IS_USED: &str = "a mutant stands in for";

impl Chip {
    /// Its model, loaded once.
    pub fn model(self) -> &'static Model {
        static MODELS: Mutex<BTreeMap<Chip, &OnceLock<Model>>> = Mutex::new(BTreeMap::new());
        // The map is not held during a build, so that other chips can be built meanwhile.
        let model: &OnceLock<Model> = MODELS
            .lock()
            .expect("nothing panics under this lock")
            .entry(self)
            .or_insert_with(|| Box::leak(Box::default()));
        model.get_or_init(|| load(&self.config()))
    }

    /// The same with another glass, which costs another build. It has short porches, for speed.
    pub fn model_of_size(self, size: Size) -> &'static Model {
        static MODELS: Mutex<Vec<(Chip, &Model)>> = Mutex::new(Vec::new());
        let mut loaded = MODELS.lock().expect("no build has failed");
        let fits = |(chip, model): &&(Chip, &Model)| (*chip, model.config().size) == (self, size);
        if let Some((_, model)) = loaded.iter().find(fits) {
            return model;
        }
        let mut config = self.config();
        if config.size != size {
            let porches = Porches {
                sync: 2,
                back: 2,
                front: 2,
            };
            let blanking = &mut config.profile.panel.blanking;
            (config.size, blanking.horizontal, blanking.vertical) = (size, porches, porches);
        }
        let model = Box::leak(Box::new(load(&config)));
        loaded.push((self, model));
        model
    }
}

/// The model of this hardware.
pub fn load(config: &Config) -> Model {
    if let Some(mutant) = mutant_of(config) {
        return mutant;
    }
    match env::var_os(COVERAGE) {
        Some(folder) => with_coverage(config, folder.as_ref()),
        None => Model::load(config, &Silent).unwrap_or_else(|error| panic!("{error}")),
    }
}

/// Its points go beside its Verilog, in files that are named by the same number.
fn with_coverage(config: &Config, folder: &Path) -> Model {
    let verilog = Ddic::verilog(config).expect("it can be built");
    let number = BuildHasherDefault::<DefaultHasher>::new().hash_one(&verilog) as u32;
    fs::write(folder.join(format!("{number}.v")), &verilog).expect("the folder for coverage");
    let hooks = include_str!("../hooks/coverage.cpp");
    instrumented(config, &verilog, "--coverage-line", hooks).with_knob(number)
}

/// Whether some model is a mutant.
pub fn has_mutant() -> bool {
    env::var_os(MUTANT).is_some()
}

fn mutant_of(config: &Config) -> Option<Model> {
    let setting = env::var(MUTANT).ok()?;
    let [chip, number, folder] = setting.splitn(3, ' ').collect::<Vec<_>>()[..] else {
        panic!("{MUTANT} is not CHIP NUMBER FOLDER")
    };
    let (name, number) = (
        &config.profile.name,
        number.parse().expect("a mutant's number"),
    );
    let file = Path::new(folder).join(format!("{name}.v"));
    let is_wanted = (name == chip || number == 0) && file.exists();
    (is_wanted && Chip::named(name).config() == *config).then(|| {
        eprintln!("{MUTANT_IS_USED} {name}");
        let netlist = fs::read_to_string(file).expect("the mutants' file");
        mutants(config, &netlist).with_knob(number)
    })
}

/// A netlist with an input `mutant`, which [`Model::with_knob`] sets.
pub fn mutants(config: &Config, netlist: &str) -> Model {
    let hooks = include_str!("../hooks/mutant.cpp");
    instrumented(config, netlist, "-Wno-fatal -Wno-lint", hooks)
}

/// The hardware with no initial values. [`Model::with_knob`] seeds those that its registers and RAMs get.
pub fn with_random_registers(config: &Config) -> Model {
    let verilog = Ddic::verilog(config).expect("it can be built");
    let hooks = include_str!("../hooks/random_registers.cpp");
    // A reset that starts high must act, though it has no rising edge and its clock may be stopped.
    let flags = format!("-D{NO_INITIAL_VALUES} -DSYNTHESIS --x-initial unique --x-initial-edge");
    instrumented(config, &verilog, &flags, hooks)
}

fn instrumented(config: &Config, verilog: &str, flags: &str, hooks: &str) -> Model {
    let instrument = Instrument {
        verilog,
        flags,
        hooks,
    };
    Model::instrumented(config, &instrument, &Silent).unwrap_or_else(|error| panic!("{error}"))
}
