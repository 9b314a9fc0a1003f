use crate::command::{Modes, Settings};
use crate::prelude::*;

/// What the chip tells the supplies round it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Enables {
    pub led: Bit,
    pub positive_supply: Bit,
    pub negative_supply: Bit,
}

/// Follows the standby pin, and enables the backlight's driver and the external supplies.
///
/// Core clock. The two inputs from pins may come from any clock.
#[derive(LogicBlock, Default)]
pub struct PowerPins {
    pub clock: Signal<In, Clock>,
    pub standby: Signal<In, Bit>,
    /// 1 for an external positive supply, and 2 for both.
    pub boost_mode: Signal<In, Bits<2>>,
    pub modes: Signal<In, Modes>,
    pub settings: Signal<In, Settings>,
    /// The chip is awake, and the pin does not hold it in standby.
    pub running: Signal<Out, Bit>,
    pub enables: Signal<Out, Enables>,
    held: BitSynchronizer,
    boost: DFF<Bits<2>>,
    out: DFF<Enables>,
}

impl Logic for PowerPins {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held, boost, out);
        self.held.sig_in.next = self.standby.val();
        self.running.next = self.modes.val().awake && !self.held.sig_out.val();
        self.enables.next = self.out.q.val();
        self.boost.d.next = self.boost_mode.val();
        self.out.d.next.led = self.running.val() && self.settings.val().backlight_on;
        self.out.d.next.positive_supply =
            self.running.val() && ((self.boost.q.val() == 1) || (self.boost.q.val() == 2));
        self.out.d.next.negative_supply = self.running.val() && (self.boost.q.val() == 2);
    }
}
