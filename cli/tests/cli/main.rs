//! The program, run as a user runs it.

mod analyser;
mod backlight;
mod browser;
mod build;
mod buses;
mod chips;
mod completions;
mod convert;
mod corpus;
mod diff;
mod doctor;
mod drive;
mod errors;
mod example;
mod hil;
mod page;
mod receiver;
mod rules;
mod sim;
mod support;
mod timing;
mod tutorials;
mod verilog;
mod waves;
