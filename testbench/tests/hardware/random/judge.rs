//! Plays steps to the Verilog and to the reference, and compares the two.

use std::collections::BTreeMap;

use ddic_hdl::Config;
use ddic_protocol::{Action, Step};
use ddic_sim::{Host, US};
use ddic_testbench::reference::{Answer, Reference};

use super::case::Case;

/// How much was compared.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    pub steps: usize,
    pub replies: usize,
    pub faults: usize,
    /// Those that were not black.
    pub pixels: usize,
}

/// Every reply is compared, and at each wait the glass and the error counters.
///
/// It stops at a step whose result the reference leaves open.
pub fn judge(case: &Case) -> Result<Tally, String> {
    judge_as(case, case.setup.model().config())
}

/// The same, with the reference taking the chip for this one.
pub fn judge_as(case: &Case, config: &Config) -> Result<Tally, String> {
    let mut host = case.setup.host(case.setup.model().power_up());
    let mut reference = Reference::new(config, case.setup.lanes);
    let mut tally = Tally::default();
    for step in &case.steps {
        let Ok(answers) = reference.perform(step) else {
            break;
        };
        // The script's first line is the setup.
        let at_line = |wrong| format!("line {}: {wrong}", tally.steps + 2);
        play(&mut host, step, &answers).map_err(at_line)?;
        if let Action::Wait(_) = step.action {
            let outcome = host.bench().look();
            let counted = outcome.link_errors.iter();
            let counted = BTreeMap::from_iter(counted.map(|(&error, of)| (error, of.count)));
            if counted != reference.errors() {
                let expected = reference.errors();
                return Err(at_line(format!("counted {counted:?}, not {expected:?}")));
            }
            tally.pixels += reference.judge(&outcome.frame).map_err(at_line)?;
            tally.faults = counted.values().sum::<u32>() as usize;
        }
        tally.steps += 1;
        tally.replies += answers.len();
    }
    Ok(tally)
}

/// Does one step, to which the chip must give just these answers.
pub fn play(host: &mut Host, step: &Step, answers: &[Answer]) -> Result<(), String> {
    let heard = host.bench().replies().len();
    host.address(step.port);
    match &step.action {
        // `Host::reset` waits long enough to end deep standby, which takes milliseconds.
        Action::Reset => host.pulse_resx(10 * US),
        action => host.perform(action),
    }
    let replies = &host.bench().replies()[heard..];
    let is_met = |(answer, reply): (&Answer, _)| answer.is_met_by(reply);
    match answers.len() == replies.len() && answers.iter().zip(replies).all(is_met) {
        true => Ok(()),
        false => Err(format!("said {replies:02x?}, not {answers:02x?}")),
    }
}
