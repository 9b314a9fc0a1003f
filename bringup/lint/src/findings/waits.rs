//! The pauses that the chip needs.

use ddic_protocol::dcs;
use ddic_protocol::profile::{Wait, WaitStart};
use ddic_protocol::time::MS;

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::Warning;
use crate::rule::Rule;
use crate::sequence::{Moment, Role};
use crate::traffic::Kind;
use crate::wording::{duration, on_line};

pub fn judge(case: &Case) -> Vec<Draft> {
    let waits = case.profile.limits.waits.iter();
    let broken = waits.flat_map(|wait| broken(case, wait));
    short_pulses(case).chain(broken).collect()
}

fn short_pulses(case: &Case) -> impl Iterator<Item = Draft> {
    case.history.moments().filter_map(|moment| {
        let (Kind::Reset(Some(low)), Role::Lost) = (&moment.event.kind, moment.role) else {
            return None;
        };
        let needed = duration(moment.before.reset_pulse(case.profile));
        let message = format!(
            "RESX was low for {}, and {} needs {needed} to reset",
            duration(*low),
            case.chip()
        );
        let fix = format!("Hold RESX low for over {needed}.");
        Some(Draft::new(Warning, Rule::DelayTooShort, message, fix).at(moment.line()))
    })
}

fn broken(case: &Case, wait: &Wait) -> Vec<Draft> {
    let (mut drafts, mut started) = (Vec::new(), None::<Moment>);
    for moment in case.history.moments() {
        if let Some(start) = started.take_if(|_| must_wait(wait, moment)) {
            let elapsed = moment.event.at.time.saturating_sub(start.event.at.time);
            if elapsed < u64::from(wait.ms) * MS {
                drafts.push(too_soon(case, wait, start, moment, elapsed));
            }
        }
        if starts(wait, moment) {
            started = Some(moment);
        } else if matches!(moment.event.kind, Kind::Reset(_)) {
            started = None;
        }
    }
    drafts
}

fn starts(wait: &Wait, moment: Moment) -> bool {
    let (awake, opcode) = (moment.before.awake.value, moment.standard().map(|it| it.0));
    let matches = match wait.after {
        // Neither does anything to a chip that is in that state already.
        _ if opcode == Some(if awake { dcs::SLEEP_OUT } else { dcs::SLEEP_IN }) => false,
        WaitStart::Command(after) => opcode == Some(after.0),
        WaitStart::Write => opcode.is_some(),
        _ => opcode.is_none() && moment.resets(),
    };
    matches && (awake || !wait.if_awake)
}

fn must_wait(wait: &Wait, moment: Moment) -> bool {
    match wait.before {
        Some(before) => moment.listed_opcode() == Some(before.0),
        None => moment
            .event
            .packet()
            .is_some_and(|it| it.command().is_some() || it.is_read()),
    }
}

fn too_soon(case: &Case, wait: &Wait, start: Moment, next: Moment, elapsed: u64) -> Draft {
    let after = start
        .standard()
        .map_or("the reset".into(), |(opcode, _)| case.name(opcode));
    let (what, before) = match (next.standard(), wait.before) {
        (_, Some(before)) => (case.name(before.0), "before it"),
        (Some((opcode, _)), None) => (case.name(opcode), "before any command"),
        _ => ("this command".into(), "before any command"),
    };
    let asker = if case.setup.register_map.guessed {
        "DCS"
    } else {
        case.chip()
    };
    let message = format!(
        "{what} comes {} after {after}, but {asker} asks for {} ms {before}",
        duration(elapsed),
        wait.ms
    );
    let more = (u64::from(wait.ms) * MS - elapsed).div_ceil(MS);
    let fix = format!(
        "Wait {more} ms longer after {after}{}.",
        on_line(start.line())
    );
    let draft = Draft::new(Warning, Rule::DelayTooShort, message, fix).at(next.line());
    let between = start.line()..=next.line();
    match case
        .setup
        .unread()
        .iter()
        .any(|note| between.contains(&note.line))
    {
        true => case.unless_unread(draft),
        false => draft,
    }
}
