//! Each board's FPGA, oscillator and pins, as data.
//!
//! [`Board::load`] takes the name of a built-in board, or the path of a board file.
//!
//! ```
//! let board = ddic_constraints::Board::load("ulx3s".as_ref())?;
//! assert_eq!(board.oscillator.hz, 25_000_000);
//! assert_eq!(board.dsi.data.len(), 4);
//! # Ok::<(), ddic_constraints::BoardError>(())
//! ```

mod board;
mod built_in;
mod extras;
mod family_rules;
mod field;
mod load;
mod part;
mod pin;
mod spi;

pub use board::{Board, Dsi, Fpga, Lane, Leds, Loader, Oscillator, Rail, Rgb, Supplies};
pub use extras::{Backlight, Dvi, Level, Pair, Sdram, Tied, Uart};
pub use load::BoardError;
pub use part::{Family, Part};
pub use pin::Pin;
pub use spi::Spi;
