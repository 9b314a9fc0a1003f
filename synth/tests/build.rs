//! Builds as a user asks for them.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;

use ddic_protocol::{Bus, Profile};
use ddic_synth::{Request, VideoOutput, build};
use ddic_tools::{Outputs, Progress, Silent};
use serde_json::Value;
use tempfile::TempDir;

fn request(panel: &str) -> Request {
    Request::new("ulx3s", &Profile::built_in(panel).unwrap())
}

#[test]
#[ignore = "takes seven minutes, so `scripts/boards build` runs it"]
fn the_jd9852_bitstream_meets_timing_on_the_ulx3s() {
    let folder = TempDir::with_prefix("ddic's \"build\"; ").unwrap();
    let outputs = Outputs::new(&folder).unwrap();
    let report = build(&request("jd9852"), &outputs, &Silent).unwrap();
    outputs.commit().unwrap();
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let text = |name: &str| String::from_utf8(read(name)).unwrap();
    let log = text("nextpnr.log");
    let paths = &log[log.find("Critical path report").unwrap()..];
    assert!(report.meets_timing(), "{report:#?}\n{paths}");

    let json: Value = serde_json::from_slice(&read("build.json")).unwrap();
    let number = |pointer: &str| json.pointer(pointer).and_then(Value::as_f64).unwrap();
    assert_eq!(number("/format"), 1.0);
    assert!(number("/luts") > 0.0 && number("/flip_flops") > 0.0);
    // Fewer than 240 x 320 x 18 bits would mean that synthesis found the GRAM unused.
    assert!(number("/block_rams") >= 75.0);
    assert!(number("/max_lane_mbps") >= 550.0);
    assert_eq!(number("/clocks/byte_clk/required_mhz"), 550.0 / 8.0);
    assert!(number("/clocks/core_clk/achieved_mhz") >= 100.0);

    // The command that checks the part, with the IDCODE of the LFE5U-85F.
    let verify_id = [0xe2, 0, 0, 0, 0x41, 0x11, 0x30, 0x43];
    let bitstream = read(json["bitstream"].as_str().unwrap());
    assert!(bitstream.windows(8).any(|bytes| bytes == verify_id));
    assert!(text("ddic_board.v").contains("module ddic_board ("));
    assert!(
        text("ddic.lpf").contains(r#"LOCATE COMP "uart_tx$0" SITE "L4";"#),
        "{report:#?}"
    );
    assert!(text("ddic.lpf").contains(r#"LOCATE COMP "hs_clk" SITE "G3";"#));
    assert_eq!(number("/clocks/serial_clk/required_mhz"), 125.0);
    assert!(text("ddic.lpf").contains(r#"LOCATE COMP "tmds$0[3]" SITE "A17";"#));
    // A pad that only listened would leave the host with no reply.
    let is_two_way = |line: &str| line.contains("inout ") && line.ends_with(" d0_lp_p,");
    assert!(text("ddic_board.v").lines().any(is_two_way));
    assert!(text("ddic.lpf").contains(r#"LOCATE COMP "lp_dir" SITE "E3";"#));
}

#[test]
fn the_jd9852_bitstream_meets_timing_on_the_icebreaker() {
    let folder = TempDir::new().unwrap();
    let outputs = Outputs::new(&folder).unwrap();
    let request = Request::new("icebreaker", &Profile::built_in("jd9852").unwrap());
    let notices = Notices::default();
    let report = build(&request, &outputs, &notices).unwrap();
    outputs.commit().unwrap();
    let said = notices.said.into_inner().unwrap();
    for note in &report.notes {
        assert_eq!(said.matches(note).count(), 1, "{said}");
    }
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let log = String::from_utf8(read("nextpnr.log")).unwrap();
    let paths = &log[log.find("Critical path report").unwrap()..];
    assert!(report.meets_timing(), "{report:#?}\n{paths}");
    assert!(report.max_lane_mbps >= 160 && report.flip_flops > 0);
    assert!(report.clocks["phy_clk"].required_mhz >= 50.0);
    assert!(
        report
            .notes
            .iter()
            .any(|note| note.contains("only for `status`")),
        "{report:#?}"
    );

    // Fewer would mean that synthesis found some of the GRAM unused.
    let words: Vec<_> = log.split_whitespace().collect();
    assert!(
        words
            .windows(2)
            .any(|pair| pair == ["ICESTORM_SPRAM:", "4/"])
    );
    let json: Value = serde_json::from_slice(&read("build.json")).unwrap();
    assert!(
        json["notes"][0]
            .as_str()
            .unwrap()
            .contains("must last 19.9 ns")
    );
    // The word with which an iCE40's configuration starts.
    let bitstream = read(&report.bitstream);
    assert!(
        bitstream
            .windows(4)
            .any(|bytes| bytes == [0x7e, 0xaa, 0x99, 0x7e])
    );
}

/// Fails the test as soon as a long step begins.
struct NoWork;

impl Progress for NoWork {
    fn stage(&self, name: &str) {
        panic!("the request got as far as {name:?}");
    }
    fn advance(&self, _done: u64, _total: u64) {}
    fn notice(&self, _text: &str) {}
}

#[track_caller]
fn assert_refused(panel: &str, change: impl FnOnce(&mut Request), phrases: &[&str]) {
    let mut request = request(panel);
    change(&mut request);
    let folder = TempDir::new().unwrap();
    let outputs = Outputs::new(&folder).unwrap();
    let message = build(&request, &outputs, &NoWork).unwrap_err().to_string();
    for phrase in phrases {
        assert!(message.contains(phrase), "no {phrase:?} in {message:?}");
    }
}

#[test]
fn an_unknown_board_is_refused_with_the_known_ones() {
    assert_refused("jd9852", |r| r.board = "arty".into(), &["arty", "ulx3s"]);
}

#[test]
fn a_lane_count_that_the_chip_lacks_is_refused() {
    assert_refused("jd9852", |r| r.lanes = Some(2), &["1 data lane", "not 2"]);
    assert_refused("generic", |r| r.lanes = Some(0), &["not 0"]);
}

#[test]
fn a_rate_is_refused_by_the_tightest_limit() {
    assert_refused(
        "jd9852",
        |r| r.lane_mbps = Some(900),
        &["jd9852", "550", "900"],
    );
    assert_refused(
        "st7102",
        |r| r.lane_mbps = Some(625),
        &["pads", "624", "625"],
    );
    assert_refused("st7102", |r| r.lane_mbps = Some(0), &["80", "not 0"]);
}

#[test]
fn an_adapter_that_cannot_work_is_refused() {
    for (board, panel, bus, cause) in [
        (
            "icebreaker",
            "jd9852",
            Bus::Spi4,
            "icebreaker has no pins for spi4: name them",
        ),
        ("ulx3s", "jd9852", Bus::Parallel8, "no pins for 8080-8"),
        ("ulx3s", "jd9165", Bus::Spi4, "jd9165 has no spi4 port"),
        ("ulx3s", "st7102", Bus::Spi4, "takes no pixels over spi4"),
    ] {
        assert_refused(panel, |r| (r.board, r.bus) = (board.into(), bus), &[cause]);
    }
    let with_rate = |r: &mut Request| (r.bus, r.lane_mbps) = (Bus::Spi3, Some(100));
    assert_refused("jd9852", with_rate, &["--rate does not go with --bus spi3"]);
}

#[test]
fn an_adapter_has_spi_pins_and_none_of_dsi() {
    for bus in [Bus::Spi3, Bus::Spi4, Bus::Spi3Dual] {
        let mut request = request("jd9852");
        request.bus = bus;
        let text = ddic_synth::verilog(&request).unwrap();
        let ports = text.split_once("module ddic_board (").unwrap().1;
        let ports = ports.split_once(')').unwrap().0;
        assert!(ports.contains("spi_clk") && ports.contains("tmds") && !ports.contains("hs_clk"));
    }
}

#[test]
fn a_gram_beyond_the_block_ram_is_refused() {
    let phrases = ["480x800", "500 block RAMs", "208"];
    assert_refused("generic", |r| r.size = "480x800".parse().ok(), &phrases);
}

#[test]
fn a_smaller_part_is_refused_with_what_would_fit() {
    let phrases = [
        "75 block RAMs",
        "LFE5U-25F",
        "has 56",
        "--size 168x232",
        "ulx3s-45f",
    ];
    assert_refused("jd9852", |r| r.board = "ulx3s-25f".into(), &phrases);
}

#[test]
fn a_users_board_sets_the_limits() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("my board.toml");
    let missing = ["my board.toml: "];
    assert_refused("st7102", |r| r.board = file.clone(), &missing);

    let ulx3s = include_str!("../../constraints/boards/ulx3s.toml");
    let from = ulx3s.rfind("[[dsi.data]]").unwrap();
    let to = ulx3s.find("[rgb]").unwrap();
    fs::write(&file, [&ulx3s[..from], &ulx3s[to..]].concat()).unwrap();
    let four_lanes = |r: &mut Request| (r.board, r.lanes) = (file, Some(4));
    assert_refused("st7102", four_lanes, &["has 3 data lanes, not 4"]);
}

#[test]
fn a_two_port_chip_is_refused() {
    assert_refused("tftmd089030", |_| (), &["one DSI port", "needs 2"]);
}

#[test]
fn video_that_cannot_be_sent_is_refused_with_what_can() {
    let dvi = |r: &mut Request| (r.board, r.video) = ("butterstick".into(), Some(VideoOutput::Dvi));
    assert_refused("st7102", dvi, &["butterstick has no DVI"]);
    assert_refused(
        "jd9852",
        |r| r.refresh_hz = Some(50),
        &["640x480", "--video rgb"],
    );
    assert_refused(
        "jd9165",
        |r| r.refresh_hz = Some(0),
        &["1 to 240 Hz, not 0"],
    );
    // 792 x 1312 x 90 x 10 bits.
    assert_refused(
        "nt35590",
        |r| (r.video, r.refresh_hz) = (Some(VideoOutput::Dvi), Some(90)),
        &["935 Mb/s", "800", "--refresh 28"],
    );
    assert_refused("jd9852", |r| r.input_delay = Some(128), &["127", "not 128"]);
}

#[test]
fn half_ram_that_no_memory_can_serve_is_refused() {
    assert_refused(
        "nt35590",
        |r| r.board = "butterstick".into(),
        &["600 block RAMs", "ulx3s (in SDRAM)"],
    );
    assert_refused(
        "nt35590",
        |r| r.board = "ulx3s-25f".into(),
        &["3 PLLs", "has 2"],
    );
    assert_refused(
        "nt35590",
        |r| r.size = "719x1280".parse().ok(),
        &["even", "719x1280"],
    );
    let fast = |r: &mut Request| (r.video, r.refresh_hz) = (Some(VideoOutput::Rgb), Some(120));
    assert_refused("nt35590", fast, &["cannot read 720 pixels", "--refresh"]);
}

#[test]
fn a_build_does_without_dvi_or_sdram_where_it_must() {
    let mut small = request("nt35590");
    (small.board, small.size) = ("ulx3s-25f".into(), "200x200".parse().ok());
    let mut fast = request("jd9165");
    fast.refresh_hz = Some(120);
    for (request, kept, left_out) in [
        (small, "tmds$0", "sdram_dq$0"),
        (fast, "video_clk", "tmds$0"),
    ] {
        let verilog = ddic_synth::verilog(&request).unwrap();
        assert!(verilog.contains(kept) && !verilog.contains(left_out));
    }
}

/// Keeps what a build says.
#[derive(Default)]
struct Notices {
    said: Mutex<String>,
    stops_before_the_tools: bool,
}

impl Progress for Notices {
    fn stage(&self, _name: &str) {
        if self.stops_before_the_tools {
            resume_unwind(Box::new(()));
        }
    }
    fn advance(&self, _done: u64, _total: u64) {}
    fn notice(&self, text: &str) {
        *self.said.lock().unwrap() += text;
    }
}

fn said_at_once(request: &Request) -> String {
    let folder = TempDir::new().unwrap();
    let notices = Notices {
        stops_before_the_tools: true,
        ..Default::default()
    };
    let outputs = Outputs::new(&folder).unwrap();
    catch_unwind(AssertUnwindSafe(|| build(request, &outputs, &notices))).unwrap_err();
    notices.said.into_inner().unwrap()
}

#[test]
fn an_ice40_s_notes_come_before_its_tools_run() {
    let mut request = request("jd9852");
    request.board = "icebreaker".into();
    let said = said_at_once(&request);
    assert_eq!(
        said.matches("note: an LP state must last").count(),
        1,
        "{said}"
    );
}

#[test]
fn the_pads_rating_is_spoken_of_at_once_if_a_raster_exceeds_it() {
    let said = |panel, refresh_hz| {
        let mut request = request(panel);
        request.refresh_hz = refresh_hz;
        said_at_once(&request)
    };
    assert!(
        said("nt35590", None)
            .contains("625 Mb/s a pair, and the pads are rated for 300; --refresh 28")
    );
    assert!(said("jd9165", None).contains("the host must then send frames at that rate"));
    for (panel, refresh_hz) in [("nt35590", Some(28)), ("jd9852", None)] {
        let said = said(panel, refresh_hz);
        assert!(said.contains("DVI is") && !said.contains("rated"), "{said}");
    }
}

#[test]
fn what_the_icebreaker_cannot_hold_is_refused_with_what_would_fit() {
    let refused = |panel, size: &str, change: fn(&mut Request), phrases: &[&str]| {
        let on_board = |request: &mut Request| {
            (request.board, request.lanes) = ("icebreaker".into(), Some(1));
            request.size = size.parse().ok();
            change(request);
        };
        assert_refused(panel, on_board, phrases);
    };
    refused(
        "jd9852",
        "240x320",
        |r| r.lane_mbps = Some(200),
        &["pads", "192", "200"],
    );
    refused(
        "generic",
        "480x800",
        |_| (),
        &["SPRAM for 409600 pixels", "room for 81920", "--size "],
    );
    // 290 x 342 clocks a frame.
    let fast = ["11.9 MHz", "at most 6.5", "--refresh 65"];
    refused("jd9852", "240x320", |r| r.refresh_hz = Some(120), &fast);
    refused(
        "jd9852",
        "240x320",
        |r| r.input_delay = Some(5),
        &["4 steps, not 5"],
    );
    let roomy = |r: &mut Request| r.profile.vendor.as_mut().unwrap().registers = 256;
    refused(
        "jd9852",
        "240x320",
        roomy,
        &["at least 32 block RAMs", "has 30"],
    );
}

#[test]
fn a_users_ice40_board_is_held_to_the_part() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("board.toml");
    for (right, wrong, phrase) in [
        (
            "\"31\"",
            "\"10\"",
            "pins 32 and 10 are not a differential pair",
        ),
        ("SG48", "UWG30", "must be SG48"),
        ("12_000_000", "200_000_000", "at most 133 MHz, not 200"),
        ("= 192", "= 400", "--rate 208 would fit"),
    ] {
        let icebreaker = include_str!("../../constraints/boards/icebreaker.toml");
        fs::write(&file, icebreaker.replace(right, wrong)).unwrap();
        assert_refused("jd9852", |r| r.board = file.clone(), &[phrase]);
    }
}

/// The lists are those of ddic 0.1.0, and then the tied pins, which need no connection.
#[test]
fn the_top_keeps_its_released_ports_in_their_order() {
    for (board, panel, bus, released) in [
        (
            "ulx3s",
            "nt35590",
            Bus::Dsi,
            "osc_clk resx te hs_clk hs$0 hs$1 hs$2 hs$3 clk_lp_p clk_lp_n d0_lp_p d0_lp_n lp_dir \
             upper_lp_p$0 upper_lp_p$1 upper_lp_p$2 upper_lp_n$0 upper_lp_n$1 upper_lp_n$2 \
             clk_term hs_term$0 hs_term$1 hs_term$2 hs_term$3 video_clk hsync vsync de red green \
             blue led$0 led$1 led$2 led$3 led$4 led$5 uart_rx$0 uart_tx$0 tmds$0 sdram_clk$0 \
             sdram_cke$0 sdram_cs_n$0 sdram_command_n$0 sdram_dqm$0 sdram_ba$0 sdram_a$0 \
             sdram_dq$0 tied$0 tied$1",
        ),
        (
            "ulx3s",
            "jd9852",
            Bus::Spi4,
            "osc_clk resx te spi_clk csx dcx sda sdo tmds$0 led$0 led$1 led$2 led$3 led$4 led$5 \
             tied$0 tied$1",
        ),
        (
            "icebreaker",
            "jd9852",
            Bus::Dsi,
            "osc_clk resx te hs_clk hs$0 hs_term$0 clk_lp_p clk_lp_n clk_term d0_lp_p d0_lp_n \
             lp_dir video_clk hsync vsync de red$0 red$1 green$0 green$1 green$2 blue$0 blue$1 \
             led$0 led$1 uart_rx$0 uart_tx$0",
        ),
    ] {
        let mut request = request(panel);
        (request.board, request.bus) = (board.into(), bus);
        let text = ddic_synth::verilog(&request).unwrap();
        let ports = text.split_once("module ddic_board (").unwrap().1;
        let ports = ports.split_once(')').unwrap().0.split(',');
        let names = Vec::from_iter(ports.filter_map(|port| port.split_whitespace().last()));
        assert_eq!(names.join(" "), released, "{board}");
    }
}
