//! Memory writes, against the window and the pixel format.

use ddic_protocol::{Mode, PixelFormat, Size, dcs};

use super::case::Case;
use super::finding::Severity::{Error, Warning};
use super::finding::{Cause, Draft};
use crate::rule::Rule;
use crate::sequence::{Setting, State};
use crate::traffic::Kind;
use crate::wording::{on_line, plural};

const AXES: [(u8, &str); 2] = [(dcs::SET_COLUMNS, "column"), (dcs::SET_ROWS, "row")];
/// In a smaller window, a write that stops early too often looks like a narrower format.
const TELLING_AREA: u64 = 16;

/// A 2Ch, with the 3Ch packets that continue it.
struct Write<'a> {
    state: &'a State,
    line: usize,
    bytes: u64,
}

pub fn judge(case: &Case) -> Vec<Draft> {
    if case.profile.memory.is_none() {
        return Vec::new();
    }
    let (mut drafts, mut writes, mut open) = (Vec::new(), Vec::<Write>::new(), false);
    for moment in case.history.moments() {
        let (state, line) = (moment.before, moment.line());
        let bytes = moment
            .event
            .packet()
            .map_or(0, |it| it.length.saturating_sub(1) as u64);
        match (moment.standard(), writes.last_mut().filter(|_| open)) {
            (Some((dcs::WRITE_MEMORY_CONTINUE, _)), Some(write)) => write.bytes += bytes,
            (Some((dcs::WRITE_MEMORY | dcs::WRITE_MEMORY_CONTINUE, _)), _) => {
                writes.push(Write { state, line, bytes });
                open = true;
            }
            (Some((dcs::SET_COLUMNS | dcs::SET_ROWS, _)), _) => open = false,
            _ if matches!(moment.event.kind, Kind::Picture) => {
                drafts.extend(own_format(case, state))
            }
            _ => open &= !moment.resets(),
        }
    }
    let mut judged = Vec::new();
    for write in writes.iter().filter(|write| write.bytes > 0) {
        let faults = window(case, write.state, true);
        if faults.is_empty() {
            drafts.extend(pixels(case, write));
        } else if judged.last() != Some(&write.state.window) {
            drafts.extend(faults);
        }
        judged.push(write.state.window);
    }
    if judged.last() != Some(&case.history.end.window) {
        // Off DSI, a driver sets the window again for each update.
        let is_replaced = case.init().is_some() && case.setup.bus.is_some();
        let faults = window(case, &case.history.end, false);
        drafts.extend(faults.into_iter().map(|it| it.doubtful_if(is_replaced)));
    }
    drafts
}

/// The bits that a pixel takes in a memory write.
fn bits(format: PixelFormat) -> u64 {
    match format {
        PixelFormat::Rgb565 => 16,
        PixelFormat::Rgb444 => 12,
        _ => 24,
    }
}

fn is_in_pairs(case: &Case) -> bool {
    case.profile.memory.as_ref().is_some_and(|it| it.half_ram)
}

fn window(case: &Case, state: &State, written_to: bool) -> Vec<Draft> {
    let setup = case.setup;
    // A module's glass may show any part of the chip's memory.
    let sized = case.init().is_none() && (written_to || setup.options.size.is_some());
    let glass = if sized {
        setup.size
    } else {
        case.profile.panel.max_size
    };
    let Size { width, height } = case.profile.memory_size(glass);
    let mut limits = [width / u32::from(case.profile.link.ports), height];
    let block = case
        .profile
        .limits
        .window_alignment
        .map(|it| [it.width, it.height]);
    let mut block = block.unwrap_or([1 + u32::from(is_in_pairs(case)); 2]);
    if state.exchanged.value {
        limits.reverse();
        block.reverse();
    }
    let fault = |axis: usize| {
        let Setting {
            value: [first, last],
            line,
        } = state.window[axis]?;
        let ((opcode, unit), limit, step) = (AXES[axis], limits[axis], block[axis]);
        let (fault, fix) = if first > last {
            let fix = "Send the first and then the last, each with its high byte first.".to_owned();
            (
                "ends before it starts, so it takes no pixels".to_owned(),
                fix,
            )
        } else if last >= limit {
            let end = limit - 1;
            let hint = if setup.register_map.guessed {
                ", or give the panel's size with --size"
            } else {
                ""
            };
            let fix = format!(
                "End it at {end} ({end:04X}h) or before{hint}: the last {unit} is included."
            );
            (format!("runs past the memory's last {unit}, {end}"), fix)
        } else if first % step != 0 || (last + 1) % step != 0 {
            let (start, end) = (first - first % step, (last + 1).next_multiple_of(step) - 1);
            let [across, down] = block;
            (
                format!("cuts through the {across}x{down} blocks that the memory is kept in"),
                format!("Use {unit}s {start} to {end}."),
            )
        } else {
            return None;
        };
        let message = format!(
            "the window of {}, {unit}s {first} to {last}, {fault}",
            case.name(opcode)
        );
        Some(Draft::new(Error, Rule::WindowInvalid, message, fix).at(line))
    };
    let faults = Vec::from_iter((0..2).filter_map(fault));
    match turned(case, state, limits) {
        Some(draft) if faults.len() == 1 => vec![draft],
        // A 36h that was not read may have exchanged the axes.
        _ if state.exchanged.line == 0 => faults
            .into_iter()
            .map(|it| case.unless_unread(it))
            .collect(),
        _ => faults,
    }
}

