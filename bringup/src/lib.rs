//! Runs a simulation of a user's file, and writes its report.
//!
//! The readers of `ddic-formats` and the rules of `ddic-lint` are exported here too.
//!
//! This does what `ddic sim panel.dtsi` does.
//!
//! ```no_run
//! use ddic_tools::{Outputs, Silent};
//!
//! let mut options = ddic_bringup::Options::default();
//! options.input = Some("panel.dtsi".into());
//!
//! let outputs = Outputs::new("out")?;
//! let report = ddic_bringup::simulate(&options, &outputs, &Silent)?;
//! outputs.commit()?;
//! for finding in &report.findings {
//!     println!("{}: {}", finding.rule, finding.message);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backlight;
mod convert;
#[doc(hidden)]
pub mod hil;
#[doc(hidden)]
pub mod live;
mod page;
mod plan;
mod play;
mod report;
mod simulate;

/// Readers for scripts, panel init files and pin captures.
pub mod read {
    pub use ddic_formats::{
        BusCapture, Capture, Choice, Compression, InitFile, Input, Note, SettingLines, open,
        open_with, text,
    };
}

pub use backlight::BacklightReport;
pub use convert::{Conversion, convert, convert_to};
#[doc(inline)]
pub use ddic_formats::picture::test_card;
#[doc(inline)]
pub use ddic_formats::write::Target;
pub use ddic_lint::{
    Check, Diff, Difference, Error, Finding, Judged, Options, Provenance, Rule, Severity, Sources,
    diff, load_profile,
};
pub use report::Report;
pub use simulate::{simulate, simulate_with};

/// Judges the input against the profile, with no Verilog and no external tool.
pub fn check(options: &Options) -> Result<Check, Error> {
    Ok(Check::new(&plan::Plan::without_test_card(options)?.setup))
}
