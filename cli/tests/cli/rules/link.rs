//! Lanes, rates, modes, porches and faults on the link.

use super::{JD9165, Panel, UNKNOWN, WAKE, expect, filled, frame, says};

#[test]
fn the_host_s_lanes_must_be_the_chip_s() {
    let one_lane_chip = Panel {
        chip: "jd9852",
        clock_hz: 6_000_000,
        across: [240, 10, 20, 20],
        down: [320, 2, 8, 12],
        ..JD9165
    };
    says(
        &expect(&one_lane_chip.text(), "", &["error lane-mismatch:3"]),
        "has only 1",
    );
    expect(
        &Panel {
            lanes: 1,
            ..one_lane_chip
        }
        .text(),
        "",
        &[],
    );

    let by_register = |bits| {
        JD9165.sending(&format!(
            "f7 49 61 02 00, 30 01, 0b {bits}, 20 04, 30 00, 11+120, 29"
        ))
    };
    expect(&by_register("11"), "", &[]);
    says(
        &expect(&by_register("13"), "", &["error lane-mismatch:12"]),
        "Write 11h to 0Bh in page 1",
    );

    expect("lp 15 ba 03; hs 05 29", "--panel nt35590", &[]);
    expect(
        "hs 05 29; lp 15 ba 03",
        "--panel nt35590",
        &["error lane-mismatch"],
    );
}

/// 51.2 MHz x 24 bits / 2 lanes is 614.4 Mb/s, of which the pixels alone take 470.
#[test]
fn the_rate_must_carry_the_video() {
    let at = |rate| Panel { rate, ..JD9165 }.text();
    expect(&at(615), "", &[]);
    says(
        &expect(&at(300), "", &["error link-too-slow:1"]),
        "needs 615 Mb/s a lane, but has 300",
    );
    expect(&at(560), "", &["warning link-too-slow:1"]);
    // With no clock in the file, 560 Mb/s gives 55 Hz, and 480 would give 47.
    let unclocked = |rate| {
        Panel {
            rate,
            clock_hz: 0,
            ..JD9165
        }
        .text()
    };
    expect(&unclocked(560), "", &[]);
    expect(&unclocked(480), "", &["warning link-too-slow:1"]);
    expect(&at(0), "--rate 560", &["error link-too-slow:4"]);
    expect(&at(0), "--rate 420 --format rgb565", &[]);
    expect(WAKE, "--image noise.png --mode command --rate 80", &[]);
}

#[test]
fn the_rate_must_be_within_the_chip_s() {
    let at = |lanes, rate| {
        Panel {
            lanes,
            rate,
            ..JD9165
        }
        .text()
    };
    expect(&at(2, 750), "", &[]);
    expect(&at(2, 751), "", &["warning link-too-fast:1"]);
    says(
        &expect(&at(4, 600), "", &["warning link-too-fast:1"]),
        "at most 500 on 4 lanes",
    );
    says(
        &expect(&at(1, 0), "", &["warning link-too-fast:4"]),
        "needs 1229 Mb/s",
    );
    expect(
        &Panel {
            rate: 1500,
            ..UNKNOWN
        }
        .text(),
        "",
        &[],
    );
    expect(
        WAKE,
        "--panel tftmd089030 --rate 199",
        &["warning phy-timing"],
    );
    expect(WAKE, "--panel tftmd089030 --rate 200", &[]);
}

#[test]
fn compressed_video_is_said_to_be_unmodelled_and_its_rate_is_not_judged() {
    let with_pps = Panel {
        rate: 300,
        ..JD9165
    }
    .text()
    .replace("=[\n", "=[0a 00 03 11 00 00\n");
    says(
        &expect(&with_pps, "", &[]),
        "DSC compression is not modelled",
    );
}

#[test]
fn a_rare_data_type_is_an_error_only_for_a_chip_that_rejects_it() {
    for packets in ["hs 2c 80 10 80 10; lp 07 01", "raw lp 07 01 00 1b"] {
        says(
            &expect(packets, "", &[]),
            "are received, but have no effect",
        );
        let report = expect(packets, "--panel jd9852", &["error link-error:1"]);
        says(&report, "data_type");
    }
}

#[test]
fn porches_must_be_within_the_chip_s() {
    let across = |across| Panel { across, ..JD9165 }.text();
    expect(&across([1024, 1, 59, 216]), "", &[]);
    let report = expect(
        &across([1024, 24, 137, 29]),
        "",
        &["warning porch-out-of-range:6"],
    );
    says(&report, "sync plus back porch is 161 and must be 60 to 160");
    says(&report, "front porch is 29 and must be 30 to 216");

    // Six clocks of 60 MHz are the NT35590's 100 ns.
    let front = |pixels| Panel {
        chip: "nt35590",
        lanes: 3,
        clock_hz: 60_000_000,
        across: [720, 8, 32, pixels],
        down: [1280, 2, 14, 16],
        ..JD9165
    };
    expect(&front(6).text(), "", &[]);
    says(
        &expect(&front(5).text(), "", &["warning porch-out-of-range:6"]),
        "lasts 83 ns",
    );
}

