//! The generated Verilog, judged from its pins. The modules follow the folders of `hdl/`.

mod backlight;
mod bist;
mod burst;
mod bus;
mod cabc;
mod capture;
mod chips;
mod command;
mod debug;
mod drive;
mod half_ram;
mod lock_step;
mod memory;
mod packet;
mod phy;
mod picture;
mod reply;
mod scan;
mod source_guard;
mod tools;
mod touch;
mod trace;
mod two_ports;
mod video;
