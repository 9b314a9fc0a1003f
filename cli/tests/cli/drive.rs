//! Bare glass, the self-test and the grey levels' voltages, as a user asks for them.

use crate::browser::Browser;
use crate::support::{Desk, findings};

const BARE_GLASS: &str = include_str!("../../../testbench/profiles/bare-glass.toml");

#[test]
fn the_verilog_has_the_new_ports_only_if_asked() {
    for (flags, glass, bist) in [
        ("", false, false),
        ("--drive", true, false),
        ("--bist", false, true),
    ] {
        let desk = Desk::new();
        let ran = desk.run(&format!("verilog --panel jd9165 {flags}"));
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        let text = desk.read("out/ddic.v");
        let has = |word| text.contains(word);
        assert_eq!(
            [
                has("glass_updn"),
                has("ddic_panel_drive"),
                has("1537 sources")
            ],
            [glass; 3]
        );
        assert_eq!([has("bist_enable"), has("ddic_self_test")], [bist; 2]);
    }
}

#[test]
fn a_part_that_cannot_be_built_is_refused_with_its_cause() {
    let desk = Desk::new();
    desk.write("slow.toml", BARE_GLASS.replace("guard = 2", "guard = 8"));
    let tight = "sync = 1, back = 1, front = 1";
    desk.write(
        "tight.toml",
        BARE_GLASS.replace("sync = 2, back = 2, front = 2", tight),
    );
    for (arguments, cause) in [
        ("verilog --panel tftmd089030 --drive", "no `[drive]` table"),
        ("verilog --bist", "jd9852 has no `[bist]` table"),
        ("verilog --block link --drive", "cannot be used with"),
        (
            "verilog --panel slow.toml --drive",
            "layout 1 lasts 16 pixel clocks but needs 17",
        ),
        (
            "verilog --panel tight.toml --drive",
            "lengthen `panel.blanking.horizontal`",
        ),
        ("sim --bist red", "jd9852 has no `[bist]` table"),
        ("sim --panel jd9165 --bist pink", "white, black, red"),
        (
            "sim --panel jd9165 --bist red --image a.png",
            "cannot be used with",
        ),
    ] {
        let ran = desk.run(arguments);
        assert!(
            ran.status == 2 && ran.stderr.contains(cause),
            "{arguments}: {}",
            ran.stderr
        );
    }
}

#[test]
#[ignore = "compiles a design of its own"]
fn sim_shows_a_pattern_of_the_self_test_with_no_traffic() {
    let desk = Desk::new();
    desk.write("mine.toml", BARE_GLASS);
    let report = desk.sim("--panel mine.toml --drive --bist colour-bars", 0);
    assert_eq!(
        (&report["bist"], findings(&report)),
        (&"colour-bars".into(), vec![])
    );
    let frame = desk.frame();
    let colours = [0, 6, 42].map(|x| frame[(x, 17)].0);
    assert_eq!(colours, [[255; 3], [255, 255, 0], [0; 3]]);
    assert!(
        desk.read("out/report.html")
            .contains("The chip received 0 packets")
    );
}

/// A script for the JD9852 whose line 2 writes C8h: level 63 first, and the negative curve flat
/// in code, which makes it rise with the taps' offsets.
fn script(positive: &str, after: &str) -> String {
    format!(
        "lp 39 df 98 51 e9\nlp 39 c8 {positive} {}\n{after}",
        ["20"; 16].join(" ")
    )
}

const RISING: &str = "3f 30 28 20 20 20 20 20 20 20 20 20 20 20 10 00";
/// Level 27 is at 48 + 63 steps, above level 36's 58 + 32.
const KINKED: &str = "3f 30 28 20 20 20 20 20 3f 20 20 20 20 20 10 00";
/// Level 62 is one step of 180 above level 63.
const NICKED: &str = "3e 3f 28 20 20 20 20 20 20 20 20 20 20 20 10 00";

#[test]
fn a_curve_that_turns_back_is_found_if_the_chip_is_left_with_it() {
    let kinked = ["warning grey-not-monotonic:2"];
    let mended = format!("lp 39 c8 {RISING}");
    for (text, expected) in [
        (script(RISING, ""), &[][..]),
        (script(KINKED, ""), &kinked),
        (script(NICKED, ""), &["note grey-not-monotonic:2"]),
        (script(KINKED, &mended), &[]),
        (
            script(RISING, "lp 39 c8 3f 00"),
            &["warning grey-not-monotonic:3"],
        ),
        (
            script(KINKED, &format!("lp 15 de 02\n{mended}\nlp 15 de 00")),
            &kinked,
        ),
        (script(KINKED, "reset"), &[]),
        (format!("lp 39 c8 {KINKED}"), &["warning locked-register:1"]),
        ("lp 39 df 98 51 e9\nlp 39 c8 00 3f".into(), &[]),
    ] {
        let desk = Desk::new();
        desk.write("s.dsi", &text);
        let report = desk.check("s.dsi --panel jd9852");
        assert_eq!(findings(&report), expected, "{text}");
        if expected == kinked {
            let message = report["findings"][0]["message"].as_str().unwrap();
            assert!(message.contains("positive") && message.contains("11.67% from level 27 to 36"));
        }
    }
}

#[test]
fn the_page_plots_both_curves_and_marks_where_one_turns_back() {
    let desk = Desk::new();
    desk.write("s.dsi", script(KINKED, ""));
    desk.sim("s.dsi --panel jd9852", 0);
    let Some(mut browser) = Browser::start() else {
        return;
    };
    browser.open(&desk.path("out/report.html"), 1280);
    assert_eq!(
        browser.texts("#grey .badge"),
        ["not monotonic", "monotonic"]
    );
    let ends = "[...document.querySelectorAll('#grey polyline')].map(({ points }) => \
        [points.length, ...[points[0], points[points.length - 1]].flatMap(at => [at.x, at.y])].map(Math.round))";
    // The plot is 400 by 200, with 180 steps at the top. The kink runs from step 111 to step 90.
    let expected = [
        [10, 171, 77, 229, 100],
        [64, 0, 200, 400, 1],
        [64, 0, 164, 400, 36],
    ];
    assert_eq!(browser.evaluate(ends), serde_json::json!(expected));
}

#[test]
fn real_init_files_give_curves_that_rise() {
    let Some(desk) = crate::corpus::desk() else {
        return;
    };
    for (file, dips) in [
        ("scripts/jd9852-video.dsi", 0),
        ("rockchip-dts/st7102-480x800.dtsi", 0),
        // Level 255 is one step of 1,023 below level 254, in both polarities.
        ("vendor-txt/ST7102_480x480_CODE.txt", 2),
    ] {
        let found = |file: &str| {
            let all = findings(&desk.check(file)).into_iter();
            all.filter(|it| it.contains("grey-not-monotonic"))
                .collect::<Vec<_>>()
        };
        let as_shipped = found(&format!("corpus/{file}"));
        assert!(as_shipped.len() == dips && as_shipped.iter().all(|it| it.starts_with("note")));

        // The rule does read these files: with one code spoiled, it fires.
        let script = desk.run(&format!("convert corpus/{file}")).stdout;
        let spoiled = script
            .replace("c8 3f 38", "c8 00 38")
            .replace("c8 00 00 1", "c8 00 f0 1");
        desk.write("spoiled.dsi", spoiled);
        assert!(found("spoiled.dsi")[0].starts_with("warning"), "{file}");
    }
}
