use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum, value_parser};

use super::{Choice, Run};

#[derive(Subcommand)]
pub enum Command {
    /// Show the lanes, the video, the counters and the registers, and say what they mean
    #[command(after_help = "Example: ddic hil status --port /dev/ttyUSB0 --watch")]
    Status(Status),
    /// Print the packets that the board has recorded, as a script
    #[command(after_help = "Example: ddic hil trace --port /dev/ttyUSB0 > init.dsi")]
    Trace(Trace),
    /// Send a file's commands to the chip on the board, and print the replies
    #[command(after_help = "Example: ddic hil send wake.dsi --port /dev/ttyUSB0")]
    Send {
        /// A script, or a panel's init file or driver
        #[arg(value_name = "FILE")]
        input: PathBuf,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        port: Port,
    },
    /// Save what the glass shows as a PNG file
    #[command(after_help = "Example: ddic hil screenshot --port /dev/ttyUSB0 --out glass.png")]
    Screenshot {
        /// The PNG to write
        #[arg(long, value_name = "FILE", default_value = "screenshot.png")]
        out: PathBuf,
        #[command(flatten)]
        port: Port,
    },
    /// Test a board that has no host: draw the test card, and compare it with the simulation
    #[command(after_help = "Example: ddic hil selftest --port /dev/ttyUSB0")]
    Selftest {
        /// The profile that the bitstream was built with [default: the built-in chip that the board names]
        #[arg(long, value_name = "P")]
        panel: Option<PathBuf>,
        #[command(flatten)]
        port: Port,
    },
    /// Show the hardware's own test card in place of the picture
    #[command(after_help = "Example: ddic hil card on --port /dev/ttyUSB0")]
    Card {
        /// Whether to show the card. A reset also turns it off
        switch: Switch,
        #[command(flatten)]
        port: Port,
    },
    /// Try every input delay while a host sends, and keep the middle of those that give no errors
    #[command(after_help = "Example: ddic hil tune --port /dev/ttyUSB0")]
    Tune(Tune),
    /// Run a simulated board, and print the path of its serial port
    #[command(after_help = "Example: ddic hil serve panel.dtsi --panel st7102")]
    Serve(Box<Serve>),
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Args)]
pub struct Port {
    /// The board's serial port
    #[arg(long = "port", value_name = "DEVICE")]
    pub device: String,
    /// The port's baud rate [default: the first of 3000000, 1000000 and 115200 that gets an answer]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(115_200..))]
    pub baud: Option<u32>,
}

#[derive(Args)]
pub struct Status {
    /// Keep updating the status until you stop it
    #[arg(long)]
    pub watch: bool,
    /// Print a JSON object, or with --watch one object on each line
    #[arg(long)]
    pub json: bool,
    /// Also read the vendor registers of this page, whose number is in hex
    #[arg(long, value_name = "PAGE", value_parser = |text: &str| u8::from_str_radix(text, 16))]
    pub page: Option<u8>,
    /// Clear the error counters after reading them
    #[arg(long)]
    pub clear: bool,
    #[command(flatten)]
    pub port: Port,
}

#[derive(Args)]
pub struct Trace {
    /// Keep printing packets as they arrive, and remove them from the board's trace
    #[arg(long)]
    pub follow: bool,
    /// Empty the trace once it is printed
    #[arg(long)]
    pub clear: bool,
    /// From now on, also record the headers of video, blanking and EoTp
    #[arg(long)]
    pub video: bool,
    /// From now on, also record memory writes of over 64 bytes
    #[arg(long)]
    pub pixels: bool,
    /// Add each packet's time as a comment
    #[arg(long)]
    pub times: bool,
    #[command(flatten)]
    pub port: Port,
}

#[derive(Args)]
pub struct Tune {
    /// The number of packets that must arrive with no error at each delay
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = value_parser!(u32).range(1..))]
    pub packets: u32,
    /// Set this input delay, and do not search
    #[arg(long, value_name = "STEPS", value_parser = value_parser!(u8).range(0..=127))]
    pub input_delay: Option<u8>,
    /// Set this HS settle time, and do not search. The chip adds 8 UI to it
    #[arg(long, value_name = "NS")]
    pub settle: Option<u64>,
    #[command(flatten)]
    pub port: Port,
}

#[derive(Args)]
pub struct Serve {
    /// What the simulated host sends first. With no input, --image or --mode, there is no host
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
    /// Simulate a lane whose two HS wires are crossed
    #[arg(long, value_name = "LANE", value_parser = value_parser!(u8).range(0..=3))]
    pub invert_lane: Vec<u8>,
    /// Simulate a clock lane that is this many picoseconds behind the data
    #[arg(
        long,
        value_name = "PS",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    pub clock_late: i32,
    /// Simulate lanes that are late, by this many bits each
    #[arg(long, value_name = "UI,...", value_delimiter = ',')]
    pub skew: Vec<u8>,
}
