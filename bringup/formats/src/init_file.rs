//! What every vendor's init format is read into.

use std::time::Duration;

use ddic_protocol::{Action, Blanking, Bus, Mode, PixelFormat, Porches, Size, Step};

use super::fault::Fault;

/// A panel's power-on sequence, and whatever its file says about the link.
///
/// For a panel on two ports, `size`, `blanking` and `pixel_hz` cover the whole panel, while
/// `lanes` and `lane_mbps` are those of one port.
///
/// A compiled device tree has no lines: its steps and notes are all on line 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct InitFile {
    /// The reset with its delays, where the file has one, then the packets and waits.
    pub steps: Vec<Step>,
    /// The panel's name, node name, labels and compatible strings, any of which may name the chip.
    pub names: Vec<String>,
    /// The active area.
    pub size: Option<Size>,
    /// The host's data lanes.
    pub lanes: Option<u8>,
    /// How the host delivers the picture.
    pub mode: Option<Mode>,
    /// How the host packs pixels.
    pub format: Option<PixelFormat>,
    /// The sync pulses and porches.
    pub blanking: Option<Blanking>,
    /// The pixel clock.
    pub pixel_hz: Option<u64>,
    /// Frames a second.
    pub refresh_hz: Option<u32>,
    /// The HS rate of one lane.
    pub lane_mbps: Option<u32>,
    /// Whether the host ends each burst with an EoTp.
    pub eotp: Option<bool>,
    /// Whether the HS clock keeps running between bursts.
    pub continuous_clock: Option<bool>,
    /// The DSI ports that share the picture: 1 or 2.
    pub ports: Option<u8>,
    /// The compression that the host applies, which ddic does not model.
    pub compression: Option<Compression>,
    /// The name of the sequence in `steps`, if it is not the power-on sequence.
    pub other_sequence: Option<String>,
    /// Where the file gives each setting.
    pub lines: SettingLines,
    /// The reader's choices and surprises, in line order.
    pub notes: Vec<Note>,
    /// Lines that look like traffic but were not understood, in line order. `steps` lacks them.
    pub unread: Vec<Note>,
    /// Mistakes in the file that `steps` and the settings cannot show.
    #[doc(hidden)]
    pub defects: Vec<Defect>,
    /// The commands whose bytes are written by more than one statement.
    #[doc(hidden)]
    pub continuations: Vec<Continuation>,
    /// How many of `steps` come before the host starts its video, if the file tells.
    #[doc(hidden)]
    pub steps_before_video: Option<usize>,
    /// Whether the host asks for an acknowledge after every command and frame, as ESP-IDF's does.
    /// `steps` lacks those turnarounds.
    #[doc(hidden)]
    pub asks_for_acknowledges: bool,
    /// Whether the file is an overlay for a Raspberry Pi, which chooses the lane rate itself.
    #[doc(hidden)]
    pub is_raspberry_pi: bool,
    /// The host port, if the file tells.
    #[doc(hidden)]
    pub bus: Option<Bus>,
    /// Those of Linux's mode flags that no other field holds, such as `VIDEO_HSE`.
    #[doc(hidden)]
    pub video_flags: Option<Vec<&'static str>>,
}

/// A mistake that only the reader of a file can see.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Defect {
    /// Which mistake it is.
    pub kind: DefectKind,
    /// The line to change.
    pub line: usize,
    /// What the file says, such as `the row states 6 bytes, but holds 5`.
    pub message: String,
}

/// The kinds of [`Defect`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DefectKind {
    /// The host is given no lanes. `lanes` is then unset.
    ZeroLanes,
    /// Power-on leaves RESX asserted.
    ResetHeld,
    /// A row's length or a table's count is larger than its data.
    CountPastData,
    /// A row's length or a table's count leaves some of its data out.
    CountShortOfData,
    /// The commands depend on something that only the build or the running system decides.
    UnknownBranch,
}

/// A later statement that adds bytes to a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Continuation {
    /// The line of the command's step.
    pub command_line: usize,
    /// The first of the payload's bytes that the statement gives. The opcode is byte 0.
    pub offset: usize,
    /// The statement's line.
    pub line: usize,
}

/// The line that gave each of an [`InitFile`]'s settings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SettingLines {
    /// Of `size`.
    pub size: Option<usize>,
    /// Of `blanking`: that of its horizontal sync pulse.
    pub timing: Option<usize>,
    /// Of each axis's sync pulse, back porch and front porch, the horizontal first.
    #[doc(hidden)]
    pub porches: [[Option<usize>; 3]; 2],
    /// Of `pixel_hz`, or else of `refresh_hz`.
    pub clock: Option<usize>,
    /// Of `lanes`.
    pub lanes: Option<usize>,
    /// Of `mode`.
    pub mode: Option<usize>,
    /// Of `format`.
    pub format: Option<usize>,
    /// Of `lane_mbps`.
    pub rate: Option<usize>,
    /// Of the flag that sends the commands in LP or in HS.
    #[doc(hidden)]
    pub speed: Option<usize>,
}

