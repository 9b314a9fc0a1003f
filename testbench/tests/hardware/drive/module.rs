//! A chip on its glass.

use std::cell::RefCell;
use std::rc::Rc;

use ddic_protocol::{Mode, Packet, PixelFormat, Speed};
use ddic_sim::{Bench, Link, Model, Wiring};
use ddic_testbench::bare_glass::{BareGlass, Scan, Traces};
use ddic_testbench::{Chip, Rig, packet};
use image::RgbImage;

const fn traces(gates: u32, transistor: fn(u32, u32) -> (u32, u32)) -> Traces {
    Traces {
        gates,
        multiplexed: false,
        transistor,
    }
}

const LANE_MBPS: u32 = 750;

pub const SINGLE: usize = 0;
pub const MULTIPLEXED: usize = 1;
pub const DUAL: usize = 2;
/// The glass of each layout in `bare-glass.toml`, seen from the sub-pixel and not from the source.
pub const GLASSES: [Traces; 7] = [
    traces(1, |column, _| (column, 0)),
    Traces {
        multiplexed: true,
        ..traces(1, |column, _| (column, 0))
    },
    traces(2, |column, _| (column / 2, column % 2)),
    traces(2, |column, _| (column / 2, 1 - column % 2)),
    traces(2, |column, row| (column / 2 + row % 2, column % 2)),
    traces(1, |column, row| (column + row % 2, 0)),
    traces(2, |column, row| match row % 2 {
        0 => (column / 2, [0, 1, 1, 0, 0, 1][column as usize % 6]),
        _ => {
            let (source, gate) = [(0, 1), (1, 1), (2, 0), (3, 0)][column as usize % 4];
            (column / 4 * 2 + source, gate)
        }
    }),
];

pub struct Module {
    pub rig: Rig,
    pub glass: Rc<RefCell<BareGlass>>,
}

impl Module {
    pub fn new(layout: usize, inversion: u8) -> Self {
        Self::of(
            Chip::BareGlass.model(),
            GLASSES[layout],
            layout as u8,
            inversion,
        )
    }

    pub fn of(model: &Model, traces: Traces, layout: u8, inversion: u8) -> Self {
        let config = model.config();
        let clocks = config.profile.drive.as_ref().unwrap().gate_clocks;
        let (device, glass) = BareGlass::new(config.size, traces, clocks).attach(model.power_up());
        let wiring = Wiring::straight(&config.profile, config.lanes);
        let mut bench = Bench::with_device(config, device, wiring);
        bench.set_glass(layout, inversion);
        let rig = Rig::around(bench, Link::new(config.lanes, LANE_MBPS));
        Self { rig, glass }
    }

    /// Lets the last row out, and takes the scans so far.
    #[track_caller]
    pub fn scans(&mut self) -> Vec<Scan> {
        self.rig.frame();
        let line = self.rig.bench().config().video_line_clocks() as usize;
        self.rig.bench().sample_scan(2 * line);
        let mut glass = self.glass.borrow_mut();
        assert_eq!(glass.faults, [""; 0]);
        std::mem::take(&mut glass.scans)
    }

    #[track_caller]
    pub fn stream(&mut self, picture: &RgbImage) -> Scan {
        self.rig.stream(picture, Mode::Burst, PixelFormat::Rgb888);
        self.scans().pop().expect("a whole scan")
    }

    /// Sends frames with no blanking, to a pixel clock so slow that their lines leave back to back.
    pub fn rush(&mut self, pictures: &[RgbImage]) -> Vec<RgbImage> {
        let (size, lanes) = (self.rig.size(), self.rig.bench().config().lanes);
        let rows = pictures
            .iter()
            .flat_map(|it| it.chunks(3 * size.width as usize).enumerate());
        let line = |(y, rgb): (usize, &[u8])| {
            let sync = packet(if y == 0 { "01" } else { "21" });
            [sync, Packet::new(0x3e, rgb).unwrap().to_bytes()].concat()
        };
        let bytes: Vec<_> = rows.flat_map(line).chain(packet("21")).collect();
        // The bench runs the scan 1% fast. Beyond undoing that, it is to end part of a line behind.
        // A bit lasts whole picoseconds, which adds up to a third of a line over a tall frame.
        let bit = Link::new(lanes, LANE_MBPS).unit_interval() as f64;
        let sent_in = f64::from(4 + 6 + 3 * size.width) * 8.0 * bit / f64::from(lanes);
        let lag = 0.3 / f64::from(size.height) / pictures.len() as f64;
        self.rig
            .bench()
            .expect_video_lines((sent_in * (1.0 + lag) / 0.99) as u64);
        self.rig.raw(Speed::Hs, &bytes);
        self.scans().iter().map(Scan::picture).collect()
    }
}
