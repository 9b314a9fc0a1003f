//! What the five datasheets forbid, each beside the nearest thing that they allow.

use crate::support::{WAKE, check, expect};

const JD9852: &str = "--panel jd9852";
const ST7102: &str = "--panel st7102";
const JD9165: &str = "--panel jd9165";
const NT35590: &str = "--panel nt35590";
/// Wakes an NT35590 in command mode with a 2x2 window, on six lines.
const NT_READY: &str =
    "lp 15 c2 08; lp 05 11; wait 120ms; lp 05 29; lp 39 2a 00 00 00 01; lp 39 2b 00 00 00 01";
const FOUR_PIXELS: &str = "39 2c 01 02 03 04 05 06 07 08 09 0a 0b 0c";

#[track_caller]
fn says(said: &str, phrase: &str) {
    assert!(said.contains(phrase), "expected `{phrase}` in {said}");
}

/// JD9852 9.2.28 and 9.2.32.
#[test]
fn scroll_areas_add_up_and_hold_the_start() {
    let areas = "lp 39 33 00 10 01 20 00 10";
    for start in ["00 10", "01 2f"] {
        expect(&format!("{areas}; lp 39 37 {start}"), JD9852, &[]);
    }
    for start in ["00 0f", "01 30"] {
        let script = format!("{areas}; lp 39 37 {start}");
        says(
            &expect(&script, JD9852, &["error area-invalid:2"]),
            "rows 16 to 303",
        );
        expect(
            &format!("{script}; lp 05 13"),
            JD9852,
            &["warning area-invalid:2"],
        );
    }
    expect(
        &format!("lp 39 37 00 00; {areas}"),
        JD9852,
        &["error area-invalid:1"],
    );
    expect("lp 39 37 01 40", JD9852, &["error area-invalid:1"]);

    let too_many = "lp 39 33 00 10 01 40 00 00";
    says(
        &expect(too_many, JD9852, &["warning area-invalid:1"]),
        "add up to 336",
    );
    expect(
        &format!("{too_many}; lp 39 37 00 10"),
        JD9852,
        &["error area-invalid:1"],
    );
    expect(too_many, "", &[]);
    expect(too_many, "--size 240x336", &[]);
    expect(too_many, "--size 240x320", &["warning area-invalid:1"]);
}

/// JD9852 9.2.27 lets the area wrap round. The NT35590's 30h does not.
#[test]
fn the_partial_area_lies_on_the_panel() {
    expect("lp 39 30 00 00 01 3f; lp 05 12", JD9852, &[]);
    expect(
        "lp 39 30 00 00 01 40; lp 05 12",
        JD9852,
        &["error area-invalid:1"],
    );
    expect("lp 39 30 00 00 04 ff", NT35590, &[]);
    expect("lp 39 30 00 00 05 00", NT35590, &["warning area-invalid:1"]);
    let reversed = "lp 39 30 00 20 00 10; lp 05 12";
    says(&expect(reversed, JD9852, &[]), "ends before it starts");
    expect(reversed, NT35590, &["error area-invalid:1"]);
}

#[test]
fn a_pixel_format_must_be_one_that_the_chip_defines() {
    let undefined = ["warning format-unsupported:1"];
    for (value, options) in [("44", JD9852), ("00", JD9852), ("33", NT35590), ("54", "")] {
        expect(&format!("lp 15 3a {value}"), options, &undefined);
    }
    for (value, options) in [("33", JD9852), ("77", JD9852), ("50", NT35590), ("05", "")] {
        expect(&format!("lp 15 3a {value}"), options, &[]);
    }
    // Hosts send the JD9852 video of 24 bits, but its memory writes have no such format.
    let drawn = |value, mode| {
        (
            format!("lp 15 3a {value}; {WAKE}"),
            format!("{JD9852} --image a.png --mode {mode}"),
        )
    };
    for ((script, options), expected) in [
        (drawn("77", "burst"), &[][..]),
        (drawn("66", "command"), &[]),
        (drawn("77", "command"), &undefined),
        (drawn("50", "command"), &undefined),
    ] {
        expect(&script, &options, expected);
    }
}

