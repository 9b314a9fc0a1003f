//! Rules on captures, which are built here bit by bit.

use std::fmt::Write;

use ddic_protocol::Packet;

use super::{complaints, desk_with, says};

/// Nanoseconds a bit, at 250 Mb/s.
const UI: u64 = 4;

/// A host's times in nanoseconds. These are D-PHY's minimums.
#[derive(Clone, Copy)]
pub struct Host {
    pub lanes: usize,
    lp: u64,
    zero: u64,
    trail: u64,
    exit: u64,
    clock_lead: u64,
    clock_post: u64,
    /// Whether the trail is the inverse of the last bit, as it must be.
    inverts: bool,
}

pub const HOST: Host = Host {
    lanes: 2,
    lp: 50,
    zero: 148 + 10 * UI,
    trail: 60 + 4 * UI,
    exit: 100,
    clock_lead: 300 + 8 * UI,
    clock_post: 60 + 52 * UI,
    inverts: true,
};

#[derive(Clone)]
pub struct Recording {
    host: Host,
    /// Each change's time, signal and level.
    changes: Vec<(u64, String, bool)>,
    now: u64,
}

fn wire(identifier: u8, payload: &[u8]) -> Vec<u8> {
    Packet::new(identifier, payload).unwrap().to_bytes()
}

fn bits(bytes: impl Iterator<Item = u8>) -> Vec<bool> {
    bytes
        .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
        .collect()
}

impl Recording {
    pub fn new(host: Host) -> Self {
        let mut recording = Self {
            host,
            changes: Vec::new(),
            now: 0,
        };
        recording.set(0, "resx", true);
        for lane in ["clk", "d0", "d1", "d2", "d3"] {
            recording.state(lane, 0b11, 0);
        }
        recording.wait(1_000)
    }

    pub fn wait(mut self, time: u64) -> Self {
        self.now += time;
        self
    }

    fn set(&mut self, time: u64, signal: &str, level: bool) {
        self.changes.push((time, signal.to_owned(), level));
    }

    fn state(&mut self, lane: &str, state: u8, length: u64) {
        self.set(self.now, &format!("{lane}_lp_p"), state & 2 != 0);
        self.set(self.now, &format!("{lane}_lp_n"), state & 1 != 0);
        self.now += length;
    }

    fn reset(mut self, length: u64) -> Self {
        self.set(self.now, "resx", false);
        self.set(self.now + length, "resx", true);
        self.wait(length + 1_000)
    }

    pub fn lp(mut self, identifier: u8, payload: &[u8]) -> Self {
        let data = bits([0x87].into_iter().chain(wire(identifier, payload)));
        let marks = data.iter().flat_map(|&bit| [1 << u8::from(bit), 0]);
        for state in [2, 0, 1, 0].into_iter().chain(marks).chain([2, 3, 3]) {
            self.state("d0", state, self.host.lp);
        }
        self
    }

    pub fn awake(self) -> Self {
        self.lp(0x05, &[0x11]).wait(10_000_000).lp(0x05, &[0x29])
    }

    /// The bursts, within one run of the clock.
    fn hs(mut self, bursts: &[Vec<u8>]) -> Self {
        let host = self.host;
        self.state("clk", 0b01, host.lp);
        self.state("clk", 0b00, host.clock_lead);
        let first_edge = (self.now - 8 * UI).next_multiple_of(UI);
        for bytes in bursts {
            let (request, mut end) = ((self.now + host.lp).next_multiple_of(UI) - host.lp, 0);
            for lane in 0..host.lanes {
                let (name, own) = (
                    format!("d{lane}"),
                    bytes.iter().skip(lane).step_by(host.lanes),
                );
                self.now = request;
                self.state(&name, 0b01, host.lp);
                self.set(self.now, &format!("{name}_hs"), false);
                self.state(&name, 0b00, host.zero);
                let mut data = bits([0xb8].into_iter().chain(own.copied()));
                data.push(data[data.len() - 1] ^ host.inverts);
                for bit in data {
                    self.set(self.now, &format!("{name}_hs"), bit);
                    self.now += UI;
                }
                end = end.max(self.now - UI + host.trail);
            }
            self.now = end;
            (0..host.lanes).for_each(|lane| self.state(&format!("d{lane}"), 0b11, 0));
            self.now += host.exit;
        }
        self.now = self.now - host.exit + host.clock_post;
        for edge in (first_edge..self.now).step_by(UI as usize) {
            self.set(edge + UI / 2, "clk_hs", edge / UI % 2 == 1);
        }
        self.now += 60;
        self.state("clk", 0b11, 1_000);
        self
    }

