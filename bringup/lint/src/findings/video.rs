//! Video's syncs, and the size and format of its lines.

use ddic_protocol::{DataType, Mode, PixelFormat, dcs};

use super::case::Case;
use super::finding::Severity::{Error, Warning};
use super::finding::{Cause, Draft};
use crate::rule::Rule;
use crate::setup::Provenance;
use crate::traffic::{Frame, Kind, Row};
use crate::wording::plural;

const FORMATS: [(PixelFormat, &str); 4] = [
    (PixelFormat::Rgb888, "RGB888"),
    (PixelFormat::Rgb666Loose, "loose RGB666"),
    (PixelFormat::Rgb666, "packed RGB666"),
    (PixelFormat::Rgb565, "RGB565"),
];

pub fn judge(case: &Case) -> Vec<Draft> {
    let frames = frames(case);
    let synced: Vec<_> = frames.iter().filter(|(_, it)| it.start.is_some()).collect();
    let mut drafts = Vec::from_iter(too_large(case).into_iter().chain(other_depth(case)));
    // A capture may start in the middle of a frame.
    if let (Some(&(line, _)), []) = (frames.first(), &synced[..]) {
        let message =
            "pixels came with no VSYNC before them, so no frame starts and the glass is black";
        let fix = "Start each frame with a VSYNC packet (type 01h), and each other line with an HSYNC (21h).";
        drafts.push(Draft::new(Error, Rule::MissingSync, message, fix).at(line));
    }
    let mut sound_after = false;
    let mut faults = Vec::new();
    for (index, &&(line, frame)) in synced.iter().enumerate().rev() {
        let fault = (frame.samples.iter().find_map(|row| bad_row(case, row)))
            .or_else(|| bad_height(case, frame, index > 0).map(|draft| draft.at(line)));
        sound_after |= fault.is_none() && frame.rows == case.setup.size.height;
        faults.extend(fault.map(|fault| fault.doubtful_if(sound_after)));
    }
    drafts.extend(faults.into_iter().rev());
    let explained = |draft: Draft| {
        draft
            .follows(Rule::LaneMismatch)
            .follows(Cause::LostPackets)
    };
    drafts.into_iter().map(explained).collect()
}

/// Each frame, with the line of its first pixels.
pub fn frames<'a>(case: &'a Case) -> Vec<(usize, &'a Frame)> {
    let frames = case
        .history
        .moments()
        .filter_map(|moment| match &moment.event.kind {
            Kind::Frame(frame) => Some((moment.line(), &**frame)),
            _ => None,
        });
    frames.collect()
}

fn too_large(case: &Case) -> Option<Draft> {
    let (size, most) = (case.init()?.size?, case.profile.panel.max_size);
    let message = format!(
        "the picture is {size}, but {} drives at most {most}; ddic simulates {}",
        case.chip(),
        case.setup.size
    );
    let fix = "Correct the size, or name the right chip with --panel.";
    let exceeds = size.width > most.width || size.height > most.height;
    (exceeds && case.setup.options.size.is_none())
        .then(|| Draft::new(Error, Rule::SizeMismatch, message, fix).at(case.lines().size))
}

/// 3Ah against the format of the last video. Many chips follow the packets' type and ignore 3Ah.
fn other_depth(case: &Case) -> Option<Draft> {
    let (setup, pixels) = (case.setup, case.last_pixels()?);
    let is_stated = matches!(setup.sources.format, Provenance::File | Provenance::Option);
    let sent = match &pixels.event.kind {
        Kind::Frame(frame) => format_of(frame.samples.first()?.data_type).0,
        Kind::Picture if setup.video.mode != Mode::Command && is_stated && setup.uses_dsi() => {
            setup.video.format
        }
        _ => return None,
    };
    let since_reset = case.history.moments().rev().take_while(|it| !it.resets());
    let (line, value) = since_reset
        .filter_map(|it| Some((it.line(), it.standard()?)))
        .find_map(|it| match it {
            (line, (dcs::SET_PIXEL_FORMAT, &[value, ..])) => Some((line, value)),
            _ => None,
        })?;
    // The high half is for video, but a chip with one format for everything has only the low one.
    let code = Some(value >> 4 & 7)
        .filter(|&code| code > 0)
        .unwrap_or(value & 7);
    let (told, _) = FORMATS
        .into_iter()
        .find(|(format, _)| format.code() == code)?;
    let depth = |format| match format {
        PixelFormat::Rgb666Loose => 18,
        other => other.video_bits(),
    };
    let message = format!(
        "{} says {} bits a pixel, but the video has {}",
        case.name(dcs::SET_PIXEL_FORMAT),
        depth(told),
        depth(sent)
    );
    let fix = format!(
        "Write {:02X}h to 3Ah, or send {}-bit video.",
        sent.code() * 0x11,
        depth(told)
    );
    (code != sent.code())
        .then(|| Draft::new(Warning, Rule::PixelFormatMismatch, message, fix).at(line))
}

