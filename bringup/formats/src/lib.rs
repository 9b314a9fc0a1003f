//! Readers for scripts, panel init files and pin captures.
//!
//! `docs/reference/inputs.md` describes the formats and their limits.
//!
//! [`open`] tells a file's format from its content.
//!
//! ```no_run
//! use ddic_formats::Input;
//!
//! if let Input::Init(file) = ddic_formats::open("panel.dtsi".as_ref())? {
//!     for step in &file.steps {
//!         println!("line {}: {:?}", step.line, step.action);
//!     }
//! }
//! # Ok::<(), ddic_protocol::InputError>(())
//! ```

mod c;
mod capture;
mod choice;
mod decimal;
mod driver;
mod esphome;
mod fault;
mod hex;
mod init_file;
mod link;
mod mnemonics;
#[doc(hidden)]
pub mod picture;
mod python;
mod rocknix;
mod row;
#[doc(hidden)]
pub mod script;
mod source;
mod table;
mod text;
mod tree;
mod vendor;
#[doc(hidden)]
pub mod write;

use std::path::Path;
use std::time::Duration;

use ddic_protocol::{Action, InputError, Step};

pub use capture::Capture;
pub use capture::bus::BusCapture;
#[doc(hidden)]
pub use capture::bus::{BusDecoder, Observed, Transfer, TransferKind};
pub use choice::Choice;
use fault::Fault;
#[doc(hidden)]
pub use hex::hex;
pub use init_file::{Compression, InitFile, Note, SettingLines};
#[doc(hidden)]
pub use init_file::{Continuation, Defect, DefectKind};
use source::Source;

/// Keeps a run's time, counted in picoseconds, far from the end of a `u64`.
const MAX_TOTAL_WAIT: Duration = Duration::from_secs(24 * 60 * 60);

/// A user's file, understood.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a run holds only one")]
pub enum Input {
    /// Everything that a host does, step by step.
    Script(Vec<Step>),
    /// A panel's power-on sequence, and the link that it is meant for.
    Init(InitFile),
    /// A recording of a DSI port's pins.
    Capture(Capture),
    /// A recording of another port's pins.
    BusCapture(BusCapture),
}

/// Reads a file of any supported kind. Its content tells the kind; its name does not matter.
pub fn open(path: &Path) -> Result<Input, InputError> {
    open_with(path, &Choice::default())
}

/// As [`open`], with a choice among the file's panels, timings and sequences.
///
/// A choice that the file does not have is an error, which lists those that it has.
pub fn open_with(path: &Path, choice: &Choice) -> Result<Input, InputError> {
    read(path, choice).map_err(|fault| fault.in_file(path))
}

/// Reads a text file of up to 16 MiB, however it was saved.
///
/// The result has no byte-order mark, `\n` line ends, and plain spaces in place of Unicode's
/// other ones. Every line keeps its number.
pub fn text(path: &Path) -> Result<String, InputError> {
    Source::open(path)
        .and_then(Source::into_text)
        .map_err(|fault| fault.in_file(path))
}

fn read(path: &Path, choice: &Choice) -> Result<Input, Fault> {
    let mut input = table::read(path, choice)?;
    if let Input::Init(init) = &mut input {
        init.notes.sort_by_key(|note| note.line);
        init.unread.sort_by_key(|note| note.line);
    }
    if let Input::Script(steps) | Input::Init(InitFile { steps, .. }) = &input {
        check_total_wait(steps)?;
    }
    Ok(input)
}

fn check_total_wait(steps: &[Step]) -> Result<(), Fault> {
    let mut total = Duration::ZERO;
    for step in steps {
        if let Action::Wait(wait) = step.action {
            total = total.saturating_add(wait);
            if total > MAX_TOTAL_WAIT {
                let cause = "the waits add up to more than 24 hours";
                return Err(Fault::at(step.line, cause));
            }
        }
    }
    Ok(())
}
