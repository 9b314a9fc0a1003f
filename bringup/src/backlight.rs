use std::fmt;

use serde::Serialize;

/// The LEDPWM pin as it was measured, once any dimming had ended.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BacklightReport {
    /// The share of the time that it is high.
    pub duty_percent: f64,
    /// Its frequency, unless it stands still.
    pub frequency_hz: Option<f64>,
    /// The duty when the run ended, which differs if dimming was under way.
    pub duty_at_end_percent: f64,
    /// How long dimming went on after the run ended.
    pub dimming_left_ms: f64,
}

impl BacklightReport {
    pub(crate) fn new(measured: &ddic_sim::Backlight) -> Self {
        let percent = |duty: f64| (duty * 1e4).round() / 1e2;
        let settled = measured.settled;
        let (first, left) = measured
            .dimmed_from
            .unwrap_or((settled, Default::default()));
        Self {
            duty_percent: percent(settled.duty),
            frequency_hz: settled.frequency_hz.map(f64::round),
            duty_at_end_percent: percent(first.duty),
            dimming_left_ms: (left.as_secs_f64() * 1e3).round(),
        }
    }
}

/// As a phrase, such as `50.2% duty at 20.00 kHz`.
impl fmt::Display for BacklightReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1}% duty", self.duty_percent)?;
        match self.frequency_hz {
            Some(hz) if hz < 1e3 => write!(f, " at {hz} Hz")?,
            Some(hz) => write!(f, " at {:.2} kHz", hz / 1e3)?,
            None if self.duty_percent == 0.0 => write!(f, ", LEDPWM stays low")?,
            None => write!(f, ", LEDPWM stays high")?,
        }
        if self.dimming_left_ms > 0.0 {
            let (ms, from) = (self.dimming_left_ms, self.duty_at_end_percent);
            write!(f, ", after {ms} ms more of dimming from {from:.1}%")?;
        }
        Ok(())
    }
}
