//! Frame memory, its window and its pointer.

use ddic_protocol::Size;

use super::pixels::{self, Widening};
use super::{Pixels, Rgb};

/// What 2Ah, 2Bh, 36h and 3Ah hold.
#[derive(Clone, Copy)]
pub struct Window {
    pub columns: [usize; 2],
    pub rows: [usize; 2],
    pub madctl: u8,
    pub format: u8,
}

#[derive(Clone)]
enum Pointer {
    /// The datasheets do not say where 3Ch or 3Eh would go on from.
    Lost,
    Writing {
        pixels: usize,
        spare: Vec<bool>,
    },
    Reading {
        bytes: usize,
    },
}

#[derive(Clone)]
pub struct Memory {
    width: usize,
    height: usize,
    depth: u8,
    half_ram: bool,
    /// Each pixel, and the pass over a window that wrote it.
    cells: Vec<(Option<Rgb>, u32)>,
    pass: u32,
    pointer: Pointer,
}

impl Memory {
    pub fn new(size: Size, depth: u8, half_ram: bool) -> Self {
        let (width, height) = (size.width as usize, size.height as usize);
        Self {
            width,
            height,
            depth,
            half_ram,
            cells: vec![(Some([0; 3]), 0); width * height],
            pass: 0,
            pointer: Pointer::Lost,
        }
    }

    pub fn lose_pointer(&mut self) {
        self.pointer = Pointer::Lost;
    }

    /// A sync packet discards the bytes of an unfinished pixel.
    pub fn drop_spare_bytes(&mut self) {
        if let Pointer::Writing { spare, .. } = &mut self.pointer {
            spare.clear();
        }
    }

    /// A whole frame from video or, with `None`, something unknown.
    pub fn replace(&mut self, frame: Option<&[Rgb]>) {
        self.pass += 1;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            *cell = (frame.map(|frame| frame[index]), self.pass);
        }
        self.lose_pointer();
    }

    /// The pointer stays where it is.
    pub fn blacken(&mut self) {
        self.pass += 1;
        self.cells.fill((Some([0; 3]), self.pass));
        self.pass += 1;
    }

    pub fn write(&mut self, window: Window, starts: bool, bytes: &[u8]) {
        let (first, mut spare) = match std::mem::replace(&mut self.pointer, Pointer::Lost) {
            _ if starts => (0, Vec::new()),
            Pointer::Writing { pixels, spare } => (pixels, spare),
            _ => return self.replace(None),
        };
        let bits = |&byte: &u8| (0..8).rev().map(move |bit| byte >> bit & 1 == 1);
        spare.extend(bytes.iter().flat_map(bits));
        let written = pixels::take_written(window.format, &mut spare);
        for (number, &rgb) in (first..).zip(&written) {
            self.pass += u32::from(number.is_multiple_of(area(window).max(1)));
            if let Some(index) = self.place(window, number) {
                self.cells[index] = (Some(Widening::at_depth(rgb, self.depth)), self.pass);
            }
        }
        let pixels = first + written.len();
        self.pointer = Pointer::Writing { pixels, spare };
    }

    pub fn read(&mut self, window: Window, starts: bool, length: usize) -> Vec<Option<u8>> {
        let first = match std::mem::replace(&mut self.pointer, Pointer::Lost) {
            _ if starts => 0,
            Pointer::Reading { bytes } => bytes,
            _ => return vec![None; length],
        };
        let bytes = first + length;
        self.pointer = Pointer::Reading { bytes };
        let byte = |number: usize| {
            let rgb = self.pixel(self.place(window, number / 3)?)?;
            Some(rgb[number % 3] & 0xff << (8 - self.depth))
        };
        (first..bytes).map(byte).collect()
    }

    pub fn picture(&self) -> Pixels {
        (0..self.cells.len()).map(|at| self.pixel(at)).collect()
    }

    /// Half-RAM promises only a 2x2 block that was written together, and is grey or of one colour.
    fn pixel(&self, index: usize) -> Option<Rgb> {
        let (rgb, pass) = self.cells[index];
        if !self.half_ram {
            return rgb;
        }
        let corner = ((index / self.width) & !1) * self.width + ((index % self.width) & !1);
        // At an odd edge, the block is not whole.
        if ((index % self.width) | 1) >= self.width || ((index / self.width) | 1) >= self.height {
            return None;
        }
        let block = [0, 1, self.width, self.width + 1].map(|step| self.cells[corner + step]);
        let is_grey = |(rgb, its_pass): &(Option<Rgb>, u32)| {
            *its_pass == pass && rgb.is_some_and(|[r, g, b]| r == g && g == b)
        };
        rgb.filter(|_| block == [(rgb, pass); 4] || block.iter().all(is_grey))
    }

    /// MV exchanges the counters, and MX and MY then mirror the memory.
    fn place(&self, window: Window, number: usize) -> Option<usize> {
        let number = number.checked_rem(area(window))?;
        let mut x = window.columns[0] + number % span(window.columns);
        let mut y = window.rows[0] + number / span(window.columns);
        let is_set = |bit: u8| window.madctl >> bit & 1 == 1;
        if is_set(5) {
            (x, y) = (y, x);
        }
        let mirrored = |at: usize, length: usize, bit| {
            (at < length).then(|| if is_set(bit) { length - 1 - at } else { at })
        };
        Some(mirrored(y, self.height, 7)? * self.width + mirrored(x, self.width, 6)?)
    }
}

fn span([first, last]: [usize; 2]) -> usize {
    (last + 1).saturating_sub(first)
}

fn area(window: Window) -> usize {
    span(window.columns) * span(window.rows)
}