#[test]
fn a_command_that_is_unavailable_is_reported_and_has_no_effect() {
    let ignored = ["warning command-ignored:2"];
    for options in [JD9852, ST7102, JD9165, NT35590] {
        expect("lp 15 35 00; lp 15 35 01", options, &ignored);
        says(
            &expect("lp 15 35 00; lp 15 35 00", options, &[]),
            "would change nothing",
        );
        assert_eq!(
            check("lp 15 35 00; lp 05 34; lp 15 35 01", options).findings,
            []
        );
    }
    expect("lp 15 35 00; lp 15 35 01", "--panel tftmd089030", &[]);
    expect("lp 15 35 00; lp 39 44 00 10", JD9165, &ignored);
    expect("lp 15 35 00; lp 39 44 00 10", JD9852, &[]);
    expect("lp 05 12; lp 39 37 00 10", JD9852, &ignored);
    expect("lp 05 39; lp 15 bc 02", NT35590, &ignored);
    expect("lp 05 39; lp 05 38; lp 15 bc 02", NT35590, &[]);
    says(
        &expect("lp 05 00; lp 15 26 03", JD9852, &ignored),
        "01h, 02h, 04h or 08h",
    );

    let drawn = format!("{ST7102} --image a.png");
    expect(&format!("lp 05 00; lp 05 22; {WAKE}"), &drawn, &ignored);
    expect(
        &format!("{WAKE}; lp 05 22"),
        &drawn,
        &["warning picture-covered:4"],
    );
}

/// JD9165 6.2.
#[test]
fn the_jd9165_reads_only_on_four_lanes() {
    let read = "lp 06 0a; bta";
    expect(read, &format!("{JD9165} --lanes 4"), &[]);
    expect(
        read,
        &format!("{JD9165} --lanes 2"),
        &["error command-ignored:1"],
    );
    expect(read, &format!("{ST7102} --lanes 2"), &[]);
}

/// NT35590 2Ch and 10h.
#[test]
fn the_nt35590_keeps_only_pixels_that_come_in_hs_since_its_last_sleep() {
    let run =
        |rest: &str, expected: &[&str]| expect(&format!("{NT_READY}; {rest}"), NT35590, expected);
    let (fast, slow) = (format!("hs {FOUR_PIXELS}"), format!("lp {FOUR_PIXELS}"));
    says(
        &run(&fast, &[]),
        "the display is on before the memory is written",
    );
    run(&slow, &["error pixels-lost:7"]);
    run(&format!("{slow}; {fast}"), &["warning pixels-lost:7"]);
    run(&format!("lp 05 2c; {fast}"), &[]);

    let (sleep, wake) = ("lp 05 10; wait 120ms", "lp 05 11; wait 120ms");
    let said = run(
        &format!("{fast}; {sleep}; {wake}"),
        &["error pixels-lost:8"],
    );
    says(&said, "written on line 7");
    run(
        &format!("{sleep}; {fast}; {wake}"),
        &["error pixels-lost:9"],
    );
    run(&format!("{fast}; {sleep}; {wake}; {fast}"), &[]);
    expect(&format!("{WAKE}; {slow}; {sleep}; {wake}"), JD9852, &[]);
}

/// NT35590 5.6.2.4.5, note 3: 2, 1.5 and 1.33 Gb/s in all.
#[test]
fn the_nt35590_s_link_is_slower_for_narrower_pixels() {
    for (format, code, most) in [
        ("rgb888", 77, 500),
        ("rgb666", 66, 375),
        ("rgb565", 55, 332),
    ] {
        let script = format!("lp 15 ba 03; lp 15 3a {code}; {WAKE}");
        let options = format!("{NT35590} --image a.png --mode burst --format {format}");
        expect(&script, &format!("{options} --rate {most}"), &[]);
        expect(
            &script,
            &format!("{options} --rate {}", most + 1),
            &["warning link-too-fast"],
        );
        assert!(check(&script, &options).lane_mbps <= most);
    }
}