/// A compression of the picture on the link.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compression {
    /// Such as `DSC`.
    pub name: String,
    /// The line that turns it on.
    pub line: usize,
}

/// Something that the author of an init file should know about how it was read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    /// The file's line, counted from 1.
    pub line: usize,
    /// What was chosen, changed or left out, and why.
    pub message: String,
}

impl InitFile {
    pub(super) fn push(&mut self, action: Action, line: usize) {
        self.steps.push(Step::new(action, line));
    }

    /// Adds a wait, unless it is the zero that stands for none.
    pub(super) fn wait(&mut self, time: Duration, line: usize) {
        if !time.is_zero() {
            self.push(Action::Wait(time), line);
        }
    }

    pub(super) fn note(&mut self, line: usize, message: impl Into<String>) {
        let message = message.into();
        self.notes.push(Note { line, message });
    }

    /// Reports a line that looks like traffic, but gave no step.
    pub(super) fn skip(&mut self, line: usize, message: impl Into<String>) {
        let message = message.into();
        self.unread.push(Note { line, message });
    }

    pub(super) fn defect(&mut self, kind: DefectKind, line: usize, message: impl Into<String>) {
        let message = message.into();
        self.defects.push(Defect {
            kind,
            line,
            message,
        });
    }

    pub(super) fn compress(&mut self, name: &str, line: usize) {
        let name = name.to_owned();
        self.compression.get_or_insert(Compression { name, line });
    }

    /// Zero stands for none.
    pub(super) fn set_rate(&mut self, mbps: u32, line: usize) {
        if mbps > 0 {
            (self.lane_mbps, self.lines.rate) = (Some(mbps), Some(line));
        }
    }

    /// Zero stands for none.
    pub(super) fn set_pixel_clock(&mut self, hz: u64, line: usize) {
        if hz > 0 {
            (self.pixel_hz, self.lines.clock) = (Some(hz), Some(line));
        }
    }

    /// `lines` are those of each axis's sync pulse, back porch and front porch.
    pub(super) fn set_blanking(&mut self, axes: [Porches; 2], lines: [[Option<usize>; 3]; 2]) {
        let [horizontal, vertical] = axes;
        self.blanking = Some(Blanking {
            horizontal,
            vertical,
        });
        (self.lines.timing, self.lines.porches) = (lines[0][0], lines);
    }

    pub(super) fn set_size(&mut self, width: i64, height: i64, line: usize) -> Result<(), Fault> {
        let [width, height] = [width, height].map(|it| u32::try_from(it).unwrap_or(0));
        let size = Size::new(width, height).map_err(|cause| Fault::at(line, cause))?;
        (self.size, self.lines.size) = (Some(size), Some(line));
        Ok(())
    }

    /// Each axis's sync pulse, back porch and front porch, each with its line.
    pub(super) fn set_porches(&mut self, axes: [[(i64, usize); 3]; 2]) -> Result<(), Fault> {
        if let Some((length, line)) = axes
            .as_flattened()
            .iter()
            .find(|it| u16::try_from(it.0).is_err())
        {
            return Err(Fault::at(
                *line,
                format!("a porch is 0 to 65535, not {length}"),
            ));
        }
        let porches = |axis: [(i64, usize); 3]| {
            let [sync, back, front] = axis.map(|it| it.0 as u16);
            Porches { sync, back, front }
        };
        self.set_blanking(
            axes.map(porches),
            axes.map(|axis| axis.map(|it| Some(it.1))),
        );
        Ok(())
    }

    pub(super) fn note_incomplete_timing(&mut self, line: usize) {
        let unused = match (self.size, self.blanking) {
            (None, None) => "size and porches are",
            (None, Some(_)) => "size is",
            (Some(_), _) => "porches are",
        };
        self.note(
            line,
            format!("the timing lacks a value, so its {unused} not used"),
        );
    }

    /// The fault of a file with nothing to run. A skipped include or branch may be why.
    pub(super) fn lacking(&self, what: &str) -> Fault {
        match self.notes.first() {
            Some(Note { line, message }) => Fault::whole(format!("{what}; line {line}: {message}")),
            None => Fault::whole(what),
        }
    }
}
