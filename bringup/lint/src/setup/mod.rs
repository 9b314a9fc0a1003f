//! Settles what to run: an option beats the input file, which beats the profile.

mod bus;
mod guessed_profile;
mod host;
mod options;
mod panel;
mod power_on;
mod provenance;
mod source;

use std::time::Duration;

use ddic_protocol::host::{Link, Video};
use ddic_protocol::profile::Field;
use ddic_protocol::{Action, Bus, InputError, PixelFormat, Profile, Size, Step, dcs};

use crate::Error;
use crate::register_map::RegisterMap;
use crate::sequence::{Chip, History};
use crate::traffic::{self, BusWires, Event, Kind, Origin};
use crate::wording::plural;
pub use bus::OtherBus;
use ddic_formats::{Capture, InitFile, Input, Note, Observed};
use ddic_protocol::wire::Wires;
use guessed_profile::GuessedProfile;
pub use host::needed_mbps;
pub use options::Options;
pub use panel::{Clues, load_profile};
pub use provenance::{Provenance, Sources};
use source::Source;
pub use source::read_steps;

/// A run, with nothing left to choose.
pub struct Setup {
    pub options: Options,
    /// The chip as the findings know it.
    pub profile: Profile,
    /// What the input tells of its chip, whichever was chosen.
    pub clues: Clues,
    pub register_map: RegisterMap,
    /// What to build the hardware from, where `profile` would not do for an unknown chip.
    pub guessed_profile: Option<GuessedProfile>,
    pub size: Size,
    pub link: Link,
    pub sources: Sources,
    /// A script's steps are moved to `steps`, since there may be millions.
    pub input: Option<Input>,
    /// What the host does ahead of the picture. Steps that it made up have line 0.
    pub steps: Vec<Step>,
    /// How many of them the host has put ahead of the input's.
    pub added_steps: usize,
    /// How many of them come before video starts, if the input tells.
    pub steps_before_video: Option<usize>,
    /// For each port, all that it is sent.
    pub events: Vec<Vec<Event>>,
    /// A capture's lanes and timing.
    pub wires: Option<Wires>,
    /// The host port, unless it is DSI.
    pub bus: Option<OtherBus>,
    /// Its mode may be `Command`, and then only its format matters.
    pub video: Video,
    /// The line of the first packet that sets compression up, none of which is sent.
    pub withheld: Option<usize>,
    /// The sequence is meant for a chip that is running, so the host starts it first.
    pub started_first: bool,
    /// What is known beside the events, if a driver made them as it ran.
    pub live: Option<LiveRun>,
}

/// A driver's run. Its lines are those of the script that replays it.
#[derive(Debug, Clone)]
pub struct LiveRun {
    /// What the pins of a port other than DSI showed.
    pub observed: Observed,
    /// The line at which the events became too many.
    pub stopped_at: Option<usize>,
}

impl Setup {
    pub fn new(options: &Options) -> Result<Self, Error> {
        Self::from_source(options, Source::read(options)?)
    }

    /// The run of an input that is read already.
    pub fn with_input(options: &Options, input: Input) -> Result<Self, Error> {
        Self::from_source(options, Source::new(options, Some(input))?)
    }

    /// The same run, once a driver has made these events on the chip and the link that it chose.
    pub fn after_driver(&self, events: Vec<Event>, run: LiveRun) -> Result<Self, Error> {
        let mut source = Source::new(&self.options, Some(Input::Script(Vec::new())))?;
        source.clues = Clues::find(&[], None, &events);
        source.events = vec![events];
        if let Some(bus) = &mut source.bus {
            bus.wires = Some(BusWires {
                observed: run.observed.clone(),
                ends: Vec::new(),
                stopped_at: None,
            });
        }
        let mut setup = Self::from_source(&self.options, source)?;
        (setup.link, setup.live) = (self.link.clone(), Some(run));
        (setup.sources.lanes, setup.sources.rate) = (self.sources.lanes, self.sources.rate);
        Ok(setup)
    }

