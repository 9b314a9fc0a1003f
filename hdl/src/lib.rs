//! The display driver's hardware, in rust-hdl.
//!
//! A [`Config`] chooses the chip and its options, and [`Ddic`] writes the Verilog.
//!
//! ```
//! use ddic_hdl::{Config, Ddic, VerilogOptions};
//! use ddic_protocol::Profile;
//!
//! let mut config = Config::new(&Profile::built_in("st7102").unwrap());
//! config.lanes = 2;
//! let sources = Ddic::sources(&config, &VerilogOptions::default())?;
//! assert!(sources.verilog.contains("module ddic ("));
//! # Ok::<(), ddic_hdl::ConfigError>(())
//! ```
//!
//! The receiver is the crate `ddic-link`, and the building blocks are `ddic-cells`. The folders here
//! follow the data from the link's packets to the pins:
//!
//! | Folder | Job |
//! |---|---|
//! | `command` | Queues packets, executes commands and keeps the registers |
//! | `memory` | Holds pixels, in GRAM or in the line buffer |
//! | `scan` | Times the video output, and applies the display modes |
//! | `output` | Adds the optional effects, backlight, self-test and source driver timing |
//! | `read` | Finds the answer to a read |
//! | `bus` | Adds the SPI, 8080, I2C and RGB host ports |
//! | `debug` | Listens to all of those, and serves a UART |
//! | `touch` | Is the touch controller's host port, which stands alone |
//!
//! `config` gives each stage its few parameters, and `top` joins the stages.

mod bus;
mod command;
mod config;
mod debug;
mod geometry;
mod host_ports;
#[doc(hidden)]
mod memory;
mod output;
mod read;
mod scan;
mod top;
mod touch;

pub use config::Config;
pub use ddic_cells::sources::{Sources, VerilogOptions};
pub use ddic_cells::{ConfigError, emit};
use ddic_link::prelude;
pub use debug::DebugPort;
pub use top::{Ddic, DdicTouch, Inputs, Outputs};

/// The link layer alone: from deserialised HS lanes and LP bytes to checked packets.
pub type DdicLink = ddic_link::DdicLink<Config>;

/// One port of a top module.
pub type Port = ddic_cells::Port<Config>;

/// What ddic's own board tops build with. It may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use crate::prelude::{Const, Position, Rgb, constant, several};
    pub use ddic_cells::gram_port::{GRAM_LATENCY, GramAnswer, GramFetch, GramRequest, GramWord};
    pub use ddic_cells::{AsyncFifo, Delay, Ram, WordSync};
}
