use ddic_protocol::Profile;
use ddic_protocol::profile::Field;

use super::decoder::CommandWrite;
use crate::prelude::*;

/// Follows a field of a standard or vendor register.
///
/// Core clock. Latency: one clock. If the chip has none, it is a constant.
#[derive(LogicBlock, Default)]
pub struct FieldRegister {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub value: Signal<Out, Bits<8>>,
    /// A pulse with each new `value`.
    pub written: Signal<Out, Bit>,
    /// Holds the XOR with the reset value, so that it is right from power-up.
    change: DFF<Bits<8>>,
    hit: DFF<Bit>,
    addressed: Signal<Local, Bit>,
    resets: Signal<Local, Bit>,
    /// A standard command has no page.
    is_standard: Const<Bit>,
    page: Const<Bits<8>>,
    opcode: Const<Bits<8>>,
    index: Const<Bits<8>>,
    mask: Const<Bits<8>>,
    shift: Const<Bits<3>>,
    reset: Const<Bits<8>>,
    survives_soft_reset: Const<Bit>,
}

impl FieldRegister {
    pub fn new(profile: &Profile, field: Option<Field>, if_absent: u8) -> Self {
        let Some(field) = field else {
            return Self {
                reset: constant(if_absent),
                ..Default::default()
            };
        };
        let listed = profile.command(field.opcode).filter(|_| field.page == 0);
        let reset = profile.reset_value(field);
        Self {
            is_standard: Const::new(listed.is_some()),
            page: constant(field.page),
            opcode: constant(field.opcode),
            index: constant(field.parameter),
            mask: constant(field.mask),
            shift: constant(field.shift()),
            reset: constant(field.extract(reset)),
            survives_soft_reset: Const::new(
                listed.is_some_and(|command| command.survives_soft_reset),
            ),
            ..Default::default()
        }
    }
}

impl Logic for FieldRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, change, hit);
        self.value.next = self.change.q.val() ^ self.reset.val();
        self.written.next = self.hit.q.val();
        self.addressed.next = self.write.val().vendor && (self.write.val().page == self.page.val());
        if self.is_standard.val() {
            self.addressed.next = self.write.val().standard;
        }
        self.addressed.next = self.mask.val().any()
            && self.addressed.val()
            && (self.write.val().opcode == self.opcode.val())
            && (self.write.val().index == self.index.val());
        self.hit.d.next = self.addressed.val();
        self.resets.next = self.write.val().any_reset;
        if self.survives_soft_reset.val() {
            self.resets.next = self.write.val().hard_reset;
        }
        if self.resets.val() {
            self.change.d.next = 0.into();
        } else if self.addressed.val() {
            self.change.d.next =
                ((self.write.val().value & self.mask.val()) >> self.shift.val()) ^ self.reset.val();
        }
    }
}
