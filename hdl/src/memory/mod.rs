//! Where pixels wait for the scan: GRAM, and the line buffer for video.

mod block_builder;
mod codec;
mod config;
mod cursor;
mod gram;
mod grid;
mod half_store;
mod line_buffer;
mod line_writer;
mod locator;
mod pixel_store;
mod port;
mod tiles;
mod wiper;

pub use config::MemoryConfig;
use ddic_cells::Delay;
pub use ddic_cells::gram_port::{GramAnswer, GramFetch, GramRequest, GramWord};
use ddic_link::pixel::Pixels;
use gram::Gram;
use half_store::HalfStore;
use line_buffer::LineBuffer;
use line_writer::LineWriter;
use pixel_store::PixelStore;
pub use port::NextRow;

use crate::command::{AddressMode, Routing, Window};
use crate::prelude::*;

/// A pixel to write, or to look at, on the core clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PixelAccess {
    pub writes: Bit,
    pub peeks: Bit,
    pub x: Position,
    pub y: Position,
    pub rgb: Rgb,
}

/// A pixel that the scan asks for. One that is not wanted comes back black.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Fetch {
    pub wanted: Bit,
    pub x: Position,
    pub y: Position,
}

/// One line of the host's video.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct HostLine {
    pub starts_frame: Bit,
    pub active: Bit,
    pub pixels: Position,
}

/// Holds one DSI port's share of the picture.
///
/// Core clock for writes and peeks, and pixel clock for fetches. Read latency:
/// [`MemoryLayer::latency`].
#[derive(LogicBlock, Default)]
pub struct MemoryLayer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub awake: Signal<In, Bit>,
    pub routing: Signal<In, Routing>,
    pub window: Signal<In, Window>,
    pub address_mode: Signal<In, AddressMode>,
    pub sink: Signal<In, Pixels>,
    pub advance: Signal<Out, Bit>,
    pub rewind: Signal<In, Bit>,
    pub peek: Signal<In, Bit>,
    pub peeked: Signal<Out, Rgb>,
    /// The last pixel to reach the top left corner.
    pub corner: Signal<Out, Rgb>,
    /// A frame of video has begun, and is not yet all in GRAM or on the glass.
    pub mid_frame: Signal<Out, Bit>,
    /// GRAM is being turned black.
    pub wiping: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub faults: Signal<Out, FaultBits>,
    pub pixel_clock: Signal<In, Clock>,
    pub line: Signal<Out, HostLine>,
    pub no_line: Signal<Out, Bit>,
    pub line_done: Signal<In, Bit>,
    pub fetch: Signal<In, Fetch>,
    /// `fetch` is for `line`, not for GRAM.
    pub from_line: Signal<In, Bit>,
    pub fetched: Signal<Out, Rgb>,
    pub row_ahead: Signal<In, NextRow>,
    /// These four serve a GRAM outside the core.
    pub request: Signal<Out, GramRequest>,
    pub answer: Signal<In, GramAnswer>,
    pub scan: Signal<Out, GramFetch>,
    pub scanned: Signal<In, GramWord>,

    writer: LineWriter,
    buffer: LineBuffer,
    matching_gram: Delay<Rgb>,
    gram: Vec<Gram>,
    corner_pixel: DFF<Rgb>,
    gram_fetch: Signal<Local, Fetch>,
    moves: Signal<Local, Bit>,
    near: Signal<Local, Rgb>,
    far: Signal<Local, Rgb>,
    written: Signal<Local, PixelAccess>,
    lost: Signal<Local, Faults>,
    lost_bits: Signal<Local, FaultBits>,
    no_faults: Const<Faults>,
    /// Lets synthesis drop the line buffer.
    never_has_lines: Const<Bit>,
    no_request: Const<GramRequest>,
    no_scan: Const<GramFetch>,
}

impl MemoryLayer {
    pub fn new(config: &MemoryConfig) -> Self {
        Self {
            writer: LineWriter::new(config),
            buffer: LineBuffer::new(config),
            matching_gram: Delay::new(Self::latency(config) - PixelStore::LATENCY),
            never_has_lines: Const::new(config.video_via_gram),
            gram: several(config.has_gram, |_| Gram::new(config)),
            ..Default::default()
        }
    }

