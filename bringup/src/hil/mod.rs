//! The client of a board's debug port, and a simulated board to try it on.
//!
//! This is what `ddic hil` is made of. It may change in any release.

mod board;
mod explain;
mod fields;
mod inject;
mod link;
mod picture;
mod report;
mod selftest;
mod serial;
mod serve;
mod status;
mod trace;
mod tune;
mod wire;

pub use board::Board;
pub use report::Status;
pub use selftest::Proof;
pub use serve::{Flaws, serve};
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
    Other(#[from] crate::Error),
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
