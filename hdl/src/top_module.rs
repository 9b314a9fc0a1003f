//! Declares a top module's ports once, for the block, the file's header and the simulators.

use std::ops::{Deref, DerefMut};

use crate::prelude::*;

/// One port of a top module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// Its name in the Verilog.
    pub name: &'static str,
    /// Whether the module reads it.
    pub is_input: bool,
    /// Its bits.
    pub width: usize,
    /// What it is for.
    pub meaning: &'static str,
}

impl Port {
    /// Whether this hardware has the port. The first word of an optional port's name says
    /// which part it belongs to, such as `b_` for a second DSI port.
    pub fn exists_in(&self, config: &Config) -> bool {
        exists(self.name, config)
    }
}

pub(crate) fn exists(port: &str, config: &Config) -> bool {
    match port.split('_').next() {
        Some("b") => config.two_ports(),
        Some("debug") => config.debug.is_some(),
        Some("right") => config.side_by_side,
        Some("glass") => config.drive,
        Some("bist") => config.bist,
        Some("ledpwm") => config.backlight,
        Some("dimming") => config.backlight && config.external_dimming_pace,
        Some(prefix) => crate::bus::has_pins(prefix, config).unwrap_or(true),
        None => true,
    }
}

/// A port that the Verilog leaves out, with the part that it belongs to.
pub struct Optional<D: Direction, T: Synth> {
    signal: Signal<D, T>,
    exists: bool,
}

impl<D: Direction, T: Synth> Deref for Optional<D, T> {
    type Target = Signal<D, T>;

    fn deref(&self) -> &Self::Target {
        &self.signal
    }
}

impl<D: Direction, T: Synth> DerefMut for Optional<D, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.signal
    }
}

impl<D: Direction, T: Synth> Logic for Optional<D, T> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.signal.connect();
    }
}

impl<D: Direction, T: Synth> Block for Optional<D, T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.signal.update_all();
    }

    fn has_changed(&self) -> bool {
        self.signal.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        if self.exists {
            self.signal.accept(name, probe);
        }
    }
}

/// Either kind of top-level signal.
pub(crate) trait Pin {
    fn new(exists: bool) -> Self;
}

impl<D: Direction, T: Synth> Pin for Signal<D, T> {
    fn new(_: bool) -> Self {
        Self::default()
    }
}

impl<D: Direction, T: Synth> Pin for Optional<D, T> {
    fn new(exists: bool) -> Self {
        Self {
            signal: Signal::default(),
            exists,
        }
    }
}

/// A port's value as a plain number.
pub(crate) trait Level {
    fn from_number(number: u32) -> Self;
    fn to_number(self) -> u32;
}

impl Level for Bit {
    fn from_number(number: u32) -> Self {
        number != 0
    }

    fn to_number(self) -> u32 {
        self.into()
    }
}

impl Level for Clock {
    fn from_number(number: u32) -> Self {
        (number != 0).into()
    }

    fn to_number(self) -> u32 {
        self.clk.into()
    }
}

impl<const N: usize> Level for Bits<N> {
    fn from_number(number: u32) -> Self {
        bits(number.into())
    }

    fn to_number(self) -> u32 {
        self.to_u32()
    }
}

macro_rules! top_module {
    (
        $(#[$doc:meta])* $name:ident
        inputs { $($(#[doc = $in_doc:literal])+ $input:ident: $in_kind:ident[$in_type:ty],)* }
        outputs { $($(#[doc = $out_doc:literal])+ $output:ident: $out_kind:ident[$out_type:ty],)* }
        parts { $($(#[$part_meta:meta])* $visibility:vis $part:ident: $part_type:ty,)* }
    ) => {
        $(#[$doc])*
        #[derive(LogicBlock)]
        pub struct $name {
            $($(#[doc = $in_doc])+ pub $input: $in_kind<In, $in_type>,)*
            $($(#[doc = $out_doc])+ pub $output: $out_kind<Out, $out_type>,)*
            $($(#[$part_meta])* $visibility $part: $part_type,)*
        }

        #[derive(Default)]
        struct Parts {
            $($part: $part_type,)*
        }

        impl $name {
            /// The inputs and then the outputs.
            pub const PORTS: &[$crate::Port] = &[
                $($crate::Port {
                    name: stringify!($input),
                    is_input: true,
                    width: <$in_type>::BITS,
                    meaning: concat!($($in_doc),+).trim_ascii(),
                },)*
                $($crate::Port {
                    name: stringify!($output),
                    is_input: false,
                    width: <$out_type>::BITS,
                    meaning: concat!($($out_doc),+).trim_ascii(),
                },)*
            ];

            fn from_parts(parts: Parts, config: &$crate::Config) -> Self {
                use $crate::top_module::{Pin, exists};
                Self {
                    $($input: Pin::new(exists(stringify!($input), config)),)*
                    $($output: Pin::new(exists(stringify!($output), config)),)*
                    $($part: parts.$part,)*
                }
            }
        }
    };
}

/// A top module, with `Inputs` and `Outputs` that hold its ports' values in `PORTS` order.
macro_rules! simulated_top_module {
    (
        $(#[$doc:meta])* $name:ident
        inputs { $($(#[doc = $in_doc:literal])+ $input:ident: $in_kind:ident[$in_type:ty],)* }
        outputs { $($(#[doc = $out_doc:literal])+ $output:ident: $out_kind:ident[$out_type:ty],)* }
        parts $parts:tt
    ) => {
        $crate::top_module::top_module! {
            $(#[$doc])* $name
            inputs { $($(#[doc = $in_doc])+ $input: $in_kind[$in_type],)* }
            outputs { $($(#[doc = $out_doc])+ $output: $out_kind[$out_type],)* }
            parts $parts
        }

        /// A value for each input port.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        #[repr(C)]
        #[non_exhaustive]
        pub struct Inputs {
            $($(#[doc = $in_doc])+ pub $input: u32,)*
        }

        /// The value of each output port.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        #[repr(C)]
        #[non_exhaustive]
        pub struct Outputs {
            $($(#[doc = $out_doc])+ pub $output: u32,)*
        }

        impl $name {
            /// Every port's value, in the order of [`Self::PORTS`].
            pub fn levels(inputs: &Inputs, outputs: &Outputs) -> impl Iterator<Item = u32> + use<> {
                [$(inputs.$input,)* $(outputs.$output,)*].into_iter()
            }

            /// Applies the inputs in rust-hdl's own simulator, which serves only to check the Verilog.
            ///
            /// # Panics
            /// If the logic does not settle.
            pub fn evaluate(&mut self, inputs: &Inputs) -> Outputs {
                use $crate::top_module::Level;
                $(self.$input.next = Level::from_number(inputs.$input);)*
                assert!(simulate(self, 100), "the logic does not settle");
                Outputs { $($output: self.$output.val().to_number(),)* }
            }
        }
    };
}

pub(crate) use {simulated_top_module, top_module};
