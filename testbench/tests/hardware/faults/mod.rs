//! The fault campaign. `scripts/faults` runs the whole of it, and prints its table.
//!
//! After each fault the receiver must come to rest, raise and report the errors that its wires call
//! for, accept just the sound packets on them, and show the next picture perfectly.

mod inject;
mod outcome;
mod panel;
mod receiver;
mod saboteur;

use std::ops::Range;
use std::sync::Mutex;
use std::thread;

use ddic_protocol::Size;
use ddic_sim::Model;
use ddic_testbench::rx::Build;
use ddic_testbench::{Chip, models};
use fastrand::Rng;
use inject::{KINDS, Kind};
use outcome::{Class, Counts, RESET};
use panel::Panel;
use receiver::StandAlone;

use crate::random::setting;

/// Each kind on the link, and a reset.
const FAULTS_PER_SEED: u64 = KINDS.len() as u64 + 1;

/// A design on one link. Each call injects a fault, and makes all the checks that follow it.
trait Target {
    fn suffer(&mut self, kind: &Kind) -> Result<Class, String>;
    fn suffer_a_reset(&mut self) -> Result<(), String>;
}

/// One fault of each kind, in a random order.
fn one_of_each(target: &mut impl Target, seed: u64, counts: &mut Counts) -> Result<(), String> {
    let mut order = Vec::from_iter(KINDS.iter().map(Some).chain([None]));
    Rng::with_seed(!seed).shuffle(&mut order);
    for kind in order {
        let (name, class) = match kind {
            Some(kind) => (kind.name, target.suffer(kind)),
            None => (RESET, target.suffer_a_reset().map(|()| Class::Right)),
        };
        counts.note(name, class.map_err(|wrong| format!("{name}: {wrong}"))?);
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Design {
    Panel(&'static Model),
    Receiver(Build),
}

impl Design {
    /// The seed draws the link, the traffic and the faults.
    fn run(self, seed: u64, counts: &mut Counts) -> Result<(), String> {
        match self {
            Self::Panel(model) => {
                let mut panel = Panel::new(model, seed);
                let run = panel
                    .light()
                    .and_then(|()| one_of_each(&mut panel, seed, counts));
                run.map_err(|wrong| format!("seed {seed}: {wrong}\n{:?}", panel.setup))
            }
            Self::Receiver(build) => {
                let mut receiver = StandAlone::new(build, seed);
                let run = one_of_each(&mut receiver, seed, counts);
                run.map_err(|wrong| format!("{build:?}, seed {seed}: {wrong}\n{:?}", receiver.link))
            }
        }
    }

    /// The counts, and the first few seeds that fail.
    fn campaign(self, seeds: Range<u64>) -> (Counts, Vec<String>) {
        let mut counts = Counts::default();
        let failures = seeds.filter_map(|seed| self.run(seed, &mut counts).err());
        let failures = failures
            // The whole campaign takes half an hour, so this is said at once.
            .inspect(|failure| eprintln!("{}", failure.lines().next().unwrap_or_default()))
            .take(if models::has_mutant() { 1 } else { 8 })
            .collect();
        (counts, failures)
    }
}

fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

macro_rules! quick {
    ($($name:ident: $chip:ident, $seeds:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_none(&Design::Panel(Chip::$chip.model()).campaign(0..$seeds).1);
        }
    )*};
}

quick! {
    generic_survives_every_kind_of_fault: Generic, 10;
    st7102_survives_every_kind_of_fault: St7102, 3;
    nt35590_survives_every_kind_of_fault: Nt35590, 3;
    tftmd089030_survives_every_kind_of_fault: Tftmd089030, 2;
}

#[test]
fn the_receiver_survives_every_kind_of_fault() {
    for build in [Build::Full, Build::Small] {
        assert_none(&Design::Receiver(build).campaign(0..20).1);
    }
}

/// A small glass, since a picture follows each fault.
fn small(chip: Chip) -> &'static Model {
    chip.model_of_size(Size::new(16, 4).unwrap())
}

fn seeds(count: u64) -> Range<u64> {
    let first = setting("DDIC_SEED", 0);
    first..first + count
}

/// Shares the faults out evenly among the designs, each of which gets a thread.
fn shared_out(designs: &[Design], faults: u64, failures: &Mutex<Vec<String>>) -> Counts {
    let each = faults.div_ceil(designs.len() as u64 * FAULTS_PER_SEED);
    let sum = Mutex::new(Counts::default());
    thread::scope(|scope| {
        for design in designs {
            scope.spawn(|| {
                let (counts, failed) = design.campaign(seeds(each));
                sum.lock().unwrap().add(&counts);
                failures.lock().unwrap().extend(failed);
            });
        }
    });
    sum.into_inner().unwrap()
}

#[test]
#[ignore = "scripts/faults"]
fn the_whole_campaign() {
    let faults = setting("DDIC_FAULTS", 1_000_000);
    // A panel costs several times as much to simulate, and has the same link.
    let on_panels = setting("DDIC_PANEL_FAULTS", faults / 10).min(faults);
    let chips = Chip::representative().filter(|_| on_panels > 0);
    let panels = Vec::from_iter(chips.map(|chip| Design::Panel(small(chip))));
    let receivers = [Build::Full, Build::Small].map(Design::Receiver);
    let (mut all, mut rows, failures) = (Counts::default(), String::new(), Mutex::default());
    for (name, designs, faults) in [
        ("Of those, on the panel", &panels[..], on_panels),
        ("On `ddic_rx`", &receivers, faults - on_panels),
    ] {
        if faults > 0 {
            let counts = shared_out(designs, faults, &failures);
            rows += &format!("{}\n", counts.sum_row(name));
            all.add(&counts);
        }
    }
    println!("\n{all}\n{rows}");
    assert_none(&failures.into_inner().unwrap());
}

#[test]
#[ignore = "scripts/faults"]
fn registers_may_power_up_with_any_values() {
    let chips = [Chip::Jd9852, Chip::St7102, Chip::Nt35590, Chip::Tftmd089030];
    let seeds = seeds(setting("DDIC_CASES", 250));
    for chip in chips {
        let model = models::with_random_registers(small(chip).config());
        for seed in seeds.clone() {
            let model = model.with_knob(seed as u32);
            let mut panel = Panel::new(&model, seed);
            panel.host.reset();
            assert_eq!(panel.recover(), Ok(()), "seed {seed}: {:?}", panel.setup);
        }
    }
    println!(
        "\nPower-ups from random registers: {}",
        chips.len() * seeds.count()
    );
}
