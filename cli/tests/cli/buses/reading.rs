//! `convert` and `check`, which decode a capture with no simulator.

use super::probe::*;
use super::*;

fn converted(capture: String, arguments: &str) -> String {
    let desk = Desk::new();
    desk.write("capture", capture);
    let ran = desk.run(&format!("convert capture {arguments}"));
    assert_eq!(ran.status, 0, "{arguments}: {}", ran.stderr);
    ran.stdout
}

fn judged(probe: &Probe, arguments: &str) -> Vec<String> {
    let desk = Desk::new();
    desk.write("capture.csv", probe.csv(SPI));
    let unlined = |it: &String| it.split(':').next().unwrap().to_owned();
    let report = desk.check(&format!("capture.csv {arguments}"));
    findings(&report).iter().map(unlined).collect()
}

#[test]
fn every_bus_gives_the_commands_that_were_sent() {
    for bus in MEMORY_BUSES.into_iter().chain(["spi16", "i2c"]) {
        let mut probe = Probe::new();
        probe.reset().write(bus, "11; 36 c8; b1 01 80 ff");
        let script = converted(saved(&probe, bus), &format!("--bus {bus}"));
        let lines: Vec<_> = script.lines().collect();
        assert!(
            lines[0] == "reset" && lines[1].starts_with("wait 120"),
            "{bus}: {script}"
        );
        assert_eq!(
            lines[2..],
            ["lp 05 11", "lp 15 36 c8", "lp 39 b1 01 80 ff"],
            "{bus}"
        );
    }
}

#[test]
fn a_wide_port_s_pixels_become_the_bytes_of_a_dsi_write() {
    for (bus, format, words, expected) in [
        ("8080-16", "55", &[0xf81f][..], "f8 1f"),
        ("8080-16", "53", &[0xfabc, 0x0123, 0x0456], "ab c1 23 45 60"),
        (
            "8080-16",
            "66",
            &[0xfc04, 0x0880, 0x4020],
            "fc 04 08 80 40 20",
        ),
        ("8080-18", "66", &[0o77_01_02], "fc 04 08"),
        ("8080-9", "66", &[0o770, 0o102], "fc 04 08"),
        ("8080-ii-9", "66", &[0o770 << 9, 0o102 << 9], "fc 04 08"),
        ("8080-ii-16", "55", &[0xf8 << 10 | 0x1f << 1], "f8 1f"),
    ] {
        let mut probe = Probe::new();
        probe.write(bus, &format!("3a {format}; 2c"));
        words.iter().for_each(|&word| _ = probe.strobe(true, word));
        let script = converted(probe.vcd(PARALLEL), &format!("--bus {bus}"));
        assert_eq!(
            script.lines().last(),
            Some(&*format!("lp 39 2c {expected}")),
            "{bus}"
        );
    }
}

#[test]
fn a_reply_is_not_taken_for_commands() {
    let read = "lp 06 04\nbta\nlp 05 29\n";
    let mut spi = Probe::new();
    spi.shift(0x04, 0, 8)
        .shift(0x10_10_10, 0, 25)
        .deselect()
        .write("spi4", "29");
    assert_eq!(converted(spi.csv(SPI), "--bus spi4"), read);

    let mut parallel = Probe::new();
    parallel
        .strobe(false, 0x04)
        .put(DC, DC)
        .put(RD, 0)
        .put(RD, RD)
        .write("8080-8", "29");
    assert_eq!(converted(parallel.vcd(PARALLEL), "--bus 8080-8"), read);

    // 55h is another chip.
    let mut i2c = Probe::new();
    i2c.i2c("d0 04").i2c("d1 10 10").i2c("aa 28").i2c("d0 29");
    assert_eq!(converted(i2c.csv(SPI), "--bus i2c"), read);

    // The unlock names the JD9852, in whose vendor pages 04h is a register.
    let mut paged = Probe::new();
    paged.write("spi4", "df 98 51 e9; de 01; 04 5a");
    assert!(converted(paged.csv(SPI), "--bus spi4").ends_with("lp 15 04 5a\n"));
}

#[test]
fn pins_are_found_by_their_usual_names_or_by_the_map() {
    let mut probe = Probe::new();
    probe
        .put(RES, 0)
        .put(RES, 0)
        .wait_us(20)
        .put(RES, RES)
        .write("spi4", "36 c8");
    for (names, map) in [
        ("TFT_CS,TFT_DC,TFT_SCK,TFT_MOSI,TFT_RST", ""),
        ("/CS,D/C,SCL,SDA,/RESET", ""),
        ("SPI1_NSS,LCD_RS,SPI1_SCK,SPI1_MOSI,lcd_reset_n", ""),
        ("CSX,A0,CLK,DIN,RESX", ""),
        ("Enable,D1,Clock,MOSI,D4", "--map dc=1,res=D4"),
        ("D0,D1,D2,D3,D4", "--map csx=0,dcx=1,scl=2,sda=3,resx=4"),
    ] {
        let script = converted(probe.csv(names), &format!("--bus spi4 {map}"));
        assert_eq!(script, "reset\nlp 15 36 c8\n", "{names}");
    }
    // A chip select may be tied low, and a simulation's own `clk` is not SCL.
    assert_eq!(
        converted(probe.vcd("led,dc,sck,mosi"), "--bus spi4"),
        "lp 15 36 c8\n"
    );

    let mut parallel = Probe::new();
    parallel.write("8080-8", "36 c8");
    let channels: Vec<_> = (0..16).map(|bit| format!("Channel {bit}")).collect();
    let map = "--bus 8080-8 --map csx=0,dcx=1,wrx=2,db=8";
    assert_eq!(
        converted(parallel.csv(&channels.join(",")), map),
        "lp 15 36 c8\n"
    );
}

