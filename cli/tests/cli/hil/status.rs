use serde_json::{Value, json};

use super::{JD9852, Served};
use crate::support::Desk;

fn explanations(status: &Value) -> Vec<&str> {
    let all = status["explanations"].as_array().unwrap();
    all.iter().map(|it| it.as_str().unwrap()).collect()
}

fn of_lanes(status: &Value, field: &str) -> Value {
    status["lanes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|lane| lane[field].clone())
        .collect()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, share: f64) {
    let miss = (value.as_f64().unwrap() - expected).abs();
    assert!(miss <= share * expected, "{value} is not near {expected}");
}

#[test]
fn a_board_with_no_host_says_so() {
    let board = Served::new(JD9852);
    let status = board.status();
    assert_eq!(
        [&status["panel"], &status["width"], &status["height"]],
        [&json!("jd9852"), &json!(48), &json!(16)]
    );
    assert_eq!(
        (&status["link_errors"], &status["packets"]),
        (&json!({}), &json!(0))
    );
    assert_eq!(of_lanes(&status, "state"), json!(["LP-11"]));
    assert_eq!(status["clock"]["running"], false);
    // After a reset the window is the whole glass.
    assert_eq!(status["registers"]["2a"], "00 00 00 2f");
    assert_eq!(status["registers"]["2b"], "00 00 00 0f");
    let text = board.ask("status");
    assert!(
        text.contains("nothing has arrived") && text.contains("asleep"),
        "{text}"
    );
    assert!(board.refusal("tune").contains("no bursts are arriving"));
}

#[test]
fn the_clock_the_skew_and_the_video_are_measured() {
    let board = Served::with_video(Desk::new(), "--rate 400 --skew 0,11,3,7 --mode sync-pulse");
    let status = board.status();
    assert_near(&status["clock"]["lane_mbps"], 400.0, 0.02);
    assert_eq!(
        of_lanes(&status, "saw_sot"),
        json!([true, true, true, true])
    );
    assert_eq!(of_lanes(&status, "skew_ui"), json!([0, 11, 3, 7]));
    let video = &status["video"];
    for (field, value) in [
        ("width", 48),
        ("height", 16),
        ("lines", 24),
        ("vsync_lines", 2),
        ("lines_before_active", 5),
        ("lines_after_active", 3),
    ] {
        assert_eq!(video[field], value, "{field}");
    }
    assert_eq!(video["pixel_format"], "rgb888");

    assert_near(&video["sync_to_pixels_us"], 2.0, 0.05);
    assert_eq!(
        explanations(&status),
        ["the link is clean, and the display is on"]
    );

    let status: Value = serde_json::from_str(&board.ask("status --json --page 0")).unwrap();
    assert_eq!(status["vendor_registers"], json!({"b7": "7e 7d 01"}));
    assert_eq!(status["link_errors"], json!({}));
}

#[test]
fn a_lane_with_its_pins_exchanged_is_named() {
    let board = Served::with_video(Desk::new(), "--invert-lane 2");
    let status = board.status();
    assert_eq!(
        of_lanes(&status, "saw_sot"),
        json!([true, true, false, true])
    );
    assert_eq!(
        explanations(&status)[0],
        "clock present, no SoT on lane 2: check its polarity"
    );
    assert!(status["link_errors"]["sot_sync"].as_u64() > Some(0));
}

#[test]
fn injected_faults_are_counted_until_they_are_cleared() {
    let board = Served::new(JD9852);
    board.send(
        "raw lp 15 35 01 1f; raw hs 39 03 00 09 2c 23 12 63 00; raw lp 39 03 00 09 2c; lp 45 00",
    );
    let counted = json!({"ecc_single": 1, "checksum": 1, "length": 1, "virtual_channel": 1});
    assert_eq!(board.status()["link_errors"], counted);
    assert!(board.ask("status --clear").contains("checksum, 1 time(s)"));
    assert_eq!(board.status()["link_errors"], json!({}));
}

#[test]
fn the_frame_rate_is_measured_and_watching_goes_on() {
    let board = Served::with_video(Desk::new(), "");
    assert_near(
        &board.status()["video"]["frame_hz"],
        1e7 / (100.0 * 24.0),
        0.01,
    );
    let mut watch = board.start("status --watch --json");
    let mut packets = || serde_json::from_str::<Value>(&watch.line()).unwrap()["packets"].as_u64();
    assert!(packets() < packets());
}

/// At 500 Mb/s a bit is 80 steps, and jitter spoils 12 of them on each side of an edge. The clock
/// is 40 steps late, so the eye's middle has moved from step 11 to 51, and the usual delay fails.
#[test]
fn tuning_finds_the_eye_and_mends_the_link() {
    let board = Served::with_video(Desk::new(), "--rate 500 --clock-late 1000");
    assert_ne!(board.status()["link_errors"], json!({}));
    let said = board.ask("tune --packets 8");
    assert!(
        said.contains("error-free from 23 to 79") && said.contains("input delay 51,"),
        "{said}"
    );
    board.ask("screenshot");
    let status = board.status();
    assert_eq!(
        (&status["link_errors"], &status["tuning"]["input_delay"]),
        (&json!({}), &json!(51))
    );
}

/// The host's sync word starts 145 ns and a few bits into a burst.
#[test]
fn a_settle_time_that_outlasts_the_sync_word_loses_the_burst() {
    let board = Served::with_video(Desk::new(), "");
    assert!(
        board
            .ask("tune --settle 400")
            .contains("settle time 399 ns")
    );
    let mut watch = board.start("status --watch --json");
    assert!((0..20).any(|_| watch.line().contains("sot_sync")));
    drop(watch);
    assert!(
        board
            .refusal("tune --settle 5000")
            .contains("settle time can be")
    );
    board.ask("tune --settle 112 --input-delay 12");
    board.ask("screenshot");
    board.ask("status --clear");
    board.ask("screenshot");
    assert_eq!(board.status()["link_errors"], json!({}));
}
