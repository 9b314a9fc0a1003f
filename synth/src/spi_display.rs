//! A board as an SPI display with a DVI output.

use ddic_constraints::{Board, Spi};
use ddic_hdl::Config;
use ddic_protocol::Bus;
use ddic_protocol::profile::HostPort;

use crate::{BuildError, Request, VideoOutput};

pub const SPI_CLOCK: &str = "spi_clk";

/// The port that takes DSI's place.
#[derive(Debug)]
pub struct SpiDisplay {
    pub port: HostPort,
    pub pins: Spi,
    /// The core has DSI pins too, which must be tied off.
    pub has_dsi: bool,
    /// The chip's highest rate.
    pub clock_mhz: f64,
}

impl SpiDisplay {
    /// None if the request is for DSI. Also adds the port to `config`.
    pub fn new(
        request: &Request,
        board: &Board,
        config: &mut Config,
    ) -> Result<Option<Self>, BuildError> {
        let bus = request.bus;
        if bus == Bus::Dsi {
            return Ok(None);
        }
        (config.buses, config.lanes) = (vec![bus], 1);
        config.check()?;
        let refuse = |cause| Err(BuildError::Refused(cause));
        let of_dsi = [
            ("--lanes", request.lanes.is_some()),
            ("--rate", request.lane_mbps.is_some()),
            ("--input-delay", request.input_delay.is_some()),
            ("--video rgb", request.video == Some(VideoOutput::Rgb)),
        ];
        if let Some((option, _)) = of_dsi.into_iter().find(|&(_, given)| given) {
            return refuse(format!(
                "{option} does not go with --bus {bus}, which makes the board an SPI display with a DVI output"
            ));
        }
        let has_pins = bus.is_spi() && bus != Bus::Qspi;
        let Some(pins) = board.spi.clone().filter(|_| has_pins) else {
            let how = match has_pins {
                true => "name them in a board file's `[spi]`",
                false => "a board takes only dsi and SPI, but `ddic verilog --bus` has every port",
            };
            return refuse(format!("{} has no pins for {bus}: {how}", board.name));
        };
        if board.dvi.is_none() || board.supplies.is_some() {
            return refuse(format!(
                "an SPI display needs a board with `[dvi]` and no `[supplies]`, which {} is not",
                board.name
            ));
        }
        // Few hosts let go of MOSI for a read, so a separate output is the safer.
        let ports = config.host_ports().filter(|port| port.video.is_none());
        let Some(port) = ports.min_by_key(|port| !port.separate_out) else {
            return refuse(format!(
                "{} takes no pixels over {bus}, only commands",
                config.profile.name
            ));
        };
        let clock_mhz = 1e3 / f64::from(config.profile.bus.spi.write_ns);
        Ok(Some(Self {
            port,
            pins,
            has_dsi: config.has_dsi(),
            clock_mhz,
        }))
    }
}
