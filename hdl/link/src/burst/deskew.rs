use ddic_cells::Delay;

use super::aligner::Aligner;
use super::ppi_lane::{PpiHs, PpiLane};
use super::skew_buffer::{Place, SkewBuffer};
use crate::config::LinkConfig;
use crate::prelude::*;

/// What crosses to the core clock: a byte of each lane, or news of the burst.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BurstWord {
    pub bytes: Bits<32>,
    pub first: Bit,
    /// With `first`: a sync word had one wrong bit.
    pub damaged: Bit,
    /// With `first`: the burst is for skew calibration, and holds no packets.
    pub calibrates: Bit,
    /// No data: the burst is over.
    pub closes: Bit,
    /// No data: a burst never started.
    pub failed: Bit,
    /// With `closes`: words found no room, so the rest of the burst is dropped.
    pub overflowed: Bit,
    /// The `epoch` of the time when its bits were on the wires.
    pub epoch: Bit,
}

/// From the end of `epoch`'s synchroniser to the last news of a burst that ended as it changed.
const EPOCH_CLOCKS: usize = 4;

/// How the lanes begin a burst, for the debug port.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LaneStarts {
    /// A pulse for each lane that finds its sync word, and for each that finds none, or a doubtful one.
    pub synced: Bits<4>,
    pub lost: Bits<4>,
    /// A pulse: all have found it.
    pub lined_up: Bit,
    /// With that, five bits a lane: its sync word's bit offset, and the bytes by which it led.
    pub arrivals: Bits<20>,
}

/// Lines up the lanes of one burst, so that bytes sent together leave together.
///
/// Byte clock. Latency: five clocks from the latest lane's pins. A lane more than three
/// bytes late fails the burst. Lane 0 always has the last byte, so its end is the burst's,
/// unless another lane has left it before.
///
/// It has four states. Three have a flip-flop each, since decoding a state would be too slow:
///
/// | State | What it does | Next |
/// |---|---|---|
/// | `hunting` | Waits for every lane's sync word. Early lanes count their lead | `streaming` if all find it, `draining` if one fails |
/// | `streaming` | Writes a word each clock | `rearming` at the end of the burst |
/// | `draining` | Drops a burst that failed | `rearming` once every lane has left it |
/// | `rearming` | Makes each lane forget its sync word, for one clock | `hunting` |
///
/// For example, if lane 1 finds its sync word two clocks before lane 0, its lead counts to two, and
/// its bytes are delayed by two clocks for the rest of the burst.
#[derive(LogicBlock, Default)]
pub struct Deskew {
    pub clock: Signal<In, Clock>,
    pub hs_data: Signal<In, Bits<32>>,
    pub ppi: Signal<In, PpiHs>,
    /// From any clock domain, as are `lanes_in_use` and `epoch`.
    pub hs_enable: Signal<In, Bits<4>>,
    pub lanes_in_use: Signal<In, Bits<4>>,
    pub epoch: Signal<In, Bit>,
    pub heard_epoch: Signal<Out, Bit>,
    pub word: Signal<Out, BurstWord>,
    pub write: Signal<Out, Bit>,
    pub full: Signal<In, Bit>,
    pub starts: Signal<Out, LaneStarts>,
    /// The highest lane of the last burst that was lined up. It is set a clock before its first word.
    pub last_lane: Signal<Out, Bits<2>>,
    lanes: Vec<DeskewLane>,
    read_place: Place,
    /// With none of these three set, it is `hunting`.
    streaming: DFF<Bit>,
    draining: DFF<Bit>,
    rearming: DFF<Bit>,
    /// A lane was out of the burst a clock ago, which is longer than a shorter lane may be.
    lane_ended_early: DFF<Bit>,
    epoch_sync: BitSynchronizer,
    epoch_lag: Delay<Bit>,
    held: DFF<BurstWord>,
    holding: DFF<Bit>,
    highest_lane: DFF<Bits<2>>,
    highest_synced: Signal<Local, Bits<2>>,
    lane_numbers: Vec<Const<Bits<2>>>,
    bytes: Signal<Local, Bits<32>>,
    lined_up: Signal<Local, Bits<8>>,
    all_ready: Signal<Local, Bit>,
    any_damaged: Signal<Local, Bit>,
    any_failed: Signal<Local, Bit>,
    any_open: Signal<Local, Bit>,
    any_left: Signal<Local, Bit>,
    reading: Signal<Local, Bit>,
    rewind: Signal<Local, Bit>,
    goes_on: Signal<Local, Bit>,
    hunting: Signal<Local, Bit>,
    refused: Signal<Local, Bit>,
    skew_exceeded: DFF<Bit>,
    missed: Signal<Local, Bit>,
    found: Signal<Local, Bits<4>>,
    lost: Signal<Local, Bits<4>>,
    arrival: Signal<Local, Bits<5>>,
    arrivals: Signal<Local, Bits<20>>,
    arrival_shifts: Vec<Const<Bits<5>>>,
    shifts: Vec<Const<Bits<5>>>,
}