/// Whether this many bytes are one line. Packed RGB666 may be padded to four pixels.
fn is_line(format: PixelFormat, width: u32, bytes: usize) -> bool {
    let of = |pixels: u32| (pixels as usize * format.video_bits() as usize).div_ceil(8);
    bytes == of(width) || (format == PixelFormat::Rgb666 && bytes == of(width.next_multiple_of(4)))
}

fn format_of(data_type: DataType) -> (PixelFormat, &'static str) {
    let carried = |(format, _): &(PixelFormat, _)| format.video_type() == Some(data_type);
    FORMATS.into_iter().find(carried).unwrap_or(FORMATS[0])
}

fn bad_row(case: &Case, row: &Row) -> Option<Draft> {
    let (width, (format, name)) = (case.setup.port_size().width, format_of(row.data_type));
    let is_narrower = row.bytes * 8 < (width * format.video_bits()) as usize;
    if is_line(format, width, row.bytes) || (case.profile.panel.takes_any_size && is_narrower) {
        return None;
    }
    if row.packets > 1 && is_line(format, width, row.bytes / row.packets) {
        let instead = row.null_line.map_or("nothing", |_| "a null packet");
        let message = format!(
            "{} lines came with {instead} where their HSYNC should be, so {} kept only the first",
            row.packets,
            case.chip()
        );
        let fix = "Start every line with an HSYNC packet (type 21h).";
        let line = row.null_line.unwrap_or(row.second_line);
        return Some(Draft::new(Error, Rule::MissingSync, message, fix).at(line));
    }

    // Of the two formats with three bytes a pixel, the loose one is packed RGB666's twin.
    let fits = |&(other, _): &(PixelFormat, _)| {
        is_line(other, width, row.bytes)
            && (format, other) != (PixelFormat::Rgb666, PixelFormat::Rgb888)
    };
    let (pixels, code) = (
        row.bytes * 8 / format.video_bits() as usize,
        row.data_type.0,
    );
    let whole_pixels = is_line(format, pixels as u32, row.bytes);
    let draft = match FORMATS.into_iter().find(fits) {
        // RGB888 for a narrower panel is likelier than a wrong type.
        Some((other, its_name))
            if format != PixelFormat::Rgb888 || !whole_pixels || is_sized(case) =>
        {
            let message = format!(
                "a line is marked as {name} (type {code:02X}h), but its {} bytes are {width} pixels of {its_name}",
                row.bytes
            );
            let right = other.video_type().map_or(0, |data_type| data_type.0);
            let fix = format!("Send them as type {right:02X}h, or pack them as {name}.");
            Draft::new(Error, Rule::PixelFormatMismatch, message, fix)
        }
        _ => {
            let effect = match pixels < width as usize {
                true => "the rest of it is black",
                false => "the rest is cut off",
            };
            let message = format!(
                "a line has {} ({} bytes of {name}), but the panel takes {width}, so {effect}",
                plural(pixels, "pixel"),
                row.bytes
            );
            Draft::new(Error, Rule::SizeMismatch, message, size_fix(case))
        }
    };
    Some(draft.at(row.line))
}

/// A last frame that the input cuts short is no fault if others came before it.
fn bad_height(case: &Case, frame: &Frame, follows_another: bool) -> Option<Draft> {
    let (rows, height) = (frame.rows, case.setup.size.height);
    let effect = if rows > height {
        "the rest is cut off"
    } else if case.profile.panel.takes_any_size && frame.end.is_some() {
        return None;
    } else if rows < height && (frame.end.is_some() || !follows_another) {
        "it is never shown"
    } else {
        return None;
    };
    let message = format!(
        "a frame has {} of pixels, but the panel takes {height}, so {effect}",
        plural(rows, "line")
    );
    Some(Draft::new(
        Error,
        Rule::SizeMismatch,
        message,
        size_fix(case),
    ))
}

fn is_sized(case: &Case) -> bool {
    case.setup.options.size.is_some() || !case.setup.register_map.guessed
}

fn size_fix(case: &Case) -> String {
    let tallest = frames(case).into_iter().max_by_key(|(_, frame)| frame.rows);
    let sent = tallest.and_then(|(_, frame)| {
        let (width, height) = frame.size()?;
        let width = width * usize::from(case.profile.link.ports);
        Some(format!("{width}x{height}"))
    });
    let size = case.setup.size.to_string();
    match sent.filter(|sent| *sent != size) {
        Some(sent) => format!("Send {size}, or give --size {sent} if that is the panel's size."),
        None => format!("Send {size} in every frame."),
    }
}
