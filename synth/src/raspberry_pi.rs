//! A device-tree overlay that makes a Raspberry Pi send the video which a bitstream takes.

use ddic_hdl::Config;
use ddic_protocol::host::PI_4_KHZ;
use ddic_protocol::{Blanking, Bus, Mode, PixelFormat, Porches};

pub const OVERLAY: &str = "raspberry-pi.dts";

/// A Pi 5 makes a multiple of 100 MHz, divided by 2 to 10.
const PI_5_KHZ: u32 = 100_000;
/// 3 GHz over these is within D-PHY's range.
const DIVIDERS: std::ops::RangeInclusive<u32> = 2..=37;
/// In pixels, where the profile's porches do not fit. It has room for a sync and a blanking packet.
const SHORT_PORCH: u16 = 8;

/// The video that the Pi is told to send.
#[derive(Debug)]
pub struct PiMode {
    lane_khz: u32,
    pixel_khz: u32,
    format: PixelFormat,
    blanking: Blanking,
}

/// The lane rates within `most_mbps` that both models make exactly, from the slowest.
fn lane_rates_khz(most_mbps: u32) -> Vec<u32> {
    let pi_5_makes = |divider| (2..=10).any(|n| (PI_4_KHZ / PI_5_KHZ * n).is_multiple_of(divider));
    let shared = DIVIDERS.rev().filter(|&divider| pi_5_makes(divider));
    let rates = shared.map(|divider| PI_4_KHZ / divider);
    rates.filter(|&khz| khz <= most_mbps * 1000).collect()
}

impl PiMode {
    /// For a board whose pixel clock is `pixel_hz`, and a chip that asks for this `blanking`.
    ///
    /// The lines keep the board's pace, so the pixel clock only decides how much of each is blank.
    /// The error says why nothing fits.
    pub fn choose(
        config: &Config,
        most_mbps: u32,
        blanking: Blanking,
        pixel_hz: f64,
    ) -> Result<Self, String> {
        let (width, lanes) = (config.size.width, u32::from(config.lanes));
        let [across, down] = [blanking.horizontal, blanking.vertical].map(|porches| Porches {
            sync: porches.sync.max(1),
            back: porches.back.max(1),
            front: porches.front.max(1),
        });
        let refresh_hz = config.profile.panel.refresh_hz;
        let mut line_hz = f64::from(refresh_hz) * f64::from(config.size.height + down.total());
        if !config.video_via_gram {
            line_hz = line_hz.min(pixel_hz / f64::from(config.video_line_clocks()));
        }

        let fitted = |lane_khz: u32, format: PixelFormat, least: Porches| {
            let pixel_khz = lane_khz * lanes / format.video_bits();
            // A Pi 5 counts a line in byte clocks, of which four pixels always take a whole number.
            let line = ((f64::from(pixel_khz) * 1e3 / line_hz).ceil() as u32).next_multiple_of(4);
            let front = line.checked_sub(width + least.lead())?.try_into().ok()?;
            (front >= least.front).then_some(Self {
                lane_khz,
                pixel_khz,
                format,
                blanking: Blanking {
                    horizontal: Porches { front, ..least },
                    vertical: down,
                },
            })
        };
        let short = Porches {
            sync: SHORT_PORCH,
            back: SHORT_PORCH,
            front: SHORT_PORCH,
        };
        let rates = lane_rates_khz(most_mbps);
        let taken = config.profile.limits.formats.get(&Bus::Dsi);
        // A Pi 4 needs a whole number of bits a pixel on each lane.
        let mut formats = [PixelFormat::Rgb888, PixelFormat::Rgb565]
            .into_iter()
            .filter(|format| format.video_bits().is_multiple_of(lanes))
            .filter(|format| taken.is_none_or(|taken| taken.contains(format)));
        let found = formats.find_map(|format| {
            let usual = rates.iter().find_map(|&khz| fitted(khz, format, across));
            usual.or_else(|| fitted(*rates.last()?, format, short))
        });
        found.ok_or_else(|| {
            let fastest = rates.last().map_or("none".to_owned(), |khz| (khz / 1000).to_string());
            format!(
                "no timings carry {} at {refresh_hz} Hz on {lanes} lane(s), since of the rates that a \
                 Raspberry Pi 4 and 5 make, the fastest within {most_mbps} Mb/s is {fastest}",
                config.size
            )
        })
    }

    /// One sentence, less its subject.
    pub fn describe(&self, config: &Config) -> String {
        let (size, lanes) = (config.size, config.lanes);
        format!(
            "sends {size} in {} at {:.1} Hz, on {lanes} lane(s) at {} Mb/s{}",
            self.format_name(),
            f64::from(self.pixel_khz) * 1e3 / self.blanking.frame_clocks(size) as f64,
            self.lane_khz / 1000,
            if lanes > 2 {
                "; a Pi 4's connector has only 2"
            } else {
                ""
            }
        )
    }

    fn format_name(&self) -> String {
        self.format.to_string().to_ascii_uppercase()
    }

    /// `header` is a comment that names the build.
    pub fn overlay(&self, config: &Config, header: &str) -> String {
        let has = |mode| config.profile.link.modes.contains(&mode);
        let flags = match (has(Mode::SyncEvent), has(Mode::SyncPulse)) {
            (true, _) => "",
            (_, true) => r#", "MODE_VIDEO_SYNC_PULSE""#,
            _ => r#", "MODE_VIDEO_BURST""#,
        };
        let lanes = Vec::from_iter((1..=config.lanes).map(|lane| lane.to_string())).join(" ");
        let (across, down) = (self.blanking.horizontal, self.blanking.vertical);
        let timing = [
            ("clock-frequency", self.pixel_khz * 1000),
            ("hactive", config.size.width),
            ("hfront-porch", across.front.into()),
            ("hsync-len", across.sync.into()),
            ("hback-porch", across.back.into()),
            ("vactive", config.size.height),
            ("vfront-porch", down.front.into()),
            ("vsync-len", down.sync.into()),
            ("vback-porch", down.back.into()),
        ];
        let timing = timing.map(|(name, value)| format!("\t\t\t\t\t{name} = <{value}>;\n"));
        format!(
            include_str!("raspberry_pi.dts"),
            header = header.trim_end(),
            summary = self.describe(config),
            format = self.format_name(),
            flags = flags,
            lanes = lanes,
            timing = timing.concat(),
        )
    }
}