    /// The core clocks from `peek` to `peeked`, at most.
    pub fn peek_clocks(config: &MemoryConfig) -> u64 {
        match (config.external_gram, config.half_ram) {
            (true, _) => 24 + config.rate.clocks_in(500),
            (false, true) => 24,
            (false, false) => Self::latency(config) as u64 + 5,
        }
    }

    pub fn latency(config: &MemoryConfig) -> usize {
        if config.half_ram {
            HalfStore::LATENCY
        } else {
            PixelStore::LATENCY
        }
    }
}

impl Logic for MemoryLayer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, corner_pixel);
        clock!(self, clock, writer, buffer);
        clock!(self, pixel_clock, matching_gram);
        self.writer.enabled.next = (self.routing.val().video_through
            || self.routing.val().video_to_memory)
            && !self.reset.val();
        self.writer.through.next = self.routing.val().video_through;
        self.writer.sink.next = self.sink.val();
        self.writer.full.next = self.buffer.full.val();
        self.writer.crowded.next = self.buffer.crowded.val();
        self.lost.next = self.no_faults.val();
        self.lost.next.overflow = self.answer.val().overflow;
        self.lost_bits.next = self.lost.val().into();
        self.faults.next = self.writer.faults.val() | self.lost_bits.val();
        self.mid_frame.next = self.writer.mid_frame.val() || self.buffer.busy.val();

        self.buffer.enabled.next = self.routing.val().video_through;
        self.buffer.first.next = self.writer.first.val();
        self.buffer.second.next = self.writer.second.val();
        self.buffer.line.next = self.writer.line.val();
        self.buffer.announce.next = self.writer.announce.val();
        self.buffer.pixel_clock.next = self.pixel_clock.val();
        self.buffer.done.next = self.line_done.val();
        self.buffer.fetch.next.wanted = self.fetch.val().wanted && self.from_line.val();
        self.buffer.fetch.next.x = self.fetch.val().x;
        self.buffer.fetch.next.y = self.fetch.val().y;
        self.line.next = self.buffer.front.val();
        self.no_line.next = self.buffer.empty.val() || self.never_has_lines.val();
        self.matching_gram.now.next = self.buffer.fetched.val();

        self.gram_fetch.next = self.fetch.val();
        self.gram_fetch.next.wanted = self.fetch.val().wanted && !self.from_line.val();
        self.moves.next = true;
        self.wiping.next = false;
        self.request.next = self.no_request.val();
        self.scan.next = self.no_scan.val();
        self.near.next = 0.into();
        self.far.next = self.matching_gram.later.val();
        self.written.next = self.writer.first.val();
        for only in 0..self.gram.len() {
            self.gram[only].clock.next = self.clock.val();
            self.gram[only].reset.next = self.reset.val();
            self.gram[only].awake.next = self.awake.val();
            self.gram[only].routing.next = self.routing.val();
            self.gram[only].window.next = self.window.val();
            self.gram[only].address_mode.next = self.address_mode.val();
            self.gram[only].sink.next = self.sink.val();
            self.gram[only].video_first.next = self.writer.first.val();
            self.gram[only].video_second.next = self.writer.second.val();
            self.gram[only].rewind.next = self.rewind.val();
            self.gram[only].peek.next = self.peek.val();
            self.gram[only].pixel_clock.next = self.pixel_clock.val();
            self.gram[only].fetch.next = self.gram_fetch.val();
            self.gram[only].row_ahead.next = self.row_ahead.val();
            self.gram[only].answer.next = self.answer.val();
            self.gram[only].scanned.next = self.scanned.val();
            self.request.next = self.gram[only].request.val();
            self.scan.next = self.gram[only].scan.val();
            self.moves.next = self.gram[only].advance.val();
            self.wiping.next = self.gram[only].wiping.val();
            self.near.next = self.gram[only].peeked.val();
            self.far.next = self.far.val() | self.gram[only].fetched.val();
            if !self.written.val().writes {
                self.written.next = self.gram[only].written.val();
            }
        }
        self.advance.next = self.moves.val();
        self.busy.next = self.writer.busy.val() || self.buffer.busy.val() || self.wiping.val();
        self.peeked.next = self.near.val();
        self.fetched.next = self.far.val();
        if self.written.val().writes && (self.written.val().x == 0) && (self.written.val().y == 0) {
            self.corner_pixel.d.next = self.written.val().rgb;
        }
        self.corner.next = self.corner_pixel.q.val();
    }
}
