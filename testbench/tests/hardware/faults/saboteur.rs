//! Stands between the bench and the chip, to spoil the first port's pins and to record them.

use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Inputs, Outputs};
use ddic_protocol::LinkError;
use ddic_sim::Device;
use ddic_testbench::reference::link::{Levels, Record};

use super::outcome::mask;

const LONGEST_TURN: u32 = 100_000;

/// How far the present transmission has got.
#[derive(Debug, Clone, Copy, Default)]
pub struct Moment {
    pub core_clocks: u64,
    /// Byte clocks since lane 0 entered HS, for as long as it stays there.
    pub words: u64,
}

type Sabotage = Box<dyn FnMut(Moment, &mut Inputs)>;

#[derive(Default)]
struct Shared {
    sabotage: Option<Sabotage>,
    moment: Moment,
    errors: u32,
    /// Its times are in core clocks until it is taken.
    record: Option<Record>,
    core_clocks: f64,
    /// The data type and word of the packet that is arriving, and of those that ended well.
    header: (u8, u16),
    good_packets: Vec<(u8, u16)>,
}

impl Shared {
    fn note_inputs(&mut self, pins: &Inputs, has_word: bool, chip_drives: bool) {
        let Some(record) = &mut self.record else {
            return;
        };
        let (p, n) = (pins.lp_p, pins.lp_n);
        if !chip_drives && record.levels.last().is_none_or(|it| (it.p, it.n) != (p, n)) {
            let (nanoseconds, words) = (self.core_clocks, record.words.len());
            record.levels.push(Levels {
                nanoseconds,
                words,
                p,
                n,
            });
        }
        if has_word {
            record.words.push(pins.hs_data);
        }
    }

    fn note_outputs(&mut self, pins: &Outputs) {
        self.errors |= pins.errors;
        if pins.packet_end & pins.packet_good != 0 {
            self.good_packets.push(self.header);
        }
        if pins.packet_start != 0 {
            self.header = (pins.packet_type as u8, pins.packet_word as u16);
        }
    }
}

/// The test's end.
#[derive(Clone, Default)]
pub struct Saboteur(Rc<RefCell<Shared>>);

impl Saboteur {
    pub fn around(&self, chip: Box<dyn Device>) -> Box<dyn Device> {
        Box::new(Spoiled {
            chip,
            shared: self.0.clone(),
            last: Inputs::default(),
            last_byte_clk: 0,
            turn_clocks: 0,
        })
    }

    pub fn start(&self, sabotage: impl FnMut(Moment, &mut Inputs) + 'static) {
        let mut shared = self.0.borrow_mut();
        shared.sabotage = Some(Box::new(sabotage));
        shared.moment = Moment::default();
    }

    pub fn moment(&self) -> Moment {
        self.0.borrow().moment
    }

    pub fn stop(&self) {
        self.0.borrow_mut().sabotage = None;
    }

    /// The bits that the port `errors` has raised since this was last called.
    pub fn take_errors(&self) -> u32 {
        std::mem::take(&mut self.0.borrow_mut().errors) & mask(LinkError::ALL)
    }

    /// Starts a record of the pins as the chip gets them, and of the packets that it calls good.
    pub fn record(&self) {
        let mut shared = self.0.borrow_mut();
        shared.record = Some(Record::default());
        shared.good_packets.clear();
    }

    /// Whether the record has too few words since LP-11 to have carried a burst's end to the core.
    pub fn clock_has_stopped(&self, mbps: u32) -> bool {
        let shared = self.0.borrow();
        let record = shared.record.as_ref().expect("a record was begun");
        (record.levels.last())
            .is_some_and(|stop| record.words.len() < stop.words + 12 + mbps as usize / 100)
    }

    pub fn take_record(&self, core_hz: u32) -> Record {
        let mut record = self.0.borrow_mut().record.take().expect("one was begun");
        for levels in &mut record.levels {
            levels.nanoseconds *= 1e9 / f64::from(core_hz);
        }
        record
    }

    /// Each one's data type and word.
    pub fn good_packets(&self) -> Vec<(u8, u16)> {
        self.0.borrow().good_packets.clone()
    }
}

struct Spoiled {
    chip: Box<dyn Device>,
    shared: Rc<RefCell<Shared>>,
    last: Inputs,
    /// As the chip got it.
    last_byte_clk: u32,
    turn_clocks: u32,
}

impl Device for Spoiled {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        let shared = &mut *self.shared.borrow_mut();
        let core_edge = inputs.core_clk > self.last.core_clk;
        let mut spoiled = *inputs;
        if let Some(sabotage) = &mut shared.sabotage {
            let in_hs = (inputs.lp_p | inputs.lp_n) & 1 == 0;
            shared.moment.core_clocks += u64::from(core_edge);
            shared.moment.words += u64::from(in_hs && inputs.byte_clk > self.last.byte_clk);
            sabotage(shared.moment, &mut spoiled);
        }
        let has_word =
            spoiled.byte_clk > std::mem::replace(&mut self.last_byte_clk, spoiled.byte_clk);
        shared.note_inputs(&spoiled, has_word, outputs.lp_drive != 0);
        self.chip.evaluate(&spoiled, outputs);
        if core_edge {
            shared.core_clocks += 1.0;
            shared.note_outputs(outputs);
            let drives = outputs.lp_drive | outputs.b_lp_drive != 0;
            self.turn_clocks = if drives { self.turn_clocks + 1 } else { 0 };
        }
        // The host would wait for ever. Now it finds that no reply came.
        if self.turn_clocks > LONGEST_TURN {
            (outputs.lp_drive, outputs.b_lp_drive) = (0, 0);
        }
        (self.last.core_clk, self.last.byte_clk) = (inputs.core_clk, inputs.byte_clk);
    }
}
