//! Runs this program's own tests again, with a mutant in place of one chip.

use std::process::{Command, Output};
use std::sync::Mutex;
use std::time::Instant;

use ddic_testbench::{Chip, models};
use tempfile::TempDir;

/// The tests that bear on the link and on commands.
const CHOSEN: [&str; 18] = [
    "burst::",
    "chips::",
    "command::",
    "command_limits::",
    "faults::generic",
    "faults::nt35590",
    "memory::",
    "packet::",
    "quirks::",
    "random::generic",
    "random::jd9165",
    "random::nt35590",
    "random::sweeps::",
    "registers::",
    "reply::",
    "scan::the_nt35590",
    "sync_word::",
    "video::",
];

/// These wait out milliseconds, or need a model of their own.
const SLOW: [&str; 6] = [
    "deep_standby",
    "time",
    "a_second_turnaround",
    "jd9852",
    "2500",
    "slower_core",
];

/// A test that passes with no mutant on.
#[derive(Clone)]
struct Test {
    name: String,
    chip: Chip,
    seconds: f64,
    tries: u32,
    catches: u32,
}

impl Test {
    /// The mutants that it is expected to catch in a second.
    fn promise(&self) -> f64 {
        // Random traffic catches the most, and stops at its first failure.
        let prior = if self.name.ends_with("the_reference") {
            20.0
        } else {
            0.5
        };
        (f64::from(self.catches) + prior) / f64::from(self.tries + 2) / self.seconds
    }
}

pub struct Suite {
    netlists: TempDir,
    tests: Mutex<Vec<Test>>,
}

impl Suite {
    /// Finds the tests that use these chips. Each must pass on the netlists with no mutant on.
    pub fn for_mutants(netlists: &[(Chip, &str)]) -> Self {
        let suite = Self {
            netlists: TempDir::new().unwrap(),
            tests: Mutex::default(),
        };
        for (chip, netlist) in netlists {
            let config = chip.config();
            let file = suite
                .netlists
                .path()
                .join(format!("{}.v", config.profile.name));
            std::fs::write(file, netlist).unwrap();
            // Built here, so that no test's time includes it.
            models::mutants(&config, netlist);
        }
        let list = Command::new(std::env::current_exe().unwrap())
            .arg("--list")
            .output();
        let list = String::from_utf8(list.unwrap().stdout).unwrap();
        let names = list.lines().filter_map(|line| line.strip_suffix(": test"));
        let is_chosen = |name: &&str| {
            CHOSEN.iter().any(|own| name.starts_with(own))
                && !SLOW.iter().any(|own| name.contains(own))
        };
        for name in names.filter(is_chosen) {
            let started = Instant::now();
            let run = suite.run(name, netlists[0].0, 0, 3600.0);
            let (said, seconds) = (
                String::from_utf8_lossy(&run.stderr),
                started.elapsed().as_secs_f64(),
            );
            assert!(run.status.success(), "{name} fails with no mutant: {said}");
            println!("{name} passes with no mutant in {seconds:.1} s");
            let is_used = |chip: &Chip| {
                said.contains(&format!(
                    "{} {}",
                    models::MUTANT_IS_USED,
                    chip.config().profile.name
                ))
            };
            let test = |chip| Test {
                name: name.to_owned(),
                chip,
                seconds,
                tries: 0,
                catches: 0,
            };
            let chips = netlists.iter().map(|(chip, _)| *chip);
            suite
                .tests
                .lock()
                .unwrap()
                .extend(chips.filter(is_used).map(test));
        }
        suite
    }

    /// The limit is on the processor's time, so that a busy machine makes no test look hung.
    fn run(&self, test: &str, chip: Chip, mutant: u32, most_seconds: f64) -> Output {
        let (chip, folder) = (chip.config().profile.name, self.netlists.path().display());
        Command::new("sh")
            .args([
                "-c",
                &format!("ulimit -t {most_seconds:.0} && exec \"$@\""),
                "sh",
            ])
            .arg(std::env::current_exe().unwrap())
            .args(["--exact", "--nocapture", test])
            .env(models::MUTANT, format!("{chip} {mutant} {folder}"))
            .env("RUST_BACKTRACE", "0")
            .output()
            .unwrap()
    }

    /// The first test that fails or hangs. Those go first that have caught the most for their time.
    pub fn catcher_of(&self, chip: Chip, mutant: u32) -> Option<String> {
        let mut tests = self.tests.lock().unwrap().clone();
        tests.retain(|test| test.chip == chip);
        tests.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
        let mut names = tests.into_iter().map(|test| test.name);
        names.find(|name| self.catches(name, chip, mutant))
    }

    fn catches(&self, name: &str, chip: Chip, mutant: u32) -> bool {
        let is_it = |test: &Test| test.name == name && test.chip == chip;
        let place = self.tests.lock().unwrap().iter().position(is_it).unwrap();
        let seconds = self.tests.lock().unwrap()[place].seconds;
        let started = Instant::now();
        let is_caught = !self
            .run(name, chip, mutant, 4.0 * seconds + 3.0)
            .status
            .success();
        let test = &mut self.tests.lock().unwrap()[place];
        (test.tries, test.catches) = (test.tries + 1, test.catches + u32::from(is_caught));
        // Its first run may have had to build another chip.
        if !is_caught {
            test.seconds = test.seconds.min(started.elapsed().as_secs_f64());
        }
        is_caught
    }
}
