//! The rules that judge what a host sends, and the settings and chip state that they follow.
//!
//! Nothing here needs the hardware or the simulator. The hidden modules serve ddic's other crates.
//!
//! This does what `ddic check panel.dtsi` does.
//!
//! ```no_run
//! let mut options = ddic_lint::Options::default();
//! options.input = Some("panel.dtsi".into());
//!
//! for finding in ddic_lint::check(&options)?.findings {
//!     println!("{}: {}\n  {}", finding.severity, finding.message, finding.fix);
//! }
//! # Ok::<(), ddic_lint::Error>(())
//! ```

mod check;
mod diff;
#[doc(hidden)]
pub mod findings;
mod judged;
mod port;
#[doc(hidden)]
pub mod register_map;
mod rule;
#[doc(hidden)]
pub mod sequence;
#[doc(hidden)]
pub mod setup;
#[doc(hidden)]
pub mod traffic;
mod wording;

pub use check::{Check, check};
pub use diff::{Diff, Difference, diff};
#[doc(inline)]
pub use findings::{Finding, Severity};
pub use judged::Judged;
#[doc(hidden)]
pub use port::port;
pub use rule::Rule;
#[doc(inline)]
pub use setup::{Options, Provenance, Sources, load_profile};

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