#[test]
fn a_porch_out_of_range_is_blamed_on_its_own_line() {
    let tree = |porches: [u32; 6], names: [&str; 6], head: &str, tail: &str| {
        let lines = names.iter().zip(porches);
        let lines: String = lines
            .map(|(name, it)| format!("{name}=<{it}>;\n"))
            .collect();
        format!("p {{{head}\n{lines}{tail}panel-init-sequence=[05 78 01 11 05 00 01 29];}};")
    };
    #[rustfmt::skip]
    let (rockchip, allwinner) = (
        ["hsync-len", "hback-porch", "hfront-porch", "vsync-len", "vback-porch", "vfront-porch"],
        ["lcd_hspw", "lcd_hbp", "lcd_ht", "lcd_vspw", "lcd_vbp", "lcd_vt"],
    );
    // The JD9165 takes a sync plus back porch of up to 160 and 100, and a front porch of 216 and 100.
    for (line, porches @ [hs, hb, hf, vs, vb, vf]) in [
        (3, [24, 137, 160, 2, 21, 12]),
        (4, [24, 136, 217, 2, 21, 12]),
        (6, [24, 136, 160, 2, 99, 12]),
        (7, [24, 136, 160, 2, 21, 101]),
    ] {
        let totals = [
            hs,
            hs + hb,
            1024 + hs + hb + hf,
            vs,
            vs + vb,
            600 + vs + vb + vf,
        ];
        let files = [
            tree(
                porches,
                rockchip,
                "dsi,flags=<0x803>;panel-timing {hactive=<1024>;vactive=<600>;",
                "};",
            ),
            tree(
                totals,
                allwinner,
                "lcd_dsi_lane=<4>;lcd_dsi_if=<2>;lcd_x=<1024>;lcd_y=<600>;",
                "",
            ),
            format!(
                "1024x600\nHSA={hs}\nHBP={hb}\nHFP={hf}\nVSA={vs}\nVBP={vb}\nVFP={vf}\n\
                 WriteComm(0x11)\nDelay(120)\nWriteComm(0x29)"
            ),
            format!(
                "static void lcm_get_params(LCM_PARAMS *params) {{params->dsi.mode=BURST_VDO_MODE;\n\
                 params->dsi.horizontal_sync_active={hs};\nparams->dsi.horizontal_backporch={hb};\n\
                 params->dsi.horizontal_frontporch={hf};\nparams->dsi.vertical_sync_active={vs};\n\
                 params->dsi.vertical_backporch={vb};\nparams->dsi.vertical_frontporch={vf};\n\
                 params->width=1024;params->height=600;}}\n\
                 static void lcm_init(void) {{dsi_set_cmdq_V2(0x11,0,0,1);MDELAY(120);dsi_set_cmdq_V2(0x29,0,0,1);}}\n\
                 LCM_DRIVER driver={{.get_params=lcm_get_params,.init=lcm_init}};"
            ),
        ];
        for file in files {
            let expected = format!("warning porch-out-of-range:{line}");
            expect(&file, "--panel jd9165", &[&expected]);
        }
    }
}

#[test]
fn the_frame_rate_must_be_near_the_chip_s() {
    let at = |clock_hz| Panel { clock_hz, ..JD9165 }.text();
    expect(&at(45_000_000), "", &[]);
    let report = expect(&at(25_600_000), "", &["warning frame-rate:4"]);
    says(&report, "runs at 30.0 Hz");
    says(&report, "51.21 MHz gives 60 Hz");
    expect(&JD9165.text(), "--size 48x16", &[]);
}

#[test]
fn the_chip_must_have_the_mode() {
    expect(
        &JD9165.text(),
        "--mode command",
        &["error mode-unsupported"],
    );
    let write = format!("{WAKE}; {}", filled("39 2c", 12));
    expect(&write, "--panel st7102", &["error mode-unsupported:4"]);
    let video = |between| {
        format!(
            "lp 23 b0 00; lp 29 b3 14; {WAKE}; {}",
            frame(16, between, &filled("3e", 72))
        )
    };
    let two_ports = "--panel tftmd089030 --size 48x16";
    expect(&video("hs 21"), two_ports, &[]);
    expect(
        &video("hs 21; hs 31"),
        two_ports,
        &["error mode-unsupported:16"],
    );
}

#[test]
fn the_chip_must_be_set_for_the_mode() {
    let set = |value| format!("lp 15 c2 {value}; {WAKE}");
    let sent = |mode| format!("--panel nt35590 --image noise.png --mode {mode}");
    expect(&set("08"), &sent("command"), &[]);
    expect(&set("0b"), &sent("burst"), &[]);
    expect(&set("08"), &sent("burst"), &["error mode-mismatch:1"]);
    expect(&set("03"), &sent("command"), &["error mode-mismatch:1"]);
    let locked = ["warning locked-register:1", "error mode-mismatch"];
    expect(
        &format!("lp 29 b3 14; {WAKE}"),
        "--panel tftmd089030 --image noise.png",
        &locked,
    );
}

#[test]
fn damaged_bytes_show_with_no_simulator() {
    expect(
        "raw lp 15 35 01 1e; raw hs 29 01 00 06 01 0e 1e ff ff",
        "",
        &[],
    );
    expect("raw lp 15 35 01 1f", "", &["warning link-error:1"]);
    for (packet, counter) in [
        ("raw lp 15 35 01 1d", "ecc_multi"),
        ("raw lp 29 01 00 06 01 0e 1f", "checksum"),
        ("raw lp 29 01 00 06 01", "length"),
        ("lp 45 29", "virtual_channel"),
        ("lp 2f 01", "data_type"),
    ] {
        says(&expect(packet, "", &["error link-error:1"]), counter);
    }
}
