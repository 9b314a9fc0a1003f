//! The options of `ddic verilog`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ddic_protocol::Bus;

use super::{Light, Out, Shape, help_for_shape};

#[derive(Args)]
#[command(mut_args = help_for_shape(
    "The number of data lanes to build, from 1 to 4 [default: all that the chip has]",
    "The highest lane rate, from 80 to 2500 Mb/s. It sets the frequency of core_clk \
     [default: the chip's usual rate]",
))]
pub struct Verilog {
    /// The chip: a name from `ddic panels`, or a profile's TOML file [default: jd9852, but generic with --block link and st7102 with --block touch]
    #[arg(long, value_name = "P")]
    pub panel: Option<PathBuf>,
    /// Write this module in place of the whole chip
    #[arg(long, conflicts_with_all = ["backlight", "effects"])]
    pub block: Option<Block>,
    #[command(flatten)]
    pub shape: Shape,
    /// Add ports for these buses, and the straps that choose among them. `ddic sim --help` lists the buses
    #[arg(
        long,
        value_name = "B,...",
        value_delimiter = ',',
        conflicts_with = "block"
    )]
    pub bus: Vec<Bus>,
    /// Add the debug port for `ddic hil`, at this baud rate
    #[arg(long, value_name = "BAUD", conflicts_with = "block")]
    pub debug: Option<u32>,
    /// Add the outputs for bare glass, and their straps
    #[arg(long, conflicts_with = "block")]
    pub drive: bool,
    /// Add the self-test's patterns, and their two inputs
    #[arg(long, conflicts_with = "block")]
    pub bist: bool,
    /// Add the chip's less common pins, such as STBYB, LEDON and EXTSDB
    #[arg(long, conflicts_with = "block")]
    pub extra_pins: bool,
    #[command(flatten)]
    pub light: Light,
    /// The name of the top module and the files, and the prefix of every other module [default: ddic, or ddic_BLOCK]
    #[arg(long, value_name = "NAME")]
    pub name: Option<String>,
    /// Add the input `rst`, active high, which resets every clock domain
    #[arg(long)]
    pub reset: bool,
    /// The latency of your deserialiser's pipeline, in bit times. It is rounded to whole bytes [default: 0]
    #[arg(long, value_name = "UI", value_parser = clap::value_parser!(u8).range(..=56))]
    pub input_latency: Option<u8>,
    /// The frequency of core_clk [default: 100 for up to 750 Mb/s a lane, and 50 more for each further 375 Mb/s]
    #[arg(long, value_name = "MHZ", value_parser = hertz)]
    pub core_clock: Option<u32>,
    /// Add a faster clock for the LP states, so that core_clk may be as slow as 20 MHz
    #[arg(long, value_name = "MHZ", value_parser = hertz, requires = "core_clock")]
    pub phy_clock: Option<u32>,
    /// Send both halves of a two-port panel at once, which halves pixel_clk
    #[arg(long, conflicts_with = "block")]
    pub side_by_side: bool,
    /// Write video to GRAM, so that the output keeps its own timing
    #[arg(long, conflicts_with = "block")]
    pub video_via_gram: bool,
    /// Keep only this many bits of each row and column, to save logic [default: 16]
    #[arg(long, value_name = "N", conflicts_with = "block")]
    pub coordinate_bits: Option<u8>,
    /// Keep only one copy of the partial and scroll areas, to save logic. core_clk must then be at least four times pixel_clk
    #[arg(long, conflicts_with = "block")]
    pub areas_on_core_clock: bool,
    #[command(flatten)]
    pub out: Out,
    #[command(flatten, next_help_heading = "Options for --block rx")]
    pub rx: RxOptions,
    #[command(flatten, next_help_heading = "Options for --block phy")]
    pub phy: PhyOptions,
}

impl Verilog {
    pub fn latency_in_bytes(&self) -> u8 {
        self.input_latency.map_or(0, |ui| (ui + 4) / 8)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Block {
    /// A receiver with AXI4-Stream video, which needs no commands
    Rx,
    /// The link layer, from deserialised HS bytes to checked packets
    Link,
    /// The touch controller's host port
    Touch,
    /// An FPGA's pads, deserialiser and clocking, with an example of their constraints
    Phy,
}

/// The options of `--block phy`.
#[derive(Args)]
pub struct PhyOptions {
    /// The FPGA family. The pins are those of the ULX3S or the iCEBreaker
    #[arg(long, conflicts_with = "board")]
    pub family: Option<Family>,
    /// Take the family and the pins from this board or board file
    #[arg(long, value_name = "B")]
    pub board: Option<PathBuf>,
    /// Fix the data lanes' delay, as for `ddic build`
    #[arg(long, value_name = "STEPS")]
    pub input_delay: Option<u8>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Family {
    Ecp5,
    Ice40,
}

/// The options of `--block rx`.
#[derive(Args)]
pub struct RxOptions {
    /// The number of pixels in a beat, which is 1, 2 or 4 [default: 1]
    #[arg(long, value_name = "N")]
    pub pixels: Option<u8>,
    /// Add these AXI ports
    #[arg(long, value_name = "PART,...", value_delimiter = ',')]
    pub with: Vec<RxPart>,
    /// The kind of PHY that the lanes come from [default: pins]
    #[arg(long = "phy", value_name = "PHY")]
    pub lanes_from: Option<RxPhy>,
    /// The order of a pixel's components, from its top bits down [default: rgb]
    #[arg(long)]
    pub order: Option<Order>,
    /// The size of the video FIFO in pixels, as a power of two [default: 4096, or 1024 on up to two lanes]
    #[arg(long, value_name = "PIXELS")]
    pub fifo_depth: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RxPart {
    /// AXI4-Lite registers with the measured mode and the error counters, and an interrupt
    Registers,
    /// A stream of the packets that are not video, and a stream for your answers to reads
    Packets,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RxPhy {
    /// LP comparators and a deserialiser
    Pins,
    /// A hard PHY, through D-PHY's standard interface
    Ppi,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Order {
    /// Red, green, blue
    Rgb,
    /// Red, blue, green, as AMD's video cores expect
    Rbg,
}

fn hertz(megahertz: &str) -> Result<u32, &'static str> {
    let number = megahertz.parse::<f64>().ok();
    let number = number.filter(|number| (1.0..=1000.0).contains(number));
    Ok((number.ok_or("expected 1 to 1000 MHz, such as 148.5")? * 1e6).round() as u32)
}
