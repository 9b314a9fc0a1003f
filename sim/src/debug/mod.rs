//! What a board puts around a chip with a debug port: a serial cable, and the pads' delay.

mod pads;
mod uart;

use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Inputs, Outputs};
pub use pads::{CENTRED_DELAY, Pads};
pub use uart::Cable;
use uart::Uart;

use crate::{Device, Model};

/// The fewest core clocks in which the port can take a bit, and so the quickest to simulate.
pub const BIT_CLOCKS: u32 = 4;

struct Board<C> {
    chip: Box<dyn Device>,
    uart: Uart<C>,
    pads: Pads,
    last: Inputs,
    sampled: u32,
}

/// Powers up a model whose debug port runs at [`BIT_CLOCKS`], with `cable` on its UART's pins.
pub fn board(
    model: &Model,
    cable: Rc<RefCell<impl Cable + 'static>>,
    pads: Pads,
) -> Box<dyn Device> {
    Box::new(Board {
        chip: model.power_up(),
        uart: Uart::new(cable),
        pads,
        last: Inputs::default(),
        sampled: 0,
    })
}

impl<C: Cable> Device for Board<C> {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        if inputs.byte_clk > self.last.byte_clk {
            self.sampled = self.pads.sample(inputs.hs_data, outputs.debug_input_delay);
        }
        if inputs.core_clk > self.last.core_clk {
            self.uart.clock(outputs.debug_tx != 0);
        }
        self.last = *inputs;
        self.last.hs_data = self.sampled;
        self.last.debug_rx = self.uart.level().into();
        self.chip.evaluate(&self.last, outputs);
        outputs.busy |= u32::from(self.uart.is_busy());
    }
}
