//! The timing controller for bare glass: source data, its latch and polarity, and the gates.
//!
//! A row is stored as it leaves the scan, and sent during the next line in one, two or three
//! turns. Each turn fills the source driver, latches it, and opens a gate or a multiplexer phase
//! while the next turn fills it again.

mod plan;
mod pulses;
mod row_store;
mod sequencer;
mod shuffle;
mod strobe;

use ddic_cells::{Delay, Lookup, WordSync};
use ddic_protocol::profile::Drive;
use plan::LineTiming;
pub use plan::{check, summary};
pub use pulses::DrivePulses;
use pulses::Pulses;
use row_store::RowStore;
use sequencer::{Sequencer, Turn};
use shuffle::Shuffle;
use strobe::Strobe;

use crate::command::{AddressMode, CommandWrite};
use crate::output::config::OutputConfig;
use crate::prelude::*;
use crate::scan::Syncs;

/// What a board says of its panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DriveStraps {
    pub layout: Bits<3>,
    pub inversion: Bits<3>,
    pub leftwards: Bit,
    pub upwards: Bit,
    pub normally_white: Bit,
}

/// What the source driver takes on one clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SourceData {
    /// Three sources' levels, the lowest-numbered in the low byte.
    pub data: Bits<24>,
    pub shifts: Bit,
    /// The sources come from the last to the first.
    pub shifts_left: Bit,
    pub polarity: Bit,
}

/// Turns the video output into the signals of a source driver and a gate driver.
///
/// Pixel clock, but for the address mode. The straps may come from any clock. A frame in which they
/// change may be wrong.
#[derive(LogicBlock, Default)]
pub struct PanelDrive {
    pub clock: Signal<In, Clock>,
    pub straps: Signal<In, DriveStraps>,
    pub write: Signal<In, CommandWrite>,
    pub busy: Signal<Out, Bit>,
    pub address_mode: Signal<In, AddressMode>,
    /// With each flip turned over by its strap.
    pub strapped_mode: Signal<Out, AddressMode>,
    pub pixel_clock: Signal<In, Clock>,
    pub pixel_straps: Signal<Out, DriveStraps>,
    pub syncs: Signal<In, Syncs>,
    pub rgb: Signal<In, Rgb>,
    pub sources: Signal<Out, SourceData>,
    pub pins: Signal<Out, DrivePulses>,
    pub strobe: Signal<Out, Bit>,
    strobes: Vec<Strobe>,
    /// Carries MH, if the sources follow it.
    direction: Vec<BitSynchronizer>,
    refresh_leftwards: DFF<Bit>,
    sampled: DFF<DriveStraps>,
    crossing: WordSync<DriveStraps>,
    mode: Signal<Local, AddressMode>,
    plans: Lookup<LineTiming, 3>,
    store: RowStore,
    sequencer: Sequencer,
    shuffle: Shuffle,
    late: Delay<Turn>,
    pulses: Pulses,
}

impl PanelDrive {
    /// `drive` must have passed [`check`].
    pub fn new(config: &OutputConfig, drive: &Drive) -> Self {
        let geometry = &config.geometry;
        Self {
            strobes: Vec::from_iter(
                config
                    .pins
                    .strobe
                    .map(|pin| Strobe::new(config, drive, pin)),
            ),
            direction: several(config.shifts_either_way, |_| BitSynchronizer::default()),
            plans: Lookup::new(plan::all(geometry, drive, Shuffle::LATENCY as u32)),
            store: RowStore::new(geometry, drive),
            sequencer: Sequencer::new(drive),
            shuffle: Shuffle::new(drive),
            late: Delay::new(Shuffle::LATENCY),
            pulses: Pulses::new(drive),
            ..Default::default()
        }
    }
}

impl Logic for PanelDrive {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sampled, crossing, refresh_leftwards);
        self.sampled.d.next = self.straps.val();
        self.mode.next = self.address_mode.val();
        self.mode.next.flip_x = self.address_mode.val().flip_x != self.sampled.q.val().leftwards;
        self.mode.next.flip_y = self.address_mode.val().flip_y != self.sampled.q.val().upwards;
        self.strapped_mode.next = self.mode.val();
        self.crossing.value.next = self.sampled.q.val();
        self.crossing.hold.next = false;
        self.crossing.far_clock.next = self.pixel_clock.val();
        self.pixel_straps.next = self.crossing.far_value.val();

        clock!(self, pixel_clock, store, sequencer, shuffle, late, pulses);
        self.plans.key.next = self.crossing.far_value.val().layout;
        self.store.plan.next = self.plans.value.val();
        self.store.syncs.next = self.syncs.val();
        self.store.rgb.next = self.rgb.val();
        self.store.word.next = self.sequencer.word.val();
        self.sequencer.plan.next = self.plans.value.val();
        self.sequencer.inversion.next = self.crossing.far_value.val().inversion;
        self.refresh_leftwards.d.next = self.address_mode.val().refresh_leftwards;
        self.sequencer.refresh_leftwards.next = false;
        for only in 0..self.direction.len() {
            self.direction[only].clock.next = self.pixel_clock.val();
            self.direction[only].sig_in.next = self.refresh_leftwards.q.val();
            self.sequencer.refresh_leftwards.next = self.direction[only].sig_out.val();
        }
        self.sequencer.row.next = self.store.row.val();
        self.shuffle.plan.next = self.plans.value.val();
        self.shuffle.turn.next = self.sequencer.turn.val();
        self.shuffle.word.next = self.sequencer.word.val();
        self.shuffle.pixels.next = self.store.pixels.val();
        self.late.now.next = self.sequencer.turn.val();
        self.pulses.plan.next = self.plans.value.val();
        self.pulses.turn.next = self.late.later.val();

        self.sources.next.data = self.shuffle.data.val();
        if self.crossing.far_value.val().normally_white {
            self.sources.next.data = !self.shuffle.data.val();
        }
        self.sources.next.shifts_left = self.late.later.val().shifts_left;
        self.sources.next.shifts = self.late.later.val().shifts;
        self.sources.next.polarity = self.late.later.val().polarity;
        self.pins.next = self.pulses.pins.val();

        self.strobe.next = false;
        self.busy.next = false;
        for only in 0..self.strobes.len() {
            self.strobes[only].clock.next = self.clock.val();
            self.strobes[only].write.next = self.write.val();
            self.strobes[only].pixel_clock.next = self.pixel_clock.val();
            self.strobes[only].plan.next = self.plans.value.val();
            self.strobes[only].row_ready.next = self.store.row.val().ready;
            self.strobes[only].turn.next = self.late.later.val();
            self.strobe.next = self.strobes[only].pin.val();
            self.busy.next = self.strobes[only].busy.val();
        }
    }
}
