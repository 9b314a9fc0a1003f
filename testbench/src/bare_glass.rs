//! A source driver, a gate driver and bare glass, which see only the ports named `glass_`.

use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Inputs, Outputs};
use ddic_protocol::Size;
use ddic_sim::Device;
use image::{Rgb, RgbImage};

/// How the glass is made.
#[derive(Clone, Copy)]
pub struct Traces {
    /// The gate lines of a row.
    pub gates: u32,
    /// Whether a 1:3 multiplexer lies between each source and three data lines.
    pub multiplexed: bool,
    /// Given a sub-pixel's column and row: its data line, and which of the row's gate lines it is on.
    pub transistor: fn(u32, u32) -> (u32, u32),
}

/// What a source drives, and a sub-pixel holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Charge {
    /// The grey level.
    pub level: u8,
    /// The polarity.
    pub positive: bool,
}

/// Every sub-pixel as it was when the last gate of a scan closed.
#[derive(Clone)]
pub struct Scan {
    /// By row, and then by column.
    pub charges: Vec<Vec<Charge>>,
    /// The gate lines, in the order in which they opened.
    pub gates: Vec<u32>,
}

impl Scan {
    /// What an eye would see.
    pub fn picture(&self) -> RgbImage {
        let (width, height) = (self.charges[0].len() / 3, self.charges.len());
        RgbImage::from_fn(width as u32, height as u32, |x, y| {
            Rgb([0, 1, 2].map(|colour| self.charges[y as usize][3 * x as usize + colour].level))
        })
    }
}

/// The glass. It notes, as faults, what would smear or short a real one.
pub struct BareGlass {
    /// Each whole scan.
    pub scans: Vec<Scan>,
    /// What was wrong with the signals.
    pub faults: Vec<String>,
    /// The fewest clocks seen between a latch and the edge of a gate clock or a phase.
    pub least_guard: u64,
    traces: Traces,
    size: Size,
    gate_clocks: u32,
    shifted: Vec<u8>,
    sources: Vec<Charge>,
    /// Behind a multiplexer, each data line keeps what it was last given.
    data_lines: Vec<Option<Charge>>,
    /// The gate line that the next pulse of its clock opens.
    armed: Option<u32>,
    open: Option<u32>,
    opened: Vec<u32>,
    cells: Vec<Vec<Option<Charge>>>,
    before: Outputs,
    clock: u64,
    latched_at: Option<u64>,
    edge_at: Option<u64>,
}

impl BareGlass {
    /// Glass that holds no charge.
    pub fn new(size: Size, traces: Traces, gate_clocks: u8) -> Self {
        Self {
            scans: Vec::new(),
            faults: Vec::new(),
            least_guard: u64::MAX,
            traces,
            size,
            gate_clocks: gate_clocks.into(),
            shifted: Vec::new(),
            sources: Vec::new(),
            data_lines: vec![None; 3 * size.width as usize],
            armed: None,
            open: None,
            opened: Vec::new(),
            cells: Vec::new(),
            before: Outputs::default(),
            clock: 0,
            latched_at: None,
            edge_at: None,
        }
    }

    /// Wires the glass to a chip.
    pub fn attach(self, chip: Box<dyn Device>) -> (Box<dyn Device>, Rc<RefCell<Self>>) {
        let glass = Rc::new(RefCell::new(self));
        (Box::new(Module(chip, Rc::clone(&glass), 0)), glass)
    }

    fn require(&mut self, holds: bool, fault: &str) {
        if !holds {
            self.faults.push(format!("clock {}: {fault}", self.clock));
        }
    }

    fn sample(&mut self, pins: &Outputs) {
        self.clock += 1;
        self.drive_sources(pins);
        self.switch_data_lines(pins);
        self.drive_gates(pins);
        let pulses = |pins: &Outputs| (pins.glass_ckv, pins.glass_mux);
        if pulses(pins) != pulses(&self.before) {
            self.edge_at = Some(self.clock);
        }
        if let Some((latch, edge)) = self.latched_at.zip(self.edge_at) {
            self.least_guard = self.least_guard.min(latch.abs_diff(edge));
        }
        self.before = *pins;
    }

