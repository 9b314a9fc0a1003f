//! The client of a board's debug port.
//!
//! This is what `ddic hil` is made of. It may change in any release.
//!
//! ```no_run
//! let mut board = ddic_hil::Board::connect("/dev/ttyUSB0", None)?;
//! for sentence in board.status(None)?.explanations {
//!     println!("{sentence}");
//! }
//! # Ok::<(), ddic_hil::Error>(())
//! ```

mod board;
mod connection;
mod explain;
mod fields;
mod inject;
mod link;
mod picture;
mod report;
mod selftest;
#[doc(hidden)]
mod serial;
mod status;
mod trace;
mod tune;

pub use board::Board;
pub use report::Status;
pub use selftest::Proof;
#[doc(hidden)]
pub use serial::Serial;
pub use trace::{TraceOptions, Tracer};
pub use tune::{Sweep, Tuning};

/// Why a board could not do what was asked. The message names the device.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The board, or the way to it.
    #[error("{0}")]
    Board(String),
    /// Anything else.
    #[error(transparent)]
    Other(#[from] ddic_lint::Error),
}

impl From<ddic_tools::ToolError> for Error {
    fn from(cause: ddic_tools::ToolError) -> Self {
        Self::Other(cause.into())
    }
}

impl From<ddic_protocol::InputError> for Error {
    fn from(cause: ddic_protocol::InputError) -> Self {
        Self::Other(cause.into())
    }
}

type Result<T, E = Error> = std::result::Result<T, E>;