    /// A frame of 16 lines, with `sync` ahead of each but the first, and the next frame's VSYNC.
    pub fn frame(self, width: usize, sync: u8, period: u64) -> Self {
        let (start, blank) = (self.now, wire(0x21, &[]).repeat(7));
        let (porch, pixels) = (wire(0x19, &[0; 40]), wire(0x3e, &vec![0x5a; 3 * width]));
        let row = [&porch[..], &pixels, &porch].concat();
        let rows = vec![row; 16].join(&wire(sync, &[])[..]);
        let mut sent = self.hs(&[
            [wire(0x01, &[]), blank.clone()].concat(),
            [wire(0x21, &[]), rows, blank].concat(),
        ]);
        sent.now = start + period;
        sent.hs(&[wire(0x01, &[])])
    }

    /// The capture, with so many lanes; none means lane 0's LP wires alone.
    pub fn vcd(mut self, lanes: usize) -> String {
        let names = ["clk", "d0", "d1", "d2", "d3"][..=lanes].iter();
        let pins = names.flat_map(|lane| ["lp_p", "lp_n", "hs"].map(|pin| format!("{lane}_{pin}")));
        let signals: Vec<String> = match lanes {
            0 => vec!["d0_lp_p".into(), "d0_lp_n".into()],
            _ => pins.chain(["resx".into()]).collect(),
        };
        let mut text = "$timescale 1ns $end\n".to_owned();
        for name in &signals {
            writeln!(text, "$var wire 1 {name} {name} $end").unwrap();
        }
        text += "$enddefinitions $end\n";
        self.changes.sort_by_key(|change| change.0);
        for (time, name, level) in self.changes.iter().filter(|it| signals.contains(&it.1)) {
            writeln!(text, "#{time}\n{}{name}", u8::from(*level)).unwrap();
        }
        text + &format!("#{}\n", self.now + 1_000)
    }
}

pub const AT_60_HZ: u64 = 16_666_667;

fn video(host: Host) -> Recording {
    Recording::new(host).awake().frame(48, 0x21, AT_60_HZ)
}

/// As `expect`, but a capture's line numbers are left out.
#[track_caller]
fn expect(vcd: &str, options: &str, expected: &[&str]) -> String {
    let report = desk_with(vcd).check(&format!("in --size 48x16 {options}"));
    let found = complaints(&report);
    let rules: Vec<_> = found
        .iter()
        .map(|it| it.split(':').next().unwrap())
        .collect();
    assert_eq!(rules, expected, "{report:#}");
    report.to_string()
}

#[test]
fn a_host_at_d_phy_s_minimums_is_sound_on_any_lanes() {
    for lanes in 1..=4 {
        expect(&video(Host { lanes, ..HOST }).vcd(lanes), "", &[]);
    }
}

#[test]
fn each_of_d_phy_s_times_is_measured() {
    for (host, phrase) in [
        (Host { lp: 40, ..HOST }, "(TLPX) lasts 40 ns"),
        (
            Host { zero: 160, ..HOST },
            "THS-ZERO lasts 158 ns, but must last 185",
        ),
        (
            Host { trail: 40, ..HOST },
            "THS-TRAIL lasts 42 ns, but must last 76",
        ),
        (Host { exit: 60, ..HOST }, "THS-EXIT lasts 6"),
        (
            Host {
                clock_lead: 200,
                ..HOST
            },
            "must last 332 ns",
        ),
        (
            Host {
                clock_post: 100,
                ..HOST
            },
            "TCLK-POST lasts 100 ns, but must last 268",
        ),
    ] {
        says(
            &expect(&video(host).vcd(2), "", &["warning phy-timing"]),
            phrase,
        );
    }
}

#[test]
fn a_chip_may_ask_more_than_d_phy_does() {
    let three_lanes = video(Host { lanes: 3, ..HOST }).vcd(3);
    says(
        &expect(&three_lanes, "--panel nt35590", &["warning phy-timing"]),
        "152 UI",
    );
    says(
        &expect(
            &video(HOST).vcd(2),
            "--panel jd9165",
            &["warning phy-timing"],
        ),
        "must last 100 ns",
    );
}