#[test]
fn each_restriction_holds_only_in_its_situation() {
    let awake = "lp 05 11; wait 120ms";
    let three_d = format!("{awake}; lp 15 bc 10");
    let pixel = "01 02 03";
    #[rustfmt::skip]
    let cases = [
        (JD9852, awake, "", "lp 05 01".to_owned()),
        (JD9852, "lp 39 37 00 10", "lp 39 37 00 10; lp 05 13", "lp 15 36 20".into()),
        (JD9852, "lp 15 36 20", "lp 15 36 c0", "lp 39 37 00 10".into()),
        (JD9852, &format!("{WAKE}; lp 05 2c; lp 39 2a 00 00 00 01"), &format!("{WAKE}; lp 05 2c"), format!("lp 39 3c {pixel}")),
        (JD9852, "lp 37 03 00", "lp 37 03 00; lp 06 2e; bta", "lp 06 3e; bta".into()),
        (ST7102, awake, "", "lp 15 4f 01".into()),
        (ST7102, "lp 05 00", awake, "lp 06 aa; bta".into()),
        (NT35590, awake, "", "lp 15 4f 01".into()),
        (NT35590, "lp 05 00", awake, "lp 15 bc 10".into()),
        (NT35590, &format!("{awake}; lp 15 36 40"), &format!("{awake}; lp 15 36 08"), "lp 15 bc 10".into()),
        (NT35590, &three_d, &format!("{three_d}; lp 15 bc 00"), "lp 05 10".into()),
        (NT35590, &three_d, awake, "lp 05 39".into()),
        (NT35590, &three_d, awake, "lp 15 36 80".into()),
        (NT35590, "lp 37 02 00", "lp 37 02 00; lp 06 a1; bta", "lp 06 a8; bta".into()),
    ];
    for (options, wrong, right, command) in cases {
        let fault = format!("warning restriction:{}", wrong.split("; ").count() + 1);
        expect(&format!("{wrong}; {command}"), options, &[&fault]);
        expect(&format!("{right}; {command}"), options, &[]);
    }
    expect(
        "lp 05 12",
        &format!("{NT35590} --bus spi3"),
        &["warning restriction:1"],
    );
    expect("lp 05 12", NT35590, &[]);

    let odd = format!("{NT_READY}; hs 39 2c {pixel} {pixel}");
    says(
        &expect(&odd, NT35590, &["warning restriction:7"]),
        "multiple of 12 bytes",
    );
    let unplaced = format!("lp 15 c2 08; {WAKE}; hs {FOUR_PIXELS}");
    expect(
        &unplaced,
        &format!("{NT35590} --size 2x2"),
        &["warning restriction:5"],
    );

    let video = |speed| {
        format!("{WAKE}; hs 01; hs 21; {speed} 3e {pixel} {pixel}; hs 21; hs 3e {pixel} {pixel}")
    };
    expect(&video("hs"), &format!("{ST7102} --size 2x2"), &[]);
    expect(
        &video("lp"),
        &format!("{ST7102} --size 2x2"),
        &["warning restriction:6"],
    );
}

#[test]
fn resets_and_reads_wait_as_long_as_the_sheets_ask() {
    for (options, first, ms, then) in [
        (JD9165, "lp 05 11", 120, "lp 05 01"),
        (NT35590, "lp 05 11", 120, "lp 05 01"),
        (NT35590, "lp 05 11", 120, "lp 06 0f; bta"),
        (NT35590, "lp 15 51 80", 150, "lp 06 aa; bta"),
        (NT35590, "lp 15 51 80", 300, "lp 06 af; bta"),
    ] {
        let after = |ms| format!("{first}; wait {ms}ms; {then}");
        expect(&after(ms), options, &[]);
        expect(&after(ms - 1), options, &["warning delay-too-short:3"]);
    }
}
