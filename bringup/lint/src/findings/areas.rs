//! The partial area and the scroll areas, against the memory's rows.

use ddic_protocol::dcs::{SET_PARTIAL_ROWS, SET_SCROLL_AREA, SET_SCROLL_START};

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Note};
use crate::rule::Rule;
use crate::sequence::Stored;
use crate::wording::on_line;

pub fn judge(case: &Case) -> Vec<Draft> {
    let (rows, mut stored) = (rows(case), Stored::new(case.profile));
    let of = |opcode, stored: &Stored| match opcode {
        SET_PARTIAL_ROWS => partial_area(case, stored, rows),
        SET_SCROLL_AREA => scroll_areas(case, stored, rows),
        SET_SCROLL_START => scroll_start(case, stored, rows),
        _ => None,
    };
    let mut drafts = Vec::new();
    for moment in case.history.moments() {
        stored.take(moment);
        let taken = moment.standard().filter(|_| moment.ignored_in().is_none());
        let fault = taken.and_then(|(opcode, _)| of(opcode, &stored));
        drafts.extend(fault.map(|it| it.doubtful_if(true)));
    }
    // Only an area that is in force at the end spoils the picture. A panel's file may be for more glass.
    let end = &case.history.end;
    for (opcode, is_in_force) in [
        (SET_PARTIAL_ROWS, end.partial),
        (SET_SCROLL_AREA, end.scrolling),
        (SET_SCROLL_START, end.scrolling),
    ] {
        if let Some(draft) = of(opcode, &stored).filter(|_| is_in_force) {
            drafts.retain(|it| {
                it.finding.message != draft.finding.message || it.finding.line != draft.finding.line
            });
            drafts.push(draft.doubtful_if(case.init().is_some()));
        }
    }
    drafts
}

/// The rows of the memory behind this glass, and behind the chip's largest, if they are known.
fn rows(case: &Case) -> Option<[u32; 2]> {
    let (setup, profile) = (case.setup, case.profile);
    let [own, most] = [setup.size, profile.panel.max_size].map(|it| profile.memory_size(it).height);
    match setup.register_map.guessed {
        true => (case.init().is_none() && setup.options.size.is_some()).then_some([own; 2]),
        false => Some([own, most]),
    }
}

/// A command's parameters as numbers of 16 bits, and its line.
fn numbers<const N: usize>(stored: &Stored, opcode: u8) -> Option<([u32; N], usize)> {
    let (bytes, line) = stored.written(opcode).filter(|it| it.0.len() == 2 * N)?;
    let number = |index| u16::from_be_bytes([bytes[2 * index], bytes[2 * index + 1]]).into();
    Some((std::array::from_fn(number), line))
}

fn partial_area(case: &Case, stored: &Stored, rows: Option<[u32; 2]>) -> Option<Draft> {
    let ([first, last], line) = numbers(stored, SET_PARTIAL_ROWS)?;
    let limit = rows.map(|[own, most]| if case.init().is_some() { most } else { own });
    let in_order = "Send the first row and then the last, each with its high byte first.";
    let (severity, fault, fix) = match limit.filter(|&rows| first.max(last) >= rows) {
        Some(rows) => (
            Error,
            format!("runs past the memory's last row, {}", rows - 1),
            format!(
                "Use rows up to {0} ({0:04X}h): the last row is included.",
                rows - 1
            ),
        ),
        None if first <= last => return None,
        None if case.profile.limits.partial_area_in_order => {
            let fault = format!("ends before it starts, which {} forbids", case.chip());
            (Error, fault, in_order.into())
        }
        None => {
            let fault = "ends before it starts, so the rows between are the ones left out";
            (Note, fault.into(), in_order.into())
        }
    };
    let name = case.name(SET_PARTIAL_ROWS);
    let message = format!("the partial area of {name}, rows {first} to {last}, {fault}");
    Some(Draft::new(severity, Rule::AreaInvalid, message, fix).at(line))
}

fn scroll_areas(case: &Case, stored: &Stored, rows: Option<[u32; 2]>) -> Option<Draft> {
    let ([top, scrolled, bottom], line) = numbers(stored, SET_SCROLL_AREA)?;
    let (sum, rows @ [own, _]) = (top + scrolled + bottom, rows?);
    let message = format!(
        "the areas of {} add up to {sum} rows ({top} + {scrolled} + {bottom}), but the memory has {own}, so scrolling is undefined",
        case.name(SET_SCROLL_AREA)
    );
    let fix = format!("Make the top fixed, scrolled and bottom fixed rows add up to {own}.");
    (!rows.contains(&sum)).then(|| Draft::new(Error, Rule::AreaInvalid, message, fix).at(line))
}

fn scroll_start(case: &Case, stored: &Stored, rows: Option<[u32; 2]>) -> Option<Draft> {
    let ([start], line) = numbers(stored, SET_SCROLL_START)?;
    let whole = rows.map(|[own, _]| ([0, own, 0], 0));
    let ([top, scrolled, _], area_line) = numbers(stored, SET_SCROLL_AREA).or(whole)?;
    let last = (top + scrolled).checked_sub(1).filter(|_| scrolled > 0)?;
    let message = format!(
        "{} starts the scroll at row {start}, outside the scroll area{}, which is rows {top} to {last}",
        case.name(SET_SCROLL_START),
        on_line(area_line)
    );
    let fix = format!("Start at a row from {top} to {last}: it counts from the top of the memory.");
    let is_outside = !(top..=last).contains(&start);
    is_outside.then(|| Draft::new(Error, Rule::AreaInvalid, message, fix).at(line))
}
