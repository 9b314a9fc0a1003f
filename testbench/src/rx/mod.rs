//! `ddic_rx` on a bench: a DSI host on one side, and a user's AXI logic on the other.

mod board;
mod frames;
mod ports;
mod user;

use std::cell::{RefCell, RefMut};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::OnceLock;

pub use board::Board;
use ddic_hdl::{Inputs, Outputs};
use ddic_protocol::Size;
use ddic_rx::{ComponentOrder, DdicRx, RxConfig, VerilogOptions};
use ddic_sim::{Bench, Device, Link, US, Wiring};
pub use frames::{Frame, lines_of};
pub use ports::RxModel;
pub use user::{StreamedPacket, User};

use crate::{Chip, Rig};

/// The builds that tests share.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Build {
    /// Four lanes, two pixels a beat, both options, and a FIFO of 256 pixels.
    Full,
    /// Two lanes and one pixel in AMD's order, with a slow core clock, as for an iCE40.
    Small,
    /// Four lanes and four pixels, behind a hard PHY, with the packet streams.
    Ppi,
    /// No options, with these lanes and pixels. Only long runs build these.
    Plain(u8, u8),
}

impl Build {
    /// Its hardware.
    pub fn config(self) -> RxConfig {
        let (lanes, pixels) = match self {
            Self::Full => (4, 2),
            Self::Small => (2, 1),
            Self::Ppi => (4, 4),
            Self::Plain(lanes, pixels) => (lanes, pixels),
        };
        let mut config = RxConfig::new(lanes);
        config.pixels_per_beat = pixels;
        match self {
            Self::Full => {
                (config.packets, config.registers, config.fifo_pixels) = (true, true, 256)
            }
            Self::Small => {
                (config.core_hz, config.phy_hz) = (50_000_000, Some(100_000_000));
                (config.order, config.window) = (
                    ComponentOrder::Rbg,
                    Size {
                        width: 5,
                        height: 3,
                    },
                );
            }
            Self::Ppi => (config.ppi, config.packets) = (true, true),
            Self::Plain(..) => {}
        }
        config
    }

    /// Its text, whose top module is `ddic_rx`.
    pub fn verilog(self) -> String {
        let sources = DdicRx::sources(&self.config(), &VerilogOptions::default());
        sources.expect("it can be built").verilog
    }

    /// Its model, loaded once.
    pub fn model(self) -> &'static RxModel {
        static MODELS: [OnceLock<RxModel>; 24] = [const { OnceLock::new() }; 24];
        let place = match self {
            Self::Full => 0,
            Self::Small => 1,
            Self::Ppi => 2,
            Self::Plain(lanes, pixels) => usize::from(3 + 4 * lanes + pixels),
        };
        MODELS[place].get_or_init(|| RxModel::new(&self.config()))
    }
}

/// A board whose pins a host drives. It derefs to the [`Rig`] that has the host.
pub struct RxRig {
    rig: Rig,
    board: Rc<RefCell<Board>>,
}

impl Deref for RxRig {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

impl DerefMut for RxRig {
    fn deref_mut(&mut self) -> &mut Rig {
        &mut self.rig
    }
}

/// The bench's RESX is the inverse of `rst`.
struct AsDevice(Rc<RefCell<Board>>);

impl Device for AsDevice {
    fn evaluate(&mut self, inputs: &Inputs, outputs: &mut Outputs) {
        self.0.borrow_mut().follow_bench(inputs, outputs);
    }
}

impl RxRig {
    /// A receiver just powered.
    pub fn new(build: Build, link: Link) -> Self {
        Self::behind(Board::new(build.model(), 0), link, |device| device)
    }

    /// The same for any board, with something between the bench and its pins.
    pub fn behind(
        board: Board,
        link: Link,
        between: impl FnOnce(Box<dyn Device>) -> Box<dyn Device>,
    ) -> Self {
        let board = Rc::new(RefCell::new(board));
        let rig = Self::rig(&board, link, between);
        Self { rig, board }
    }

    /// Another host takes over the same receiver.
    pub fn change_link(&mut self, link: Link) {
        self.rig = Self::rig(&self.board, link, |device| device);
    }

    fn rig(
        board: &Rc<RefCell<Board>>,
        link: Link,
        between: impl FnOnce(Box<dyn Device>) -> Box<dyn Device>,
    ) -> Rig {
        // The bench needs a panel's configuration, but only for its clocks.
        let mut config = Chip::Generic.config();
        let receiver = board.borrow().config.clone();
        config.core_hz = receiver.phy_hz.unwrap_or(receiver.core_hz);
        let device = between(Box::new(AsDevice(board.clone())));
        let wiring = Wiring::straight(&config.profile, link.lanes);
        Rig::around(Bench::with_device(&config, device, wiring), link)
    }

    /// The receiver's side of the bench.
    pub fn board(&self) -> RefMut<'_, Board> {
        self.board.borrow_mut()
    }

    /// Waits until the link has been at rest for long enough to end a line, and the streams are empty.
    pub fn drain(&mut self) {
        self.idle(7 * US);
        self.run_dry();
    }

    /// Waits only until the streams are empty.
    pub fn run_dry(&mut self) {
        for _ in 0..40_000 {
            if !self.board().user.is_busy() {
                return;
            }
            self.idle(US / 4);
        }
        panic!("a stream never runs dry");
    }

    /// The frames that have come out since this was last called.
    pub fn frames(&mut self) -> Vec<Frame> {
        self.drain();
        self.board().take_frames()
    }

    /// The same for the packets.
    pub fn packets(&mut self) -> Vec<StreamedPacket> {
        self.drain();
        std::mem::take(&mut self.board().user.packets)
    }

    /// The pulses on `errors` since this was last called, by name.
    pub fn errors(&mut self) -> Vec<(&'static str, u32)> {
        self.idle(2 * US);
        self.board().take_errors()
    }

    /// Reads a register over AXI4-Lite.
    pub fn register(&mut self, offset: u8) -> u32 {
        self.access(offset, None)
    }

    /// Writes the bytes of a register that `strobes` names.
    pub fn set_register(&mut self, offset: u8, value: u32, strobes: u8) {
        self.access(offset, Some((value, strobes)));
    }

    fn access(&mut self, offset: u8, write: Option<(u32, u8)>) -> u32 {
        self.board().user.start_access(offset, write);
        for _ in 0..200 {
            // Setting a pin wakes the bench's clocks.
            self.bench().set_contention(false);
            self.idle(US / 4);
            if let Some(value) = self.board().user.access_result() {
                return value;
            }
        }
        panic!("the register at {offset:#x} never answers");
    }
}
