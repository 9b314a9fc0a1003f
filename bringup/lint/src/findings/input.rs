//! What the input holds that was not read, not modelled, or not judged.

use super::case::Case;
use super::finding::Severity::{Note, Warning};
use super::finding::{Draft, Finding};
use crate::rule::Rule;
use crate::setup::Setup;
use crate::traffic::{Kind, is_undecoded};
use ddic_formats::{self as read, InitFile};

const QUOTED_CHARACTERS: usize = 120;

pub fn judge(case: &Case) -> Vec<Draft> {
    let stopped = case.setup.stopped_at().map(|line| {
        let message = "the input is so long that the packets after this were not judged";
        let fix = "Cut it to the part that matters.";
        Draft::new(Note, Rule::NotModelled, message, fix).at(line)
    });
    let others = match case.init() {
        Some(init) => init_file(case, init),
        None => capture(case),
    };
    let unjudged = stopped.into_iter().chain(undecoded(case));
    unjudged.chain(others).collect()
}

fn undecoded(case: &Case) -> Option<Draft> {
    let (line, data_type) = case.history.moments().find_map(|moment| {
        let data_type = moment.event.packet()?.data_type;
        is_undecoded(data_type).then_some((moment.line(), data_type.0))
    })?;
    let message = format!("packets of type {data_type:02X}h are received, but have no effect");
    let fix = "To see the picture, send it uncompressed, as RGB of 24 bits or fewer.";
    Some(Draft::new(Note, Rule::NotModelled, message, fix).at(line))
}

fn init_file(case: &Case, init: &InitFile) -> Vec<Draft> {
    let unread = init.unread.iter().map(|line| {
        let fix =
            "Nothing was sent for this. If it holds commands, put them in the file in the form of those that were read.";
        Draft::new(Warning, Rule::UnreadLine, &line.message, fix).at(line.line)
    });
    let compression = init.compression.as_ref().map(|it| (&it.name[..], it.line));
    let compression = compression.or(case.setup.withheld.map(|line| ("DSC", line)));
    let uncompressed = compression.map(|(name, line)| {
        let message = format!(
            "{name} compression is not modelled: its packets are left out, the picture is sent \
             uncompressed, and the link's rate is not judged against it"
        );
        let fix = "Check the compression's parameters by other means.";
        Draft::new(Note, Rule::NotModelled, message, fix).at(line)
    });
    let one_port = (init.ports > Some(case.profile.link.ports)).then(|| {
        let message = "the panel has two ports, but one with the whole width stands in for them";
        Draft::new(
            Note,
            Rule::NotModelled,
            message,
            "Check what differs between the ports by other means.",
        )
    });
    let started = case.setup.started_first.then(|| {
        let message = "this sequence does not wake the chip, so ddic's host powers it on first";
        Draft::new(
            Note,
            Rule::Input,
            message,
            "Leave out --sequence to judge the power-on sequence.",
        )
    });
    let said = |note: &&read::Note| {
        compression.is_some_and(|(_, line)| line == note.line) && note.message.contains("compress")
    };
    let notes = init.notes.iter().filter(|note| !said(note)).map(|note| {
        Draft::new(
            Note,
            Rule::Input,
            &note.message,
            "Check that this is what the file means.",
        )
        .at(note.line)
    });
    let limits = [uncompressed, one_port, started].into_iter().flatten();
    unread.chain(limits).chain(notes).collect()
}

fn capture(case: &Case) -> Vec<Draft> {
    let uncounted = (case.outcome.is_none() && case.setup.wires.is_some()).then(|| {
        let message =
            "only the hardware finds a capture's bad LP sequences, timeouts and overflows";
        Draft::new(
            Note,
            Rule::NotModelled,
            message,
            "Run `ddic sim` on it for those.",
        )
    });
    let notes = case
        .setup
        .capture()
        .into_iter()
        .flat_map(|capture| capture.notes());
    let is_silent = case
        .history
        .moments()
        .all(|it| matches!(it.event.kind, Kind::Reset(_)));
    let notes = notes.map(|note| {
        let fix = "Check the capture's wiring, and record the HS comparators to see more.";
        // The note on the whole of such a capture says that nothing could be judged.
        let severity = if is_silent && note.line == 0 {
            Warning
        } else {
            Note
        };
        Draft::new(severity, Rule::Input, &note.message, fix).at(note.line)
    });
    uncounted.into_iter().chain(notes).collect()
}

/// A capture's lines would say nothing, and a pipe cannot be read twice.
pub fn quote_lines(setup: &Setup, findings: &mut [Finding]) {
    let path = setup.options.input.as_deref();
    let has_lines = findings.iter().any(|finding| finding.line.is_some());
    let path = path.filter(|path| has_lines && path.is_file() && !setup.is_recorded());
    let Some(Ok(text)) = path.map(read::text) else {
        return;
    };
    for finding in findings {
        let line = finding.line.and_then(|number| text.lines().nth(number - 1));
        let line = line.map(|line| line.trim()).filter(|line| !line.is_empty());
        finding.quote = line.map(|line| match line.char_indices().nth(QUOTED_CHARACTERS) {
            Some((end, _)) => format!("{} ...", &line[..end]),
            None => line.to_owned(),
        });
    }
}
