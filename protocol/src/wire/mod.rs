//! The one software decoder of a DSI port's wires.
//!
//! `lp` follows lane 0's states, `burst` lines HS lanes up, `framer` cuts bytes into packets, and
//! `phy` measures times. [`Decoder`] joins them. It serves the findings, `ddic convert` and a
//! simulation's trace; pictures, replies and counts come from the hardware's own decoder.

mod burst;
mod decoder;
mod framer;
mod host_only;
mod lp;
mod phy;
pub(crate) mod reply;

pub use decoder::{Decoder, Place, WireEvent};
pub use framer::{ECC_BITS, Framed, Framer, Received, Types, is_flat, long_packet, unpadded};
pub use host_only::HostOnly;
pub use lp::{LP_REQUEST, SHORTEST_PULSE, STOP, lane_0};
pub use phy::{Shortest, Wires};
