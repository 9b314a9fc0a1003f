//! The mutation run of `scripts/mutate`: the other tests must catch Yosys's mutants.

mod netlist;
mod proof;
mod suite;

use std::sync::{LazyLock, Mutex};
use std::thread;
use std::time::Instant;

use ddic_testbench::Chip;
use netlist::Mutants;
use proof::Prover;
use suite::Suite;

use crate::random::setting;

/// The generic chip has the link in full. The others have the commands that it lacks.
/// Each has the words for the manual's table, and its share of the mutants in tenths.
const DRAWS: [(Chip, &[&str], &str, usize); 3] = [
    (
        Chip::Generic,
        &["bursts", "framing"],
        "`generic`: bursts and packets",
        5,
    ),
    (Chip::Nt35590, &["commands"], "NT35590: commands", 3),
    (Chip::Jd9165, &["commands"], "JD9165: commands", 2),
];

#[derive(Debug, Clone, PartialEq)]
enum Verdict {
    CaughtBy(String),
    Equivalent,
    Survives,
}

/// `DDIC_ONLY` names some mutants to try again, such as `Generic 7,Jd9165 12`.
fn is_wanted(chip: Chip, number: u32) -> bool {
    let is_named = |list: String| {
        list.split(',')
            .any(|own| own == format!("{chip:?} {number}"))
    };
    std::env::var("DDIC_ONLY").map_or(true, is_named)
}

/// Each mutant's name, and what became of it.
fn verdicts(suite: &Suite, drawn: &Mutants) -> Vec<(String, Verdict)> {
    let waiting = (1..).zip(&drawn.places);
    let waiting = Mutex::new(waiting.filter(|(number, _)| is_wanted(drawn.chip, *number)));
    let next = || waiting.lock().unwrap().next();
    let prover = LazyLock::new(|| Prover::new(drawn));
    let judge = |(number, place)| {
        let (name, started) = (
            format!("{:?} {number}: {place}", drawn.chip),
            Instant::now(),
        );
        let verdict = match suite.catcher_of(drawn.chip, number) {
            Some(test) => {
                // The prover must tell the chip from a mutant that was caught, and not from itself.
                if number == 1 {
                    assert!(!prover.proves_equivalent(number), "{name}");
                    assert!(prover.proves_equivalent(0));
                }
                Verdict::CaughtBy(test)
            }
            None if prover.proves_equivalent(number) => Verdict::Equivalent,
            None => Verdict::Survives,
        };
        println!("{name}: {verdict:?} in {:.1?}", started.elapsed());
        (name, verdict)
    };
    let work = || Vec::from_iter(std::iter::from_fn(next).map(judge));
    thread::scope(|scope| {
        let cores = thread::available_parallelism().unwrap().get();
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        (workers.into_iter())
            .flat_map(|worker| worker.join().unwrap())
            .collect()
    })
}

/// The share of those not proved equivalent that were caught, and a row of the manual's table.
fn score(name: &str, verdicts: &[(String, Verdict)]) -> (f64, String) {
    let count = |wanted: Verdict| verdicts.iter().filter(|(_, it)| *it == wanted).count();
    let (all, equivalent, survivors) = (
        verdicts.len(),
        count(Verdict::Equivalent),
        count(Verdict::Survives),
    );
    let caught = all - equivalent - survivors;
    let percent = 100.0 * caught as f64 / (caught + survivors).max(1) as f64;
    (
        percent,
        format!("| {name} | {all} | {equivalent} | {caught} | {survivors} | {percent:.1}% |"),
    )
}

#[test]
#[ignore = "scripts/mutate"]
fn nineteen_mutants_in_twenty_are_caught() {
    let (seed, count) = (
        setting("DDIC_SEED", 1),
        setting("DDIC_MUTANTS", 300) as usize,
    );
    let drawn = DRAWS
        .map(|(chip, layers, _, tenths)| netlist::draw(chip, layers, count * tenths / 10, seed));
    let suite = Suite::for_mutants(&drawn.each_ref().map(|it| (it.chip, &it.netlist[..])));
    let verdicts = drawn.each_ref().map(|drawn| verdicts(&suite, drawn));

    println!("\nWith DDIC_SEED={seed}:\n");
    println!(
        "| Drawn from | Mutants | Proved equivalent | Caught | Survived | Caught, of the rest |"
    );
    println!("|---|---|---|---|---|---|");
    for ((_, _, name, _), verdicts) in DRAWS.iter().zip(&verdicts) {
        println!("{}", score(name, verdicts).1);
    }
    let all = verdicts.concat();
    let (percent, row) = score("**All**", &all);
    println!("{row}\n\nThe survivors:\n");
    for (name, _) in all.iter().filter(|(_, it)| *it == Verdict::Survives) {
        println!("- {name}");
    }
    assert!(percent >= 95.0);
}
