use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::BIT_CLOCKS;

/// A start bit, eight of data and a stop bit.
const BYTE_CLOCKS: u32 = 10 * BIT_CLOCKS;
/// The cable is served this often, which is rarely enough for a system call to cost little.
const SERVICE_CLOCKS: u32 = 512;

/// The far end of a serial cable.
pub trait Cable {
    /// Takes what the chip has said, and gives what has come for it. It must not wait.
    fn exchange(&mut self, from_chip: &[u8], to_chip: &mut VecDeque<u8>);

    /// Whether bytes are known to be waiting, so that `exchange` is worth calling at once.
    fn has_waiting(&self) -> bool;
}

/// A USB serial adapter, in step with the core clock.
pub struct Uart<C> {
    cable: Rc<RefCell<C>>,
    until_service: u32,
    to_chip: VecDeque<u8>,
    /// The clocks that the first of those has been on the line.
    sent: u32,
    from_chip: Vec<u8>,
    /// The clocks since a start bit began, and the bits since.
    hearing: Option<(u32, u8)>,
}

impl<C: Cable> Uart<C> {
    pub fn new(cable: Rc<RefCell<C>>) -> Self {
        Self {
            cable,
            until_service: SERVICE_CLOCKS,
            to_chip: VecDeque::new(),
            sent: 0,
            from_chip: Vec::new(),
            hearing: None,
        }
    }

    /// One core clock, with the level of the chip's pin.
    pub fn clock(&mut self, high: bool) {
        if !self.to_chip.is_empty() {
            self.sent = (self.sent + 1) % BYTE_CLOCKS;
            if self.sent == 0 {
                self.to_chip.pop_front();
            }
        }
        self.hearing = match self.hearing {
            None => (!high).then_some((1, 0)),
            Some((clocks, byte)) if clocks % BIT_CLOCKS != BIT_CLOCKS / 2 => {
                Some((clocks + 1, byte))
            }
            Some((clocks, byte)) if clocks / BIT_CLOCKS < 9 => {
                Some((clocks + 1, byte >> 1 | u8::from(high) << 7))
            }
            Some((_, byte)) => {
                self.from_chip.extend(high.then_some(byte));
                None
            }
        };
        self.until_service -= 1;
        if self.until_service == 0 || self.cable.borrow().has_waiting() {
            self.until_service = SERVICE_CLOCKS;
            self.cable
                .borrow_mut()
                .exchange(&self.from_chip, &mut self.to_chip);
            self.from_chip.clear();
        }
    }

    /// What it drives towards the chip.
    pub fn level(&self) -> bool {
        let framed = |&byte: &u8| (0x100 | u32::from(byte)) << 1;
        let bit = self.sent / BIT_CLOCKS;
        self.to_chip
            .front()
            .is_none_or(|byte| framed(byte) >> bit & 1 == 1)
    }

    /// Whether it needs the clock to go on.
    pub fn is_busy(&self) -> bool {
        !self.to_chip.is_empty() || !self.from_chip.is_empty() || self.hearing.is_some()
    }
}
