use ddic_cells::WordSync;
use ddic_protocol::profile::Drive;

use super::plan::LineTiming;
use super::sequencer::Turn;
use crate::command::{CommandWrite, Register};
use crate::output::config::OutputConfig;
use crate::prelude::*;

/// Pulses once in each row of multiplexed glass, a set time before or after its last phase starts.
///
/// Pixel clock, but for the register. The pulse lasts the profile's guard. It comes no earlier
/// than the row's first turn, and not at all if it is to lag by more than a line.
#[derive(LogicBlock, Default)]
pub struct Strobe {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub busy: Signal<Out, Bit>,
    pub pixel_clock: Signal<In, Clock>,
    pub plan: Signal<In, LineTiming>,
    pub row_ready: Signal<In, Bit>,
    /// As the block that makes the phases gets it.
    pub turn: Signal<In, Turn>,
    pub pin: Signal<Out, Bit>,
    register: Register,
    crossing: WordSync<Bits<8>>,
    offset: DFF<Bits<16>>,
    /// The clocks until the pulse, or 0 if none is due.
    wait: DFF<Bits<16>>,
    width_left: DFF<Bits<16>>,
    out: DFF<Bit>,
    product: Signal<Local, Bits<32>>,
    lead: Signal<Local, Bits<16>>,
    after_green: Signal<Local, Bits<16>>,
    step_clocks: Const<Bits<16>>,
    guard: Const<Bits<16>>,
}

/// 127 steps of this many clocks, and a guard, fit the counter.
const MOST_STEP_CLOCKS: u64 = 500;

impl Strobe {
    pub fn new(config: &OutputConfig, drive: &Drive, pin: ddic_protocol::profile::Strobe) -> Self {
        let command = config.profile.command(pin.opcode).expect("it was checked");
        let step_clocks = (config.pixel_hz * u64::from(pin.step_ns) + 500_000_000) / 1_000_000_000;
        Self {
            register: Register::new(config.profile, &config.geometry, pin.opcode, command),
            step_clocks: constant(step_clocks.clamp(1, MOST_STEP_CLOCKS)),
            guard: constant(drive.guard),
            ..Default::default()
        }
    }
}

impl Logic for Strobe {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, register, crossing);
        self.register.write.next = self.write.val();
        self.register.exchanged.next = false;
        self.register.stays_exchanged.next = false;
        self.crossing.value.next = self.register.value.val().get_bits::<8>(40);
        self.crossing.hold.next = false;
        self.crossing.far_clock.next = self.pixel_clock.val();
        self.busy.next = self.crossing.busy.val();

        dff_setup!(self, pixel_clock, offset, wait, width_left, out);
        self.pin.next = self.out.q.val();
        self.product.next = bit_cast::<16, 7>(self.crossing.far_value.val().get_bits::<7>(0))
            * self.step_clocks.val();
        self.offset.d.next = self.product.val().get_bits::<16>(0);
        self.lead.next = bit_cast::<16, 13>(self.plan.val().last_phase_delay);
        if self.wait.q.val().any() {
            self.wait.d.next = self.wait.q.val() - 1;
        }
        // The wait starts at a latch if it can, so that it is over before the next row starts it again.
        self.after_green.next = bit_cast::<16, 13>(self.plan.val().last_tick) + self.guard.val();
        if !self.crossing.far_value.val().get_bit(7) {
            if self.turn.val().last_word && self.turn.val().mux.get_bit(2) {
                self.wait.d.next = self.guard.val() + self.offset.q.val();
            }
        } else if self.offset.q.val() <= self.after_green.val() {
            if self.turn.val().last_word && self.turn.val().mux.get_bit(1) {
                self.wait.d.next = self.after_green.val() - self.offset.q.val() + 1;
            }
        } else if self.row_ready.val() && self.plan.val().multiplexed {
            self.wait.d.next = 1.into();
            if self.offset.q.val() < self.lead.val() {
                self.wait.d.next = self.lead.val() - self.offset.q.val();
            }
        }

        self.out.d.next = (self.wait.q.val() == 1) || (self.width_left.q.val() > 1);
        if self.wait.q.val() == 1 {
            self.width_left.d.next = self.guard.val();
        } else if self.width_left.q.val().any() {
            self.width_left.d.next = self.width_left.q.val() - 1;
        }
    }
}
