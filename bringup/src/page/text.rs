//! Numbers and users' text, as the page shows them.

use std::fmt::Write;

use ddic_sim::{MS, NS, Picoseconds, US};

/// Spells out the characters that would hide, break or reorder the text around them.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let steers = matches!(
            c,
            '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
        ) || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}');
        if steers || (c.is_control() && !matches!(c, '\t' | '\n')) {
            let _ = write!(shown, "[U+{:04X}]", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Such as `1 lane` or `1,200 packets`.
pub fn count(number: u64, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(number))
}

/// In the unit that suits it, to four figures or so.
pub fn duration(time: Picoseconds) -> String {
    let units = [(1000 * MS, "s"), (MS, "ms"), (US, "µs")];
    match units.into_iter().find(|&(unit, _)| time >= unit) {
        Some((unit, name)) => {
            let decimals = if time < 100 * unit { 2 } else { 1 };
            format!("{:.decimals$} {name}", time as f64 / unit as f64)
        }
        None => format!("{} ns", time / NS),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_characters_that_steer_are_spelled_out() {
        assert_eq!(visible("屏幕 µs\tשלום <b>"), "屏幕 µs\tשלום <b>");
        assert_eq!(
            visible("a\u{202e}b\u{2028}\u{2066}\0\x1b\u{85}"),
            "a[U+202E]b[U+2028][U+2066][U+0000][U+001B][U+0085]"
        );
    }

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(count(1, "lane"), "1 lane");
        assert_eq!(count(1_002_030, "packet"), "1,002,030 packets");
        let times = [999 * NS, 1500 * NS, 120 * MS, 2500 * MS].map(duration);
        assert_eq!(times, ["999 ns", "1.50 µs", "120.0 ms", "2.50 s"]);
    }
}
