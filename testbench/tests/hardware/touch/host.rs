//! An SPI and I2C controller on the touch port's pins.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::LazyLock;

use ddic_hdl::{Config, DdicTouch};
use ddic_protocol::Profile;
use ddic_sim::{NS, Picoseconds, US};
use ddic_testbench::board::Simulator;

#[derive(Clone, Copy)]
pub enum Drive {
    Resx,
    Csx,
    Sck,
    Mosi,
    ImSpi,
    Scl,
    Sda,
    NewData,
}

#[derive(Clone, Copy)]
pub enum Sense {
    Miso,
    MisoDrive,
    Scl,
    Sda,
    Int,
    Active,
}

/// 16 MHz, the datasheet's limit.
const SPI_HALF: Picoseconds = 31_250;

static BENCH: LazyLock<Simulator> = LazyLock::new(|| {
    let mut config = Config::new(&Profile::built_in("st7102").unwrap());
    config.core_hz = 100_000_000;
    let port = DdicTouch::verilog(&config).unwrap();
    let bench = include_str!("../../../models/touch_bench.v");
    Simulator::new(&[("touch.v", &port), ("bench.v", bench)], &[])
});

pub struct Host {
    bench: Child,
    answers: BufReader<ChildStdout>,
    driven: u8,
    sensed: u8,
    log: Vec<String>,
    /// The clocks that the memory takes.
    pub memory_delay: u32,
    pub spi_mode: u8,
    /// Whether each I2C level has a 50 ns spike, and SDA moves 250 ns before SCL is seen to fall.
    pub bad_wires: bool,
    /// How long the port has held SCL low.
    pub stretched: Picoseconds,
}

impl Drop for Host {
    fn drop(&mut self) {
        drop(self.bench.stdin.take());
        let _ = self.bench.wait();
    }
}

impl Host {
    pub fn new() -> Self {
        let mut command = BENCH.command();
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut bench = piped.spawn().unwrap();
        let mut host = Self {
            answers: BufReader::new(bench.stdout.take().unwrap()),
            bench,
            driven: 0b0110_0011,
            sensed: 0,
            log: Vec::new(),
            memory_delay: 0,
            spi_mode: 0,
            bad_wires: false,
            stretched: 0,
        };
        host.wait(US);
        host
    }

    pub fn set(&mut self, pin: Drive, high: bool) -> &mut Self {
        self.driven = self.driven & !(1 << pin as u8) | u8::from(high) << pin as u8;
        self
    }

    pub fn is_high(&self, pin: Sense) -> bool {
        self.sensed >> pin as u8 & 1 == 1
    }

    pub fn wait(&mut self, time: Picoseconds) -> &mut Self {
        let step = format!("{} {} {time}\n", self.driven, self.memory_delay);
        let input = self.bench.stdin.as_mut().unwrap();
        input.write_all(step.as_bytes()).unwrap();
        loop {
            let line = (&mut self.answers).lines().next().unwrap().unwrap();
            match line.strip_prefix('=') {
                Some(pins) => break self.sensed = pins.parse().unwrap(),
                None => self.log.push(line),
            }
        }
        self
    }

    /// What the memory has seen since the last call.
    pub fn accesses(&mut self) -> Vec<String> {
        std::mem::take(&mut self.log)
    }

    pub fn select(&mut self) {
        let mode = self.spi_mode;
        self.set(Drive::ImSpi, matches!(mode, 1 | 2));
        self.set(Drive::Sck, mode >= 2).wait(100 * NS);
        self.set(Drive::Csx, false).wait(SPI_HALF);
    }

    pub fn deselect(&mut self) {
        self.set(Drive::Sck, self.spi_mode >= 2).wait(SPI_HALF);
        self.set(Drive::Csx, true).wait(100 * NS);
    }

    /// The top bits of a word. MISO must be still from 1 ns after one edge until the next like it.
    pub fn shift(&mut self, word: u16, bits: u32) -> u16 {
        let taking = matches!(self.spi_mode, 0 | 3);
        (0..bits).fold(0, |read, index| {
            self.set(Drive::Mosi, word << index & 0x8000 != 0);
            let bit = self.set(Drive::Sck, !taking).wait(NS).is_high(Sense::Miso);
            assert_eq!(self.wait(SPI_HALF - NS).is_high(Sense::Miso), bit);
            self.set(Drive::Sck, taking).wait(SPI_HALF);
            assert_eq!(self.is_high(Sense::Miso), bit);
            read << 1 | u16::from(bit)
        })
    }

    pub fn spi(&mut self, words: &[u16]) -> Vec<u16> {
        self.select();
        let read = words.iter().map(|&word| self.shift(word, 16)).collect();
        self.deselect();
        read
    }

    /// SCL goes low, SDA is set, and SCL is high again: fast mode's least times, at 400 kHz.
    fn clock(&mut self, level: bool) -> bool {
        if self.bad_wires {
            self.set(Drive::Sda, level).wait(250 * NS);
            self.set(Drive::Scl, false).wait(900 * NS);
            self.set(Drive::Scl, true).wait(50 * NS);
            self.set(Drive::Scl, false).wait(950 * NS);
        } else {
            self.set(Drive::Scl, false).wait(1800 * NS);
            self.set(Drive::Sda, level).wait(100 * NS);
        }
        let mut before = self.is_high(Sense::Sda);
        self.set(Drive::Scl, true).wait(NS);
        while !self.is_high(Sense::Scl) {
            before = self.is_high(Sense::Sda);
            self.wait(100 * NS).stretched += 100 * NS;
            assert!(self.stretched < 1000 * US, "SCL is stuck");
        }
        assert_eq!(self.wait(300 * NS).is_high(Sense::Sda), before);
        if self.bad_wires {
            self.set(Drive::Sda, !level).wait(50 * NS);
        }
        self.set(Drive::Sda, level).wait(300 * NS);
        assert_eq!(self.is_high(Sense::Sda), before);
        before
    }

    /// A START or a repeated one, and the address. True if it is acknowledged.
    pub fn start(&mut self, address: u8, reads: bool) -> bool {
        if self.is_high(Sense::Active) || !self.is_high(Sense::Sda) {
            self.clock(true);
        }
        self.set(Drive::Sda, false).wait(600 * NS);
        self.write(address << 1 | u8::from(reads))
    }

    pub fn stop(&mut self) {
        self.clock(false);
        self.set(Drive::Sda, true).wait(1300 * NS);
    }

    pub fn write(&mut self, byte: u8) -> bool {
        for index in 0..8 {
            self.clock(byte << index & 0x80 != 0);
        }
        !self.clock(true)
    }

    /// A whole write to 55h.
    pub fn i2c_write(&mut self, bytes: &[u8]) {
        assert!(self.start(0x55, false));
        assert!(bytes.iter().all(|&byte| self.write(byte)));
        self.stop();
    }

    /// A whole read from 55h, after setting the address if one is given.
    pub fn i2c_read(&mut self, from: Option<u16>, count: usize) -> Vec<u8> {
        if let Some(from) = from {
            assert!(self.start(0x55, false));
            assert!(from.to_be_bytes().iter().all(|&byte| self.write(byte)));
        }
        assert!(self.start(0x55, true));
        let mut byte = |is_last| {
            let byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(self.clock(true)));
            self.clock(is_last);
            byte
        };
        let bytes = (1..=count).map(|nth| byte(nth == count)).collect();
        self.stop();
        bytes
    }
}
