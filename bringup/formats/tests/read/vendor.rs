use ddic_formats::{self as read, Choice, Input};
use ddic_protocol::{Mode, Size};

use crate::support::*;

#[test]
fn rows_and_macros_are_read() {
    let init = init(TABLE);
    let expected = [
        "8: lp 39 b9 01 02 03",
        "11: lp 15 c0 07",
        "12: lp 05 11",
        "13: wait 120ms",
        "14: lp 05 29",
    ];
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(init.size, Size::new(320, 480).ok());
    assert_eq!(init.blanking, Some(BLANKING));
    assert_eq!((init.pixel_hz, init.lanes), (Some(12_300_000), Some(2)));
    assert_eq!(init.notes, []);
}

#[test]
fn the_count_decides_what_is_sent() {
    let init = init("{0xb0, 1, {1, 2}},\n{0xb1, 2, {3}},");
    assert_eq!(
        listing(&init.steps),
        ["1: lp 15 b0 01", "2: lp 39 b1 03 00"]
    );
    assert_noted(&init, 1, "not sent");
    assert_noted(&init, 2, "zeros");
}

#[test]
fn the_longest_of_a_drivers_arrays_is_used() {
    let init = init(
        "#define REGFLAG_UDELAY 0xfb
        #define WAKE 0x11
        static struct row sleep[] = { {0x10, 0, {}} };
        static struct row start[] =
        {
            {WAKE, 0, {}},
            {REGFLAG_UDELAY, 50, {}},
        };",
    );
    assert_eq!(listing(&init.steps), ["6: lp 05 11", "7: wait 50µs"]);
    assert_eq!(init.notes.len(), 1);
    assert_noted(&init, 3, "left out");
}

#[test]
fn a_rigs_program_is_followed_from_main() {
    let init = init(RIG);
    let expected = [
        "28: wait 10ms",
        "29: reset",
        "31: lp 39 ff 12 03",
        "32: lp 15 b0 07",
        "34: lp 29 e5 01 02",
        "35: lp 39 b1 01 02",
        "20: lp 05 11",
        "21: wait 120ms",
        "42: lp 05 29",
    ];
    assert_eq!(listing(&init.steps), expected);
    assert_eq!(init.size, Size::new(320, 480).ok());
    assert_eq!(init.blanking, Some(BLANKING));
    assert_eq!((init.pixel_hz, init.lanes), (Some(12_300_000), Some(2)));
    assert_eq!((init.lines.size, init.lines.lanes), (Some(2), Some(30)));
    assert_eq!(init.names, ["XY1234"]);
    assert_noted(&init, 14, "`PowerOff` is left out");
    assert_noted(&init, 26, "send nothing to the panel: `Set_POWER`");
    assert_noted(&init, 42, "nothing calls `DisplayOn`");
    assert_eq!((init.notes.len(), init.unread), (3, vec![]));
}

#[test]
fn another_sequence_can_be_chosen() {
    let file = file(RIG);
    let open = |name: &str| {
        let mut choice = Choice::default();
        choice.sequence = Some(name.into());
        read::open_with(file.path(), &choice)
    };
    for name in ["off", "poweroff"] {
        let Ok(Input::Init(init)) = open(name) else {
            panic!("{name} is not found");
        };
        assert_eq!(listing(&init.steps), ["14: lp 05 28", "15: lp 05 10"]);
        assert!(init.other_sequence.is_some());
    }
    let error = open("idle").unwrap_err();
    assert!(error.cause.contains("`PowerOff`, `Wake`"), "{error}");
}

#[test]
fn settings_are_read_in_any_spelling() {
    let wake = "\nWriteComm(0x11);";
    for text in [
        "Resolution: 320RGBx480, 2 lanes\nHSYNC 1, H back porch 2, H front porch 3\nVS=4 VBP=5 VFP=6",
        "mipi.video 320 480 60 5 6 2 3 4 1\nmipi.dsi 2 500 burst",
        "LCD_WIDTH=320; LCD_HEIGHT=480; physical_width=70; LANE_NUM = LCM_TWO_LANE;\n\
         HSPW(1); HBPD(2); HFPD(3); VSPW(4); VBPD(5); VFPD(6); loadInvVsync(0);",
        "分辨率：H:320 V:480\n2 lane\nhsa:1;hbp:2;hfp:3;vsa:4;vbp:5;vfp:6",
        "320 x 480\nloadLanes(1);\nhsa:1;hbp:2;hfp:3;vsa:4;vbp:5;vfp:6",
    ] {
        let init = init(&format!("{text}{wake}"));
        let read = (init.size, init.blanking, init.lanes);
        assert_eq!(
            read,
            (Size::new(320, 480).ok(), Some(BLANKING), Some(2)),
            "{text}"
        );
    }
    let link = init(&format!("mipi.dsi 2 500 burst{wake}"));
    assert_eq!((link.lane_mbps, link.mode), (Some(500), Some(Mode::Burst)));
    for clock in [
        "DCLK 27",
        "dotclk(27000);",
        "pixel_clock = 27000000;",
        "PCLK: 27 MHz",
    ] {
        assert_eq!(init(&format!("{clock}{wake}")).pixel_hz, Some(27_000_000));
    }
    assert_noted(&init(&format!("JDEVB_HS(wide);{wake}")), 1, "whole number");
    assert_noted(&init(&format!("HBP 20{wake}")), 1, "lacks a value");
}

