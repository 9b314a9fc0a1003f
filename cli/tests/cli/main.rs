//! The program, run as a user runs it.

mod analyser;
mod backlight;
mod browser;
mod buses;
mod convert;
mod corpus;
mod drive;
mod errors;
mod hil;
mod page;
mod rules;
mod sim;
mod support;
mod verilog;
