use ddic_protocol::Profile;
use ddic_protocol::profile::Status;

use super::read_table::{ReadSource, is_read, shown_bits};
use crate::command::{AddressMode, Modes, Parameters, RegisterData, Settings};
use crate::prelude::*;

/// What the rest of the chip knows that a read may ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ReadableState {
    pub error_count: Bits<8>,
    pub error_flag: Bit,
    pub error_bits: Bits<16>,
    pub payload_count: Bits<16>,
    pub scan_line: Position,
    pub duty: Bits<8>,
}

/// Lays the chip's state out as the standard reads return it, first byte highest.
///
/// Core clock. Latency: one clock.
#[derive(LogicBlock, Default)]
pub struct StatusWords {
    pub clock: Signal<In, Clock>,
    /// Takes a new value. It is low during a reply, so that its bytes belong together.
    pub sample: Signal<In, Bit>,
    pub source: Signal<In, ReadSource>,
    pub modes: Signal<In, Modes>,
    pub address_mode: Signal<In, AddressMode>,
    pub settings: Signal<In, Settings>,
    pub register_data: Signal<In, RegisterData>,
    pub parameters: Signal<In, Parameters>,
    pub readable: Signal<In, ReadableState>,
    pub corner: Signal<In, Rgb>,
    /// A command has just been written, or the chip reset.
    pub written: Signal<In, Bit>,
    pub word: Signal<Out, Parameters>,
    sampled: DFF<Parameters>,
    since_write: DFF<Bits<4>>,
    first_checksum: DFF<Bits<8>>,
    normal: Signal<Local, Bit>,
    has_errors: Signal<Local, Bit>,
    curve: Signal<Local, Bits<3>>,
    madctl: Signal<Local, Bits<8>>,
    power: Signal<Local, PowerMode>,
    image: Signal<Local, ImageMode>,
    signal: Signal<Local, SignalMode>,
    display: Signal<Local, DisplayStatus>,
    one_byte: Signal<Local, Bits<8>>,
    two_bytes: Signal<Local, Bits<16>>,
    four_bytes: Signal<Local, Bits<32>>,
    checksum: Signal<Local, Bits<8>>,
    shown_corner: Signal<Local, Rgb>,
    // These are zero where no read shows the value, so that nothing is built to make it.
    corner_bits: Const<Rgb>,
    has_checksum: Const<Bit>,
    has_error_bits: Const<Bit>,
    has_payload_count: Const<Bit>,
    one: Const<Bits<8>>,
    resets_out_of_normal: Const<Bit>,
}

/// 0Ah, from bit 0 up, as are the three below.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct PowerMode {
    unused: Bits<2>,
    display_on: Bit,
    normal: Bit,
    awake: Bit,
    partial: Bit,
    idle: Bit,
    booster: Bit,
}

/// 0Dh.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct ImageMode {
    curve: Bits<3>,
    all_off: Bit,
    all_on: Bit,
    inverted: Bit,
    unused: Bit,
    scrolling: Bit,
}

/// 0Eh.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct SignalMode {
    has_errors: Bit,
    unused: Bits<5>,
    tear_each_line: Bit,
    tearing: Bit,
}

/// 09h.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct DisplayStatus {
    has_errors: Bit,
    unused: Bits<4>,
    tear_each_line: Bit,
    curve: Bits<3>,
    tearing: Bit,
    display_on: Bit,
    all_off: Bit,
    all_on: Bit,
    inverted: Bit,
    also_unused: Bit,
    scrolling: Bit,
    normal: Bit,
    awake: Bit,
    partial: Bit,
    idle: Bit,
    pixel_format: Bits<3>,
    address_mode: Bits<8>,
    booster: Bit,
}

impl StatusWords {
    pub fn new(profile: &Profile) -> Self {
        let [red, green, blue] =
            [Status::Red, Status::Green, Status::Blue].map(|status| shown_bits(profile, status));
        Self {
            corner_bits: constant(u32::from_le_bytes([red, green, blue, 0])),
            has_checksum: Const::new(
                is_read(profile, &[Status::Checksum, Status::FirstChecksum])
                    || shown_bits(profile, Status::SelfDiagnosis) & 1 != 0,
            ),
            has_error_bits: Const::new(is_read(profile, &[Status::ErrorBits])),
            has_payload_count: Const::new(is_read(profile, &[Status::PayloadCount])),
            one: constant(is_read(profile, &[Status::PageBit])),
            resets_out_of_normal: Const::new(profile.panel.resets_out_of_normal_mode),
            ..Default::default()
        }
    }
}

