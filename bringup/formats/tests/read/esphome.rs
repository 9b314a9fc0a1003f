//! The expected commands are those of ESPHome 2026.6's `get_sequence` and `setup`.

use ddic_protocol::{Mode, PixelFormat, Size};

use crate::support::*;

#[test]
fn a_display_has_its_settings_and_what_esphome_adds() {
    let init = init(ESPHOME);
    let expected = [
        "6: wait 10ms",
        "6: reset",
        "18: lp 15 b0 01",
        "19: wait 20ms",
        "20: lp 05 13",
        "4: lp 15 3a 55",
        "9: lp 15 36 00",
        "4: lp 05 20",
        "4: wait 100ms",
        "4: lp 05 11",
        "4: wait 10ms",
        "4: lp 05 29",
    ];
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(
        (init.size, init.blanking),
        (Size::new(320, 480).ok(), Some(BLANKING))
    );
    assert_eq!(
        (init.lanes, init.lane_mbps, init.pixel_hz),
        (Some(2), Some(420), Some(12_300_000))
    );
    assert_eq!(
        (init.mode, init.format),
        (Some(Mode::Burst), Some(PixelFormat::Rgb565))
    );
    assert_eq!(init.unread, []);
}

#[test]
fn a_model_in_another_file_is_unread_and_an_offset_moves_the_window() {
    let text = "display:\n- platform: mipi_spi\n  model: AB1234\n  dimensions:\n    width: 466\n    height: 466\n    offset_width: 6\n";
    let init = init(text);
    assert_eq!(
        listing(&init.steps).last().unwrap(),
        "7: lp 39 2a 00 06 01 d7"
    );
    assert_eq!((init.unread[0].line, &init.names[0][..]), (3, "AB1234"));
}

#[test]
fn a_file_of_models_is_read_model_by_model() {
    let text = "from esphome.components.mipi import DriverChip, MODE_RGB, PAGESEL, SLPOUT, delay
base = DriverChip('AB1234', no_slpout=True, brightness=0xD0, reset_pin=1, initsequence=(
    (PAGESEL, 0x20), delay(200),
    (SLPOUT,)))
base.extend('BOARD', color_order=MODE_RGB, mirror_x=True, add_init_sequence=[(0x35, 0)])
";
    let steps = listing(&chosen(text, "board", "on").unwrap().steps);
    let steps: Vec<_> = steps
        .iter()
        .map(|it| it.split_once(": ").unwrap().1)
        .collect();
    let expected = "wait 10ms|reset|wait 10ms|lp 15 fe 20|wait 200ms|lp 05 11|wait 10ms|lp 15 35 00|\
        lp 15 3a 55|lp 05 20|lp 15 51 d0|lp 05 29|lp 05 20|lp 15 36 40";
    assert_eq!(steps.join("|"), expected);
}

#[test]
fn what_cannot_be_read_is_named() {
    assert_refused(edited(ESPHOME, "mipi_dsi", "ili9xxx"), 4, "not `ili9xxx`");
    assert_refused(edited(ESPHOME, "0x01]", "0x01]]"), 18, "not valid YAML");
    let cut = "display:\n  - platform: mipi_dsi\n    reset_p";
    assert_refused(cut, 3, "not valid YAML");
    for (old, new, line) in [
        ("0x13", "!include more.yaml", 20),
        ("0x01]", "0x101]", 18),
        ("${rate}", "${other}", 8),
    ] {
        assert_eq!(
            init(&edited(ESPHOME, old, new)).unread[0].line,
            line,
            "{new}"
        );
    }
    let doubling = (1..40).map(|it| format!("a{it}: &a{it} [*a{0}, *a{0}]\n", it - 1));
    let error = open(format!(
        "a0: &a0 x\n{}{ESPHOME}",
        doubling.collect::<String>()
    ))
    .unwrap_err();
    assert!(error.cause.contains("the limits"), "{error}");
}
