use serde_json::json;

use super::{JD9852, ST7102, Served};
use crate::support::{Desk, findings};

#[test]
fn a_real_device_tree_comes_back_with_its_18_packets_and_its_waits() {
    let Some(desk) = crate::corpus::desk() else {
        return;
    };
    let tree = "corpus/rockchip-dts/st7102-480x800.dtsi";
    let board = Served::at(desk, &format!("{tree} --size 48x16"));
    board.desk.write("traced.dsi", board.ask("trace"));
    let traced = board.desk.run("convert traced.dsi").stdout;
    assert_eq!(
        traced
            .lines()
            .filter(|line| line.starts_with("lp "))
            .count(),
        18
    );
    // Nothing shows when the wait before the reset began.
    assert_eq!(
        format!("wait 6ms\n{traced}"),
        board.desk.run(&format!("convert {tree}")).stdout
    );
}

#[test]
fn a_hosts_sequence_is_kept_through_its_video_and_replays() {
    let board = Served::with_video(Desk::new(), "");
    board.ask("screenshot");
    let script = board.ask("trace");
    let packets = "lp 39 99 71 02 a2\nlp 39 99 71 02 a3\nlp 39 99 71 02 a4\nlp 39 b7 7e 7d 01\n";
    let expected = format!("{packets}lp 05 11\nwait 120ms\nlp 05 29\nwait 20ms\n# video: hs 01\n");
    assert!(script.ends_with(&expected), "{script}");
    board.desk.write("traced.dsi", script);
    assert_eq!(findings(&board.desk.check("traced.dsi")), [""; 0]);
    let card = board.desk.noise(48, 16);
    board
        .desk
        .sim(&format!("traced.dsi {ST7102} --image noise.png"), 0);
    assert_eq!(board.desk.frame(), card);
}

#[test]
fn bursts_on_four_lanes_come_back_byte_for_byte() {
    let desk = Desk::new();
    let mut random = fastrand::Rng::with_seed(6);
    let mut line = |length| {
        (0..length).fold("hs 29 b0".to_owned(), |line, _| {
            format!("{line} {:02x}", random.u8(..))
        })
    };
    let lines: Vec<_> = (0..12).chain([200]).map(&mut line).collect();
    // Three packets in one burst, with checksums from the datasheets.
    let burst = "raw hs 29 01 00 06 01 0e 1e 15 35 01 1e 39 05 00 36 2a 00 12 01 ef bd 2a";
    desk.write("host.dsi", format!("{}\n{burst}\nbta\n", lines.join("\n")));
    let board = Served::at(desk, &format!("host.dsi {ST7102} --lanes 4"));
    let rest = ["hs 29 01", "hs 15 35 01", "hs 39 2a 00 12 01 ef", "bta"].map(String::from);
    assert_eq!(board.traced(""), [&lines[..], &rest].concat());
}

#[test]
fn what_is_sent_is_obeyed_answered_and_traced() {
    let board = Served::new(JD9852);
    let script =
        "reset; lp 05 11; wait 30ms; hs 39 2a 00 12 00 2f; lp 37 03 00; lp 06 04; bta; bta";
    // The JD9852's ID, in a long packet.
    let replies = board.send(script);
    assert!(
        replies.starts_with("1c 03 00 ")
            && replies.contains(" 98 51 01 ")
            && replies.ends_with("\nack\n"),
        "{replies}"
    );
    assert_eq!(board.status()["registers"]["2a"], "00 12 00 2f");

    let timed = board.ask("trace --times");
    let time_of = |start: &str| -> f64 {
        let line = timed.lines().find(|line| line.starts_with(start)).unwrap();
        line.split_once("# at ")
            .unwrap()
            .1
            .trim_end_matches(" s")
            .parse()
            .unwrap()
    };
    assert!(time_of("hs 39") - time_of("lp 05") >= 0.03, "{timed}");
    let sent: Vec<_> = script
        .split("; ")
        .filter(|line| !line.starts_with("wait"))
        .collect();
    assert_eq!(board.traced("--clear"), sent);
    assert_eq!(board.ask("trace"), "");
}

#[test]
fn damaged_packets_replay_as_damaged() {
    let board = Served::new(JD9852);
    board.send("raw lp 39 05 00 36 2a 00 12 01 ef 00 01; raw lp 39 05 00 36 2a 00");
    board.desk.write("traced.dsi", board.ask("trace"));
    let replayed = board.desk.sim(&format!("traced.dsi {JD9852}"), 1);
    assert_eq!(replayed["link_errors"], json!({"checksum": 1, "length": 1}));
}

