//! A chip that is asleep, or whose display is off, when it should show a picture.

use ddic_protocol::{DataType, dcs};

use super::case::Case;
use super::finding::Severity::{Error, Note};
use super::finding::{Cause, Draft};
use super::pages;
use crate::rule::Rule;
use crate::sequence::{ALL_ON, Role, Setting, State};
use crate::setup;
use crate::traffic::{self, Kind};

/// So many one-byte registers, and no other kind, are those of a timing controller.
const PLAIN_REGISTERS: usize = 5;

pub fn judge(case: &Case) -> Vec<Draft> {
    let (end, last) = (end_state(case), case.last_pixels());
    let drawn_in_the_dark = last.is_some_and(|pixels| !pixels.before.is_lit())
        || (case.is_first_port && case.outcome.is_some_and(|it| it.drawn_in_the_dark));
    let Some(pixels) = last else {
        let unseen = |draft: Draft| draft.doubtful_if(!drawn_in_the_dark);
        return match drawn_in_the_dark || never_started(case, &end) {
            true => dark(case, &end, None).into_iter().map(unseen).collect(),
            false => Vec::new(),
        };
    };
    match (end.is_lit(), &pixels.event.kind) {
        (false, Kind::Picture) => dark(case, &end, None),
        (false, _) if drawn_in_the_dark => dark(case, &end, None),
        (false, _) => {
            let (flag, what) = match end.awake.value {
                true => (end.display_on, "the display is turned off"),
                false => (end.awake, "the chip goes to sleep"),
            };
            let message = format!("{what} after the last picture, so the glass ends black");
            let fix = "End the input earlier to see the picture.";
            vec![
                case.unless_unread(Draft::new(Note, Rule::BlackScreen, message, fix).at(flag.line)),
            ]
        }
        // Memory keeps what was written in the dark, but video is gone.
        (true, Kind::Frame(_) | Kind::RgbVideo) if case.outcome.is_none_or(|it| it.is_black) => {
            dark(case, pixels.before, Some(pixels.line()))
        }
        (true, _) => Vec::new(),
    }
}

/// A capture may not show its pixels, if it has only LP wires or loses packets. It should still
/// start the chip.
fn never_started(case: &Case, end: &State) -> bool {
    let has_commands = case
        .history
        .moments()
        .any(|it| it.event.command().is_some());
    let powers_off = case
        .history
        .moments()
        .any(|it| matches!(it.standard(), Some((dcs::SLEEP_IN | dcs::DISPLAY_OFF, _))));
    let is_lp_only = case
        .setup
        .capture()
        .is_some_and(|capture| !capture.has_hs());
    let loses_packets = case.setup.capture().is_some()
        && (case.history.moments())
            .any(|it| matches!(&it.event.kind, Kind::Fault(it) if it.loses_packets()));
    (loses_packets || (is_lp_only && has_commands)) && !end.is_lit() && !powers_off
}

/// The hardware has the last word, since it alone knows which packets were lost.
fn end_state(case: &Case) -> State {
    let mut state = case.history.end;
    if let Some(outcome) = case.outcome.filter(|_| case.is_first_port) {
        let display_on = outcome.display_enabled
            || (state.display_on.value && (!outcome.awake || state.cover.is_some()));
        for (flag, value) in [
            (&mut state.awake, outcome.awake),
            (&mut state.display_on, display_on),
        ] {
            if flag.value != value {
                (flag.value, flag.line) = (value, 0);
            }
        }
    }
    state
}