/// A window that is too long one way, and would fit if 36h exchanged the axes or left them alone.
fn turned(case: &Case, state: &State, limits: [u32; 2]) -> Option<Draft> {
    let window = [state.window[0]?, state.window[1]?];
    let [columns, rows] = window.map(|it| it.value[1] + 1);
    // One too many is the usual slip in a window's end.
    let long = (0..2).find(|&axis| window[axis].value[1] > limits[axis])?;
    let (is, change) = match state.exchanged.value {
        true => ("set", "Clear"),
        false => ("clear", "Set"),
    };
    let message = format!(
        "MV is {is} in {}, so the memory is {}x{}, but the window{} needs {columns}x{rows}",
        case.name(dcs::SET_ADDRESS_MODE),
        limits[0],
        limits[1],
        on_line(window[long].line),
    );
    let fix = format!("{change} MV (20h) in 36h, or exchange the window's columns and rows.");
    (state.exchanged.line > 0 && columns <= limits[1] && rows <= limits[0])
        .then(|| Draft::new(Error, Rule::WindowInvalid, message, fix).at(state.exchanged.line))
}

fn pixels(case: &Case, write: &Write) -> Option<Draft> {
    let (state, size) = (write.state, case.setup.port_size());
    let side = |axis: usize, whole: u32| {
        state.window[axis].map_or(
            whole,
            |Setting {
                 value: [first, last],
                 ..
             }| last - first + 1,
        )
    };
    let (width, height) = (side(0, size.width), side(1, size.height));
    let (area, format) = (u64::from(width) * u64::from(height), state.memory_format());
    let wanted = (area * bits(format)).div_ceil(8);
    let two_lines = 2 * u64::from(width) * bits(format) / 8;
    let sum = format!(
        "the write has {}, but the {width}x{height} window takes {wanted} in {format}",
        plural(write.bytes, "byte")
    );
    let fills_as = |bits: u64| {
        write.bytes != wanted
            && write.bytes == (area * bits).div_ceil(8)
            && (write.bytes > wanted || area >= TELLING_AREA)
    };
    let draft = if format == PixelFormat::Rgb666 && fills_as(18) {
        let message = format!("{sum}; that is packed RGB666, which only video carries");
        let fix = "Send three bytes a pixel, with six bits at the top of each.";
        Draft::new(Error, Rule::PixelFormatMismatch, message, fix)
    } else if let Some(sent) = [PixelFormat::Rgb888, PixelFormat::Rgb565]
        .into_iter()
        .find(|&other| fills_as(bits(other)))
    {
        format_mismatch(
            format!("{sum}; these bytes would fill the window in {sent}"),
            sent,
            state,
        )
    } else if write.bytes > wanted {
        let message = format!("{sum}, so the rest wraps round and overwrites its start");
        let fix = "Set the window with 2Ah and 2Bh to the size of the picture.";
        Draft::new(Error, Rule::SizeMismatch, message, fix).follows(Rule::ParameterCount)
    } else if is_in_pairs(case) && write.bytes > 1 && !write.bytes.is_multiple_of(two_lines) {
        let message = format!("{sum}; {} takes only whole pairs of lines", case.chip());
        let fix = format!("Send a multiple of {two_lines} bytes, or make the window smaller.");
        Draft::new(Warning, Rule::Restriction, message, fix)
    } else {
        return None;
    };
    Some(draft.at(write.line).doubtful_if(case.is_lenient()))
}

/// The format of the picture that ddic's host writes.
fn own_format(case: &Case, state: &State) -> Option<Draft> {
    let (video, expected) = (&case.setup.video, state.memory_format());
    if video.mode != Mode::Command || bits(video.format) == bits(expected) {
        return None;
    }
    let message = format!(
        "the host writes {} bits a pixel, but {} reads {} ({expected}), so the colours are scrambled",
        bits(video.format),
        case.chip(),
        bits(expected)
    );
    let written = Some(state.pixel_format.line).filter(|&line| line > 0);
    // An unknown chip may reset to the host's format.
    let doubt = case.is_lenient() && written.is_none() && case.setup.options.format.is_none();
    let draft = case.unless_unread(format_mismatch(message, video.format, state));
    Some(draft.at(written.or(case.lines().format)).doubtful_if(doubt))
}

fn format_mismatch(message: String, sent: PixelFormat, state: &State) -> Draft {
    let fix = format!(
        "Write {:02X}h to 3Ah{}, or send {}.",
        sent.code() * 0x11,
        on_line(state.pixel_format.line),
        state.memory_format()
    );
    Draft::new(Error, Rule::PixelFormatMismatch, message, fix).follows(Cause::MissingPixelFormat)
}
