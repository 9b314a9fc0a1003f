//! Choosing what the monitor is sent.

use ddic_protocol::{Blanking, Porches, Size};

/// DVI's slowest pixel clock.
const MIN_PIXEL_HZ: u64 = 25_000_000;
/// The shortest line leaves the lock room to pull. The longest leaves room for a slower host.
const LINE_CLOCKS: (u32, u32) = (640, 4096);

/// VESA's 640x480 and 800x600, at 60 Hz.
const STANDARD: [Raster; 2] = [
    Raster::standard((640, 480), [16, 96, 48], [10, 2, 33], 25_175_000, true),
    Raster::standard((800, 600), [40, 128, 88], [1, 4, 23], 40_000_000, false),
];

/// The video that the core sends, which a [`Raster`] is built around.
#[derive(Debug, Clone, Copy)]
pub struct PanelTiming {
    pub size: Size,
    pub blanking: Blanking,
    pub refresh_hz: u16,
    pub has_gram: bool,
    /// The host's picture may be smaller than `size`.
    pub takes_any_size: bool,
    /// The fewest pixel clocks in which the core can pass on one line of the host's video.
    pub min_line_clocks: u32,
    /// The pixel clocks by which the picture effects delay the video.
    pub effects_latency: u64,
}

/// A video mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Raster {
    pub size: Size,
    pub blanking: Blanking,
    pub pixel_hz: u64,
    pub low_syncs: bool,
    /// It is a standard mode, with the panel in its middle.
    pub is_standard: bool,
}

impl Raster {
    const fn standard(
        (width, height): (u32, u32),
        across: [u16; 3],
        down: [u16; 3],
        pixel_hz: u64,
        low_syncs: bool,
    ) -> Self {
        const fn porches([front, sync, back]: [u16; 3]) -> Porches {
            Porches { sync, back, front }
        }
        Self {
            size: Size { width, height },
            blanking: Blanking {
                horizontal: porches(across),
                vertical: porches(down),
            },
            pixel_hz,
            low_syncs,
            is_standard: true,
        }
    }

    /// The smallest standard mode that holds the panel, else the panel's own.
    ///
    /// Only GRAM can give lines at another rate than the host's, as a standard mode needs.
    pub fn around(panel: &PanelTiming) -> Self {
        let holds = |mode: &&Self| {
            panel.has_gram
                && panel.size.width <= mode.size.width
                && panel.size.height <= mode.size.height
        };
        STANDARD
            .iter()
            .find(holds)
            .copied()
            .unwrap_or_else(|| Self::own(panel))
    }

    fn own(panel: &PanelTiming) -> Self {
        let (size, mut blanking) = (panel.size, panel.blanking);
        for porches in [&mut blanking.horizontal, &mut blanking.vertical] {
            (porches.front, porches.back) = (porches.front.max(1), porches.back.max(1));
        }
        let lines_a_second =
            u64::from(size.height + blanking.vertical.total()) * u64::from(panel.refresh_hz);
        let usual = size.width + blanking.horizontal.total();
        let least =
            (MIN_PIXEL_HZ.div_ceil(lines_a_second) as u32).clamp(LINE_CLOCKS.0, LINE_CLOCKS.1);
        let line = usual.max(least).max(panel.min_line_clocks);
        blanking.horizontal.back += (line - usual) as u16;
        Self {
            size,
            blanking,
            pixel_hz: (u64::from(line) * lines_a_second).max(MIN_PIXEL_HZ),
            low_syncs: false,
            is_standard: false,
        }
    }

    /// With the blanking.
    pub fn totals(&self) -> Size {
        Size {
            width: self.size.width + self.blanking.horizontal.total(),
            height: self.size.height + self.blanking.vertical.total(),
        }
    }

    pub fn frame_clocks(&self) -> u64 {
        self.blanking.frame_clocks(self.size)
    }

    /// Changes the `blanking` of a panel of this `size`, so that its scan has this raster's totals.
    ///
    /// Its front porches take up the difference, so that its lines keep their numbers.
    pub fn pace(&self, size: Size, blanking: &mut Blanking) {
        let totals = self.totals();
        for (porches, mode, room) in [
            (
                &mut blanking.horizontal,
                self.blanking.horizontal,
                totals.width - size.width,
            ),
            (
                &mut blanking.vertical,
                self.blanking.vertical,
                totals.height - size.height,
            ),
        ] {
            if porches.lead() >= room {
                *porches = mode;
            }
            porches.front = (room - porches.lead()) as u16;
        }
    }
}
