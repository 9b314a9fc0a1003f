//! Seeded random traffic, judged by the reference model. `scripts/soak` runs it for long.

mod case;
pub mod judge;
pub mod packets;
pub mod setup;
mod shrink;
mod sweeps;
pub mod traffic;

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use case::Case;
use ddic_protocol::{Action, Size};
use ddic_sim::Model;
use ddic_testbench::Chip;
use judge::{Tally, judge};
use shrink::shrink;

/// A run ends at this many, since each takes time to shrink.
const MOST_FAILURES: usize = 3;
/// Video in LP is so slow that a case could otherwise shrink for minutes.
const SHRINK_TIME: Duration = Duration::from_secs(20);

/// Fails with a script that replays the failure.
fn check(case: Case, name: &str) -> Result<Tally, String> {
    judge(&case).map_err(|wrong| {
        // A mutant is only to be caught.
        assert!(!ddic_testbench::models::has_mutant(), "{wrong}");
        let started = Instant::now();
        let case = shrink(case, |case| started.elapsed() < SHRINK_TIME && judge(case).is_err());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.dsi"));
        std::fs::write(&path, case.script()).unwrap();
        let (shrunk, script) = (judge(&case).unwrap_err(), case.script());
        let path = path.display();
        format!("{name}, {wrong}\nShrunk, {shrunk}\n{script:.2000}\nTo see it again: scripts/soak replay {path}")
    })
}

fn run(model: &Model, seeds: Range<u64>) {
    assert_none(&failures(model, seeds));
}

fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn failures(model: &Model, seeds: Range<u64>) -> Vec<String> {
    let (config, mut sum) = (model.config(), Tally::default());
    let mut failures = Vec::new();
    for seed in seeds.clone() {
        let case = traffic::case(config, seed);
        let steps = case.steps.len();
        let tally = match check(case, &format!("{}-{seed}", config.profile.name)) {
            Ok(tally) => tally,
            Err(failure) => {
                failures.push(failure);
                match failures.len() {
                    MOST_FAILURES => break,
                    _ => continue,
                }
            }
        };
        assert_eq!(tally.steps, steps, "the reference left seed {seed} open");
        sum.steps += tally.steps;
        sum.replies += tally.replies;
        sum.faults += tally.faults;
        sum.pixels += tally.pixels;
    }
    println!("{} {seeds:?}: {sum:?}", config.profile.name);
    assert!(
        !failures.is_empty() || (sum.replies > 0 && sum.faults > 0 && sum.pixels > 0),
        "{sum:?}"
    );
    failures
}

macro_rules! quick {
    ($($name:ident: $chip:ident, $cases:literal;)*) => {$(
        #[test]
        fn $name() {
            run(Chip::$chip.model(), 0..$cases);
        }
    )*};
}

quick! {
    generic_agrees_with_the_reference: Generic, 40;
    jd9852_agrees_with_the_reference: Jd9852, 3;
    st7102_agrees_with_the_reference: St7102, 20;
    jd9165_agrees_with_the_reference: Jd9165, 20;
    nt35590_agrees_with_the_reference: Nt35590, 40;
    tftmd089030_agrees_with_the_reference: Tftmd089030, 10;
}

/// The soak takes every chip with DSI.
#[test]
fn every_other_profile_agrees_with_the_reference() {
    let others = Chip::representative().filter(|chip| matches!(chip, Chip::Other(_)));
    for chip in others {
        run(chip.model(), 0..10);
    }
}

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    let number = |text: String| text.parse().unwrap_or_else(|_| panic!("{name}={text}"));
    std::env::var(name).map_or(default, number)
}

/// Each shard is a test, so that cargo-nextest can share them out.
fn soak(shard: u64) {
    let cases = setting("DDIC_CASES", 50);
    let first = setting("DDIC_SEED", 1000) + shard * cases;
    let size = Size::new(48, 16).unwrap();
    let of_chip = |chip: Chip| failures(chip.model_of_size(size), first..first + cases);
    assert_none(&Vec::from_iter(Chip::built_in().flat_map(of_chip)));
}

macro_rules! shards {
    ($($name:ident = $shard:literal)*) => {$(
        #[test]
        #[ignore = "scripts/soak"]
        fn $name() {
            soak($shard);
        }
    )*};
}

shards! {
    soak_0 = 0  soak_1 = 1  soak_2 = 2  soak_3 = 3  soak_4 = 4  soak_5 = 5  soak_6 = 6  soak_7 = 7
    soak_8 = 8  soak_9 = 9  soak_a = 10 soak_b = 11 soak_c = 12 soak_d = 13 soak_e = 14 soak_f = 15
}

#[test]
#[ignore = "scripts/soak replay"]
fn replay() {
    let path = std::env::var("DDIC_REPLAY").expect("DDIC_REPLAY names a script");
    let case = Case::open(path.as_ref());
    let tally = judge(&case).unwrap_or_else(|wrong| panic!("{path}: {wrong}"));
    let (judged, all) = (tally.steps, case.steps.len());
    assert_eq!(judged, all, "the reference leaves the next step open");
}

/// The hardware is a JD9165, and the reference is told that it is an ST7102.
#[test]
fn a_failure_shrinks_to_a_script_that_replays_it() {
    let st7102 = Chip::St7102.config();
    let fails = |case: &Case| judge::judge_as(case, &st7102).is_err();
    let case = traffic::case(Chip::Jd9165.model().config(), 1);
    assert!(case.steps.len() > 50 && fails(&case));

    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, shrink(case, fails).script()).unwrap();
    let replayed = Case::open(script.path());
    assert!(replayed.steps.len() <= 3, "{}", replayed.script());
    assert_eq!(replayed.steps.last().unwrap().action, Action::Turnaround);
    assert!(fails(&replayed) && judge(&replayed).is_ok());
}