impl Deskew {
    pub fn new(config: &LinkConfig) -> Self {
        let (lanes, deserializer_latency) = (config.lanes, config.deserializer_latency);
        Self {
            lanes: several(lanes, |lane| DeskewLane {
                aligner: Aligner::new(deserializer_latency),
                ppi_lane: several(config.ppi, |_| PpiLane::new(lane)),
                buffer: SkewBuffer::new(lanes > 1),
                two_clocks: Delay::new(2),
                has_aligner: Const::new(!config.ppi),
                has_peers: Const::new(lanes > 1),
                optional: Const::new(lane > 0),
                ..Default::default()
            }),
            epoch_lag: Delay::new(EPOCH_CLOCKS + usize::from(deserializer_latency)),
            lane_numbers: several(lanes, |lane| constant(lane as u64)),
            shifts: several(lanes, |lane| constant(8 * lane as u64)),
            arrival_shifts: several(lanes, |lane| constant(5 * lane as u64)),
            ..Default::default()
        }
    }
}

impl Logic for Deskew {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            streaming,
            draining,
            rearming,
            lane_ended_early,
            held,
            holding,
            highest_lane,
            skew_exceeded
        );
        clock!(self, clock, epoch_sync, epoch_lag, read_place);
        self.epoch_sync.sig_in.next = self.epoch.val();
        self.heard_epoch.next = self.epoch_sync.sig_out.val();
        self.epoch_lag.now.next = self.heard_epoch.val();
        self.held.d.next.epoch = self.epoch_lag.later.val();
        self.write.next = self.holding.q.val();

        self.bytes.next = 0.into();
        self.all_ready.next = true;
        self.any_damaged.next = false;
        self.any_failed.next = false;
        self.any_open.next = false;
        self.any_left.next = false;
        for lane in 0..self.lanes.len() {
            self.lined_up.next = self.lanes[lane].lined_up.val();
            self.bytes.next = self.bytes.val()
                | (bit_cast::<32, 8>(self.lined_up.val()) << self.shifts[lane].val());
            self.all_ready.next = self.all_ready.val() && self.lanes[lane].ready.val();
            self.any_damaged.next = self.any_damaged.val() || self.lanes[lane].damaged.val();
            self.any_failed.next = self.any_failed.val() || self.lanes[lane].failed.val();
            self.any_open.next = self.any_open.val() || self.lanes[lane].open.val();
            self.any_left.next = self.any_left.val() || self.lanes[lane].left.val();
        }
        // On a slow link a lane may find the next sync word while it is rearmed, so its buffer is
        // rewound a clock before.
        self.goes_on.next = self.lanes[0].lined_up_open.val() && !self.lane_ended_early.q.val();
        self.rewind.next = self.draining.q.val() || (self.streaming.q.val() && !self.goes_on.val());
        self.reading.next = self.all_ready.val() && !self.rearming.q.val();
        self.read_place.run.next = self.reading.val();
        // The lanes have the register for the bytes.
        self.word.next = self.held.q.val();
        self.word.next.bytes = self.bytes.val();
        for lane in 0..self.lanes.len() {
            self.lanes[lane].clock.next = self.clock.val();
            self.lanes[lane].word.next = self.hs_data.val().get_bits::<8>(8 * lane);
            self.lanes[lane].ppi.next = self.ppi.val();
            self.lanes[lane].enable.next =
                self.hs_enable.val().get_bit(lane) && self.lanes_in_use.val().get_bit(lane);
            self.lanes[lane].in_use.next = self.lanes_in_use.val().get_bit(lane);
            self.lanes[lane].reading.next = self.reading.val();
            self.lanes[lane].rewind.next = self.rewind.val();
            self.lanes[lane].read_place.next = self.read_place.place.val();
            self.lanes[lane].rearm.next = self.rearming.q.val();
        }

        self.hunting.next =
            !self.streaming.q.val() && !self.draining.q.val() && !self.rearming.q.val();
        self.lane_ended_early.d.next = self.streaming.q.val() && self.any_left.val();
        self.streaming.d.next = (self.hunting.val() && self.all_ready.val())
            || (self.streaming.q.val() && self.goes_on.val());
        self.draining.d.next =
            (self.hunting.val() && !self.all_ready.val() && self.any_failed.val())
                || (self.draining.q.val() && self.any_open.val());
        self.rearming.d.next = (self.streaming.q.val() && !self.goes_on.val())
            || (self.draining.q.val() && !self.any_open.val());

        self.skew_exceeded.d.next = self.skew_exceeded.q.val() && self.draining.q.val();
        self.missed.next = false;
        self.found.next = 0.into();
        self.lost.next = 0.into();
        self.arrivals.next = 0.into();
        for lane in 0..self.lanes.len() {
            // What a lane finds after the others have stopped waiting is payload.
            self.found.next = self.found.val().replace_bit(
                lane,
                self.lanes[lane].found.val() && !self.skew_exceeded.q.val(),
            );
            self.missed.next = self.lanes[lane].lost.val()
                || self.lanes[lane].damaged.val()
                || (self.skew_exceeded.q.val() && !self.lanes[lane].ready.val());
            if self.lanes[lane].lead_at_limit.val() && self.hunting.val() && !self.all_ready.val() {
                self.skew_exceeded.d.next = true;
            }
            self.lost.next = self.lost.val().replace_bit(lane, self.missed.val());
            self.arrival.next = self.lanes[lane].arrival.val();
            self.arrivals.next = self.arrivals.val()
                | (bit_cast::<20, 5>(self.arrival.val()) << self.arrival_shifts[lane].val());
        }
        self.starts.next.synced = self.found.val();
        self.starts.next.lost = self.lost.val();
        self.starts.next.lined_up = self.hunting.val() && self.all_ready.val();
        self.starts.next.arrivals = self.arrivals.val();

        self.highest_synced.next = 0.into();
        for lane in 1..self.lanes.len() {
            if self.lanes[lane].has_synced.val() {
                self.highest_synced.next = self.lane_numbers[lane].val();
            }
        }
        if self.hunting.val() && self.all_ready.val() {
            self.highest_lane.d.next = self.highest_synced.val();
        }
        self.last_lane.next = self.highest_lane.q.val();

        // After a refusal the end is offered until there is room, so a burst that opened closes.
        self.refused.next = self.holding.q.val() && self.full.val();
        self.held.d.next.bytes = 0.into();
        self.held.d.next.first = self.hunting.val() && self.all_ready.val() && !self.refused.val();
        self.held.d.next.damaged =
            !self.rearming.q.val() && (self.held.q.val().damaged || self.any_damaged.val());
        self.held.d.next.calibrates = !self.rearming.q.val()
            && (self.held.q.val().calibrates || self.lanes[0].calibrates.val());
        self.held.d.next.closes = self.refused.val() || !self.goes_on.val();
        self.held.d.next.failed =
            self.hunting.val() && !self.all_ready.val() && self.any_failed.val();
        self.held.d.next.overflowed = self.refused.val();
        self.holding.d.next = self.refused.val()
            || self.streaming.q.val()
            || (self.hunting.val() && (self.all_ready.val() || self.any_failed.val()));
    }
}

