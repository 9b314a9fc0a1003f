use super::PixelAccess;
use super::config::MemoryConfig;
use crate::command::AddressMode;
use crate::prelude::*;

/// Turns GRAM black when the chip falls asleep, as if it had lost its power.
///
/// Core clock. Latency: one clock. It passes other accesses on only while the chip is awake and
/// the wipe is over. The wipe takes a clock for each pixel, or for each pair if GRAM takes pairs.
#[derive(LogicBlock, Default)]
pub struct Wiper {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    /// A memory outside the core has writes queued. Each row waits for them.
    pub queued: Signal<In, Bit>,
    pub first_in: Signal<In, PixelAccess>,
    pub second_in: Signal<In, PixelAccess>,
    pub direction_in: Signal<In, AddressMode>,
    pub direction: Signal<Out, AddressMode>,
    pub first: Signal<Out, PixelAccess>,
    pub second: Signal<Out, PixelAccess>,
    pub wiping: Signal<Out, Bit>,
    /// Something has been written since the last wipe.
    #[reset(Cold)]
    dirty: DFF<Bit>,
    running: DFF<Bit>,
    x: DFF<Position>,
    y: DFF<Position>,
    accesses: [DFF<PixelAccess>; 2],
    held_direction: DFF<AddressMode>,
    unturned: Const<AddressMode>,
    moves: Signal<Local, Bit>,
    no_access: Const<PixelAccess>,
    paired: Const<Bit>,
    step: Const<Position>,
    last_x: Const<Position>,
    last_step_x: Const<Position>,
    last_y: Const<Position>,
}

impl Wiper {
    pub fn new(config: &MemoryConfig) -> Self {
        let size = config.geometry.port_memory();
        let step = 1 + u32::from(config.paired_pixels);
        Self {
            paired: Const::new(config.paired_pixels),
            step: constant(step),
            last_x: constant(size.width - 1),
            last_step_x: constant((size.width - 1) / step * step),
            last_y: constant(size.height - 1),
            ..Default::default()
        }
    }
}

impl Logic for Wiper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dirty, running, x, y, held_direction);
        self.wiping.next = self.running.q.val();
        self.first.next = self.accesses[0].q.val();
        self.second.next = self.accesses[1].q.val();
        self.direction.next = self.held_direction.q.val();
        self.held_direction.d.next = self.direction_in.val();
        if self.running.q.val() {
            self.held_direction.d.next = self.unturned.val();
        }
        self.moves.next = self.running.q.val() && (self.x.q.val().any() || !self.queued.val());
        for index in 0..2 {
            self.accesses[index].clock.next = self.clock.val();
            self.accesses[index].d.next = self.no_access.val();
        }
        self.accesses[0].d.next.writes = self.moves.val();
        self.accesses[0].d.next.x = self.x.q.val();
        self.accesses[0].d.next.y = self.y.q.val();
        self.accesses[1].d.next.writes =
            self.moves.val() && self.paired.val() && (self.x.q.val() != self.last_x.val());
        self.accesses[1].d.next.x = self.x.q.val() | 1;
        self.accesses[1].d.next.y = self.y.q.val();

        if self.moves.val() {
            self.x.d.next = self.x.q.val() + self.step.val();
            if self.x.q.val() == self.last_step_x.val() {
                self.x.d.next = 0.into();
                self.y.d.next = self.y.q.val() + 1;
                if self.y.q.val() == self.last_y.val() {
                    self.y.d.next = 0.into();
                    self.running.d.next = false;
                    self.dirty.d.next = false;
                }
            }
        } else if self.dirty.q.val() && !self.awake.val() {
            self.running.d.next = true;
        }

        if self.awake.val() && !self.wiping.val() {
            self.accesses[0].d.next = self.first_in.val();
            self.accesses[1].d.next = self.second_in.val();
            if self.first_in.val().writes {
                self.dirty.d.next = true;
            }
        }
    }
}