#[test]
fn a_capture_s_lanes_must_be_the_chip_s_and_all_be_there() {
    let mismatch = ["error lane-mismatch"];
    says(
        &expect(&video(HOST).vcd(2), "--lanes 4", &mismatch),
        "Strap the chip for 2 (--lanes 2)",
    );
    says(
        &expect(&video(HOST).vcd(4), "", &mismatch),
        "strapped for 4",
    );
    expect(&video(HOST).vcd(4), "--lanes 2", &[]);
    let report = desk_with(&video(Host { lanes: 4, ..HOST }).vcd(2)).check("in");
    assert_eq!(report["findings"][0]["rule"], "lane-mismatch");
    says(&report.to_string(), "Record every data lane");
}

#[test]
fn a_capture_s_video_is_judged() {
    let sent = |width, sync, period| {
        Recording::new(HOST)
            .awake()
            .frame(width, sync, period)
            .vcd(2)
    };
    expect(&sent(40, 0x21, AT_60_HZ), "", &["error size-mismatch"]);
    expect(&sent(48, 0x09, AT_60_HZ), "", &["error missing-sync"]);
    says(
        &expect(&sent(48, 0x21, 1_000_000), "", &["warning frame-rate"]),
        "1000.0 Hz",
    );
}

#[test]
fn a_capture_s_commands_and_resets_are_judged_and_name_the_chip() {
    let unlocked = |low| {
        Recording::new(HOST)
            .reset(low)
            .wait(6_000_000)
            .lp(0x39, &[0xdf, 0x98, 0x51, 0xe9])
    };
    says(
        &expect(&unlocked(10_000).vcd(1), "", &[]),
        r#""panel":"jd9852""#,
    );
    says(
        &expect(&unlocked(3_000).vcd(1), "", &["warning delay-too-short"]),
        "RESX was low for 3 us",
    );
    expect(
        &unlocked(10_000).awake().vcd(1),
        "",
        &["warning delay-too-short"],
    );
}

#[test]
fn a_capture_of_two_lp_wires_is_judged_as_far_as_it_goes() {
    expect(&video(HOST).vcd(0), "", &[]);
    let unlit = Recording::new(HOST)
        .lp(0x05, &[0x11])
        .frame(48, 0x21, AT_60_HZ);
    expect(&unlit.vcd(0), "", &["warning no-display-on"]);
    says(
        &expect(
            &video(Host { lp: 40, ..HOST }).vcd(0),
            "",
            &["warning phy-timing"],
        ),
        "mean LP state",
    );
}

