//! Captures of a DSI port's pins and, in `bus`, of the other ports'. They are streamed, never loaded.

pub(super) mod bus;
mod channels;
pub mod csv;
mod moments;
mod names;
mod pauses;
mod pins;
mod rate;
mod script;
pub mod sigrok;
mod steady;
pub mod vcd;

use std::path::{Path, PathBuf};

use ddic_protocol::{Action, Bus, InputError, PinSample, Step};

use super::Input;
use super::choice::Choice;
use super::fault::Fault;
use super::init_file::Note;
use super::source::Source;
use bus::BusCapture;
use channels::Wanted;
use ddic_protocol::wire::{Decoder, HostOnly, Place, SHORTEST_PULSE, Types, WireEvent, Wires};
use moments::{Moments, Unseen};
use pins::{Moment, Pins};
use rate::RateMeter;
use script::Script;
use steady::Steady;

/// One format's reader.
pub trait Recording: Send {
    /// The pins that have a channel.
    fn present(&self) -> Pins;

    /// The next levels. Times never fall, and pins with no channel are idle.
    fn next_moment(&mut self) -> Result<Option<Moment>, Fault>;
}

/// A VCD, sigrok or CSV file of one DSI port's pins, checked from start to end.
#[derive(Debug, Clone)]
pub struct Capture {
    file: CaptureFile,
    present: Pins,
    lane_mbps: Option<u32>,
    sample_count: u64,
    notes: Vec<Note>,
}

/// Starts one format's reader on a file.
pub type Opener = fn(&Path, Source, &Wanted) -> Result<Box<dyn Recording>, Fault>;

/// What it takes to read a capture, as often as needed.
#[derive(Debug, Clone)]
struct CaptureFile {
    path: PathBuf,
    wanted: Wanted,
    open: Opener,
}

impl CaptureFile {
    fn recording(&self, source: Source) -> Result<Box<dyn Recording>, Fault> {
        (self.open)(&self.path, source, &self.wanted)
    }

    /// What `moments` makes of a capture that has been surveyed, up to the first error.
    fn read_again<I: Iterator<Item = Result<Moment, Fault>>>(
        &self,
        moments: fn(Box<dyn Recording>) -> I,
    ) -> Result<impl Iterator<Item = Result<Moment, InputError>> + use<I>, InputError> {
        let path = self.path.clone();
        let opened = Source::open(&path).and_then(|source| self.recording(source));
        let mut moments = Some(moments(opened.map_err(|fault| fault.in_file(&path))?));
        Ok(std::iter::from_fn(move || {
            let moment = moments.as_mut()?.next();
            if !matches!(moment, Some(Ok(_))) {
                moments = None;
            }
            Some(moment?.map_err(|fault| fault.in_file(&path)))
        }))
    }
}

pub(super) fn read(
    path: &Path,
    source: Source,
    open: Opener,
    choice: &Choice,
) -> Result<Input, Fault> {
    choice.expect_default()?;
    let wanted = Wanted {
        bus: choice.parsed_bus().map_err(Fault::whole)?,
        map: choice.map.clone(),
    };
    if !source.is_repeatable() {
        return Err(Fault::whole(
            "a capture is read more than once, so it must be a file and not a pipe",
        ));
    }
    let path = path.to_owned();
    let file = CaptureFile { path, wanted, open };
    match file.wanted.bus {
        Bus::Dsi => Capture::survey(file, source).map(Input::Capture),
        _ => BusCapture::survey(file, source).map(Input::BusCapture),
    }
}

impl Capture {
    /// Reads the whole file once, so that a fault shows before a long simulation starts.
    fn survey(file: CaptureFile, source: Source) -> Result<Self, Fault> {
        let recording = file.recording(source)?;
        let (present, mut moments) = (recording.present(), Moments::new(recording));
        let (mut meter, mut sample_count) = (RateMeter::new(), 0);
        for moment in &mut moments {
            meter.observe(moment?.sample());
            sample_count += 1;
        }
        if sample_count == 0 {
            return Err(Fault::whole(
                "the capture declares the DSI pins, but never gives them a value",
            ));
        }
        let mut capture = Self {
            file,
            present,
            lane_mbps: meter.lane_mbps(),
            sample_count,
            notes: moments.unseen().map(note_unseen).into_iter().collect(),
        };
        if !capture.has_hs() && !capture.has_packets() {
            let message = "no LP command is in the capture; if the host sent any, the two wires \
                are swapped, the sample rate is too low, or the threshold is not near 0.6 V";
            capture.notes.push(Note {
                line: 0,
                message: message.to_owned(),
            });
        }
        Ok(capture)
    }

