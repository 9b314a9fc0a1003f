//! From a stored or streamed picture to what the glass shows.

use ddic_protocol::Size;

use super::{Pixels, Rgb};

/// The states that commands with no parameter set.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Modes {
    pub awake: bool,
    pub on: bool,
    pub normal: bool,
    pub partial: bool,
    pub scrolling: bool,
    pub inverted: bool,
    pub idle: bool,
    pub all_on: bool,
    pub all_off: bool,
    pub tearing: bool,
    pub shut_down: bool,
    pub eight_colours: bool,
}

/// All that decides how a picture is shown.
#[derive(Clone, Copy, PartialEq)]
pub struct View {
    pub modes: Modes,
    pub all_on_while_off: bool,
    pub madctl: u8,
    pub partial_rows: [usize; 2],
    /// The rows fixed at the top, scrolled, and fixed at the bottom.
    pub scroll_area: [usize; 3],
    pub scroll_start: usize,
}

impl View {
    pub fn is_lit(&self) -> bool {
        self.modes.awake && self.is_on() && !self.modes.shut_down
    }

    pub fn is_on(&self) -> bool {
        self.modes.on || (self.all_on_while_off && self.modes.all_on)
    }

    pub fn show(&self, source: &Pixels, size: Size) -> Pixels {
        let (width, height) = (size.width as usize, size.height as usize);
        let pixel = |index: usize| {
            let x = self.turned(index % width, width, 1);
            let y = self.turned(index / width, height, 0);
            // ML counts both areas from the bottom.
            let line = self.turned(y, height, 4);
            // The datasheets forbid a partial area that leaves the glass.
            if self.modes.partial && self.partial_rows.iter().any(|&row| row >= height) {
                return None;
            }
            if !self.is_lit() || !self.is_in_partial_area(line) {
                return Some([0; 3]);
            }
            let row = self.turned(self.scrolled(line, height)?, height, 4);
            self.coloured(source[row * width + x])
        };
        (0..source.len()).map(pixel).collect()
    }

    fn turned(&self, at: usize, length: usize, madctl_bit: u8) -> usize {
        match self.madctl >> madctl_bit & 1 {
            0 => at,
            _ => length - 1 - at,
        }
    }

    fn is_in_partial_area(&self, line: usize) -> bool {
        let [first, last] = self.partial_rows;
        match (self.modes.partial, first <= last) {
            (false, _) => true,
            (true, true) => (first..=last).contains(&line),
            (true, false) => line >= first || line <= last,
        }
    }

    /// The areas must add up to the glass, and the start must lie in the one that scrolls.
    fn scrolled(&self, line: usize, height: usize) -> Option<usize> {
        let [top, rows, bottom] = self.scroll_area;
        let area = top..top + rows;
        if !self.modes.scrolling {
            Some(line)
        } else if top + rows + bottom != height || !area.contains(&self.scroll_start) {
            None
        } else if area.contains(&line) {
            Some(top + (line - top + self.scroll_start - top) % rows)
        } else {
            Some(line)
        }
    }

    fn coloured(&self, rgb: Option<Rgb>) -> Option<Rgb> {
        let modes = self.modes;
        if modes.all_on || modes.all_off {
            return Some([if modes.all_on { 0xff } else { 0 }; 3]);
        }
        let mut rgb = rgb?;
        if self.madctl & 0x08 != 0 {
            rgb.reverse();
        }
        if modes.inverted {
            rgb = rgb.map(|level| !level);
        }
        if modes.idle || modes.eight_colours {
            rgb = rgb.map(|level| if level < 0x80 { 0 } else { 0xff });
        }
        Some(rgb)
    }
}
