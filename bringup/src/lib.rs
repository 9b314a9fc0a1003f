//! Readers for users' files, findings and reports.

mod backlight;
mod check;
mod convert;
mod dialect;
mod findings;
mod hex;
#[doc(hidden)]
pub mod hil;
mod page;
mod panel;
mod picture;
mod play;
pub mod read;
mod report;
mod sequence;
mod setup;
mod simulate;
mod traffic;

pub use backlight::BacklightReport;
pub use check::{Check, check};
pub use convert::{Conversion, convert};
pub use findings::{Finding, Severity};
pub use panel::load_profile;
pub use picture::test_card;
pub use report::Report;
pub use setup::Options;
pub use simulate::{simulate, simulate_with};

/// Why a run could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A user's file is at fault.
    #[error(transparent)]
    Input(#[from] ddic_protocol::InputError),
    /// The options cannot work.
    #[error("{0}")]
    Options(String),
    /// A tool, the cache or an output failed.
    #[error(transparent)]
    Tool(#[from] ddic_tools::ToolError),
}