    fn drive_sources(&mut self, pins: &Outputs) {
        if pins.glass_latch != 0 {
            let connected = match self.traces.multiplexed {
                true => pins.glass_mux,
                false => pins.glass_ckv,
            };
            self.require(
                connected == 0,
                "the sources change while they are connected",
            );
            self.require(pins.glass_shift == 0, "data moves during the latch");
            let steady = pins.glass_polarity == self.before.glass_polarity;
            self.require(steady, "the polarity changes with the latch");
            let charge = |(source, level)| Charge {
                level,
                positive: (source % 2 == 0) == (pins.glass_polarity != 0),
            };
            self.sources = self.shifted.drain(..).enumerate().map(charge).collect();
            self.latched_at = Some(self.clock);
        }
        if pins.glass_shift != 0 {
            let at = if pins.glass_shift_left != 0 {
                0
            } else {
                self.shifted.len()
            };
            let levels = pins.glass_data.to_le_bytes();
            self.shifted.splice(at..at, levels[..3].iter().copied());
        }
    }

    fn switch_data_lines(&mut self, pins: &Outputs) {
        let most = self.traces.multiplexed.into();
        self.require(pins.glass_mux.count_ones() <= most, "phases overlap");
        if pins.glass_mux != 0 && self.before.glass_mux == 0 {
            let phase = pins.glass_mux.ilog2() as usize;
            for (lines, &charge) in self.data_lines.chunks_mut(3).zip(&self.sources) {
                lines[phase] = Some(charge);
            }
        }
    }

    fn drive_gates(&mut self, pins: &Outputs) {
        let lines = self.size.height * self.traces.gates;
        let upwards = pins.glass_gate_up != 0;
        if pins.glass_stv != 0 && self.before.glass_stv == 0 {
            self.require(
                pins.glass_ckv == 0,
                "the start pulse rises with a gate open",
            );
            self.armed = Some(if upwards { lines - 1 } else { 0 });
            self.opened.clear();
            self.cells = vec![vec![None; 3 * self.size.width as usize]; self.size.height as usize];
        }
        if pins.glass_ckv == self.before.glass_ckv {
            return;
        }
        let from_rest = pins.glass_ckv == 0 || self.before.glass_ckv == 0;
        self.require(from_rest, "gate clocks overlap");
        if let Some(line) = self.open.take() {
            self.hold(line);
            self.armed = line.checked_add_signed(if upwards { -1 } else { 1 });
            self.armed = self.armed.filter(|&next| next < lines);
            if self.armed.is_none() {
                self.finish_scan();
            }
        } else if let Some(line) = self.armed.take() {
            let own_clock = 1 << (line % self.gate_clocks);
            self.require(pins.glass_ckv == own_clock, "the wrong gate clock rises");
            let is_first = self.opened.is_empty();
            self.require(
                (pins.glass_stv != 0) == is_first,
                "the start pulse is misplaced",
            );
            self.open = Some(line);
            self.opened.push(line);
        }
    }

    /// A gate closes, and its sub-pixels keep what their data lines had.
    fn hold(&mut self, line: u32) {
        let (row, gate) = (line / self.traces.gates, line % self.traces.gates);
        for (column, cell) in (0..).zip(&mut self.cells[row as usize]) {
            let (data_line, own_gate) = (self.traces.transistor)(column, row);
            if own_gate == gate {
                *cell = match self.traces.multiplexed {
                    true => self.data_lines[data_line as usize].take(),
                    false => self.sources.get(data_line as usize).copied(),
                };
            }
        }
    }

    fn finish_scan(&mut self) {
        let rows = self.cells.drain(..).map(|row| row.into_iter().collect());
        let charges: Option<_> = rows.collect();
        self.require(charges.is_some(), "a sub-pixel was given nothing");
        let gates = self.opened.clone();
        self.scans
            .extend(charges.map(|charges| Scan { charges, gates }));
    }
}

/// A chip, its glass, and the last level of the pixel clock.
struct Module(Box<dyn Device>, Rc<RefCell<BareGlass>>, u32);

impl Device for Module {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        self.0.evaluate(inputs, outputs);
        if inputs.pixel_clk > std::mem::replace(&mut self.2, inputs.pixel_clk) {
            self.1.borrow_mut().sample(outputs);
        }
    }
}
