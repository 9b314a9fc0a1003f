//! Placing a design again when it only just misses timing.

use ddic_tools::Progress;

use crate::{BuildError, BuildReport};

const SEEDS: u32 = 3;
/// Placements of one netlist differ by about this much, so a wider miss is not worth the wait.
const NEAR: f64 = 0.88;

/// Calls `place` with seeds from 1, and returns the last result, whose files are those left.
pub fn until_met(
    progress: &dyn Progress,
    mut place: impl FnMut(u32) -> Result<BuildReport, BuildError>,
) -> Result<BuildReport, BuildError> {
    progress.stage("Placing and routing");
    let mut report = place(1)?;
    for seed in 2..=SEEDS {
        let mut clocks = report.clocks.values();
        if report.meets_timing()
            || clocks.any(|clock| clock.achieved_mhz < NEAR * clock.required_mhz)
        {
            break;
        }
        progress.stage(&format!(
            "Timing was just missed: placing again with seed {seed}"
        ));
        report = place(seed)?;
    }
    Ok(report)
}

#[cfg(test)]
mod tests {
    use ddic_tools::Silent;

    use super::*;

    #[test]
    fn only_a_near_miss_is_placed_again_and_at_most_twice() {
        for (results, last) in [
            ([101.0, 120.0, 120.0], 101.0),
            ([95.0, 102.0, 120.0], 102.0),
            ([70.0, 120.0, 120.0], 70.0),
            ([95.0, 96.0, 94.0], 94.0),
        ] {
            let report = until_met(&Silent, |seed| {
                Ok(BuildReport::reaching(results[seed as usize - 1]))
            });
            assert_eq!(report.unwrap().clocks["core_clk"].achieved_mhz, last);
        }
    }
}
