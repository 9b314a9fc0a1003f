use super::Packets;
use super::classifier::HeaderClass;
use super::header::Header;
use super::slicer::{Payload, Slice};
use super::trail::TrailFlags;
use crate::config::LinkConfig;
use crate::prelude::*;

/// Gives each packet its verdict, and passes on those that are ours.
///
/// Core clock. Latency: one clock. In HS a verdict waits for the next beat, which shows
/// whether the burst's trail had stood in for the packet's last bytes.
#[derive(LogicBlock, Default)]
pub struct Validator {
    pub clock: Signal<In, Clock>,
    pub slice: Signal<In, Slice>,
    pub header: Signal<In, Header>,
    pub kind: Signal<In, HeaderClass>,
    pub payload: Signal<In, Payload>,
    pub tail: Signal<In, TrailFlags>,
    pub wrong_checksum: Signal<In, Bit>,
    pub source: Signal<Out, Packets>,
    pub faults: Signal<Out, FaultBits>,
    /// No more packets are taken from this transmission.
    stopped: DFF<Bit>,
    /// That is for a fault, and not because the rest is its trail.
    dropping: DFF<Bit>,
    held: DFF<HeaderClass>,
    /// Its header is doubtful, and comes after an EoTp.
    out_of_step: DFF<Bit>,
    /// That, or its header is unreadable.
    loses_rest: DFF<Bit>,
    delivering: DFF<Bit>,
    verdict_due: DFF<Bit>,
    zero_checksum: DFF<Bit>,
    past_eotp: DFF<Bit>,
    noisy_beats: DFF<Bits<7>>,
    beat: DFF<Packets>,
    raised: DFF<Faults>,
    deciding: Signal<Local, Bit>,
    bad_crc: Signal<Local, Bit>,
    unchecked: Signal<Local, Bit>,
    is_last: Signal<Local, Bit>,
    receiving: Signal<Local, Bit>,
    eotp_seen: Signal<Local, Bit>,
    starts: Signal<Local, Bit>,
    ours: Signal<Local, Bit>,
    no_faults: Const<Faults>,
    accept_zero_checksum: Const<Bit>,
    require_eotp: Const<Bit>,
    /// More noisy beats than a trail can have: a power of two.
    too_noisy: Const<Bits<7>>,
    noise_bits: Const<Bits<7>>,
    channel_bits: Const<Bits<2>>,
}

impl Validator {
    pub fn new(config: &LinkConfig) -> Self {
        // They take 160 ns or more, since the byte clock is no faster than the core's.
        let too_noisy: u8 = if config.core.0 > 200_000_000 { 64 } else { 32 };
        Self {
            accept_zero_checksum: Const::new(config.accept_zero_checksum),
            require_eotp: Const::new(config.require_eotp),
            too_noisy: constant(too_noisy),
            noise_bits: bits_up_to(too_noisy),
            channel_bits: constant(3 * u8::from(config.all_channels)),
            ..Default::default()
        }
    }
}

