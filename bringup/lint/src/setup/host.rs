//! The host's lanes, rate, mode and format.

use ddic_protocol::host::{Link, RATES, Video};
use ddic_protocol::{Mode, PixelFormat, Profile, Size, dcs};

use super::provenance::{Provenance, Sources, first_of};
use super::{Options, Source};
use crate::Error;
use crate::sequence::History;
use ddic_formats::{DefectKind, InitFile, Input};

/// `intent` is what the input would do to the chip if nothing were lost. `usual` is the source of
/// what the profile gives.
pub fn settle(
    options: &Options,
    source: &Source,
    (size, size_from): (Size, Provenance),
    intent: &History,
    usual: Provenance,
) -> Result<(Link, Video, Sources), Error> {
    let (profile, silent) = (&source.profile, InitFile::default());
    let init = source.init().unwrap_or(&silent);
    let recorded = source.capture().filter(|it| it.has_hs());
    // A chip with a register and no straps keeps its reset value, unless the host sets it up.
    let after_reset = intent
        .end
        .register_lanes()
        .filter(|_| source.input.is_some());
    let (lanes, lanes_from) = first_of(
        options.lanes,
        (init.lanes.or(recorded.map(|it| it.lanes()))).or(lanes_written(profile, intent)),
        (after_reset.unwrap_or(profile.link.lanes), usual),
    );
    if !(1..=4).contains(&lanes) {
        return Err(Error::Options(format!(
            "a link has 1 to 4 lanes, not {lanes}"
        )));
    }
    let fixed = source
        .bus
        .as_ref()
        .map(|it| it.mode(options))
        .transpose()?
        .flatten();
    let implied = mode_implied(profile, source.init(), intent);
    let (mode, mode_from) = match fixed {
        Some(mode) if options.choice.bus.is_some() => (mode, Provenance::Option),
        Some(mode) => (mode, usual),
        None => first_of(
            options.mode,
            init.mode,
            (implied.unwrap_or(profile.link.modes[0]), usual),
        ),
    };
    let mode_from = match mode_from == usual && intent.end.mode.line > 0 {
        true => Provenance::File,
        false => mode_from,
    };
    // A file's format is that of its DSI link. Other ports follow what it writes to the chip.
    let on_rgb = source
        .bus
        .as_ref()
        .filter(|_| !intent.moments().all(|it| it.event.packet().is_none()));
    let on_rgb = on_rgb.and_then(|it| Some(it.rgb_format(profile, intent)?.0));
    let (format, format_from) = first_of(
        options.format,
        on_rgb.or(init.format.filter(|_| fixed.is_none())),
        default_format(mode, intent, usual),
    );
    if mode != Mode::Command && format.video_type().is_none() {
        return Err(Error::Options(format!(
            "video cannot carry {format}; it is for --mode command"
        )));
    }
    let blanking = init.blanking.unwrap_or(profile.panel.blanking);
    let at = |refresh_hz: u32| {
        blanking
            .frame_clocks(size)
            .saturating_mul(refresh_hz.into())
    };
    let usual_hz = at(profile.panel.refresh_hz.into());
    // A file that gives only a rate gets the frames that this carries, down to the chip's least.
    let carried = init.lane_mbps.map(|rate| {
        let wires = lanes * init.ports.unwrap_or(1).max(profile.link.ports);
        let pixel_hz =
            u64::from(rate) * u64::from(wires) * 1_000_000 / u64::from(format.video_bits());
        pixel_hz
            .max(at(profile.limits.refresh_hz.min.unwrap_or(1)))
            .min(usual_hz)
    });
    let pixel_hz = (init.pixel_hz.filter(|&hz| hz > 0))
        .or(init.refresh_hz.filter(|&hz| hz > 0).map(at))
        .or(carried)
        .unwrap_or(usual_hz);
    let video = Video::new(mode, format, blanking, pixel_hz);

    if let Some(rate) = options.lane_mbps.filter(|rate| !RATES.contains(rate)) {
        return Err(Error::Options(format!(
            "the rate must be {} to {} Mb/s a lane, not {rate}",
            RATES.start(),
            RATES.end()
        )));
    }
    let (rate, rate_from) = first_of(
        options.lane_mbps,
        stated_mbps(options, source.input.as_ref()),
        (default_rate(profile, lanes, &video), Provenance::Default),
    );
    let mut link = Link::new(lanes, rate.clamp(*RATES.start(), *RATES.end()));
    link.lp_ns = profile.link.lp_ns;
    link.eotp = init.eotp.unwrap_or(link.eotp);
    link.continuous_clock = init.continuous_clock.unwrap_or(link.continuous_clock);
    let is_recognised = source.input.is_some() && usual == Provenance::Profile;
    let sources = Sources {
        panel: match &options.panel {
            Some(_) => Provenance::Option,
            None if is_recognised => Provenance::File,
            None => Provenance::Default,
        },
        size: size_from,
        lanes: match has_no_lanes(options, source.init()) {
            true => Provenance::File,
            false => lanes_from,
        },
        rate: rate_from,
        mode: mode_from,
        format: format_from,
    };
    Ok((link, video, sources))
}

