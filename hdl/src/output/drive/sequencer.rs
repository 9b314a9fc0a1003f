use ddic_cells::Lookup;
use ddic_protocol::profile::{Drive, Inversion};

use super::plan::LineTiming;
use super::row_store::ReadyRow;
use crate::prelude::*;

/// One filling of the source driver, and where it is to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Turn {
    /// A word goes to the source driver on this clock.
    pub shifts: Bit,
    pub last_word: Bit,
    /// The low bits of the gate line's number, or the multiplexer's phase.
    pub step: Bits<3>,
    /// That of the even sources.
    pub polarity: Bit,
    pub opens_frame: Bit,
    pub upwards: Bit,
    /// The words go from the last to the first.
    pub shifts_left: Bit,
    /// One set bit.
    pub gate_clock: Bits<8>,
    /// One set bit, or none if there is no multiplexer.
    pub mux: Bits<3>,
}

/// Counts out a row's turns, and follows the gate line and the polarity.
///
/// Pixel clock. Gate lines are numbered from the top in either direction of scan, so that the
/// layout and the pattern of polarity stay where they are on the panel.
#[derive(LogicBlock, Default)]
pub struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub plan: Signal<In, LineTiming>,
    pub inversion: Signal<In, Bits<3>>,
    /// MH. It is taken at the start of each frame.
    pub refresh_leftwards: Signal<In, Bit>,
    pub row: Signal<In, ReadyRow>,
    pub word: Signal<Out, Position>,
    pub turn: Signal<Out, Turn>,
    tick: DFF<Position>,
    /// Which of the row's turns this is, as one set bit. None between rows.
    phase: DFF<Bits<3>>,
    shifting: DFF<Bit>,
    gate: DFF<Bits<3>>,
    gate_clock: DFF<Bits<8>>,
    opening: DFF<Bit>,
    upwards: DFF<Bit>,
    shifts_left: DFF<Bit>,
    odd_frame: DFF<Bit>,
    /// For each inversion, which of eight gate lines are the other way up.
    inversions: Lookup<Bits<8>, 3>,
    turn_ends: Signal<Local, Bit>,
    next_turn: Signal<Local, Bit>,
    now: Signal<Local, Turn>,
    last_clock: Const<Bits<8>>,
    clock_bits: Const<Bits<8>>,
}

fn inverted_lines(inversion: Inversion) -> u64 {
    match inversion {
        Inversion::Column => 0,
        Inversion::OneDot => 0b1010_1010,
        Inversion::TwoDot => 0b1100_1100,
        Inversion::OnePlusTwoDot => 0b0110_0110,
        Inversion::FourDot => 0b1111_0000,
        _ => unreachable!("every inversion has its lines"),
    }
}

impl Sequencer {
    pub fn new(drive: &Drive) -> Self {
        let last_clock = 1_u32 << (drive.gate_clocks - 1);
        Self {
            inversions: Lookup::new(drive.inversions.iter().map(|&it| bits(inverted_lines(it)))),
            last_clock: constant(last_clock),
            clock_bits: bits_up_to(last_clock),
            ..Default::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            tick,
            phase,
            shifting,
            gate,
            gate_clock,
            opening,
            upwards,
            shifts_left,
            odd_frame
        );
        self.inversions.key.next = self.inversion.val();
        self.word.next = self.tick.q.val();
        if self.shifts_left.q.val() {
            self.word.next = self.plan.val().last_word - self.tick.q.val();
        }
        self.now.next.shifts_left = self.shifts_left.q.val();
        self.now.next.shifts = self.shifting.q.val();
        self.now.next.last_word =
            self.shifting.q.val() && (self.tick.q.val() == self.plan.val().last_word);
        self.now.next.step = self.gate.q.val();
        self.now.next.opens_frame = self.opening.q.val();
        self.now.next.upwards = self.upwards.q.val();
        self.now.next.gate_clock = self.gate_clock.q.val();
        self.now.next.mux = 0.into();
        if self.plan.val().multiplexed {
            self.now.next.step = self.phase.q.val() >> 1;
            self.now.next.mux = self.phase.q.val();
        }
        // Green lies between a source's red and blue, so it takes the other polarity.
        self.now.next.polarity = self
            .inversions
            .value
            .val()
            .get_bit(self.gate.q.val().index())
            ^ self.odd_frame.q.val()
            ^ (self.plan.val().multiplexed && self.phase.q.val().get_bit(1));
        self.turn.next = self.now.val();

        self.turn_ends.next = self.tick.q.val() == self.plan.val().last_tick;
        self.next_turn.next = self.turn_ends.val()
            && self.phase.q.val().any()
            && (self.phase.q.val() != self.plan.val().last_turn);
        self.tick.d.next = self.tick.q.val() + 1;
        if self.turn_ends.val() || !self.phase.q.val().any() {
            self.tick.d.next = 0.into();
            self.phase.d.next = 0.into();
        }
        if self.now.val().last_word || self.turn_ends.val() {
            self.shifting.d.next = false;
        }
        if self.next_turn.val() {
            self.phase.d.next = self.phase.q.val() << 1;
            self.shifting.d.next = true;
            self.opening.d.next = false;
        }

        if self.row.val().ready || (self.next_turn.val() && !self.plan.val().multiplexed) {
            if self.upwards.q.val() {
                self.gate.d.next = self.gate.q.val() - 1;
                self.gate_clock.d.next = self.gate_clock.q.val() >> 1;
                if self.gate_clock.q.val().get_bit(0) {
                    self.gate_clock.d.next = self.last_clock.val();
                }
            } else {
                self.gate.d.next = self.gate.q.val() + 1;
                self.gate_clock.d.next = (self.gate_clock.q.val() << 1) & self.clock_bits.val();
                if (self.gate_clock.q.val() & self.last_clock.val()).any() {
                    self.gate_clock.d.next = 1.into();
                }
            }
        }
        if self.row.val().ready {
            self.tick.d.next = 0.into();
            self.phase.d.next = 1.into();
            self.shifting.d.next = true;
            self.opening.d.next = self.row.val().opens_frame;
            if self.row.val().opens_frame {
                self.odd_frame.d.next = !self.odd_frame.q.val();
                self.shifts_left.d.next =
                    self.refresh_leftwards.val() && self.plan.val().reversible;
                self.upwards.d.next = self.row.val().upwards;
                self.gate.d.next = 0.into();
                self.gate_clock.d.next = 1.into();
                if self.row.val().upwards {
                    self.gate.d.next = self.plan.val().bottom_gate;
                    self.gate_clock.d.next = self.plan.val().bottom_clock;
                }
            }
        }
    }
}