    fn has_packets(&self) -> bool {
        let mut steps = self.steps().into_iter().flatten().flatten();
        steps.any(|step| matches!(step.action, Action::Send(..)))
    }

    /// How many data lanes were recorded.
    pub fn lanes(&self) -> u8 {
        pins::lanes(self.present)
    }

    /// Whether the HS comparators were recorded. If not, the capture says nothing of the link's
    /// lanes or rate, and its bursts read as idle time.
    pub fn has_hs(&self) -> bool {
        self.present & pins::HS_WIRES != 0
    }

    /// The HS rate of one lane, if the capture has a burst to measure it on.
    pub fn lane_mbps(&self) -> Option<u32> {
        self.lane_mbps
    }

    /// How many items [`Self::samples`] gives.
    pub fn sample_count(&self) -> u64 {
        self.sample_count
    }

    /// What the capture cannot show. A note on the whole file has line 0.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The pins at each moment that one of them changed, with the line of that timestamp. A sigrok
    /// file has no lines, and gives 0.
    ///
    /// Times rise strictly. The file is read again, in constant memory; an error ends the stream.
    pub fn samples(
        &self,
    ) -> Result<impl Iterator<Item = Result<(PinSample, usize), InputError>> + use<>, InputError>
    {
        Ok(self
            .moments()?
            .map(|moment| moment.map(|it| (it.sample(), it.line))))
    }

    /// The host's resets, commands, turnarounds and waits, decoded with no simulator.
    ///
    /// Video and the panel's replies are left out, and a damaged packet is a raw transmission.
    /// The file is read again, in constant memory; an error ends the stream.
    pub fn steps(
        &self,
    ) -> Result<impl Iterator<Item = Result<Step, InputError>> + use<>, InputError> {
        let mut samples = self.host_samples()?;
        let mut decoder = Decoder::new(self.lane_mbps, Types::Any);
        let mut script = Script::default();
        Ok(std::iter::from_fn(move || {
            while script.steps.is_empty() {
                match samples.next()? {
                    Ok((pins, now)) => decoder.observe(pins, now, |it| script.push(it, now)),
                    Err(error) => return Some(Err(error)),
                }
            }
            script.steps.pop_front().map(Ok)
        }))
    }

    /// Hands over what a chip receives, worked out with no simulator, until `take` says no more.
    #[doc(hidden)]
    pub fn decode(
        &self,
        types: Types,
        mut take: impl FnMut(WireEvent, Place) -> bool,
    ) -> Result<Wires, InputError> {
        let (mut decoder, mut last) = (Decoder::new(self.lane_mbps, types), Place::default());
        for sample in self.host_samples()? {
            let ((pins, now), mut goes_on) = (sample?, true);
            decoder.observe(pins, now, |event| goes_on = take(event, now));
            last = now;
            if !goes_on {
                decoder.wires.stopped_at = Some(now.line);
                break;
            }
        }
        // A capture may end inside a packet.
        let framer = decoder.framer();
        take(WireEvent::Rest(framer.speed(), framer.rest()), last);
        Ok(decoder.wires)
    }

    /// The samples, without glitches or what a recorded panel said.
    fn host_samples(
        &self,
    ) -> Result<impl Iterator<Item = Result<(PinSample, Place), InputError>> + use<>, InputError>
    {
        let moments = Steady::new(self.moments()?, pins::LANE_0_LP, SHORTEST_PULSE);
        let moments = Steady::new(moments, pins::RESX, SHORTEST_PULSE);
        let samples = moments.map(|moment| moment.map(|it| (it.sample(), it.line)));
        let placed = |(pins, line): (PinSample, usize)| {
            let time = pins.time_ps;
            (pins, Place { time, line })
        };
        Ok(HostOnly::new(samples).map(move |sample| sample.map(placed)))
    }

    fn moments(
        &self,
    ) -> Result<impl Iterator<Item = Result<Moment, InputError>> + use<>, InputError> {
        self.file.read_again(Moments::new)
    }
}

fn note_unseen(Unseen { bursts, first }: Unseen) -> Note {
    let milliseconds = first.time_ps as f64 / 1e9;
    let message = format!(
        "{bursts} HS burst(s), the first at {milliseconds:.3} ms, cannot be seen on LP wires; \
        the commands and pixels in them are left out"
    );
    Note {
        line: first.line,
        message,
    }
}
