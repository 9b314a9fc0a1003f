use std::fmt::Write;
use std::fs;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use ddic_hdl::{Config, Inputs, Outputs};
use ddic_protocol::{LpLevels, debug};
use ddic_sim::{Bench, Device, Link, NS, Picoseconds, PinChange, Wiring};

use crate::Rig;

/// Stands where the chip would be. It is always busy, so that no traffic is skipped.
struct Absent;

impl Device for Absent {
    fn evaluate(&mut self, _: &Inputs, outputs: &mut Outputs) {
        outputs.busy = 1;
    }
}

/// A host with no chip, whose pins are recorded for a board. It cannot hear, so it has its own
/// [`Traffic::listen`] in place of a turnaround.
pub struct Traffic {
    rig: Rig,
    link: Link,
    serial_text: String,
}

impl Deref for Traffic {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

impl DerefMut for Traffic {
    fn deref_mut(&mut self) -> &mut Rig {
        &mut self.rig
    }
}

impl Traffic {
    /// A host for this chip, which first waits for the board to come up.
    pub fn new(config: &Config, link: Link, start_up: Picoseconds) -> Self {
        let wiring = Wiring::straight(&config.profile, link.lanes);
        let mut bench = Bench::with_device(config, Box::new(Absent), wiring);
        bench.record_pins();
        let mut rig = Rig::around(bench, link.clone());
        rig.idle(start_up);
        Self {
            rig,
            link,
            serial_text: String::new(),
        }
    }

    /// Hands the bus over, and takes it back after `patience`.
    pub fn listen(&mut self, patience: Picoseconds) {
        let lp = u64::from(self.link.lp_ns) * NS;
        self.drive_data_lane(&[
            (0b10, lp),
            (0b00, lp),
            (0b10, lp),
            (0b00, patience),
            (0b10, lp),
            (0b11, 2 * lp),
        ]);
    }

    /// Starts to send a request to the debug port, and returns its bytes on the wire.
    pub fn talk(&mut self, request: &[u8]) -> usize {
        let (now, frame) = (self.bench().now(), debug::frame(request));
        self.serial_text
            .extend(frame.iter().map(|byte| format!("{now} {byte:x}\n")));
        frame.len()
    }

    /// Writes the files that the models play, and returns the unit interval.
    pub(super) fn write(&mut self, folder: &Path) -> Picoseconds {
        let unit_interval = self.link.unit_interval();
        let (mut lp_text, mut hs_text) = (String::new(), String::new());
        let (mut lp, mut resx) = (LpLevels::STOP, true);
        let bench = self.bench();
        let end = (bench.now(), PinChange::Resx(true));
        for &(time, change) in bench.recorded_pins().iter().chain([&end]) {
            match change {
                PinChange::Lp(levels) => lp = levels,
                PinChange::Resx(high) => resx = high,
                PinChange::Word(word) => {
                    writeln!(hs_text, "{} {word:x}", time - 8 * unit_interval).expect("it is text");
                    continue;
                }
            }
            let single = u32::from(resx) << 2 | u32::from(lp.clock_p) << 1 | u32::from(lp.clock_n);
            writeln!(lp_text, "{time} {single:x}{:x}{:x}", lp.data_p, lp.data_n)
                .expect("it is text");
        }
        for (name, text) in [
            ("lp.txt", &lp_text),
            ("hs.txt", &hs_text),
            ("serial.txt", &self.serial_text),
        ] {
            fs::write(folder.join(name), text).expect("the folder is writable");
        }
        unit_interval
    }
}
