use ddic_protocol::profile::Command;
use ddic_protocol::{Profile, dcs};

use super::decoder::CommandWrite;
use super::fields::{AddressMode, FieldDecoder, Fields};
use super::register::{Parameters, Register};
use crate::geometry::Geometry;
use crate::prelude::*;

/// The commands that [`Registers`] holds, in its order.
pub fn stored_commands(profile: &Profile) -> impl Iterator<Item = (u8, &Command)> {
    let commands = profile.commands.iter();
    commands
        .filter(|(_, command)| !command.mask.is_empty())
        .map(|(opcode, command)| (opcode.0, command))
}

/// Stores every listed command that has parameters.
///
/// Core clock. Latency: one clock.
#[derive(LogicBlock, Default)]
pub struct Registers {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub fields: Signal<Out, Fields>,
    /// `selected` is this command's parameters, a clock later.
    pub select: Signal<In, Bits<8>>,
    pub selected: Signal<Out, Parameters>,
    /// The XOR of every byte's difference from its reset value, two clocks late.
    pub checksum: Signal<Out, Bits<8>>,
    /// The same for the debug port, which asks by a register's place and sees them all.
    pub place: Signal<In, Bits<8>>,
    pub at_place: Signal<Out, Parameters>,
    bank: Vec<Register>,
    shown: DFF<Parameters>,
    opcodes: Vec<Const<Bits<8>>>,
    /// Spares the multiplexer the registers that no read returns.
    readable: Vec<Const<Bit>>,
    chosen: DFF<Parameters>,
    changes: DFF<Parameters>,
    folded: DFF<Bits<8>>,
    decoder: FieldDecoder,
    mode: Signal<Local, AddressMode>,
    offered: Signal<Local, Parameters>,
    picked: Signal<Local, Parameters>,
    sum: Signal<Local, Parameters>,
    fold: Signal<Local, Bits<8>>,
    mode_survives: Const<Bit>,
}

impl Registers {
    pub fn new(profile: &Profile, geometry: &Geometry) -> Self {
        let stored: Vec<_> = stored_commands(profile).collect();
        let is_read = |opcode: u8| {
            profile
                .reads
                .values()
                .any(|read| read.register == Some(opcode))
        };
        Self {
            bank: stored
                .iter()
                .map(|&(opcode, command)| Register::new(profile, geometry, opcode, command))
                .collect(),
            opcodes: stored.iter().map(|&(opcode, _)| constant(opcode)).collect(),
            readable: stored
                .iter()
                .map(|&(opcode, command)| Const::new(command.readable || is_read(opcode)))
                .collect(),
            mode_survives: Const::new(
                profile
                    .command(dcs::SET_ADDRESS_MODE)
                    .is_some_and(|command| command.survives_soft_reset),
            ),
            decoder: FieldDecoder::new(stored.iter().map(|&(opcode, _)| opcode).collect()),
            ..Default::default()
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shown, chosen, changes, folded);
        self.fields.next = self.decoder.fields.val();
        self.mode.next = self.decoder.fields.val().address_mode;
        self.offered.next = 0.into();
        self.picked.next = 0.into();
        self.shown.d.next = 0.into();
        self.at_place.next = self.shown.q.val();
        self.sum.next = 0.into();
        for at in 0..self.bank.len() {
            self.bank[at].clock.next = self.clock.val();
            self.bank[at].write.next = self.write.val();
            self.bank[at].exchanged.next = self.mode.val().exchange;
            self.bank[at].stays_exchanged.next =
                self.mode.val().exchange && self.mode_survives.val();
            self.decoder.registers[at].next = self.bank[at].value.val();
            self.sum.next = self.sum.val() ^ self.bank[at].changes.val();
            if self.place.val().index() == at {
                self.shown.d.next = self.bank[at].value.val();
            }
            self.offered.next = 0.into();
            if self.readable[at].val() && (self.select.val() == self.opcodes[at].val()) {
                self.offered.next = self.bank[at].value.val();
            }
            self.picked.next = self.picked.val() | self.offered.val();
        }
        self.chosen.d.next = self.picked.val();
        self.selected.next = self.chosen.q.val();
        self.changes.d.next = self.sum.val();
        self.fold.next = 0.into();
        for index in 0..6 {
            self.fold.next = self.fold.val() ^ self.changes.q.val().get_bits::<8>(8 * index);
        }
        self.folded.d.next = self.fold.val();
        self.checksum.next = self.folded.q.val();
    }
}
