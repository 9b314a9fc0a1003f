//! The generated Verilog in Verilator, with a DSI host and a glass.
//!
//! A [`Model`] is the compiled Verilog. A [`Bench`] clocks one chip and watches its outputs.
//! A [`Host`] drives the bench's pins, or [`replay`] does from a capture. [`BusHost`] and
//! [`replay_bus`] do the same on the other host ports.
//!
//! This wakes a JD9852 and reads its power mode.
//!
//! ```no_run
//! use ddic_hdl::Config;
//! use ddic_protocol::{Packet, Profile, Speed, dcs};
//! use ddic_sim::{Bench, Host, Link, MS, Model, Wiring};
//!
//! let profile = Profile::built_in("jd9852").unwrap();
//! let model = Model::load(&Config::new(&profile), &ddic_tools::Silent)?;
//! let bench = Bench::new(&model, Wiring::straight(&profile, 1));
//! let mut host = Host::new(bench, Link::new(1, 500));
//!
//! host.send(Speed::Lp, &Packet::command(dcs::SLEEP_OUT, &[]));
//! host.idle(120 * MS);
//! host.send(Speed::Lp, &Packet::new(0x06, [0x0a])?);
//! println!("{:?}", host.turnaround());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod bus;
mod capture;
#[doc(hidden)]
pub mod debug;
mod host;
mod model;

pub use bench::{Backlight, Bench, Outcome, Pwm, Wiring, trace};
#[doc(hidden)]
pub use bench::{PinChange, Skipping};
#[doc(hidden)]
pub use bus::ReadSampler;
pub use bus::{BusHost, BusLink, NotCarried, replay_bus};
pub use capture::{host_only, replay};
pub use ddic_protocol::host::{Link, Video};
pub use ddic_protocol::time::{MS, NS, Picoseconds, US};
pub use ddic_protocol::{ErrorCount, Reply};
pub use host::Host;
#[doc(hidden)]
pub use model::{BareChip, BareModel, Inside, Instrument, Slot};
pub use model::{Device, Model};

use ddic_protocol::time::SECOND;
