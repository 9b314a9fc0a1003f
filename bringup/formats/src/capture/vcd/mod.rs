//! The Value Change Dump format.
//!
//! This module scans the bytes itself, with no allocation for a value change and a line number for
//! each. `docs/reference/design.md` says why no library does.

mod changes;
mod header;
mod words;

pub use changes::Changes;

/// Whether the start of a file has a line that opens a VCD declaration.
pub fn recognises(preview: &str) -> bool {
    const OPENERS: [&str; 6] = [
        "$comment",
        "$date",
        "$scope",
        "$timescale",
        "$var",
        "$version",
    ];
    preview
        .split(['\n', '\r'])
        .filter_map(|line| line.split_whitespace().next())
        .any(|word| OPENERS.contains(&word))
}
