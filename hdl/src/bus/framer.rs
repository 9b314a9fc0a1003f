use ddic_protocol::Profile;

use super::HostActivity;
use crate::command::{Class, Entry, memory_opcodes};
use crate::prelude::*;

/// Makes each word an entry of the packet queue, and holds it until the queue is vacant.
///
/// Core clock. Latency: one clock. Parameters and pixels belong to the last opcode, however
/// long ago it came, which is all that a pause needs.
#[derive(LogicBlock, Default)]
pub struct WordFramer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub writes_memory: Signal<In, Bit>,
    pub activity: Signal<In, HostActivity>,
    pub entry: Signal<Out, Entry>,
    pub offered: Signal<Out, Bit>,
    pub vacant: Signal<In, Bit>,
    pub opcode: Signal<Out, Bits<8>>,
    /// A pulse: a word came before the last had left.
    pub overflow: Signal<Out, Bit>,
    held: DFF<Entry>,
    waiting: DFF<Bit>,
    last_opcode: DFF<Bits<8>>,
    has_opcode: DFF<Bit>,
    to_memory: DFF<Bit>,
    lost: DFF<Bit>,
    is_memory: Signal<Local, Bit>,
    memory_opcodes: Vec<Const<Bits<8>>>,
}

impl WordFramer {
    pub fn new(profile: &Profile) -> Self {
        Self {
            memory_opcodes: memory_opcodes(profile),
            ..Default::default()
        }
    }
}

impl Logic for WordFramer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            held,
            waiting,
            last_opcode,
            has_opcode,
            to_memory,
            lost
        );
        self.entry.next = self.held.q.val();
        self.offered.next = self.waiting.q.val();
        self.opcode.next = self.last_opcode.q.val();
        self.overflow.next = self.lost.q.val();

        self.is_memory.next = self.to_memory.q.val() && !self.activity.val().command;
        for index in 0..self.memory_opcodes.len() {
            if self.activity.val().command
                && (self.activity.val().value == self.memory_opcodes[index].val())
            {
                self.is_memory.next = self.writes_memory.val();
            }
        }

        self.waiting.d.next = self.waiting.q.val() && !self.vacant.val();
        self.lost.d.next = self.activity.val().valid && self.waiting.q.val() && !self.vacant.val();
        if self.activity.val().valid {
            self.waiting.d.next = self.activity.val().command || self.has_opcode.q.val();
            self.to_memory.d.next = self.is_memory.val();
            self.held.d.next.bytes = (bit_cast::<32, 18>(self.activity.val().pixels) << 8)
                | bit_cast::<32, 8>(self.activity.val().value);
            self.held.d.next.keep = 1.into();
            self.held.d.next.first = self.activity.val().command;
            self.held.d.next.class = Class::Command;
            if self.activity.val().seeks {
                self.held.d.next.class = Class::Seek;
            } else if self.is_memory.val() {
                self.held.d.next.class = Class::MemoryWrite;
            }
            if self.activity.val().command {
                self.last_opcode.d.next = self.activity.val().value;
                self.has_opcode.d.next = true;
            }
        }
        if self.reset.val() {
            self.waiting.d.next = false;
            self.has_opcode.d.next = false;
        }
    }
}
