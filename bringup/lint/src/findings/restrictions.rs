//! What a chip's datasheet forbids, without saying what the chip then does.

use ddic_protocol::dcs;
use ddic_protocol::profile::{Restriction, Situation};

use super::case::Case;
use super::finding::Severity::Warning;
use super::finding::{Cause, Draft};
use super::video;
use crate::rule::Rule;
use crate::sequence::{Moment, Stored};
use crate::wording::{either, on_line};

pub fn judge(case: &Case) -> Vec<Draft> {
    let restrictions = case.profile.limits.restrictions.iter();
    let broken = restrictions.flat_map(|restriction| broken(case, restriction));
    broken.chain(of_video(case)).collect()
}

fn broken(case: &Case, restriction: &Restriction) -> Vec<Draft> {
    let (mut drafts, mut stored) = (Vec::new(), Stored::new(case.profile));
    // A capture may start after the command that had to come first.
    let mut is_prepared = case.setup.is_recorded();
    for moment in case.history.moments() {
        let opcode = moment.listed_opcode();
        let is_among = |opcodes: &[u8]| opcode.is_some_and(|it| opcodes.contains(&it));
        if let Some(what) = meant(case, restriction, moment) {
            let fault = (in_its_situation(case, restriction, moment))
                .or_else(|| while_set(case, restriction, &stored))
                .or_else(|| too_early(case, restriction).filter(|_| !is_prepared));
            drafts.extend(fault.map(|(when, fix)| {
                let message = format!("the datasheet of {} forbids {what} {when}", case.chip());
                let draft = Draft::new(Warning, Rule::Restriction, message, fix);
                case.unless_unread(draft.at(moment.line()).follows(Cause::LostPackets))
            }));
        }
        is_prepared &= !moment.resets() && !is_among(&restriction.again_after);
        is_prepared |= is_among(&restriction.after);
        stored.take(moment);
    }
    drafts
}

/// The command's name, if the restriction is about it.
fn meant(case: &Case, restriction: &Restriction, moment: Moment) -> Option<String> {
    let opcode = moment
        .listed_opcode()
        .filter(|it| restriction.opcodes.contains(it))?;
    let Some(bits) = restriction.bits else {
        // With no pixels, a memory write only moves the pointer.
        let is_empty = moment.event.packet()?.is_memory_write() && !moment.has_pixels();
        return (!is_empty).then(|| case.name(opcode));
    };
    let set = moment.standard()?.1.first()? & bits;
    (set != 0).then(|| format!("{} with the bits {set:02X}h set", case.name(opcode)))
}

/// When the command came, and the fix.
type Fault = (String, String);

fn in_its_situation(case: &Case, restriction: &Restriction, moment: Moment) -> Option<Fault> {
    let (state, after) = (moment.before, |it| {
        format!("Send it after {}.", case.name(it))
    });
    let (holds, when, fix) = match restriction.not_in? {
        Situation::Sleep => (
            !state.awake.value,
            "while the chip is asleep",
            after(dcs::SLEEP_OUT),
        ),
        Situation::Awake => (
            state.awake.value,
            "while the chip is awake",
            after(dcs::SLEEP_IN),
        ),
        Situation::Scrolling => (
            state.scrolling,
            "while the chip scrolls",
            after(dcs::NORMAL_MODE),
        ),
        _ => (
            case.setup.bus.as_ref().is_some_and(|it| it.port.has_rgb()),
            "on the port with RGB video",
            "Take it out.".into(),
        ),
    };
    holds.then(|| (when.into(), fix))
}

fn while_set(case: &Case, restriction: &Restriction, stored: &Stored) -> Option<Fault> {
    let field = restriction.not_while?;
    let (set, name) = (
        stored.field(field) << field.shift(),
        case.name(field.opcode),
    );
    let line = stored.written(field.opcode).map_or(0, |(_, line)| line);
    let when = format!("while the bits {set:02X}h of {name} are set");
    let fix = format!("First clear those bits, which were set{}.", on_line(line));
    (set != 0).then_some((when, fix))
}

fn too_early(case: &Case, restriction: &Restriction) -> Option<Fault> {
    let names = |opcodes: &[u8]| either(opcodes.iter().map(|&it| case.name(it)));
    let needed = names(Some(&restriction.after).filter(|it| !it.is_empty())?);
    let fix = match &restriction.again_after[..] {
        [] => format!("Send {needed} first."),
        others => format!("Send {needed} first, and again after {}.", names(others)),
    };
    Some((format!("until {needed} has set its address"), fix))
}

fn of_video(case: &Case) -> Vec<Draft> {
    let (limits, frames) = (&case.profile.limits, video::frames(case));
    let draft = |what: &str, fix: &str, line| {
        let message = format!("the datasheet of {} forbids {what}", case.chip());
        Draft::new(Warning, Rule::Restriction, message, fix).at(line)
    };
    let slow = frames.iter().find_map(|(_, frame)| frame.lp_line);
    let slow = (slow.filter(|_| limits.video_in_hs))
        .map(|line| draft("video in LP", "Send the pixels in HS.", line));
    let endless = frames.iter().find(|(_, frame)| frame.is_inside_a_burst());
    let endless = endless.filter(|_| limits.lp_each_frame).map(|&(line, _)| {
        let fix = "Return to LP-11 at least once a frame, so that the lanes can find their sync word again.";
        draft("a whole frame of video with no return to LP-11", fix, line)
    });
    slow.into_iter().chain(endless).collect()
}
