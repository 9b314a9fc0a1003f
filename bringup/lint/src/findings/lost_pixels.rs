//! Memory writes that the chip does not store, or does not keep.

use ddic_protocol::{Speed, dcs};

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Note};
use crate::rule::Rule;
use crate::sequence::Moment;
use crate::wording::on_line;

pub fn judge(case: &Case) -> Vec<Draft> {
    let mut drafts = Vec::from_iter(in_lp(case));
    if case
        .profile
        .memory
        .as_ref()
        .is_some_and(|it| it.lost_in_sleep)
    {
        drafts.extend(in_sleep(case).into_iter().chain(shown_unwritten(case)));
    }
    drafts
}

fn is_too_slow(case: &Case, moment: &Moment) -> bool {
    let needs_hs = case
        .profile
        .memory
        .as_ref()
        .is_some_and(|it| it.pixels_need_hs);
    let is_in_lp = moment
        .event
        .packet()
        .is_some_and(|it| it.speed == Speed::Lp);
    needs_hs && is_in_lp && moment.is_memory_write() && case.setup.bus.is_none()
}

fn in_lp(case: &Case) -> Option<Draft> {
    let first = case.history.moments().find(|it| is_too_slow(case, it))?;
    let message = format!("{} stores no pixels from a memory write in LP", case.chip());
    let is_redrawn = case.last_pixels().is_some_and(|it| !is_too_slow(case, &it));
    let draft = Draft::new(Error, Rule::PixelsLost, message, "Send 2Ch and 3Ch in HS.");
    Some(draft.at(first.line()).doubtful_if(is_redrawn))
}

/// The last picture, if the chip ends lit with none in its memory.
fn in_sleep(case: &Case) -> Option<Draft> {
    let mut later = case.history.moments().rev();
    let write = later.find(|it| it.has_pixels() && !is_too_slow(case, it));
    let write = write.filter(|it| it.is_memory_write() && case.history.end.is_lit())?;
    let (chip, wake) = (case.chip(), case.name(dcs::SLEEP_OUT));
    let (message, line) = if write.before.awake.value {
        let mut since = case
            .history
            .moments()
            .skip_while(|it| !std::ptr::eq(it.event, write.event));
        let sleeps = |it: &Moment| it.resets() || it.listed_opcode() == Some(dcs::SLEEP_IN);
        let message = format!(
            "{chip} loses its memory when it goes to sleep here, and the picture that was written{} is not written again",
            on_line(write.line())
        );
        (message, since.find(sleeps)?.line())
    } else {
        let message =
            format!("the memory of {chip} has no power in sleep, so these pixels are not stored");
        (message, write.line())
    };
    let fix = format!("Write the picture after the last {wake}.");
    Some(case.unless_unread(Draft::new(Error, Rule::PixelsLost, message, fix).at(line)))
}

/// A display-on that comes between a sleep-out and the input's first picture after it.
fn shown_unwritten(case: &Case) -> Option<Draft> {
    let mut is_written = false;
    let write = case.history.moments().find(|moment| {
        let is_first = !is_written && moment.is_memory_write();
        is_written = moment.before.awake.value && (is_written || moment.has_pixels());
        is_first && moment.before.is_lit()
    })?;
    let message = format!(
        "the display is on before the memory is written, so {} first shows whatever that holds",
        case.chip()
    );
    let fix = format!(
        "Send {} after the first picture.",
        case.name(dcs::DISPLAY_ON)
    );
    Some(Draft::new(Note, Rule::Restriction, message, fix).at(write.before.display_on.line))
}
