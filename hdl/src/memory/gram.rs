use ddic_link::pixel::Pixels;

use super::config::MemoryConfig;
use super::cursor::Cursor;
use super::half_store::HalfStore;
use super::pixel_store::PixelStore;
use super::port::PixelPort;
use super::wiper::Wiper;
use super::{Fetch, GramAnswer, GramFetch, GramRequest, GramWord, NextRow, PixelAccess};
use crate::command::{AddressMode, Routing, Window};
use crate::prelude::*;

/// Holds the frame, which memory writes or video fill.
///
/// Core clock for writes and peeks, and pixel clock for fetches. `peeked` shows a pixel for one
/// clock, within 24 of `peek`, and is otherwise black.
#[derive(LogicBlock, Default)]
pub struct Gram {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub awake: Signal<In, Bit>,
    /// The memory is being turned black, and memory writes wait.
    pub wiping: Signal<Out, Bit>,
    pub routing: Signal<In, Routing>,
    pub window: Signal<In, Window>,
    pub address_mode: Signal<In, AddressMode>,
    pub sink: Signal<In, Pixels>,
    pub advance: Signal<Out, Bit>,
    pub video_first: Signal<In, PixelAccess>,
    pub video_second: Signal<In, PixelAccess>,
    pub written: Signal<Out, PixelAccess>,
    pub rewind: Signal<In, Bit>,
    pub peek: Signal<In, Bit>,
    pub peeked: Signal<Out, Rgb>,
    pub pixel_clock: Signal<In, Clock>,
    pub fetch: Signal<In, Fetch>,
    pub fetched: Signal<Out, Rgb>,
    pub row_ahead: Signal<In, NextRow>,
    /// These four serve a GRAM outside the core.
    pub request: Signal<Out, GramRequest>,
    pub answer: Signal<In, GramAnswer>,
    pub scan: Signal<Out, GramFetch>,
    pub scanned: Signal<In, GramWord>,

    cursor: Cursor,
    wiper: Vec<Wiper>,
    whole: Vec<PixelStore>,
    half: Vec<HalfStore>,
    outside: Vec<PixelPort>,
    waits: Signal<Local, Bit>,
    looked_at: Signal<Local, GramWord>,
    no_request: Const<GramRequest>,
    no_scan: Const<GramFetch>,
    first: Signal<Local, PixelAccess>,
    second: Signal<Local, PixelAccess>,
    direction: Signal<Local, AddressMode>,
    unturned: Const<AddressMode>,
}

impl Gram {
    pub fn new(config: &MemoryConfig) -> Self {
        let size = config.geometry.port_memory();
        let peeks = config.readable;
        Self {
            cursor: Cursor::new(config),
            wiper: several(config.lost_in_sleep, |_| Wiper::new(config)),
            whole: several(!config.half_ram && !config.external_gram, |_| {
                PixelStore::new(config, size, peeks)
            }),
            half: several(config.half_ram, |_| HalfStore::new(config, peeks)),
            outside: several(!config.half_ram && config.external_gram, |_| {
                PixelPort::default()
            }),
            ..Default::default()
        }
    }
}

impl Logic for Gram {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cursor);
        self.cursor.reset.next = self.reset.val();
        self.cursor.window.next = self.window.val();
        self.cursor.address_mode.next = self.address_mode.val();
        self.wiping.next = false;
        for only in 0..self.wiper.len() {
            self.wiping.next = self.wiper[only].wiping.val();
        }
        self.waits.next = self.wiping.val() && self.awake.val();
        self.cursor.enabled.next = self.routing.val().takes_memory_writes && !self.waits.val();
        self.cursor.sink.next = self.sink.val();
        self.cursor.rewind.next = self.rewind.val();
        self.cursor.peek.next = self.peek.val();
        self.advance.next = self.cursor.advance.val()
            && !(self.waits.val() && self.sink.val().has_first && !self.sink.val().video);
        self.written.next = self.cursor.first.val();

        if self.routing.val().video_to_memory && !self.cursor.first.val().peeks {
            self.first.next = self.video_first.val();
            self.second.next = self.video_second.val();
            self.direction.next = self.unturned.val();
        } else {
            self.first.next = self.cursor.first.val();
            self.second.next = self.cursor.second.val();
            self.direction.next = self.address_mode.val();
        }
        for only in 0..self.wiper.len() {
            self.wiper[only].clock.next = self.clock.val();
            self.wiper[only].awake.next = self.awake.val();
            self.wiper[only].queued.next = self.answer.val().busy;
            self.wiper[only].first_in.next = self.first.val();
            self.wiper[only].second_in.next = self.second.val();
            self.first.next = self.wiper[only].first.val();
            self.second.next = self.wiper[only].second.val();
            self.wiper[only].direction_in.next = self.direction.val();
            self.direction.next = self.wiper[only].direction.val();
        }
        self.request.next = self.no_request.val();
        self.scan.next = self.no_scan.val();
        self.looked_at.next = self.answer.val().peeked;
        for only in 0..self.outside.len() {
            self.outside[only].first.next = self.first.val();
            self.outside[only].second.next = self.second.val();
            self.outside[only].fetch.next = self.fetch.val();
            self.outside[only].row_ahead.next = self.row_ahead.val();
            self.request.next = self.outside[only].request.val();
            self.scan.next = self.outside[only].scan.val();
            self.peeked.next = self.looked_at.val().get_bits::<24>(0);
            self.fetched.next = self.scanned.val().get_bits::<24>(0);
        }
        for only in 0..self.whole.len() {
            self.whole[only].clock.next = self.clock.val();
            self.whole[only].first.next = self.first.val();
            self.whole[only].second.next = self.second.val();
            self.whole[only].pixel_clock.next = self.pixel_clock.val();
            self.whole[only].fetch.next = self.fetch.val();
            self.peeked.next = self.whole[only].peeked.val();
            self.fetched.next = self.whole[only].fetched.val();
        }
        for only in 0..self.half.len() {
            self.half[only].clock.next = self.clock.val();
            self.half[only].address_mode.next = self.direction.val();
            self.half[only].first.next = self.first.val();
            self.half[only].second.next = self.second.val();
            self.half[only].pixel_clock.next = self.pixel_clock.val();
            self.half[only].fetch.next = self.fetch.val();
            self.half[only].row_ahead.next = self.row_ahead.val();
            self.half[only].answer.next = self.answer.val();
            self.half[only].scanned.next = self.scanned.val();
            self.request.next = self.half[only].request.val();
            self.scan.next = self.half[only].scan.val();
            self.peeked.next = self.half[only].peeked.val();
            self.fetched.next = self.half[only].fetched.val();
        }
    }
}
