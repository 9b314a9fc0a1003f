//! Runs this program's own tests again, with a mutant in place of one chip.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ddic_testbench::{Chip, models};
use tempfile::NamedTempFile;

/// The tests that bear on the link and on commands, in the order in which they are tried.
const GROUPS: [&[&str]; 4] = [
    &["command_limits::", "packet::", "chips::", "faults::"],
    &[
        "random::generic",
        "random::jd9165",
        "random::nt35590",
        "random::sweeps::",
    ],
    &["sync_word::", "burst::", "command::"],
    &["phy::", "reply::", "memory::", "video::"],
];

/// These wait out milliseconds, or need a large model.
const SLOW: [&str; 4] = ["deep_standby", "times_out", "a_second_turnaround", "jd9852"];

/// Tests that pass with no mutant on, and the time that they take.
#[derive(Default)]
struct Batch {
    tests: Vec<String>,
    time: Duration,
}

pub struct Suite {
    chip: Chip,
    netlist: NamedTempFile,
    batches: Vec<Batch>,
}

impl Suite {
    /// Finds the tests that use this chip. Each must pass on the netlist with no mutant on.
    pub fn for_mutants(chip: Chip, netlist: &str) -> Self {
        let mut suite = Self {
            chip,
            netlist: NamedTempFile::new().unwrap(),
            batches: Vec::new(),
        };
        std::fs::write(&suite.netlist, netlist).unwrap();
        suite.batches = GROUPS.map(|modules| suite.batch(modules)).into();
        suite.batches.retain(|batch| !batch.tests.is_empty());
        suite
    }

    fn batch(&self, modules: &[&str]) -> Batch {
        let list = self.tests(0).arg("--list").output().unwrap().stdout;
        let list = String::from_utf8(list).unwrap();
        let names = list.lines().filter_map(|line| line.strip_suffix(": test"));
        let mut batch = Batch::default();
        let is_chosen = |name: &&str| {
            modules.iter().any(|own| name.starts_with(own))
                && !SLOW.iter().any(|own| name.contains(own))
        };
        for name in names.filter(is_chosen) {
            let started = Instant::now();
            let run = self.tests(0).args(["--nocapture", name]).output().unwrap();
            let said = String::from_utf8_lossy(&run.stderr);
            assert!(run.status.success(), "{name} fails with no mutant: {said}");
            if said.contains(models::MUTANT_IS_USED) {
                batch.tests.push(name.to_owned());
                batch.time += started.elapsed();
                println!("{:?} runs {name} in {:.1?}", self.chip, started.elapsed());
            }
        }
        batch
    }

    fn tests(&self, mutant: u32) -> Command {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let (chip, file) = (self.chip, self.netlist.path().display());
        command.env(models::MUTANT, format!("{chip:?} {mutant} {file}"));
        command.args(["--exact", "--test-threads", "1"]);
        command
    }

    /// The first test that fails or hangs.
    pub fn catcher_of(&self, mutant: u32) -> Option<String> {
        (self.batches.iter()).find_map(|batch| self.first_failure(mutant, batch))
    }

    fn first_failure(&self, mutant: u32, batch: &Batch) -> Option<String> {
        let mut command = self.tests(mutant);
        command.args(&batch.tests).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, failures) = mpsc::channel();
        std::thread::spawn(move || {
            let failure = lines.find_map(|line| {
                let line = line.ok()?;
                Some(line.strip_suffix(" ... FAILED")?.replace("test ", ""))
            });
            // The receiver is gone after a hang.
            let _ = failure.map(|name| sender.send(name));
        });
        let failure = match failures.recv_timeout(4 * batch.time + Duration::from_secs(20)) {
            Ok(name) => Some(name),
            Err(RecvTimeoutError::Timeout) => Some("a hang".to_owned()),
            Err(RecvTimeoutError::Disconnected) => {
                (!child.wait().unwrap().success()).then(|| "an abort".to_owned())
            }
        };
        child.kill().unwrap();
        child.wait().unwrap();
        failure
    }
}
