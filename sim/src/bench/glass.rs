use ddic_hdl::{Config, Outputs};
use image::{Rgb, RgbImage, imageops};

/// Collects the video output into frames, as a panel's glass would hold them.
pub struct Glass {
    shown: RgbImage,
    filling: RgbImage,
    /// `None` until a VSYNC starts a frame.
    row: Option<u32>,
    column: u32,
    /// The clocks of `de` in a line: fewer than its pixels if the halves come side by side.
    columns: u32,
    /// A frame of fewer lines is shown in the middle, as a bridge's monitor has it.
    takes_fewer_lines: bool,
    in_vsync: bool,
    lit: bool,
    pub frames: u64,
    pub vsyncs: u64,
}

impl Glass {
    pub fn new(config: &Config) -> Self {
        let size = config.size;
        let black = || RgbImage::new(size.width, size.height);
        Self {
            shown: black(),
            filling: black(),
            row: None,
            column: 0,
            columns: size.width / if config.side_by_side { 2 } else { 1 },
            takes_fewer_lines: config.profile.panel.takes_any_size,
            in_vsync: false,
            lit: false,
            frames: 0,
            vsyncs: 0,
        }
    }

    /// Takes the outputs after one pixel clock.
    #[inline]
    pub fn sample(&mut self, pins: &Outputs) {
        if pins.vsync != 0 && !self.in_vsync {
            if let Some(rows @ 1..) = self.row.filter(|_| self.takes_fewer_lines) {
                self.show_centred(rows, pins);
            }
            (self.row, self.column) = (Some(0), 0);
            self.vsyncs += 1;
        }
        self.in_vsync = pins.vsync != 0;
        let Some(row) = self.row else { return };
        let (width, height) = self.filling.dimensions();

        if pins.de != 0 {
            let y = if pins.scan_up != 0 {
                height - 1 - row
            } else {
                row
            };
            if let Some(pixel) = self.filling.get_pixel_mut_checked(self.column, y) {
                *pixel = Rgb([pins.red as u8, pins.green as u8, pins.blue as u8]);
            }
            if self.columns < width
                && let Some(pixel) = self
                    .filling
                    .get_pixel_mut_checked(self.columns + self.column, y)
            {
                *pixel =
                    Rgb([pins.right_red, pins.right_green, pins.right_blue]
                        .map(|level| level as u8));
            }
            self.column += 1;
        } else if self.column != 0 {
            let whole_line = self.column == self.columns;
            self.column = 0;
            self.row = (whole_line && row + 1 < height).then_some(row + 1);
            if whole_line && row + 1 == height {
                std::mem::swap(&mut self.shown, &mut self.filling);
                self.lit = pins.display_enable != 0;
                self.frames += 1;
            }
        }
    }

    fn show_centred(&mut self, rows: u32, pins: &Outputs) {
        let (width, height) = self.filling.dimensions();
        let lines = imageops::crop_imm(&self.filling, 0, 0, width, rows);
        self.shown.fill(0);
        imageops::replace(&mut self.shown, &*lines, 0, ((height - rows) / 2).into());
        self.lit = pins.display_enable != 0;
        self.frames += 1;
    }

    /// The picture fades, and stays black until a new frame is whole.
    pub fn darken(&mut self) {
        self.lit = false;
    }

    /// The output has changed its source, so what it showed and counted is past.
    pub fn restart(&mut self) {
        (self.lit, self.frames) = (false, 0);
        // The new source's VSYNC may run on from the old one's, with no edge.
        self.row = self.in_vsync.then_some(0);
    }

    pub fn picture(&self) -> RgbImage {
        if self.lit {
            self.shown.clone()
        } else {
            RgbImage::new(self.shown.width(), self.shown.height())
        }
    }
}
