//! The generated Verilog as a loaded library.

mod compile;
mod digest;

use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use ddic_hdl::{Config, Inputs, Outputs};
use ddic_tools::{Progress, ToolError};
use libloading::Library;

/// Something that behaves as the `ddic` module.
pub trait Device {
    /// Applies the inputs, clocks included, and lets the outputs settle.
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs);
}

/// One design, compiled by Verilator. Any number of chips can be made from it.
#[derive(Clone)]
pub struct Model {
    config: Config,
    knob: u32,
    new: unsafe extern "C" fn(u32) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void),
    evaluate: unsafe extern "C" fn(*mut c_void, *const Inputs, *mut Outputs),
}

/// For the testbench: another text of a design, with the same ports, or another way to build it.
#[doc(hidden)]
pub struct Instrument<'a> {
    pub verilog: &'a str,
    /// More of Verilator's flags.
    pub flags: &'a str,
    /// C++ that defines the shim's `Hooks`.
    pub hooks: &'a str,
}

impl Model {
    /// Loads the model of this hardware, compiling it unless the cache has it.
    pub fn load(config: &Config, progress: &dyn Progress) -> Result<Self, ToolError> {
        Self::open(config, &compile::library(config, progress)?)
    }

    #[doc(hidden)]
    pub fn instrumented(
        config: &Config,
        instrument: &Instrument,
        progress: &dyn Progress,
    ) -> Result<Self, ToolError> {
        Self::open(
            config,
            &compile::instrumented(config, instrument, progress)?,
        )
    }

    /// The number that an instrument's hooks are given for each chip.
    #[doc(hidden)]
    pub fn with_knob(&self, knob: u32) -> Self {
        Self {
            knob,
            ..self.clone()
        }
    }

    fn open(config: &Config, path: &Path) -> Result<Self, ToolError> {
        let unloadable = |cause| {
            ToolError::message(format!(
                "cannot load {} ({cause}); delete its folder to rebuild it",
                path.display()
            ))
        };
        // SAFETY: the library was built from the shim, whose functions have these signatures.
        // It is never unloaded, since Verilator's runtime leaves thread-local destructors.
        unsafe {
            let library = ManuallyDrop::new(Library::new(path).map_err(unloadable)?);
            Ok(Self {
                config: config.clone(),
                knob: 0,
                new: *library.get(b"ddic_new").map_err(unloadable)?,
                free: *library.get(b"ddic_free").map_err(unloadable)?,
                evaluate: *library.get(b"ddic_evaluate").map_err(unloadable)?,
            })
        }
    }

    /// For benchmarks: links a C++ file that includes `Vddic.h` with this model's own object code.
    #[doc(hidden)]
    pub fn link_program(&self, source: &Path) -> Result<PathBuf, ToolError> {
        compile::program(&self.config, source)
    }

    /// The hardware that this is a model of.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// A chip that has just been powered.
    pub fn power_up(&self) -> Box<dyn Device> {
        // SAFETY: the function takes any number, and its result is freed once, on drop.
        let state = unsafe { (self.new)(self.knob) };
        Box::new(Chip {
            state,
            model: self.clone(),
        })
    }
}

struct Chip {
    state: *mut c_void,
    model: Model,
}

impl Device for Chip {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        // SAFETY: `state` is live, and both structs are arrays of u32 in the order of the
        // port list from which the shim's copies were generated.
        unsafe { (self.model.evaluate)(self.state, inputs, outputs) }
    }
}

impl Drop for Chip {
    fn drop(&mut self) {
        // SAFETY: `state` came from this model's `new`, and is not used again.
        unsafe { (self.model.free)(self.state) }
    }
}
