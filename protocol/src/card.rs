//! The layout of the test card, which a host model and the hardware both draw.
//!
//! Everything is drawn in cells of 2x2, which half-RAM keeps exactly.

use crate::Size;

/// The letters R, G and B, five by seven, top row first and leftmost dot highest.
const LETTERS: [[u8; 7]; 3] = [
    [0x1e, 0x11, 0x11, 0x1e, 0x14, 0x12, 0x11],
    [0x0e, 0x11, 0x10, 0x17, 0x11, 0x11, 0x0f],
    [0x1e, 0x11, 0x11, 0x1e, 0x11, 0x11, 0x1e],
];

/// What one column or row contributes. A pixel takes what both of its lines allow.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Line {
    /// It is white all along.
    pub border: bool,
    /// A bit for each channel that is lit: by a column in the bars, and by a row in the ramps.
    /// A row in the bars has none.
    pub channels: u8,
    /// Five bits a letter: the dots that a row inks, or the one that a column crosses.
    pub dots: u16,
}

/// The card at one size.
#[derive(Debug, Clone, Copy)]
pub struct Card(pub Size);

impl Card {
    /// Cells whose column and row add up to less than this are white.
    pub fn wedge(self) -> u32 {
        self.0.width.min(self.0.height) / 5
    }

    /// The level of the ramps in this column.
    pub fn level(self, x: u32) -> u8 {
        ((x & !1) * 255 / (self.0.width - 1).max(1)) as u8
    }

    /// One column.
    pub fn column(self, x: u32) -> Line {
        let (width, cell) = (self.0.width, x & !1);
        let bar = cell * 3 / width;
        let dot = self.dot(cell, (2 * bar + 1) * width / 6, 5);
        Line {
            border: x < 2 || x + 2 >= width,
            channels: 1 << bar,
            dots: dot.map_or(0, |dot| 0x10 >> dot << (5 * bar)),
        }
    }

    /// One row.
    pub fn row(self, y: u32) -> Line {
        let (height, bars, cell) = (self.0.height, self.bars(), y & !1);
        let ramp = cell
            .checked_sub(bars)
            .map(|down| down * 4 / (height - bars));
        let inked = |dot: u32| {
            let rows = LETTERS.map(|letter| u16::from(letter[dot as usize]));
            rows[0] | rows[1] << 5 | rows[2] << 10
        };
        Line {
            border: y < 2 || y + 2 >= height,
            channels: ramp.map_or(0, |ramp| [1, 2, 4, 7][ramp as usize]),
            dots: (self.dot(cell, bars / 2, 7).filter(|_| ramp.is_none())).map_or(0, inked),
        }
    }

    /// Red, green and blue.
    pub fn pixel(self, x: u32, y: u32) -> [u8; 3] {
        let (column, row) = (self.column(x), self.row(y));
        let in_wedge = (x & !1) + (y & !1) < self.wedge();
        let (channels, level) = match row.channels {
            _ if column.border || row.border || in_wedge || column.dots & row.dots != 0 => (7, 255),
            0 => (column.channels, 255),
            ramp => (ramp, self.level(x)),
        };
        [0, 1, 2].map(|channel| level * (channels >> channel & 1))
    }

    /// The rows that the bars take.
    fn bars(self) -> u32 {
        self.0.height * 3 / 5
    }

    /// Which of a letter's `dots` lies at `place`, with the letter around `middle`.
    fn dot(self, place: u32, middle: u32, dots: u32) -> Option<u32> {
        let scale = (self.0.width / 24).min(self.bars() / 10).max(1);
        Some((place + dots * scale / 2).checked_sub(middle)? / scale).filter(|&dot| dot < dots)
    }
}
