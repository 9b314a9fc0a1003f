//! The debug port is fitted wherever it can be, but never costs a build its success.

use ddic_hdl::{Config, DebugPort};

use crate::plan::CommonPlan;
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
    attempt: impl Fn(CommonPlan) -> Result<BuildReport, BuildError>,
) -> Result<BuildReport, BuildError> {
    let plan = CommonPlan::new(request)?;
    let has_port = plan.debug.is_some();
    let cause = match attempt(plan) {
        Ok(report) if has_port && !report.meets_timing() => "missed timing",
        Err(BuildError::Refused(_)) if has_port => "did not fit",
        result => return result,
    };
    let mut plan = CommonPlan::new(request)?;
    plan.debug = None;
    let mut report = attempt(plan)?;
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
            let report = if_there_is_room(&request, |plan| match (plan.debug, with_port) {
                (None, _) => Ok(BuildReport::reaching(110.0)),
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
}
