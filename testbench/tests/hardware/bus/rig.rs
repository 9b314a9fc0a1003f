use std::ops::{Deref, DerefMut};

use ddic_hdl::Outputs;
use ddic_protocol::{Bus, BusPins, Mode, PixelFormat, Speed};
use ddic_sim::{Bench, BusHost, BusLink, Host, Link, Model, NS, Reply, US, Video, Wiring};
use ddic_testbench::{hex, packet};
use ddic_tools::Silent;
use image::RgbImage;

/// A host and a chip, with the shorthand that these tests use.
pub(super) struct BusRig(BusHost);

impl Deref for BusRig {
    type Target = BusHost;

    fn deref(&self) -> &BusHost {
        &self.0
    }
}

impl DerefMut for BusRig {
    fn deref_mut(&mut self) -> &mut BusHost {
        &mut self.0
    }
}

/// The link that this value of the straps chooses.
pub(super) fn strapped(model: &Model, im: u8) -> BusLink {
    let profile = &model.config().profile;
    let row = profile.bus.straps.iter().find(|row| row.im == im).unwrap();
    let mut link = BusLink::new(profile, row.port).unwrap();
    link.port = *row;
    link
}

impl BusRig {
    pub fn new(model: &Model, im: u8) -> Self {
        Self::on(model, strapped(model, im))
    }

    pub fn on(model: &Model, link: BusLink) -> Self {
        let wiring = Wiring::straight(&model.config().profile, model.config().lanes);
        Self::around(Bench::new(model, wiring), link)
    }

    pub fn over_dsi(model: &Model) -> Self {
        Self::on(
            model,
            BusLink::new(&model.config().profile, Bus::Dsi).unwrap(),
        )
    }

    pub fn around(bench: Bench, link: BusLink) -> Self {
        let dsi = Link::new(bench.config().lanes, 500);
        Self(BusHost::new(Host::new(bench, dsi), link))
    }

    /// Sends commands, each an opcode and its parameters, with `;` between them.
    pub fn send(&mut self, commands: &str) -> &mut Self {
        for command in commands.split(';').map(hex) {
            self.write(command[0], &command[1..]);
        }
        self
    }

    pub fn ask(&mut self, opcode: u8, length: usize) -> String {
        Reply::Data(self.read(opcode, length).unwrap()).to_string()
    }

    /// Moves the straps to `im`, and reads two bytes or more over DSI.
    pub fn ask_over_dsi(&mut self, im: u8, opcode: u8) -> String {
        self.bench().set_bus_straps(im, 0);
        self.dsi().idle(US);
        for text in ["37 40 00".to_owned(), format!("06 {opcode:02x}")] {
            self.dsi().raw(Speed::Lp, &packet(&text));
        }
        let replies = self.dsi().turnaround();
        let [Reply::Packet(bytes)] = &replies[..] else {
            panic!("{opcode:02x} got {replies:?}")
        };
        let data = match bytes[0] {
            0x22 => &bytes[1..3],
            _ => &bytes[4..bytes.len() - 2],
        };
        Reply::Data(data.to_vec()).to_string()
    }

    /// Changes pins, waits, and returns the chip's.
    pub fn pins(&mut self, nanoseconds: u64, change: impl FnOnce(&mut BusPins)) -> Outputs {
        let mut pins = self.bench().bus_pins();
        change(&mut pins);
        self.bench().set_bus_pins(pins);
        self.dsi().idle(nanoseconds * NS);
        *self.bench().outputs()
    }

    /// Wakes the chip, sets the format, and writes a picture to memory.
    pub fn draw(&mut self, picture: &RgbImage, format: PixelFormat) -> &mut Self {
        self.send(&format!("11; 29; 3a {0}{0}", format.code()));
        self.write_picture(picture, format, &Silent);
        self
    }

    /// Wakes the chip, sets the format, and sends a frame of video.
    pub fn stream(&mut self, picture: &RgbImage, format: PixelFormat, pixel_hz: u64) -> &mut Self {
        self.send(&format!("11; 29; 3a {0}{0}", format.code()));
        let video = self.video(format, pixel_hz);
        self.send_video(picture, &video, 1, &Silent);
        self
    }

    pub fn video(&mut self, format: PixelFormat, pixel_hz: u64) -> Video {
        let blanking = self.bench().config().profile.panel.blanking;
        Video::new(Mode::SyncEvent, format, blanking, pixel_hz)
    }

    /// What the glass shows, after checking that no error was counted.
    #[track_caller]
    pub fn frame(&mut self) -> RgbImage {
        self.dsi().idle(2 * US);
        let outcome = self.bench().look();
        assert!(outcome.link_errors.is_empty(), "{:?}", outcome.link_errors);
        outcome.frame
    }

    /// The first pixels of the top row, as `rrggbb`.
    pub fn first_pixels(&mut self, count: usize) -> String {
        let frame = self.frame();
        let pixels = frame.pixels().take(count);
        let text = pixels.map(|pixel| format!("{:02x}{:02x}{:02x}", pixel[0], pixel[1], pixel[2]));
        text.collect::<Vec<_>>().join(" ")
    }
}
