//! From the options of `ddic verilog` to its files.

use std::error::Error;
use std::path::Path;

use ddic_bringup::load_profile;
use ddic_hdl::{Config, Ddic, DdicLink, DdicTouch, DebugPort, Sources, VerilogOptions};
use ddic_rx::{DdicRx, Register};

use crate::arguments::verilog::{Block, Verilog};
use crate::{fusesoc, rx};

/// The name and the text of each file.
pub fn files(arguments: &Verilog) -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let mut options = VerilogOptions::default();
    (options.name, options.reset) = (arguments.name.clone(), arguments.reset);
    options.lane_mbps = arguments.shape.rate;
    if matches!(arguments.block, Some(Block::Rx)) {
        let config = rx::config(arguments, core_hz(arguments)?)?;
        let sources = DdicRx::sources(&config, &options)?;
        let header = (
            format!("{}.h", sources.name),
            Register::c_header(&sources.name),
        );
        let mut files = named("dsi", sources);
        files.extend(config.registers.then_some(header));
        return Ok(files);
    }
    let config = config(arguments)?;
    let sources = match arguments.block {
        Some(Block::Link) => DdicLink::sources(&config, &options)?,
        Some(Block::Touch) => DdicTouch::sources(&config, &options)?,
        _ => Ddic::sources(&config, &options)?,
    };
    Ok(named(&config.profile.name, sources))
}

/// `library` is the second part of the FuseSoC core's name.
fn named(library: &str, sources: Sources) -> Vec<(String, String)> {
    let name = sources.name;
    let core = fusesoc::core(library, &name, &format!("{name}.v"));
    let files = [
        ("v", sources.verilog),
        ("sdc", sources.sdc),
        ("xdc", sources.xdc),
        ("core", core),
    ];
    files
        .map(|(extension, text)| (format!("{name}.{extension}"), text))
        .into()
}

/// The core clock that the options ask for, if they do.
fn core_hz(arguments: &Verilog) -> Result<Option<u32>, String> {
    let rate = arguments.shape.rate;
    let core_hz = arguments.core_clock.or(rate.map(Config::core_hz_for));
    match rate.zip(core_hz) {
        Some((mbps, hz)) if mbps * 125_000 > hz => {
            let least = f64::from(mbps) / 8.0;
            Err(format!(
                "--rate {mbps} needs a --core-clock of {least} MHz or more"
            ))
        }
        _ => Ok(core_hz),
    }
}

fn config(arguments: &Verilog) -> Result<Config, Box<dyn Error>> {
    let default_panel = Path::new(match arguments.block {
        None => "jd9852",
        Some(Block::Touch) => "st7102",
        Some(_) => "generic",
    });
    let (panel, shape) = (arguments.panel.as_deref(), &arguments.shape);
    let mut config = Config::new(&load_profile(panel.unwrap_or(default_panel))?);
    config.size = shape.size.unwrap_or(config.size);
    config.lanes = shape.lanes.unwrap_or(config.lanes);
    config.core_hz = core_hz(arguments)?.unwrap_or(config.core_hz);
    config.phy_hz = arguments.phy_clock;
    config.deserializer_latency = arguments.latency_in_bytes();
    if !arguments.bus.is_empty() {
        config.buses.clone_from(&arguments.bus);
    }
    (config.drive, config.bist) = (arguments.drive, arguments.bist);
    config.extra_pins = arguments.extra_pins;
    config.side_by_side = arguments.side_by_side;
    config.video_via_gram = arguments.video_via_gram;
    config.coordinate_bits = arguments.coordinate_bits.unwrap_or(config.coordinate_bits);
    config.areas_on_core_clock = arguments.areas_on_core_clock;
    config.backlight = arguments.light.backlight;
    if arguments.light.effects {
        config.add_effects();
    }
    config.debug = arguments.debug.map(DebugPort::new);
    Ok(config)
}
