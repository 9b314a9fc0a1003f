//! What is wrong, or worth knowing. [`Rule`](crate::Rule) names and explains each kind.
//!
//! Each subject is a module that turns a [`Case`] into drafts. The same rules run with and
//! without a simulation; with one, the hardware has the last word.

mod areas;
mod arrange;
mod bus;
mod case;
mod chip;
mod defects;
mod finding;
mod glass;
pub mod grey;
mod ignored;
mod input;
mod lanes;
mod link_errors;
mod locks;
mod lost_pixels;
mod memory;
mod modes;
mod observation;
mod pages;
mod parameters;
mod phy;
mod porches;
mod power;
mod rate;
mod reads;
mod registers;
mod restrictions;
mod video;
mod waits;

use crate::sequence::History;
use crate::setup::Setup;
use case::Case;
use finding::Draft;
pub use finding::{Finding, Severity};
pub use observation::Observation;

type Subject = fn(&Case) -> Vec<Draft>;

/// In the order in which findings of one severity are listed.
const SUBJECTS: &[Subject] = &[
    defects::judge,
    bus::judge,
    chip::judge,
    |case| if_dsi(case, lanes::judge),
    pages::judge,
    locks::judge,
    parameters::judge,
    registers::judge,
    power::judge,
    |case| if_dsi(case, modes::judge),
    |case| if_dsi(case, rate::judge),
    memory::judge,
    lost_pixels::judge,
    areas::judge,
    video::judge,
    reads::judge,
    link_errors::judge,
    ignored::judge,
    restrictions::judge,
    waits::judge,
    porches::judge,
    phy::judge,
    glass::judge,
    grey::judge,
    input::judge,
];

/// The findings that the input and the profile alone give.
pub fn without_simulation(setup: &Setup) -> Vec<Finding> {
    find(setup, None)
}

/// Every finding, the gravest first, and each cause ahead of its consequences.
pub fn of(setup: &Setup, outcome: &Observation) -> Vec<Finding> {
    find(setup, Some(outcome))
}

fn find(setup: &Setup, outcome: Option<&Observation>) -> Vec<Finding> {
    let ports = setup.events.iter().enumerate().map(|(port, events)| {
        let case = Case {
            setup,
            profile: &setup.profile,
            history: History::new(events, setup.chip()),
            outcome,
            is_first_port: port == 0,
        };
        let mut drafts: Vec<_> = SUBJECTS.iter().flat_map(|judge| judge(&case)).collect();
        drafts.extend(glass::unexplained_black(&case, &drafts));
        arrange::merge_repeats(drafts)
    });
    let mut findings = arrange::under_causes(arrange::merge_ports(ports.collect()));
    input::quote_lines(setup, &mut findings);
    findings
}

fn if_dsi(case: &Case, subject: Subject) -> Vec<Draft> {
    match case.setup.uses_dsi() {
        true => subject(case),
        false => Vec::new(),
    }
}
