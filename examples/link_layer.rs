//! A rust-hdl design with ddic's link layer inside it. The program prints its Verilog,
//! which `link_layer_bench.v` tests.

use std::error::Error;

use ddic_hdl::{Config, DdicLink, emit};
use ddic_protocol::Profile;
use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

/// Listens to one DSI lane, and keeps the brightness that the host last set with command 51h.
#[derive(LogicBlock)]
struct BrightnessTap {
    pub core_clk: Signal<In, Clock>,
    pub byte_clk: Signal<In, Clock>,
    pub hs_data: Signal<In, Bits<8>>,
    pub hs_enable: Signal<In, Bit>,
    pub brightness: Signal<Out, Bits<8>>,
    link: DdicLink,
    /// The packet's first two bytes: the opcode, and above it the parameter.
    command: DFF<Bits<16>>,
    /// How many of the two are still to come, in a long packet's payload.
    awaiting: DFF<Bits<2>>,
    level: DFF<Bits<8>>,
}

impl Logic for BrightnessTap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, core_clk, command, awaiting, level);
        self.link.core_clk.next = self.core_clk.val();
        self.link.byte_clk.next = self.byte_clk.val();
        self.link.hs_data.next = bit_cast::<32, 8>(self.hs_data.val());
        self.link.hs_enable.next = bit_cast::<4, 1>(self.hs_enable.val().into());
        self.link.lane_select.next = 0.into();
        self.link.lp_data.next = 0.into();
        self.link.lp_valid.next = false;
        self.link.lp_end.next = false;
        self.brightness.next = self.level.q.val();

        // A command counts only once its checksum is known to be good.
        if self.link.packet_end.val()
            & self.link.packet_good.val()
            & (self.command.q.val().get_bits::<8>(0) == 0x51)
        {
            self.level.d.next = self.command.q.val().get_bits::<8>(8);
        }

        // One lane brings one byte at a time.
        if self.awaiting.q.val().any() & self.link.payload_keep.val().get_bit(0) {
            self.command.d.next =
                (self.link.payload.val().get_bits::<16>(0) << 8) | (self.command.q.val() >> 8);
            self.awaiting.d.next = self.awaiting.q.val() - 1;
        }

        // 15h is a DCS write with one parameter, and 39h a long one.
        if self.link.packet_start.val() {
            self.command.d.next = 0.into();
            self.awaiting.d.next = 0.into();
            if self.link.packet_type.val() == 0x15 {
                self.command.d.next = self.link.packet_word.val();
            } else if self.link.packet_type.val() == 0x39 {
                self.awaiting.d.next = 2.into();
            }
        }
    }
}

/// The design as one Verilog file, whose top module is `brightness_tap`.
pub fn verilog() -> Result<String, Box<dyn Error>> {
    let mut config = Config::new(&Profile::built_in("generic").ok_or("no such profile")?);
    config.lanes = 1;
    config.core_hz = Config::core_hz_for(500);
    let mut tap = BrightnessTap {
        core_clk: Signal::default(),
        byte_clk: Signal::default(),
        hs_data: Signal::default(),
        hs_enable: Signal::default(),
        brightness: Signal::default(),
        link: DdicLink::new(&config)?,
        command: DFF::default(),
        awaiting: DFF::default(),
        level: DFF::default(),
    };
    Ok(emit("brightness_tap", &mut tap)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", verilog()?);
    Ok(())
}
