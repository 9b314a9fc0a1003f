//! The chips that extend a family, and a user's module that extends one of them.

use ddic_protocol::{Bus, Profile};
use image::RgbImage;
use serde_json::json;

use crate::support::{Desk, findings, six_bit};

/// Those before them are in `sim.rs`.
const FIRST: usize = 6;

fn as_shown(chip: &Profile, picture: RgbImage) -> RgbImage {
    match chip.panel.channel_bits {
        6 => six_bit(picture),
        _ => picture,
    }
}

#[test]
#[ignore = "compiles nineteen designs"]
fn every_chip_shows_its_test_card_with_no_warning() {
    let desk = Desk::new();
    for chip in Profile::all_built_in().skip(FIRST) {
        let report = desk.sim(&format!("--panel {}", chip.name), 0);
        assert_eq!(findings(&report), [""; 0], "{}", chip.name);
        let card = as_shown(chip, ddic_bringup::test_card(chip.panel.size));
        assert!(desk.frame() == card, "{}", chip.name);
    }
}

#[test]
#[ignore = "compiles nineteen designs"]
fn every_chip_shows_noise_on_every_bus_and_in_every_mode() {
    let desk = Desk::new();
    let noise = desk.noise(48, 16);
    for chip in Profile::all_built_in().skip(FIRST) {
        let buses = chip.buses().into_iter().filter(|&bus| bus != Bus::Dsi);
        let modes = chip.link.modes.iter().filter(|_| chip.has_dsi());
        let ways = (buses.map(|bus| format!("--bus {bus}")))
            .chain(modes.map(|mode| format!("--mode {mode} --lanes {}", chip.link.lanes)));
        for way in ways {
            let arguments = format!("--panel {} --size 48x16 --image noise.png {way}", chip.name);
            assert_eq!(findings(&desk.sim(&arguments, 0)), [""; 0], "{arguments}");
            assert!(desk.frame() == as_shown(chip, noise.clone()), "{arguments}");
        }
    }
}

#[test]
fn a_chip_is_told_by_its_key_or_its_name_and_brings_its_bus() {
    let desk = Desk::new();
    let wake = "lp 05 11\nwait 120ms\nlp 05 29\n";
    let tree = |compatible: &str, lanes: &str| {
        format!(
            "p {{ compatible = \"{compatible}\"; {lanes} panel-init-sequence = [05 78 01 11 05 00 01 29]; }};"
        )
    };
    for (file, text, options, panel, bus) in [
        (
            "a.dsi",
            format!("lp 39 b9 ff 83 94\n{wake}"),
            "",
            "hx8394",
            "dsi",
        ),
        (
            "st7703.dsi",
            format!("lp 39 b9 ff 83 94\n{wake}"),
            "",
            "hx8394",
            "dsi",
        ),
        ("my_ILI9341.dsi", wake.to_owned(), "", "ili9341", "spi4"),
        (
            "my_ILI9341.dsi",
            wake.to_owned(),
            "--bus 8080-8",
            "ili9341",
            "8080-8",
        ),
        ("st7796.dsi", wake.to_owned(), "--lanes 1", "st7796", "dsi"),
        (
            "a.dtsi",
            tree("acme,x1\", \"ilitek,ili9881c", ""),
            "",
            "ili9881c",
            "dsi",
        ),
        // This profile has no DSI, and the ILI9881C has no such glass.
        (
            "a.dtsi",
            tree("ilitek,ili9488", "dsi,lanes = <1>;"),
            "",
            "generic",
            "dsi",
        ),
        (
            "a.dsi",
            format!("lp 39 ff 98 81 00\n{wake}"),
            "--size 720x1600",
            "generic",
            "dsi",
        ),
    ] {
        desk.write(file, text);
        let report = desk.check(&format!("{file} {options}"));
        assert_eq!(
            [&report["panel"], &report["bus"]],
            [panel, bus],
            "{file} {options}"
        );
    }
}

#[test]
fn the_list_says_how_well_each_chip_is_known() {
    let list = Desk::new().run("panels").stdout;
    let known = |name: &str| {
        let line = list.lines().find(|line| line.starts_with(name)).unwrap();
        line[line.find('[').unwrap()..].to_owned()
    };
    assert_eq!(known("jd9852 "), "[datasheet]");
    assert_eq!(
        known("st7789 "),
        "[datasheet, 2 drivers, 35 vendor registers]"
    );
    assert_eq!(known("st7123 "), "[2 drivers]");
}

const MODULE: &str = "format = 1\nname = \"module\"\nextends = \"st7789\"\n\
    memory.size = \"32x24\"\n\
    [panel]\nsize = \"20x10\"\noffset = { column = 5, row = 3 }\nbgr = true\ninverted = true\n";

