use image::RgbImage;

use super::{JD9852, ST7102, Served};
use crate::support::{Desk, open, six_bit};

impl Served {
    #[track_caller]
    pub fn screenshot(&self) -> RgbImage {
        let ran = self.run("screenshot --out shots/glass.png");
        assert!(
            ran.status == 0 && !ran.stderr.contains("changed"),
            "{}",
            ran.stderr
        );
        open(&self.desk.path("shots/glass.png"))
    }
}

fn card(size: &str) -> RgbImage {
    ddic_bringup::test_card(size.parse().unwrap())
}

/// Noise takes three shots, of 256 pixels each.
#[test]
fn video_is_read_over_several_frames_without_disturbing_it() {
    let desk = Desk::new();
    let noise = desk.noise(48, 16);
    let board = Served::with_video(desk, "--image noise.png");
    assert_eq!(board.screenshot(), noise);
    assert_eq!(board.status()["link_errors"], serde_json::json!({}));

    board.ask("card on");
    assert_eq!(board.screenshot(), card("48x16"));
    assert!(
        board
            .ask("status")
            .contains("the test card hides the picture")
    );
    board.ask("card off");
    // This turns the picture upside down, which in video the glass does.
    board.send("lp 15 36 01");
    board.ask("screenshot");
    assert_eq!(board.screenshot(), image::imageops::flip_vertical(&noise));
}

#[test]
fn a_selftest_leaves_the_card_in_gram() {
    let board = Served::new(JD9852);
    assert!(board.screenshot().iter().all(|&level| level == 0));
    let said = board.ask("selftest");
    assert_eq!(
        said.lines().filter(|line| line.starts_with("ok ")).count(),
        3,
        "{said}"
    );
    assert_eq!(board.screenshot(), six_bit(card("48x16")));
    assert!(
        board
            .refusal("selftest --panel st7102")
            .contains("is for jd9852, not st7102")
    );
}

#[test]
fn a_selftest_with_no_gram_leaves_the_hardwares_card_until_a_reset() {
    let board = Served::new(ST7102);
    board.ask("selftest");
    assert_eq!(board.screenshot(), card("48x16"));
    board.send("reset; lp 05 11; lp 05 29");
    assert!(
        board
            .refusal("screenshot --out none.png")
            .contains("no whole frame")
    );
    assert!(!board.desk.path("none.png").exists());
}
