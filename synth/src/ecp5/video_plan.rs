//! The raster and the clock of an ECP5 build's video.

use ddic_constraints::Dvi;
use ddic_video::dvi::Raster;

use super::dividers::{Dividers, pll};
use super::dvi_output::{SERIAL_CLOCKS_A_PIXEL, panel_timing};
use crate::plan::CommonPlan;
use crate::{BuildError, VideoOutput};

const BITS_A_PIXEL: u64 = 2 * SERIAL_CLOCKS_A_PIXEL;

/// How the picture leaves.
#[derive(Debug)]
pub struct VideoPlan {
    /// Makes the serial clock with DVI, else the pixel clock.
    pub pll: Dividers,
    pub dvi: Option<Raster>,
}

impl VideoPlan {
    /// Also sets the core's scan to suit, and adds to the notes.
    pub fn new(plan: &mut CommonPlan) -> Result<Self, BuildError> {
        let has_gram = plan.config.profile.memory.is_some();
        let refresh_hz = plan.config.profile.panel.refresh_hz;
        // Lines could not leave as fast as the usual host sends them.
        plan.config.video_via_gram = has_gram
            && plan
                .usual_refresh_hz
                .is_some_and(|usual| refresh_hz < usual);
        let Some(pads) = plan
            .board
            .dvi
            .as_ref()
            .filter(|_| plan.video != Some(VideoOutput::Rgb))
        else {
            return Self::parallel(plan);
        };

        let raster = Raster::around(&panel_timing(&plan.config));
        let serial_hz = raster.pixel_hz * SERIAL_CLOCKS_A_PIXEL;
        let reference_hz = plan.board.oscillator.hz.into();
        let dividers = if !raster.is_standard {
            Dividers::at_least(reference_hz, serial_hz)
        } else if plan.usual_refresh_hz.is_none() {
            Dividers::nearest(reference_hz, serial_hz)
        } else {
            return Err(BuildError::Refused(format!(
                "{} goes out inside the standard {} mode, whose 60 Hz is fixed; --refresh needs --video rgb",
                plan.config.size, raster.size
            )));
        };
        let Some(pll) = dividers else {
            let cause = format!(
                "{} at {refresh_hz} Hz needs {} Mb/s on each DVI pair, and the PLL reaches {}; {}",
                raster.size,
                raster.pixel_hz * BITS_A_PIXEL / 1_000_000,
                2 * Dividers::MAX_OUTPUT_HZ / 1_000_000,
                slower(plan, pads)
            );
            if plan.video == Some(VideoOutput::Dvi) || !plan.board.rgb.is_wired() {
                return Err(BuildError::Refused(cause));
            }
            plan.notes
                .push(format!("only the parallel pins have video: {cause}"));
            return Self::parallel(plan);
        };
        let mbps = (2 * pll.output_hz()).div_ceil(1_000_000);
        plan.notes.push(describe(
            &raster,
            plan,
            pll.output_hz() / SERIAL_CLOCKS_A_PIXEL,
        ));
        if mbps > u64::from(pads.max_mbps) {
            plan.notes.push(format!(
                "DVI runs at {mbps} Mb/s a pair, and the pads are rated for {}; {}",
                pads.max_mbps,
                slower(plan, pads)
            ));
        }
        plan.config.video_via_gram |= raster.is_standard;
        raster.pace(plan.config.size, &mut plan.config.profile.panel.blanking);
        plan.config.gated_frames = true;
        Ok(Self {
            pll,
            dvi: Some(raster),
        })
    }

    fn parallel(plan: &CommonPlan) -> Result<Self, BuildError> {
        let pll = pll(&plan.board, "pixel", plan.config.pixel_hz())?;
        Ok(Self { pll, dvi: None })
    }

    pub fn pixel_hz(&self) -> f64 {
        let serial_clocks = self.dvi.map_or(1, |_| SERIAL_CLOCKS_A_PIXEL);
        self.pll.output_hz() as f64 / serial_clocks as f64
    }
}

fn describe(raster: &Raster, plan: &CommonPlan, pixel_hz: u64) -> String {
    let panel = match raster.is_standard {
        true => format!("with the {} panel in its middle", plan.config.size),
        false => "the panel's own size, which not every monitor takes".to_owned(),
    };
    format!(
        "DVI is {} at {:.1} Hz and {:.2} MHz, {panel}",
        raster.size,
        pixel_hz as f64 / raster.frame_clocks() as f64,
        pixel_hz as f64 / 1e6
    )
}

/// The highest refresh rate that is within the pads' rating, as advice.
fn slower(plan: &CommonPlan, pads: &Dvi) -> String {
    let mut config = plan.config.clone();
    let within_rating = |&refresh_hz: &u16| {
        config.profile.panel.refresh_hz = refresh_hz;
        let serial_hz = Raster::around(&panel_timing(&config)).pixel_hz * SERIAL_CLOCKS_A_PIXEL;
        let most_hz = u64::from(pads.max_mbps) * 500_000;
        serial_hz <= most_hz
            && Dividers::at_least(plan.board.oscillator.hz.into(), serial_hz)
                .is_some_and(|pll| pll.output_hz() <= most_hz)
    };
    let found = (1..plan.config.profile.panel.refresh_hz)
        .rev()
        .find(within_rating);
    match (found, &plan.config.profile.memory) {
        (Some(hz), Some(_)) => format!("--refresh {hz} is within the rating"),
        (Some(hz), None) => format!(
            "--refresh {hz} is within the rating, but the chip has no GRAM, so the host must then send frames at that rate too"
        ),
        (None, _) => "choose a smaller --size".to_owned(),
    }
}
