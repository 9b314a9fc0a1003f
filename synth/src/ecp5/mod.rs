//! Lattice ECP5: the top around the core, and the flow that builds it.

mod adapter_top;
mod clock_start;
mod delay_stepper;
mod deserializer;
mod divided_clock;
mod dividers;
mod dvi_output;
mod flow;
mod gearbox;
mod lpf;
mod memory_plan;
mod plan;
mod primitives;
mod routed;
mod sdram_pads;
mod top;
mod video_pads;
mod video_plan;

pub use flow::{build, verilog};
pub use plan::Plan;
