//! What a Raspberry Pi puts on the wires for an overlay, worked out from its two host drivers.
//!
//! Both run the clock without a break, send no EoTp, and with this overlay send no commands.

use ddic_protocol::{Blanking, DataType, Porches, Size, Speed};
use ddic_sim::{Link, Picoseconds};
use ddic_testbench::board::Traffic;
use ddic_testbench::reference::wire::{long, short};
use image::RgbImage;

/// The properties that the drivers take from a `panel-dsi` overlay in RGB888.
#[derive(Debug, Clone, Copy)]
pub struct Overlay {
    pub size: Size,
    pub blanking: Blanking,
    pub lanes: u32,
    pub pixel_khz: u32,
}

impl Overlay {
    /// # Panics
    /// If the overlay is not one of sync events in RGB888.
    pub fn parse(text: &str) -> Self {
        assert!(text.contains("mode = \"MODE_VIDEO\";") && text.contains("\"RGB888\""));
        let cells = |name: &str| -> Vec<u32> {
            let (_, rest) = text.split_once(&format!("{name} = <")).expect(name);
            let (cells, _) = rest.split_once('>').expect(name);
            let numbers = cells.split(' ').map(|cell| cell.parse().expect(name));
            numbers.collect()
        };
        let porches = |axis: char| {
            let [sync, back, front] = ["sync-len", "back-porch", "front-porch"]
                .map(|part| cells(&format!("{axis}{part}"))[0] as u16);
            Porches { sync, back, front }
        };
        Self {
            size: Size {
                width: cells("hactive")[0],
                height: cells("vactive")[0],
            },
            blanking: Blanking {
                horizontal: porches('h'),
                vertical: porches('v'),
            },
            lanes: cells("data-lanes").len() as u32,
            pixel_khz: cells("clock-frequency")[0] / 1000,
        }
    }

    fn lane_khz(&self) -> u32 {
        self.pixel_khz * 24 / self.lanes
    }

    fn line_pixels(&self) -> u32 {
        self.size.width + self.blanking.horizontal.total()
    }

    pub fn lines(&self) -> u32 {
        self.size.height + self.blanking.vertical.total()
    }