#[test]
fn a_module_shows_its_part_of_the_memory_in_its_own_colours() {
    let desk = Desk::new();
    desk.write("module.toml", MODULE);
    let noise = six_bit(desk.noise(20, 10));
    let report = desk.sim("--panel module.toml --image noise.png", 0);
    assert_eq!(
        (findings(&report), &report["bus"]),
        (vec![], &json!("spi4"))
    );
    assert!(desk.frame() == noise);

    // One red pixel at the glass's corner, with neither BGR nor inversion set.
    let wake = "lp 05 11\nwait 120ms\nlp 05 29\nlp 15 3a 55\n";
    let pixel = "lp 39 2a 00 05 00 05\nlp 39 2b 00 03 00 03\nlp 39 2c f8 00\n";
    desk.write("pixel.dsi", format!("{wake}{pixel}"));
    desk.sim("pixel.dsi --panel module.toml", 0);
    let lit = |x, y| image::Rgb([255, 255, if (x, y) == (0, 0) { 0 } else { 255 }]);
    assert!(desk.frame() == RgbImage::from_fn(20, 10, lit));

    // Scrolling by two rows brings that pixel from the glass's third row to its first.
    let pixel = pixel.replace("00 03 00 03", "00 05 00 05");
    desk.write("scroll.dsi", format!("{wake}{pixel}lp 39 37 00 02\n"));
    desk.sim("scroll.dsi --panel module.toml", 0);
    assert!(desk.frame() == RgbImage::from_fn(20, 10, lit));

    // With both axes mirrored, the host's window must move to stay on the glass.
    desk.write(
        "turned.dsi",
        format!("{wake}lp 15 3a 66\nlp 15 36 c8\nlp 05 21\n"),
    );
    desk.sim("turned.dsi --panel module.toml --image noise.png", 0);
    assert!(desk.frame() == image::imageops::rotate180(&noise));
}

#[test]
fn a_wrong_profile_gets_all_its_errors() {
    let desk = Desk::new();
    let wrong = MODULE.replace("row = 3", "row = 30").replace("bgr", "brg");
    desk.write("module.toml", wrong);
    let ran = desk.run("sim --panel module.toml");
    let lines: Vec<_> = ran.stderr.lines().collect();
    assert_eq!((ran.status, lines.len()), (2, 2), "{}", ran.stderr);
    assert!(lines[0].contains("module.toml:7: `panel.offset` puts a part"));
    assert!(lines[1].starts_with("module.toml:8: `panel.brg`: unknown field"));
}

#[test]
fn the_verilog_has_dsi_only_for_a_chip_that_uses_it() {
    let desk = Desk::new();
    for (options, has_dsi, has_qspi) in [
        ("--panel st7789", false, false),
        ("--panel co5300", false, true),
        ("--panel co5300 --bus dsi", true, false),
    ] {
        let ran = desk.run(&format!("verilog {options} --size 16x16"));
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        let verilog = desk.read("out/ddic.v");
        for word in ["hs_data", "lp_drive", "escape", "deskew"] {
            assert!(has_dsi || !verilog.contains(word), "{options}: {word}");
        }
        let has = ["hs_data", "qspi_upper"].map(|port| verilog.contains(port));
        assert_eq!(has, [has_dsi, has_qspi], "{options}");
    }
    let refused = desk.run("verilog --panel st7789 --bus dsi").stderr;
    assert!(refused.contains("st7789 has no dsi port"), "{refused}");
}

#[test]
fn the_bridge_takes_its_size_from_the_video_and_is_never_told_by_a_name() {
    let desk = Desk::new();
    let lines = "hs 21\nhs 0e 01 02 03 04 05 06 07 08 09 0a\n".repeat(3);
    desk.write(
        "bridge.dsi",
        format!("lp 39 ff 98 81 01\nlp 15 10 08\nhs 01\n{lines}hs 01\n"),
    );
    let check = |options| {
        let printed = desk
            .run(&format!("check bridge.dsi --json {options}"))
            .stdout;
        serde_json::from_str::<serde_json::Value>(&printed).unwrap()
    };
    let report = check("--panel bridge");
    assert_eq!([&report["width"], &report["height"]], [5, 3]);
    assert_eq!(report["sources"]["size"], "file");
    assert!(
        !report["findings"].to_string().contains("\"error\""),
        "{report}"
    );
    let roomy = check("--panel bridge --size 16x8");
    assert!(!roomy.to_string().contains("size-mismatch"), "{roomy}");
    assert_ne!(check("")["panel"], "bridge");
}
