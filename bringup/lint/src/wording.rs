//! Phrases that several messages share.

use ddic_protocol::time::{MS, NS, Picoseconds, US};

/// Bytes as a datasheet spells a command, such as `FF 98 81 00`.
pub fn spelled(bytes: &[u8]) -> String {
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    digits.join(" ")
}

/// ` on line N`, or nothing where there is no line.
pub fn on_line(line: usize) -> String {
    match line {
        0 => String::new(),
        _ => format!(" on line {line}"),
    }
}

/// Such as `a, b or c`.
pub fn either(choices: impl IntoIterator<Item = impl ToString>) -> String {
    let choices: Vec<_> = choices.into_iter().map(|it| it.to_string()).collect();
    match choices.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

pub fn plural(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// Rounded down to three figures or so, since it is always said of a time that is too short.
pub fn duration(time: Picoseconds) -> String {
    let units = [(MS, "ms"), (US, "us")];
    match units.into_iter().find(|&(unit, _)| time >= unit) {
        Some((unit, name)) => format!("{} {name}", (time / (unit / 10)) as f64 / 10.0),
        None => format!("{} ns", time / NS),
    }
}
