//! What a chip asks of the way in which it is driven, and whether it is the chip that is meant.

use std::collections::HashSet;

use ddic_protocol::{Bus, Mode, PixelFormat, Speed, dcs};

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Warning};
use crate::rule::Rule;
use crate::sequence::Moment;
use crate::setup::Provenance;
use crate::traffic::Kind;
use crate::wording::{either, plural};

/// The codes in 3Ah that DCS defines, and those of them that video has.
const DCS_CODES: [u8; 6] = [1, 2, 3, 5, 6, 7];
const VIDEO_CODES: [u8; 3] = [5, 6, 7];

pub fn judge(case: &Case) -> Vec<Draft> {
    let format = lacking_format(case).or_else(|| undefined_format(case));
    [other_chip(case), init_in_hs(case), format]
        .into_iter()
        .flatten()
        .collect()
}

fn other_chip(case: &Case) -> Option<Draft> {
    let clues = &case.setup.clues;
    let (named, (keyed, line)) = clues.named.zip(clues.keyed)?;
    let message = format!(
        "the file names the {}, but this command belongs to the {}; the file is judged for the {}",
        named.name, keyed.name, case.profile.name
    );
    let fix = format!(
        "If the module has a {0}, use a sequence that was written for the {0}. Otherwise correct the name.",
        named.name
    );
    (named.name != keyed.name)
        .then(|| Draft::new(Warning, Rule::ChipMismatch, message, fix).at(line))
}

/// The commands up to the sleep-out. Later ones, such as the brightness, often go in HS.
fn init_in_hs(case: &Case) -> Option<Draft> {
    let is_in_hs = |moment: &Moment| {
        let write = moment
            .event
            .packet()
            .filter(|it| it.command().is_some() && !it.is_memory_write());
        !moment.before.awake.value && write.is_some_and(|it| it.speed == Speed::Hs)
    };
    let mut writes = case.history.moments().filter(is_in_hs);
    let first = writes.next().filter(|_| case.profile.limits.init_in_lp)?;
    let message = format!(
        "the host sends {} of the init in HS, which some modules with the {} ignore",
        plural(1 + writes.count(), "command"),
        case.chip()
    );
    let fix = "Send them in LP: set MIPI_DSI_MODE_LPM in Linux, or MIPI_DSI_MSG_USE_LPM in Zephyr.";
    Some(
        Draft::new(Warning, Rule::InitInHs, message, fix)
            .at(case.lines().speed.unwrap_or(first.line())),
    )
}

fn lacking_format(case: &Case) -> Option<Draft> {
    let (setup, end) = (case.setup, &case.history.end);
    let bus = setup.bus.as_ref().map_or(Bus::Dsi, |it| it.bus);
    let has = case.profile.formats(bus)?;
    let is_stated = matches!(setup.sources.format, Provenance::File | Provenance::Option);
    let set = (end.pixel_format.line > 0 && setup.video.mode == Mode::Command)
        .then_some((end.memory_format(), Some(end.pixel_format.line)));
    let sent = is_stated.then_some((setup.video.format, case.lines().format));
    let mut formats = set.into_iter().chain(sent);
    let (format, line) =
        formats.find(|(format, _)| has.iter().all(|it| it.code() != format.code()))?;
    let is_bus_stated =
        setup.options.choice.bus.is_some() || case.init().is_some_and(|it| it.bus.is_some());
    let is_assumed = !is_bus_stated && bus != Bus::Dsi && case.profile.buses().len() > 1;
    let names: Vec<_> = has.iter().map(ToString::to_string).collect();
    let message = format!(
        "{} takes no {format} over {bus}{}, only {}",
        case.chip(),
        if is_assumed {
            " (ddic's default for it)"
        } else {
            ""
        },
        names.join(" or ")
    );
    let fix = format!(
        "Write {:02X}h to {} and send {}, or name another bus with --bus.",
        has[0].code() * 0x11,
        case.name(dcs::SET_PIXEL_FORMAT),
        has[0]
    );
    Some(
        Draft::new(Error, Rule::FormatUnsupported, message, fix)
            .at(line)
            .doubtful_if(is_assumed),
    )
}

/// A 3Ah that names no format for what it governs: the low half for memory writes, or else either.
fn undefined_format(case: &Case) -> Option<Draft> {
    let listed = &case.profile.limits.memory_formats;
    let codes = match listed.is_empty() {
        true => DCS_CODES.to_vec(),
        false => listed.iter().map(|it| it.code()).collect(),
    };
    let is_write = |it: &Moment| match it.event.kind {
        Kind::Picture => case.setup.video.mode == Mode::Command,
        _ => it.is_memory_write(),
    };
    let written = case.history.moments().filter(is_write);
    let governing: HashSet<_> = written.map(|it| it.before.pixel_format.line).collect();
    // On an unknown chip, 3Ah may be a register of its own.
    let mut moments = case
        .history
        .moments()
        .filter(|it| it.line() > 0 && !case.is_lenient());
    let (line, value) = moments.find_map(|moment| {
        let (dcs::SET_PIXEL_FORMAT, &[value, ..]) = moment.standard()? else {
            return None;
        };
        let halves = [value & 7, value >> 4 & 7];
        let is_known = |code: &u8| *code == 0 || codes.contains(code) || VIDEO_CODES.contains(code);
        let is_defined = match governing.contains(&moment.line()) {
            true => codes.contains(&halves[0]),
            false => halves != [0; 2] && halves.iter().all(is_known),
        };
        (!is_defined).then_some((moment.line(), value))
    })?;
    let message = format!(
        "{} defines no pixel format for {value:02X}h in {}",
        case.chip(),
        case.name(dcs::SET_PIXEL_FORMAT)
    );
    let usual = [
        PixelFormat::Rgb565,
        PixelFormat::Rgb666,
        PixelFormat::Rgb888,
    ];
    let offered = if listed.is_empty() {
        &usual
    } else {
        &listed[..]
    };
    let offered = offered
        .iter()
        .map(|it| format!("{:02X}h for {it}", it.code() * 0x11));
    let fix = format!("Write {}.", either(offered));
    Some(Draft::new(Warning, Rule::FormatUnsupported, message, fix).at(line))
}