#[test]
fn a_line_that_is_not_understood_is_reported_and_spares_the_rest() {
    let row = "{0xC0,  1,{0x07}},";
    let others = listing(&init(&edited(TABLE, row, "")).steps);
    for (broken, cause) in [
        ("{0xC0  1,{0x07}},", "cannot be read at `1`"),
        ("{REGFLAG_DELAY 5, {}},", "`REGFLAG_DELAY`"),
        ("{0xC0,  1,{0x07},", "brackets"),
        ("{0xC0,  1,{0x107}},", "does not fit a byte"),
        ("{0xC0,  2,{0x07 0x08}},", "cannot be read at `0x08`"),
        ("{0xC0,  1,{0xG7}},", "`0xG7`"),
        ("{0xC0,  99999,{}},", "too large"),
        ("{REGFLAG_RESET, 1,{}},", "not understood"),
        ("SSD_SEND(0xC0, 0x07;", "brackets"),
        ("SSD_SEND(0xC0,, 0x07);", "missing"),
        ("SSD_SEND(VCOM, 0x07);", "`VCOM` is not defined"),
        (
            "WriteComm(0xC0); WriteData(width >> 8);",
            "so is its command",
        ),
        ("DSI_Set_Mode(0x01);", "not understood"),
        ("Frobnicate(0xC0, 0x07);", "not understood"),
        ("C0 07 O8", "not understood"),
        ("SWITCH_PAGE(1);", "how pages are selected"),
        ("Delay(long_enough);", "not a number"),
        ("if (a) ; else SSD_SEND(0xC0, 0x07);", "`else`"),
    ] {
        let init = init(&edited(TABLE, row, broken));
        let [unread] = &init.unread[..] else {
            panic!("{broken}: {:?}", init.unread);
        };
        assert!(
            unread.line == 11 && unread.message.contains(cause),
            "{unread:?}"
        );
        assert_eq!(listing(&init.steps), others, "{broken}");
    }
}

#[test]
fn prose_is_no_traffic() {
    let prose = "Reset and start the panel\n10 inch module\n2024.05.01\nWrite these in order\n====";
    let titled = init(&format!("{prose}\n{TABLE}"));
    assert_eq!((titled.steps.len(), titled.unread.len()), (5, 0));
    assert_noted(&titled, 1, "`Reset and start the panel`");
    for text in [
        "int main() { return f(1, 2); }",
        "10 20\nand some\nmore text",
        "a,b\n1,2\n3,4",
    ] {
        assert_refused(text, None, "not a known kind");
    }
    assert_refused("\nWriteComm(WAKE);", 2, "no command can be read");
}

#[test]
fn a_wrong_count_or_type_is_noted() {
    let text = "39 00 04 b9 01 02 03\n15 00 03 b0 01 02\n15 00 03 b1 01\n05 78 01 11";
    let counted = init(text);
    let expected = ["2: lp 39 b0 01 02", "3: lp 15 b1 01"];
    assert_eq!(listing(&counted.steps)[1..3], expected);
    assert_noted(&counted, 2, "type 15 cannot hold 3");
    assert_noted(&counted, 3, "the count is 3, but 2 bytes");
    assert_noted(
        &init("SSD_Number(4);\nSSD_CMD(0xB0);\nSSD_PAR(1);"),
        2,
        "count is 4",
    );
}

#[test]
fn payloads_that_look_like_columns_stay_payloads() {
    for (text, expected) in [
        (
            "Write_1P(0x00,0x80); Write_1P(0x00,0x90); Write_1P(0x00,0xA0);",
            "lp 15 00 80",
        ),
        (
            "Write(0x00,0x80); Write(0x00,0x90); Write(0x00,0xA0);",
            "lp 15 00 80",
        ),
        ("Write(0x29,0x00); Write(0x13,0x00);", "lp 15 29 00"),
        ("Write(0xE0,0x01,0x05); Write(0x11,0x00);", "lp 39 e0 01 05"),
        ("{0x29,1,{0x00}},", "lp 15 29 00"),
        ("01 00\n01 01\n01 02\n11", "lp 15 01 00"),
    ] {
        assert_eq!(
            listing(&init(text).steps)[0],
            format!("1: {expected}"),
            "{text}"
        );
    }
}

#[test]
fn the_limits_refuse_what_would_never_end() {
    let doubling = (1..16).map(|it| {
        format!(
            "void step{it}() {{ {} }}\n",
            format!("step{}();", it - 1).repeat(8)
        )
    });
    let rig = format!("Set_POWER({});", "1".repeat(10_000));
    let text = format!("void step0() {{ Write(0x11); {rig} }}\n") + &doubling.collect::<String>();
    assert_refused(text, 1, "expand too far");
    assert_refused("}".repeat(1_000_001), 1, "a million statements");
    let names: String = (0..10_002).map(|it| format!("x{it}\n")).collect();
    assert_refused(names, 10_002, "different names");
}
