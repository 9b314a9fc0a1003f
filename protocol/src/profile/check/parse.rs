//! Reads a profile's TOML, and finds the line to blame for a fault.

use std::path::Path;

use serde::Deserialize;
use toml::de::{DeTable, DeValue};

use super::{Fault, check, require};
use crate::{InputError, Profile};

const FORMAT: u32 = 1;

pub fn parse(file: &Path, text: &str) -> Result<Profile, InputError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }

    let at = |offset: usize, cause: &str| {
        let line = text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1;
        InputError::at(file, line, cause)
    };
    let syntax =
        |error: toml::de::Error| at(error.span().map_or(0, |span| span.start), error.message());
    let blame = |Fault { key, cause }| at(offset_of(text, &key), &format!("`{key}` {cause}"));

    // A newer format's unknown keys would hide the real cause.
    let Versioned { format } = toml::from_str(text).map_err(syntax)?;
    require(
        format == FORMAT,
        "format",
        format!("is {format}, but this version of ddic reads {FORMAT}"),
    )
    .map_err(blame)?;
    let profile = toml::from_str(text).map_err(syntax)?;
    check(&profile).map_err(blame)?;
    Ok(profile)
}

/// Where the value of a dotted key starts, or that of as much of the key as exists.
fn offset_of(text: &str, key: &str) -> usize {
    let Ok(root) = DeTable::parse(text) else {
        return 0;
    };
    let root = DeValue::Table(root.into_inner());
    let (mut value, mut offset) = (&root, 0);
    for part in key.split('.') {
        let child = value
            .get(part)
            .or_else(|| value.get(part.to_ascii_uppercase().as_str()))
            .or_else(|| value.get(part.parse::<usize>().ok()?));
        let Some(child) = child else { break };
        (value, offset) = (child.get_ref(), child.span().start);
    }
    offset
}
