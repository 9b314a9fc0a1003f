//! The mutation run of `scripts/mutate`: the other tests must catch Yosys's mutants.

mod netlist;
mod suite;

use std::sync::Mutex;
use std::thread;

use ddic_testbench::{Chip, models};
use suite::Suite;

use crate::random::setting;

/// The generic chip has the link in full. The others have the commands that it lacks.
const DRAWS: [(Chip, &[&str], usize); 3] = [
    (Chip::Generic, &["bursts", "framing"], 100),
    (Chip::Nt35590, &["commands"], 60),
    (Chip::Jd9165, &["commands"], 40),
];

/// `DDIC_ONLY` names some mutants to try again, such as `Generic 7,Jd9165 12`.
fn is_wanted(chip: Chip, number: u32) -> bool {
    let is_named = |list: String| {
        list.split(',')
            .any(|own| own == format!("{chip:?} {number}"))
    };
    std::env::var("DDIC_ONLY").map_or(true, is_named)
}

/// Describes each mutant of one draw that no test catches.
fn survivors(chip: Chip, layers: &[&str], count: usize) -> Vec<String> {
    if !(1..=count as u32).any(|number| is_wanted(chip, number)) {
        return Vec::new();
    }
    let drawn = netlist::draw(chip, layers, count, setting("DDIC_SEED", 1));
    // Built once here, so that no test's time includes it.
    models::mutants(&chip.config(), &drawn.netlist);
    let suite = Suite::for_mutants(chip, &drawn.netlist);
    let waiting = (1..).zip(&drawn.descriptions);
    let waiting = Mutex::new(waiting.filter(|(number, _)| is_wanted(chip, *number)));
    let next = || waiting.lock().unwrap().next();
    let survives = |(number, description): (u32, &String)| {
        let catcher = suite.catcher_of(number);
        let verdict = catcher.as_deref().unwrap_or("SURVIVES");
        println!("{chip:?} {number}: {verdict}: {description}");
        catcher
            .is_none()
            .then(|| format!("{chip:?} {number}: {description}"))
    };
    let work = || Vec::from_iter(std::iter::from_fn(next).filter_map(survives));
    thread::scope(|scope| {
        let cores = thread::available_parallelism().unwrap().get();
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        (workers.into_iter())
            .flat_map(|worker| worker.join().unwrap())
            .collect()
    })
}

#[test]
#[ignore = "scripts/mutate"]
fn nine_mutants_in_ten_are_caught() {
    let wanted = |(chip, _, count)| {
        (1..=count as u32)
            .filter(|&own| is_wanted(chip, own))
            .count()
    };
    let all: usize = DRAWS.map(wanted).iter().sum();
    let survivors = DRAWS.map(|(chip, layers, count)| survivors(chip, layers, count));
    let survivors = survivors.concat();
    let caught = all - survivors.len();
    println!("{}\n{caught} of {all} caught", survivors.join("\n"));
    assert!(10 * caught >= 9 * all);
}
