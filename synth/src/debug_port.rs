//! The debug port is fitted wherever it can be, but never costs a build its success.

use ddic_hdl::{Config, DebugPort};

use crate::design::Design;
use crate::{BuildError, BuildReport, Request};

/// Puts the port in `config`, and says what a user should know of it.
pub fn fit(config: &mut Config, port: Option<DebugPort>) -> Option<String> {
    let DebugPort { baud, measures, .. } = port?;
    config.debug = port;
    if let Err(cause) = config.check() {
        config.debug = None;
        return Some(format!("there is no debug port: {cause}"));
    }
    let limit = if measures {
        ""
    } else {
        "; it has room only for `status`"
    };
    Some(format!(
        "the debug port answers `ddic hil` at {baud} baud{limit}"
    ))
}

/// Makes the `attempt`, and again without the port if the design was too large or too slow with it.
pub fn if_there_is_room(
    request: &Request,
    mut attempt: impl FnMut(&Design) -> Result<BuildReport, BuildError>,
) -> Result<BuildReport, BuildError> {
    let design = Design::new(request)?;
    let has_port = design.has_debug_port();
    let cause = match attempt(&design) {
        Ok(report) if has_port && !report.meets_timing() => "missed timing",
        Err(BuildError::Refused(_)) if has_port => "did not fit",
        result => return result,
    };
    let mut report = attempt(&Design::new(&Request {
        without_debug: true,
        ..request.clone()
    })?)?;
    report.notes.push(format!(
        "there is no debug port, since the design {cause} with it"
    ));
    Ok(report)
}

#[cfg(test)]
mod tests {
    use ddic_protocol::Profile;

    use super::*;

    #[test]
    fn a_design_that_fails_only_with_the_port_is_built_without_it() {
        let request = Request::new("ulx3s", &Profile::built_in("jd9852").unwrap());
        for (with_port, note) in [
            (Some(101.0), None),
            (Some(99.0), Some("missed timing")),
            (None, Some("did not fit")),
        ] {
            let report = if_there_is_room(&request, |it| match (it.has_debug_port(), with_port) {
                (false, _) => Ok(BuildReport::reaching(110.0)),
                (_, Some(mhz)) => Ok(BuildReport::reaching(mhz)),
                (_, None) => Err(BuildError::Refused("too large".to_owned())),
            });
            let report = report.unwrap();
            assert!(report.meets_timing());
            let expected = note
                .map(|cause| format!("there is no debug port, since the design {cause} with it"));
            assert_eq!(report.notes, Vec::from_iter(expected));
        }
    }

    #[test]
    fn a_port_that_was_never_fitted_is_not_blamed_for_missed_timing() {
        // The core of an iCEBreaker runs at about 25 MHz, which is two clocks a bit.
        let icebreaker = include_str!("../../constraints/boards/icebreaker.toml");
        let board = tempfile::NamedTempFile::new().unwrap();
        let fast = icebreaker.replace("baud = 1_000_000", "baud = 12_000_000");
        std::fs::write(&board, fast).unwrap();
        let request = Request::new(board.path(), &Profile::built_in("jd9852").unwrap());
        let mut attempts = 0;
        let report = if_there_is_room(&request, |_| {
            attempts += 1;
            Ok(BuildReport::reaching(99.0))
        });
        assert_eq!((attempts, report.unwrap().notes), (1, Vec::new()));
    }
}