    fn from_source(options: &Options, mut source: Source) -> Result<Self, Error> {
        let profile = source.profile.clone();

        let register_map = RegisterMap::new(&profile, &source.events[0], source.input.as_ref());
        let chip = Chip {
            profile: &profile,
            map: &register_map,
            lanes: None,
        };
        let intent = History::new(&source.events[0], chip);
        // The figures in `generic` are ddic's own.
        let usual = match register_map.guessed {
            true => Provenance::Default,
            false => Provenance::Profile,
        };
        let of_file = size_of_file(&source, &register_map, &intent);
        let sized @ (size, _) =
            provenance::first_of(options.size, of_file, (profile.panel.size, usual));
        profile
            .check_size(size)
            .map_err(|cause| match (options.size, &options.input) {
                (None, Some(file)) => Error::from(InputError::whole(file, cause)),
                _ => Error::Options(cause),
            })?;
        let (link, video, sources) = host::settle(options, &source, sized, &intent, usual)?;

        let wakes = intent
            .moments()
            .any(|it| it.standard().is_some_and(|it| it.0 == dcs::SLEEP_OUT));
        let started_first = !wakes && source.init().is_some_and(|it| it.other_sequence.is_some());
        let only_video = matches!(&source.input, Some(Input::BusCapture(it)) if !it.has_commands());
        let own_steps = source.steps.len();
        if options.bist.is_none() && (source.input.is_none() || started_first || only_video) {
            let mut steps = power_on::steps(&profile, link.lanes, &video);
            steps.extend(started_first.then(|| Step::new(Action::Wait(Duration::from_secs(1)), 0)));
            source.start_with(steps);
        }
        let powers_on = source.input.is_none() || (source.init().is_some() && !started_first);
        if options.image.is_some() || (powers_on && options.bist.is_none()) {
            for events in &mut source.events {
                let (at, kind) = (Origin::default(), Kind::Picture);
                events.push(Event { at, kind });
            }
        }

        let added_steps = source.steps.len() - own_steps;
        Ok(Self {
            sources,
            added_steps,
            steps_before_video: source.steps_before_video.map(|it| it + added_steps),
            options: options.clone(),
            guessed_profile: GuessedProfile::new(chip, &source.events[0]),
            profile,
            clues: source.clues,
            register_map,
            size,
            link,
            input: source.input,
            steps: source.steps,
            events: source.events,
            wires: source.wires,
            bus: source.bus,
            video,
            withheld: source.withheld,
            started_first,
            live: None,
        })
    }

    /// Such as `jd9852 (file), 240x320 (profile), 1 lane (option) at 550 Mb/s (default), ...`.
    pub fn describe(&self) -> String {
        let (from, (lanes, mbps)) = (self.sources, self.lanes_in_use());
        let mut parts = vec![
            format!("{} ({})", self.profile.name, from.panel),
            format!("{} ({})", self.size, from.size),
        ];
        parts.extend(self.bus.as_ref().map(|it| format!("over {}", it.bus)));
        if self.uses_dsi() {
            let lanes = plural(lanes, "lane");
            parts.push(format!(
                "{lanes} ({}) at {mbps} Mb/s ({})",
                from.lanes, from.rate
            ));
        }
        // These two are the settings of ddic's own picture.
        if self.sends_picture() {
            parts.extend(
                self.uses_dsi()
                    .then(|| format!("{} mode ({})", self.video.mode, from.mode)),
            );
            parts.push(format!("{} ({})", self.video.format, from.format));
        }
        parts.join(", ")
    }

    /// Whether the file gives its host no lanes. The rest is then judged with the chip's own.
    pub fn has_no_lanes(&self) -> bool {
        host::has_no_lanes(&self.options, self.init())
    }

