//! Folds video's packets into a few facts for each frame.

use ddic_protocol::time::Picoseconds;
use ddic_protocol::{DataType, PixelFormat, Speed};

use super::{Event, Kind, Origin};

/// The pixels between one sync packet and the next.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// The input's line of its first packet, and of its second.
    pub line: usize,
    pub second_line: usize,
    pub data_type: DataType,
    pub bytes: usize,
    pub packets: usize,
    /// The input's line of a null packet between two of its packets.
    pub null_line: Option<usize>,
    sync: Picoseconds,
    start: Picoseconds,
    end: Picoseconds,
}

/// Video from one VSYNC to the next, or ahead of the first.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    /// When its VSYNC came, if one did.
    pub start: Option<Picoseconds>,
    /// When the next one came.
    pub end: Option<Picoseconds>,
    /// The first row, and the first that differs from it.
    pub samples: Vec<Row>,
    pub rows: u32,
    /// The lines that syncs started: up to VSYNC's end, before the pixels, and after them.
    pub sync_lines: Option<u32>,
    pub lead_lines: u32,
    pub front_lines: u32,
    /// The input's line of a packet that ends a sync pulse.
    pub pulse_line: Option<usize>,
    /// The input's line of pixels that came in LP.
    pub lp_line: Option<usize>,
    /// Whether the lanes returned to LP-11 in it.
    has_rested: bool,
    /// The shortest times from a sync to the pixels, and from them to the next sync.
    pub lead: Option<Picoseconds>,
    pub front: Option<Picoseconds>,
}

impl Frame {
    /// The format of its first line.
    pub fn format(&self) -> Option<PixelFormat> {
        Some(match self.samples.first()?.data_type {
            DataType::RGB565 => PixelFormat::Rgb565,
            DataType::RGB666 => PixelFormat::Rgb666,
            DataType::RGB666_LOOSE => PixelFormat::Rgb666Loose,
            _ => PixelFormat::Rgb888,
        })
    }

    /// The pixels of its first line, and its lines.
    pub fn size(&self) -> Option<(usize, u32)> {
        let bits = self.samples.first()?.bytes * 8;
        Some((bits / self.format()?.video_bits() as usize, self.rows))
    }

    /// Whether one burst has all of it, and the next VSYNC too.
    pub fn is_inside_a_burst(&self) -> bool {
        self.start.is_some() && self.end.is_some() && !self.has_rested
    }

    /// Frames that agree in this would give the same findings.
    fn shape(&self) -> impl PartialEq + use<> {
        let rows = self.samples.iter().map(|row| (row.data_type, row.bytes));
        let ends = (self.start.is_some(), self.end.is_some());
        let speeds = (self.lp_line.is_some(), self.has_rested);
        (rows.collect::<Vec<_>>(), self.rows, ends, speeds)
    }

    fn add(&mut self, row: Row) {
        self.rows = self.rows.saturating_add(1);
        let differs = |first: &Row| (first.data_type, first.bytes) != (row.data_type, row.bytes);
        if self.samples.len() < 2 && self.samples.iter().all(differs) {
            self.samples.push(row);
        }
    }
}

#[derive(Clone, Default)]
pub struct Folder {
    frame: Frame,
    /// The event that stands for `frame`, once it has pixels.
    event: Option<usize>,
    row: Option<Row>,
    last_sync: Picoseconds,
    last_null: Option<usize>,
}

impl Folder {
    /// Takes a packet with its start and its end, unless it is none of video's.
    pub fn take(
        &mut self,
        events: &mut Vec<Event>,
        (speed, data_type): (Speed, DataType),
        bytes: usize,
        (start, at): (Picoseconds, Origin),
    ) -> bool {
        use DataType as T;
        match data_type {
            T::VSYNC_START => {
                self.end_row(start);
                self.frame.end = Some(start);
                self.end_frame(events);
                (self.frame.start, self.frame.lead_lines) = (Some(start), 1);
            }
            T::VSYNC_END | T::HSYNC_START => {
                self.end_row(start);
                if data_type == T::VSYNC_END {
                    self.frame.sync_lines = Some(self.frame.lead_lines);
                    self.frame.pulse_line.get_or_insert(at.line);
                }
                let lines = match self.event {
                    None => &mut self.frame.lead_lines,
                    Some(_) => &mut self.frame.front_lines,
                };
                *lines = lines.saturating_add(1);
            }
            T::HSYNC_END => drop(self.frame.pulse_line.get_or_insert(at.line)),
            T::NULL => self.last_null = Some(at.line),
            T::BLANKING => {}
            T::RGB565 | T::RGB666 | T::RGB666_LOOSE | T::RGB888 => {
                if self.event.is_none() {
                    self.event = Some(events.len());
                    let kind = Kind::Frame(Box::default());
                    events.push(Event { at, kind });
                    // The line that the last sync started is the first with pixels.
                    self.frame.lead_lines = self.frame.lead_lines.saturating_sub(1);
                }
                if speed == Speed::Lp {
                    self.frame.lp_line.get_or_insert(at.line);
                }
                self.extend_row(data_type, bytes, start, at);
            }
            _ => return false,
        }
        true
    }

    /// A transmission has ended.
    pub fn rest(&mut self) {
        self.frame.has_rested = true;
    }

    pub fn finish(&mut self, events: &mut Vec<Event>) {
        // A recording may stop in the middle of a row.
        let first = self.frame.samples.first();
        let whole = |row: &Row| first.is_none_or(|first| row.bytes >= first.bytes);
        if let Some(row) = self.row.take().filter(whole) {
            self.frame.add(row);
        }
        self.end_frame(events);
    }

    fn extend_row(&mut self, data_type: DataType, bytes: usize, start: Picoseconds, at: Origin) {
        let row = self.row.get_or_insert(Row {
            line: at.line,
            second_line: at.line,
            data_type,
            bytes: 0,
            packets: 0,
            null_line: None,
            sync: self.last_sync,
            start,
            end: start,
        });
        let null = self.last_null.take();
        if row.packets == 1 {
            (row.second_line, row.null_line) = (at.line, null);
        }
        (row.bytes, row.packets, row.end) = (row.bytes + bytes, row.packets + 1, at.time);
        self.frame.front_lines = 0;
    }

    fn end_row(&mut self, sync: Picoseconds) {
        self.last_sync = sync;
        let Some(row) = self.row.take() else { return };
        for (shortest, time) in [
            (&mut self.frame.lead, row.start.saturating_sub(row.sync)),
            (&mut self.frame.front, sync.saturating_sub(row.end)),
        ] {
            *shortest = Some(shortest.map_or(time, |shortest| shortest.min(time)));
        }
        self.frame.add(row);
    }

    fn end_frame(&mut self, events: &mut Vec<Event>) {
        let frame = std::mem::take(&mut self.frame);
        let Some(index) = self.event.take() else {
            return;
        };
        if let [
            ..,
            Event {
                kind: Kind::Frame(before),
                ..
            },
            _,
        ] = &events[..]
            && index + 1 == events.len()
            && before.shape() == frame.shape()
        {
            events.pop();
        } else {
            events[index].kind = Kind::Frame(Box::new(frame));
        }
    }
}
