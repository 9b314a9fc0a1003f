//! The DSI and DCS vocabulary, and the panel profiles.
//!
//! A [`Packet`] knows its bytes on the wire, and a [`Profile`] describes a chip.
//!
//! ```
//! use ddic_protocol::{Packet, Profile, dcs};
//!
//! // The data type, the command, a padding byte and the ECC.
//! let sleep_out = Packet::command(dcs::SLEEP_OUT, &[]);
//! assert_eq!(sleep_out.to_bytes(), [0x05, 0x11, 0x00, 0x36]);
//!
//! let chip = Profile::built_in("jd9852").unwrap();
//! assert_eq!(chip.panel.size.to_string(), "240x320");
//! ```

mod bus;
#[doc(hidden)]
pub mod card;
#[doc(hidden)]
pub mod convention;
pub mod dcs;
#[doc(hidden)]
pub mod debug;
pub mod ecc;
pub mod escape;
pub mod host;
mod input_error;
mod link_error;
mod packet;
mod pattern;
mod pins;
pub mod profile;
#[doc(hidden)]
pub mod qspi;
mod step;
pub mod time;
mod video;
#[doc(hidden)]
pub mod wire;

pub use bus::{Bus, BusPins};
pub use input_error::InputError;
pub use link_error::{ErrorCount, LinkError};
pub use packet::{DataType, Packet, PacketError, checksum};
pub use pins::{LpLevels, MAX_LANES, PinSample};
pub use profile::Profile;
pub use step::{Action, Speed, Step};
pub use video::{Blanking, Mode, PixelFormat, Porches, Size};
pub use wire::reply::Reply;