    /// The chip that the events go to.
    pub fn chip(&self) -> Chip<'_> {
        Chip {
            profile: &self.profile,
            map: &self.register_map,
            lanes: self.uses_dsi().then(|| self.host_lanes()),
        }
    }

    /// The lines that look like commands, but could not be read.
    pub fn unread(&self) -> &[Note] {
        self.init().map_or(&[], |init| &init.unread)
    }

    /// The line after which the input was too long to follow, if it was.
    pub fn stopped_at(&self) -> Option<usize> {
        let of_bus = self
            .bus
            .as_ref()
            .and_then(|it| it.wires.as_ref()?.stopped_at);
        let of_steps = self.steps_left_out().first().map(|step| step.line);
        (self.wires.as_ref().and_then(|it| it.stopped_at))
            .or(of_bus)
            .or(of_steps)
            .or(self.live.as_ref().and_then(|it| it.stopped_at))
    }

    /// The commands among the steps after that line.
    pub fn commands_left_out(&self) -> usize {
        let is_command =
            |step: &&Step| matches!(&step.action, Action::Send(_, it) if it.data_type().is_write());
        self.steps_left_out().iter().filter(is_command).count()
    }

    fn steps_left_out(&self) -> &[Step] {
        let events = &self.events[0];
        let last = events.iter().rev().find_map(|event| event.at.step);
        match last.filter(|_| events.len() >= traffic::MAX_EVENTS && !self.is_recorded()) {
            Some(last) => self.steps.get(last + 1..).unwrap_or_default(),
            None => &[],
        }
    }

    /// The part of the panel that one DSI port feeds.
    pub fn port_size(&self) -> Size {
        Size {
            width: self.size.width / u32::from(self.profile.link.ports),
            ..self.size
        }
    }

    /// The first column and row of the window that fills the glass, as the input leaves 36h.
    pub fn window_origin(&self) -> [u16; 2] {
        let mut field = Field::default();
        (field.opcode, field.mask) = (dcs::SET_ADDRESS_MODE, u8::MAX);
        let chip = Chip {
            profile: &self.profile,
            map: &self.register_map,
            lanes: None,
        };
        let history = History::new(&self.events[0], chip);
        let mode = history.last_write(field).map_or(0, |(_, mode)| mode);
        self.profile.window_origin(self.size, mode)
    }

    /// The profile that the hardware is generated from.
    pub fn hardware_profile(&self) -> &Profile {
        (self.guessed_profile.as_ref()).map_or(&self.profile, |it| &it.profile)
    }

    /// The lanes that the host drives, by a capture's own wires if there is one.
    pub fn host_lanes(&self) -> u8 {
        let recorded = self.wires.as_ref().and_then(|wires| wires.hs_lanes);
        recorded.map_or(self.link.lanes, |(lanes, _)| lanes)
    }

    /// Whether the host sends a picture after the steps.
    pub fn sends_picture(&self) -> bool {
        let last = self.events[0].last();
        last.is_some_and(|event| matches!(event.kind, Kind::Picture))
    }

    /// Whether the input or the host has any pixels.
    pub fn has_pixels(&self) -> bool {
        let chip = Chip {
            profile: &self.profile,
            map: &self.register_map,
            lanes: None,
        };
        let has = |events| {
            History::new(events, chip)
                .moments()
                .any(|it| it.has_pixels())
        };
        self.events.iter().map(Vec::as_slice).any(has)
    }

    pub fn init(&self) -> Option<&InitFile> {
        self.input.as_ref().and_then(source::init)
    }

    pub fn capture(&self) -> Option<&Capture> {
        self.input.as_ref().and_then(source::capture)
    }

    /// Whether the input is a capture, of any bus.
    pub fn is_recorded(&self) -> bool {
        self.input.as_ref().is_some_and(source::is_recording)
    }

    pub fn bus_name(&self) -> String {
        self.bus.as_ref().map_or(Bus::Dsi, |it| it.bus).to_string()
    }

    /// Whether DSI's lanes take part: they bring the picture, if not the commands too.
    pub fn uses_dsi(&self) -> bool {
        self.bus.as_ref().is_none_or(|it| it.port.keeps_dsi())
    }

    /// The host's lanes and their rate, or zeros. The simulator's `link` may be slower.
    pub fn lanes_in_use(&self) -> (u8, u32) {
        let lanes = if self.has_no_lanes() {
            0
        } else {
            self.link.lanes
        };
        match self.uses_dsi() {
            true => (lanes, self.stated_mbps().unwrap_or(self.link.lane_mbps)),
            false => (0, 0),
        }
    }

    /// The highest rate that the chip takes on each of the host's lanes, and the format of the last
    /// pixels if that is what sets it.
    pub fn max_lane_mbps(&self) -> (u32, Option<PixelFormat>) {
        let (profile, history) = (&self.profile, History::new(&self.events[0], self.chip()));
        let lanes = self.host_lanes().min(profile.link.max_lanes);
        let usual = (profile.limits.lane_mbps.max).unwrap_or(profile.link.max_mbps_on(lanes));
        let pixels = history.moments().rfind(|it| it.has_pixels());
        let format = pixels.and_then(|pixels| match &pixels.event.kind {
            Kind::Frame(frame) => frame.format(),
            Kind::Picture => Some(self.video.format),
            _ => Some(pixels.before.memory_format()),
        });
        match format.and_then(|format| host::format_mbps(profile, lanes, format)) {
            Some(own) if own < usual => (own, format),
            _ => (usual, None),
        }
    }

    /// The rate that the user, the file or the capture gives, which may be beyond the simulator.
    pub fn stated_mbps(&self) -> Option<u32> {
        host::stated_mbps(&self.options, self.input.as_ref())
    }
}

/// A file that asks for more than the chip drives gets what it does drive, and a finding.
fn size_of_file(source: &Source, register_map: &RegisterMap, intent: &History) -> Option<Size> {
    let panel = &source.profile.panel;
    let by_window = || {
        let [columns, rows] = intent.end.window.map(|edges| Some(edges?.value[1] + 1));
        match intent.end.exchanged.value {
            false => Size::new(columns?, rows?).ok(),
            true => Size::new(rows?, columns?).ok(),
        }
    };
    let by_video = || {
        let frames = source.events[0]
            .iter()
            .filter_map(|event| match &event.kind {
                Kind::Frame(frame) if frame.start.is_some() => frame.size(),
                _ => None,
            });
        let (width, height) = frames.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))?;
        Size::new(u32::try_from(width).ok()?, height).ok()
    };
    let of_init = source.init().and_then(|init| {
        let size = init.size.or(by_window().filter(|_| register_map.guessed))?;
        Some(Size {
            width: size.width.min(panel.max_size.width),
            height: size.height.min(panel.max_size.height),
        })
    });
    of_init.or_else(|| by_video().filter(|_| panel.takes_any_size))
}