/// `video_line` is that of the last frame, if the chip was started only after it.
fn dark(case: &Case, state: &State, video_line: Option<usize>) -> Vec<Draft> {
    let switches = [
        (
            Rule::NoSleepOut,
            state.awake,
            dcs::SLEEP_OUT,
            "the chip is asleep",
        ),
        (
            Rule::NoDisplayOn,
            state.display_on,
            dcs::DISPLAY_ON,
            "the display is off",
        ),
    ];
    let lacking = switches.into_iter().filter(|(_, flag, ..)| !flag.value);
    let draft = |(rule, flag, opcode, what): (_, Setting<bool>, _, _)| {
        let name = case.name(opcode);
        let mut sent = case.history.moments();
        let lost = sent.rfind(|it| {
            it.role == Role::Lost && it.event.command().is_some_and(|it| it.0 == opcode)
        });
        let mut causes = Vec::new();
        let (why, fix, line) = if video_line.is_some() {
            let fix = format!("Send {name} before the video, or more video after it.");
            ("during the last frame of video".into(), fix, video_line)
        } else if let Some(line) = state.standby {
            let fix = format!("Pulse RESX to leave deep standby, then send {name}.");
            ("since it entered deep standby here".into(), fix, Some(line))
        } else if let Some(write) = pages::swallowed(case, opcode) {
            causes.push(Cause::HiddenCommand);
            let fix = format!("Send {name} outside the vendor pages.");
            (
                format!("since {name} went to a vendor page"),
                fix,
                Some(write.line()),
            )
        } else if let Some(write) = lost {
            causes.push(Rule::LaneMismatch.into());
            let fix = format!("Send {name} in LP, or on the chip's lanes.");
            (
                format!("since {name} did not arrive"),
                fix,
                Some(write.line()),
            )
        } else if flag.line > 0 {
            let fix = format!("Send {name} after this, or take this out.");
            ("from here on".into(), fix, Some(flag.line))
        } else {
            causes.extend([
                Rule::LaneMismatch.into(),
                Cause::LostPackets,
                Rule::UnreadLine.into(),
                Cause::MisreadRegister,
            ]);
            (
                format!("since no {name} arrived"),
                never_sent(case, opcode),
                None,
            )
        };
        let doubt = line.is_none() && may_need_no_command(case, opcode);
        let is = if doubt || case.is_partly_read() {
            "may be"
        } else {
            "is"
        };
        let is_white = case.profile.panel.all_on_while_off
            && state.awake.value
            && state.cover.is_some_and(|it| it.value == ALL_ON);
        let shade = if is_white { "white" } else { "black" };
        let message = format!("{what} {why}, so the glass {is} {shade}");
        let draft = case.unless_unread(Draft::new(Error, rule, message, fix).at(line));
        causes
            .into_iter()
            .fold(draft, Draft::follows)
            .doubtful_if(doubt)
    };
    lacking.map(draft).collect()
}

fn never_sent(case: &Case, opcode: u8) -> String {
    let place = match opcode {
        dcs::SLEEP_OUT => "before display-on",
        _ => "after sleep-out and its wait",
    };
    let proviso = if case.setup.is_recorded() {
        " If the host does, start the capture before the panel is powered on."
    } else if may_need_no_command(case, opcode) {
        " A chip that starts by itself, or whose driver sends it from elsewhere, needs no change."
    } else {
        ""
    };
    format!("Send {} {place}.{proviso}", case.name(opcode))
}

/// Bridges and timing controllers start by themselves.
fn may_need_no_command(case: &Case, opcode: u8) -> bool {
    let packets = || case.history.moments().filter_map(|it| it.event.packet());
    let count = |role| case.history.moments().filter(|it| it.role == role).count();
    let has_plain_registers = count(Role::PageSelect) == 0
        && packets().all(|packet| packet.length <= 2)
        && (count(Role::Standard) == 0 || count(Role::Vendor) >= PLAIN_REGISTERS);
    case.is_lenient()
        && (has_plain_registers
            || case.setup.register_map.is_flat
            || packets().any(|packet| packet.data_type == DataType::TURN_ON)
            || (opcode == dcs::DISPLAY_ON && count(Role::Vendor) == 0 && only_sleeps(case)))
}

/// A module that sets itself up, and that its driver stops with sleep-in alone, has no display-on.
fn only_sleeps(case: &Case) -> bool {
    let mut options = case.setup.options.clone();
    options.choice.sequence = Some("off".into());
    // A pipe cannot be read twice.
    options.input.take_if(|path| !path.is_file());
    let Ok((_, steps, _)) = setup::read_steps(&options) else {
        return false;
    };
    let events = traffic::of_steps(&steps, 0, case.profile);
    let opcodes = events.iter().filter_map(|event| Some(event.command()?.0));
    opcodes.eq([dcs::SLEEP_IN])
}