impl Logic for Validator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            stopped,
            dropping,
            held,
            out_of_step,
            loses_rest,
            delivering,
            verdict_due,
            zero_checksum,
            past_eotp,
            noisy_beats,
            beat,
            raised
        );
        self.source.next = self.beat.q.val();
        self.faults.next = self.raised.q.val().into();
        self.raised.d.next = self.no_faults.val();
        self.beat.d.next.ends = false;
        self.beat.d.next.good = false;

        // First the packet before this beat.
        self.deciding.next =
            self.verdict_due.q.val() && (self.slice.val().present || !self.slice.val().high_speed);
        self.bad_crc.next = self.held.q.val().long && self.wrong_checksum.val();
        self.unchecked.next = self.accept_zero_checksum.val() && self.zero_checksum.q.val();
        self.is_last.next = self.tail.val().trail || self.loses_rest.q.val();
        // It only matters in a beat that is present, and there any verdict that is due is given.
        self.receiving.next =
            !(self.stopped.q.val() || (self.verdict_due.q.val() && self.is_last.val()));
        self.eotp_seen.next = self.past_eotp.q.val();
        self.ours.next = self.delivering.q.val();
        if self.deciding.val() {
            self.verdict_due.d.next = false;
            self.beat.d.next.ends = self.delivering.q.val();
            self.ours.next = false;
            self.eotp_seen.next = self.slice.val().high_speed && self.held.q.val().eotp;
            self.stopped.d.next = self.is_last.val();
            self.dropping.d.next = !self.held.q.val().readable;

            if self.out_of_step.q.val() {
                self.raised.d.next.eot_sync = true;
                self.dropping.d.next = true;
            } else if self.tail.val().cut
                && (self.bad_crc.val()
                    || self.held.q.val().flawed
                    || (!self.held.q.val().long && self.tail.val().cut_by_ones))
            {
                self.raised.d.next.length = true;
                self.dropping.d.next = true;
            } else if self.held.q.val().broken {
                self.raised.d.next.ecc_multi = true;
            } else {
                self.raised.d.next.ecc_single = self.held.q.val().flawed;
                self.raised.d.next.data_type = !self.held.q.val().readable;
                self.raised.d.next.virtual_channel =
                    self.held.q.val().readable && !self.delivering.q.val();
                self.raised.d.next.checksum =
                    self.delivering.q.val() && self.bad_crc.val() && !self.unchecked.val();
                self.raised.d.next.unchecked =
                    self.delivering.q.val() && self.bad_crc.val() && self.unchecked.val();
                self.beat.d.next.good =
                    self.delivering.q.val() && (!self.bad_crc.val() || self.unchecked.val());
            }
        }

        // Then what this beat holds.
        self.starts.next =
            self.slice.val().has_header && self.receiving.val() && self.kind.val().ours;
        self.beat.d.next.starts = self.starts.val();
        if self.slice.val().has_header {
            self.held.d.next = self.kind.val();
            self.out_of_step.d.next =
                self.eotp_seen.val() && (self.kind.val().flawed || !self.kind.val().readable);
            self.loses_rest.d.next =
                !self.kind.val().readable || (self.eotp_seen.val() && self.kind.val().flawed);
            self.ours.next = self.starts.val();
        }
        // Not `receiving`, which comes too late to enable this many registers.
        if self.slice.val().has_header && self.kind.val().ours && !self.stopped.q.val() {
            self.beat.d.next.data_type = self.header.val().data_type;
            self.beat.d.next.channel = self.header.val().channel & self.channel_bits.val();
            self.beat.d.next.word = self.header.val().word;
            self.beat.d.next.long = self.kind.val().long;
            self.beat.d.next.damaged = self.slice.val().damaged;
            self.beat.d.next.high_speed = self.slice.val().high_speed;
        }
        self.beat.d.next.payload = self.payload.val().bytes;
        self.beat.d.next.keep = 0.into();
        // This is `ours` wherever there is payload, and is known sooner.
        if self.starts.val() || (self.delivering.q.val() && !self.slice.val().has_header) {
            self.beat.d.next.keep = self.payload.val().keep;
        }
        if self.receiving.val() && self.slice.val().ends_packet {
            self.verdict_due.d.next = true;
        }
        if self.slice.val().ends_packet {
            self.zero_checksum.d.next = self.tail.val().zero_checksum;
        }

        // No trail is noisy for this long or has an EoTp in it, so it was a ruined header.
        if self.stopped.q.val() && !self.tail.val().flat {
            self.noisy_beats.d.next = (self.noisy_beats.q.val() + 1) & self.noise_bits.val();
        }
        if self.stopped.q.val() && self.slice.val().has_header && self.kind.val().exact_eotp {
            self.noisy_beats.d.next = self.noisy_beats.q.val() | self.too_noisy.val();
        }
        if !self.dropping.q.val() && (self.noisy_beats.q.val() & self.too_noisy.val()).any() {
            self.raised.d.next.ecc_multi = true;
            self.dropping.d.next = true;
        }

        if self.slice.val().closes {
            // A burst that broke off before its trail has lost packets, even if none is unfinished.
            if (self.receiving.val() && self.slice.val().unfinished)
                || (!self.stopped.q.val() && self.slice.val().damaged)
            {
                self.raised.d.next.eot_sync = self.eotp_seen.val();
                self.raised.d.next.length = !self.eotp_seen.val();
            } else if !self.dropping.q.val() {
                self.raised.d.next.protocol =
                    self.require_eotp.val() && self.slice.val().high_speed && !self.eotp_seen.val();
            }
            self.beat.d.next.ends = self.delivering.q.val();
            self.stopped.d.next = false;
            self.dropping.d.next = false;
            self.noisy_beats.d.next = 0.into();
            self.eotp_seen.next = false;
            self.ours.next = false;
        }
        self.past_eotp.d.next = self.eotp_seen.val();
        self.delivering.d.next = self.ours.val();
    }
}
