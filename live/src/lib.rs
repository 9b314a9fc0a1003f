//! A live panel: a display driver runs unmodified, with ddic's Verilog on the other end of its bus.
//!
//! ```no_run
//! use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiDevice};
//!
//! # fn main() -> Result<(), ddic_live::Error> {
//! let panel = ddic_live::Panel::spi("st7789")?;
//! let (mut spi, mut dc, mut delay) = (panel.device(), panel.dc(), panel.delay());
//! dc.set_low()?;
//! spi.write(&[0x11])?;
//! delay.delay_ms(120);
//! panel.finish("out")?;
//! # Ok(()) }
//! ```
//!
//! `docs/tutorials/screenshot-test.md` is the tutorial, and `docs/guides/live-panel.md` covers C and
//! Python.

mod c;
mod caller;
mod error;
mod handles;
mod journal;
mod panel;
mod session;

pub use ddic_bringup::{Finding, Report, Severity};
pub use ddic_protocol::host::Video;
pub use ddic_protocol::{Blanking, Bus, Mode, PixelFormat, Porches, Speed};
pub use error::Error;
pub use handles::{Delay, Device, Gpio, Link, ParallelBus};
pub use image::RgbImage;
pub use panel::{Builder, Panel};
pub use session::Pin;
