//! The input delay and the settle time.

use std::ops::RangeInclusive;
use std::time::Duration;

use ddic_protocol::MAX_LANES;
use ddic_protocol::debug::{Region, Setting};
use ddic_tools::Progress;
use serde::Serialize;

use super::{Board, Result};

/// In [`Setting::Trial`], the bit above those of the delay.
const TRYING: u8 = 0x80;
/// The same bit in a lane's own delay.
const SWEEPING: u8 = 0x80;
const LAST_STEP: u8 = TRYING - 1;
const SETTLE_CLOCKS: RangeInclusive<u64> = 1..=127;
const SECOND_NS: u64 = 1_000_000_000;
/// Well within the time for which a trial lasts.
const TIMEOUT: Duration = Duration::from_millis(250);
/// The packets that show the link to be in step again, after a burst that began at the last delay.
const RUN_IN: u32 = 4;

/// What is in force.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Tuning {
    /// In steps of about 25 ps.
    pub input_delay: u8,
    /// The part of THS-SETTLE that is not the 8 UI.
    pub settle_ns: u64,
    /// Each lane's own delay, which is in force in place of `input_delay` while the lanes train.
    pub lane_delays: [Option<u8>; MAX_LANES],
    /// Some lane is trying every delay, which spoils some bursts.
    pub sweeping: bool,
}

/// What a sweep found.
#[derive(Debug, Clone)]
pub struct Sweep {
    /// For each delay, whether packets came with no error.
    pub clean: Vec<bool>,
    /// The widest run of those, if there is one. The board is left at its middle.
    pub window: Option<RangeInclusive<u8>>,
}

impl Board {
    /// The settings that are in force.
    pub fn tuning(&mut self) -> Result<Tuning> {
        self.require_tuning()?;
        let words = self.read(Region::Tuning, 0, 2)?;
        let [_, input_delay, clocks, lanes_training] = words[0].to_le_bytes();
        let lanes = &words[1].to_le_bytes()[..MAX_LANES.min(lanes_training.into())];
        Ok(Tuning {
            input_delay,
            settle_ns: self.settle_ns(clocks.into()),
            lane_delays: std::array::from_fn(|lane| Some(lanes.get(lane)? & !SWEEPING)),
            sweeping: lanes.iter().any(|lane| lane & SWEEPING != 0),
        })
    }

    /// Sets either or both, until the board loses power. A delay ends the lanes' own training.
    pub fn set_tuning(&mut self, input_delay: Option<u8>, settle_ns: Option<u64>) -> Result<()> {
        self.require_tuning()?;
        let clocks = settle_ns.map(|ns| self.settle_clocks(ns));
        if clocks.is_some_and(|clocks| !SETTLE_CLOCKS.contains(&clocks)) {
            let [least, most] =
                [SETTLE_CLOCKS.start(), SETTLE_CLOCKS.end()].map(|&it| self.settle_ns(it));
            return Err(self.error(format!("its settle time can be {least} to {most} ns")));
        }
        if input_delay > Some(LAST_STEP) {
            return Err(self.error(format!("its input delay can be 0 to {LAST_STEP} steps")));
        }
        input_delay.map_or(Ok(()), |steps| self.set(Setting::Delay, steps.into()))?;
        clocks.map_or(Ok(()), |clocks| self.set(Setting::Settle, clocks as u32))
    }

    /// Tries each delay on so many of the host's packets, and keeps the middle of the widest window.
    ///
    /// The errors that this causes are cleared from the counters.
    pub fn sweep(&mut self, packets: u32, progress: &dyn Progress) -> Result<Sweep> {
        self.require_tuning()?;
        if !self.host_sends_bursts()? {
            return Err(self.error(
                "no bursts are arriving; make the host send video, or repeat its picture, while ddic tunes",
            ));
        }

        progress.stage("Sweeping the input delay");
        let mut clean = Vec::new();
        for delay in 0..=LAST_STEP {
            let run_in = self.try_delay(delay, RUN_IN, false)?;
            clean.push(run_in && self.try_delay(delay, packets, true)?);
            progress.advance(delay.into(), LAST_STEP.into());
        }
        let window = widest(&clean);
        if let Some(window) = &window {
            self.set(
                Setting::Delay,
                u32::from(window.start().midpoint(*window.end())),
            )?;
        }
        self.set(Setting::Trial, 0)?;
        let delay = self.tuning()?.input_delay;
        self.try_delay(delay, RUN_IN, false)?;
        self.set(Setting::Trial, 0)?;
        self.clear_counters()?;
        Ok(Sweep { clean, window })
    }

    fn require_tuning(&self) -> Result<()> {
        self.require(self.identity.measures, "tuning")
    }

    fn settle_ns(&self, clocks: u64) -> u64 {
        let counted = clocks * SECOND_NS / u64::from(self.identity.core_hz);
        counted + u64::from(self.identity.settle_offset_ns)
    }

    /// The nearest count.
    fn settle_clocks(&self, ns: u64) -> u64 {
        let counted = ns.saturating_sub(self.identity.settle_offset_ns.into());
        let scaled = counted.saturating_mul(self.identity.core_hz.into());
        scaled.saturating_add(SECOND_NS / 2) / SECOND_NS
    }

    /// Whether so many good packets come. Unless `strict`, it bears with as many faults.
    fn try_delay(&mut self, delay: u8, packets: u32, strict: bool) -> Result<bool> {
        let renew = |board: &mut Self| board.set(Setting::Trial, (TRYING | delay).into());
        renew(self)?;
        let before = self.counts()?;
        let bearable = if strict { 0 } else { packets };
        let mut last = before.packets;
        loop {
            let look = |board: &mut Self| {
                let (good, faults) = board.counts()?.since(before);
                let (came, failed) = (good >= packets, faults > bearable);
                Ok((came || failed).then_some(if strict { !failed } else { came }))
            };
            if let Some(verdict) = self.poll(TIMEOUT, look)? {
                return Ok(verdict);
            }
            if std::mem::replace(&mut last, self.counts()?.packets) == last {
                return Ok(false);
            }
            renew(self)?;
        }
    }
}

fn widest(clean: &[bool]) -> Option<RangeInclusive<u8>> {
    let steps: Vec<_> = (0..).zip(clean).collect();
    let windows = steps.split(|(_, clean)| !**clean).rev();
    let widest = windows.max_by_key(|window| window.len())?;
    Some(widest.first()?.0..=widest.last()?.0)
}