impl Logic for StatusWords {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sampled, since_write, first_checksum);
        self.word.next = self.sampled.q.val();
        self.shown_corner.next = self.corner.val() & self.corner_bits.val();
        self.checksum.next = 0.into();
        if self.has_checksum.val() {
            self.checksum.next = self.register_data.val().checksum;
        }
        self.since_write.d.next =
            (self.since_write.q.val() << 1) | bit_cast::<4, 1>(self.written.val().into());
        if self.since_write.q.val().any() {
            self.first_checksum.d.next = self.checksum.val();
        }

        self.normal.next = !self.modes.val().partial
            && !self.modes.val().scrolling
            && (self.modes.val().normal_set || !self.resets_out_of_normal.val());
        self.has_errors.next = self.readable.val().error_flag;
        self.curve.next = 0.into();
        if self.settings.val().gamma == 2 {
            self.curve.next = 1.into();
        } else if self.settings.val().gamma == 4 {
            self.curve.next = 2.into();
        } else if self.settings.val().gamma == 8 {
            self.curve.next = 3.into();
        }
        self.madctl.next = self.address_mode.val().into();

        self.power.next.unused = 0.into();
        self.power.next.display_on = self.modes.val().display_on;
        self.power.next.normal = self.normal.val();
        self.power.next.awake = self.modes.val().awake;
        self.power.next.partial = self.modes.val().partial;
        self.power.next.idle = self.modes.val().idle;
        self.power.next.booster = self.modes.val().awake;

        self.image.next.curve = self.curve.val();
        self.image.next.all_off = self.modes.val().all_off;
        self.image.next.all_on = self.modes.val().all_on;
        self.image.next.inverted = self.modes.val().inverted;
        self.image.next.unused = false;
        self.image.next.scrolling = self.modes.val().scrolling;

        self.signal.next.has_errors = self.has_errors.val();
        self.signal.next.unused = 0.into();
        self.signal.next.tear_each_line = self.settings.val().tear_each_line;
        self.signal.next.tearing = self.modes.val().tearing;

        self.display.next.has_errors = self.has_errors.val();
        self.display.next.unused = 0.into();
        self.display.next.tear_each_line = self.settings.val().tear_each_line;
        self.display.next.curve = self.curve.val();
        self.display.next.tearing = self.modes.val().tearing;
        self.display.next.display_on = self.modes.val().display_on;
        self.display.next.all_off = self.modes.val().all_off;
        self.display.next.all_on = self.modes.val().all_on;
        self.display.next.inverted = self.modes.val().inverted;
        self.display.next.also_unused = false;
        self.display.next.scrolling = self.modes.val().scrolling;
        self.display.next.normal = self.normal.val();
        self.display.next.awake = self.modes.val().awake;
        self.display.next.partial = self.modes.val().partial;
        self.display.next.idle = self.modes.val().idle;
        self.display.next.pixel_format = self.settings.val().pixel_format;
        self.display.next.address_mode = self.madctl.val();
        self.display.next.booster = self.modes.val().awake;

        self.one_byte.next = 0.into();
        self.two_bytes.next = 0.into();
        self.four_bytes.next = 0.into();
        match self.source.val() {
            ReadSource::Page => self.one_byte.next = self.register_data.val().page_number,
            ReadSource::PageBit => {
                if self.register_data.val().page_number < 8 {
                    self.one_byte.next = self.one.val() << self.register_data.val().page_number;
                }
            }
            ReadSource::ErrorCount => self.one_byte.next = self.readable.val().error_count,
            ReadSource::Red => self.one_byte.next = self.shown_corner.val().get_bits::<8>(0),
            ReadSource::Green => self.one_byte.next = self.shown_corner.val().get_bits::<8>(8),
            ReadSource::Blue => self.one_byte.next = self.shown_corner.val().get_bits::<8>(16),
            ReadSource::PowerMode => self.one_byte.next = self.power.val().into(),
            ReadSource::ImageMode => self.one_byte.next = self.image.val().into(),
            ReadSource::SignalMode => self.one_byte.next = self.signal.val().into(),
            ReadSource::SelfDiagnosis => {
                if self.modes.val().diagnosis {
                    self.one_byte.next = 0xc0.into();
                }
                if self.first_checksum.q.val() != self.checksum.val() {
                    self.one_byte.next = self.one_byte.val() | 1;
                }
            }
            ReadSource::Brightness => {
                if self.modes.val().awake && self.settings.val().brightness_control {
                    self.one_byte.next = self.settings.val().brightness;
                }
            }
            ReadSource::FirstChecksum => self.one_byte.next = self.first_checksum.q.val(),
            ReadSource::Checksum => self.one_byte.next = self.checksum.val(),
            ReadSource::Duty => self.one_byte.next = self.readable.val().duty,
            ReadSource::ScanLine => {
                self.two_bytes.next = bit_cast::<16, 13>(self.readable.val().scan_line)
            }
            ReadSource::ErrorBits => {
                if self.has_error_bits.val() {
                    self.two_bytes.next = self.readable.val().error_bits;
                }
            }
            ReadSource::PayloadCount => {
                if self.has_payload_count.val() {
                    self.two_bytes.next = self.readable.val().payload_count;
                }
            }
            ReadSource::Display => self.four_bytes.next = self.display.val().into(),
            _ => self.one_byte.next = 0.into(),
        }
        if self.sample.val() && (self.source.val() == ReadSource::Register) {
            self.sampled.d.next = self.parameters.val();
        } else if self.sample.val() {
            self.sampled.d.next = (bit_cast::<48, 8>(self.one_byte.val()) << 40)
                | (bit_cast::<48, 16>(self.two_bytes.val()) << 32)
                | (bit_cast::<48, 32>(self.four_bytes.val()) << 16);
        }
    }
}