/// Aligns one lane, and delays it to wait for later lanes.
///
/// Byte clock. Latency: its lead and two clocks, after the aligner.
#[derive(LogicBlock, Default)]
struct DeskewLane {
    pub clock: Signal<In, Clock>,
    pub word: Signal<In, Bits<8>>,
    pub ppi: Signal<In, PpiHs>,
    pub enable: Signal<In, Bit>,
    pub in_use: Signal<In, Bit>,
    pub reading: Signal<In, Bit>,
    pub rewind: Signal<In, Bit>,
    pub read_place: Signal<In, Bits<3>>,
    pub rearm: Signal<In, Bit>,

    pub open: Signal<Out, Bit>,
    /// It was in the burst, and is no longer. Never for lane 0.
    pub left: Signal<Out, Bit>,
    pub has_synced: Signal<Out, Bit>,
    /// It has its sync word, or is not in use.
    pub ready: Signal<Out, Bit>,
    /// A pulse, as `ready` rises.
    pub damaged: Signal<Out, Bit>,
    pub calibrates: Signal<Out, Bit>,
    pub failed: Signal<Out, Bit>,
    /// The lane was in a burst for the byte that is on `lined_up` in the next clock.
    pub lined_up_open: Signal<Out, Bit>,
    pub lined_up: Signal<Out, Bits<8>>,
    pub found: Signal<Out, Bit>,
    pub lost: Signal<Out, Bit>,
    /// It leads by three bytes, which is all that it can delay.
    pub lead_at_limit: Signal<Out, Bit>,
    pub arrival: Signal<Out, Bits<5>>,
    aligner: Aligner,
    /// Takes the place of the aligner, if there is one.
    ppi_lane: Vec<PpiLane>,
    use_sync: BitSynchronizer,
    buffer: SkewBuffer,
    two_clocks: Delay<Bit>,
    one_clock: DFF<Bit>,
    was_open: DFF<Bit>,
    delayed_open: DFF<Bit>,
    /// Its lead is at the limit, or it has left the burst.
    cannot_wait: Signal<Local, Bit>,
    losing: Signal<Local, Bit>,
    missed: DFF<Bit>,
    gave_up: DFF<Bit>,
    synced: DFF<Bit>,
    settled: DFF<Bit>,
    tap: Signal<Local, Bit>,
    in_step: Signal<Local, Bit>,
    has_aligner: Const<Bit>,
    has_peers: Const<Bit>,
    optional: Const<Bit>,
}

