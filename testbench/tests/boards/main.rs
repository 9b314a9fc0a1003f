//! Each board's top, simulated from its pins. The long runs are ignored; `scripts/boards` runs them.

mod adapter;
mod butterstick;
mod debug;
mod dvi;
mod ecp5;
mod ice40;
mod icebreaker;
mod netlist;
mod phy;
mod raspberry_pi;
mod sdram;
mod slow_pins;
mod small_boards;
mod ulx3s_netlist;