    /// The packet of the picture's row that is on this line, counted from the start of VSYNC.
    fn pixels(&self, picture: &RgbImage, line: u32) -> Option<Vec<u8>> {
        let row = line.checked_sub(self.blanking.vertical.lead())?;
        let mut rows = picture.as_raw().chunks(3 * self.size.width as usize);
        Some(long(DataType::RGB888.0, rows.nth(row as usize)?))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RaspberryPi {
    /// `vc4_dsi.c`: sync pulses, and one burst for each frame.
    Four,
    /// `rp1_dsi_dsi.c`: sync events, and LP in every porch that has time for it.
    Five,
}

impl RaspberryPi {
    /// The lane rate that its PLL makes for this overlay.
    fn lane_khz(self, overlay: &Overlay) -> u32 {
        let wanted = overlay.lane_khz();
        match self {
            Self::Four => 3_000_000 / (3_000_000 / wanted),
            Self::Five => (2..=10)
                .map(|divider| (wanted * divider + 50_000) / 100_000 * 100_000 / divider)
                .min_by_key(|made| made.abs_diff(wanted))
                .expect("there are dividers"),
        }
    }

    pub fn link(self, overlay: &Overlay) -> Link {
        let mut link = Link::new(overlay.lanes as u8, (self.lane_khz(overlay) + 500) / 1000);
        (link.continuous_clock, link.eotp, link.noise) = (true, false, true);
        link.lp_ns = 60;
        link
    }

    /// Sends frames on [`RaspberryPi::link`].
    pub fn send(self, host: &mut Traffic, overlay: &Overlay, picture: &RgbImage, frames: u32) {
        let byte_clock = 8 * self.link(overlay).unit_interval();
        let mut due = host.bench().now();
        for _ in 0..frames {
            let bursts = match self {
                Self::Four => pi_4_frame(overlay, self.lane_khz(overlay), picture),
                Self::Five => pi_5_frame(overlay, picture),
            };
            for (bytes, byte_clocks) in bursts {
                host.raw(Speed::Hs, &bytes);
                due += Picoseconds::from(byte_clocks) * byte_clock;
                let rest = due.checked_sub(host.bench().now());
                host.idle(rest.expect("the burst ends before the next is due"));
            }
        }
    }
}

/// A burst's bytes, and the byte clocks from its start to the start of the next.
type Burst = (Vec<u8>, u32);

/// Adds a packet of this type, so that `bytes` is `length` long.
fn fill(bytes: &mut Vec<u8>, length: u32, filler: DataType) {
    let payload = length as usize - bytes.len() - 6;
    bytes.extend(long(filler.0, &vec![0; payload]));
}

/// The driver stretches the front porch by as much as it rounds the clock up. It asks for one stop
/// in LP for each frame, and does not say where that falls or which packets fill the porches. Here
/// it is on the last line, and null and blanking packets take turns.
fn pi_4_frame(overlay: &Overlay, lane_khz: u32, picture: &RgbImage) -> Vec<Burst> {
    let pixel_khz = u64::from(lane_khz * overlay.lanes / 24);
    let line_pixels = pixel_khz * u64::from(overlay.line_pixels()) / u64::from(overlay.pixel_khz);
    let line_bytes = 3 * line_pixels as u32;
    let (across, down) = (overlay.blanking.horizontal, overlay.blanking.vertical);
    let mut burst = Vec::new();
    for line in 0..overlay.lines() {
        let filler = [DataType::BLANKING, DataType::NULL][line as usize % 2];
        let start = match line {
            0 => DataType::VSYNC_START,
            _ if line == u32::from(down.sync) => DataType::VSYNC_END,
            _ => DataType::HSYNC_START,
        };
        let mut bytes = short(start.0, &[0, 0]);
        fill(&mut bytes, 3 * u32::from(across.sync), filler);
        bytes.extend(short(DataType::HSYNC_END.0, &[0, 0]));
        if let Some(pixels) = overlay.pixels(picture, line) {
            fill(&mut bytes, 3 * across.lead(), filler);
            bytes.extend(pixels);
        }
        if line + 1 < overlay.lines() {
            fill(&mut bytes, line_bytes, filler);
        }
        burst.extend(bytes);
    }
    vec![(burst, overlay.lines() * line_bytes / overlay.lanes)]
}

/// The driver gives the controller each part of a line in whole byte clocks, rounded down.
fn pi_5_frame(overlay: &Overlay, picture: &RgbImage) -> Vec<Burst> {
    let byte_clocks = |pixels: u32| 3 * pixels / overlay.lanes;
    let across = overlay.blanking.horizontal;
    let lead = byte_clocks(across.sync.into()) + byte_clocks(across.back.into());
    let line_time = byte_clocks(overlay.line_pixels());
    // A trip to LP and back takes this many at 600 Mb/s, by the driver's table, and fewer below.
    let trip = 100;

    let (mut bursts, mut bytes, mut elapsed) = (Vec::new(), Vec::new(), 0);
    for line in 0..overlay.lines() {
        let start = match line {
            0 => DataType::VSYNC_START,
            _ => DataType::HSYNC_START,
        };
        let sync = short(start.0, &[0, 0]);
        let parts = match overlay.pixels(picture, line) {
            Some(pixels) => vec![(sync, lead), (pixels, line_time - lead)],
            None => vec![(sync, line_time)],
        };
        for (packet, time) in parts {
            let has_time = time > packet.len() as u32 / overlay.lanes + trip;
            bytes.extend(packet);
            elapsed += time;
            if has_time {
                bursts.push((std::mem::take(&mut bytes), std::mem::take(&mut elapsed)));
            } else {
                fill(&mut bytes, elapsed * overlay.lanes, DataType::BLANKING);
            }
        }
    }
    bursts
}
