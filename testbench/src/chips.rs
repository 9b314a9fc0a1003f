use std::path::Path;

use ddic_hdl::Config;
use ddic_protocol::profile::BUILT_IN;
use ddic_protocol::{Profile, Size};

/// The few designs that all tests share, since each costs a Verilator build.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Chip {
    /// 48x16.
    Generic,
    /// At its full size, as its datasheet's numbers assume.
    Jd9852,
    /// 48x16.
    St7102,
    /// 48x16.
    Jd9165,
    /// 48x16.
    Nt35590,
    /// 48x16, so 24 columns a port.
    Tftmd089030,
    /// A user's own profile, 13x7, with its effects.
    Sampler,
    /// Another, 43x18, with the self-test, the extra pins and the outputs for every kind of bare glass.
    BareGlass,
    /// A built-in profile that no test names, 48x16.
    Other(&'static str),
}

impl Chip {
    /// Every built-in chip that has DSI.
    pub fn built_in() -> impl Iterator<Item = Self> {
        let chips = Profile::all_built_in().filter(|chip| chip.has_dsi());
        chips.map(|chip| Self::named(&chip.name))
    }

    /// Those that every run of the tests builds. The HX8394 stands for the chips that extend a family.
    pub fn representative() -> impl Iterator<Item = Self> {
        Self::built_in().filter(|chip| !matches!(chip, Self::Other(name) if *name != "hx8394"))
    }

    /// The one whose profile has this name.
    pub fn named(name: &str) -> Self {
        match name {
            "generic" => Self::Generic,
            "jd9852" => Self::Jd9852,
            "st7102" => Self::St7102,
            "jd9165" => Self::Jd9165,
            "nt35590" => Self::Nt35590,
            "tftmd089030" => Self::Tftmd089030,
            "sampler" => Self::Sampler,
            _ => match BUILT_IN.iter().find(|(known, _)| *known == name) {
                Some((name, _)) => Self::Other(name),
                None => panic!("{name} is not a built-in chip"),
            },
        }
    }

    /// The hardware.
    pub fn config(self) -> Config {
        let name = match self {
            Self::Other(name) => name.to_owned(),
            _ => format!("{self:?}"),
        };
        let profile = Profile::built_in(&name).unwrap_or_else(|| {
            let text = match self {
                Self::BareGlass => include_str!("../profiles/bare-glass.toml"),
                _ => include_str!("../profiles/sampler.toml"),
            };
            Profile::parse(Path::new("profiles"), text).expect("it is valid")
        });
        let mut config = Config::new(&profile);
        config.buses.clear();
        if let Some(memory) = &mut config.profile.memory {
            memory.size = None;
        }
        config.add_simulated_backlight();
        if self == Self::Sampler {
            config.add_effects();
        }
        (config.drive, config.bist) = (self == Self::BareGlass, self == Self::BareGlass);
        config.extra_pins = self == Self::BareGlass;
        if !matches!(self, Self::Jd9852 | Self::Sampler | Self::BareGlass) {
            config.size = Size {
                width: 48,
                height: 16,
            };
        }
        config
    }
}
