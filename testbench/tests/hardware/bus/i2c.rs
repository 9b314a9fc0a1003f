use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Inputs, Outputs};
use ddic_protocol::PixelFormat;
use ddic_sim::{Bench, Device, Wiring};
use ddic_testbench::noise;

use super::{BusRig, SIZE, st7102, strapped};

const I2C: u8 = 1;

/// SCL and SDA for each third of a clock: `S` a START, `P` a STOP, and `0` or `1` a bit.
fn levels(text: &str) -> Vec<(bool, bool)> {
    let symbol = |symbol| match symbol {
        'S' => vec![(false, true), (true, true), (true, false), (false, false)],
        'P' => vec![(false, false), (true, false), (true, true)],
        ' ' => vec![],
        _ => [false, true, false].map(|scl| (scl, symbol == '1')).into(),
    };
    text.chars().flat_map(symbol).collect()
}

impl BusRig {
    /// Plays the symbols at 400 kHz, and returns what SDA held for each.
    pub(super) fn i2c(&mut self, text: &str) -> String {
        let mut play = |symbol: char| {
            let mut seen = symbol;
            for (scl, sda) in levels(&symbol.to_string()) {
                let pulled = self.bench().outputs().i2c_sda_low != 0;
                self.pins(833, |pins| (pins.scl, pins.sda) = (scl, sda && !pulled));
                if scl && pulled {
                    seen = '0';
                }
            }
            seen
        };
        text.chars().map(&mut play).collect()
    }
}

#[test]
fn a_register_is_written_and_read_at_address_68() {
    let mut rig = BusRig::new(st7102(), I2C);
    // As in a capture that has no CSX.
    rig.select();
    assert_eq!(
        rig.i2c("S 11010000 1 00110110 1 00001001 1 P"),
        "S 11010000 0 00110110 0 00001001 0 P"
    );
    assert_eq!(
        rig.i2c("S 11010000 1 00001011 1 S 11010001 1 11111111 1 P"),
        "S 11010000 0 00001011 0 S 11010001 0 00001001 1 P"
    );
    // With a STOP between the opcode and the read, and two bytes.
    rig.i2c("S 11010000 1 11110100 1 P");
    assert_eq!(
        rig.i2c("S 11010001 1 11111111 0 11111111 1 P"),
        "S 11010001 0 01110001 0 00100011 1 P"
    );
}

#[test]
fn another_address_other_straps_and_a_broken_byte_change_nothing() {
    let mut rig = BusRig::new(st7102(), I2C);
    for unheard in ["S 11010010 1 00010001 1 P", "P 11010000 1 00010001 1 P"] {
        assert_eq!(rig.i2c(unheard), unheard);
    }
    rig.i2c("S 11010000 1 000100 P");
    rig.bench().set_bus_straps(0, 0);
    let sleep_out = "S 11010000 1 00010001 1 P";
    assert_eq!(rig.i2c(sleep_out), sleep_out);
    assert!(!rig.bench().look().awake);
    rig.bench().set_bus_straps(I2C, 0);
    rig.i2c(sleep_out);
    assert!(rig.bench().look().awake);
}

#[test]
fn vendor_registers_read_the_same_over_i2c_and_dsi() {
    let mut rig = BusRig::new(st7102(), I2C);
    rig.send("99 71 02 a2; 99 71 02 a3; 99 71 02 a4; b1 01 02 03");
    assert_eq!(rig.ask(0xb1, 4), "01 02 03 00");
    assert_eq!(rig.ask_over_dsi(I2C, 0xb1), "01 02 03");
}

/// Plays levels into the I2C pins by itself, so that the host can be busy with DSI.
struct SecondHost {
    chip: Box<dyn Device>,
    levels: Rc<RefCell<Vec<(bool, bool)>>>,
    clocks: u32,
}

impl Device for SecondHost {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        let (mut inputs, mut levels) = (*inputs, self.levels.borrow_mut());
        if let Some(&(scl, sda)) = levels.first() {
            (inputs.i2c_scl, inputs.i2c_sda) = (scl.into(), sda.into());
            self.clocks += inputs.core_clk;
            if self.clocks >= 125 {
                self.clocks = 0;
                levels.remove(0);
            }
        }
        self.chip.evaluate(&inputs, outputs);
    }
}

#[test]
fn commands_on_i2c_slip_between_dsi_s_pixels() {
    let (config, waiting) = (st7102().config(), Rc::default());
    let device = SecondHost {
        chip: st7102().power_up(),
        levels: Rc::clone(&waiting),
        clocks: 0,
    };
    let wiring = Wiring::straight(&config.profile, config.lanes);
    let bench = Bench::with_device(config, Box::new(device), wiring);
    let mut rig = BusRig::around(bench, strapped(st7102(), I2C));
    let picture = noise(SIZE, 3);
    rig.send("11; 29");
    *waiting.borrow_mut() = levels("S 11010000 1 01011110 1 10100101 1 P");
    let video = rig.video(PixelFormat::Rgb888, 80_000_000);
    while !waiting.borrow().is_empty() {
        rig.send_video(&picture, &video, 1, &ddic_tools::Silent);
        assert!(rig.frame() == picture);
    }
    assert_eq!(rig.ask(0x5f, 1), "a5");
}
