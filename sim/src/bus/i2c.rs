//! I2C.

use super::BusHost;

impl BusHost {
    pub(super) fn i2c_write(&mut self, opcode: u8, parameters: &[u8]) {
        if self.i2c_start(false) {
            for &byte in [opcode].iter().chain(parameters) {
                self.i2c_byte(byte, true);
            }
        }
        self.i2c_condition(true);
    }

    pub(super) fn i2c_read(&mut self, opcode: u8, length: usize) -> Vec<u8> {
        // Once it is addressed, the chip drives a byte, which a read of none could not stop.
        let mut data = vec![0xff; length.max(1)];
        if self.i2c_start(false) && self.i2c_byte(opcode, true).1 && self.i2c_start(true) {
            for (byte, left) in data.iter_mut().zip((0..length.max(1)).rev()) {
                *byte = self.i2c_byte(0xff, left == 0).0;
            }
        }
        self.i2c_condition(true);
        data.truncate(length);
        data
    }

    /// A START and the address. Returns whether the chip acknowledged it.
    fn i2c_start(&mut self, reads: bool) -> bool {
        let address = self.profile().bus.i2c_address.unwrap_or(0);
        self.i2c_condition(false);
        self.i2c_byte(address << 1 | u8::from(reads), true).1
    }

    /// SDA goes to this level while SCL is high.
    fn i2c_condition(&mut self, level: bool) {
        self.i2c_bit(!level);
        let chip_lets_go = self.bench().outputs().i2c_sda_low == 0;
        self.drive(self.link.write_cycle, |pins| {
            pins.sda = level && chip_lets_go
        });
    }

    /// Nine clocks. Returns the byte on the wire, and whether it was acknowledged.
    fn i2c_byte(&mut self, byte: u8, ninth: bool) -> (u8, bool) {
        let bits = (0..8).rev().map(|bit| byte >> bit & 1 == 1);
        let seen = bits.fold(0, |seen, bit| seen << 1 | u8::from(self.i2c_bit(bit)));
        (seen, !self.i2c_bit(ninth))
    }

    /// One clock, which ends with SCL high. Returns the level of the wire that both can pull low.
    fn i2c_bit(&mut self, level: bool) -> bool {
        // Fast mode asks SCL to be low for 1.3 of its 2.5 microseconds.
        let (cycle, half_low) = (self.link.write_cycle, self.link.write_cycle * 26 / 100);
        self.drive(half_low, |pins| pins.scl = false);
        let wire = level && self.bench().outputs().i2c_sda_low == 0;
        self.drive(half_low, |pins| pins.sda = wire);
        self.drive(cycle - 2 * half_low, |pins| pins.scl = true);
        wire
    }
}