#[test]
fn a_glitch_is_no_bit_and_nor_is_the_mark_that_ends_a_transmission() {
    let mut spiked = video(HOST);
    // The third bit of sleep-out's escape command is a 1.
    let mark = 1_000 + 8 * HOST.lp;
    spiked.set(mark + 20, "d0_lp_p", false);
    spiked.set(mark + 25, "d0_lp_p", true);
    expect(&spiked.vcd(2), "", &[]);

    // The checksum ends in a 1, which is left out.
    let mut cut = Recording::new(HOST).lp(0x39, &[0xdf, 0x98, 0x51, 0xe9]);
    let whole = cut.clone().vcd(1);
    let (last_bit, exit) = (cut.now - 5 * HOST.lp, cut.now - 3 * HOST.lp);
    cut.changes.retain(|it| !(last_bit..exit).contains(&it.0));
    says(&expect(&whole, "", &[]), r#""panel":"jd9852""#);
    let lost = [
        "error link-error",
        "warning no-sleep-out",
        "warning no-display-on",
    ];
    says(&expect(&cut.vcd(1), "", &lost), r#""panel":"generic""#);
}

/// A write of 16 pixels, with this in place of its checksum.
fn pixels_with(checksum: [u8; 2]) -> Vec<u8> {
    let mut bytes = wire(0x39, &[&[0x2c][..], &[0x5a; 48]].concat());
    *bytes.last_chunk_mut().unwrap() = checksum;
    bytes
}

/// Asserts that the hardware and `ddic check` give the same complaints, and returns the report.
#[track_caller]
fn expect_of_both(recording: Recording, expected: &[&str]) -> String {
    let lanes = recording.host.lanes;
    let vcd = recording.vcd(lanes);
    let checked: serde_json::Value = serde_json::from_str(&expect(&vcd, "", expected)).unwrap();
    let status = expected.iter().any(|it| it.starts_with("error"));
    let simulated = desk_with(&vcd).sim("in --size 48x16", status.into());
    let first = |report: &serde_json::Value| report["findings"][0]["message"].clone();
    assert_eq!(first(&simulated), first(&checked));
    assert_eq!(
        complaints(&simulated).len(),
        expected.len(),
        "{simulated:#}"
    );
    simulated.to_string()
}

#[test]
fn pixels_with_a_bad_checksum_were_sent_all_the_same() {
    let sent = Recording::new(HOST)
        .awake()
        .hs(&vec![pixels_with([0xff; 2]); 8]);
    let report = expect_of_both(sent, &["error link-error"]);
    says(&report, r#""pixels_sent":true"#);
    says(&report, "(8 x checksum): the first has FFFFh");
}

#[test]
fn a_zero_checksum_is_blamed_for_running_into_a_trail_of_zeros() {
    for lanes in [1, 3] {
        let sent = |inverts| {
            let host = Host {
                lanes,
                inverts,
                ..HOST
            };
            // Each lane's last bit is a 0, so each trail is of one level.
            Recording::new(host).awake().hs(&[pixels_with([0; 2])])
        };
        expect(&sent(true).vcd(lanes), "", &["warning zero-checksum"]);
        let report = expect(&sent(false).vcd(lanes), "", &["error link-error"]);
        says(&report, "checksum is 0000h and the HS trail goes on");
    }
    let host = Host {
        inverts: false,
        ..HOST
    };
    let sent = Recording::new(host).awake().hs(&[pixels_with([0; 2])]);
    assert!(!expect_of_both(sent, &["error link-error"]).contains("word count"));
    // A header's zeros are no trail.
    let followed = [pixels_with([0; 2]), wire(0x05, &[0x00])].concat();
    expect_of_both(
        Recording::new(HOST).awake().hs(&[followed]),
        &["warning zero-checksum"],
    );
}

#[test]
fn a_burst_that_ends_inside_a_packet_is_told_by_where() {
    let mut too_long = wire(0x39, &[0x2a, 0, 0, 0, 0x0f]);
    too_long[..4].copy_from_slice(&wire(0x39, &[0; 7])[..4]);
    for (bytes, phrase) in [
        (vec![0x15, 0x3a], "stops inside its header, after 15 3A"),
        (vec![0x00, 0x00], "a burst with no header"),
        (too_long, "a word count of 7, but a payload of 5 bytes"),
    ] {
        let sent = Recording::new(HOST).awake().hs(&[bytes]);
        says(&expect_of_both(sent, &["error link-error"]), phrase);
    }
}

#[test]
fn a_first_header_beyond_correction_leaves_the_chip_unstarted() {
    let start = [
        vec![0x15, 0x35, 0x01, 0x1d],
        wire(0x05, &[0x11]),
        wire(0x05, &[0x29]),
    ]
    .concat();
    let unstarted = [
        "error link-error",
        "warning no-sleep-out",
        "warning no-display-on",
    ];
    let report = expect_of_both(Recording::new(HOST).hs(&[start]), &unstarted);
    says(&report, "it reads 15 35 01 1D");
}

#[test]
fn a_slow_packet_is_cut_only_by_a_chip_whose_timer_it_outlasts() {
    let mut sent = Recording::new(Host { lanes: 1, ..HOST }).awake();
    let start = sent.now;
    sent = sent.hs(&[wire(0x39, &[&[0x2c][..], &[0x5a; 300]].concat())]);
    // The clock pauses in the middle of the payload.
    let pause = start + 5_000;
    for change in sent.changes.iter_mut().filter(|it| it.0 > pause) {
        change.0 += 10_400_000;
    }
    let report = expect(
        &sent.wait(10_400_000).vcd(1),
        "--panel jd9852",
        &["error link-error"],
    );
    says(
        &report,
        "lasts 10.4 ms, but the profile's `link.timeout_ms` is 10",
    );
}

#[test]
fn video_must_return_to_lp_in_each_frame_where_the_sheet_says_so() {
    let blank = wire(0x21, &[]).repeat(7);
    let row = [wire(0x21, &[]), wire(0x3e, &[0x5a; 3 * 48])].concat();
    let frame = [wire(0x01, &[]), blank.clone(), row.repeat(16), blank].concat();
    let is_reported = |bursts: &[Vec<u8>]| {
        let sent = Recording::new(Host { lanes: 1, ..HOST }).awake().hs(bursts);
        let report = desk_with(&sent.vcd(1)).check("in --size 48x16 --panel jd9852");
        report.to_string().contains("no return to LP-11")
    };
    assert!(is_reported(&[frame.repeat(2)]));
    assert!(!is_reported(&[frame.clone(), frame]));
}
