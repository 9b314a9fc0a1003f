//! Stands between the bench and the chip, to spoil the first port's pins and to note its errors.

use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Inputs, Outputs};
use ddic_sim::Device;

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
            turn_clocks: 0,
        })
    }

    pub fn start(&self, sabotage: impl FnMut(Moment, &mut Inputs) + 'static) {
        let mut shared = self.0.borrow_mut();
        shared.sabotage = Some(Box::new(sabotage));
        shared.moment = Moment::default();
    }

    pub fn stop(&self) {
        self.0.borrow_mut().sabotage = None;
    }

    /// The bits that the port `errors` has raised since this was last called.
    pub fn take_errors(&self) -> u32 {
        std::mem::take(&mut self.0.borrow_mut().errors)
    }
}

struct Spoiled {
    chip: Box<dyn Device>,
    shared: Rc<RefCell<Shared>>,
    last: Inputs,
    turn_clocks: u32,
}

impl Device for Spoiled {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        let shared = &mut *self.shared.borrow_mut();
        let core_edge = inputs.core_clk > self.last.core_clk;
        match &mut shared.sabotage {
            Some(sabotage) => {
                let in_hs = (inputs.lp_p | inputs.lp_n) & 1 == 0;
                shared.moment.core_clocks += u64::from(core_edge);
                shared.moment.words += u64::from(in_hs && inputs.byte_clk > self.last.byte_clk);
                let mut spoiled = *inputs;
                sabotage(shared.moment, &mut spoiled);
                self.chip.evaluate(&spoiled, outputs);
            }
            None => self.chip.evaluate(inputs, outputs),
        }
        if core_edge {
            shared.errors |= outputs.errors;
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
