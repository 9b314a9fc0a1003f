//! `ddic_rx`, judged from its ports.

mod hosts;
mod packets;
mod ppi;
mod random;
mod registers;
pub mod traffic;
mod video;
