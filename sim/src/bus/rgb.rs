//! Parallel RGB video.

use ddic_protocol::{Blanking, PixelFormat};
use ddic_tools::Progress;
use image::{Rgb, RgbImage};

use super::BusHost;
use crate::{SECOND, Video};

/// How the pins are used. The default has low syncs, high DE and the rising edge.
#[derive(Default, Clone, Copy)]
struct Signals {
    falling_edge: bool,
    without_de: bool,
    de_low: bool,
    hsync_high: bool,
    vsync_high: bool,
}

/// The levels of D23 to D0.
fn lines_of(pixel: Rgb<u8>, format: PixelFormat, mdt: u8) -> u32 {
    let (bits, pitch) = match format {
        PixelFormat::Rgb888 => ([8; 3], 8),
        PixelFormat::Rgb565 => ([5, 6, 5], 8),
        _ => ([6; 3], if mdt & 1 == 1 { 6 } else { 8 }),
    };
    let channels = pixel.0.into_iter().zip(bits);
    channels.fold(0, |lines, (level, bits)| {
        lines << pitch | u32::from(level) >> (8 - bits)
    })
}

impl BusHost {
    /// Sends frames of video: over the RGB input if the straps choose it, and else over DSI.
    ///
    /// On RGB, `video.mode` does not matter, and the pixel clock must be below the core's. The
    /// polarities, and whether DE is sent, are as this host last set the chip's register.
    ///
    /// # Panics
    /// As [`Host::send_video`](crate::Host::send_video) does, over DSI.
    pub fn send_video(
        &mut self,
        picture: &RgbImage,
        video: &Video,
        frames: u32,
        progress: &dyn Progress,
    ) {
        if !self.link.port.has_rgb() {
            return self.dsi.send_video(picture, video, frames, progress);
        }
        let Blanking {
            horizontal,
            vertical,
        } = video.blanking;
        let (signals, mdt) = (self.signals(), self.link.mdt);
        let period = (SECOND / video.pixel_hz.max(1)).max(2);
        let columns = picture.width() + horizontal.total();
        let lines = picture.height() + vertical.total();
        self.bench().expect_video_lines(period * u64::from(columns));

        let mut clock = |x: u32, y: u32| {
            let place = (x.checked_sub(horizontal.lead())).zip(y.checked_sub(vertical.lead()));
            let pixel = place.and_then(|(x, y)| picture.get_pixel_checked(x, y));
            self.drive(period / 2, |pins| {
                pins.hsync = (x < horizontal.sync.into()) == signals.hsync_high;
                pins.vsync = (y < vertical.sync.into()) == signals.vsync_high;
                pins.de = (pixel.is_some() && !signals.without_de) != signals.de_low;
                pins.rgb = pixel.map_or(0, |&pixel| lines_of(pixel, video.format, mdt));
                pins.pclk = signals.falling_edge;
            });
            self.drive(period - period / 2, |pins| {
                pins.pclk = !signals.falling_edge
            });
        };
        // A real host's clock never stops, and a new polarity takes a few of its edges to act.
        (0..8).for_each(|_| clock(columns, lines));
        let total = u64::from(frames) * u64::from(lines);
        for line in 0..total {
            (0..columns).for_each(|x| clock(x, (line % u64::from(lines)) as u32));
            progress.advance(line + 1, total);
        }
    }

    fn signals(&mut self) -> Signals {
        let rgb = self.profile().bus.rgb.as_ref();
        let Some(control) = rgb.and_then(|rgb| rgb.control.clone()) else {
            return Signals::default();
        };
        let setting = self.setting(control.register);
        let is_set = |bit: u8| setting & bit != 0;
        Signals {
            falling_edge: is_set(control.falling_edge),
            without_de: is_set(control.hv_mode),
            de_low: is_set(control.de_low),
            hsync_high: is_set(control.hsync) != control.set_means_low,
            vsync_high: is_set(control.vsync) != control.set_means_low,
        }
    }
}
