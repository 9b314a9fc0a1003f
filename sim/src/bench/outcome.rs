use std::collections::BTreeMap;
use std::time::Duration;

use ddic_protocol::{ErrorCount, LinkError};
use image::RgbImage;

use super::Bench;
use super::clock::Clock;
use super::trace::Trace;
use crate::{MS, Reply, US};

/// What the chip did, all of it read from its pins.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// What the glass shows.
    pub frame: RgbImage,
    /// The whole frames scanned out since the output last changed between GRAM and video.
    pub frames: u64,
    /// The counters that are not zero.
    pub link_errors: BTreeMap<LinkError, ErrorCount>,
    /// The payloads accepted with a checksum of 0000h, if there were any.
    pub unchecked: Option<ErrorCount>,
    /// All that the chip has said.
    pub replies: Vec<Reply>,
    /// Whether the chip is awake.
    pub awake: bool,
    /// Whether it is awake with the display on.
    pub display_enabled: bool,
    /// Whether the output follows the host's video.
    pub video_mode: bool,
    /// Whether the last pixels came while the display was not enabled.
    pub drawn_in_the_dark: bool,
    /// The time that has passed for the chip, skipped or not.
    pub elapsed: Duration,
    /// The packets, replies, power states and video timing.
    pub trace: Trace,
}

/// More than the scan's pipeline holds.
const PIPELINE_CLOCKS: u64 = 24;

impl Bench {
    /// Lets the chip finish, scans GRAM once more if that is what it shows, and looks.
    ///
    /// The bench can go on afterwards.
    pub fn look(&mut self) -> Outcome {
        self.settle();
        let pipeline = PIPELINE_CLOCKS + self.config.effects_latency();
        self.scan_alone(pipeline, |_| false);
        if self.scans_gram() {
            let limit = 2 * self.config.idle_frame_clocks() + pipeline;
            let vsyncs = self.glass.vsyncs;
            self.scan_alone(limit, |bench| bench.glass.vsyncs > vsyncs);
            let frames = self.glass.frames;
            self.scan_alone(limit, |bench| bench.glass.frames > frames);
        }

        let link_errors = LinkError::ALL
            .iter()
            .filter_map(|&error| Some((error, self.counter(error as usize)?)))
            .collect();
        let unchecked = self.counter(LinkError::UNCHECKED_COUNTER);
        let pins = self.outputs();
        Outcome {
            frame: self.glass.picture(),
            frames: self.glass.frames,
            link_errors,
            unchecked,
            replies: self.replies.clone(),
            awake: pins.sleep_out != 0,
            display_enabled: pins.display_enable != 0,
            video_mode: pins.video_mode != 0,
            drawn_in_the_dark: self.drawn_in_the_dark,
            elapsed: Duration::from_nanos(self.now / 1_000),
            trace: self.recorder.trace(),
        }
    }

    pub(super) fn settle(&mut self) {
        // A capture may end in mid-burst, so this stops well short of the chip's time-out.
        let line = self.pixel_period() * u64::from(self.config.video_line_clocks());
        let deadline = self.now + MS + 8 * line;
        while !self.is_quiet() && self.now < deadline {
            self.run_until(self.now + US);
        }
    }

    fn counter(&mut self, number: usize) -> Option<ErrorCount> {
        self.chip.inputs.error_select = number as u32;
        self.now += self.core_period;
        self.chip.rise(Clock::Core, self.now, self.core_period);
        self.resume_clocks();
        let count = self.outputs().error_count;
        (count != 0).then_some(ErrorCount::new(count, self.first_lines[number]))
    }
}
