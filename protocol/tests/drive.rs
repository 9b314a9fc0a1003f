//! The tables for bare glass, the self-test and the grey levels.

use std::path::Path;

use ddic_protocol::Profile;
use ddic_protocol::profile::BUILT_IN;

#[test]
fn a_mistake_is_refused_with_its_line_and_cause() {
    let (_, text) = BUILT_IN.iter().find(|(name, _)| *name == "jd9165").unwrap();
    let feeds = "[[1], [0]]";
    for (right, wrong, cause) in [
        (feeds, "[[1], [1]]", "feeds sub-pixel 0 of row 0 0 times"),
        (feeds, "[[0], [-2]]", "feeds sub-pixel 0 of row 0 2 times"),
        (feeds, "[[1]]", "whole rows"),
        (feeds, "[[1], [0], [1]]", "whole rows"),
        (feeds, "[[1], []]", "1, 2, 3 or 6 sources"),
        (feeds, "[[2], [0]]", "offsets of -6 to 1"),
        (
            "\"single-gate\"",
            "\"multiplexed\", feeds = [[0]]",
            "cannot be given",
        ),
        ("\"single-gate\"", "\"triple-gate\"", "expected one of"),
        (
            "[\"2-dot\", \"1+2-dot\", \"column\", \"1-dot\"]",
            "[]",
            "1 to 8",
        ),
        ("gate_clocks = 4", "gate_clocks = 9", "1 to 8"),
        ("guard = 16", "guard = 0", "1 to 1024"),
        ("frames = 60", "frames = 0", "1 to 1024"),
        ("steps = 200", "steps = 0", "1 to 4096"),
        ("mask = 0x3f\n", "mask = 0x3e\n", "low bits"),
        ("level = 8,", "level = 4,", "higher level"),
        ("level = 8,", "level = 8, high = [0, 7],", "0 to 6"),
        ("from = 14", "from = 22", "taps of the main one"),
        (
            "steps = 200",
            "positive = { opcode = 0x12 }\nsteps = 200",
            "needs a `parameter`",
        ),
    ] {
        let line = text[..text.find(right).expect(right)].matches('\n').count() + 1;
        let error = Profile::parse(Path::new("mine.toml"), &text.replacen(right, wrong, 1));
        let error = error.unwrap_err();
        assert!(
            error.line == Some(line) && error.cause.contains(cause),
            "{wrong}: {error}"
        );
    }
}

/// The datasheets give 1,538 sources for the JD9165, 720 for the JD9852, 1,440 for the ST7102
/// and 800 for the NT35590.
#[test]
fn the_widest_glass_takes_the_chip_s_sources() {
    for (name, layout, sources) in [
        ("jd9165", 0, 1536),
        ("jd9165", 2, 1537),
        ("jd9852", 0, 720),
        ("st7102", 0, 1440),
        ("nt35590", 0, 800),
    ] {
        let profile = Profile::built_in(name).unwrap();
        let width = profile.panel.max_size.width;
        assert_eq!(
            profile.drive.unwrap().layouts[layout].sources(width),
            sources,
            "{name}"
        );
    }
}
