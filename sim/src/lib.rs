//! The generated Verilog in Verilator, with a DSI host and a glass.
//!
//! A [`Model`] is the compiled Verilog. A [`Bench`] clocks one chip and watches its outputs.
//! A [`Host`] drives the bench's pins, or [`replay`] does from a capture. [`BusHost`] and
//! [`replay_bus`] do the same on the other host ports.

mod bench;
mod bus;
mod capture;
#[doc(hidden)]
pub mod debug;
mod host;
mod model;

#[doc(hidden)]
pub use bench::PinChange;
pub use bench::{Backlight, Bench, ErrorCount, Outcome, Pwm, Reply, Wiring, trace};
pub use bus::{BusHost, BusLink, NotCarried, replay_bus};
pub use capture::{host_only, replay};
pub use host::{Host, Link, Video};
#[doc(hidden)]
pub use model::Instrument;
pub use model::{Device, Model};

/// Picoseconds, the unit of simulated time.
pub type Picoseconds = u64;

/// One nanosecond.
pub const NS: Picoseconds = 1_000;
/// One microsecond.
pub const US: Picoseconds = 1_000 * NS;
/// One millisecond.
pub const MS: Picoseconds = 1_000 * US;
const SECOND: Picoseconds = 1_000 * MS;
