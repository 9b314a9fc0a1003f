//! Commands and reads that the chip receives, and does not act on.

use ddic_protocol::dcs;
use ddic_protocol::profile::ChipState;

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Note, Warning};
use crate::rule::Rule;
use crate::sequence::{Moment, Role, Stored};
use crate::wording::{either, plural};

pub fn judge(case: &Case) -> Vec<Draft> {
    let (mut drafts, mut stored) = (Vec::new(), Stored::new(case.profile));
    for moment in case.history.moments() {
        let draft = (for_its_state(case, moment, &stored))
            .or_else(|| for_its_value(case, moment))
            .or_else(|| on_too_few_lanes(case, moment));
        drafts.extend(draft.map(|it| it.at(moment.line())));
        stored.take(moment);
    }
    drafts
}

fn for_its_state(case: &Case, moment: Moment, stored: &Stored) -> Option<Draft> {
    let (opcode, parameters) = moment.standard()?;
    let (when, way_out) = match moment.ignored_in()? {
        ChipState::Sleep => ("while it is asleep", dcs::SLEEP_OUT),
        ChipState::Idle => ("in idle mode", dcs::IDLE_OFF),
        ChipState::Partial => ("in partial mode", dcs::NORMAL_MODE),
        _ => ("while the tearing effect is on", dcs::TEAR_OFF),
    };
    let changes_nothing = match opcode {
        dcs::DISPLAY_OFF => !moment.before.display_on.value,
        dcs::ALL_PIXELS_OFF | dcs::ALL_PIXELS_ON => false,
        _ => stored.after(opcode, parameters) == stored.after(opcode, &[]),
    };
    let (severity, remark) = match changes_nothing {
        true => (Note, ", though this one would change nothing"),
        false => (Warning, ""),
    };
    let message = format!(
        "{} ignores {} {when}{remark}",
        case.chip(),
        case.name(opcode)
    );
    let fix = format!("Send it after {}, or take it out.", case.name(way_out));
    Some(case.unless_unread(Draft::new(severity, Rule::CommandIgnored, message, fix)))
}

fn for_its_value(case: &Case, moment: Moment) -> Option<Draft> {
    // An unknown chip may have other values.
    let (opcode, parameters) = moment.standard().filter(|_| !case.is_lenient())?;
    let (only, value) = (&case.profile.command(opcode)?.only, parameters.first()?);
    (!only.is_empty() && !only.contains(value)).then(|| {
        let message = format!(
            "{} ignores {} with a parameter of {value:02X}h",
            case.chip(),
            case.name(opcode)
        );
        let fix = format!(
            "Send {}.",
            either(only.iter().map(|it| format!("{it:02X}h")))
        );
        Draft::new(Warning, Rule::CommandIgnored, message, fix)
    })
}

fn on_too_few_lanes(case: &Case, moment: Moment) -> Option<Draft> {
    let link = &case.profile.link;
    let is_read = moment.role != Role::Lost && moment.event.packet()?.is_read();
    let lanes = (moment.before.register_lanes()).unwrap_or(case.setup.link.lanes);
    let is_over_dsi = case.setup.bus.is_none();
    (link.reads_need_all_lanes && is_read && is_over_dsi && lanes < link.max_lanes).then(|| {
        let message = format!(
            "{} supports reads over DSI only on {}, and is set for {lanes}",
            case.chip(),
            plural(link.max_lanes, "lane")
        );
        let fix = "Use every lane, read over another port, or do without the read.";
        // A panel's own file may only log what it reads.
        Draft::new(Error, Rule::CommandIgnored, message, fix).doubtful_if(case.init().is_some())
    })
}