pub fn has_no_lanes(options: &Options, init: Option<&InitFile>) -> bool {
    let mut defects = init.into_iter().flat_map(|init| &init.defects);
    options.lanes.is_none() && defects.any(|it| it.kind == DefectKind::ZeroLanes)
}

pub fn stated_mbps(options: &Options, input: Option<&Input>) -> Option<u32> {
    options.lane_mbps.or(match input {
        Some(Input::Capture(capture)) => capture.lane_mbps(),
        Some(Input::Init(init)) => init.lane_mbps,
        _ => None,
    })
}

/// The rate at which this many lanes carry the video at its pixel clock.
pub fn needed_mbps(video: &Video, lanes: u8) -> u32 {
    let bits = video
        .pixel_hz
        .saturating_mul(video.format.video_bits().into());
    bits.div_ceil(u64::from(lanes) * 1_000_000).min(1_000_000) as u32
}

/// The highest rate of one lane, if the chip has one of its own for this format.
pub fn format_mbps(profile: &Profile, lanes: u8, format: PixelFormat) -> Option<u32> {
    let total = profile.limits.total_mbps.get(&format)?;
    Some(total / u32::from(lanes.max(1)))
}

/// The lanes that the sequence tells the chip to use.
fn lanes_written(profile: &Profile, intent: &History) -> Option<u8> {
    let register = profile.link.lane_register.as_ref()?;
    let value = |field| intent.last_write(field).map(|(_, value)| value);
    let enabled = register.enable.is_none_or(|enable| value(enable) > Some(0));
    value(register.count)
        .filter(|_| enabled)
        .map(|count| register.lanes(count))
}

/// The mode that the sequence sets. Failing that, an init file's is what a reset sets, or else
/// video if it has porches.
fn mode_implied(profile: &Profile, init: Option<&InitFile>, intent: &History) -> Option<Mode> {
    let wants_commands = match &profile.mode_register {
        Some(register) => {
            let written = intent.last_write(register.field).map(|(_, value)| value);
            written.or(init.map(|_| intent.end.mode.value))?
                == register.field.extract(register.command)
        }
        None => init?.blanking.is_none(),
    };
    let mut modes = profile.link.modes.iter().copied();
    modes.find(|&mode| (mode == Mode::Command) == wants_commands)
}

/// Memory writes follow 3Ah as the sequence or a reset leaves it. Video is at full depth.
fn default_format(mode: Mode, intent: &History, usual: Provenance) -> (PixelFormat, Provenance) {
    let is_written = intent
        .moments()
        .any(|it| matches!(it.standard(), Some((dcs::SET_PIXEL_FORMAT, [_, ..]))));
    match mode {
        Mode::Command if is_written => (intent.end.memory_format(), Provenance::File),
        Mode::Command => (intent.end.memory_format(), usual),
        _ => (PixelFormat::Rgb888, Provenance::Default),
    }
}

/// What the video needs, with room for bursts to rest; for memory writes, the chip's usual rate.
fn default_rate(profile: &Profile, lanes: u8, video: &Video) -> u32 {
    let of_format = format_mbps(profile, lanes, video.format).unwrap_or(u32::MAX);
    let usual = profile.link.max_mbps_on(lanes).min(of_format);
    let needed = needed_mbps(video, lanes * profile.link.ports);
    let limit = match needed > usual {
        true => profile.limits.lane_mbps.max.unwrap_or(usual),
        false => usual,
    };
    match video.mode {
        // The unpacker takes RGB444 at two bytes a core clock.
        Mode::Command if video.format == PixelFormat::Rgb444 => usual.min(1500 / u32::from(lanes)),
        Mode::Command => usual,
        Mode::Burst => (needed * 5 / 4).min(limit).max(needed),
        _ => needed,
    }
}
