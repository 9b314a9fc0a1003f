//! Public bug reports, each rewritten as a small broken file and a fixed one, and files whose
//! settings were once misjudged. The causes are model-labelled.

use std::path::Path;

use ddic_lint::{Check, Options};

use crate::support::{complaints, parsed};

fn options(file: &str, text: &str) -> Options {
    let mut options = parsed(text);
    options.input = Some(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/cases")
            .join(file),
    );
    options
}

fn check(file: &str, text: &str) -> Check {
    ddic_lint::check(&options(file, text)).unwrap_or_else(|error| panic!("{error}"))
}

/// The two files of a report, from a name such as `ili9341-madctl.c`.
fn pair(name: &str) -> [String; 2] {
    ["broken", "fixed"].map(|state| name.replace('.', &format!(".{state}.")))
}

#[test]
fn a_cause_that_the_file_shows_is_found_on_its_line_and_not_in_the_fixed_file() {
    for (name, options, cause) in [
        // raspberrypi/linux#6987
        ("ili9881c-zero-lanes.c", "", "error zero-lanes:12"),
        // zephyrproject-rtos/zephyr#70179
        ("zephyr-hx8394-hs-init.c", "", "warning init-in-hs:16"),
        // moononournation/Arduino_GFX#198
        (
            "st7701-missing-opcode.h",
            "--panel st7701",
            "warning register-length:7",
        ),
        // tvlad1234/pico-displayDrivs#10
        ("ili9341-table-count.c", "", "warning table-count:3"),
        // espressif/esp-bsp#765
        ("st7123-length-over.c", "", "warning table-count:5"),
        // waveshareteam/Waveshare-ESP32-components#115
        (
            "hx8394-four-lane-code.txt",
            "--lanes 2 --size 720x1280 --mode burst",
            "error lane-mismatch:3",
        ),
        // lvgl-micropython/lvgl_micropython#88
        (
            "ili9488-spi-rgb565.py",
            "--panel ili9488 --bus spi4",
            "error format-unsupported:8",
        ),
        // espressif/esp-dev-kits#39
        (
            "ili9341-madctl.c",
            "--panel ili9341 --bus spi4",
            "warning window-invalid:9",
        ),
    ] {
        let [broken, mut fixed] = pair(name).map(|file| complaints(&check(&file, options)));
        assert!(broken.iter().any(|it| it == cause), "{name}: {broken:?}");
        fixed.retain(|it| it == cause || it.starts_with("error"));
        assert_eq!(fixed, [""; 0], "{name}");
    }
}

#[test]
fn a_cause_that_only_the_module_decides_is_the_first_difference() {
    for (name, what, lines) in [
        // esphome/esphome#15765
        ("co5300-column-offset.yaml", "CASET (2Ah)", [9, 9]),
        // Linux's commit 5efa82492066
        (
            "ili9881c-dispon-in-enable.c",
            "the time of DISPON (29h)",
            [39, 31],
        ),
        // sonyxperiadev/kernel#2506
        ("brightness-byte-order.c", "WRDISBV (51h)", [24, 24]),
        // raspberrypi/linux#5818
        ("icn6211-mode-flags.c", "the mode", [48, 48]),
    ] {
        let [broken, fixed] = pair(name).map(|file| options(&file, ""));
        let found = ddic_lint::diff(&broken, &fixed).unwrap().differences;
        let first = found
            .first()
            .map(|it| (&it.what[..], [it.a_line, it.b_line]));
        assert_eq!(first, Some((what, lines.map(Some))), "{name}");
    }
}

#[test]
fn a_file_s_settings_are_judged_as_it_states_them() {
    for (file, expected) in [
        ("reset-held.c", &["error reset-held:19"][..]),
        (
            "colmod-against-video.c",
            &["warning pixel-format-mismatch:30"],
        ),
        ("esphome-too-slow.yaml", &["error link-too-slow:8"]),
        ("mdss-generic.dtsi", &[]),
    ] {
        assert_eq!(complaints(&check(file, "")), expected, "{file}");
    }
    let fast = check("rate-1500.c", "");
    assert_eq!((&fast.panel[..], fast.lane_mbps), ("hx8394", 1500));
    let overlay = check("pi-overlay.dts", "");
    assert_eq!(
        (
            overlay.width,
            overlay.height,
            overlay.lanes,
            overlay.judged.of
        ),
        (800, 480, 2, 0)
    );
}

/// A Pi 4 makes 750 Mb/s or 1000, and nothing between. The NT35590 takes 850 on two lanes.
#[test]
fn a_raspberry_pi_s_overlay_is_judged_at_the_rate_that_a_pi_4_makes() {
    let too_fast = |clock: &str| {
        let overlay = include_str!("../cases/pi-overlay.dts").replace("30000000", clock);
        let findings =
            crate::support::check(&overlay.replace("; ", ";"), "--panel nt35590").findings;
        findings.into_iter().find(|it| it.rule == "link-too-fast")
    };
    assert_eq!(too_fast("62500000"), None);
    let finding = too_fast("62600000").unwrap();
    assert!(finding.message.contains("rounds up to 1000"), "{finding:?}");
    assert!(finding.fix.contains("62.5 MHz"), "{finding:?}");
}
