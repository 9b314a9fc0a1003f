pub mod hil;
#[cfg(test)]
mod manual;
pub mod verilog;

use std::path::PathBuf;

use clap::{Arg, Args, Parser, Subcommand, ValueEnum};
use ddic_bringup::Options;
use ddic_protocol::profile::BistPattern;
use ddic_protocol::{Bus, Mode, PixelFormat, Size};

/// An open MIPI DSI display driver IC for FPGAs, and a simulator for it.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example: ddic sim panel.dtsi --image photo.png\n\n\
                  The exit status is 0 if all is well, 1 if the command found an error or missed \
                  timing, and 2 if it could not run."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the built-in chips, or print one's profile as TOML
    #[command(after_help = "Example: ddic panels jd9852 > my-chip.toml")]
    Panels {
        /// The chip or the family whose profile to print
        name: Option<String>,
    },
    /// Simulate a panel, and write its picture and a report: frame.png, report.html and report.json
    #[command(after_help = "Example: ddic sim panel.dtsi --panel st7102 --image photo.png")]
    Sim(Sim),
    /// Find faults in init files or captures, with no simulation
    #[command(after_help = "Example: ddic check panel.dtsi --rate 500")]
    Check(Check),
    /// Compare two inputs of any formats by what they do to the chip
    #[command(after_help = "Example: ddic diff my-driver.c vendor-init.txt\n\n\
                            The exit status is 0 if they have the same effect, and 1 if not.")]
    Diff(Diff),
    /// Say what a rule means, with an example and the fix, or list the rules
    #[command(after_help = "Example: ddic explain page-left-selected")]
    Explain {
        /// The rule, as a finding names it in square brackets
        rule: Option<String>,
    },
    /// Print an input's power-on sequence as a script, a driver or a device tree
    #[command(after_help = "Example: ddic convert vendor.txt --to linux > panel.c")]
    Convert(Convert),
    /// Write the hardware as one Verilog file, with its timing constraints and a FuseSoC core file
    #[command(after_help = "Example: ddic verilog --panel generic --size 800x480 --lanes 2")]
    Verilog(verilog::Verilog),
    /// Build a bitstream for a board
    #[command(after_help = "Example: ddic build --board ulx3s --panel jd9852")]
    Build(Build),
    /// Bring up a board through its debug port, or simulate one
    #[command(
        subcommand,
        after_help = "Example: ddic hil status --port /dev/ttyUSB0"
    )]
    Hil(hil::Command),
    /// Say which tools were found and which are missing, without installing any
    #[command(after_help = "Example: ddic doctor\n\n\
                            The exit status is 1 if `ddic sim` or `ddic build` lacks something that ddic cannot install.")]
    Doctor,
    /// Print a script with which a shell completes ddic's commands
    #[command(
        after_help = "Example: ddic completions bash > ~/.local/share/bash-completion/completions/ddic"
    )]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Sim {
    /// What the host sends: a script, a panel's init file or driver, or a capture. With none, the host wakes the chip and sends a picture
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
    /// How many times to send the picture [default: 2 as video, 1 as memory writes]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub frames: Option<u16>,
    /// Also write the chip's signals to waves.fst, and a view of them for GTKWave
    #[arg(long)]
    pub waves: bool,
    /// Also simulate the outputs for bare glass, so that --waves records them
    #[arg(long)]
    pub drive: bool,
    /// Send no picture, and show this pattern of the chip's self-test: white, black, red, green, blue, colour-bars, horizontal-greys, vertical-greys, crosstalk, chessboard, grey or outline
    #[arg(long, value_name = "PATTERN", conflicts_with_all = ["image", "frames"])]
    pub bist: Option<BistPattern>,
    /// Apply the chip's gamma, enhancement and CABC gain to the picture
    #[arg(long)]
    pub effects: bool,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Check {
    /// The files to check: scripts, panels' init files or drivers, or captures
    #[arg(required = true)]
    pub input: Vec<PathBuf>,
    #[command(flatten)]
    pub run: Run,
    /// Print a JSON object in place of the summary, or an array of them for several inputs
    #[arg(long)]
    pub json: bool,
    /// Print a SARIF 2.1.0 log in place of the summary, for a code-review site
    #[arg(long, conflicts_with = "json")]
    pub sarif: bool,
    /// Exit with status 1 for these findings too, and not only for errors
    #[arg(long, value_name = "WHAT")]
    pub deny: Option<Deny>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Deny {
    Warnings,
}

#[derive(Args)]
pub struct Diff {
    /// A script, a panel's init file or driver, or a capture
    #[arg(value_name = "A")]
    pub input: PathBuf,
    /// The input to compare it with, such as one that is known to work
    #[arg(value_name = "B")]
    pub other: PathBuf,
    #[command(flatten)]
    pub run: Run,
    /// Which of B's panels or timings to use [default: the same as --select]
    #[arg(long, value_name = "NAME")]
    pub select_b: Option<String>,
    /// Print one JSON object in place of the list
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Convert {
    /// A script, a panel's init file or driver, or a capture
    pub input: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "script")]
    pub to: Written,
    /// With --to, the chip: a name from `ddic panels`, or a profile's TOML file [default: the chip that the input names or unlocks]
    #[arg(long, value_name = "P", requires = "to")]
    panel: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
    /// With --to, how the picture is sent: command, burst, sync-event or sync-pulse
    #[arg(long, value_name = "M", requires = "to")]
    mode: Option<Mode>,
    /// With --to, the pixel format: rgb888, rgb666, rgb666-loose or rgb565
    #[arg(long, value_name = "F", requires = "to")]
    format: Option<PixelFormat>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Written {
    /// ddic's own format, with one step on each line
    Script,
    /// A DRM panel driver for Linux
    Linux,
    /// An overlay for Rockchip's kernel
    Rockchip,
    /// A source file for ESP-IDF
    EspIdf,
    /// The commands for Linux's panel-mipi-dbi
    PanelMipiDbi,
}

impl Convert {
    pub fn options(self) -> Options {
        let Shape { size, lanes, rate } = self.shape;
        let mut options = self.choice.options(Some(self.input));
        (options.size, options.lanes, options.lane_mbps) = (size, lanes, rate);
        (options.panel, options.mode, options.format) = (self.panel, self.mode, self.format);
        options
    }
}

/// What to take from a file that holds several things.
#[derive(Args)]
pub struct Choice {
    /// Which of the input's panels or timings to use, by name or by number from 1 [default: the file's own choice]
    #[arg(long, value_name = "NAME", requires = "input")]
    select: Option<String>,
    /// Which of the input's sequences to use, such as off [default: on]
    #[arg(long, value_name = "NAME", requires = "input")]
    sequence: Option<String>,
    /// The host's bus: dsi, spi3, spi4, spi3-dual, spi16, qspi, i2c, rgb, 8080-N or 8080-ii-N, where N is 8, 9, 16 or 18 [default: the input's, or the chip's usual bus]
    #[arg(long, value_name = "B")]
    bus: Option<Bus>,
    /// Which of a capture's channels is which pin, such as d0_lp_p=0,d0_lp_n=1 or scl=0,sda=1
    #[arg(long, value_name = "PIN=CHANNEL,...", requires = "input", value_delimiter = ',', value_parser = pair)]
    map: Vec<(String, String)>,
    /// Also look in this folder for headers, included trees and Zephyr overlays. It may be repeated
    #[arg(short = 'I', long, value_name = "FOLDER", requires = "input")]
    include: Vec<PathBuf>,
    /// Define a macro for a driver or a device tree, or a value that the driver's program would choose. It may be repeated
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]", requires = "input")]
    define: Vec<String>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (pin, channel) = text.split_once('=').ok_or("expected PIN=CHANNEL")?;
    Ok((pin.trim().to_owned(), channel.trim().to_owned()))
}

impl Choice {
    pub fn options(self, input: Option<PathBuf>) -> Options {
        let mut options = Options::default();
        options.input = input;
        (options.choice.select, options.choice.sequence) = (self.select, self.sequence);
        (options.choice.bus, options.choice.map) = (self.bus.map(|it| it.to_string()), self.map);
        (options.choice.include, options.choice.define) = (self.include, self.define);
        options
    }
}

/// The chip, and what the host does with it.
#[derive(Args)]
pub struct Run {
    /// The chip: a name from `ddic panels`, or a profile's TOML file [default: the chip that the input names or unlocks, or else generic; with no input, jd9852]
    #[arg(long, value_name = "P")]
    panel: Option<PathBuf>,
    /// The PNG, JPEG, BMP or PNM picture to send after the input [default: a test card, but none after a script or a capture]
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
    /// How the picture is sent: command for memory writes, or burst, sync-event or sync-pulse for video [default: the input's, or else the chip's first]
    #[arg(long, value_name = "M")]
    mode: Option<Mode>,
    /// The pixel format: rgb888, rgb666, rgb666-loose, rgb565, or rgb444 for memory writes [default: the input's]
    #[arg(long, value_name = "F")]
    format: Option<PixelFormat>,
    #[command(flatten)]
    choice: Choice,
}

impl Run {
    pub fn options(self, input: Option<PathBuf>) -> Options {
        let Shape { size, lanes, rate } = self.shape;
        let mut options = self.choice.options(input);
        (options.panel, options.image) = (self.panel, self.image);
        (options.size, options.lanes, options.lane_mbps) = (size, lanes, rate);
        (options.mode, options.format) = (self.mode, self.format);
        options
    }
}

fn board_help() -> String {
    let names = Vec::from_iter(ddic_constraints::Board::names());
    format!("The board: {}, or a board file", names.join(", "))
}

#[derive(Args)]
#[command(mut_args = help_for_shape(
    "The number of data lanes that the host uses. The bitstream is built for that number \
     [default: the chip's usual number]",
    "The highest lane rate that the design must meet, in Mb/s \
     [default: the lower of the chip's and the pads' limit]",
))]
pub struct Build {
    #[arg(long, value_name = "B", help = board_help())]
    pub board: PathBuf,
    /// The chip: a name from `ddic panels`, or a profile's TOML file
    #[arg(long, value_name = "P", default_value = "jd9852")]
    pub panel: PathBuf,
    #[command(flatten)]
    pub shape: Shape,
    /// The host's bus: dsi, or spi3, spi4 or spi3-dual for an SPI display with a DVI output [default: the chip's usual bus]
    #[arg(long, value_name = "B")]
    pub bus: Option<Bus>,
    /// The video output whose timing to use [default: dvi, on a board that has it]
    #[arg(long)]
    pub video: Option<Video>,
    /// The frame rate, if the picture goes out at the panel's own size [default: the chip's]
    #[arg(long, value_name = "HZ")]
    pub refresh: Option<u16>,
    /// Fix the data lanes' delay at 0 to 127 steps of about 25 ps on an ECP5, or at 0 to 4 LUTs on an iCE40 [default: each lane of an ECP5 trains its own; 1 on an iCE40]
    #[arg(long, value_name = "STEPS")]
    pub input_delay: Option<u8>,
    #[command(flatten)]
    pub light: Light,
    /// Start the chip awake and with its display on, for a host that sends no commands
    #[arg(long)]
    pub awake: bool,
    /// Leave out the debug port that `ddic hil` talks to
    #[arg(long)]
    pub no_debug: bool,
    /// Write the bitstream to the board's flash with openFPGALoader, if it met timing
    #[arg(long)]
    pub flash: bool,
    /// Write the Verilog, the constraints and the scripts, and run no tool
    #[arg(long, conflicts_with = "flash")]
    pub sources_only: bool,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Video {
    /// A steady raster for a monitor
    Dvi,
    /// The parallel pins alone, with the profile's own timing
    Rgb,
}

/// The parts that are left out unless asked for.
#[derive(Args)]
pub struct Light {
    /// Add the LEDPWM pin, with brightness and dimming
    #[arg(long)]
    pub backlight: bool,
    /// Add the chip's gamma and enhancement, and its backlight with CABC
    #[arg(long)]
    pub effects: bool,
}

/// The panel and its link.
#[derive(Args)]
pub struct Shape {
    /// The panel's width and height in pixels, such as 480x800
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// The number of data lanes, from 1 to 4
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    pub lanes: Option<u8>,
    /// The rate of each lane, from 80 to 2500 Mb/s
    #[arg(long, value_name = "MBPS", value_parser = clap::value_parser!(u32).range(80..=2500))]
    pub rate: Option<u32>,
}

/// For a command that builds hardware, where the lanes and the rate are limits.
fn help_for_shape(lanes: &'static str, rate: &'static str) -> impl FnMut(Arg) -> Arg {
    move |argument| match argument.get_id().as_str() {
        "lanes" => argument.help(lanes),
        "rate" => argument.help(rate),
        _ => argument,
    }
}

#[derive(Args)]
pub struct Out {
    /// The folder for the outputs
    #[arg(long = "out", value_name = "DIR", default_value = "out")]
    pub folder: PathBuf,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    /// Checks the help of `command` and of all below it, and returns how many that was.
    fn check_examples(command: &clap::Command, path: &str) -> usize {
        let mut unwrapped = command.clone().term_width(0);
        for help in [unwrapped.render_help(), unwrapped.render_long_help()] {
            let help = help.to_string();
            let examples: Vec<_> = help
                .lines()
                .filter_map(|line| line.strip_prefix("Example: "))
                .collect();
            assert!(!examples.is_empty(), "`{path} --help` has no example");
            for example in examples {
                assert!(example.starts_with(path), "`{example}` is not of `{path}`");
                let words = example.split(' ').take_while(|&word| word != ">");
                if let Err(error) = Arguments::try_parse_from(words) {
                    panic!("`{example}` is refused: {error}");
                }
            }
        }
        let below = command
            .get_subcommands()
            .map(|below| check_examples(below, &format!("{path} {}", below.get_name())));
        1 + below.sum::<usize>()
    }

    #[test]
    fn every_help_has_an_example_that_parses() {
        let top = Arguments::command();
        let checked = check_examples(&top, "ddic");
        assert!(checked > 1 + top.get_subcommands().count(), "{checked}");
    }
}
