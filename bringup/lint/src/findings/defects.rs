//! Mistakes in a file that its reader saw, and that its packets do not show.

use ddic_formats::{Defect, DefectKind};

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Warning};
use crate::rule::Rule;

pub fn judge(case: &Case) -> Vec<Draft> {
    let defects = case.init().into_iter().flat_map(|init| &init.defects);
    defects.filter_map(|defect| draft(case, defect)).collect()
}

fn draft(case: &Case, defect: &Defect) -> Option<Draft> {
    let (severity, rule, effect, fix) = match defect.kind {
        DefectKind::ZeroLanes if !case.setup.has_no_lanes() => return None,
        DefectKind::ZeroLanes => (
            Error,
            Rule::ZeroLanes,
            "it can send no picture",
            "Give the number of lanes that the panel is wired with.",
        ),
        DefectKind::ResetHeld => (
            Error,
            Rule::ResetHeld,
            "the chip takes no command",
            "Release RESX after this, and wait before the first command.",
        ),
        DefectKind::CountPastData => (
            Warning,
            Rule::TableCount,
            "the driver sends whatever lies next in memory",
            "Make the count match the data, or compute it with `sizeof`.",
        ),
        DefectKind::CountShortOfData => (
            Warning,
            Rule::TableCount,
            "the rest is never sent",
            "Make the count match the data, or compute it with `sizeof`.",
        ),
        DefectKind::UnknownBranch => (
            Warning,
            Rule::UnknownBranch,
            "your build may send other commands than were judged",
            "Define the names that it depends on with -D, or check a copy that has only your branch.",
        ),
    };
    let unmodelled = match severity == Error && case.outcome.is_some() {
        true => "; frame.png shows the picture as if this were fixed",
        false => "",
    };
    let message = format!("{}, so {effect}{unmodelled}", defect.message);
    Some(Draft::new(severity, rule, message, fix).at(defect.line))
}
