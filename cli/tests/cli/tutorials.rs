//! The manual's tutorials, followed as a new user would follow them.
//!
//! Each command of a `console` block is run, and each `diff` block is applied. A command that needs
//! a board is in an `sh` block, and is left out.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use image::imageops::{FilterType, resize};

use crate::example::has_icarus;
use crate::support::{Desk, open};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// `...` stands for any text.
fn fits(line: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else {
        return line == pattern;
    };
    line.strip_prefix(start).is_some_and(|line| {
        let mut tails = (0..=line.len()).filter_map(|skipped| line.get(skipped..));
        tails.any(|tail| fits(tail, rest))
    })
}

/// A command must print the lines that are shown under it, or succeed if none is.
fn run(desk: &Desk, command: &str, shown: &[&str]) {
    let programs = Path::new(env!("CARGO_BIN_EXE_ddic")).parent().unwrap();
    let usual = env::var_os("PATH").unwrap();
    let path = [programs.to_owned()].into_iter();
    let output = Command::new("sh")
        .args(["-c", &format!("{command} 2>&1")])
        .env(
            "PATH",
            env::join_paths(path.chain(env::split_paths(&usual))).unwrap(),
        )
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorials"),
        )
        .current_dir(desk.path("work"))
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() || !shown.is_empty(),
        "`{command}` failed:\n{printed}"
    );
    let mut lines = printed.lines();
    for pattern in shown {
        assert!(
            lines.any(|line| fits(line, pattern)),
            "`{command}` did not print `{pattern}`:\n{printed}"
        );
    }
}

/// Works in the folder `work`, beside a link to the clone.
fn follow(tutorial: &str) -> Desk {
    let desk = Desk::new();
    symlink(in_repository(""), desk.path("ddic")).unwrap();
    fs::create_dir(desk.path("work")).unwrap();
    let text = fs::read_to_string(in_repository(&format!("docs/tutorials/{tutorial}.md")));
    for block in text.unwrap().split("```").skip(1).step_by(2) {
        if let Some(patch) = block.strip_prefix("diff\n") {
            desk.write("edit.patch", patch);
            run(&desk, "git apply --unidiff-zero ../edit.patch", &[]);
        } else if let Some(session) = block.strip_prefix("console") {
            for step in session.split("\n$ ").skip(1) {
                let lines = Vec::from_iter(step.lines());
                run(&desk, lines[0], &lines[1..]);
            }
        }
    }
    desk
}

/// The manual's picture may be an enlarged one.
fn assert_pictured(desk: &Desk, made: &str, in_manual: &str) {
    let made = open(&desk.path("work").join(made));
    let shown = open(&in_repository("docs/images").join(in_manual));
    let enlarged = resize(&made, shown.width(), shown.height(), FilterType::Nearest);
    assert!(enlarged == shown, "{in_manual} is out of date");
}

#[test]
fn the_black_screen_is_fixed() {
    assert_pictured(&follow("black-screen"), "out/frame.png", "test-card.png");
}

#[test]
fn the_receiver_gives_its_gradient() {
    if has_icarus() {
        assert_pictured(&follow("receiver"), "frame.ppm", "gradient.png");
    }
}

#[test]
#[ignore = "compiles ddic again, in a crate of its own; scripts/long runs it"]
fn the_screenshot_test_catches_a_moved_word() {
    let desk = follow("screenshot-test");
    assert_pictured(&desk, "out/difference.png", "difference.png");
}

#[test]
fn the_raspberry_pi_gets_its_overlay() {
    let overlay = follow("raspberry-pi").read("work/out/raspberry-pi.dts");
    assert!(overlay.contains("hactive = <1280>;"), "{overlay}");
}

#[test]
#[should_panic(expected = "did not print")]
fn output_that_a_tutorial_has_wrong_is_caught() {
    let desk = Desk::new();
    fs::create_dir(desk.path("work")).unwrap();
    run(&desk, "echo one two three", &["one ... two"]);
}
