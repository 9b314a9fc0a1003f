//! From the options of `ddic verilog --block rx` to its hardware.

use ddic_rx::{ComponentOrder, RxConfig};

use crate::arguments::verilog::{Block, Order, RxPart, RxPhy, Verilog};

/// An option that would have no effect is a mistake.
pub fn refuse_stray_options(arguments: &Verilog) -> Result<(), String> {
    let rx = &arguments.rx;
    let own = [
        ("--pixels", rx.pixels.is_some()),
        ("--with", !rx.with.is_empty()),
        ("--phy", rx.lanes_from.is_some()),
        ("--order", rx.order.is_some()),
        ("--fifo-depth", rx.fifo_depth.is_some()),
    ];
    match (arguments.block, own.iter().find(|(_, is_given)| *is_given)) {
        (Some(Block::Rx), _) if arguments.panel.is_some() => {
            Err("--block rx writes a receiver and not a chip, so it takes no --panel".to_owned())
        }
        (Some(Block::Rx), _) => Ok(()),
        (_, Some((option, _))) => Err(format!("{option} needs --block rx")),
        (Some(_), None) if arguments.phy_clock.is_some() => {
            Err("--phy-clock works only with a whole chip, or with --block rx".to_owned())
        }
        _ => Ok(()),
    }
}

pub fn config(arguments: &Verilog, core_hz: Option<u32>) -> Result<RxConfig, ddic_rx::ConfigError> {
    let (rx, shape) = (&arguments.rx, &arguments.shape);
    let mut config = RxConfig::new(shape.lanes.unwrap_or(4));
    config.pixels_per_beat = rx.pixels.unwrap_or(config.pixels_per_beat);
    config.fifo_pixels = rx.fifo_depth.unwrap_or(config.fifo_pixels);
    if rx.order == Some(Order::Rbg) {
        config.order = ComponentOrder::Rbg;
    }
    config.window = shape.size.unwrap_or(config.window);
    (config.core_hz, config.phy_hz) = (core_hz.unwrap_or(config.core_hz), arguments.phy_clock);
    config.deserializer_latency = arguments.latency_in_bytes();
    config.ppi = rx.lanes_from == Some(RxPhy::Ppi);
    config.packets = rx.with.contains(&RxPart::Packets);
    config.registers = rx.with.contains(&RxPart::Registers);
    config.check().map(|()| config)
}