#[test]
fn pixels_and_video_are_traced_only_when_asked_for() {
    let board = Served::new(JD9852);
    let write = format!("hs 39 2c{}", " 5a".repeat(90));
    board.send(&format!("{write}; hs 21; lp 39 2c 01 02 03"));
    assert_eq!(
        board.traced("--clear --pixels --video"),
        ["lp 39 2c 01 02 03"]
    );
    board.send(&format!("{write}; lp 21"));
    assert_eq!(
        board.traced(""),
        [&write, "# video: hs 08", "# video: lp 21"]
    );
}

#[test]
fn a_full_trace_keeps_the_oldest_and_counts_the_rest() {
    let desk = Desk::new();
    let lines: Vec<_> = (0..1100_u16)
        .map(|it| format!("hs 23 {:02x} {:02x}", it >> 8 | 0xb0, it as u8))
        .collect();
    desk.write("host.dsi", lines.join("\n"));
    let board = Served::at(desk, &format!("host.dsi {ST7102}"));
    let traced = board.traced("");
    let (note, kept) = traced.split_last().unwrap();
    assert!(kept.len() > 1000 && kept == &lines[..kept.len()]);
    assert!(
        note.starts_with(&format!(
            "# {} packet(s) were lost",
            lines.len() - kept.len()
        )),
        "{note}"
    );

    board.ask("trace --clear");
    board.send(&lines[..40].join("; "));
    assert_eq!(board.traced(""), lines[..40]);
    assert_eq!(board.status()["trace"]["lost"], 0);
}

#[test]
fn following_goes_on_past_the_traces_size() {
    let board = Served::with_video(Desk::new(), "");
    let mut follow = board.start("trace --follow --video");
    let lines = std::iter::repeat_with(|| follow.line());
    let traced: Vec<_> = lines
        .filter(|line| line.starts_with("# video"))
        .take(2100)
        .collect();
    assert!(traced[2000..].contains(&"# video: hs 3e, 144 bytes".to_owned()));
}

#[test]
fn commands_slip_between_a_hosts_lines_without_harm() {
    let board = Served::with_video(Desk::new(), "--mode sync-event");
    board.ask("trace --clear");
    let crc = board.status()["frame_crc"].clone();
    let lines: Vec<_> = (1..20)
        .map(|length| format!("lp 39 c8{}", " 7e".repeat(3 * length)))
        .collect();
    board.send(&lines.join("; "));
    assert_eq!(board.traced(""), lines);
    let status = board.status();
    assert_eq!(
        (&status["link_errors"], &status["frame_crc"]),
        (&json!({}), &crc)
    );

    board.desk.write("read.dsi", "lp 05 28\nlp 06 0a\nbta\n");
    assert!(
        board
            .refusal("send read.dsi")
            .contains("read.dsi:2: a read")
    );
    assert!(board.refusal("selftest").contains("a host is sending"));
    assert_eq!(board.status()["chip"]["display_on"], true);
}

/// 3,000 bytes take 20 µs, which is two of the host's lines.
#[test]
fn a_packet_too_long_for_any_gap_is_withdrawn_without_a_fault() {
    let board = Served::with_video(Desk::new(), "");
    board.ask("trace --clear");
    board
        .desk
        .write("long.dsi", format!("hs 39 3c{}", " 00".repeat(3000)));
    assert!(
        board
            .refusal("send long.dsi")
            .contains("the host started to transmit")
    );
    assert_eq!(board.traced("--pixels"), [""; 0]);
    assert_eq!(board.status()["link_errors"], json!({}));

    board.desk.write(
        "longer.dsi",
        format!("lp 05 28\nlp 39 c8{}", " 00".repeat(5000)),
    );
    assert!(
        board
            .refusal("send longer.dsi")
            .contains("longer.dsi:2: this takes 5007 bytes")
    );
    assert_eq!(board.status()["chip"]["display_on"], true);
}

#[test]
fn a_note_on_a_whole_file_that_is_sent_names_no_line() {
    let board = Served::new(JD9852);
    let only_a_reset = "Time [s],DP,DN,RST\n0,1,1,0\n0.001,1,1,1\n";
    board.desk.write("lp.csv", only_a_reset);
    let said = board.run("send lp.csv").stderr;
    assert!(said.starts_with("lp.csv: note: no LP command"), "{said}");
}
