//! `sim`. One model of a chip serves all its buses.

use image::{Rgb, RgbImage};
use serde_json::json;

use super::probe::*;
use super::*;

/// The JD9852's glass, with one rectangle on it.
fn showing(colour: [u8; 3], columns: std::ops::Range<u32>, rows: std::ops::Range<u32>) -> RgbImage {
    let inside = |x, y| columns.contains(&x) && rows.contains(&y);
    RgbImage::from_fn(240, 320, |x, y| {
        Rgb(if inside(x, y) { colour } else { [0; 3] })
    })
}

#[test]
fn an_arduino_s_capture_shows_its_green_rectangle() {
    let Some(desk) = crate::corpus::desk() else {
        return;
    };
    let on_jd9852 = "--panel jd9852 --bus spi4";
    let report = desk.sim(
        &format!("corpus/captures/st7735_unknown_command.sr {on_jd9852}"),
        0,
    );
    assert_eq!(report["link_errors"], json!({}));
    // 36h is A8h, so the 160 columns run up the glass from its foot.
    assert!(desk.frame() == showing([0, 255, 0], 0..128, 160..320));
}

#[test]
#[ignore = "long"]
fn an_arduino_s_black_fill_runs() {
    let Some(desk) = crate::corpus::desk() else {
        return;
    };
    let on_jd9852 = "--panel jd9852 --bus spi4";
    let report = desk.sim(&format!("corpus/captures/st7735.sr {on_jd9852}"), 0);
    assert_eq!(
        (&report["pixels_sent"], &report["link_errors"]),
        (&json!(true), &json!({}))
    );
    assert!(desk.frame() == RgbImage::new(240, 320));
}

#[test]
fn a_capture_s_pixels_show_its_read_is_answered_and_the_page_lists_both() {
    let desk = Desk::new();
    let mut probe = awake("spi4");
    let green = "07 e0 ".repeat(10 * 8);
    probe.write(
        "spi4",
        &format!("2a 00 05 00 0e; 2b 01 00 01 07; 2c {green}"),
    );
    probe.half = 100;
    probe.shift(0x04, 0, 8).shift(0, 0, 25).deselect();
    desk.write("spi.csv", probe.csv(SPI));
    let report = desk.sim("spi.csv --panel jd9852 --bus spi4", 0);
    assert!(desk.frame() == showing([0, 255, 0], 5..15, 256..264));
    assert_eq!(
        [
            &report["bus"],
            &report["lanes"],
            &report["replies"],
            &report["findings"]
        ],
        [&json!("spi4"), &json!(0), &json!(["98 51 01"]), &json!([])]
    );
    let page = desk.read("out/report.html");
    let mut rest = &page[..];
    for text in [
        "10 MHz",
        "RESX",
        r#""spi4","SLPOUT""#,
        "columns 5 to 14",
        "160 bytes",
        "RDDID",
        "reply: 98 51 01",
    ] {
        rest = rest.split_once(text).unwrap_or_else(|| panic!("{text}")).1;
    }
}

#[test]
fn a_parallel_capture_s_pixels_show() {
    let desk = Desk::new();
    let mut probe = awake("8080-16");
    probe.write("8080-16", "2a 00 01 00 02; 2b 00 03 00 04; 2c");
    (0..4).for_each(|_| _ = probe.strobe(true, 0xf81f));
    desk.write("pins.vcd", probe.vcd(PARALLEL));
    desk.sim("pins.vcd --panel jd9852 --bus 8080-16", 0);
    assert!(desk.frame() == showing([255, 0, 255], 1..3, 3..5));
}

#[test]
fn a_script_runs_over_every_port_of_the_jd9852() {
    let desk = Desk::new();
    let script = "lp 05 11\nwait 120ms\nlp 05 29\nlp 15 3a 66\nlp 39 2a 00 07 00 08\nlp 39 2b 00 09 00 09\n\
        hs 39 2c fc 00 fc fc 00 fc\nlp 06 0c\nbta\n";
    desk.write("a.dsi", script);
    for bus in MEMORY_BUSES {
        let report = desk.sim(&format!("a.dsi --panel jd9852 --bus {bus}"), 0);
        assert_eq!(
            (&report["replies"], &report["findings"]),
            (&json!(["66"]), &json!([])),
            "{bus}"
        );
        assert!(desk.frame() == showing([255, 0, 255], 7..9, 9..10), "{bus}");
    }
}

#[test]
fn with_no_input_the_host_wakes_the_chip_and_sends_the_picture() {
    let desk = Desk::new();
    let picture = six_bit(desk.noise(240, 320));
    let report = desk.sim("--bus 8080-18 --image noise.png", 0);
    assert_eq!(report["findings"], json!([]));
    assert!(desk.frame() == picture);
}

#[test]
#[ignore = "two more models"]
fn a_port_for_registers_has_video_beside_it() {
    let desk = Desk::new();
    let picture = desk.noise(48, 16);
    for options in [
        "generic --bus rgb",
        "generic --bus spi16",
        "jd9165 --bus i2c",
        "jd9165 --bus spi3",
    ] {
        desk.sim(
            &format!("--panel {options} --size 48x16 --image noise.png"),
            0,
        );
        assert!(desk.frame() == picture, "{options}");
    }
    desk.write("rgb.vcd", Probe::new().video(&picture, 3).vcd(RGB));
    desk.sim("rgb.vcd --bus rgb --size 48x16", 0);
    assert!(desk.frame() == picture);
}
