//! What the host did in a capture, worked out with no simulator.
//!
//! This serves `ddic convert`. In `ddic sim` the hardware decodes the pins.

mod burst;
mod escape;
mod packets;

use std::collections::VecDeque;

use burst::Bursts;
use ddic_protocol::{Action, Step};
use escape::Escape;

use super::pauses::Pauses;
use super::pins::{self, Moment};
use super::steady::Steady;

/// An action, with the moment that its transmission began and the time that it ended.
pub struct Decoded {
    pub action: Action,
    pub start: Moment,
    pub end_ps: u64,
}

pub struct Decoder {
    lane_0: Steady,
    escape: Escape,
    bursts: Option<Bursts>,
    reset: Steady,
    in_reset: bool,
    decoded: Vec<Decoded>,
    pauses: Pauses,
    pub steps: VecDeque<Step>,
}

impl Decoder {
    /// With no HS lanes, bursts are passed over.
    pub fn new(hs_lanes: u8) -> Self {
        Self {
            lane_0: Steady::new(pins::LANE_0_LP),
            escape: Escape::default(),
            bursts: (hs_lanes > 0).then(|| Bursts::new(hs_lanes)),
            reset: Steady::new(pins::RESX),
            in_reset: false,
            decoded: Vec::new(),
            pauses: Pauses::default(),
            steps: VecDeque::new(),
        }
    }

    pub fn observe(&mut self, moment: Moment) {
        let (lane_0, reset) = (self.lane_0.observe(moment), self.reset.observe(moment));
        self.follow(lane_0, reset);
        if let Some(bursts) = &mut self.bursts {
            bursts.observe(moment, &mut self.decoded);
        }
        self.publish();
    }

    /// At the end of the capture. A transmission that it cuts short is left out.
    pub fn finish(&mut self) {
        let (lane_0, reset) = (self.lane_0.finish(), self.reset.finish());
        self.follow(lane_0, reset);
        self.publish();
    }

    fn follow(&mut self, lane_0: Option<Moment>, reset: Option<Moment>) {
        if let Some(change) = lane_0 {
            self.escape.observe(change, &mut self.decoded);
            if let Some(bursts) = &mut self.bursts {
                bursts.lane_0_changed(change, &mut self.decoded);
            }
        }
        if let Some(start) = reset {
            let is_low = start.levels & pins::RESX == 0;
            if std::mem::replace(&mut self.in_reset, is_low) && !is_low {
                let (action, end_ps) = (Action::Reset, start.time_ps);
                self.decoded.push(Decoded {
                    action,
                    start,
                    end_ps,
                });
            }
        }
    }

    fn publish(&mut self) {
        for Decoded {
            action,
            start,
            end_ps,
        } in self.decoded.drain(..)
        {
            let wait = self.pauses.before(start.time_ps, end_ps);
            self.steps
                .extend(wait.map(|wait| Step::new(wait, start.line)));
            self.steps.push_back(Step::new(action, start.line));
        }
    }
}