#[test]
fn changes_in_the_sample_of_a_clock_s_edge_are_put_in_order() {
    // SDA comes with each edge, and D/CX and CSX move on with the last.
    let mut spi = Probe::new();
    for bit in (0..8).rev() {
        let after = if bit == 0 { CS | DC } else { 0 };
        spi.put(CLOCK | DC, 0).put(
            CS | DC | CLOCK | SDA,
            after | CLOCK | (SDA * (0x29 >> bit & 1)),
        );
    }
    assert_eq!(converted(spi.csv(SPI), "--bus spi4"), "lp 05 29\n");

    let mut parallel = Probe::new();
    parallel.put(!RES & !RD, 0x29 << 8).put(!0, !0);
    assert_eq!(
        converted(parallel.vcd(PARALLEL), "--bus 8080-8"),
        "lp 05 29\n"
    );
}

#[test]
fn a_sound_capture_has_no_finding_and_each_fault_has_its_own() {
    let on_jd9852 = "--panel jd9852 --bus spi4";
    let mut probe = awake("spi4");
    probe
        .write("spi4", "2c 07 e0 07 e0")
        .shift(0x0a, 0, 8)
        .shift(0, 0, 8)
        .deselect();
    assert_eq!(judged(&probe, on_jd9852), [""; 0]);
    assert_eq!(
        judged(&probe, "--panel jd9165 --bus i2c"),
        ["warning input"]
    );
    assert!(judged(&probe, "--panel generic --bus spi16").contains(&"warning broken-word".into()));

    probe.shift(0, 0, 3).deselect();
    assert_eq!(judged(&probe, on_jd9852), ["note broken-word"]);

    // The datasheet's shortest cycle is 16 ns.
    for (half, expected) in [(8, &[][..]), (7, &["warning link-too-fast"])] {
        let mut probe = awake("spi4");
        probe.half = half;
        probe.write("spi4", &format!("2c {}", "00 ".repeat(100)));
        assert_eq!(judged(&probe, on_jd9852), expected);
    }

    let mut asleep = Probe::new();
    asleep.write("spi4", "29; 3a 55; 2c 07 e0 07 e0");
    assert_eq!(judged(&asleep, on_jd9852), ["error no-sleep-out"]);
}

#[test]
fn rules_about_dsi_alone_do_not_fire_on_another_bus() {
    let desk = Desk::new();
    desk.write(
        "a.dsi",
        "hs 05 11\nwait 120ms\nhs 05 29\nlp 06 04\nlp 32 00 00\n",
    );
    let on = |bus| findings(&desk.check(&format!("a.dsi --panel nt35590 {bus}")));
    let on_dsi = on("--lanes 4").join(" ");
    assert!(on_dsi.contains("lane-mismatch") && on_dsi.contains("read-without-turnaround"));
    assert_eq!(on("--bus spi3"), ["warning not-on-this-bus:5"]);
}

#[test]
fn rgb_video_of_another_size_is_found() {
    let desk = Desk::new();
    desk.write(
        "rgb.vcd",
        Probe::new().video(&desk.noise(40, 16), 3).vcd(RGB),
    );
    let at = |size| findings(&desk.check(&format!("rgb.vcd --bus rgb --size {size}")));
    assert_eq!(at("40x16"), ["note input"]);
    assert_eq!(at("48x16"), ["error size-mismatch", "note input"]);
}

#[test]
fn what_cannot_work_is_refused_with_its_cause() {
    let desk = Desk::new();
    desk.write("spi.csv", awake("spi4").csv(SPI));
    desk.write("three.csv", awake("spi3").csv("CS,LED,SCK,SDA"));
    for (arguments, cause) in [
        ("check spi.csv", "looks like --bus spi4"),
        ("check three.csv --bus spi4", "named dcx; it has `CS`"),
        ("check three.csv --bus spi4", "try --bus spi3"),
        (
            "check spi.csv --bus spi4 --map wrx=1",
            "the pins are csx, dcx, scl, sda, resx",
        ),
        ("check spi.csv --bus spi4 --map scl=1,sda=1", "twice"),
        ("check spi.csv --bus spi5", "expected one of dsi, spi3"),
        (
            "check spi.csv --bus spi4 --panel jd9165",
            "jd9165 has no spi4 port, only dsi, spi3, i2c",
        ),
        (
            "sim --bus spi4 --panel tftmd089030",
            "--panel may be jd9852, st7102, generic",
        ),
        ("sim --bus spi4 --lanes 2", "--lanes is for DSI"),
        ("sim --bus spi4 --mode burst", "as memory writes"),
        ("verilog --bus i2c", "jd9852 has no i2c port"),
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
fn every_pin_may_be_a_bit_of_one_vector() {
    // An analyser in an FPGA has one probe: WRX, D/CX, and then the data lines.
    let mut capture =
        "$timescale 1us $end\n$var wire 10 ! probe [9:0] $end\n$enddefinitions $end\n#0 bx !\n"
            .to_owned();
    for (time, levels) in (1..).zip([1, 0x36 << 2, 0x36 << 2 | 1, 0xc8 << 2 | 2, 0xc8 << 2 | 3]) {
        capture += &format!("#{time} b{levels:b} !\n");
    }
    let map = "--bus 8080-8 --map wrx=probe[0],dcx=probe[1],db=probe[2]";
    assert_eq!(converted(capture, map), "lp 15 36 c8\n");
}
