//! An ECP5 build on its bench.

use ddic_constraints::Board;
use ddic_hdl::Config;
use ddic_protocol::{Porches, Profile, Size};
use ddic_sim::{Link, Picoseconds};
use ddic_synth::Request;
use ddic_testbench::board::{Simulator, Traffic};

use crate::netlist::{synthesise, yosys_file};

/// Four lanes, sleep out and display on.
pub const WAKE_NT35590: &str = "ba 03; 11; 29";

/// At 500 Mb/s the first delay samples lanes 0 to 2 where their eyes are closed.
pub const SKEWED: [&str; 2] = ["+clock_late=750", "+skew=0384070800960000"];
const SKEWS_PS: [i32; 4] = [0, 0x96, 0x708, 0x384];

/// Each delay must sample its [`SKEWED`] lane within 100 ps of the middle of the eye.
#[track_caller]
pub fn assert_centred(delays: &[u8]) {
    for (steps, skew) in delays.iter().zip(SKEWS_PS) {
        // The clock's edge comes 1,750 ps into a bit of 2,000, of which the first 1,500 are clean.
        let sampled_at = (1750 - 25 * (i32::from(*steps) - 11) - skew).rem_euclid(2000);
        assert!(
            *steps < 0x80 && sampled_at.abs_diff(750) <= 100,
            "{delays:?}"
        );
    }
}

/// The bench, connected to just the pins that this board has.
fn bench_for(verilog: &str) -> String {
    let header = verilog.split_once("module ddic_board").unwrap().1;
    let header = header.split_once(';').unwrap().0;
    let pins = Vec::from_iter(header.split(|it: char| it.is_whitespace() || "(),\\".contains(it)));
    let (bench, rest) = include_str!("../../models/ecp5_bench.v")
        .split_once("ddic_board board (")
        .unwrap();
    let (connections, end) = rest.split_once(");").unwrap();
    let connections = connections
        .split('.')
        .map(|it| it.trim().trim_end_matches(','));
    let is_fitted = |it: &&str| !it.is_empty() && pins.contains(&it.split('(').next().unwrap());
    let fitted = Vec::from_iter(connections.filter(is_fitted)).join(", .");
    format!("{bench}ddic_board board (.{fitted});{end}")
}

pub struct Build {
    pub simulator: Simulator,
    pub config: Config,
    pub link: Link,
}

impl Build {
    pub fn new(
        board: &str,
        panel: &str,
        lane_mbps: u32,
        change: impl FnOnce(&mut Request),
    ) -> Self {
        let mut request = Request::new(board, &Profile::built_in(panel).unwrap());
        request.lane_mbps = Some(lane_mbps);
        change(&mut request);
        Self::requested(&request)
    }

    pub fn requested(request: &Request) -> Self {
        Self::of(request, &ddic_synth::verilog(request).unwrap(), None)
    }

    /// The synthesised netlist, with Yosys's models of the fabric's cells.
    pub fn netlist(request: &Request) -> Self {
        let fabric = ["lattice/common_sim.vh", "lattice/ccu2c_sim.vh"].map(yosys_file);
        // Verilator cannot test an input for being open.
        let fabric = fabric.concat().replace("T === 1'bz", "1'b0");
        let cells = fabric + include_str!("../../models/ecp5_block_ram.v");
        Self::of(request, &synthesise(request), Some(&cells))
    }

    fn of(request: &Request, verilog: &str, cells: Option<&str>) -> Self {
        let oscillator = format!(
            "OSCILLATOR_HZ={}",
            Board::load(&request.board).unwrap().oscillator.hz
        );
        let fitted = [
            ("tmds$0", "DVI"),
            ("sdram_dq$0", "SDRAM"),
            ("supply_enable$0", "SUPPLIES"),
        ];
        let fitted = fitted.iter().filter(|(port, _)| verilog.contains(port));
        let defines: Vec<_> = fitted
            .map(|(_, define)| *define)
            .chain([oscillator.as_str()])
            .chain(cells.iter().flat_map(|_| ["NETLIST", "NO_INCLUDES"]))
            .collect();
        let sources = [
            ("ecp5.v", include_str!("../../models/ecp5.v")),
            ("pin_log.v", include_str!("../../models/pin_log.v")),
            ("bench.v", &bench_for(verilog)),
            ("ddic_board.v", verilog),
            ("cells.v", cells.unwrap_or_default()),
        ];

        let mut config = Config::new(&request.profile);
        config.size = request.size.unwrap_or(config.size);
        let mut link = Link::new(
            request.lanes.unwrap_or(request.profile.link.lanes),
            request.lane_mbps.unwrap(),
        );
        link.noise = true;
        link.skew_ui = [0, 3, 1, 2];
        link.lp_ns = request.profile.link.lp_ns;
        Self {
            simulator: Simulator::new(&sources, &defines),
            config,
            link,
        }
    }

    /// An NT35590 on the ULX3S, too wide for a standard mode but quick to simulate: 832x16,
    /// with 25 lines of 1,000 clocks at 50 MHz. It has SDRAM, DVI and the lock to the link.
    pub fn strip() -> Self {
        Self::new("ulx3s", "nt35590", 500, |request| {
            let panel = &mut request.profile.panel;
            let porches = |sync, back, front| Porches { sync, back, front };
            (panel.max_size.width, panel.refresh_hz) = (832, 2000);
            panel.blanking.horizontal = porches(8, 16, 144);
            panel.blanking.vertical = porches(2, 3, 4);
            request.size = size(832, 16);
        })
    }

    pub fn traffic(&self, start_up: Picoseconds) -> Traffic {
        Traffic::new(&self.config, self.link.clone(), start_up)
    }
}

pub fn size(width: u32, height: u32) -> Option<Size> {
    Some(Size { width, height })
}