impl Logic for DeskewLane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            was_open,
            delayed_open,
            missed,
            gave_up,
            synced,
            settled
        );
        clock!(
            self, clock, aligner, use_sync, buffer, two_clocks, one_clock
        );
        self.aligner.word.next = self.word.val();
        self.aligner.enable.next = self.enable.val();
        self.use_sync.sig_in.next = self.in_use.val();
        self.buffer.sink.next = self.aligner.aligned.val();
        self.tap.next = self.aligner.open.val();
        self.calibrates.next = self.aligner.calibrates.val();
        self.damaged.next = self.aligner.damaged.val();
        self.found.next = self.aligner.synced.val();
        self.losing.next = self.aligner.lost.val();
        for only in 0..self.ppi_lane.len() {
            self.ppi_lane[only].clock.next = self.clock.val();
            self.ppi_lane[only].word.next = self.word.val();
            self.ppi_lane[only].ppi.next = self.ppi.val();
            self.ppi_lane[only].in_use.next = self.use_sync.sig_out.val();
            self.buffer.sink.next = self.ppi_lane[only].aligned.val();
            self.tap.next = self.ppi_lane[only].open.val();
            self.calibrates.next = false;
            self.damaged.next = self.ppi_lane[only].damaged.val();
            self.found.next = self.ppi_lane[only].synced.val();
            self.losing.next = self.ppi_lane[only].lost.val();
        }
        self.was_open.d.next = self.tap.val();
        self.open.next = self.was_open.q.val();
        self.has_synced.next = self.synced.q.val();
        self.ready.next = self.settled.q.val();
        self.lead_at_limit.next = self.buffer.lead.val().all();
        self.arrival.next = bit_cast::<5, 3>(self.aligner.bit_offset.val())
            | (bit_cast::<5, 2>(self.buffer.lead.val()) << 3);
        self.in_step.next = self.found.val() || (self.synced.q.val() && !self.rearm.val());
        self.cannot_wait.next = self.has_peers.val()
            && self.in_step.val()
            && (!self.tap.val() || self.buffer.at_limit.val());
        self.missed.d.next = self.losing.val();
        self.lost.next = self.missed.q.val();
        self.gave_up.d.next = self.losing.val() || self.cannot_wait.val();
        self.failed.next = self.gave_up.q.val();

        // In this order, since the lead only turns odd with its upper bit unchanged.
        self.two_clocks.now.next = self.tap.val();
        if self.buffer.lead.val().get_bit(1) {
            self.tap.next = self.two_clocks.later.val();
        }
        self.one_clock.d.next = self.tap.val();
        if self.buffer.lead.val().get_bit(0) {
            self.tap.next = self.one_clock.q.val();
        }
        self.delayed_open.d.next = self.tap.val();
        self.lined_up_open.next = self.delayed_open.q.val();
        self.left.next = self.optional.val() && self.synced.q.val() && !self.lined_up_open.val();

        self.synced.d.next = self.in_step.val();
        self.buffer.write.next = self.in_step.val() && !self.rewind.val();
        self.buffer.read_place.next = self.read_place.val();
        self.buffer.read.next = self.reading.val();
        self.lined_up.next = self.buffer.source.val();
        if self.has_aligner.val() && self.aligner.bit_offset.val().get_bit(0) {
            self.lined_up.next = (self.lined_up.val() >> 1) | (self.lined_up.val() << 7);
        }
        self.settled.d.next =
            self.in_step.val() || (self.optional.val() && !self.use_sync.sig_out.val());
    }
}
